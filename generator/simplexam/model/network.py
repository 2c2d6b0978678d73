"""A network in which the greatest flow from a source to a sink is sought."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Self

from simplexam.model.errors import mistake_in, suggestion
from simplexam.model.numbers import ZERO, Vector, strings, vector
from simplexam.model.problem import MAX_CONSTRAINTS, MAX_VARIABLES, Bound, Constraint, Problem, Structure
from simplexam.model.serial import Json, list_in, number_in, object_in, vector_in

LONGEST_NAME = 60


class Arc(NamedTuple):
    tail: str
    head: str
    capacity: Fraction
    lower: Fraction = ZERO


@dataclass(frozen=True)
class Network(Structure):
    """`flow` is the one to start from, arc by arc. Without it the start is zero, which no lower bound may forbid."""

    arcs: tuple[Arc, ...]
    source: str
    sink: str
    flow: Vector | None = None
    kind = "max-flow"

    def __post_init__(self) -> None:
        if not 1 <= len(self.arcs) <= MAX_VARIABLES:
            raise mistake_in("network, arcs", f"expected 1 to {MAX_VARIABLES} arcs, found {len(self.arcs)}")
        if self.source == self.sink:
            raise mistake_in("network, to", f"the source and the sink are the same node, {self.sink!r}", self.sink)
        ends = dict.fromkeys(end for arc in self.arcs for end in (arc.tail, arc.head))
        if len(ends) > MAX_CONSTRAINTS + 2:
            raise mistake_in("network, arcs", f"expected at most {MAX_CONSTRAINTS + 2} nodes, found {len(ends)}")
        for field, name in (("from", self.source), ("to", self.sink)):
            if name not in ends:
                advice = suggestion(name, ends) if len(ends) <= 20 else ""
                raise mistake_in(f"network, {field}", f"no arc starts or ends at {name!r}. {advice}".strip(), name)
        for number, (_, _, capacity, lower) in enumerate(self.arcs, 1):
            if not 0 <= lower <= capacity:
                fault = f"the lower bound {lower} is not between 0 and the capacity {capacity}"
                raise mistake_in(f"network, arc {number}", fault if lower else f"the capacity {capacity} is negative")
        if self.flow is None and self.has_lower_bounds:
            raise mistake_in("network", "with lower bounds, give a feasible flow to start from, in the field 'flow'")
        if self.flow is not None and (wrong := self.fault_of(self.flow)):
            raise mistake_in("network, flow", wrong)

    @cached_property
    def nodes(self) -> tuple[str, ...]:
        """The source, the others in alphabetical order with v2 before v10, and the sink."""
        others = {end for arc in self.arcs for end in (arc.tail, arc.head)} - {self.source, self.sink}
        return (self.source, *sorted(others, key=_alphabetically), self.sink)

    @property
    def start(self) -> Vector:
        return self.flow or (ZERO,) * len(self.arcs)

    @property
    def has_lower_bounds(self) -> bool:
        return any(arc.lower for arc in self.arcs)

    def outflows(self, flow: Vector) -> dict[str, Fraction]:
        """What leaves each node, less what enters it."""
        net = dict.fromkeys(self.nodes, ZERO)
        for arc, amount in zip(self.arcs, flow, strict=True):
            net[arc.tail] += amount
            net[arc.head] -= amount
        return net

    def value(self, flow: Vector) -> Fraction:
        return self.outflows(flow)[self.source]

    def fault_of(self, flow: Vector) -> str | None:
        """Why these amounts are no feasible flow, if they are none."""
        if len(flow) != len(self.arcs):
            return f"{len(flow)} amounts for {len(self.arcs)} arcs"
        for number, (arc, amount) in enumerate(zip(self.arcs, flow, strict=True), 1):
            if not arc.lower <= amount <= arc.capacity:
                return f"arc {number} carries {amount}, which is not between {arc.lower} and {arc.capacity}"
        for node, excess in self.outflows(flow).items():
            if excess and node not in (self.source, self.sink):
                return f"{abs(excess)} {'more' if excess > 0 else 'less'} leaves the node {node!r} than enters it"
        return None

    def programme(self) -> Problem:
        """A variable for each arc, and an equation for each node between the source and the sink."""
        rows = [vector((arc.tail == node) - (arc.head == node) for arc in self.arcs) for node in self.nodes[:-1]]
        balances = tuple(Constraint(row, "=", ZERO) for row in rows[1:])
        return Problem("max", rows[0], balances, tuple(Bound(arc.lower, arc.capacity) for arc in self.arcs))

    def to_json(self) -> Json:
        arcs = [[arc.tail, arc.head, str(arc.capacity)] for arc in self.arcs]
        data: Json = {"arcs": arcs, "from": self.source, "to": self.sink}
        if self.has_lower_bounds:
            data["lower"] = strings(arc.lower for arc in self.arcs)
        if self.flow is not None:
            data["flow"] = strings(self.flow)
        return {"network": data}

    @classmethod
    def from_json(cls, data: object) -> Self:
        inner = object_in(data, "problem", ("network",), ())["network"]
        fields = object_in(inner, "network", ("arcs", "from", "to"), ("lower", "flow"))
        listed = list_in(fields["arcs"], "network, arcs")
        lower, flow = (
            None if fields.get(name) is None else vector_in(fields[name], f"network, {name}")
            for name in ("lower", "flow")
        )
        if lower is not None and len(lower) != len(listed):
            raise mistake_in("network, lower", f"{len(lower)} lower bounds for {len(listed)} arcs")
        arcs = tuple(_arc(arc, lower[k] if lower else ZERO, f"network, arc {k + 1}") for k, arc in enumerate(listed))
        return cls(arcs, _name(fields["from"], "network, from"), _name(fields["to"], "network, to"), flow)


def _arc(data: object, lower: Fraction, part: str) -> Arc:
    if not isinstance(data, list) or len(data) != 3:
        raise mistake_in(part, 'expected [from, to, capacity], such as ["s", "a", 5]', data)
    return Arc(_name(data[0], part), _name(data[1], part), number_in(data[2], f"{part}, capacity"), lower)


def _name(data: object, part: str) -> str:
    name = " ".join(str(data).split()) if type(data) in (str, int) else ""
    if not 1 <= len(name) <= LONGEST_NAME:
        raise mistake_in(part, f"expected the name of a node, of 1 to {LONGEST_NAME} characters", data)
    return name


def _alphabetically(name: str) -> tuple[list[int | str], str]:
    pieces = re.split("([0-9]+)", name.casefold())
    return [int(piece) if k % 2 else piece for k, piece in enumerate(pieces)], name
