"""The tableau of a basis, computed from the problem as stated, and the pivots that the rules allow in it.

Variables count from 1, the slacks after the problem's own.
"""

from functools import cached_property

from .algebra import ZERO, along, columns, dot, inverse, reduced
from .fields import agree, expect
from .programme import SLACK


def equations(problem):
    slacks = [i for i, (_, relation, _) in enumerate(problem.rows) if relation != "="]
    return [[*a, *(SLACK[relation] * (i == k) for k in slacks), b] for i, (a, relation, b) in enumerate(problem.rows)]


def with_slacks(problem, x):
    return [*x, *(SLACK[relation] * (b - dot(a, x)) for a, relation, b in problem.rows if relation != "=")]


def basis_at(problem, x):
    basis = [j for j, value in enumerate(with_slacks(problem, x), 1) if value]
    expect(len(basis) == len(problem.rows), "the vertex is not degenerate")
    return basis


class Tableau:
    """The `barred` variables never enter. `known` are the same equations in another basis, to save work."""

    def __init__(self, problem, basis, at_upper=(), barred=(), known=None):
        self.problem, self.basis, self.at_upper, self.barred = problem, list(basis), frozenset(at_upper), barred
        self.state = frozenset(basis), self.at_upper
        self.equations = rows = reduced(known or equations(problem), [j - 1 for j in basis])
        expect(rows is not None and len(rows) == len(basis), f"{basis} is a basis")
        self.rows, slacks = [row[:-1] for row in rows], len(rows[0]) - 1 - problem.n
        self.upper = [high for _, high in problem.bounds] + [None] * slacks
        costs = [*problem.costs, *[0] * slacks]
        self.basic_costs = [costs[j - 1] for j in basis]
        self.reduced = [ZERO - cost for cost in costs]
        for cost, row in zip(self.basic_costs, self.rows, strict=True):
            self.reduced = along(self.reduced, row, cost) if cost else self.reduced
        self.x = [high if j in at_upper else 0 for j, high in enumerate(self.upper, 1)]
        self.rhs = [row[-1] - dot(row[:-1], self.x) if at_upper else row[-1] for row in rows]
        for j, value in zip(basis, self.rhs, strict=True):
            self.x[j - 1] = value
        self.point = self.x[: problem.n]
        self.value = problem.value(self.point)

    @classmethod
    def given(cls, problem, json):
        """The tableau that the JSON shows, after checking each entry."""
        tableau = cls(problem, json["basis"], json.get("at_upper", ()))
        agree(json, rows=tableau.rows, rhs=tableau.rhs, reduced=tableau.reduced, value=tableau.value)
        return tableau

    @cached_property
    def inverse(self):
        return inverse([[row[j - 1] for j in self.basis] for row in equations(self.problem)])

    @property
    def prices(self):
        return [dot(self.basic_costs, column) for column in columns(self.inverse)]

    @cached_property
    def feasible(self):
        return self.problem.contains(self.point)

    @cached_property
    def improving(self):
        return [j for j in range(1, len(self.x) + 1) if self.gain(j) > 0 and j not in self.barred]

    @property
    def optimal(self):
        return self.feasible and not self.improving

    def gain(self, j):
        return self.problem.sign * self.reduced[j - 1] * (1 if j in self.at_upper else -1)

    def ratios(self, j):
        """How far the variable j can move before each variable meets a bound, itself first and then row by row."""
        found = {} if self.upper[j - 1] is None else {j: self.upper[j - 1]}
        for k, row, value in zip(self.basis, self.rows, self.rhs, strict=True):
            fall = -row[j - 1] if j in self.at_upper else row[j - 1]
            if fall > 0 or (fall and self.upper[k - 1] is not None):
                found[k] = (value if fall > 0 else value - self.upper[k - 1]) / fall
        return found

    def dual_ratios(self, k):
        row = self.rows[self.basis.index(k)]
        return {j: self.gain(j) / entry for j, entry in enumerate(row, 1) if entry < 0}

    def choice(self, rule, ties, anchor=None, eager=None, among=None):
        """The [entering, leaving] that the rule takes, by the primal method if it applies and else by the dual one.

        None stands for a variable that does not exist. The lexicographic rule adds ε, ε², … to the `anchor`'s
        right-hand sides or reduced costs. The variable `eager` leaves whenever it ties.
        """
        by_index, anchor = ties == "index" or rule == "bland", anchor or self
        if self.feasible:
            j = _first(among or self.improving, self.gain, self.ratios, rule)
            tied = least(self.ratios(j))
            if len(tied) < 2 or eager in tied:
                return [j, eager if eager in tied else next(iter(tied), None)]
            if rule == "lexicographic":
                return [j, min(tied, key=lambda k: self._ratio_of_epsilons(j, k, anchor))]
            return [j, j if j in tied else min(tied) if by_index else tied[0]]
        negative = [k for k in (sorted(self.basis) if by_index else self.basis) if self.x[k - 1] < 0]
        k = _first(negative, lambda k: -self.x[k - 1], self.dual_ratios, rule)
        tied = least(self.dual_ratios(k)) or [None]
        if rule == "lexicographic" and len(tied) > 1:
            return [min(tied, key=lambda j: self._dual_ratio_of_epsilons(j, k, anchor)), k]
        return [tied[0], k]

    def entry(self, k, j):
        return self.rows[self.basis.index(k)][j - 1]

    def _ratio_of_epsilons(self, j, k, anchor):
        side = -1 if j in self.at_upper else 1
        return [0 if j == k else side * self.entry(k, other) / self.entry(k, j) for other in anchor.basis]

    def _dual_ratio_of_epsilons(self, j, k, anchor):
        others = (other for other in range(1, len(self.x) + 1) if other not in anchor.basis)
        costs = (-self.entry(other, j) if other in self.basis else int(other == j) for other in others)
        return [cost / -self.entry(k, j) for cost in costs]

    def after(self, j, k):
        at_upper = self.at_upper ^ {j} if j == k else self.at_upper - {j}
        if j != k and self.upper[k - 1] is not None and (self.entry(k, j) < 0) != (j in self.at_upper):
            at_upper |= {k}
        basis = [j if other == k else other for other in self.basis]
        return Tableau(self.problem, basis, at_upper, self.barred, self.equations)


def least(ratios):
    smallest = min(ratios.values(), default=None)
    return [k for k, ratio in ratios.items() if ratio == smallest]


def _first(candidates, size, ratios, rule):
    def whole_step(k):
        return size(k) * min(ratios(k).values(), default=float("inf"))

    return candidates[0] if rule == "bland" else max(candidates, key=whole_step if rule == "greatest" else size)
