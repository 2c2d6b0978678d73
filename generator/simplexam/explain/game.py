"""A matrix game, told from the search for a saddle point to both strategies."""

from __future__ import annotations

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Table, cell, formula, listed
from simplexam.document.text import Math
from simplexam.engine.game import Equilibrium, Game
from simplexam.engine.trace import Trace
from simplexam.explain import key
from simplexam.explain.duals import DualSymbols
from simplexam.explain.frame import Frame
from simplexam.explain.preparation import to_equations
from simplexam.explain.statement import statement
from simplexam.explain.symbols import Symbols
from simplexam.explain.voice import Voice, prose
from simplexam.model.problem import Problem


def strategy_letters(problem: Problem, voice: Voice) -> tuple[str, str]:
    """p for the row player and q for the column player, unless the notation calls the slacks so."""
    first, second, *_ = (letter for letter in "pqr" if letter != Symbols(problem, voice.notation).slack)
    return first, second


def results(found: Equilibrium, problem: Problem, voice: Voice) -> list[Math]:
    """The value and the two strategies."""
    p, q = strategy_letters(problem, voice)
    return [
        Math(f"v = {maths.number(found.value)}"),
        Math(f"{p} = {maths.row(found.row)}"),
        Math(f"{q} = {maths.row(found.column)}"),
    ]


def tell(game: Game, trace: Trace, voice: Voice) -> list[Block]:
    found, frame = game.equilibrium(trace.optimum), Frame(trace, voice)
    favoured = "row" if found.value > 0 else "column" if found.value < 0 else "fair"
    value, *strategies = results(found, trace.problem, voice)
    verdict = prose(voice.say("game.result", value=value), voice.say(f"game.for.{favoured}"), voice.say("game.optimal"))
    return [
        _no_saddle_point(game, voice),
        *_programmes(game, frame),
        to_equations(frame),
        *key.steps(trace, voice),
        *_strategies(game, found, frame),
        Boxed((verdict, listed(*(strategy.tex for strategy in strategies)))),
    ]


def _no_saddle_point(game: Game, voice: Voice) -> Block:
    m, n = len(game.row_minima), len(game.column_maxima)
    lower, upper = max(game.row_minima), min(game.column_maxima)
    rows = (
        (Cell(), *(cell(str(j)) for j in range(1, n + 1)), voice.cell("game.minimum")),
        *((cell(str(i)), *(cell(maths.number(a)) for a in (*row, min(row)))) for i, row in enumerate(game.payoffs, 1)),
        (voice.cell("game.maximum"), *(cell(maths.number(a)) for a in game.column_maxima), Cell()),
    )
    table = Table(rows, "c" + "r" * (n + 1), frozenset({1, m + 1}), frozenset({1, n + 1}))
    return Keep((voice.paragraph("game.saddle", lower=lower, upper=upper), table))


def _programmes(game: Game, frame: Frame) -> list[Block]:
    problem, voice = frame.trace.problem, frame.voice
    p, q = map(Math, strategy_letters(problem, voice))
    dual = Problem.of("min", problem.rhs, [(problem.column(j), ">=", 1) for j in range(problem.n)])
    shifted = formula(rf"\bar{{A}} = {maths.matrix(problem.matrix)}")
    row_problem = statement(dual, voice, objective=DualSymbols(problem, voice).objective)
    return [
        Keep((voice.paragraph("game.shift", least=min(game.row_minima), shift=game.shift), shifted)),
        Keep((voice.paragraph("game.column_problem", q=q), *statement(problem, voice).blocks)),
        Keep((voice.paragraph("game.row_problem", p=p), *row_problem.blocks)),
        voice.paragraph("game.solve_first"),
    ]


def _strategies(game: Game, found: Equilibrium, frame: Frame) -> list[Block]:
    voice, problem, optimum = frame.voice, frame.trace.problem, frame.trace.optimum
    p, q = strategy_letters(problem, voice)
    shifted = maths.number(1 / optimum.value)
    z = frame.symbols.objective + (" = -" + frame.objective) * frame.negated
    reading = prose(
        voice.say("game.read", y=Math(maths.row(optimum.x)), value=Math(f"{z} = {maths.number(optimum.value)}")),
        voice.say(
            f"game.duals.{frame.improving}",
            slacks=frame.listing(frame.form.start),
            x=Math(maths.row(optimum.duals)),
        ),
        voice.say("game.normalise", shifted=Math(shifted)),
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
    return [Keep((reading, normalised)), Keep((voice.paragraph("game.check"), expected))]
