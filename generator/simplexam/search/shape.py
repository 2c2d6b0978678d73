"""An order for one linear programme, with nothing left to choose."""

from typing import NamedTuple

from simplexam.model.outline import Outline
from simplexam.model.problem import MIRRORED, Bound, Relation, Sense
from simplexam.simplex.methods import METHODS
from simplexam.simplex.trace import Settings

PHASED = ("two-phase", "big-m")


class Shape(NamedTuple):
    """The problem that is wanted. `pivots` counts the steps of its whole solution under `settings`.

    `method` is a key of `simplex.methods.METHODS`. `primal` and the layouts (`condensed`, `revised`, `product-form`,
    `lu`) start from the slacks; `two-phase` and `big-m` need an artificial variable; `dual-simplex` and `lu-dual`
    start dual feasible, and `artificial-constraint` does not; `auxiliary` starts infeasible. A cycling problem takes
    the pivots it needs. `feasible_after` fixes how many of the steps belong to phase I, and `tie_within` the steps,
    counted from 0, among which a degenerate problem has its first tie.

    `bounds` is "none", "lower", "upper" or "both", for the method `bounded`. With `both_moves` an upper-bound
    problem has a move to a bound without a pivot and a variable that leaves at its upper bound.

    `relations` fixes the relation of each row, and `negative_rhs` the rows whose right-hand side is negative.
    `pattern` holds bounds to imitate: only which ends exist, their signs and whether they coincide are kept.
    `non_negative` asks for a matrix without negative entries and positive costs, as a story needs.
    `all_optima` says that the key goes on to a second optimum, where a tie in the dual method leaves one.

    A `thorough` search in an `outline` takes longer and finds more.

    `work` is a hint, and no promise: problems whose tableaux take another number of digits would be thrown away.
    """

    method: str = "primal"
    variables: int = 3
    constraints: int = 3
    pivots: int = 3
    sense: Sense = "max"
    outcome: str = "optimal"
    numbers: str = "nice"
    rule: str = "dantzig"
    ties: str = "index"
    any_pivot: bool = False
    bounds: str = "none"
    both_moves: bool = False
    relations: tuple[Relation, ...] | None = None
    negative_rhs: frozenset[int] = frozenset()
    pattern: tuple[Bound, ...] | None = None
    non_negative: bool = False
    outline: Outline | None = None
    thorough: bool = False
    feasible_after: int | None = None
    tie_within: range | None = None
    all_optima: bool = False
    work: range | None = None

    def outlined(self, outline: Outline | None) -> "Shape":
        """With each number in its range."""
        if outline is None:
            return self
        negative = frozenset(i for i, (_, high) in enumerate(outline.rhs) if high < 0)
        return self._replace(outline=outline, relations=outline.relations, negative_rhs=negative)

    @property
    def settings(self) -> Settings:
        return Settings(self.method, self.rule, self.ties)

    @property
    def dual(self) -> bool:
        return METHODS[self.method].dual

    @property
    def forced(self) -> bool:
        """Whether the method begins with a pivot that the rule does not choose."""
        return self.method in ("artificial-constraint", "auxiliary")

    @property
    def phase_two(self) -> range:
        """How many pivots may be left when the x₀ of the auxiliary problem leaves: one at least, if there is room."""
        if self.feasible_after:
            return range(self.pivots - self.feasible_after, self.pivots - self.feasible_after + 1)
        return range(self.pivots > 2 and not self.pattern, self.pivots)

    @property
    def tie_steps(self) -> range:
        return self.tie_within or range(self.pivots)

    @property
    def phased(self) -> bool:
        return self.method in PHASED

    @property
    def start_relations(self) -> list[Relation]:
        """The ordered relations, if any, once every right-hand side is positive."""
        return [MIRRORED[r] if i in self.negative_rhs else r for i, r in enumerate(self.relations or ())]
