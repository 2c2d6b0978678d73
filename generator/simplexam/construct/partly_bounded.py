"""Problems in which two variables have no upper bound, whatever the outcome.

A ray needs two such variables. If only unbounded problems had them, the row of bounds would give the outcome away.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from simplexam.construct import draft, promises, sifting
from simplexam.construct.shape import Shape
from simplexam.engine.trace import Trace
from simplexam.model.numbers import ZERO
from simplexam.model.problem import Bound, Relation
from simplexam.model.stream import Stream


def problems(shape: Shape, stream: Stream) -> Iterator[Trace]:
    """Endless problems of ≤ rows. Two variables are too few for a ray, and both keep their bounds."""
    n = shape.variables
    relations: tuple[Relation, ...] = tuple("<=" for _ in range(shape.constraints))

    def draw(effort: int) -> draft.Draft | None:
        endless = stream.shuffled(range(n))[:2] if n > 2 else []
        pattern = tuple(Bound(ZERO, None if j in endless else Fraction(2)) for j in range(n))
        return draft.draw(shape._replace(relations=relations, pattern=pattern), (), effort, stream)

    return sifting.problems(shape, stream, draw, partial(promises.broken, shape))
