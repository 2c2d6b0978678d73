"""Draws a story whose every condition matters.

Random plans are the witnesses. A row is needed if some plan breaks it and no other; a surcharge, if some feasible
plan pays it. Each new condition should also spoil the best plan so far, so that it is likely to move the optimum.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from simplexam.exercises.model.builder import ModelBuilder, RowGroup
from simplexam.exercises.model.plans import PlanSample
from simplexam.exercises.model.scenario import Scenario, StoryCondition, built
from simplexam.model.stream import Stream

if TYPE_CHECKING:
    from simplexam.exercises.model.plans import PlanValues

Conditions = tuple[StoryCondition[Any], ...]

# How many types of condition are tried for one place in the list, and how many conditions of each type.
TYPES, TRIES = 3, 6
_NEVER = 1 << 40


class JudgedPlans:
    """Random plans, and what a model says of each. `before` has seen the model without its last condition."""

    def __init__(self, model: ModelBuilder, before: JudgedPlans | PlanSample) -> None:
        self.model = model
        known = isinstance(before, JudgedPlans)
        self.plans: PlanSample = before.plans.fork() if isinstance(before, JudgedPlans) else before
        # How many rows each plan breaks, and for everything that must be needed, how many of its own.
        self.broken: PlanValues = before.broken if isinstance(before, JudgedPlans) else self.plans.zeros
        self.needed: list[PlanValues] = [*before.needed] if isinstance(before, JudgedPlans) else []
        for name, domain, guess in model.variables:
            if name not in self.plans.columns:
                self.plans.columns[name] = values = guess(self.plans)
                self.broken = self.broken + (0 if domain == "free" else values < 0)
        for group in model.groups[-1:] if known else model.groups:
            self._add(group)

    def _add(self, group: RowGroup) -> None:
        breaks = []
        for left, relation in (one for row in group.rows for one in row.against_zero()):
            values = self.plans.of(left)
            breaks.append(1 * (values != 0 if relation == "=" else values > 0 if relation == "<=" else values < 0))
        together = sum(breaks, self.plans.zeros)
        self.broken = self.broken + together
        if not group.tying and not group.cost.terms:
            self.needed += [together] if group.share else breaks

    def all_matters(self) -> bool:
        """Whether every row is needed, and no variable is left with a single value."""
        feasible, faulty = self.broken == 0, self.broken > 0
        return (
            bool(feasible.any())
            and all(((own == self.broken) & faulty).any() for own in reversed(self.needed))
            and all(
                len(left := values[feasible]) and left.min() < left.max()
                for name, values in self.plans.columns.items()
                if name
            )
        )

    def best(self) -> int:
        sign = 1 if self.model.sense == "min" else -1
        return int((sign * self.plans.of(self.model.objective) + _NEVER * self.broken).argmin())

    def spoils(self, plan: int) -> bool:
        """Whether the last condition forbids this plan, or makes it dearer."""
        return bool(self.broken[plan] or self.plans.of(self.model.groups[-1].cost)[plan])


def conditions_for(story: Scenario, count: int, stream: Stream) -> Conditions:
    """One from each of the first pools, all of different types and in random order; none if this story has no room."""
    seen = JudgedPlans(built(story), PlanSample(stream))
    chosen: list[StoryCondition[Any]] = []
    if not seen.all_matters():
        return ()
    for pool in story.pools[:count]:
        types = [one for one in stream.shuffled(pool) if one not in map(type, chosen)]
        if not (found := _next(story, seen, types[:TYPES], len(chosen) + 1, stream)):
            return ()
        seen = found[1]
        chosen.append(found[0])
    return tuple(stream.shuffled(chosen))


def _next(
    story: Scenario, seen: JudgedPlans, types: Sequence[type[StoryCondition[Any]]], number: int, stream: Stream
) -> tuple[StoryCondition[Any], JudgedPlans] | None:
    """The first type that can matter at all. Of its conditions, one that spoils the best plan if there is one."""
    best = seen.best()
    for sort in types:
        mild = None
        for condition in dict.fromkeys(sort.drawn(story, stream) for _ in range(TRIES)):
            if condition.is_sound(story):
                model = seen.model.fork()
                condition.write(story, model, number)
                after = JudgedPlans(model, seen)
                if after.spoils(best) and after.all_matters():
                    return condition, after
                if not mild and not after.spoils(best) and after.all_matters():
                    mild = condition, after
        if mild:
            return mild
    return None
