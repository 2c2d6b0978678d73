"""A student with a pencil: a small simplex method that reads the printed problem and shares no code with the engine."""

from fractions import Fraction
from typing import NamedTuple

M = Fraction(10**9)
DUAL = ("dual-simplex", "lu-dual", "artificial-constraint")


def parts(number):
    """The constant and the coefficient of M."""
    of_m = (number / M).limit_denominator(1000) if abs(number) > 10**5 else Fraction(0)
    return number - of_m * M, of_m


class Move(NamedTuple):
    """`rivals` tie in the rule's choice, and `tied` of the `ratios` in the ratio test. A `flip` has no pivot."""

    enters: int
    leaves: int
    element: Fraction | None
    rivals: int = 1
    ratios: int = 0
    tied: int = 1
    to_upper: bool = False


class Pencil:
    """Rows end in their right-hand side. The last one holds z_j − c_j of the maximisation.

    A variable at its upper bound is replaced by its distance from that bound.
    """

    def __init__(self, problem, method, rule="dantzig", ties="index"):
        self.method, self.rule, self.ties, self.dual = method, rule, ties, method in DUAL
        self.sign = 1 if problem.sense == "max" else -1
        lows = [low for low, _ in problem.bounds]
        self.upper = {j: high - low for j, (low, high) in enumerate(problem.bounds) if high is not None}
        self.rows, slacks = [], []
        for entries, relation, b in problem.constraints:
            b -= sum(a * low for a, low in zip(entries, lows, strict=True))
            turn = -1 if (relation == ">=" if self.dual else b < 0) else 1
            self.rows.append([turn * a for a in (*entries, b)])
            slacks.append(turn * {"<=": 1, ">=": -1, "=": 0}[relation])
        costs = [self.sign * c for c in problem.objective]
        if self.dual and max(costs) > 0:
            self.rows.append([*(Fraction(1) for _ in costs), M])
            slacks.append(1)
        added = [(i, s) for i, s in enumerate(slacks) if s]
        self.real = len(costs) + len(added)
        added += [(i, 1) for i, s in enumerate(slacks) if s < 1]
        for i, row in enumerate(self.rows):
            row[-1:-1] = [Fraction(s * (k == i)) for k, s in added]
        self.basis = [len(costs) + added.index((i, 1)) for i in range(len(slacks))]
        self.constant = sum(c * low for c, low in zip(costs, lows, strict=True))
        self.artificial = len(costs) + len(added) - self.real
        self.costs = costs + [Fraction(0)] * (self.real - len(costs))
        self.rows.append([])
        self.flipped, self.moves, self.tableaux, self.bases = set(), [], [], []
        self.price(first=True)

    def price(self, *, first):
        """Write the objective row of the first or the second phase."""
        self.phase_one = first and self.artificial and self.method != "big-m"
        if self.phase_one:
            costs, value = [Fraction(0)] * self.real + [Fraction(-1)] * self.artificial, Fraction(0)
        else:
            costs = [-c if j in self.flipped else c for j, c in enumerate(self.costs)] + [-M * first] * self.artificial
            value = self.constant + sum(self.costs[j] * self.upper[j] for j in self.flipped)
        last = [*(-c for c in costs), value]
        for j, row in zip(self.basis, self.rows, strict=False):
            last = [a + costs[j] * b for a, b in zip(last, row, strict=True)]
        self.rows[-1] = last
        self.width = self.real + self.artificial * first
        self.write()

    def write(self):
        self.tableaux.append([[*row[: self.width], row[-1]] for row in self.rows])
        self.bases.append(tuple(self.basis))

    def solve(self, limit=40):
        """The status, or None after `limit` moves."""
        if self.dual and (columns := self.improving()):
            column = min(columns, key=lambda j: self.rows[-1][j])
            rivals = self.rows[-1][:-1].count(self.rows[-1][column])
            self.take(Move(column, self.basis[-1], Fraction(1), rivals))
        self.anchor = self.non_basic() if self.dual else list(self.basis)
        while len(self.moves) < limit:
            if candidates := self.candidates():
                if not self.step(candidates):
                    return "infeasible" if self.dual else "unbounded"
            elif any(j >= self.real and row[-1] for j, row in zip(self.basis, self.rows, strict=False)):
                return "infeasible"
            elif self.phase_one:
                self.expel()
                self.price(first=False)
                self.anchor = list(self.basis)
            else:
                return "unbounded" if parts(self.rows[-1][-1])[1] else "optimal"
        return None

    @property
    def value(self):
        return self.sign * self.rows[-1][-1]

    def non_basic(self):
        return [j for j in range(self.real) if j not in self.basis]

    def improving(self):
        return [j for j in self.non_basic() if self.rows[-1][j] < 0]

    def candidates(self):
        """The variables that the rule chooses from, each with its gain."""
        if self.dual:
            return {j: -row[-1] for j, row in zip(self.basis, self.rows, strict=False) if row[-1] < 0}
        return {j: -self.rows[-1][j] for j in self.improving()}

    def stops(self, chosen):
        """The ratio test, as pairs of a ratio and the move that it leads to."""
        if self.dual:
            row = self.rows[self.basis.index(chosen)]
            return [(self.rows[-1][j] / -row[j], Move(j, chosen, row[j])) for j in self.non_basic() if row[j] < 0]
        found = [(self.upper[chosen], Move(chosen, chosen, None))] if chosen in self.upper else []
        for j, row in zip(self.basis, self.rows, strict=False):
            if row[chosen] > 0:
                found.append((row[-1] / row[chosen], Move(chosen, j, row[chosen], to_upper=j in self.flipped)))
            elif row[chosen] < 0 and j in self.upper:
                move = Move(chosen, j, row[chosen], to_upper=j not in self.flipped)
                found.append(((row[-1] - self.upper[j]) / row[chosen], move))
        return found

    def legal(self, chosen):
        """The moves with the smallest ratio."""
        stops = self.stops(chosen)
        least = min((ratio for ratio, _ in stops), default=None)
        moves = [move for ratio, move in stops if ratio == least]
        return [move._replace(ratios=len(stops), tied=len(moves)) for move in moves]

    def step(self, gains):
        if self.rule == "bland":
            gains = {j: -j for j in gains}
        elif self.rule == "greatest":
            gains = {j: gain * min((r for r, _ in self.stops(j)), default=M**3) for j, gain in gains.items()}
        chosen = max(sorted(gains), key=gains.get)
        if moves := self.legal(chosen):
            self.take(min(moves, key=self.rank)._replace(rivals=list(gains.values()).count(gains[chosen])))
        return bool(moves)

    def rank(self, move):
        """What breaks a tie in the ratio test."""
        if self.rule == "lexicographic" and self.dual:
            edge = {j: -row[move.enters] for j, row in zip(self.basis, self.rows, strict=False)} | {move.enters: 1}
            return [edge.get(j, 0) / -move.element for j in self.anchor]
        if self.dual:
            return [move.enters]
        if move.element is None:
            return [0] * len(self.anchor) if self.rule == "lexicographic" else [-1]
        i = self.basis.index(move.leaves)
        if self.rule == "lexicographic":
            return [self.rows[i][j] * (-1 if j in self.flipped else 1) / move.element for j in self.anchor]
        return [i if self.ties == "row" and self.rule != "bland" else move.leaves]

    def take(self, move):
        if move.element is not None:
            i = self.basis.index(move.leaves)
            lead = [a / move.element for a in self.rows[i]]
            self.rows = [[a - row[move.enters] * b for a, b in zip(row, lead, strict=True)] for row in self.rows]
            self.rows[i], self.basis[i] = lead, move.enters
        j = move.leaves
        if j in self.upper and (move.element is None or move.element < 0):
            for row in self.rows:
                row[-1] -= row[j] * self.upper[j]
                row[j] = -row[j]
            self.flipped ^= {j}
        self.moves.append(move)
        self.write()

    def expel(self):
        """Pivot out each artificial variable left at zero, on a positive entry if there is one."""
        for j, i in [(j, i) for i, j in enumerate(self.basis) if j >= self.real]:
            row = self.rows[i]
            if columns := sorted((k for k in self.non_basic() if row[k]), key=lambda k, row=row: row[k] < 0):
                self.take(Move(columns[0], j, row[columns[0]]))
