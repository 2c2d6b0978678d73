"""Problems that take the ordered number of cuts, without a tie, to an optimum that rounding does not find."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from simplexam.model.numbers import Vector
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search.integer_problems import IntegerShape, candidates, is_a_rounding
from simplexam.search.whole_tableau import Blemish, WholeTableau

# In units: how far a cut must move the optimum, for a picture to show both points.
_MOVE = 0.45


def programmes(shape: IntegerShape, source: str, cuts: int, stream: Stream) -> Iterator[Problem]:
    for one in candidates(shape, stream):
        with suppress(Blemish):
            path = _path(one.root, source, cuts)
            moves = (sum(float(a - b) ** 2 for a, b in zip(*two, strict=True)) for two in pairwise(path))
            if not is_a_rounding(path[-1], path[0]) and min(moves) > _MOVE**2 and one.is_presentable():
                yield one.problem()


def _path(tableau: WholeTableau, source: str, cuts: int) -> list[Vector]:
    """The optimum before each cut, and after the last. Raises Blemish unless that is the first whole one.

    Courses differ on whether a slack's row may be the source, so only three cuts, which are rare, ever need one.
    """
    path, n = [tableau], len(tableau.free) - 1
    for _ in range(cuts):
        size = tableau.determinant
        parts = [(row[0] % size, j, row) for j, row in zip(tableau.basis, tableau.rows, strict=True) if j >= 0]
        ranked = sorted((-part if source == "largest" else j, j, row) for part, j, row in parts if part)
        if not ranked or (ranked[0][1] >= n and cuts < 3) or (ranked[1:] and ranked[0][0] == ranked[1][0]):
            raise Blemish
        if not (after := tableau.with_row([-(a % size) for a in ranked[0][2]])):
            raise Blemish
        path.append(tableau := after)
    if any(row[0] % tableau.determinant for row in tableau.rows):
        raise Blemish
    return [one.point() for one in path]
