"""What all the variants of a problem have in common, and how it is chosen from a sample."""

from collections.abc import Sequence
from statistics import mean, median
from typing import NamedTuple

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.steps import Pivot, work, written

# In per cent: how far a variant's work may be from the median.
TOLERANCE = 15
# In per cent: how far the most work may be above the least. Being under TOLERANCE, it keeps that for any median.
BAND = 13


class Form(NamedTuple):
    """The size of an exercise. `pivots` is None where the student makes none, and the rest 0 without a programme."""

    variables: int
    constraints: int
    pivots: int | None


class Measure(NamedTuple):
    form: Form
    work: int


class Target(NamedTuple):
    """The form that a variant must have, and the least work that it may take."""

    form: Form
    low: int

    @property
    def high(self) -> int:
        return self.low * (100 + BAND) // 100

    @property
    def work(self) -> range:
        return range(self.low, self.high + 1)

    def admits(self, found: Measure) -> bool:
        return found.work in self.work and found.form == self.form


Sample = Sequence[Measure]


def measure(exercise: Exercise) -> Measure:
    steps = exercise.plain_steps
    return Measure(Form(*exercise.dimensions, len(written(steps, Pivot)) or None), work(steps))


def common_targets(alternatives: Sequence[Sequence[Sample]], hits: int) -> list[Target] | None:
    """A target for each alternative, all with the same work, that admits `hits` of the sample of every outcome.

    Of those that do, it takes the one nearest to the usual work.
    """
    samples = [sample for outcomes in alternatives for sample in outcomes]
    usual = mean(median(found.work for found in sample) for sample in samples)
    works = {found.work for sample in samples for found in sample}
    # A band can slide until one of its ends meets a measure, and lose none.
    lows = works | {-(-100 * work // (100 + BAND)) for work in works}
    for low in sorted(lows, key=lambda low: (abs(low * (200 + BAND) / 200 - usual), low)):
        best = [_best_form(outcomes, low) for outcomes in alternatives]
        if all(admitted >= hits for admitted, _ in best):
            return [target for _, target in best]
    return None


def is_fair(works: Sequence[int]) -> bool:
    middle = median(works)
    return all(100 * abs(work - middle) <= TOLERANCE * middle for work in works)


def _best_form(outcomes: Sequence[Sample], low: int) -> tuple[int, Target]:
    """The target from `low` that admits most of the sample it suits least."""
    targets = [Target(form, low) for form in dict.fromkeys(found.form for found in outcomes[0])]
    scores = [(min(sum(map(target.admits, sample)) for sample in outcomes), target) for target in targets]
    return max(scores, key=lambda score: score[0])
