"""`assignment`: all assignments and all covers, by enumeration."""

from functools import cache
from itertools import combinations, permutations, product
from math import inf

from .algebra import columns
from .duality import check_dual_optimum
from .fields import agree, expect, same
from .programme import Programme


def check(problem, solution, data, answer, order):
    costs, sense = data["assignment"]["costs"], data["assignment"]["sense"]
    m, n = len(costs), len(costs[0])
    same(problem, _programme(costs, sense), "the programme")
    top = max((c for row in costs for c in row if c is not None), default=0)
    losses = [[inf if c is None else top - c if sense == "max" else c for c in row] for row in costs]
    size = max(m, n)
    square = [[losses[i][j] if i < m and j < n else 0 for j in range(size)] for i in range(size)]
    optima = _optima(square, m, n)
    agree(answer, status="optimal" if optima else "infeasible")
    if not optima:
        return _check_shortage(costs, answer)
    agree(answer, pairs=optima[0], value=sum(costs[i - 1][j - 1] for i, j in optima[0]))
    expect(answer["other"] in (optima[1:] or [None]), "`other` is another optimum, if there is one")
    same((len(answer["u"]), len(answer["v"])), (m, n), "the number of potentials")
    check_dual_optimum(problem, answer["u"] + answer["v"], solution["value"])
    table = tuple(map(tuple, columns(_less_minima(columns(_less_minima(square))))))
    same({answer["adjustments"]}, _adjustments(table, bool(order)), "the number of adjustments")
    if order:
        agree(order, constraints=m, variables=n, sense=sense, pivots=answer["adjustments"])
        same(len(optima), 1 + (order["outcome"] == "alternative"), "the number of optima")
        agree(order["options"], prohibited=("none", "one", "two")[sum(row.count(None) for row in costs)])
        expect(all(c in (None, *range(3, 25)) for row in costs for c in row), "the entries are from 3 to 24")


def _programme(costs, sense):
    m, n = len(costs), len(costs[0])
    cells = list(product(range(m), range(n)))
    rows = [([int(i == k) for i, _ in cells], "<=" if m > n else "=", 1) for k in range(m)]
    rows += [([int(j == k) for _, j in cells], "<=" if n > m else "=", 1) for k in range(n)]
    bounds = [(0, 0 if costs[i][j] is None else None) for i, j in cells]
    return Programme(sense, [costs[i][j] or 0 for i, j in cells], rows, bounds)


def _optima(square, m, n):
    """The best assignments as lists of pairs, those with the lowest columns first."""
    square = [[int(c) if c != inf and c == int(c) else c for c in row] for row in square]
    totals = {way: sum(map(list.__getitem__, square, way)) for way in permutations(range(len(square)))}
    least = min(totals.values())
    best = (way for way, total in totals.items() if total == least < inf)
    pairs = dict.fromkeys(tuple((i + 1, j + 1) for i, j in enumerate(way) if i < m and j < n) for way in best)
    return [list(map(list, found)) for found in pairs]


def _less_minima(matrix):
    return [[entry - min(row) for entry in row] for row in matrix]


@cache
def _adjustments(table, any_cover):
    """The numbers of adjustments that are left, under any smallest covers or under those with the most rows."""
    lines = range(len(table))
    chosen = (rows for k in range(len(table), -1, -1) for rows in combinations(lines, k))
    covers = [(rows, {j for i in lines if i not in rows for j in lines if table[i][j] == 0}) for rows in chosen]
    fewest = min(len(rows) + len(others) for rows, others in covers)
    if fewest == len(table):
        return {0}
    counts = set()
    for rows, others in [cover for cover in covers if sum(map(len, cover)) == fewest][: None if any_cover else 1]:
        least = min(table[i][j] for i in lines for j in lines if i not in rows and j not in others)
        after = tuple(tuple(table[i][j] + least * ((i in rows) + (j in others) - 1) for j in lines) for i in lines)
        counts |= {count + 1 for count in _adjustments(after, any_cover)}
    return counts


def _check_shortage(costs, answer):
    rows, others = answer["rows"], answer["columns"]
    if len(others) > len(rows):
        costs, rows, others = columns(costs), others, rows
    expect(len(costs) <= len(costs[0]) and len(set(rows)) > len(others), "lines that need partners have too few")
    allowed = {j + 1 for i in rows for j, cost in enumerate(costs[i - 1]) if cost is not None}
    same(sorted(others), sorted(allowed), "the list of their partners")
