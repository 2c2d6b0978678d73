"""Blanked entries of a problem and its tableau, found one by one.

Each follows from an identity that is linear in it, with every other number known and a coefficient that is not
zero. The chain of these steps is therefore both the worked key and the proof that no other filling fits.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from simplexam.model.numbers import ZERO, Matrix
from simplexam.model.standard import StandardForm
from simplexam.simplex.basis import Position, entry
from simplexam.simplex.factors import identity
from simplexam.simplex.tableau import Tableau


class Identity(NamedTuple):
    """`left` is the sum of the `products`, less `cost` if there is one. `name` says which law it is."""

    name: str
    left: Position
    products: tuple[tuple[Position, Position], ...]
    cost: Position | None = None

    @property
    def positions(self) -> list[Position]:
        return [self.left, *(position for pair in self.products for position in pair), *filter(None, [self.cost])]


class Deduction(NamedTuple):
    """A blank, its number, and the identity that gives it."""

    position: Position
    value: Fraction
    identity: Identity


def deduce(form: StandardForm, tableau: Tableau, blanks: Sequence[Position]) -> list[Deduction] | None:
    """Every blank, in an order in which it can be found; None if some cannot. The first basis must be the slacks."""
    laws = [(identity, identity.positions) for identity in _identities(form, tableau)]
    found: dict[Position, Fraction] = {}
    chain: list[Deduction] = []

    def excess(identity: Identity, trial: dict[Position, Fraction]) -> Fraction:
        def number(position: Position) -> Fraction:
            return trial[position] if position in blanks else entry(form, tableau, position)

        total = sum((number(a) * number(b) for a, b in identity.products), ZERO)
        return total - (number(identity.cost) if identity.cost else 0) - number(identity.left)

    while missing := set(blanks) - set(found):
        ready = [(law, gaps[0]) for law, used in laws if len(gaps := [p for p in used if p in missing]) == 1]
        # An entry that can be computed outright comes before one that takes an equation.
        for law, position in sorted(ready, key=lambda pair: pair[0].left != pair[1]):
            at_zero, at_one = (excess(law, {**found, position: Fraction(trial)}) for trial in (0, 1))
            if at_zero != at_one:
                found[position] = at_zero / (at_zero - at_one)
                chain.append(Deduction(position, found[position], law))
                break
        else:
            return None
    return chain


def copyable(form: StandardForm, tableau: Tableau) -> set[Position]:
    """The entries whose number, up to its sign, can be taken from elsewhere on the page without computing."""

    def size(position: Position) -> Fraction:
        return abs(entry(form, tableau, position))

    found: set[Position] = set()
    for i, j in product((None, *range(len(tableau.rows))), (None, *range(len(form.costs)))):
        if size(after := Position(i, j)) == size(before := Position(i, j, "problem")):
            found |= {before, after}
    # An identity that comes down to a = ±b only repeats a number, as all those of an unchanged row do.
    for law in _identities(form, tableau):
        alone = [at for at in (law.left, law.cost) if at and size(at)]
        pairs = [pair for pair in law.products if all(map(size, pair))]
        if alone and len(alone) + len(pairs) == 2 and all(1 in (size(a), size(b)) for a, b in pairs):
            found.update(alone, *pairs)
    return found


def _identities(form: StandardForm, tableau: Tableau) -> Iterator[Identity]:
    def given(row: int | None, column: int | None) -> Position:
        return Position(row, column, "problem")

    basis, slacks = list(enumerate(tableau.basis)), list(enumerate(form.start))
    for j in (None, *tableau.non_basic()):
        cost = None if j is None else given(None, j)
        if j not in form.start:
            for i, _ in basis:
                yield Identity("inverse", Position(i, j), tuple((Position(i, s), given(k, j)) for k, s in slacks))
        for i, _ in basis:
            yield Identity("basis", given(i, j), tuple((given(i, b), Position(k, j)) for k, b in basis))
        yield Identity("costs", Position(None, j), tuple((given(None, b), Position(k, j)) for k, b in basis), cost)
        if j not in form.start:
            priced = tuple((Position(None, s), given(k, j)) for k, s in slacks)
            yield Identity("prices", Position(None, j), priced, cost)


def inversion(matrix: Matrix) -> list[Matrix]:
    """Gauss–Jordan elimination from (B | I) to (I | B⁻¹): the start, then each column that needs clearing."""
    size = len(matrix)
    stages = [tuple(row + unit for row, unit in zip(matrix, identity(size), strict=True))]
    for k in range(size):
        rows = list(stages[-1])
        swap = next(i for i in range(k, size) if rows[i][k])
        rows[k], rows[swap] = rows[swap], rows[k]
        lead = tuple(a / rows[k][k] for a in rows[k])
        cleared = tuple(
            lead if i == k else tuple(a - row[k] * b for a, b in zip(row, lead, strict=True)) if row[k] else row
            for i, row in enumerate(rows)
        )
        if cleared != stages[-1]:
            stages.append(cleared)
    return stages
