"""What each field of a Moodle question weighs. What can be filled in without work weighs little."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, lcm
from typing import NamedTuple

from simplexam.exercises.steps import Blank, Choice, Step
from simplexam.explain.style import Style
from simplexam.publish.record import SheetItem

# The fields of a question, each with its weight.
Form = list[tuple[Blank | Choice, int]]

# Beside a number that must be worked out, which is worth 1. A choice that is the same in all variants is a guess.
_CHOICE, _GUESSED = Fraction(1, 2), Fraction(1, 4)
# A box is worth guessing at if 0 is right in this share of the variants.
_OFTEN = Fraction(1, 5)
# What all the dashes may earn. Rounding to whole weights leaves it under a fifth.
_DASHES = Fraction(1, 6)
# The sum of the weights. Moodle keeps five digits of it.
_USUAL_MARK, _LARGEST_MARK = 1000, 90_000


class _Field(NamedTuple):
    part: str | None
    worth: Fraction
    dash: bool


def weighed(tasks: Sequence[SheetItem], style: Style) -> list[Form]:
    """The form of each variant of one problem. Variants that ask the same are weighed together, to give no hint."""
    asked = [[step._replace(written=()) for step in task.exercise.steps(style) if step.asked] for task in tasks]
    alike: dict[object, list[int]] = defaultdict(list)
    for k, steps in enumerate(asked):
        alike[tuple(tuple(question.prompt for question in step.asked) for step in steps)].append(k)
    forms: dict[int, Form] = {}
    for group in alike.values():
        common = [_common(steps) for steps in zip(*(asked[k] for k in group), strict=True)]
        for k in group:
            pairs = zip(common, asked[k], strict=True)
            fields = [field for shared, step in pairs for field in shared or _fields([step])]
            questions = (question for step in asked[k] for question in step.asked)
            forms[k] = list(zip(questions, _weights(tasks[k], fields), strict=True))
    return [forms[k] for k in range(len(tasks))]


def _common(steps: Sequence[Step]) -> list[_Field] | None:
    """None for the two ends of a range: either may be the infinite one, and the other deserves its full weight."""
    fields = list(_fields(steps))
    return None if all(field.dash for field in fields) else fields


def _fields(steps: Sequence[Step]) -> Iterator[_Field]:
    """The fields of one step, from its answers in several variants."""
    for questions in zip(*(step.asked for step in steps), strict=True):
        answers = [question.answer for question in questions]
        if isinstance(questions[0], Choice):
            worth = _CHOICE if len(set(answers)) > 1 else _GUESSED
        else:
            worth = _GUESSED if None in answers or answers.count(0) >= _OFTEN * len(answers) else Fraction(1)
        yield _Field(steps[0].part, worth, None in answers)


def _weights(task: SheetItem, fields: Sequence[_Field]) -> list[int]:
    """Linked parts share out their own points, if each has some."""
    points = dict(zip(task.exercise.parts, map(Fraction, task.part_points), strict=False))
    marks = {field.part: points.get(field.part or "", Fraction(0)) for field in fields}
    if not fields:
        return []
    if not all(marks.values()):
        return _shared(fields, _USUAL_MARK)
    total = sum(marks.values(), Fraction(0))
    whole = lcm(*(mark.denominator for mark in marks.values()))
    scale = min(Fraction(whole * ceil(_USUAL_MARK / (whole * total))), _LARGEST_MARK / total)
    return [
        weight
        for part, mark in marks.items()
        for weight in _shared([field for field in fields if field.part == part], round(mark * scale))
    ]


def _shared(fields: Sequence[_Field], mark: int) -> list[int]:
    if all(field.worth < 1 for field in fields):
        # A choice never outweighs the numbers.
        fields = [field._replace(worth=_GUESSED) for field in fields]
    dashes, others = (sum(field.worth for field in fields if field.dash == dash) for dash in (True, False))
    cut = min(Fraction(1), others * _DASHES / (1 - _DASHES) / dashes) if dashes and others else Fraction(1)
    worths = [field.worth * cut if field.dash else field.worth for field in fields]
    return in_proportion(worths, mark, min(range(len(fields)), key=lambda k: (fields[k].dash, -worths[k])))


def in_proportion(worths: Sequence[Fraction], mark: int, rounded_up: int) -> list[int]:
    """Whole weights of at least 1 that add up to `mark`. One of them takes what rounding leaves."""
    free, total = max(mark - len(worths), 0), sum(worths)
    weights = [1 + int(free * worth / total) for worth in worths]
    weights[rounded_up] += max(mark - sum(weights), 0)
    return weights
