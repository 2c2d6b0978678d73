"""A row that is added to a last tableau."""

from itertools import product

from simplexam.model.problem import Problem
from simplexam.simplex.added_rows import relaxed, with_row
from simplexam.simplex.methods import solve


def test_added_rows_may_hold_a_variable_that_the_first_basis_had():
    problem = Problem.of("min", [5, 5, 3], [([1, 1, 6], ">=", 11)])
    first = relaxed(problem, "dantzig", "index")
    assert first.form.start == (0,)
    rows = [([1, 0, 0], ">=", 1), ([2, 0, 1], "<=", 1), ([1, 1, 0], "<=", 0), ([1, 0, 1], ">=", 4)]
    statuses = set()
    for one, other in product(Problem.of("min", [0, 0, 0], rows).constraints, repeat=2):
        trace = with_row(with_row(first, one), other)
        found, expected = trace.to_json(), solve(trace.problem).to_json()
        assert (found["status"], found["value"]) == (expected["status"], expected["value"])
        statuses.add(found["status"])
    assert statuses == {"optimal", "infeasible"}
