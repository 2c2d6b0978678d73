"""A linear programme whose costs or right-hand sides move with a parameter t."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import ClassVar, Literal, Self

from simplexam.model.errors import mistake_in
from simplexam.model.numbers import ZERO, Vector, moved, strings, strings_or_nulls
from simplexam.model.problem import FREE, Bound, Problem, Structure
from simplexam.model.serial import (
    PROBLEM_FIELDS,
    Json,
    list_in,
    number_in,
    object_in,
    problem_from_json,
    problem_to_json,
    vector_in,
)

Moving = Literal["objective", "rhs"]
MOVING: tuple[Moving, ...] = ("objective", "rhs")


@dataclass(frozen=True)
class ParametricProblem(Structure):
    """`base` is the problem at t = 0. What is `moving` in it gains t times `slopes`, for every t in `span`."""

    kind: ClassVar[str] = "parametric"

    base: Problem
    moving: Moving
    slopes: Vector
    span: Bound = FREE

    def __post_init__(self) -> None:
        if self.base.integer:
            raise mistake_in("integer", "a problem with a parameter cannot have integer variables")
        size, things = (self.base.n, "variables") if self.moving == "objective" else (self.base.m, "constraints")
        if len(self.slopes) != size:
            raise mistake_in(f"parameter, {self.moving}", f"{len(self.slopes)} coefficients of t for {size} {things}")
        if self.span.is_empty:
            low, high = self.span
            raise mistake_in("parameter, range", f"it is empty: the lower end {low} is above the upper end {high}")

    @property
    def origin(self) -> Fraction:
        """Zero, or the end of the range that is nearest to it."""
        return nearest(self.span, ZERO)

    def at(self, t: Fraction) -> Problem:
        """The ordinary problem for one value of the parameter."""
        base = self.base
        if self.moving == "objective":
            return replace(base, objective=moved(base.objective, self.slopes, t))
        rows = zip(base.constraints, self.slopes, strict=True)
        return replace(base, constraints=tuple(row._replace(rhs=row.rhs + t * d) for row, d in rows))

    def programme(self) -> Problem:
        """The problem at the `origin`."""
        return self.at(self.origin)

    def to_json(self) -> Json:
        parameter = {self.moving: strings(self.slopes), "range": strings_or_nulls(self.span)}
        return problem_to_json(self.base) | {"parameter": parameter}

    @classmethod
    def from_json(cls, data: object) -> Self:
        fields = object_in(data, "problem", (*PROBLEM_FIELDS[:3], "parameter"), PROBLEM_FIELDS[3:])
        given = fields.pop("parameter")
        if not isinstance(given, dict):
            raise mistake_in("parameter", "expected an object with objective or rhs, and range", given)
        parameter = object_in(given, "parameter", (), (*MOVING, "range"))
        moving = [name for name in MOVING if parameter.get(name) is not None]
        if not moving:
            raise mistake_in("parameter", "expected the field 'objective' or 'rhs', with the coefficients of t")
        if len(moving) > 1:
            raise mistake_in("parameter", "t may stand in 'objective' or in 'rhs', but not in both at once")
        slopes = vector_in(parameter[moving[0]], f"parameter, {moving[0]}")
        return cls(problem_from_json(fields), moving[0], slopes, _span(parameter.get("range")))


def nearest(span: Bound, t: Fraction) -> Fraction:
    """The point of an interval that is nearest to t."""
    if span.lower is not None and t < span.lower:
        return span.lower
    return span.upper if span.upper is not None and t > span.upper else t


def _span(data: object) -> Bound:
    part = "parameter, range"
    if data is None:
        return FREE
    if len(list_in(data, part)) != 2:
        raise mistake_in(part, "expected [low, high], with null for no limit", data)
    return Bound(*(None if end is None else number_in(end, part) for end in list_in(data, part)))
