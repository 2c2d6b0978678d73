"""The tableau of a basis, computed from the problem as stated, and the pivots that the rules allow in it.

Variables count from 1, the slacks after the problem's own.
"""

from .algebra import columns, dot, inverse, reduced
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
    def __init__(self, problem, basis, at_upper=()):
        self.problem, self.basis, self.at_upper = problem, list(basis), set(at_upper)
        rows = reduced(equations(problem), [j - 1 for j in basis])
        expect(rows is not None and len(rows) == len(basis), f"{basis} is a basis")
        self.rows, slacks = [row[:-1] for row in rows], len(rows[0]) - 1 - problem.n
        self.upper = [high for _, high in problem.bounds] + [None] * slacks
        costs = [*problem.costs, *[0] * slacks]
        self.basic_costs = [costs[j - 1] for j in basis]
        self.reduced = [dot(self.basic_costs, a) - c for a, c in zip(columns(self.rows), costs, strict=True)]
        self.x = [high if j in at_upper else 0 for j, high in enumerate(self.upper, 1)]
        self.rhs = [row[-1] - dot(row[:-1], self.x) for row in rows]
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

    @property
    def inverse(self):
        return inverse([[row[j - 1] for j in self.basis] for row in equations(self.problem)])

    @property
    def prices(self):
        return [dot(self.basic_costs, column) for column in columns(self.inverse)]

    @property
    def feasible(self):
        return self.problem.contains(self.point)

    @property
    def improving(self):
        return [j for j in range(1, len(self.x) + 1) if self.gain(j) > 0]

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

    def choices(self, rule, ties):
        """The [entering, leaving] that the rule takes, by the primal method if it applies and else by the dual one.

        A tie under the lexicographic rule leaves all the tied pairs. None stands for a variable that does not exist.
        """
        by_index = ties == "index" or rule == "bland"
        if self.feasible:
            j = _first(self.improving, self.gain, self.ratios, rule)
            tied = least(self.ratios(j)) or [None]
            chosen = j if j in tied else min(tied) if by_index else tied[0]
            return [[j, k] for k in tied if k == chosen or rule == "lexicographic"]
        negative = [k for k in (sorted(self.basis) if by_index else self.basis) if self.x[k - 1] < 0]
        k = _first(negative, lambda k: -self.x[k - 1], self.dual_ratios, rule)
        tied = least(self.dual_ratios(k)) or [None]
        return [[j, k] for j in (tied if rule == "lexicographic" else tied[:1])]

    def after(self, j, k):
        at_upper = self.at_upper ^ {j} if j == k else self.at_upper - {j}
        if j != k and self.feasible and (self.rows[self.basis.index(k)][j - 1] < 0) != (j in self.at_upper):
            at_upper |= {k}
        return Tableau(self.problem, [j if other == k else other for other in self.basis], at_upper)

    def followed(self, pivots, settings):
        """The last tableau, after checking that the rule makes these pivots."""
        tableau, rule, seen = self, settings["rule"], set()
        for pair in pivots:
            state = frozenset(tableau.basis), frozenset(tableau.at_upper)
            rule = settings["escape"] if state in seen else rule
            seen.add(state)
            expect(not tableau.optimal, "the pivots stop at an optimum")
            expect(pair in tableau.choices(rule, settings["ties"]), f"the rule takes the pivot {pair}")
            tableau = tableau.after(*pair)
        return tableau


def least(ratios):
    return [k for k, ratio in ratios.items() if ratio == min(ratios.values())]


def _first(candidates, size, ratios, rule):
    def whole_step(k):
        return size(k) * min(ratios(k).values(), default=float("inf"))

    return candidates[0] if rule == "bland" else max(candidates, key=whole_step if rule == "greatest" else size)
