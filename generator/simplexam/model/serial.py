"""A problem as JSON data, in both directions."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, cast

from simplexam.model.errors import InputError, Place, mistake_in, one_of, suggestion
from simplexam.model.numbers import ZERO, Vector, parse_number, strings, strings_or_nulls
from simplexam.model.problem import MIRRORED, NON_NEGATIVE, Bound, Constraint, Problem, Relation, Sense

Json = dict[str, Any]
# The first three are required.
PROBLEM_FIELDS = ("sense", "objective", "constraints", "bounds", "constant", "names", "integer")


def problem_to_json(problem: Problem) -> Json:
    data: Json = {
        "sense": problem.sense,
        "objective": strings(problem.objective),
        "constraints": list(map(constraint_to_json, problem.constraints)),
        "bounds": list(map(strings_or_nulls, problem.bounds)),
    }
    if problem.constant:
        data["constant"] = str(problem.constant)
    if problem.names:
        data["names"] = list(problem.names)
    if problem.integer:
        data["integer"] = [j + 1 for j in problem.integer]
    return data


def constraint_to_json(row: Constraint) -> Json:
    return {"coefficients": strings(row.coefficients), "relation": row.relation, "rhs": str(row.rhs)}


def problem_from_json(data: object) -> Problem:
    """Check untrusted data. Parse JSON with `parse_float=str`, so that decimals stay exact."""
    fields = object_in(data, "problem", PROBLEM_FIELDS[:3], PROBLEM_FIELDS[3:])
    objective = vector_in(fields["objective"], "objective")
    rows = list_in(fields["constraints"], "constraints")
    bounds, names = fields.get("bounds"), fields.get("names")
    if names is not None and not all(isinstance(name, str) and name for name in list_in(names, "names")):
        raise mistake_in("names", "expected a list of non-empty strings", names)
    integer = [] if fields.get("integer") is None else list_in(fields["integer"], "integer")
    if not all(type(j) in (int, str) and re.fullmatch("[0-9]{1,6}", str(j)) for j in integer):
        raise mistake_in("integer", "expected the numbers of variables, such as [1, 2]", integer)
    return Problem(
        cast(Sense, one_of(Place(within="sense"), fields["sense"], ("max", "min"))),
        objective,
        tuple(constraint_from_json(row, f"constraint {i}") for i, row in enumerate(rows, 1)),
        (NON_NEGATIVE,) * len(objective)
        if bounds is None
        else tuple(_bound(pair, f"bounds, pair {j}") for j, pair in enumerate(list_in(bounds, "bounds"), 1)),
        number_in(fields["constant"], "constant") if "constant" in fields else ZERO,
        None if names is None else tuple(names),
        tuple(sorted(int(j) - 1 for j in integer)),
    )


def constraint_from_json(data: object, part: str) -> Constraint:
    fields = object_in(data, part, ("coefficients", "relation", "rhs"), ())
    return Constraint(
        vector_in(fields["coefficients"], f"{part}, coefficients"),
        cast(Relation, one_of(Place(within=f"{part}, relation"), fields["relation"], MIRRORED)),
        number_in(fields["rhs"], f"{part}, rhs"),
    )


def _bound(data: object, part: str) -> Bound:
    pair = list_in(data, part)
    if len(pair) != 2:
        raise mistake_in(part, "expected [lower, upper], with null for no limit", data)
    return Bound(*(None if end is None else number_in(end, part) for end in pair))


def object_in(data: object, part: str, required: tuple[str, ...], optional: tuple[str, ...]) -> Json:
    if not isinstance(data, dict):
        raise mistake_in(part, f"expected an object with {', '.join(required)}", data)
    fields = {str(key).strip().lower(): value for key, value in data.items()}
    for key in fields:
        if key not in required + optional:
            raise mistake_in(part, f"unknown field {key[:60]!r}. {suggestion(key, required + optional)}", key)
    for key in required:
        if key not in fields:
            raise mistake_in(part, f"the field '{key}' is missing")
    return fields


def list_in(data: object, part: str) -> list[Any]:
    if not isinstance(data, list):
        raise mistake_in(part, "expected a list", data)
    return data


def vector_in(data: object, part: str) -> Vector:
    return tuple(number_in(item, f"{part}, entry {j}") for j, item in enumerate(list_in(data, part), 1))


def number_in(data: object, part: str) -> Fraction:
    if isinstance(data, bool) or not isinstance(data, str | int | float):
        raise mistake_in(part, 'expected a number such as "3", "-1/2" or "0.25"', data)
    try:
        return parse_number(str(data))
    except InputError as error:
        raise mistake_in(part, error.cause, data) from None


def word_in(data: Json, field: str, choices: Iterable[str]) -> str:
    """A field of an exercise's stored data that holds one of these words."""
    return one_of(Place(within=f"data, {field}"), data[field], choices)
