"""The questions that change the problem: a new variable, a new constraint, new right-hand sides."""

from dataclasses import dataclass
from functools import cached_property
from operator import mul

from simplexam.document import maths
from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.sensitivity import key_changes, resume, solve
from simplexam.exercises.sensitivity.solve import NewVariable
from simplexam.exercises.sensitivity.tasks import Question
from simplexam.exercises.shared import pivoting
from simplexam.exercises.steps import Blank, Numbers, Step, WrittenTableau, choice, numbers, written
from simplexam.explain.dual_values import checked_duals
from simplexam.explain.statement import inequality
from simplexam.explain.style import Style
from simplexam.explain.symbols import DualSymbols, Symbols, equals
from simplexam.explain.view import PhaseView
from simplexam.model.errors import require, verify
from simplexam.model.numbers import Vector, strings
from simplexam.model.problem import Constraint
from simplexam.model.serial import Json
from simplexam.simplex.basis import check_tableau
from simplexam.simplex.duality import dual_of
from simplexam.simplex.optimal_set import optimal_set
from simplexam.simplex.trace import Trace

# What follows the pricing of a variable that enters: the way to the new optimum, or also to all the others.
SEQUELS = ("pivot", "optima")


@dataclass(frozen=True)
class AddedVariable(Question):
    """`sequel` is one of SEQUELS, or None where the variable is only priced."""

    new: NewVariable
    sequel: str | None = None

    @cached_property
    def checked(self) -> NewVariable:
        stays = dual_of(solve.with_variable(self.trace.problem, self.new)).allows(checked_duals(self.trace))
        verify(stays != self.new.enters(self.trace), "the new dual constraint decides about the new variable")
        return self.new

    @property
    def enters(self) -> bool:
        return self.checked.enters(self.trace)

    @cached_property
    def after(self) -> Trace:
        require(self.sequel in SEQUELS and self.new.enters(self.trace), "a variable that is pivoted on enters")
        return _with_an_optimum(resume.after_variable(self.trace, self.new))

    @cached_property
    def optima(self) -> tuple[Vector, ...]:
        """The new optimum, or the two ends of the segment of them."""
        if self.sequel == "pivot":
            return (self.after.optimum.x,)
        points, rays = optimal_set(self.after) or ((), ())
        require(len(points) == 2 and not rays, "the new optima form a segment")
        return points

    def wording(self, style: Style) -> Text:
        column = Math(maths.transposed(self.new.column))
        names = key_changes.letters(self.trace, style)
        asked = style.say("sensitivity.task.variable", column=column, cost=self.new.cost, **names)
        return passage(asked, style.say(f"sensitivity.task.{self.sequel}") if self.sequel else ())

    def working(self, style: Style, lead: Text) -> list[Block]:
        blocks = key_changes.variable(self.trace, self.checked, style, lead)
        if self.sequel:
            view = key_changes.wider_view(self.trace, self.after, style)
            blocks += key_changes.entering(self.trace, view, every=self.sequel == "optima")
        return blocks

    def result(self, style: Style) -> Text:
        return passage(key_changes.variable_verdict(self.trace, self.new, style), *self._onward("result", style))

    def brief(self, style: Style) -> Text:
        costs, names = key_changes.idle_costs(self.trace, self.new, style), key_changes.letters(self.trace, style)
        verdict = style.say(f"sensitivity.brief.{'enters' if self.enters else 'stays'}", costs=costs, x=names["x"])
        return joined(", ", [verdict, *self._onward("brief", style)])

    def answer(self) -> Json:
        found: Json = {"enters": self.enters, "break_even": str(self.new.worth(self.trace))}
        if self.sequel:
            found |= _optimum(self.after) | {"points": list(map(strings, self.optima))}
        return {"variable": found}

    def steps(self, style: Style) -> list[Step]:
        say, y = style.topic("sensitivity"), DualSymbols(self.trace.problem, style).letter
        names, worth = key_changes.letters(self.trace, style), self.new.worth(self.trace)
        terms = numbers(f"{y}_i a_i", map(mul, self.new.column, self.trace.optimum.duals))
        priced = terms, numbers(f"{y} a", [worth]), numbers(f"{y} a - c", [worth - self.new.cost])
        even = Blank(say("question.break_even", **names), worth)
        if not self.sequel:
            found = "enters" if self.enters else "stays"
            verdict = choice(say("question.variable", **names), style, "sensitivity.option", ("stays", "enters"), found)
            return [Step(say("award.variable"), 2, priced, (verdict, even))]
        symbols = key_changes.WiderSymbols(self.trace, style)
        column = Numbers(f"{symbols.matrix}^{{-1}} a", self.after.phases[0].first.column(0))
        value = Blank(say("question.wider_value", **names), self.after.optimum.value)
        others = [Step(say("award.optima"), 2, (Numbers(symbols.point, x),)) for x in self.optima[1:]]
        return [
            Step(say("award.variable"), 2, priced, (even,)),
            Step(say("award.column"), 1, (column,)),
            Step(say("award.climb"), 2, _tableaux(self.after, style), (value,)),
            *others,
        ]

    def _onward(self, where: str, style: Style) -> list[Text]:
        if not self.sequel:
            return []
        symbols, (first, *others) = key_changes.WiderSymbols(self.trace, style), self.optima
        said = {"point": Math(symbols.at(first)), "value": equals(symbols.objective, self.after.optimum.value)}
        if others:
            return [style.say(f"sensitivity.{where}.segment", other=Math(maths.row(others[0])), **said)]
        return [style.say(f"sensitivity.{where}.constraint", **said)]


