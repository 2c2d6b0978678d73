"""A problem as equations over non-negative variables, with a unit column for every row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from simplexam.model.numbers import ONE, ZERO, M, Matrix, Number, Vector, dot, plus, signed, unit
from simplexam.model.problem import Bound, Constraint, Problem

Role = Literal["own", "shifted", "mirrored", "positive", "negative", "slack", "artificial"]


class Variable(NamedTuple):
    """A column. `source` is the problem's variable, or the row of a slack or an artificial one.

    A problem's x is `own` when x ≥ 0, `shifted` as x = lower + x′, `mirrored` as x = upper − x′, split into
    `positive` and `negative` when free, and has no column when fixed. `number` is the public count from 1;
    the negative part of x_j is −j, and the one artificial variable of the auxiliary problem is 0.
    """

    role: Role
    source: int
    number: int

    @property
    def structural(self) -> bool:
        return self.role not in ("slack", "artificial")

    @property
    def direction(self) -> int:
        return -1 if self.role in ("mirrored", "negative") else 1


class Origin(NamedTuple):
    """Where a row comes from, and the sign it was multiplied by.

    A `bound` row is the upper bound of variable `source`; a `twin` is the ≥ half of an equation that the dual
    method splits; `cap` is the artificial constraint.
    """

    kind: Literal["constraint", "bound", "twin", "cap"]
    source: int
    sign: int


@dataclass(frozen=True, slots=True)
class StandardForm:
    """Maximise `costs·x + constant` subject to `matrix·x = rhs` and `0 ≤ x ≤ upper`.

    `start` is the first basis, row by row. `offsets` is the problem's point at which every column is zero.
    The last `appended` rows came after the first tableau, so they may have entries in the other columns of `start`.
    """

    problem: Problem
    variables: tuple[Variable, ...]
    matrix: Matrix
    rhs: tuple[Number, ...]
    costs: Vector
    constant: Fraction
    origins: tuple[Origin, ...]
    offsets: Vector
    upper: tuple[Fraction | None, ...]
    start: tuple[int, ...]
    appended: int = 0

    @property
    def artificial(self) -> frozenset[int]:
        return frozenset(j for j, variable in enumerate(self.variables) if variable.role == "artificial")

    @property
    def auxiliary(self) -> int | None:
        """The column of x₀, if the form is that of the auxiliary problem."""
        return len(self.variables) - 1 if self.variables and not self.variables[-1].number else None

    @property
    def slacks(self) -> list[int]:
        return [j for j, variable in enumerate(self.variables) if variable.role == "slack"]

    @property
    def is_capped(self) -> bool:
        """Whether it has the artificial constraint."""
        return any(origin.kind == "cap" for origin in self.origins)

    @property
    def has_bound_rows(self) -> bool:
        return any(origin.kind == "bound" for origin in self.origins)

    def column(self, j: int) -> Vector:
        return tuple(row[j] for row in self.matrix)

    def numbers(self, columns: Sequence[int]) -> list[int]:
        return [self.variables[j].number for j in columns]

    def direction(self, values: Sequence[Fraction]) -> Vector:
        """A change of the columns as a change of the problem's own variables."""
        x = [ZERO] * self.problem.n
        for variable, value in zip(self.variables, values, strict=True):
            if value and variable.structural:
                x[variable.source] = plus(x[variable.source], signed(variable.direction, value))
        return tuple(x)

    def point(self, values: Sequence[Fraction]) -> Vector:
        """Values of the columns as a point of the problem."""
        return tuple(map(plus, self.direction(values), self.offsets))

    def multipliers(self, by_row: Sequence[Fraction]) -> Vector:
        """What a sum of these rows has under the columns of `start`, as multipliers of the problem's constraints."""
        for k in reversed(range(len(by_row) - self.appended, len(by_row))):
            earlier = (by_row[i] - by_row[k] * self.matrix[k][self.start[i]] for i in range(k))
            by_row = (*earlier, *by_row[k:])
        y = [ZERO] * self.problem.m
        for origin, value in zip(self.origins, by_row, strict=True):
            if origin.kind in ("constraint", "twin"):
                y[origin.source] = plus(y[origin.source], signed(origin.sign, value))
        return tuple(y)


