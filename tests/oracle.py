"""What the tests compare with: HiGHS, the course's worked examples, and seeded random problems."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import highspy
import numpy as np

from simplexam.model.problem import Problem
from simplexam.model.serial import problem_from_json

DATA = Path(__file__).parent / "data"
CASES = {
    case["id"]: case for name in ("course", "pitfalls") for case in json.loads((DATA / f"{name}.json").read_text())
}


def case_problem(name):
    return problem_from_json(CASES[name]["problem"])


def _run(problem, objective):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    for cost, (low, high) in zip(objective, problem.bounds, strict=True):
        solver.addCol(float(cost), -np.inf if low is None else low, np.inf if high is None else high, 0, [], [])
    for row in problem.constraints:
        low = -np.inf if row.relation == "<=" else float(row.rhs)
        high = np.inf if row.relation == ">=" else float(row.rhs)
        solver.addRow(low, high, problem.n, list(range(problem.n)), [float(a) for a in row.coefficients])
    for j in problem.integer:
        solver.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.run()
    return solver.getModelStatus() == highspy.HighsModelStatus.kOptimal, solver.getObjectiveValue()


def highs(problem):
    """(status, value). Feasibility is asked apart, as HiGHS may answer "unbounded or infeasible"."""
    solved, value = _run(problem, [-problem.sign * cost for cost in problem.objective])
    if solved:
        return "optimal", -problem.sign * value + float(problem.constant)
    return ("unbounded" if _run(problem, [0] * problem.n)[0] else "infeasible"), None


def agrees_with_highs(problem, status, value):
    expected, optimum = highs(problem)
    return status == expected and (optimum is None or abs(optimum - Fraction(value)) <= 1e-6 * (1 + abs(optimum)))


def random_problem(random, size=4):
    """Any relations, signs and bounds, with many zeros and dependent rows."""
    n, m = random.randint(1, size), random.randint(0, size)
    entries = [-2, -1, 0, 0, 1, 1, 2, 3]
    rows = [
        (
            random.choices(entries, k=n),
            random.choice(["<=", "<=", ">=", "="]),
            random.choice([-3, 0, 0, 1, 2, 6]),
        )
        for _ in range(m)
    ]
    if rows and random.random() < 0.2:
        a, _, b = random.choice(rows)
        rows.append(([2 * entry for entry in a], "=", 2 * b))
    ranges = [(0, None)] * 24 + [(None, None), (None, 0), (1, None), (0, 2), (-1, 3), (2, 2), (None, 4)] * 3
    bounds = random.choices([*ranges, (2, 1)], k=n)
    problem = Problem.of(random.choice(["max", "min"]), random.choices(entries, k=n), rows, bounds)
    return replace(problem, constant=Fraction(random.choice([0, 0, 0, 5])))


def is_implied(problem, i, others):
    """Whether row i holds wherever these rows and the bounds do."""
    row, relation, b = problem.constraints[i]
    rest = tuple(problem.constraints[k] for k in others)
    for sense, side in {"<=": [("max", 1)], ">=": [("min", -1)], "=": [("max", 1), ("min", -1)]}[relation]:
        status, value = highs(Problem(sense, row, rest, problem.bounds))
        if status == "unbounded" or (status == "optimal" and side * (value - b) > 1e-7):
            return False
    return True


def random_integer_problem(random):
    """Free and bounded variables in a box, most of them whole, with fractional vertices."""
    problem = random_problem(random)
    rows = [row._replace(rhs=row.rhs + Fraction(random.randint(0, 4), 2)) for row in problem.constraints]
    for _ in range(2):
        a = tuple(Fraction(random.randint(-3, 9)) for _ in range(problem.n))
        rows += Problem.of("max", a, [(a, "<=", random.randint(5, 40)), (a, ">=", -random.randint(5, 40))]).constraints
    integer = tuple(j for j in range(problem.n) if random.random() < 0.8) or (0,)
    return replace(problem, constraints=tuple(rows), integer=integer)
