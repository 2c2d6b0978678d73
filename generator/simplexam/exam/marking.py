"""The marking scheme: a problem's points, shared out over its steps."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from string import ascii_lowercase
from typing import NamedTuple

from simplexam.document.blocks import Block, Cell, Table
from simplexam.document.text import Text, bold, joined
from simplexam.exercises.exercise import Award
from simplexam.exercises.registry import kind_of
from simplexam.explain.voice import Voice
from simplexam.publish.record import Task
from simplexam.render.extent import text_width

HALF, QUARTER = Decimal("0.5"), Decimal("0.25")
# In ems: a longer line may need to wrap.
_SHORT_LINE = 34


class Line(NamedTuple):
    text: Text
    points: Decimal
    part: str | None = None


def scheme(task: Task, voice: Voice) -> list[Line]:
    """Lines that add up to the task's points, and within each part to the part's. None without points."""
    awards = kind_of(task.exercise).awards(task.exercise, voice)
    whole = [Award(voice.say("exam.marking.whole"))]
    if not task.part_points:
        return shared(task.points or Decimal(0), awards or whole)
    lines = []
    for part, points in zip(task.exercise.parts, task.part_points, strict=True):
        lines += shared(points, [award for award in awards if award.part == part] or [whole[0]._replace(part=part)])
    rest = (task.points or 0) - sum(task.part_points, Decimal(0))
    return shared(rest, [award for award in awards if award.part is None] or whole) + lines


def shared(points: Decimal, awards: Sequence[Award]) -> list[Line]:
    """The points by weight. Where a line would get less than a quarter, neighbours share a line."""
    if points <= 0:
        return []
    merged = list(awards)
    while len(merged) > max(1, points // QUARTER):
        i = min(range(len(merged) - 1), key=lambda i: merged[i].weight + merged[i + 1].weight)
        first, second = merged[i : i + 2]
        part = first.part if first.part == second.part else None
        merged[i : i + 2] = [Award(joined("; ", [first.text, second.text]), first.weight + second.weight, part)]
    shares = _shares(points, tuple(award.weight for award in merged))
    return [Line(award.text, share, award.part) for award, share in zip(merged, shares, strict=True)]


def marking_table(task: Task, voice: Voice) -> list[Block]:
    """The scheme as the key prints it."""
    lines = scheme(task, voice)
    if not lines:
        return []
    letters: dict[str | None, str] = {
        part: f"{letter}) " for part, letter in zip(task.exercise.parts, ascii_lowercase, strict=False)
    }
    total = sum((line.points for line in lines), Decimal(0))
    rows = (
        (voice.cell("exam.marking.title"), voice.cell("exam.marking.points")),
        *((Cell((letters.get(line.part, ""), *line.text)), Cell((voice.decimal(line.points),))) for line in lines),
        (voice.cell("exam.marking.total"), Cell(bold(voice.decimal(total)))),
    )
    wraps = any(text_width(line.text) > _SHORT_LINE for line in lines)
    return [Table(rows, "pc" if wraps else "lc", frozenset({1, len(rows) - 1}))]


@lru_cache(256)
def _shares(points: Decimal, weights: tuple[int, ...]) -> tuple[Decimal, ...]:
    """Halves where a line averages a point or more, else quarters. What is finer than that goes to the last line."""
    count = len(weights)
    step = HALF if points >= count else QUARTER
    units = int(points // step)
    due = [Fraction(units * weight, sum(weights)) for weight in weights]
    given = [max(1, round(share)) for share in due]
    # Among equals the conclusion gains and the start loses, so that like steps stay alike.
    while sum(given) < units:
        given[max(range(count), key=lambda i: (due[i] - given[i], i == count - 1, -i))] += 1
    while sum(given) > max(units, count):
        spare = (i for i in range(count) if given[i] > 1)
        given[max(spare, key=lambda i: (given[i] - due[i], i == 0, i))] -= 1
    shares = [step * number for number in given[:-1]]
    return (*shares, points - sum(shares))
