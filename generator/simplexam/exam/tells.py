"""Whether a student could guess the outcome of `mixed` from one thing that the sheet shows."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from simplexam.document.blocks import running_texts
from simplexam.exam.paper.work_space import grids
from simplexam.exercises.exercise import Exercise
from simplexam.explain.style import Style
from simplexam.model.outline import signs_of

Features = Mapping[str, float]


class Tell(NamedTuple):
    """`accuracy` is balanced: the mean of the shares guessed right with and without the outcome. A coin has 0.5."""

    feature: str
    outcome: str
    accuracy: float


def features(exercise: Exercise, style: Style) -> Features:
    """What can be counted or added up without solving anything."""
    texts = running_texts(exercise.statement(style))
    found: dict[str, float] = {
        "length of the wording": sum(len(span) for text in texts for span in text if isinstance(span, str)),
        "room to work": exercise.work_space(),
        "cells of the empty grids": sum(one.copies * one.rows * one.columns for one in grids(exercise, style.notation)),
    }
    if problem := exercise.problem:
        found["zeros"], found["minus signs"] = signs_of(a for row in problem.matrix for a in row)
        for relation in ("<=", ">=", "="):
            found[f"rows with {relation}"] = sum(row.relation == relation for row in problem.constraints)
        for name, numbers in (("b", problem.rhs), ("c", problem.objective)):
            sizes = [float(abs(number)) for number in numbers] or [0]
            found[f"minus signs in {name}"] = signs_of(numbers)[1]
            found |= {
                f"total size of {name}": sum(sizes),
                f"largest {name}": max(sizes),
                f"smallest {name}": min(sizes),
            }
    return found


def strongest(seen: Sequence[tuple[str, Features]]) -> Tell | None:
    """The best threshold on one feature, for one outcome against the rest. None with fewer than two outcomes."""
    outcomes = dict.fromkeys(outcome for outcome, _ in seen)
    if len(outcomes) < 2:
        return None
    tells = (
        Tell(name, wanted, _accuracy([(found[name], outcome == wanted) for outcome, found in seen]))
        for name in seen[0][1]
        for wanted in outcomes
    )
    return max(tells, key=lambda tell: tell.accuracy)


def _accuracy(sample: Sequence[tuple[float, bool]]) -> float:
    inside = sum(has for _, has in sample)
    lead = widest = 0.0
    for _, equal in groupby(sorted(sample), key=lambda pair: pair[0]):
        lead += sum(1 / inside if has else -1 / (len(sample) - inside) for _, has in equal)
        widest = max(widest, abs(lead))
    return round(0.5 + widest / 2, 3)
