"""A matrix game, told from the search for a saddle point to both strategies."""

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell, formula, listed
from simplexam.document.text import Math
from simplexam.exercises.game.solve import Equilibrium, Game
from simplexam.explain import worked_solution
from simplexam.explain.preparation import to_equations
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, Symbols, equals
from simplexam.explain.view import PhaseView
from simplexam.model.problem import Problem
from simplexam.simplex.trace import Trace


def strategy_letters(problem: Problem, style: Style) -> tuple[str, str]:
    """p for the row player and q for the column player, unless the notation calls the slacks so."""
    first, second, *_ = (letter for letter in "pqr" if letter != Symbols(problem, style.notation).slack)
    return first, second


def results(found: Equilibrium, problem: Problem, style: Style) -> list[Math]:
    """The value and the two strategies."""
    p, q = strategy_letters(problem, style)
    return [equals("v", found.value), Math(f"{p} = {maths.row(found.row)}"), Math(f"{q} = {maths.row(found.column)}")]


def tell(game: Game, found: Equilibrium, trace: Trace, style: Style) -> list[Block]:
    view = PhaseView(trace, style)
    favoured = "row" if found.value > 0 else "column" if found.value < 0 else "fair"
    value, *strategies = results(found, trace.problem, style)
    verdict = prose(style.say("game.result", value=value), style.say(f"game.for.{favoured}"), style.say("game.optimal"))
    return [
        _no_saddle_point(game, style),
        *_programmes(game, view),
        to_equations(view),
        *worked_solution.stages(trace, style),
        *_strategies(game, found, view),
        Boxed((verdict, listed(*(strategy.tex for strategy in strategies)))),
    ]


def _no_saddle_point(game: Game, style: Style) -> Block:
    m, n = len(game.row_minima), len(game.column_maxima)
    lower, upper = max(game.row_minima), min(game.column_maxima)
    rows = (
        (Cell(), *(cell(str(j)) for j in range(1, n + 1)), style.cell("game.minimum")),
        *((cell(str(i)), *(cell(maths.number(a)) for a in (*row, min(row)))) for i, row in enumerate(game.payoffs, 1)),
        (style.cell("game.maximum"), *(cell(maths.number(a)) for a in game.column_maxima), Cell()),
    )
    table = Table(rows, "c" + "r" * (n + 1), frozenset({1, m + 1}), frozenset({1, n + 1}))
    return Keep((style.paragraph("game.saddle", lower=lower, upper=upper), table))


def _programmes(game: Game, view: PhaseView) -> list[Block]:
    problem, style = view.trace.problem, view.style
    p, q = map(Math, strategy_letters(problem, style))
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


def _strategies(game: Game, found: Equilibrium, view: PhaseView) -> list[Block]:
    style, problem, optimum = view.style, view.trace.problem, view.trace.optimum
    p, q = strategy_letters(problem, style)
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
        f"v = {shifted} - {maths.factor(game.shift)} = {maths.number(found.value)}",
    )
    expected = listed(
        rf"{p}^{{\top}} A = {maths.row(game.gains(found.row))}",
        rf"(A {q})^{{\top}} = {maths.row(game.losses(found.column))}",
    )
    return [Keep((reading, normalised)), Keep((style.paragraph("game.check"), expected))]
