"""A linear programme, solved exactly by the plainest simplex method, and in floating point by HiGHS."""

import operator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

import highspy

from .algebra import FAR, along, dot, pivot, times, unit, whole
from .fields import agree, expect, same

HOLDS = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}
_PRIMAL = 4
SLACK = {"<=": 1, ">=": -1, "=": 0}


class Result(NamedTuple):
    status: str
    value: Fraction | None = None
    x: list | None = None


def row_of(json):
    return json["coefficients"], json["relation"], json["rhs"]


@dataclass(frozen=True)
class Programme:
    sense: str
    costs: list
    rows: list
    bounds: list
    constant: Fraction = 0
    integer: tuple = ()

    @classmethod
    def of(cls, json):
        rows, bounds = list(map(row_of, json["constraints"])), list(map(tuple, json["bounds"]))
        integer = tuple(j - 1 for j in json.get("integer", ()))
        return cls(json["sense"], json["objective"], rows, bounds, json.get("constant", 0), integer)

    @property
    def n(self):
        return len(self.costs)

    @property
    def sign(self):
        return 1 if self.sense == "max" else -1

    @property
    def rhs(self):
        return [b for _, _, b in self.rows]

    @property
    def limits(self):
        """The rows, and then the bounds as rows."""
        ends = ((j, *end) for j, pair in enumerate(self.bounds) for end in zip((">=", "<="), pair, strict=True))
        return [*self.rows, *((unit(self.n, j), relation, b) for j, relation, b in ends if b is not None)]

    @property
    def cone(self):
        """The directions in which the region has no end."""
        bounds = [tuple(None if end is None else 0 for end in pair) for pair in self.bounds]
        return replace(self.with_rhs([0] * len(self.rows)), bounds=bounds, constant=0, integer=())

    @property
    def optimal_face(self):
        return self.with_rows((self.costs, "=", self.relaxed.value - self.constant))

    def with_rows(self, *rows):
        return replace(self, rows=[*self.rows, *rows])

    def with_rhs(self, rhs):
        return replace(self, rows=[(a, relation, b) for (a, relation, _), b in zip(self.rows, rhs, strict=True)])

    def towards(self, costs, sense="max"):
        return replace(self, sense=sense, costs=costs, constant=0)

    def value(self, x):
        return dot(self.costs, x) + self.constant

    def contains(self, x):
        inside = zip(x, self.bounds, strict=True)
        inside = all((low is None or low <= v) and (high is None or v <= high) for v, (low, high) in inside)
        return inside and all(HOLDS[relation](dot(a, x), b) for a, relation, b in self.rows)

    def allows(self, x):
        return self.contains(x) and all(whole(x[j]) for j in self.integer)

    def span(self, costs):
        """The least and the greatest value of a linear function over the region. None is no end."""
        return [self.towards(costs, sense).relaxed.value for sense in ("min", "max")]

    def has_one_optimum(self):
        low, high = self.optimal_face.span([FAR**j for j in range(self.n)])
        return low is not None and low == high

    @cached_property
    def relaxed(self):
        """The exact result without the integer conditions."""
        origin = [next((end for end in pair if end is not None), 0) for pair in self.bounds]
        moves = [(j, 1) for j, (low, high) in enumerate(self.bounds) if low is not None or high is None]
        moves += [(j, -1) for j, (low, _) in enumerate(self.bounds) if low is None]
        tops = [(unit(self.n, j), "<=", pair[1]) for j, pair in enumerate(self.bounds) if None not in pair]
        rows = [*self.rows, *tops]
        equations = [
            [*(s * a[j] for j, s in moves), *times(SLACK[relation], unit(len(rows), i)), b - dot(a, origin)]
            for i, (a, relation, b) in enumerate(rows)
        ]
        found = _maximise([self.sign * s * self.costs[j] for j, s in moves] + [0] * len(rows), equations)
        if isinstance(found, str):
            return Result(found)
        x = list(map(Fraction, origin))
        for k, (j, s) in enumerate(moves):
            x[j] += s * found.get(k, 0)
        return Result("optimal", self.value(x), x)

    def highs(self):
        """The result with the integer conditions, without x. HiGHS cannot always tell unbounded from infeasible."""
        value = self._highs(times(-self.sign, self.costs))
        if value is not None:
            return Result("optimal", -self.sign * value + self.constant)
        return Result("infeasible" if self._highs([0] * self.n) is None else "unbounded")

    def _highs(self, costs):
        # The time limit counts all that a solver has ever done, so each search for integers gets a new one.
        solver, endless = _solver(20.0) if self.integer else _shared_solver(), highspy.kHighsInf
        solver.clearModel()
        for cost, (low, high) in zip(costs, self.bounds, strict=True):
            solver.addCol(cost, -endless if low is None else low, endless if high is None else high, 0, [], [])
        for a, relation, b in self.rows:
            ends = (-endless if relation == "<=" else b, endless if relation == ">=" else b)
            solver.addRow(*ends, self.n, range(self.n), list(map(float, a)))
        for j in self.integer:
            solver.changeColIntegrality(j, highspy.HighsVarType.kInteger)
        solver.run()
        status, known = solver.getModelStatus(), highspy.HighsModelStatus
        if status == known.kUnknown:
            # Its dual simplex method gives up on one unbounded problem in thousands.
            model, solver = solver.getModel(), _solver()
            solver.passModel(model)
            solver.setOptionValue("simplex_strategy", _PRIMAL)
            solver.run()
            status = solver.getModelStatus()
        if status not in (known.kOptimal, known.kInfeasible, known.kUnbounded, known.kUnboundedOrInfeasible):
            raise RuntimeError(f"HiGHS does not decide the problem: {status}")
        return solver.getObjectiveValue() if status == known.kOptimal else None


