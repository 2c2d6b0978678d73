"""Games built round their solution: a small fully mixed core, and further lines that neither player wants."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from simplexam.exercises.game.dominance import PROPORTIONS, is_beaten
from simplexam.exercises.game.equalising import are_nice, equaliser, weights
from simplexam.exercises.game.solve import SIDES, Equilibrium, Payoffs, exchanged, part, transposed
from simplexam.model.stream import Stream

# Payoffs have one digit, and those of one game lie this close together, by the size of its core.
LARGEST = 9
_SPANS = {2: 12, 3: 9}
# How many lines are tried before a core is given up.
_TRIES = 40

# Makes one more row for a game in which the column player's optimal strategy has these weights.
RowMaker = Callable[[Payoffs, Sequence[int]], list[int] | None]


def payoff_range(core_size: int, stream: Stream) -> range:
    low = -stream.between(3, 6)
    return range(low, low + _SPANS[core_size] + 1)


def entries(m: int, n: int, values: range, stream: Stream) -> list[list[int]]:
    drawn: list[list[int]] = (values.start + stream.raw(m, n) % len(values)).tolist()
    return drawn


def core(size: int, stream: Stream) -> Payoffs:
    """A square game in which both players use every line, with payoffs of both signs and small denominators."""
    values = payoff_range(size, stream)
    while True:
        square = entries(size, size, values, stream)
        has_both_signs = min(map(min, square)) < 0 < max(map(max, square))
        if has_both_signs and are_nice(weights(square)) and are_nice(weights(transposed(square))):
            return square


def grown(size: int, m: int, n: int, maker: RowMaker, stream: Stream) -> tuple[Payoffs, Equilibrium] | None:
    """A core of this size with more rows and columns, all shuffled, and its solution.

    A column is a row of the other player.
    """
    payoffs = core(size, stream)
    for side in stream.shuffled(["row"] * (m - size) + ["column"] * (n - size)):
        own = payoffs if side == SIDES[0] else exchanged(payoffs)
        mixture = [abs(weight) for weight in weights(part(own, range(size), range(size)))]
        if not (row := next(filter(None, (maker(own, mixture) for _ in range(_TRIES))), None)):
            return None
        payoffs = [*own, row] if side == SIDES[0] else exchanged([*own, row])
    rows, columns = stream.shuffled(range(m)), stream.shuffled(range(n))
    payoffs = part(payoffs, rows, columns)
    used = ([k for k, origin in enumerate(order) if origin < size] for order in (rows, columns))
    return payoffs, equaliser(payoffs, *used).normalised()


def shortfall(row: Sequence[int], payoffs: Payoffs, mixture: Sequence[int]) -> Fraction:
    """How much less than the value a row earns against the optimal strategy. The core comes first in the game."""
    return Fraction(sum(w * (a - b) for w, a, b in zip(mixture, payoffs[0], row, strict=False)), sum(mixture))


def rivals(least: Fraction, most: Fraction, stream: Stream) -> RowMaker:
    """Rows with such a shortfall that no other row beats, and that beat none."""

    def maker(payoffs: Payoffs, mixture: Sequence[int]) -> list[int] | None:
        low, high = min(map(min, payoffs)), max(map(max, payoffs))
        spare = min(3, _SPANS[2] + 1 - high + low)
        below = stream.between(0, spare)
        values = range(max(low - below, -LARGEST), min(high + spare - below, LARGEST) + 1)
        (row,) = entries(1, len(payoffs[0]), values, stream)
        if any(is_beaten(row, other) or is_beaten(other, row) for other in payoffs):
            return None
        return row if least <= shortfall(row, payoffs, mixture) <= most else None

    return maker


def dominated(by_mixture: Sequence[bool], stream: Stream) -> RowMaker:
    """Rows a little below another row, or below a mixture of two and no single one, as `by_mixture` says in turn."""

    def maker(payoffs: Payoffs, mixture: Sequence[int]) -> list[int] | None:
        mixed = by_mixture[len(payoffs) + len(payoffs[0]) - 2 * len(mixture)]
        one, other, *_ = stream.shuffled(payoffs)
        a, b = stream.choice(PROPORTIONS) if mixed else (1, 0)
        row = [(a * x + b * y) // (a + b) - stream.below(2 if mixed else 4) for x, y in zip(one, other, strict=True)]
        if min(row) < -LARGEST or row in payoffs or (mixed and any(is_beaten(row, line) for line in payoffs)):
            return None
        return row if shortfall(row, payoffs, mixture) > 0 else None

    return maker
