"""The independent checks accept what simplexam answers, and notice any field that is spoilt."""

import ast
import random
from dataclasses import asdict
from fractions import Fraction
from pathlib import Path

import pytest

import independent
import simplexam
from awkward import AWKWARD, solved
from independent.fields import NUMBER
from simplexam.exercises.registry import NAMES, kind_for
from simplexam.explain.style import Style
from simplexam.model.order import RULES, Order
from simplexam.model.stream import Stream
from simplexam.render.terminal import to_terminal

ORDERS = [
    "transportation start=vogel balance=surplus prohibited=one outcome=degenerate",
    "transportation start=given balance=shortage outcome=alternative",
    "transportation start=least-cost stop=start",
    "assignment sense=max prohibited=one outcome=alternative",
    "max-flow start=bounded ask=both",
    "branch-and-bound",
    "gomory",
    "parametric end=both",
    "parametric parameter=rhs",
    "parametric task=vertex",
    "parametric task=unbounded costs=general",
    "model family=cutting",
    *(f"{name} outcome=degenerate" for name in ("condensed", "product-form", "lu", "lu-dual", "lower-bounds")),
    "primal outcome=unbounded unbounded=point",
    "revised stop=one-step start=given",
    "dual-simplex outcome=infeasible",
    "artificial-constraint",
    "upper-bounds",
    "two-phase stop=phase-1",
    "big-m stop=setup",
    "auxiliary stop=setup",
    "formulation outcome=alternative",
    "column-geometry",
    *(f"graphical outcome={outcome}" for outcome in ("alternative", "unbounded", "infeasible")),
    "standard-form bounds=lower",
    "basic-solutions singular=yes",
    *(f"from-basis task={task}" for task in ("rebuild", "blanks")),
    *(f"read-tableau {option}" for option in ("bounds=upper", "task=pivots")),
    "tableau-parameters",
    "optimal-set set=ray",
    "recover ask=target",
    *(f"dual ask={ask}" for ask in ("range", "sketch")),
    *(f"complementary-slackness {option}" for option in ("answer=no", "hidden=costs", "task=all-duals")),
    "farkas",
    "inspection task=claim",
    "sensitivity rhs=infeasible direction=both variable=optima given=basis",
    "sensitivity ask=report",
    *(f"game task={task}" for task in ("saddle", "reduce", "check", "programme", "rules", "general", "parameter")),
    "primal parts=standard-form,solve,changes",
    "formulation parts=model,graphical,dual,slackness,ranges",
]
OPPOSITES = {"optimal": "unbounded", "unbounded": "infeasible", "max": "min", "<=": ">=", "=": "<="}


def drawn(words):
    name, *pairs = words.split()
    options = dict(pair.split("=") for pair in pairs)
    fields = {field: options.pop(field) for field in ("outcome", "sense") if field in options}
    parts = tuple(options.pop("parts").split(",")) if "parts" in options else ()
    order = Order(name, parts=parts, options=options, **fields)
    kind = kind_for(order)
    order = kind.resolve(order)
    return next(kind.draws(order, Stream(words))), asdict(order)


def spoilt(value, path=""):
    """For each number or word in the JSON, its path without the indices, and a copy in which it is another."""
    if value and isinstance(value, dict):
        for name, entry in value.items():
            yield from ((where, value | {name: other}) for where, other in spoilt(entry, f"{path}.{name}"))
    elif value and isinstance(value, list):
        for k, entry in enumerate(value):
            yield from ((where, [*value[:k], other, *value[k + 1 :]]) for where, other in spoilt(entry, path))
    elif isinstance(value, int):
        yield path, not value if isinstance(value, bool) else value + 1
    elif isinstance(value, str) and NUMBER.fullmatch(value):
        yield path, str(Fraction(value) - 50)
    else:
        yield path, ["1"] if value == [] else "1" if value is None else OPPOSITES.get(value, "optimal")


def is_accepted(exercise):
    try:
        independent.check(exercise)
    except (independent.Wrong, LookupError, TypeError, ValueError):
        return False
    return True


def test_the_checks_import_nothing_of_the_product_or_of_the_other_tests():
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in Path(independent.__file__).parent.glob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    modules = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.level != 1}
    standard = {"dataclasses", "fractions", "functools", "itertools", "math", "operator", "re", "types", "typing"}
    assert modules - standard == {"highspy", "networkx", "numpy"}


