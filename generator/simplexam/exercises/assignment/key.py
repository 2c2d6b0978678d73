"""The worked key: the reductions, each cover with its adjustment, and what the last square proves."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from simplexam.document.blocks import Block, Keep, formula
from simplexam.document.text import Math, Text, bold
from simplexam.exercises.assignment import solve
from simplexam.exercises.assignment.picture import MarkedSquare, drawn
from simplexam.exercises.assignment.proof import HungarianRun, Pairs
from simplexam.exercises.assignment.view import AssignmentView, labels, numerals_of
from simplexam.explain.numerals import Numerals
from simplexam.explain.style import Style, prose
from simplexam.model.errors import verify


def reductions(run: HungarianRun, style: Style) -> Iterator[Block]:
    say, (u, v, *_), (m, n) = style.topic("assignment.key"), run.stages[0], run.table.size
    dummies, numerals = range(min(m, n), max(m, n)), numerals_of(run.table, style)
    side = "rows" if m < n else "columns"
    lead = prose(
        bold(say("rows.title")),
        say("maximise", top=numerals.math(run.top)) if run.table.sense == "max" else (),
        say(f"dummy.{side}", lines=labels(int(m > n), dummies, style), count=len(dummies)) if dummies else (),
        say("prohibited") if any(None in row for row in run.square) else (),
        say.once("reduction"),
        say("rows.subtract" if any(u) else "rows.nothing"),
    )
    square = MarkedSquare(_exact(run, run.square), numerals, right=[*map(run.exact, u)])
    yield Keep((lead, drawn(square))) if any(u) else lead
    lead = prose(bold(say("columns.title")), say("columns.subtract" if any(v) else "columns.nothing"))
    entries = _exact(run, solve.reduced(run.square, u, [0] * len(v)))
    yield Keep((lead, drawn(MarkedSquare(entries, numerals, below=[*map(run.exact, v)])))) if any(v) else lead


def covers(run: HungarianRun, style: Style) -> Iterator[Block]:
    """Each square whose zeros do not suffice."""
    say, size, numerals = style.topic("assignment.key"), len(run.square), numerals_of(run.table, style)
    for number, stage in enumerate(run.stages[: -1 if run.is_feasible else None], 1):
        entries, lines = run.entries(stage), stage.lines
        covered = [
            say(f"line.{name}", lines=labels(side, own, style), count=len(own))
            for side, (name, own) in enumerate((("rows", lines.rows), ("columns", lines.columns)))
            if own
        ]
        if covered[1:]:
            covered = [say("both", first=covered[0], second=covered[1])]
        cells = [(i, j) for i in range(size) if i not in lines.rows for j in range(size) if j not in lines.columns]
        least = [(i, j) for i, j in cells if stage.least is not None and entries[i][j] == stage.least]
        lead = prose(
            bold(say("cover.title", number=number)),
            say.once("marks"),
            say("cover.found", found=len(stage.boxed), size=size, lines=covered[0]) if covered else (),
            say("cover.stuck")
            if stage.least is None
            else say("cover.adjust", least=numerals.math(run.exact(stage.least))),
        )
        square = MarkedSquare(_exact(run, entries), numerals, boxed=_cells(stage.boxed), lines=lines, least=least)
        yield Keep((lead, drawn(square)))


def optimum(run: HungarianRun, view: AssignmentView, style: Style) -> Iterator[Block]:
    say, last, numerals = style.topic("assignment.key"), run.stages[-1], numerals_of(run.table, style)
    lead = prose(bold(say("end.title")), say("end.found"), say.once("optimal"))
    yield Keep((lead, drawn(MarkedSquare(_exact(run, run.entries(last)), numerals, boxed=_cells(run.boxed)))))
    yield Keep((prose(say("end.total")), formula(f"z = {added(run, run.pairs, numerals)}")))
    other: Text = say("end.unique")
    if run.other:
        other = say("end.other", pairs=view.pairs(run.other), total=Math(added(run, run.other, numerals)))
    check = say(f"check.{run.table.sense}", check=_check(run, numerals))
    yield prose(check, say.once("gain") if run.stages[1:] else (), other)


def shortage(run: HungarianRun, view: AssignmentView, style: Style) -> Text:
    (needy, partners), side = run.shortage, int(run.table.size[0] > run.table.size[1])
    say = style.topic(
        "assignment.key.shortage", count=len(needy), lines=style.listing(view.name(side, k) for k in needy)
    )
    return say("few", partners=style.listing(view.name(1 - side, k) for k in partners)) if partners else say("none")


def added(run: HungarianRun, pairs: Pairs, numerals: Numerals) -> str:
    """The total of an assignment, from the table as it was given."""
    first, *others = (run.table.costs[i][j] or 0 for i, j in pairs)
    terms = " + ".join([numerals.tex(first), *map(numerals.factor, others)])
    return f"{terms} = {numerals.tex(run.total(pairs))}" if others else terms


def _check(run: HungarianRun, numerals: Numerals) -> Math:
    """An adjustment takes from the uncovered rows and gives back to the covered columns, which are fewer."""
    first, size, total = run.stages[0], len(run.square), run.total(run.pairs)
    taken = [(1, sum(first.u)), (1, sum(first.v))]
    taken += [(size - len(stage.boxed), stage.least or 0) for stage in run.stages[:-1]]
    terms = " + ".join(rf"{times} \cdot " * (times > 1) + numerals.factor(run.exact(amount)) for times, amount in taken)
    bound = run.exact(sum(times * amount for times, amount in taken))
    if run.table.sense == "max":
        count = min(run.table.size)
        terms, bound = rf"{count} \cdot {numerals.factor(run.top)} - ({terms})", count * run.top - bound
    verify(bound == total, "what was subtracted adds up to the total")
    return Math(f"{terms} = {numerals.tex(total)}")


def _exact(run: HungarianRun, square: solve.Square) -> Sequence[Sequence[Fraction | None]]:
    return [[None if entry is None else run.exact(entry) for entry in row] for row in square]


def _cells(boxed: solve.Matching) -> set[tuple[int, int]]:
    return {(i, j) for j, i in boxed.items()}
