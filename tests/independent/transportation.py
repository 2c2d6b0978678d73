"""`transportation`: the start and the u–v method by the rules on the sheet, and uniqueness by HiGHS."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product

import networkx as nx

from .fields import agree, expect, same
from .programme import Programme, check_point

# Beyond any sum of the data, so it compares as the symbol does.
M = Fraction(10) ** 200


class Table:
    """The balanced table. A plan maps the occupied cells to their amounts. `ties` lists the choices that were tied."""

    def __init__(self, given):
        self.supply, self.demand = list(given["supply"]), list(given["demand"])
        self.m, self.n = len(self.supply), len(self.demand)
        self.real = list(product(range(self.m), range(self.n)))
        self.excess = sum(self.supply) - sum(self.demand)
        if self.excess:
            (self.demand if self.excess > 0 else self.supply).append(abs(self.excess))
        self.cost = dict.fromkeys(product(range(len(self.supply)), range(len(self.demand))), 0)
        self.cost |= {(i, j): M if given["costs"][i][j] is None else given["costs"][i][j] for i, j in self.real}
        self.ties = []

    def programme(self):
        supply, demand = ("<=" if side * self.excess > 0 else "=" for side in (1, -1))
        rows = [([int(i == k) for i, _ in self.real], supply, self.supply[k]) for k in range(self.m)]
        rows += [([int(j == k) for _, j in self.real], demand, self.demand[k]) for k in range(self.n)]
        costs = [self.cost[cell] for cell in self.real]
        return Programme("min", [c * (c != M) for c in costs], rows, [(0, 0 if c == M else None) for c in costs])

    def matrix(self, plan):
        return [[plan.get((i, j), 0) for j in range(self.n)] for i in range(self.m)]

    def value(self, plan):
        total = sum(self.cost[cell] * amount for cell, amount in plan.items())
        return None if any(amount and self.cost[cell] == M for cell, amount in plan.items()) else total

    def cheapest(self, cells):
        tied = [cell for cell in cells if self.cost[cell] == min(map(self.cost.get, cells))]
        if len(tied) > 1 and tied[0] in self.real:
            self.ties.append("the cheapest cell")
        return tied[0]

    def vogel(self, cells):
        lines = [[cell for cell in cells if cell[k] == at] for k in (0, 1) for at in sorted({c[k] for c in cells})]
        gaps = [second - first for first, second, *_ in (sorted(map(self.cost.get, line)) for line in lines)]
        chosen = [self.cheapest(line) for line, gap in zip(lines, gaps, strict=True) if gap == max(gaps)]
        if len(set(chosen)) > 1:
            self.ties.append("Vogel's difference")
        return chosen[0]

    def start(self, rule):
        supply, demand, plan = list(self.supply), list(self.demand), {}
        choose = {"north-west": min, "least-cost": self.cheapest, "vogel": self.vogel}[rule]
        while cells := [(i, j) for i, j in self.cost if supply[i] and demand[j]]:
            last_line = 1 in (len({i for i, _ in cells}), len({j for _, j in cells}))
            i, j = cells[0] if last_line else choose(cells)
            plan[i, j] = min(supply[i], demand[j])
            supply[i] -= plan[i, j]
            demand[j] -= plan[i, j]
        return self.with_zeros(plan)

    def given(self, matrix):
        plan = {(i, j): matrix[i][j] for i, j in self.real if matrix[i][j]}
        for i, j in set(self.cost) - set(self.real):
            k, total = (0, self.supply[i]) if j == self.n else (1, self.demand[j])
            if left := total - sum(amount for cell, amount in plan.items() if cell[k] == (i, j)[k]):
                plan[i, j] = left
        return self.with_zeros(plan, [(i, j) for i, j in self.real if matrix[i][j] == 0])

    def with_zeros(self, plan, written=()):
        joined = nx.utils.UnionFind()
        for i, j in [*plan, *sorted(written, key=self.cost.get), *sorted(self.cost, key=self.cost.get)]:
            if joined[i] != joined[~j]:
                joined.union(i, ~j)
                plan = {(i, j): 0} | plan
        return plan

    def loops(self, plan):
        """Each empty cell's loop. Its corners gain and lose in turn, so its cost needs no potentials."""
        paths = dict(nx.all_pairs_shortest_path(nx.Graph((i, ~j) for i, j in plan)))
        for i, j in self.cost:
            if (i, j) not in plan:
                yield [(i, j), *((max(ends), ~min(ends)) for ends in pairwise(paths[i][~j]))]

    def change(self, loop):
        return sum(map(self.cost.get, loop[::2])) - sum(map(self.cost.get, loop[1::2]))

    def improved(self, plan):
        """Every plan of the u–v method, from this one to the last."""
        seen, bland = set(), False
        while True:
            yield plan
            bland |= frozenset(plan) in seen
            seen.add(frozenset(plan))
            if not (better := [loop for loop in self.loops(plan) if self.change(loop) < 0]):
                return
            loop = better[0] if bland else min(better, key=self.change)
            if sum(self.change(other) == self.change(loop) for other in better) > 1:
                self.ties.append("the entering cell")
            theta, leaves = min((plan[cell], cell) for cell in loop[1::2])
            plan = plan | {cell: plan.get(cell, 0) + theta * (-1) ** k for k, cell in enumerate(loop)}
            del plan[leaves]


