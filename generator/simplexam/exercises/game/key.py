"""The pieces that the keys of several tasks on a game share."""

from collections.abc import Sequence

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Formula, Keep, Table, cell, listed
from simplexam.document.text import Math, Text
from simplexam.exercises.game.solve import Equilibrium, Game
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import equals


def results(found: Equilibrium, p: str = "p", q: str = "q") -> list[Math]:
    """The value and the two strategies."""
    return [equals("v", found.value), Math(f"{p} = {maths.row(found.row)}"), Math(f"{q} = {maths.row(found.column)}")]


def conclusion(found: Equilibrium, style: Style, p: str = "p", q: str = "q") -> Boxed:
    favoured = "row" if found.value > 0 else "column" if found.value < 0 else "fair"
    value, *strategies = results(found, p, q)
    verdict = prose(style.say("game.result", value=value), style.say(f"game.for.{favoured}"), style.say("game.optimal"))
    return Boxed((verdict, listed(*(strategy.tex for strategy in strategies))))


def extremes(game: Game, style: Style, marked: Sequence[tuple[int, int]] = ()) -> Table:
    """The payoffs with the minimum of each row and the maximum of each column."""
    m, n = game.size
    body = (
        (
            cell(str(i + 1)),
            *(cell(maths.number(a), "pivot" if (i, j) in marked else "plain") for j, a in enumerate((*row, min(row)))),
        )
        for i, row in enumerate(game.payoffs)
    )
    rows = (
        (Cell(), *(cell(str(j)) for j in range(1, n + 1)), style.cell("game.minimum")),
        *body,
        (style.cell("game.maximum"), *(cell(maths.number(a)) for a in game.column_maxima), Cell()),
    )
    return Table(rows, "c" + "r" * (n + 1), frozenset({1, m + 1}), frozenset({1, n + 1}))


def expectations(game: Game, found: Equilibrium, p: str = "p", q: str = "q") -> Formula:
    return listed(
        rf"{p}^{{\top}} A = {maths.row(game.gains(found.row))}",
        rf"(A {q})^{{\top}} = {maths.row(game.losses(found.column))}",
    )


def check(game: Game, found: Equilibrium, style: Style, p: str = "p", q: str = "q") -> Block:
    return Keep((style.paragraph("game.check"), expectations(game, found, p, q)))


def equations(
    payoffs: Sequence[Sequence[int | str]], side: str, rows: Sequence[int], columns: Sequence[int]
) -> list[str]:
    """One player's probabilities add up to 1, and earn v against each line in use. A string is an unknown payoff."""
    names = [maths.indexed("p", i + 1) for i in rows] if side == "row" else [maths.indexed("q", j + 1) for j in columns]
    square = [[payoffs[i][j] for j in columns] for i in rows]
    sums = (
        maths.linear((1, f"{a} {x}") if isinstance(a, str) else (a, x) for a, x in zip(line, names, strict=True))
        for line in (zip(*square, strict=True) if side == "row" else square)
    )
    return [*(f"{total} = v" for total in sums), " + ".join(names) + " = 1"]


def lines_named(side: str, lines: Sequence[int], style: Style) -> Text:
    """Such as "rows 1 and 3"."""
    return style.say(f"game-tasks.lines.{side}", **style.numbering(lines))
