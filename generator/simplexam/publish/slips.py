"""A student's slips as the teacher types them: by the numbers, names and signs that the key prints."""

import re
from collections.abc import Sequence
from typing import NamedTuple, NoReturn

from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.errors import InputError, Message
from simplexam.model.numbers import ZERO, BigM, M, Number, parse_number
from simplexam.publish.pivots import as_typed, plain_name
from simplexam.simplex.basis import Position
from simplexam.simplex.student_walk import student_work
from simplexam.simplex.student_work import StudentWork
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Path, Phase, Trace

_SLIP = re.compile(r"\s*([0-9]{1,4})\s*:([^,=]+),([^=]+)=(.+)", re.DOTALL)
_MULTIPLE = re.compile(r"\(?([0-9./]*)\)?\s*[*·]?\s*M(/[0-9]+)?")


class TypedSlip(NamedTuple):
    text: str
    tableau: int
    row: str
    column: str
    number: Number

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self.text[:60]}: {cause}", "slip", self.text)


def work_with(key: Trace, texts: Sequence[str], style: Style, path: Path, as_written: bool) -> StudentWork:
    """The work of a student who wrote these slips, each as TABLEAU:ROW,COLUMN=NUMBER, and made these pivots."""
    slips = list(map(_typed, texts))
    placed: dict[tuple[int, Position], TypedSlip] = {}

    def entries(number: int, phase: Phase, tableau: Tableau) -> list[tuple[Position, Number]]:
        found = []
        for slip in dict.fromkeys(slip for slip in slips if slip.tableau == number):
            view = PhaseView(key, style, phase)
            at = Position(_row(slip, view, tableau), _column(slip, view))
            _check(slip, view, tableau, at)
            if other := placed.get((number, at)):
                slip.refuse(f"this entry is already given by {other.text[:60]}")
            placed[number, at] = slip
            found.append((at, view.as_computed(at, slip.number)))
        return found

    work = student_work(key, entries, path, as_written=as_written)
    for slip in slips:
        if not 1 <= slip.tableau <= len(work.tableaux):
            whose = "the student's work has" if work.is_wrong or path else "the key has"
            count = len(work.tableaux)
            slip.refuse(f"there is no tableau {slip.tableau}; {whose} {f'1 to {count}' if count > 1 else 'only one'}")
    for (number, at), slip in placed.items():
        _check_worked_out(slip, key, style, work, number, at)
    return work


def _typed(text: str) -> TypedSlip:
    if not (match := _SLIP.fullmatch(text)):
        cause = "expected TABLEAU:ROW,COLUMN=NUMBER, such as 2:1,b=7 or 3:z,x2=-1/2, found {text!r}"
        raise InputError(Message(cause, text=text[:60]), "slip", text)
    slip = TypedSlip(text, int(match[1]), plain_name(match[2]), plain_name(match[3]), ZERO)
    try:
        return slip._replace(number=_number(match[4]))
    except InputError as error:
        slip.refuse(str(error))


def _number(text: str) -> Number:
    """3, -1/2, 0.25 or 0,25; or a sum such as 3 - 2M."""
    text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", re.sub(r"\s*([-+/])\s*", r"\1", re.sub("[−–]", "-", text.strip())))
    if "M" not in text:
        return parse_number(text)
    total: Number = ZERO
    for term in filter(None, re.split("(?=[-+])", text)):
        if multiple := _MULTIPLE.fullmatch(term.lstrip("-+")):
            size = parse_number(multiple[1] or "1") * parse_number("1" + (multiple[2] or ""))
            total += M * (-size if term[0] == "-" else size)
        else:
            total += parse_number(term)
    return total


def _row(slip: TypedSlip, view: PhaseView, tableau: Tableau) -> int | None:
    """By its number from the top or its basic variable. The key's row operations call the objective row 0."""
    basic = [as_typed(view.names[j]) for j in tableau.basis]
    objective = slip.row.strip("-'") in ("0", "z", as_typed(view.stated_objective))
    if slip.row in basic:
        if objective:
            slip.refuse(f"{slip.row} is also a variable; give that row's number, or 0 for the objective row")
        return basic.index(slip.row)
    if objective:
        return None
    if slip.row not in map(str, range(1, len(basic) + 1)):
        rows = "".join(f"{i} ({name}), " for i, name in enumerate(basic, 1))
        slip.refuse(f"tableau {slip.tableau} has no row {slip.row[:40]!r}; from the top its rows are {rows}and z")
    return int(slip.row) - 1


def _column(slip: TypedSlip, view: PhaseView) -> int | None:
    names = list(map(as_typed, view.names))
    numbers = [str(variable.number) for variable in view.form.variables]
    if slip.column in names:
        if slip.column == "b":
            number = numbers[names.index("b")]
            slip.refuse(f"b is also a variable; write rhs for the right-hand side, or {number} for the variable")
        return names.index(slip.column)
    if slip.column in ("b", "rhs", "xB"):
        return None
    for word, labels in ((slip.column, numbers), (slip.column.lower(), names)):
        if word in labels:
            return labels.index(word)
    known = ", ".join(names[j] for j in view.columns[:30])
    slip.refuse(f"there is no column {slip.column[:40]!r}; the columns are {known} and b")


def _check(slip: TypedSlip, view: PhaseView, tableau: Tableau, at: Position) -> None:
    """Refuse an entry that the page does not have, and an M where none can stand."""
    if at.column is not None and not view.has_column(tableau, at.column):
        name = as_typed(view.names[at.column])
        why = "basic there" if at.column in tableau.basis else "artificial, and phase II leaves it out"
        slip.refuse(f"tableau {slip.tableau} has no column for {name}, which is {why}")
    in_rhs = at.column is None and any(isinstance(b, BigM) for b in view.form.rhs)
    if isinstance(slip.number, BigM) and not in_rhs and not (at.row is None and view.phase.goal == "penalty"):
        slip.refuse("M stands only in the objective row of the big-M method, or under b with an artificial constraint")


def _check_worked_out(slip: TypedSlip, key: Trace, style: Style, work: StudentWork, number: int, at: Position) -> None:
    """A layout without a tableau works out only the pivot's column, or in the dual method its row."""
    one = work.tableaux[number - 1]
    phase, step = work.phases[one.phase], one.step
    view = PhaseView(key, style, phase)
    if not view.prices_columns or at.row is None or at.column is None or view.shows_inverse(at.column):
        return
    row, column = (step.row, step.column) if step else (phase.row, phase.column)
    by_row = step.action in ("dual", "expel", "drop") if step else view.dual
    if (by_row and at.row == row) or (at.column == column and not (step and step.action in ("dual", "drop"))):
        return
    worked = "no column" if column is None else f"only the column of {as_typed(view.names[column])}"
    if view.dual and by_row:
        worked = "no row" if row is None else f"only row {row + 1}"
    slip.refuse(f"the method {key.settings.method} writes no whole tableau, and in this step it works out {worked}")
