"""How the numbers, cells and lines of one table are written in one style."""

from collections.abc import Iterable
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.text import Math, Text, joined, text
from simplexam.exercises.shared.line_names import called
from simplexam.exercises.transportation.starts import Cost, Shipments
from simplexam.explain.numerals import Numerals
from simplexam.explain.signs import transport_sign
from simplexam.explain.style import Style
from simplexam.model.numbers import BigM
from simplexam.model.transport import Route, TransportTable

SIDES = ("supplier", "customer")


class TransportWriting:
    """`say` gives a sentence in the version for the notation's sign, with the formula of the `test` at hand."""

    def __init__(self, table: TransportTable, style: Style) -> None:
        self.table, self.style, self.sign = table, style, transport_sign(style.notation)
        test = Math("u_i + v_j - c_{ij}" if self.sign > 0 else "c_{ij} - u_i - v_j")
        self.say = style.topic("transportation", "positive" if self.sign > 0 else "negative", test=test)
        data = [*table.supply, *table.demand, *(one for row in (*table.costs, *(table.plan or ())) for one in row)]
        self._numerals = Numerals(data, style)
        self.comma = "; " if self._numerals.are_decimal else ", "

    def tex(self, number: Cost) -> str:
        """On one line, so that all cells are equally high."""
        if isinstance(number, BigM):
            m = {1: "M", -1: "-M"}.get(number.m.numerator, "") if number.m.denominator == 1 else ""
            m = m or f"{self._coefficient(number.m)}M"
            if not number.constant:
                return m
            terms = (m, self.tex(number.constant)) if number.m > 0 else (self.tex(number.constant), m)
            return " + ".join(terms).replace("+ -", "- ")
        return self._numerals.tex(number)

    def number(self, number: Cost) -> Math:
        return Math(self.tex(number))

    def product(self, *numbers: Cost) -> str:
        """In braces, so that no line ends inside it."""
        factors = (f"({tex})" if set(tex) & set("+-/") else tex for tex in map(self.tex, numbers))
        return "{" + r" \cdot ".join(factors) + "}"

    def least(self, numbers: Iterable[Cost]) -> str:
        return rf"\min({self.comma.join(map(self.tex, numbers))})"

    def x(self, route: Route) -> str:
        comma = "," * (max(self.table.size) > 8)
        return maths.indexed("x", f"{route[0] + 1}{comma}{route[1] + 1}")

    def cell(self, route: Route) -> Math:
        return Math(f"({route[0] + 1}, {route[1] + 1})")

    def cells(self, routes: Iterable[Route]) -> Text:
        return self.style.listing(map(self.cell, routes))

    def letter(self, side: int, k: int) -> Math:
        return Math(maths.indexed(self.style.plain(f"transportation.letter.{SIDES[side]}"), k + 1))

    def names(self, side: int) -> tuple[str, ...]:
        return (self.table.customers if side else self.table.suppliers) or ()

    def name(self, side: int, k: int) -> Text:
        return called(self.names(side), k, self.letter(side, k))

    def in_use(self, plan: Shipments) -> list[Route]:
        m, n = self.table.size
        return [(i, j) for i, j in sorted(plan) if plan[i, j] and i < m and j < n]

    def values(self, plan: Shipments) -> Text:
        """x₁₂ = 5, x₂₁ = 10, without zeros and the dummy line."""
        values = (Math(f"{self.x(route)} = {self.tex(plan[route])}") for route in self.in_use(plan))
        return joined(self.comma, values) or text(Math("x = 0"))

    def shipments(self, plan: Shipments) -> Text:
        """The same, by the teacher's names if there are any."""
        if not (self.in_use(plan) and (self.names(0) or self.names(1))):
            return self.values(plan)
        return joined(
            "; ",
            (
                self.say("shipment", source=self.name(0, i), target=self.name(1, j), amount=self.number(plan[i, j]))
                for i, j in self.in_use(plan)
            ),
        )

    def _coefficient(self, number: Fraction) -> str:
        tex = self.tex(abs(number))
        return "-" * (number < 0) + (f"({tex})" if "/" in tex else tex)
