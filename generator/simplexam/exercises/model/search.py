"""Draws conditions that matter.

Random plans are the witnesses. A row is needed if some plan breaks it and no other; a surcharge, if some feasible
plan pays it. Good plans are bred meanwhile, to prefer conditions without which the optimum would be better.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from simplexam.exercises.model.builder import ModelBuilder, RowGroup
from simplexam.exercises.model.plans import PlanSample, PlanValues
from simplexam.exercises.model.scenario import Scenario, StoryCondition, built
from simplexam.model.stream import Stream

Conditions = tuple[StoryCondition[Any], ...]

# The most types that are tried for one place in the list, and how many conditions of each. At times a type has no
# rival, so that those which seldom move the optimum come up too.
TYPES, TRIES = 2, 5
# How many plans a generation is bred from, and the generations before the first condition and before each other.
PARENTS, FIRST_GENERATIONS, GENERATIONS = 60, 2, 1
_NEVER = 1 << 40


class FoundConditions(NamedTuple):
    """Without the conditions, some plan has the cost `cost_without`. A profit is a negative cost."""

    conditions: Conditions
    cost_without: int


class JudgedPlans:
    """Plans, and what a model says of each. `before` has judged them by the model without its last condition."""

    def __init__(self, model: ModelBuilder, plans: PlanSample, before: JudgedPlans | None = None) -> None:
        self.model, self.plans = model, plans
        # How many rows each plan breaks; and for everything that must be needed, how many of its own.
        self.broken: PlanValues = before.broken if before else plans.zeros
        self.needed: list[PlanValues] = [*before.needed] if before else []
        # What each condition adds to the scores.
        self.penalties: list[PlanValues] = [*before.penalties] if before else []
        for name, domain, guess in model.variables:
            if name not in plans.columns:
                plans.columns[name] = values = guess(plans)
                self.broken = self.broken + (0 if domain == "free" else values < 0)
        sign = 1 if model.sense == "min" else -1
        # The cost, and a huge one for each broken row.
        self.scores: PlanValues = before.scores if before else sign * plans.of(model.goal) + _NEVER * self.broken
        for group in model.groups[-1:] if before else model.groups:
            self._add(group)

    def _add(self, group: RowGroup) -> None:
        breaks = []
        for left, relation in (one for row in group.rows for one in row.against_zero()):
            values = self.plans.of(left)
            breaks.append(1 * (values != 0 if relation == "=" else values > 0 if relation == "<=" else values < 0))
        together = sum(breaks[1:], breaks[0])
        penalty = _NEVER * together + self.plans.of(group.cost)
        self.broken, self.scores = self.broken + together, self.scores + penalty
        self.penalties += [penalty] * isinstance(group.label, int)
        if not group.tying and not group.cost.terms:
            self.needed += [together] if group.share or group.general else breaks

    def with_condition(self, story: Scenario, condition: StoryCondition[Any]) -> JudgedPlans:
        model = self.model.fork()
        condition.write(story, model, len(self.penalties) + 1)
        return JudgedPlans(model, self.plans.fork(), self)

    def improved(self, generations: int) -> JudgedPlans:
        judged = self
        for _ in range(generations):
            judged = JudgedPlans(self.model, judged.plans.bred(judged.scores.argsort(kind="stable")[:PARENTS]))
        return judged

    def all_matters(self) -> bool:
        """Whether every row is needed, and, except in an example, no variable is left with a single value."""
        (feasible,), faulty = (self.broken == 0).nonzero(), self.broken > 0
        left = (values[feasible] for name, values in self.plans.columns.items() if name)
        return (
            len(feasible) > 0
            and all(((own == self.broken) & faulty).any() for own in reversed(self.needed))
            and (bool(self.model.general_goal) or all(values.min() < values.max() for values in left))
        )

    def binding(self) -> int:
        """How many conditions make the best plan worse."""
        best = self.scores.min()
        return sum(bool((self.scores - penalty).min() < best) for penalty in self.penalties)


def conditions_for(story: Scenario, count: int, stream: Stream) -> FoundConditions | None:
    """One from each of the first pools, of different types and in random order. None if this story has no room."""
    judged = JudgedPlans(built(story), PlanSample(stream))
    if not judged.all_matters():
        return None
    judged = judged.improved(FIRST_GENERATIONS)
    cost_without, chosen = int(judged.scores.min()), list[StoryCondition[Any]]()
    for pool in story.pools[:count]:
        judged = judged.improved(GENERATIONS) if chosen else judged
        types = [one for one in stream.shuffled(pool) if one not in map(type, chosen)][: stream.between(1, TYPES)]
        drawn = dict.fromkeys(one.drawn(story, stream) for one in types for _ in range(TRIES))
        if not (found := _best_of([one for one in drawn if one.is_sound(story)], story, judged)):
            return None
        chosen.append(found[0])
        judged = found[1]
    # A plan as good as before shows that the optimum is no worse, which spares solving the model.
    if judged.scores.min() <= cost_without and not story.many_optima:
        return None
    return FoundConditions(tuple(stream.shuffled(chosen)), cost_without)


def _best_of(
    candidates: list[StoryCondition[Any]], story: Scenario, judged: JudgedPlans
) -> tuple[StoryCondition[Any], JudgedPlans] | None:
    """Of those that matter, the first with which most conditions bind."""
    best, most, enough = None, -1, judged.binding() + 1
    for condition in candidates:
        after = judged.with_condition(story, condition)
        if (binding := after.binding()) > most and after.all_matters():
            best, most = (condition, after), binding
            if most >= enough:
                break
    return best
