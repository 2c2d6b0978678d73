"""The marking scheme: a problem's points, shared out over its steps."""

import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from simplexam.document.text import Math, Text, joined, text
from simplexam.exercises.steps import Step
from simplexam.exercises.task import label
from simplexam.explain.style import Style
from simplexam.model.numbers import ONE
from simplexam.publish.record import SheetItem

HALF, QUARTER = Decimal("0.5"), Decimal("0.25")


class MarkingLine(NamedTuple):
    """`steps` are those that earn the points together."""

    text: Text
    points: Decimal
    part: str | None = None
    steps: tuple[Step, ...] = ()

    def lettered(self, task: SheetItem) -> Text:
        """The text after the letter of its part."""
        return text(*(f"{label(k)} " for k, part in enumerate(task.exercise.parts) if part == self.part), self.text)


class _Line(NamedTuple):
    """A line before it has its points."""

    name: Text
    weight: int
    part: str | None
    steps: tuple[Step, ...]


def scheme(task: SheetItem, style: Style, steps: Sequence[Step] = ()) -> list[MarkingLine]:
    """Lines that add up to the task's points, and within each part to the part's. None without points.

    `steps` are the exercise's, if they are known already.
    """
    steps = steps or task.exercise.steps(style)
    whole = [Step(style.say("exam.marking.whole"))]
    if not task.part_points:
        return shared(task.points or Decimal(0), steps or whole)
    lines = []
    for part, points in zip(task.exercise.parts, task.part_points, strict=True):
        lines += shared(points, [step for step in steps if step.part == part] or [whole[0]._replace(part=part)])
    rest = (task.points or 0) - sum(task.part_points, Decimal(0))
    return shared(rest, [step for step in steps if step.part is None] or whole) + lines


def shared(points: Decimal, steps: Sequence[Step]) -> list[MarkingLine]:
    """The points by weight. Like steps earn equal points; where the points do not divide so, they share a line.

    So do neighbours, where a line would get less than a quarter.
    """
    if points <= 0:
        return []
    for lines in _layouts([_Line(step.name, step.weight, step.part, (step,)) for step in steps]):
        if shares := _shares(points, tuple(map(_likeness, lines))):
            break
    pairs = zip(lines, shares or (points,), strict=True)
    return [MarkingLine(line.name, share, line.part, line.steps) for line, share in pairs]


def _layouts(steps: Sequence[_Line]) -> Iterator[Sequence[_Line]]:
    """The steps in ever fewer lines, down to one. The ranges of b and of c part with their own lines last."""
    yield steps
    yield _gathered(steps, lambda step: (_likeness(step), *re.findall(r"([a-z])_", str(step.name))[:1]))
    lines = _gathered(steps, _likeness)
    yield lines
    while len(lines) > 1:
        i = min(range(len(lines) - 1), key=lambda i: lines[i].weight + lines[i + 1].weight)
        lines[i : i + 2] = [_merged(lines[i : i + 2])]
        yield lines


def _gathered(steps: Sequence[_Line], key: Callable[[_Line], object]) -> list[_Line]:
    groups: dict[object, list[_Line]] = {}
    for step in steps:
        groups.setdefault(key(step), []).append(step)
    return list(map(_merged, groups.values()))


def _merged(steps: Sequence[_Line]) -> _Line:
    """One line for several steps. Names that differ only in a closing formula are said once: Range of b₁, b₂."""
    first, names = steps[0], [step.name for step in steps]
    if all(name[:-1] == first.name[:-1] and isinstance(name[-1], Math) for name in names):
        name = text(first.name[:-1], joined(", ", (name[-1] for name in names)))
    else:
        name = joined("; ", names)
    part = first.part if all(step.part == first.part for step in steps) else None
    return _Line(name, sum(step.weight for step in steps), part, tuple(one for step in steps for one in step.steps))


def _likeness(step: _Line) -> tuple[int, str]:
    """Equal for step 1 and step 2, which differ only in their numbers and formulas."""
    return step.weight, re.sub(r"\d", "", "".join(span for span in step.name if isinstance(span, str)))


@lru_cache(256)
def _shares(points: Decimal, lines: tuple[tuple[int, str], ...]) -> tuple[Decimal, ...] | None:
    """Halves if possible, else quarters, equal for like lines. None if that would distort the weights.

    What is finer than a quarter goes to the last line that has no like.
    """
    alike = [[i for i, other in enumerate(lines) if other == line] for line in dict.fromkeys(lines)]
    single = [group[0] for group in alike if len(group) == 1]
    for unit in (HALF, QUARTER) if points >= len(lines) * 3 * QUARTER else (QUARTER,):
        units, rest = divmod(points, unit)
        if units < len(lines) or (rest and not single):
            continue
        due = [Fraction(int(units) * weight, sum(weight for weight, _ in lines)) for weight, _ in lines]
        given = _rounded(due, alike)
        if sum(given) == units and all(
            abs(got - owed) <= max(ONE, owed / 3) for got, owed in zip(given, due, strict=True)
        ):
            return tuple(unit * number + (rest if i in single[-1:] else 0) for i, number in enumerate(given))
    return None


def _rounded(due: Sequence[Fraction], groups: Sequence[Sequence[int]]) -> list[int]:
    """Positive whole numbers, equal within a group, that add up to the same as `due` if the groups allow it."""
    given = [max(1, round(share)) for share in due]
    while missing := int(sum(due)) - sum(given):
        change = 1 if missing > 0 else -1
        movable = [group for group in groups if len(group) <= abs(missing) and given[group[0]] + change > 0]
        if not movable:
            break
        # Among equals the later line gains and the earlier loses: the conclusion matters more than the start.
        for i in max(movable, key=lambda group: (change * (due[group[0]] - given[group[0]]), change * group[0])):
            given[i] += change
    return given
