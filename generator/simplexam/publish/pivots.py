"""A student's pivots, or a basis, as the teacher types them: by number, or by the names that the pages print."""

import re
from unicodedata import normalize

from simplexam.document.notation import Notation
from simplexam.model.errors import InputError
from simplexam.model.problem import Problem
from simplexam.simplex import methods
from simplexam.simplex.given_basis import given_form
from simplexam.simplex.trace import Path, Settings

_NUMBER = "-?[0-9]{1,6}"
_PLAIN = str.maketrans("′’−", "''-", "_{} ")


def read_pivots(text: str, problem: Problem, settings: Settings, notation: Notation | str = "standard") -> Path:
    """4:2,6:3 or x₄/x₂, x₆/x₃ as (entering, leaving) numbers."""
    pairs = []
    for piece in filter(None, re.split(r"[,;\s]+", re.sub(r"\s*[:/]\s*", ":", text))):
        enters, _, leaves = piece.translate(_PLAIN).partition(":")
        if not enters or not leaves or ":" in leaves:
            raise InputError(
                "expected entering:leaving pairs such as 4:2,6:3 or x4/x2,x6/x3 (x2/x2 is a move to the "
                f"other bound), found {piece[:40]!r}",
                "pivots",
            )
        pairs.append((enters, leaves))
    by_name = any(not re.fullmatch(_NUMBER, word) for pair in pairs for word in pair)
    numbers = _numbers(problem, settings, notation) if by_name else {}
    return tuple((_number(enters, numbers), _number(leaves, numbers)) for enters, leaves in pairs)


def read_basis(text: str, problem: Problem, notation: Notation) -> tuple[int, ...]:
    """1,4,5 or (x₁, x₄, x₅) as numbers. A variable that is shifted or mirrored also goes by its own name."""
    from simplexam.explain.symbols import Symbols

    symbols, numbers = Symbols(problem, notation), dict[str, int]()
    for keep_bounds in (False, True):
        form = given_form(problem, keep_bounds=keep_bounds)
        for name, one in zip(symbols.columns(form, shifted_as_y=keep_bounds), form.variables, strict=True):
            names = [name, symbols.own[one.source]] if one.role in ("shifted", "mirrored") else [name]
            numbers |= {as_typed(tex): one.number for tex in names if one.role != "artificial"}
    words = filter(None, re.split(r"[,;\s]+", re.sub(r"^\s*[({\[](.*)[)}\]]\s*$", r"\1", text)))
    if not (basis := tuple(_number(word.translate(_PLAIN), numbers, "basis") for word in words)):
        raise InputError("expected the basic variables, such as x1,x4,x5 or 1,4,5", "basis")
    return basis


def _numbers(problem: Problem, settings: Settings, notation: Notation | str) -> dict[str, int]:
    """A subscript is not always the variable's number: a slack may be s₁, and a teacher may count from x₀."""
    from simplexam.explain.style import Style
    from simplexam.explain.view import PhaseView

    trace = methods.solve(problem, settings._replace(path=()))
    names = PhaseView(trace, Style("en", notation)).names
    return {as_typed(name): one.number for name, one in zip(names, trace.form.variables, strict=True)}


def _number(word: str, numbers: dict[str, int], field: str = "pivots") -> int:
    if re.fullmatch(_NUMBER, word):
        return int(word)
    for name in (plain_name(word), plain_name(word).lower()):
        if name in numbers:
            return numbers[name]
    known = ", ".join(list(numbers)[:30])
    raise InputError(f"there is no variable {word[:40]!r}; give its number, or one of {known}", field)


def as_typed(tex: str) -> str:
    """A printed name as a teacher types it: x4 for x₄."""
    from simplexam.render.unicode import to_unicode

    return plain_name(to_unicode(tex))


def plain_name(name: str) -> str:
    return normalize("NFKC", name).translate(_PLAIN)
