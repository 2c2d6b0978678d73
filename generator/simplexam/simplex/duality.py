"""The dual problem, and what complementary slackness says about a point."""

from dataclasses import replace
from typing import NamedTuple

from simplexam.model.errors import InputError
from simplexam.model.numbers import ZERO, Vector, dot
from simplexam.model.problem import FREE, MIRRORED, NON_NEGATIVE, NON_POSITIVE, Bound, Constraint, Problem, Relation
from simplexam.simplex import factors

# Both tables are for a maximum; a minimum mirrors the relation.
_SIGN_FOR: dict[Relation, Bound] = {"<=": NON_NEGATIVE, ">=": NON_POSITIVE, "=": FREE}
_RELATION_FOR: dict[Bound, Relation] = {NON_NEGATIVE: ">=", NON_POSITIVE: "<=", FREE: "="}


def has_only_signs(problem: Problem) -> bool:
    """Whether every variable is non-negative, non-positive or free."""
    return all(bound in _RELATION_FOR for bound in problem.bounds)


def bounds_as_rows(problem: Problem) -> Problem:
    """The same problem with every bound other than a sign written as a constraint."""
    rows, signs = list(problem.constraints), []
    for unit, (low, high) in zip(factors.identity(problem.n), problem.bounds, strict=True):
        positive, negative = low is not None and low >= 0, high is not None and high <= 0
        sign = NON_NEGATIVE if positive else NON_POSITIVE if negative else FREE
        signs.append(sign)
        if low is not None and low != sign.lower:
            rows.append(Constraint(unit, ">=", low))
        if high is not None and high != sign.upper:
            rows.append(Constraint(unit, "<=", high))
    return replace(problem, constraints=tuple(rows), bounds=tuple(signs))


def dual_of(problem: Problem) -> Problem:
    """The dual whose optimal y_i is the change of the optimal value per unit of b_i."""
    if not problem.m:
        raise InputError("a problem without constraints has no dual variables; add a constraint")
    if not has_only_signs(problem):
        raise InputError(
            "the dual needs variables that are non-negative, non-positive or free; write other bounds as constraints"
        )

    def turned(relation: Relation) -> Relation:
        return relation if problem.sense == "max" else MIRRORED[relation]

    rows = tuple(
        Constraint(problem.column(j), turned(_RELATION_FOR[bound]), cost)
        for j, (bound, cost) in enumerate(zip(problem.bounds, problem.objective, strict=True))
    )
    signs = tuple(_SIGN_FOR[turned(row.relation)] for row in problem.constraints)
    return Problem("min" if problem.sense == "max" else "max", problem.rhs, rows, signs, problem.constant)


def are_optimal(problem: Problem, x: Vector, y: Vector) -> bool:
    """Both points are feasible and their values meet, which by weak duality proves both optimal."""
    dual = dual_of(problem)
    return problem.allows(x) and dual.allows(y) and problem.value(x) == dual.value(y)


class Partner(NamedTuple):
    """The only y that meets the complementary slackness conditions with a point x.

    It is zero outside the `tight` constraints, and meets as equations the dual constraints of the `support`, the
    variables that are free or not zero. x is optimal unless y breaks a sign or another dual constraint.
    """

    y: Vector
    tight: tuple[int, ...]
    support: tuple[int, ...]
    wrong_signs: tuple[int, ...]
    wrong_rows: tuple[int, ...]

    @property
    def is_feasible(self) -> bool:
        return not self.wrong_signs and not self.wrong_rows


def binding(problem: Problem, x: Vector) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The tight constraints, and the variables that are free or not zero."""
    tight = tuple(i for i, row in enumerate(problem.constraints) if dot(row.coefficients, x) == row.rhs)
    return tight, tuple(j for j, bound in enumerate(problem.bounds) if x[j] or bound == FREE)


def partner(problem: Problem, x: Vector) -> Partner | None:
    """None unless x is a feasible vertex that is not degenerate; only there is y determined."""
    tight, support = binding(problem, x)
    if not problem.allows(x) or not tight or len(tight) != len(support):
        return None
    square = [[problem.constraints[i].coefficients[j] for i in tight] for j in support]
    values = factors.solve_system(square, [problem.objective[j] for j in support])
    if values is None:
        return None
    solved = dict(zip(tight, values, strict=True))
    y, dual = tuple(solved.get(i, ZERO) for i in range(problem.m)), dual_of(problem)
    wrong_signs = tuple(i for i, bound in enumerate(dual.bounds) if not bound.allows(y[i]))
    wrong_rows = tuple(j for j, row in enumerate(dual.constraints) if not row.allows(y))
    return Partner(y, tight, support, wrong_signs, wrong_rows)
