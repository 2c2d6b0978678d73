"""The names of variables as TeX, and the short formulas that give their values."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from simplexam.document import maths
from simplexam.document.notation import Notation
from simplexam.document.text import Math
from simplexam.explain.style import Style
from simplexam.model.numbers import Number, Vector
from simplexam.model.problem import Problem
from simplexam.model.standard import StandardForm, Variable

_SHORT = re.compile(r"([A-Za-z])(\d*)")
_MARKED = re.compile(r"(.+?)([⁺⁻]|'{1,3})?", re.DOTALL)
_MARKS = {"⁺": "+", "⁻": "-", "'": r"\prime"}


class Symbols:
    """A teacher's own names are kept, and the letters that the key adds keep clear of them."""

    def __init__(self, problem: Problem, notation: Notation) -> None:
        self._has_names = problem.names is not None
        names = problem.labels
        short = [_SHORT.fullmatch(name.rstrip("⁺⁻'")) for name in names]
        letters = {match[1] for match in short if match}
        self._taken = set(letters)
        self.own = tuple(map(_symbol, names))
        self.objective = self._free("zfFZ")
        self.slack = self._letter(notation.slack, "srdeg")
        self.artificial = self._letter(notation.artificial, "apqhk")
        self.auxiliary = maths.indexed(self.artificial if self._has_names else "x", 0)
        self.dual = self._free(notation.dual + "uvp")
        self._variables = letters | {self.slack, self.artificial, self.dual}
        # Where the basis is listed by its indices, B is their set.
        self.matrix = "A_B" if notation.basis_labels == "indices" else "B"
        self.infeasibility = self._free("wWgG")
        self.parameter = self._free("tTkl")

    @property
    def point(self) -> str:
        """What stands left of a point's coordinates."""
        return maths.row(self.own) if self._has_names else "x"

    def at(self, x: Iterable[Number]) -> str:
        """x = (1, 2)."""
        return f"{self.point} = {maths.row(x)}"

    def vector(self, letter: str) -> str:
        """A method's customary letter for a vector, with a tilde if a variable, primal or dual, has that letter."""
        return rf"\tilde{{{letter}}}" if letter in self._variables else letter

    def columns(self, form: StandardForm, *, shifted_as_y: bool = False) -> tuple[str, ...]:
        plain_y = shifted_as_y and not self._has_names and "y" not in (self.slack, self.artificial)
        return tuple(self._column(variable, plain_y) for variable in form.variables)

    def _column(self, variable: Variable, plain_y: bool) -> str:
        if not variable.number:
            return self.auxiliary
        if not variable.structural:
            letter = self.slack if variable.role == "slack" else self.artificial
            return maths.indexed(letter, variable.number if letter == "x" else variable.source + 1)
        if variable.role == "shifted" and plain_y:
            return maths.indexed("y", variable.number)
        marks = {"own": "", "positive": "^{+}", "negative": "^{-}"}
        own, mark = self.own[variable.source], marks.get(variable.role, r"^{\prime}")
        # The teacher's x⁺ is not the positive part of her x, and has no room for a second mark.
        if mark and ("^{" in own or any(other.startswith(own + "^{") for other in self.own)):
            return f"({own}){mark}"
        return own + mark

    def _letter(self, wanted: str, others: str) -> str:
        if wanted == "x":
            return self._free(others) if self._has_names else "x"
        return self._free(wanted + others)

    def _free(self, candidates: str) -> str:
        for letter in candidates:
            if letter not in self._taken:
                self._taken.add(letter)
                return letter
        return rf"\tilde{{{candidates[0]}}}"


class DualSymbols:
    """The letters of the dual. Its objective is not w, which phase I has taken."""

    def __init__(self, problem: Problem, style: Style) -> None:
        self.primal = primal = Symbols(problem, style.notation)
        self.letter = primal.dual
        self.own = tuple(maths.indexed(self.letter, i) for i in range(1, problem.m + 1))
        self.any = Math(maths.indexed(self.letter, "i"))
        names = (*primal.own, primal.objective, primal.slack, primal.artificial, primal.infeasibility, self.letter)
        self.objective = next((c for c in "fgh" if c not in {name[0] for name in names}), r"\varphi")

    def at(self, y: Vector) -> Math:
        return Math(f"{self.letter} = {maths.row(y)}")


@lru_cache(maxsize=1024)
def _symbol(name: str) -> str:
    """A letter with its index, or a word; either may bear the mark of x⁺, x⁻ or x'."""
    marked = _MARKED.fullmatch(name)
    stem, marks = marked.groups("") if marked else (name, "")
    short = _SHORT.fullmatch(stem)
    base = (maths.indexed(*short.groups()) if short[2] else stem) if short else maths.words(stem, slanted=True)
    return base + f"^{{{''.join(_MARKS[mark] for mark in marks)}}}" * bool(marks)


def equals(name: str, value: Number | int) -> Math:
    return Math(f"{name} = {maths.number(value)}")


def substitutions(form: StandardForm, own: Sequence[str], names: Sequence[str]) -> dict[int, tuple[str, Math]]:
    """For each variable that the columns replace: the role of its first column, and its formula."""
    found: dict[int, tuple[str, Math]] = {}
    for j, offset in enumerate(form.offsets):
        parts = [(v, name) for v, name in zip(form.variables, names, strict=True) if v.structural and v.source == j]
        role = parts[0][0].role if parts else "fixed"
        if role != "own":
            terms = [(variable.direction, name) for variable, name in parts]
            whole = maths.linear([(offset, ""), *terms] if role == "mirrored" else [*terms, (offset, "")])
            found[j] = role, Math(f"{own[j]} = {whole}")
    return found


def basis_name(columns: Sequence[int], names: Sequence[str], style: Style) -> str:
    labels = [str(j + 1) if style.notation.basis_labels == "indices" else names[j] for j in columns]
    return r"\{" + r",\, ".join(labels) + r"\}"
