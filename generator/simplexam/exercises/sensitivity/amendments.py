"""Which changes of a solved problem an order asks about, and the ones that were found for it."""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple, Self, TypeVar

from simplexam.exercises.sensitivity import search
from simplexam.exercises.sensitivity.changes import SEQUELS, AddedConstraint, AddedVariable, NewRightSides
from simplexam.exercises.sensitivity.direction import TOPICS, Moving
from simplexam.exercises.sensitivity.search import Proposals
from simplexam.exercises.sensitivity.solve import NewVariable
from simplexam.exercises.sensitivity.tasks import Question
from simplexam.model.errors import InputError
from simplexam.model.numbers import Vector, parse_number, parse_vector, strings
from simplexam.model.problem import Constraint
from simplexam.model.serial import Json, constraint_from_json, constraint_to_json
from simplexam.model.stream import Stream
from simplexam.simplex.trace import Trace

T = TypeVar("T")

# Each adds its question to any others, unless it is `auto`.
OPTIONS = MappingProxyType(
    {
        "rhs": ("auto", "any", "infeasible", "feasible"),
        "direction": ("auto", "rhs", "costs", "both"),
        "variable": ("auto", *SEQUELS),
    }
)
# A teacher's own problem gets nice changes if there are any, and else those that will do.
OWN_LEVELS = ("nice", "fractions", None)
_FAILURES = {
    "constraint": "found no constraint that cuts this optimum off and leaves another",
    "rhs": "found no new right-hand sides with an optimum for which this basis is {rhs}",
    "direction": "found no direction for this problem",
    "variable": "found no variable that enters and leads to {variable}",
}


class ChangesAsked(NamedTuple):
    """`variable` is "price" or one of SEQUELS, `rhs` is "feasible" or "infeasible", and `directions` holds TOPICS."""

    variable: str | None
    constraint: bool
    rhs: str | None
    directions: tuple[str, ...]

    @classmethod
    def of(cls, options: Mapping[str, str], stream: Stream, *, variable: bool, constraint: bool) -> Self:
        """`variable` and `constraint` are asked whatever the options. The stream decides `rhs=any`."""
        rhs, moving = options["rhs"], options["direction"]
        if rhs == "any":
            rhs = "infeasible" if stream.chance(2, 3) else "feasible"
        return cls(
            options["variable"] if options["variable"] != "auto" else "price" if variable else None,
            constraint,
            None if rhs == "auto" else rhs,
            tuple(topic for topic in TOPICS if moving in ("both", topic.removesuffix("_direction"))),
        )


def settled(options: Mapping[str, str]) -> dict[str, str]:
    """For an exam: every variant needs the dual method, or none does."""
    return {**options, "rhs": "infeasible"} if options.get("rhs") == "any" else dict(options)


class Amendments(NamedTuple):
    """`sequel` is what follows once the `variable` has entered. `directions` pairs a topic with its vector."""

    variable: NewVariable | None = None
    sequel: str | None = None
    constraint: Constraint | None = None
    rhs: Vector | None = None
    directions: tuple[tuple[str, Vector], ...] = ()

    @classmethod
    def drawn(cls, wanted: ChangesAsked, proposals: Proposals, level: str) -> Self | None:
        """None unless every change comes out nicely."""
        found = cls._searched(wanted, proposals, (level,))
        return None if isinstance(found, str) else found

    @classmethod
    def adopted(cls, wanted: ChangesAsked, proposals: Proposals, advice: Mapping[str, str]) -> Self:
        """For a teacher's own problem. `advice` says what to order instead of a change that cannot be found."""
        if isinstance(found := cls._searched(wanted, proposals, OWN_LEVELS), str):
            goal = "a segment of optima" if wanted.variable == "optima" else "a new optimum"
            cause = _FAILURES[found].format(rhs=wanted.rhs, variable=goal)
            raise InputError.saying(f"{cause}; {advice.get(found, f'leave out `options.{found}`')}")
        return found

    @classmethod
    def _searched(cls, wanted: ChangesAsked, proposals: Proposals, levels: Sequence[str | None]) -> Self | str:
        """Or the name of the first change that was not found."""

        def first(find: Callable[[str | None], T | None]) -> T | None:
            return next(filter(None, map(find, levels)), None)

        cut, rhs, new, directions = None, None, None, []
        sequel = wanted.variable if wanted.variable in SEQUELS else None
        if wanted.constraint and not (cut := first(lambda level: search.constraint(proposals, level))):
            return "constraint"
        stays = wanted.rhs == "feasible"
        if wanted.rhs and not (rhs := first(lambda level: search.right_sides(proposals, level, stays=stays))):
            return "rhs"
        if sequel and not (new := first(lambda level: search.entering_variable(proposals, level, sequel))):
            return "variable"
        for topic in wanted.directions:
            ways = (search.direction(proposals.trace, topic, level, proposals.stream) for level in levels)
            if not (way := next(filter(None, ways), None)):
                return "direction"
            directions.append((topic, way))
        if wanted.variable == "price":
            new = search.variable(proposals)
        return cls(new, sequel, cut, rhs, tuple(directions))

    def questions(self, trace: Trace) -> list[Question]:
        tasks: list[Question] = [Moving(trace, topic, way) for topic, way in self.directions]
        if self.rhs:
            tasks.append(NewRightSides(trace, "new_rhs", self.rhs))
        if self.variable:
            tasks.append(AddedVariable(trace, "variable", self.variable, self.sequel))
        if self.constraint:
            tasks.append(AddedConstraint(trace, "constraint", self.constraint))
        return tasks

    def data(self) -> Json:
        new = self.variable
        variable = new and {"column": strings(new.column), "cost": str(new.cost)}
        return {
            "variable": variable and variable | ({"then": self.sequel} if self.sequel else {}),
            "constraint": self.constraint and constraint_to_json(self.constraint),
            **({"new_rhs": strings(self.rhs)} if self.rhs else {}),
            **{topic: strings(way) for topic, way in self.directions},
        }

    @classmethod
    def from_data(cls, data: Json) -> Self:
        new, cut = data["variable"], data["constraint"]
        return cls(
            NewVariable(parse_vector(new["column"]), parse_number(new["cost"])) if new else None,
            new.get("then") if new else None,
            constraint_from_json(cut, "data, constraint") if cut else None,
            parse_vector(data["new_rhs"]) if "new_rhs" in data else None,
            tuple((topic, parse_vector(data[topic])) for topic in TOPICS if topic in data),
        )
