"""What a story has to offer for a change: the rows that can be eased, and the products and resources it left out."""

from collections.abc import Iterator
from fractions import Fraction

from simplexam.exercises.formulation.conditions import sort_of
from simplexam.exercises.formulation.search import SETTINGS, Cast
from simplexam.exercises.sensitivity.search import MAX_GAP, Proposals
from simplexam.exercises.sensitivity.solve import NewVariable
from simplexam.model.errors import require
from simplexam.model.numbers import Vector, moved, unit, vector
from simplexam.model.problem import Constraint, Problem, Relation
from simplexam.model.stream import Stream
from simplexam.simplex.trace import Trace


def natural(problem: Problem) -> Relation:
    """The relation of a stock in a maximum, and of a need in a minimum."""
    return "<=" if problem.sense == "max" else ">="


def traded(problem: Problem, cast: Cast) -> list[int]:
    """The rows of the stocks or the needs, which a purchase eases."""
    return [i for i, name in enumerate(cast.resources) if name and problem.constraints[i].relation == natural(problem)]


def unused(cast: Cast, what: str) -> list[str]:
    """The "products" or the "resources" of the setting that the story does without."""
    return [name for name in SETTINGS[cast.setting][what] if name not in getattr(cast, what)]


def product_for(problem: Problem, cast: Cast, cost: Fraction, stream: Stream) -> str:
    """The one whose place among the cheap and the dear products suits this cost best."""
    place = list(SETTINGS[cast.setting]["products"]).index
    known = list(zip(cast.products, problem.objective, strict=True))

    def misfits(name: str) -> int:
        return sum((place(name) - place(other)) * (cost - c) < 0 for other, c in known)

    return min(stream.shuffled(unused(cast, "products")), key=misfits)


def require_product(problem: Problem, cast: Cast, name: str, new: NewVariable) -> None:
    require(name in unused(cast, "products") and new.cost > 0, "the new product is one of the setting")
    for a, resource, row in zip(new.column, cast.resources, problem.constraints, strict=True):
        require(a > 0 if resource else a == (sort_of(row) == "total"), "the story tells the new product's column")


class StoryProposals(Proposals):
    """A new product, a limit on one more resource, and more of one resource."""

    def __init__(self, trace: Trace, stream: Stream, cast: Cast) -> None:
        super().__init__(trace, stream)
        self.cast = cast

    def column(self) -> Vector:
        rows = list(zip(self.cast.resources, self.problem.constraints, strict=True))
        sizes = [int(a) for name, row in rows if name for a in row.coefficients if a]
        low, high = min(sizes), max(*sizes, min(sizes) + 2)
        return vector(self.stream.between(low, high) if name else int(sort_of(row) == "total") for name, row in rows)

    def cuts(self) -> Iterator[Constraint]:
        for a in self._left_sides((1, 1, 2, 2, 3, 3, 4, 5)):
            for gap in self.stream.shuffled(range(1, MAX_GAP + 4)):
                yield from self._cut(a, natural(self.problem), gap)

    def right_sides(self) -> Iterator[Vector]:
        problem, y = self.problem, self.trace.optimum.duals
        rows = [i for i in traded(problem, self.cast) if y[i]]
        offers = [(i, amount) for i in rows for amount in range(2, int(problem.rhs[i]) * 2 // 3 + 1)]
        for i, amount in self.stream.shuffled(offers):
            yield moved(problem.rhs, unit(i, problem.m), Fraction(problem.sign * amount))
