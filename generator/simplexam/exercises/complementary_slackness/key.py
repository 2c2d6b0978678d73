"""The steps from a point of one problem to its partner in the other. They read the same from either side."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell, listed
from simplexam.document.text import Math, Text
from simplexam.explain.statement import (
    compared,
    dual_convention,
    dual_statement,
    inequality,
    ranges,
    substituted,
    system,
)
from simplexam.explain.style import Style, Topic, prose
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.model.numbers import ZERO, Vector
from simplexam.model.problem import FREE, Problem
from simplexam.simplex.duality import Partner, dual_of


@dataclass(frozen=True)
class SlacknessKey:
    """For a known point of the `primal`, or with `from_dual` for one of its dual."""

    primal: Problem
    style: Style
    from_dual: bool = False

    @cached_property
    def symbols(self) -> DualSymbols:
        return DualSymbols(self.primal, self.style)

    @cached_property
    def known(self) -> Problem:
        """The problem whose point is known."""
        return dual_of(self.primal) if self.from_dual else self.primal

    @property
    def known_names(self) -> tuple[str, ...]:
        return self.symbols.own if self.from_dual else self.symbols.primal.own

    @property
    def sought_names(self) -> tuple[str, ...]:
        return self.symbols.primal.own if self.from_dual else self.symbols.own

    @property
    def sought_letter(self) -> str:
        return "x" if self.from_dual else self.symbols.letter

    @property
    def say(self) -> Topic:
        return self.style.topic("complementary-slackness.mirrored" if self.from_dual else "complementary-slackness")

    def points(self, x: Vector, y: Vector) -> dict[str, Math]:
        return {"x": Math(self.symbols.primal.at(x)), "y": self.symbols.at(y)}

    def common(self, value: Fraction) -> Math:
        """z = f = 12."""
        return equals(f"{self.symbols.primal.objective} = {self.symbols.objective}", value)

    def left_sides(self, of_dual: bool) -> str:
        return rf"A^{{\top}} {self.symbols.letter}" if of_dual else "Ax"

    def dual(self) -> list[Block]:
        lead = self.style.paragraph("complementary-slackness.dual")
        return [
            Keep((lead, *dual_statement(self.primal, self.style).blocks)),
            *dual_convention(self.primal, self.style),
        ]

    def feasibility(self, point: Vector, tight: tuple[int, ...]) -> Block:
        rows = []
        for i, (a, _, b) in enumerate(self.known.constraints):
            state = self.style.cell(f"complementary-slackness.table.{'tight' if i in tight else 'slack'}")
            rows.append((Cell(self.say("table.row", number=i + 1)), cell(substituted(a, point, b)), state))
        return Keep((prose(self.say("feasible")), Table(tuple(rows), "lll")))

    def conditions(self, point: Vector, tight: tuple[int, ...], support: tuple[int, ...], *lead: Text) -> list[Block]:
        """What is zero in the other problem, and the equations for the rest."""
        sentences = list(lead)
        if slack := [i for i in range(self.known.m) if i not in tight]:
            zeros = Math(" = ".join(self.sought_names[i] for i in slack) + " = 0")
            sentences.append(self.say("zeros", zeros=zeros, **self.style.numbering(slack)))
        return self.equations(point, tight, support, *sentences)

    def equations(self, point: Vector, tight: tuple[int, ...], support: tuple[int, ...], *lead: Text) -> list[Block]:
        rows = [([self.known.matrix[i][j] for i in tight], "=", self.known.objective[j]) for j in support]
        return [
            prose(*lead, self.equality(point, support)),
            *system(self.style, [self.sought_names[i] for i in tight], rows).blocks,
        ]

    def equality(self, point: Vector, support: tuple[int, ...]) -> Text:
        """Why some constraints of the other problem are tight."""
        names = self.style.listing(Math(self.known_names[j]) for j in support)
        reason = "support" if all(point[j] for j in support) else "support_or_free"
        return self.say(reason, names=names, count=len(support))

    def solved(self, found: Partner) -> Block:
        point = Math(self.symbols.primal.at(found.y)) if self.from_dual else self.symbols.at(found.y)
        return self.style.paragraph("complementary-slackness.solved", point=point)

    def partner(self, point: Vector, found: Partner, *lead: Text) -> list[Block]:
        """From the tight constraints to the tested partner."""
        conditions = self.conditions(point, found.tight, found.support, *lead)
        return [Keep((*conditions, self.solved(found))), *self.remaining(found)]

    def theorem(self) -> Text:
        return self.style.topic("complementary-slackness").once("theorem", y=Math(self.symbols.letter))

    def pair_theorem(self) -> Text:
        return self.style.topic("complementary-slackness").once("pair")

    def remaining(self, found: Partner, lead: Text = ()) -> list[Block]:
        """Every condition that the equations did not enforce, whether or not an earlier one has failed."""
        other, own, y = dual_of(self.known), self.sought_names, found.y

        def line(condition: str, value: str, fails: bool) -> tuple[Cell, ...]:
            verdict = self.style.cell(f"complementary-slackness.table.{'fails' if fails else 'holds'}")
            return Cell((Math(condition), ":")), cell(value), verdict

        rows = [
            line(ranges([own[i]], [other.bounds[i]])[0], compared(y[i], ZERO), i in found.wrong_signs)
            for i in found.tight
            if other.bounds[i] != FREE
        ]
        rows += [
            line(inequality(row, own), substituted(row.coefficients, y, row.rhs), j in found.wrong_rows)
            for j, row in enumerate(other.constraints)
            if j not in found.support
        ]
        return [Keep((prose(lead or self.say("remaining")), Table(tuple(rows), "lll")))] if rows else []

    def faults(self, found: Partner) -> Text:
        """The conditions of the other problem that the partner breaks."""
        other, own = dual_of(self.known), self.sought_names
        signs = [ranges([own[i]], [other.bounds[i]])[0] for i in found.wrong_signs]
        rows = [inequality(other.constraints[j], own) for j in found.wrong_rows]
        return self.style.listing(map(Math, [*signs, *rows]))

    def values(self, x: Vector, y: Vector, letters: tuple[str, str] | None = None) -> Block:
        """Both objectives worked out, under these `letters` or their usual ones."""
        problem, (z, f) = self.primal, letters or (self.symbols.primal.objective, self.symbols.objective)
        end = maths.plus(problem.constant) + f" = {maths.number(problem.value(x))}"
        primal, dual = f"{z} = {maths.products(problem.objective, x)}", f"{f} = {maths.products(problem.rhs, y)}"
        return Keep((self.style.paragraph("complementary-slackness.values"), listed(primal + end, dual + end)))

    def ending(self, x: Vector, y: Vector, topic: str) -> list[Block]:
        """Both values, and the box with both optima in the words of this `topic`."""
        value = self.common(self.primal.value(x))
        result = self.style.paragraph(f"complementary-slackness.{topic}.result", value=value, **self.points(x, y))
        return [self.values(x, y), Boxed((result,))]

    def from_optimum(self, x: Vector, y: Vector, found: Partner) -> list[Block]:
        """From the known one of two optima to the other, which is `found`."""
        known, topic = (y, "from_dual") if self.from_dual else (x, "to_dual")
        working = self.partner(known, found, self.pair_theorem())
        return [self.feasibility(known, found.tight), *working, *self.ending(x, y, topic)]