def _solver(seconds=highspy.kHighsInf):
    """Without the heuristics, which take far longer than the whole search in problems as small as these."""
    # All solvers share their threads, and one that asks for fewer than are running fails.
    highspy.Highs.resetGlobalScheduler(True)
    solver, heuristics = highspy.Highs(), ("feasibility_jump", "rins", "rens", "root_reduced_cost")
    options = {"output_flag": False, "presolve": "off", "threads": 1, "mip_rel_gap": 0.0, "time_limit": seconds}
    for option in (options | {f"mip_heuristic_run_{name}": False for name in heuristics}).items():
        solver.setOptionValue(*option)
    return solver


_shared_solver = cache(_solver)


def _maximise(costs, equations):
    """The basic variables at a maximum over Ax = b, x ≥ 0, or why there is none. Two phases, by Bland's rule."""
    n = len(costs)
    rows = [times(-1, row) if row[-1] < 0 else row for row in equations]
    basis = list(range(n, n + len(rows)))
    rows += [[*times(-1, costs), 0], [-sum(row[j] for row in rows) for j in range(n + 1)]]

    def climb():
        while (j := next((j for j in range(n) if rows[-1][j] < 0), None)) is not None:
            ratios = [(Fraction(rows[i][-1]) / rows[i][j], k, i) for i, k in enumerate(basis) if rows[i][j] > 0]
            if not ratios:
                return False
            i = min(ratios)[2]
            pivot(rows, i, j)
            basis[i] = j
        return True

    climb()
    if rows.pop()[-1]:
        return "infeasible"
    for i, k in enumerate(basis):
        if k >= n and (j := next((j for j in range(n) if rows[i][j]), None)) is not None:
            pivot(rows, i, j)
            basis[i] = j
    return {k: rows[i][-1] for i, k in enumerate(basis)} if climb() else "unbounded"


def close(exact, rough):
    return abs(exact - rough) <= 1e-5 * (1 + abs(rough))


def check_solution(problem, solution):
    """The `status`, `value` and `x` that every exercise has."""
    status, value, _ = problem.highs()
    same(solution["status"], status, "the status")
    if status != "optimal":
        return agree(solution, value=None, x=None)
    expect(close(solution["value"], value), f"HiGHS's optimum {value} is {solution['value']}")
    check_point(problem, solution, solution["value"])


def check_point(problem, found, value):
    expect(problem.allows(found["x"]), "x is feasible")
    same(problem.value(found["x"]), value, "the objective at x")
    same(found["value"], value, "the value")


def check_result(problem, answer, solution):
    """An answer that repeats the status, and gives an optimum if there is one."""
    same(answer["status"], solution["status"], "the status")
    if solution["status"] == "optimal":
        check_point(problem, answer, solution["value"])


def check_ray(problem, point, ray):
    expect(problem.contains(point) and problem.cone.contains(ray), "the ray is feasible")
    expect(problem.sign * problem.value(along(point, ray)) > problem.sign * problem.value(point), "the ray improves")
