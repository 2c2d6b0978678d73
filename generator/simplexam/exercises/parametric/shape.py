"""A resolved order as the searches take it."""

from typing import NamedTuple

from simplexam.model.parameter import Moving
from simplexam.model.problem import Sense

# No critical value is further from zero.
FURTHEST = 20


class SweepShape(NamedTuple):
    """`start` counts the pivots for t = 0, and `gaps` the ends without an optimum.

    t runs over the `whole` line, or from zero up. For the tableaux a maximum has ≤ rows, and a minimum ≥ rows.
    """

    variables: int
    constraints: int
    sense: Sense
    moving: Moving
    start: int
    critical: int
    gaps: int
    whole: bool
    story: bool = False
    numbers: str = "nice"
    rule: str = "dantzig"
    ties: str = "index"
    task: str = "solve"
    general: bool = False

    @property
    def intervals(self) -> int:
        """Those with an optimum."""
        return self.critical + 1 - self.gaps

    @property
    def ends_easily(self) -> bool:
        """Whether a moving number that turns negative ends the optima: a stock of a maximum, a cost of a minimum."""
        return (self.sense == "max") == (self.moving == "rhs")

    @property
    def signed(self) -> bool:
        """Whether the matrix needs negative entries."""
        return self.gaps > 0 and not self.ends_easily

    @property
    def rising(self) -> bool:
        """Whether no coefficient of t may be negative."""
        return (self.ends_easily and not self.gaps) or (self.story and self.sense == "min")
