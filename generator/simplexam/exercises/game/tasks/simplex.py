"""`task=solve`: from the search for a saddle point to both strategies, by the simplex method."""

from dataclasses import dataclass

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, formula, listed
from simplexam.document.text import Math, Text, passage
from simplexam.exercises.game import key
from simplexam.exercises.game.exercise import GameTask, any_sizes
from simplexam.exercises.game.solve import canonical
from simplexam.exercises.shared import pivoting
from simplexam.exercises.steps import Step, numbers
from simplexam.explain import worked_solution
from simplexam.explain.preparation import to_equations
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, Symbols
from simplexam.explain.view import PhaseView
from simplexam.model.errors import require
from simplexam.model.problem import Problem


@dataclass(frozen=True)
class GameExercise(GameTask):
    task = "solve"
    sizes = any_sizes(4, (3, 3))
    space = 16.0

    def check_data(self) -> None:
        super().check_data()
        require(max(self.game.row_minima) < min(self.game.column_maxima), "the game has no saddle point")

    def letters(self, style: Style) -> tuple[str, str]:
        """p and q, unless the notation calls the slacks so."""
        first, second, *_ = (letter for letter in "pqr" if letter != Symbols(self.problem, style.notation).slack)
        return first, second

    def wording(self, style: Style) -> Text:
        say, (p, q) = style.topic("game.task"), map(Math, self.letters(style))
        return passage(say("goal", p=p, q=q), say("method"), pivoting.instructions(self.trace, style))

    def solution(self, style: Style) -> list[Block]:
        game, found, view, letters = self.game, self.equilibrium, PhaseView(self.trace, style), self.letters(style)
        no_saddle = style.paragraph("game.saddle", lower=max(game.row_minima), upper=min(game.column_maxima))
        return [
            Keep((no_saddle, key.extremes(game, style))),
            *self._programmes(style),
            to_equations(view),
            *worked_solution.stages(self.trace, style),
            self._strategies(view),
            key.check(game, found, style, *letters),
            key.conclusion(found, style, *letters),
        ]

    def steps(self, style: Style) -> list[Step]:
        (start, *pivots), say = pivoting.moves(self.trace, style), style.topic("game")
        return [
            Step(say("award.saddle")),
            Step(say("award.programmes"), 1, (numbers(r"\bar{A}", *self.problem.matrix),)),
            Step(say("award.start"), 1, start.written),
            *pivots,
            self.strategy_step("column", style),
            self.strategy_step("row", style),
            self.value_step(say("award.value"), style),
        ]

    def fingerprint(self) -> str:
        """Games that differ by a constant have the same tableaux."""
        return canonical(self.problem.matrix)

    def _programmes(self, style: Style) -> list[Block]:
        game, problem, (p, q) = self.game, self.problem, map(Math, self.letters(style))
        say = style.topic("game", p=p, q=q)
        dual = Problem.of("min", problem.rhs, [(problem.column(j), ">=", 1) for j in range(problem.n)])
        shifted = formula(rf"\bar{{A}} = {maths.matrix(problem.matrix)}")
        row_problem = statement(dual, style, objective=DualSymbols(problem, style).objective)
        return [
            Keep((style.paragraph("game.shift", least=min(game.row_minima), shift=game.shift), shifted)),
            Keep((prose(say.once("why.column"), say("problem.column")), *statement(problem, style).blocks)),
            Keep((prose(say.once("why.row"), say("problem.row")), *row_problem.blocks)),
            prose(say("solve_first")),
        ]

    def _strategies(self, view: PhaseView) -> Block:
        found, optimum, (p, q) = self.equilibrium, self.trace.optimum, self.letters(view.style)
        shifted = maths.number(1 / optimum.value)
        say = view.topic("game")
        reading = prose(
            say("read", y=Math(maths.row(optimum.x)), value=view.stated_value(optimum.value)),
            say("duals", slacks=view.listing(view.form.start), x=Math(maths.row(optimum.duals))),
            say("normalise", shifted=Math(shifted)),
        )
        normalised = listed(
            rf"{p} = {shifted} \cdot x = {maths.row(found.row)}",
            rf"{q} = {shifted} \cdot y = {maths.row(found.column)}",
            f"v = {shifted} - {maths.factor(self.game.shift)} = {maths.number(found.value)}",
        )
        return Keep((reading, normalised))
