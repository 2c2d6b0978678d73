"""A phase of the simplex method as the page shows it: its layout, its names and its numbers."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.catalogue import Argument
from simplexam.document.text import Math, Text
from simplexam.explain.signs import Signs
from simplexam.explain.style import Style, Topic
from simplexam.explain.symbols import Symbols, equals
from simplexam.model.numbers import ZERO, Number, split, with_m
from simplexam.simplex.basis import Position, entry
from simplexam.simplex.methods import METHODS
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Phase, Trace


class PhaseView(Signs):
    """One phase of a trace, by default the last. `say` gives the sentences of the topic `simplex`."""

    def __init__(self, trace: Trace, style: Style, phase: Phase | None = None) -> None:
        self.trace, self.style, self.form, self.notation = trace, style, trace.form, style.notation
        self.phase = phase or trace.phases[-1]
        method = METHODS[trace.settings.method]
        self.dual = method.dual
        self.bounded = any(limit is not None for limit in self.form.upper)
        # Without rows there is no basis matrix to invert or factorise.
        self.layout = method.layout if self.form.matrix else "tableau"
        feasibility = self.phase.goal == "feasibility"
        self.auxiliary, self.given = method.auxiliary, bool(trace.settings.basis)
        # The auxiliary problem is taught as the maximum of −x₀.
        stated = ("max" if self.auxiliary else "min") if feasibility else trace.problem.sense
        super().__init__(style.notation, stated, allows_dictionary=self.layout == "tableau" and not self.bounded)

        self.symbols = Symbols(trace.problem, style.notation)
        self.names = self.symbols.columns(self.form, shifted_as_y=method.keep_bounds)
        self.stated_objective = self.symbols.infeasibility if feasibility else self.symbols.objective
        self.objective = self.stated_objective + "'" * self.negated
        # The costs and prices of a negated objective are not the problem's c and y, which the same key may speak of.
        self.c, self.y = (letter + "'" * self.negated for letter in ("c", self.symbols.dual))
        self.constant = ZERO if feasibility else self.as_objective(self.form.constant)
        hidden = self.form.artificial if self.phase.goal == "objective" else ()
        self.columns = [j for j in range(len(self.names)) if j not in hidden]
        self.say = self.topic("simplex")

    def topic(self, prefix: str, **given: Argument) -> Topic:
        """Sentences in their version for this page's signs, writing and sense.

        Each may name the objective z, its costs c, the basis `matrix` and the prices y.
        """
        letters = {"z": self.objective, "c": self.c, "matrix": self.symbols.matrix, "y": self.y}
        versions = self.improving, self.writing, self.sense, "negated" if self.negated else "direct"
        return self.style.topic(prefix, *versions, **{name: Math(tex) for name, tex in letters.items()}, **given)

    @property
    def scope(self) -> str:
        """The objective that a legend names. It names only a negated one, and otherwise serves z and w alike."""
        return self.objective if self.negated else ""

    @property
    def unit(self) -> str:
        """What one stage is called: "tableau", "dictionary" or "iteration"."""
        return "iteration" if self.layout in ("product-form", "lu") else self.writing

    @property
    def prices_columns(self) -> bool:
        """Whether the page works from B⁻¹ and the original columns, and so shows no tableau's body."""
        return self.layout in ("revised", "product-form", "lu")

    @property
    def shows_order(self) -> bool:
        """Whether the subscripts rise from column to column, so that "the smallest index" needs no explaining."""
        found = [re.search(r"_\{(\d+)\}", name) for name in self.names[: self.form.auxiliary]]
        indices = [int(match[1]) for match in found if match]
        return len(indices) == len(found) and indices == sorted(set(indices))

    def cost(self, j: int) -> Number:
        return self.as_objective(self.phase.costs[j])

    def reduced(self, tableau: Tableau, j: int) -> Number:
        return self.as_reduced(tableau.reduced[j])

    def worth_name(self, index: str = "j") -> str:
        """z_j: what a column is worth at the prices of the basis."""
        return maths.indexed("z" + "'" * self.negated, index)

    def reduced_name(self, index: str = "j") -> str:
        return self.difference(self.worth_name(index), maths.indexed(self.c, index))

    def slope(self, tableau: Tableau, j: int) -> Number:
        """The coefficient of a variable in the objective, once the basic variables are substituted."""
        return self.as_objective(-tableau.reduced[j])

    def value(self, tableau: Tableau) -> Number:
        """The value of the objective that the page optimises."""
        return self.as_objective(tableau.value)

    def infeasibility(self, tableau: Tableau) -> Number:
        """The value of phase I's objective as stated."""
        return tableau.value if self.auxiliary else -tableau.value

    def stated_value(self, value: Number) -> Math:
        """z = 5, or z = −z′ = 5 where the page optimises z′."""
        return equals(self.stated_objective + f" = -{self.objective}" * self.negated, value)

    def printed(self, tableau: Tableau, at: Position) -> Fraction:
        return entry(self.form, tableau, at) * self.printed_sign(at)

    def has_column(self, tableau: Tableau, j: int) -> bool:
        """Whether the page has a place for any number of this column."""
        if self.layout == self.writing == "tableau":
            return j in self.columns
        if self.shows_inverse(j):
            return j in (self.form.start[i] for i in tableau.origins)
        return j not in tableau.basis and j in self.columns and not (self.prices_columns and j in tableau.barred)

    def shows_inverse(self, j: int) -> bool:
        """Whether the page has this column as one of B⁻¹, with a price at its foot in place of a reduced cost."""
        return self.layout == "revised" and j in self.form.start

    @property
    def corner_name(self) -> str:
        """The objective with the sign that its value has on the page."""
        if self.layout == "revised":
            return self.row_label(self.objective)
        return self.objective if self.prices_columns else self.corner_label(self.objective)

    def as_printed(self, at: Position, number: Number) -> Number:
        """A computed number of a tableau as this layout shows it."""
        sign, shift = self._printing(at)
        return (number + shift) * sign

    def as_computed(self, at: Position, number: Number) -> Number:
        sign, shift = self._printing(at)
        return number * sign - shift

    def _printing(self, at: Position) -> tuple[int, Number]:
        if at.row is None and at.column is None and self.prices_columns:
            return self.as_reduced(1) if self.layout == "revised" else self.as_objective(1), ZERO
        is_price = at.row is None and at.column is not None and self.shows_inverse(at.column)
        return self.printed_sign(at), self.phase.costs[at.column or 0] if is_price else ZERO

    def point(self, tableau: Tableau) -> list[Number]:
        """The basic solution in the problem's own variables."""
        parts = [split(value) for value in tableau.values()]
        constants = self.form.point([constant for constant, _ in parts])
        return list(map(with_m, constants, self.form.direction([m for _, m in parts])))

    def title(self, number: int) -> Text:
        """That of the stage with this number."""
        return self.say(f"title.{self.unit}", number=number)

    def place(self, number: int) -> Text:
        """The same stage, as where something stands."""
        return self.say(f"place.{self.unit}", number=number)

    def name(self, j: int) -> Math:
        return Math(self.names[j])

    def listing(self, columns: Iterable[int]) -> Text:
        return self.style.listing(self.name(j) for j in columns)

    def naming(self, columns: Sequence[int]) -> dict[str, Argument]:
        """The arguments of a sentence about some variables: their names, and how many they are."""
        return {"names": self.listing(columns), "count": len(columns)}
