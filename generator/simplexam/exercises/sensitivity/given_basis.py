"""Where the sheet names only a basis: show that it is optimal, and write the tableau that the other questions read."""

from functools import cached_property

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, listed
from simplexam.document.text import Math, Text
from simplexam.exercises.sensitivity import key_changes, solve
from simplexam.exercises.sensitivity.tasks import Question
from simplexam.exercises.steps import Blank, Step, numbers, rebuilt
from simplexam.explain.given_tableau import reading
from simplexam.explain.layouts import tables
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import Matrix, strings
from simplexam.model.serial import Json
from simplexam.model.standard import with_slacks
from simplexam.simplex.basis import check_tableau
from simplexam.simplex.factors import identity, product


class OptimalBasis(Question):
    @cached_property
    def matrices(self) -> tuple[Matrix, Matrix]:
        """B and its inverse, for the constraints as stated."""
        trace, inverse = self.trace, solve.inverse(self.trace)
        basis = tuple(tuple(row[j] for j in trace.last.basis) for row in with_slacks(trace.problem))
        verify(product(inverse, basis) == identity(trace.problem.m), "B times its inverse is the identity")
        check_tableau(trace.form, trace.last)
        return basis, inverse

    def given(self, style: Style) -> list[Block]:
        """The problem, with the names of its slacks and the signs of the tableau to write."""
        problem = style.paragraph("parts.given"), *statement(self.trace.problem, style).blocks
        return [*problem, prose(*reading(PhaseView(self.trace, style)))]

    def wording(self, style: Style) -> Text:
        view = PhaseView(self.trace, style)
        return view.topic("sensitivity.basis")("task", names=view.listing(self.trace.last.basis))

    def working(self, style: Style, lead: Text) -> list[Block]:
        view, (basis, inverse) = PhaseView(self.trace, style), self.matrices
        say, name = view.topic("sensitivity.basis"), view.symbols.matrix
        shown = listed(f"{name} = {maths.matrix(basis)}", f"{name}^{{-1}} = {maths.matrix(inverse)}")
        return [
            Keep((prose(lead, say("matrix", names=view.listing(self.trace.last.basis))), shown)),
            Keep((prose(say("tableau")), tables.show(view, self.trace.last))),
            prose(say("feasible"), view.say("end.none"), view.say("end.optimal")),
        ]

    def brief(self, style: Style) -> Text:
        point, value = key_changes.new_optimum(self.trace, style).values()
        return point, ", ", value

    def answer(self) -> Json:
        optimum, (_, inverse) = self.trace.optimum, self.matrices
        return {"basis": {"x": strings(optimum.x), "value": str(optimum.value), "inverse": list(map(strings, inverse))}}

    def steps(self, style: Style) -> list[Step]:
        view, last = PhaseView(self.trace, style), self.trace.last
        say, inverse = view.topic("sensitivity.basis"), numbers(f"{view.symbols.matrix}^{{-1}}", *self.matrices[1])
        value = Blank(say("question", stated=Math(view.stated_objective)), self.trace.optimum.value)
        return [Step(say("award_inverse"), 2, (inverse,)), Step(say("award"), 3, (rebuilt(last),), (value,))]