@dataclass(frozen=True)
class AddedConstraint(Question):
    cut: Constraint

    @cached_property
    def after(self) -> Trace:
        cuts_off = self.cut.relation != "=" and not self.cut.allows(self.trace.optimum.x)
        require(cuts_off, "the new inequality cuts the optimum off")
        return resume.after_constraint(self.trace, self.cut)

    def wording(self, style: Style) -> Text:
        names = DualSymbols(self.trace.problem, style).primal.own
        return style.say("sensitivity.task.constraint", inequality=Math(inequality(self.cut, names)))

    def working(self, style: Style, lead: Text) -> list[Block]:
        return key_changes.constraint(self.trace, self.after, style, lead)

    def result(self, style: Style) -> Text:
        return style.say("sensitivity.result.constraint", **key_changes.new_optimum(self.after, style))

    def brief(self, style: Style) -> Text:
        return style.say("sensitivity.brief.constraint", **key_changes.new_optimum(self.after, style))

    def answer(self) -> Json:
        return {"constraint": _optimum(self.after)}

    def steps(self, style: Style) -> list[Step]:
        first, say = self.after.phases[0].first, style.topic("sensitivity")
        name = PhaseView(self.after, style).names[first.basis[-1]]
        row = numbers(name, (first.rows[-1][j] for j in first.non_basic()), first.rhs[-1:])
        value = Blank(say("question.value"), self.after.optimum.value)
        return [Step(say("award.row"), 2, (row,)), Step(say("award.repair"), 2, _tableaux(self.after, style), (value,))]


@dataclass(frozen=True)
class NewRightSides(Question):
    rhs: Vector

    @cached_property
    def after(self) -> Trace:
        require(self.rhs != self.trace.problem.rhs, "a right-hand side changes")
        return _with_an_optimum(resume.after_rhs(self.trace, self.rhs))

    @property
    def stays(self) -> bool:
        """Whether the last basis is still feasible, and so optimal."""
        return not self.after.steps

    def wording(self, style: Style) -> Text:
        return style.say("sensitivity.task.new_rhs", b=Math(f"b = {maths.transposed(self.rhs)}"))

    def working(self, style: Style, lead: Text) -> list[Block]:
        return key_changes.right_sides(self.trace, self.after, style, lead)

    def result(self, style: Style) -> Text:
        return self._said("result", style)

    def brief(self, style: Style) -> Text:
        return self._said("brief", style)

    def answer(self) -> Json:
        return {"new_rhs": {"stays": self.stays, **_optimum(self.after)}}

    def steps(self, style: Style) -> list[Step]:
        say, first, optimum = style.topic("sensitivity"), self.after.phases[0].first, self.after.optimum
        symbols = Symbols(self.trace.problem, style.notation)
        found = "stays" if self.stays else "enters"
        verdict = choice(say("question.new_rhs"), style, "sensitivity.option", ("enters", "stays"), found)
        value = Blank(say("question.new_value"), optimum.value)
        values = Step(say("award.values"), 2, (Numbers(f"{symbols.matrix}^{{-1}} b", first.rhs),), (verdict,))
        if self.stays:
            return [values, Step(say("award.value"), 1, (numbers(symbols.objective, [optimum.value]),), (value,))]
        return [values, Step(say("award.repair"), 2, _tableaux(self.after, style), (value,))]

    def _said(self, where: str, style: Style) -> Text:
        key = "feasible" if self.stays else "infeasible"
        return style.say(f"sensitivity.{where}.{key}", **key_changes.new_optimum(self.after, style))


def _with_an_optimum(after: Trace) -> Trace:
    require(after.status == "optimal", "the changed problem has an optimum")
    check_tableau(after.form, after.phases[0].first)
    return after


def _optimum(after: Trace) -> Json:
    return {"x": strings(after.optimum.x), "value": str(after.optimum.value)}


def _tableaux(after: Trace, style: Style) -> tuple[WrittenTableau, ...]:
    """The sheet has no empty tableaux for one question among several."""
    return tuple(one._replace(grid=None) for one in written(pivoting.moves(after, style), WrittenTableau))
