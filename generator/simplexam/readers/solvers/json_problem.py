"""A problem as JSON: alone, or inside an exercise as the commands print it."""

from dataclasses import replace
from importlib import import_module

from simplexam.model.errors import InputError, Place, mistake_in
from simplexam.model.problem import Problem, Structure
from simplexam.model.serial import PROBLEM_FIELDS, Json, problem_from_json
from simplexam.readers.builder import UNFIT_NAME, Reading, are_default, is_fit_name, listed
from simplexam.readers.decoding import read_json
from simplexam.readers.tokens import MAX_TOKENS, TOO_LONG, quoted, too_long

# By the field that announces each: its module in `model`, and its class.
_STRUCTURES = {
    "transportation": ("transport", "TransportTable"),
    "assignment": ("assignment", "AssignmentTable"),
    "network": ("network", "Network"),
    "parameter": ("parameter", "ParametricProblem"),
}


def read_json_problem(text: str, file: str) -> Reading:
    place = Place(file)
    if text.count(",") > MAX_TOKENS // 2:
        raise InputError(f"a problem may have at most {MAX_TOKENS // 2:,} entries", place=place)
    data = read_json(text, file)
    if isinstance(data, list):
        if len(data) != 1:
            raise InputError(f"a file may hold only one problem, but this list has {len(data)} entries", place=place)
        data = data[0]
    around: list[str] = []
    try:
        outer = _fields(data)
        if "problem" in outer:
            data = outer.pop("problem")
            # What stands beside the problem of an exercise is its solution, and the table or network behind it.
            around = [] if "kind" in outer else [quoted(key) for key in outer]
            if "kind" in outer and _STRUCTURES.keys() & (own := _fields(outer.get("data"))).keys():
                data = {key: value for key, value in own.items() if key in (*_STRUCTURES, *PROBLEM_FIELDS)}
        fields = _fields(data)
        problem = _checked(_problem(data, fields))
        for inner in (*fields.values(), *fields.get("constraints", ())):
            _fields(inner)
    except InputError as error:
        raise error.at(place) from None
    unsigned = "objective" in fields and fields.get("bounds") is None
    reading = Reading(problem, "json", assumed=tuple(range(problem.n)) if unsigned else ())
    return reading.remarking(f"Only the field 'problem' was read, not {listed(around)}.") if around else reading


def _problem(data: object, fields: Json) -> Problem:
    for key, (module, name) in _STRUCTURES.items():
        if key in fields:
            structure: Structure = getattr(import_module(f"simplexam.model.{module}"), name).from_json(data)
            return structure.posed()
    return problem_from_json(data)


def _fields(data: object) -> Json:
    """An object's fields as they are matched: in any letter case, so that two spellings would hide one value."""
    fields: Json = {}
    for key, value in data.items() if isinstance(data, dict) else ():
        if (name := key.strip().lower()) in fields:
            raise InputError(f"the field {quoted(name)} is given twice in one object")
        fields[name] = value
    return fields


def _checked(problem: Problem) -> Problem:
    """Hold JSON to the limits of the other formats."""
    groups = (problem.objective, problem.rhs, (problem.constant,), *problem.matrix, *problem.bounds)
    if any(value and too_long(value) for group in groups for value in group):
        raise InputError(TOO_LONG)
    if problem.names is None or are_default(problem.names):
        return replace(problem, names=None)
    if not all(map(is_fit_name, problem.names)):
        raise mistake_in("names", UNFIT_NAME)
    return problem
