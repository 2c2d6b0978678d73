"""What a task says of a tableau that it gives: what it belongs to, and how to read it."""

from simplexam.document import maths
from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text
from simplexam.explain.dual_values import slacks
from simplexam.explain.layouts import tables
from simplexam.explain.layouts.tableau import Layout, objective_row
from simplexam.explain.preparation import negation
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import substitutions
from simplexam.explain.view import PhaseView
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace


class GivenView(PhaseView):
    """`tell` gives the sentences of the kind that gives the tableau."""

    def __init__(self, trace: Trace, style: Style, kind: str) -> None:
        super().__init__(trace, style)
        self.tell, self._given = self.topic(kind), self.topic("given")

    def origin(self) -> list[Text]:
        """What a tableau belongs to and how to read it, where the problem is not shown."""
        own = self.listing(range(self.form.problem.n))
        problem = self._given(f"origin.{self.form.problem.sense}", own=own, stated=Math(self.stated_objective))
        # The first sentence has named the sense, unless the tableau turns it round.
        return [problem, self.slacks("slacks_alone"), *self.legend()[0 if self.negated else 1 :]]

    def slacks(self, key: str = "slacks") -> Text:
        columns = [j for j in self.columns if not self.form.variables[j].structural]
        return self._given(key, **self.naming(columns)) if columns else ()

    @property
    def goal(self) -> Math:
        """The objective that the page optimises."""
        return Math(f"{self.objective} = -{self.stated_objective}" if self.negated else self.objective)

    def legend(self) -> list[Text]:
        """Whether the tableau is of a maximum or a minimum, and what its objective row holds."""
        return [
            self._given("goal", goal=self.goal),
            objective_row(self),
            self._given.once("bounds") if self.bounded else (),
        ]

    def solution(self, tableau: Tableau) -> Math:
        """The basic solution in all variables, the slacks included."""
        values = tableau.values()
        return Math(f"{maths.row(self.names[j] for j in self.columns)} = {maths.row(values[j] for j in self.columns)}")

    def worth(self, tableau: Tableau) -> Math:
        """The value of the objective as the problem states it."""
        return self.stated_value(tableau.value * self.form.problem.sign)


def solved_problem(trace: Trace, style: Style) -> list[Block]:
    """The problem and its last tableau, with all that is needed to read the dual variables off it."""
    view = PhaseView(trace, style)
    problem = style.paragraph("dual.task.given"), *statement(trace.problem, style).blocks
    return [*problem, prose(view.topic("dual.given")(view.writing), *reading(view)), tables.show(view, trace.last)]


def reading(view: PhaseView) -> list[Text]:
    """What the columns and the objective row of the last tableau mean, where the problem is known."""
    style, columns, say = view.style, slacks(view.trace), view.topic("dual.given")
    sentences = [say("slacks", names=view.listing(columns.values()), **style.numbering([*columns]))] if columns else []
    if replaced := substitutions(view.trace.form, view.symbols.own, view.names).values():
        sentences.append(say("substituted", equations=style.listing(equation for _, equation in replaced)))
    return [*sentences, negation(view), *Layout().legend(view)]
