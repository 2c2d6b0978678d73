"""What the tables of a task and of its key hold."""

from collections.abc import Sequence

from simplexam.document import maths
from simplexam.document.blocks import Cell, Table
from simplexam.document.figure import Figure
from simplexam.document.text import Text, text
from simplexam.exercises.shared.line_names import fit_the_table
from simplexam.exercises.transportation.drawing import PlanTable, TableMargin, drawn
from simplexam.exercises.transportation.solve import TestedPlan
from simplexam.exercises.transportation.starts import Cost, Shipments
from simplexam.exercises.transportation.worked import WorkedTable
from simplexam.exercises.transportation.writing import TransportWriting

# In characters: all the names over the columns of the task's table.
_COLUMN_NAMES = 44
# In centimetres: what is left for the cells of an empty table, if two are to stand side by side.
_ABREAST = 5.7


def names_fit(write: TransportWriting) -> bool:
    """Whether the teacher's names can stand in the table of costs."""
    return fit_the_table(write.names(0), write.names(1), _COLUMN_NAMES)


def costs(write: TransportWriting) -> Table:
    """The data, as the sheet gives them."""
    table, (m, n), named = write.table, write.table.size, names_fit(write)

    def label(side: int, k: int) -> Cell:
        names = write.names(side) if named else ()
        return Cell(text(write.letter(side, k), f" {names[k]}" if names else ""))

    def entries(numbers: Sequence[Cost | None]) -> list[Cell]:
        return [Cell(("–" if number is None else write.number(number),)) for number in numbers]

    rows = [
        (Cell(), *(label(1, j) for j in range(n)), Cell(write.say("supply"))),
        *((label(0, i), *entries([*row, table.supply[i]])) for i, row in enumerate(table.costs)),
        (Cell(write.say("demand")), *entries(table.demand), Cell()),
    ]
    return Table(tuple(rows), "l" + "c" * (n + 1), frozenset({0, 1, m + 1, m + 2}), frozenset({0, 1, n + 1, n + 2}))


def given(worked: WorkedTable, write: TransportWriting) -> Table:
    """The given plan with its dummy line and its zeros, so that the occupied cells are beyond doubt."""
    plan, m, n = worked.first.plan, len(worked.balanced.supply), len(worked.balanced.demand)
    rows: list[list[Text]] = [[(), *((write.letter(1, j),) for j in range(n))]]
    for i in range(m):
        rows.append([(write.letter(0, i),), *((write.number(plan[i, j]),) if (i, j) in plan else () for j in range(n))])
    rules = frozenset(range(m + 2)), frozenset(range(n + 2))
    return Table(tuple(tuple(map(Cell, row)) for row in rows), "c" * (n + 1), *rules)


def empty(write: TransportWriting, purpose: str) -> Figure:
    """With the costs, and with margins for the `start`, for `vogel` or for a table on the way to the `end`.

    Unless the table is balanced, it has a spare row and a spare column: the student finds out which one is needed.
    """
    table, spare = write.table, [""] * bool(write.table.surplus)
    m, n = (count + len(spare) for count in table.size)
    rounds = [maths.indexed(r"\Delta", k) for k in range(1, m + n - len(spare) - 2)]

    def margins(side: int, amounts: Sequence[Cost], potentials: str) -> list[TableMargin]:
        blank = {"start": [], "vogel": rounds, "end": [potentials]}[purpose]
        return _margins(write, side, amounts, spare) + [TableMargin(name, [""] * (m, n)[side]) for name in blank]

    rows = [[*("M" if cost is None else write.tex(cost) for cost in row), *spare] for row in table.costs]
    right, below = margins(0, table.supply, "u_{i}"), margins(1, table.demand, "v_{j}")
    widths = (min(1.7, _ABREAST / n) if n <= 5 and purpose != "vogel" else 1.5), 0.8
    return drawn(PlanTable(rows + [[""] * n] * len(spare), {}, right, below, widths=widths))


def bare(worked: WorkedTable, plan: Shipments, write: TransportWriting) -> PlanTable:
    table = worked.balanced
    return PlanTable(
        [list(map(write.tex, row)) for row in table.costs],
        {route: write.tex(amount) for route, amount in plan.items()},
        _margins(write, 0, table.supply),
        _margins(write, 1, table.demand),
        [f"z = {write.tex(table.total(plan))}"],
    )


def first(worked: WorkedTable, write: TransportWriting) -> Figure:
    """The first plan, with a margin for each round of Vogel's method."""
    table = bare(worked, worked.first.plan, write)
    margins = list(table.right), list(table.below)
    rounds = [one.differences for one in worked.first.allocations if one.differences]
    for number, (gaps, chosen) in enumerate(rounds, 1):
        for side, own in enumerate(margins):
            entries = [write.tex(gaps[side, k]) if (side, k) in gaps else "" for k in range(len(own[0].entries))]
            own.append(TableMargin(maths.indexed(r"\Delta", number), entries, chosen[1] if chosen[0] == side else None))
    return drawn(table._replace(right=margins[0], below=margins[1]))


def tested(worked: WorkedTable, one: TestedPlan, write: TransportWriting) -> Figure:
    """The last table has the loop to another optimum, if there is one."""
    table, shift = bare(worked, one.plan, write), one.shift or worked.onward
    return drawn(
        table._replace(
            right=[*table.right, TableMargin("u_{i}", list(map(write.tex, one.u)))],
            below=[*table.below, TableMargin("v_{j}", list(map(write.tex, one.v)))],
            notes=[*table.notes, *([rf"\theta = {write.tex(shift.theta)}"] if shift else [])],
            tests={route: write.tex(write.sign * test) for route, test in one.tests.items()},
            loop=shift.loop if shift else (),
        )
    )


def _margins(
    write: TransportWriting, side: int, amounts: Sequence[Cost], spare: Sequence[str] = ()
) -> list[TableMargin]:
    """The labels, and the supplies or the demands."""
    labels, title = [write.letter(side, k).tex for k in range(len(amounts))], "b_{j}" if side else "a_{i}"
    return [TableMargin("", [*labels, *spare]), TableMargin(title, [*map(write.tex, amounts), *spare])]