def test_every_kind_has_a_check_and_is_tried_here():
    assert {*independent.SIMPLEX_RUNS, *independent.OTHER_METHODS} == {*NAMES} == {words.split()[0] for words in ORDERS}


@pytest.mark.parametrize("words", ORDERS)
def test_a_drawn_answer_passes_whole_and_fails_with_any_field_spoilt(words):
    exercise, order = drawn(words)
    json = exercise.to_json()
    assert independent.check(json, order) == []
    copies = {}
    for path, answer in spoilt(json["answer"]):
        copies.setdefault(path, json | {"answer": answer})
    assert [path for path, copy in copies.items() if is_accepted(copy)] == []


@pytest.mark.parametrize(
    ("words", "field"),
    [("transportation", "start_value"), ("gomory", "relaxation"), ("gomory", "cuts"), ("parametric", "pieces")],
)
def test_what_a_method_adds_to_the_solution_is_checked(words, field):
    json = drawn(words)[0].to_json()
    for path, other in dict(spoilt(json["solution"][field])).items():
        assert not is_accepted(json | {"solution": json["solution"] | {field: other}}), path


def test_the_pivots_must_follow_the_stated_rule():
    json = drawn("primal outcome=cycling")[0].to_json()
    assert is_accepted(json)
    assert not is_accepted(json | {"settings": json["settings"] | {"rule": "bland"}})


@pytest.mark.parametrize(
    "words",
    [
        "two-phase outcome=redundant",
        "big-m outcome=infeasible",
        "auxiliary outcome=unbounded",
        "artificial-constraint",
        "upper-bounds bounds=both",
        "standard-form",
    ],
)
def test_each_field_of_a_run_is_checked_whatever_its_start(words):
    json = drawn(words)[0].to_json()
    solution = json["solution"]
    assert solution["pivots"] and is_accepted(json)
    copies = [*dict(spoilt(solution)).items(), ("the last pivot", solution | {"pivots": solution["pivots"][:-1]})]
    assert [path for path, other in copies if is_accepted(json | {"solution": other})] == []


@pytest.mark.parametrize("method", ["two-phase", "big-m", "auxiliary", "dual-simplex"])
def test_a_legal_run_by_another_rule_is_noticed_after_substitutions(method):
    text = "max a + 3b - 2c\na + b + c >= 3\n2a + 5b - c >= 9\na + b - c <= 8\nb + c = 4\n1 <= a <= 6\nb >= 0\nc free"
    by_rule = [simplexam.solve(simplexam.parse(text), method=method, rule=rule).to_json() for rule in RULES]
    assert all(map(is_accepted, by_rule))
    others = [other for other in by_rule if other["solution"]["pivots"] != by_rule[0]["solution"]["pivots"]]
    assert others and not any(is_accepted(other | {"settings": by_rule[0]["settings"]}) for other in others)


def test_an_optimal_set_must_be_whole():
    json = drawn("primal outcome=alternative")[0].to_json()
    assert not is_accepted(json | {"answer": json["answer"] | {"points": [json["answer"]["x"]], "rays": []}})


def test_a_field_that_no_check_reads_is_reported():
    json = drawn("max-flow")[0].to_json()
    json["answer"]["paths"][0]["length"] = json["answer"]["width"] = 3
    assert independent.check(json) == ["answer.paths.length", "answer.width"]


@pytest.mark.parametrize("name", ["transportation", "assignment", "max-flow", "gomory"])
def test_another_number_of_steps_than_was_ordered_is_noticed(name):
    exercise, order = drawn(name)
    with pytest.raises(independent.Wrong, match="pivots"):
        independent.check(exercise.to_json(), order | {"pivots": order["pivots"] + 1})


def test_the_printed_tree_is_the_one_that_the_rules_give():
    exercise, _ = drawn("branch-and-bound search=best nodes=7")
    json, key = exercise.to_json(), to_terminal(exercise.solution(Style("en")), width=200)
    independent.check_printed_tree(json, key)
    with pytest.raises(independent.Wrong):
        independent.check_printed_tree(json, key.replace("bound:", "infeasible"))
    with pytest.raises(independent.Wrong):
        independent.check_printed_tree(json | {"data": json["data"] | {"side": "up"}}, key)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_problems_of_a_teachers_are_solved(name):
    draw = random.Random(name)
    for _ in range(10):
        assert independent.check(solved(*AWKWARD[name](draw)).to_json()) == []