def check(problem, solution, data, answer, order):
    table = Table(data["transportation"])
    same(problem, table.programme(), "the programme")
    given = data["start"] == "given"
    start = table.given(data["transportation"]["plan"]) if given else table.start(data["start"])
    agree(answer["start"], plan=table.matrix(start), value=table.value(start))
    agree(solution, start_value=table.value(start))
    plans = [start] if data["stop"] == "start" else list(table.improved(start))
    if data["stop"] != "start":
        agree(answer, status=solution["status"], pivots=len(plans) - 1)
        if solution["status"] == "optimal":
            agree(answer, plan=table.matrix(plans[-1]), value=solution["value"])
            same(table.value(plans[-1]), solution["value"], "the cost of the last plan")
            _check_another(problem, table, plans[-1], answer["another"])
    if order:
        _check_promises(table, plans, data, answer, order)


def _check_another(problem, table, plan, another):
    # The occupied cells hold no loop, so another optimum uses an empty one, perhaps of the dummy line.
    value, empty = table.value(plan), [int(cell not in plan) for cell in table.real]
    costs, constant = list(map(Fraction, empty)), 0
    for i, j in set(table.cost) - set(table.real) - set(plan):
        a, _, b = problem.rows[i if j == table.n else table.m + j]
        costs, constant = [c - entry for c, entry in zip(costs, a, strict=True)], constant + b
    elsewhere = replace(problem.with_rows((problem.costs, "<=", value)).towards(costs), constant=constant)
    same(another is not None, elsewhere.highs().value > 1e-4, "whether there is another optimum")
    if another is not None:
        check_point(problem, {"x": [amount for row in another for amount in row], "value": value}, value)
        expect(another != table.matrix(plan), "the other plan differs")


def _check_promises(table, plans, data, answer, order):
    options, outcome = order["options"], order["outcome"]
    agree(data, start=options["start"], stop=options["stop"])
    same((table.m, table.n), (order["constraints"], order["variables"]), "the size")
    same(("balanced", "surplus", "shortage")[(table.excess > 0) - (table.excess < 0)], options["balance"], "balance")
    same(("none", "one", "two")[list(table.cost.values()).count(M)], options["prohibited"], "prohibited")
    expect(all(table.cost[cell] != M for plan in plans for cell in plan), "no plan uses a prohibited route")
    same(table.ties, [], "the list of ties")
    zeros = [0 in plan.values() for plan in plans]
    expect(zeros[0] and zeros[-1] if outcome == "degenerate" else not any(zeros), f"the zeros suit {outcome}")
    expect(order["numbers"] != "nice" or not any(x % 5 for plan in plans for x in plan.values()), "multiples of 5")
    if data["stop"] == "end":
        agree(answer, pivots=order["pivots"])
        level = sum(table.change(loop) == 0 for loop in table.loops(plans[-1]))
        same((level, answer["another"] is not None), (outcome == "alternative",) * 2, "the zero reduced costs")