def standard_form(
    problem: Problem, *, dual: bool = False, keep_bounds: bool = False, split: bool = True
) -> StandardForm:
    """Bring a problem to equations.

    For the primal methods every right-hand side is made non-negative, and a row without a unit column gets an
    artificial one. With `dual`, every slack gets the coefficient +1 instead, and such an equation is `split` in two.
    Upper bounds become rows unless `keep_bounds` is set.
    """
    variables, offsets = _substitute(problem.bounds)
    rows = list(problem.constraints)
    if not problem.is_non_negative:
        rows = [in_new_variables(row, variables, offsets) for row in rows]
    origins = [Origin("constraint", i, 1) for i in range(problem.m)]
    upper: list[Fraction | None] = []
    for j, variable in enumerate(variables):
        low, high = problem.bounds[variable.source]
        width = None if low is None or high is None else high - low
        if width is not None and (width < 0 or not keep_bounds):
            rows.append(Constraint(unit(j, len(variables)), "<=", width))
            origins.append(Origin("bound", variable.source, 1))
            width = None
        upper.append(width)
    if dual and split:
        _split_equations(rows, origins)
    for i, row in enumerate(rows):
        if row.relation == ">=" if dual else row.rhs.numerator < 0 or (row.relation == ">=" and not row.rhs):
            rows[i], origins[i] = row.negated(), origins[i]._replace(sign=-1)

    start = [None if row.relation == "<=" else _unit_column(rows, i, upper) for i, row in enumerate(rows)]
    costs = [signed(problem.sign * v.direction, problem.objective[v.source]) for v in variables]
    added: list[tuple[Role, int, Fraction]] = [
        ("slack", i, ONE if row.relation == "<=" else -ONE) for i, row in enumerate(rows) if row.relation != "="
    ]
    added += [("artificial", i, ONE) for i, row in enumerate(rows) if row.relation != "<=" and start[i] is None]
    for number, (role, i, entry) in enumerate(added, problem.n + 1):
        if entry.numerator > 0:
            start[i] = len(variables)
        variables.append(Variable(role, i, number))
    return StandardForm(
        problem,
        tuple(variables),
        tuple(
            row.coefficients + tuple(entry if owner == i else ZERO for _, owner, entry in added)
            for i, row in enumerate(rows)
        ),
        tuple(row.rhs for row in rows),
        (*costs, *(ZERO for _ in added)),
        signed(problem.sign, problem.value(offsets)),
        tuple(origins),
        offsets,
        (*upper, *(None for _ in added)),
        tuple(j for j in start if j is not None),
    )


def with_cap(form: StandardForm) -> StandardForm:
    """Add the artificial constraint: the non-basic variables sum to at most M."""
    width = len(form.variables)
    number = form.problem.n + sum(not variable.structural for variable in form.variables) + 1
    cap = (*(ZERO if j in form.start else ONE for j in range(width)), ONE)
    return replace(
        form,
        variables=(*form.variables, Variable("slack", len(form.matrix), number)),
        matrix=(*((*row, ZERO) for row in form.matrix), cap),
        rhs=(*form.rhs, M),
        costs=(*form.costs, ZERO),
        origins=(*form.origins, Origin("cap", 0, 1)),
        upper=(*form.upper, None),
        start=(*form.start, width),
    )


def with_auxiliary(form: StandardForm) -> StandardForm:
    """Subtract one artificial variable, x₀, in every row. It is not in the first basis."""
    return replace(
        form,
        variables=(*form.variables, Variable("artificial", -1, 0)),
        matrix=tuple((*row, -ONE) for row in form.matrix),
        costs=(*form.costs, ZERO),
        upper=(*form.upper, None),
    )


def with_slacks(problem: Problem) -> Matrix:
    """The problem's matrix with a column for the slack of each inequality. No row changes its sign."""
    rows = problem.constraints
    owners = [i for i, row in enumerate(rows) if row.relation != "="]
    return tuple(
        (*row.coefficients, *(ZERO if i != owner else ONE if row.relation == "<=" else -ONE for owner in owners))
        for i, row in enumerate(rows)
    )


def _substitute(bounds: Sequence[Bound]) -> tuple[list[Variable], Vector]:
    variables: list[Variable] = []
    offsets = []
    for j, (low, high) in enumerate(bounds):
        if low is not None:
            offsets.append(low)
            if high is None or low != high:
                variables.append(Variable("shifted" if low else "own", j, j + 1))
        elif high is not None:
            offsets.append(high)
            variables.append(Variable("mirrored", j, j + 1))
        else:
            offsets.append(ZERO)
            variables += [Variable("positive", j, j + 1), Variable("negative", j, -j - 1)]
    return variables, tuple(offsets)


def in_new_variables(row: Constraint, variables: Sequence[Variable], offsets: Vector) -> Constraint:
    """A constraint after the substitutions that make every variable non-negative."""
    a = row.coefficients
    coefficients = tuple(a[v.source] if v.direction > 0 else -a[v.source] for v in variables)
    return Constraint(coefficients, row.relation, row.rhs - dot(a, offsets) if any(offsets) else row.rhs)


def _split_equations(rows: list[Constraint], origins: list[Origin]) -> None:
    """An equation without a unit column becomes two inequalities, which keeps the start dual feasible."""
    lacking = [i for i, row in enumerate(rows) if row.relation == "=" and _unit_column(rows, i) is None]
    for i in lacking:
        rows.append(rows[i]._replace(relation=">="))
        origins.append(Origin("twin", i, 1))
        rows[i] = rows[i]._replace(relation="<=")


def _unit_column(rows: Sequence[Constraint], i: int, upper: Sequence[Fraction | None] = ()) -> int | None:
    for j, entry in enumerate(rows[i].coefficients):
        if entry == 1 and not any(row.coefficients[j] for k, row in enumerate(rows) if k != i):
            limit = upper[j] if upper else None
            if limit is None or rows[i].rhs <= limit:
                return j
    return None
