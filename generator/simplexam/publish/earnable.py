"""Which lines of the key's marking scheme a student can still earn after a mistake."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from simplexam.document.blocks import Block, Cell, Keep, Paragraph, Table
from simplexam.document.text import Text, bold, joined
from simplexam.exercises.shared import pivoting
from simplexam.exercises.steps import Step, WrittenTableau, written
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.publish.record import SheetItem
from simplexam.publish.scheme import MarkingLine, scheme
from simplexam.simplex.student_work import CONCLUSIONS, StudentWork
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace

Earnable = Literal["yes", "no", "partly"]
# The lines that fit on a page when half of them wrap.
_ONE_PAGE = 24


class Prospect(NamedTuple):
    """Whether a step can be earned, and why or for what."""

    earnable: Earnable
    remark: Text


def numbered_tableaux(steps: Sequence[Step]) -> tuple[Tableau, ...]:
    """Those in which the student solves the problem. Another linked part may have tableaux of its own."""
    solving = [step for step in steps if step.part in (None, "solve")]
    return tuple(one.tableau for one in written(solving, WrittenTableau) if one.pivoted)


def earnable_table(task: SheetItem, key: Trace, work: StudentWork, style: Style) -> list[Block]:
    """The lines of the key's marking table with their points, or without points the steps."""
    say, steps = style.topic("follow-through.marks"), task.exercise.steps(style)
    found = _prospects(steps, key, work, style)
    lines = scheme(task, style)
    rows = [tuple(Cell(bold(say(name))) for name in ("step", *["points"] * bool(lines), "earnable", "remark"))]
    sums = dict.fromkeys(("yes", "no", "partly"), Decimal(0))
    for line in lines or [MarkingLine(step.name, Decimal(0), step.part, (step,)) for step in steps]:
        own = [prospect for step, prospect in zip(steps, found, strict=True) if step in line.steps]
        own = own or [Prospect("yes", say("apart"))]
        earnable = own[0].earnable if len({one.earnable for one in own}) == 1 else "partly"
        sums[earnable] += line.points
        points = [Cell((style.decimal(line.points),))] * bool(lines)
        remarks = joined("; ", dict.fromkeys(one.remark for one in own))
        rows.append((Cell(line.lettered(task)), *points, Cell(say(earnable)), Cell(remarks)))
    rules = {1}
    if lines:
        total = say("between" if sums["partly"] else "exactly", low=sums["yes"], high=sums["yes"] + sums["partly"])
        rules.add(len(rows))
        foot = say("total"), (style.decimal(sum(sums.values(), Decimal(0))),), total
        rows.append((*(Cell(bold(part)) for part in foot), Cell()))
    table = Table(tuple(rows), f"p{'c' * bool(lines)}cp", frozenset(rules), long=len(rows) > _ONE_PAGE)
    blocks = style.heading("follow-through.marks.title"), table, Paragraph(say("policy"), small=True)
    return [*blocks] if table.long else [Keep(blocks)]


def _prospects(steps: Sequence[Step], key: Trace, work: StudentWork, style: Style) -> list[Prospect]:
    """The student's tableaux stand for the key's in order, phase by phase. Any further ones go with the conclusion."""
    view, say, tableaux = PhaseView(key, style), style.topic("follow-through.marks"), work.tableaux
    faulty = {k for k, one in enumerate(tableaux) if one.is_wrong or (k and tableaux[k - 1].fault)}

    def spoilt(k: int) -> Prospect:
        reason = "slip" if tableaux[k].is_wrong else "illegal"
        return Prospect("no", say(reason, place=view.place(k + 1 - (reason == "illegal"))))

    def of_tableau(k: int) -> Prospect:
        if k in faulty:
            return spoilt(k)
        if [one.written for one in tableaux[: k + 1]] == list(key.tableaux[: k + 1]):
            return Prospect("yes", say("same"))
        name = say(view.unit, number=k + 1)
        if not (step := tableaux[k - 1].step) or step.action in ("drop", "flip"):
            return Prospect("yes", name)
        return Prospect("yes", say("pivot", name=name, enters=view.name(step.column), leaves=view.name(step.leaving)))

    by_tableau, further = [], set(range(len(tableaux)))
    for index, phase in enumerate(key.phases):
        own = [k for k, one in enumerate(tableaux) if one.phase == index and not (k and tableaux[k - 1].aside)]
        own = own[: len(phase.tableaux)]
        further -= set(own)
        lacking = Prospect("no" if work.is_wrong else "partly", say("lacking"))
        by_tableau += [*map(of_tableau, own), *[lacking] * (len(phase.tableaux) - len(own))]

    places = [k for k, step in enumerate(steps) if numbered_tableaux([step])]
    found = [Prospect("yes", say("apart"))] * places[0] + by_tableau
    for k, step in enumerate(steps[len(found) :]):
        if step.part != steps[places[0]].part:
            found.append(Prospect("yes" if work.status == key.status else "partly", say("later")))
        elif not k and further & faulty:
            found.append(spoilt(min(further & faulty)))
        elif work.status not in CONCLUSIONS:
            found.append(Prospect("no", say("no_conclusion")))
        elif work.status == key.status or step.name == pivoting.conclusion(key, style).name:
            found.append(Prospect("yes", say("later" if k else work.status)))
        else:
            found.append(Prospect("no", say("lacking")))
    return found
