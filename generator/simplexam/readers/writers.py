"""A problem as typed text or CPLEX LP. Each result is read back before it is returned."""

import json
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Context
from fractions import Fraction
from itertools import groupby

from simplexam.model.errors import InputError
from simplexam.model.problem import FREE, NON_NEGATIVE, NON_POSITIVE, Bound, Constraint, Problem
from simplexam.readers.builder import are_default, standard_order
from simplexam.readers.load import read_problem

NumberFormat = Callable[[Fraction], str]

_WIDTH = 100
_RESERVED = re.compile(
    r"inf.*|nan.*|(max|min)(imi[sz]e|imum)?|s\.?t\.?|subject|such|bounds?|gen(erals?)?|int(egers?)?"
    r"|bin(ary|aries)?|semis?|sos[12]?|free|end",
    re.IGNORECASE,
)


def to_text(problem: Problem) -> str:
    """The plainest spelling that reads back: zero terms and quoted names only where they are needed."""
    problem = _programme(problem)
    names = problem.labels
    in_quotes = [json.dumps(name, ensure_ascii=False) for name in names]
    spellings = ((names, False), (names, True), (in_quotes, True))
    return _read_back(problem, (_text(problem, *spelling) for spelling in spellings), "text")


def to_cplex(problem: Problem) -> str:
    """The format has no fractions and few characters for names, so comments keep what it cannot hold.

    Other solvers get 1/3 to 17 digits, which is all that their floating point takes in.
    """
    problem = _programme(problem)
    entries = [abs(a) for row in problem.matrix for a in row if a]
    others = [*problem.objective, *problem.rhs, problem.constant, *(end for bound in problem.bounds for end in bound)]
    if any(not 1e-9 < a < 1e15 for a in entries) or any(value and abs(value) >= 1e20 for value in others):
        raise InputError(
            "the problem cannot be written as CPLEX LP: solvers drop or refuse coefficients outside 1e-9 to 1e15, "
            "and take 1e20 as infinite. Write it as text"
        )
    return _read_back(problem, [_cplex(problem)], "CPLEX LP")


def _programme(problem: Problem) -> Problem:
    if problem.structure and problem.structure.kind == "parametric":
        raise InputError("a problem with a parameter can be written only as JSON")
    return replace(problem, structure=None)


def _read_back(problem: Problem, candidates: Iterable[str], format: str) -> str:
    """The first of the texts that reads as the problem."""
    if problem.names and are_default(problem.names):
        problem = replace(problem, names=None)
    reason = "it would read back as another problem"
    for text in candidates:
        try:
            if read_problem(text, "the result").problem == problem:
                return text
        except InputError as error:
            reason = str(error)
    raise InputError(f"the problem cannot be written as {format} ({reason}). Write it as JSON")


def _terms(values: Sequence[Fraction], names: Sequence[str], spell: NumberFormat, zeros: bool) -> list[str]:
    """Terms with their signs, such as `- 3 x1`; the empty name is the constant's."""
    terms = []
    for value, name in zip(values, names, strict=True):
        if value or (zeros and name):
            size = "" if abs(value) == 1 and name else spell(abs(value))
            terms.append(" ".join(filter(None, ("-" if value < 0 else "+", size, name))))
    first, *rest = terms or [f"+ 0 {names[0]}"]
    return [first[2:] if first[0] == "+" else f"-{first[2:]}", *rest]


def _text(problem: Problem, names: Sequence[str], zeros: bool) -> str:
    objective = _terms((*problem.objective, problem.constant), (*names, ""), str, zeros)
    lines = [f"{problem.sense} {' '.join(objective)}"]
    if problem.constraints:
        lines.append("subject to")
    lines += [f"  {_text_row(problem, row, names)}" for row in problem.constraints]
    for bound, group in groupby(zip(problem.bounds, names, strict=True), key=lambda pair: pair[0]):
        members = [name for _, name in group]
        together = bound in (NON_NEGATIVE, NON_POSITIVE, FREE)
        lines += [f"  {_text_bound(bound, name)}" for name in ([", ".join(members)] if together else members)]
    if problem.integer:
        lines.append(f"  {', '.join(names[j] for j in problem.integer)} integer")
    return "\n".join(lines) + "\n"


def _text_row(problem: Problem, row: Constraint, names: Sequence[str]) -> str:
    left = " ".join(_terms(row.coefficients, names, str, zeros=False))
    if left in names:
        # A written coefficient keeps a row from being read as the variable's sign.
        low, high = problem.bounds[names.index(left)]
        if (low and high is None) or (not row.rhs and row.relation != "="):
            left = f"1 {left}"
    return f"{left} {row.relation} {row.rhs}"


def _text_bound(bound: Bound, name: str) -> str:
    low, high = bound
    if low is None and high is not None:
        return f"-inf < {name} <= {high}" if high else f"{name} <= 0"
    return _bound(bound, name, str)


def _cplex(problem: Problem) -> str:
    real = problem.labels
    names = _portable(real)
    notes = {
        f"name: {name} is {json.dumps(other)}": None for name, other in zip(names, real, strict=True) if name != other
    }

    def spell(value: Fraction) -> str:
        ends = pow(10, value.denominator.bit_length(), value.denominator) == 0
        digits = format(Context(prec=400 if ends else 17).divide(abs(value.numerator), value.denominator), "f")
        if not ends:
            notes[f"exact: {digits} is {abs(value)}"] = None
        return f"-{digits}" if value < 0 else digits

    # The objective names every variable, because solvers number them as they first appear.
    objective = _terms((*problem.objective, problem.constant), (*names, ""), spell, zeros=True)
    lines = ["Maximize" if problem.sense == "max" else "Minimize", _wrapped(["obj:", *objective]), "Subject To"]
    for number, row in enumerate(problem.constraints, 1):
        terms = _terms(row.coefficients, names, spell, zeros=False)
        lines.append(_wrapped([f"c{number}:", *terms, f"{row.relation} {spell(row.rhs)}"]))
    bounds = [
        f" {_bound(bound, name, spell)}"
        for bound, name in zip(problem.bounds, names, strict=True)
        if bound != NON_NEGATIVE
    ]
    if bounds:
        lines += ["Bounds", *bounds]
    if problem.integer:
        lines += ["General", *(f" {names[j]}" for j in problem.integer)]
    return "\n".join([*(f"\\ {note}" for note in notes), *lines, "End\n"])


def _bound(bound: Bound, name: str, spell: NumberFormat) -> str:
    low, high = bound
    if high is None:
        return f"{name} free" if low is None else f"{name} >= {spell(low)}"
    return f"{'-inf' if low is None else spell(low)} <= {name} <= {spell(high)}"


def _portable(names: tuple[str, ...]) -> list[str]:
    """Stand-ins for names that a solver would refuse, or that reading would reorder."""
    reordered = standard_order(names) is not None and not are_default(names)
    portable = []
    for j, name in enumerate(names, 1):
        if reordered or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_.$]*", name) or _RESERVED.fullmatch(name):
            name = f"v{j}"
            while name in names:
                name += "_"
        portable.append(name)
    return portable


def _wrapped(parts: Sequence[str]) -> str:
    lines = [f" {parts[0]} {parts[1]}"]
    for part in parts[2:]:
        if len(lines[-1]) + len(part) >= _WIDTH:
            lines.append("  ")
        lines[-1] += f" {part}"
    return "\n".join(lines)
