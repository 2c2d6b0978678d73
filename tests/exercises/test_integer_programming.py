"""Branch and bound and Gomory's cuts: drawn problems against enumeration, and a teacher's own against HiGHS."""

import json
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor, gcd
from random import Random

import pytest

import simplexam
from oracle import agrees_with_highs, random_integer_problem
from simplexam.document.blocks import Table, walk
from simplexam.document.figure import Figure, Label, Line
from simplexam.exercises.branch_and_bound.solve import check_tree
from simplexam.exercises.gomory import kind as gomory
from simplexam.exercises.gomory.solve import check_cut
from simplexam.exercises.registry import named
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.pictures.geometry import extent
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.numbers import vector
from simplexam.model.order import Order
from simplexam.model.problem import Constraint, Problem
from simplexam.render.terminal import to_terminal
from simplexam.search.promises import is_small
from simplexam.simplex import branching
from simplexam.simplex.divisibility import check_gap, find_gap

TREE, CUTS = "branch-and-bound", "gomory"


def programme(*arguments, integer=None):
    problem = Problem.of(*arguments)
    return replace(problem, integer=integer or tuple(range(problem.n)))


TAHA = programme("max", [5, 4], [([1, 1], "<=", 5), ([10, 6], "<=", 45)])
WEDGE = programme("min", [-1, -1], [([-2, 2], ">=", 1), ([-8, 10], "<=", 13)])
KNAPSACK = programme("max", [8, 11, 6, 4], [([5, 7, 4, 3], "<=", 14)], [(0, 1)] * 4)
MIXED = programme("max", [1, 4], [([1, 3], "<=", 9), ([-1, 2], "<=", 2)], integer=(1,))


def own(kind, problem, **options):
    return named(kind).adopt(problem, Order(options=options))


def key(exercise, lang="en"):
    return " ".join(to_terminal(exercise.solution(Style(lang)), width=400).replace("│", " ").split())


def integer_points(problem):
    most = 2 if problem.m == 1 else 14 if problem.n == 2 else 12
    rows = [([*map(int, a)], int(b)) for a, _, b in problem.constraints]
    sides = lambda x: (problem.sign * (b - sum(map(int.__mul__, a, x))) for a, b in rows)  # noqa: E731
    return [vector(x) for x in product(range(most), repeat=problem.n) if min(sides(x)) >= 0]


def assert_only_optimum_and_no_rounding(exercise):
    problem, x = exercise.problem, exercise.result()
    best = [point for point in integer_points(problem) if problem.sign * (problem.value(point) - problem.value(x)) >= 0]
    assert best == [x] and exercise.is_unique()
    assert x not in set(product(*((floor(a), ceil(a)) for a in exercise.relaxation.x)))


def assert_no_ties(traces, level):
    assert all(len(step.tied) == len(step.rivals) == 1 for trace in traces for step in trace.steps)
    assert all(is_small(level, tableau) for trace in traces for tableau in trace.tableaux)


@pytest.mark.parametrize(
    ("order", "options"),
    [
        ({}, {}),
        ({"sense": "min", "numbers": "fractions"}, {"nodes": "7", "search": "best"}),
        ({"constraints": 3, "pivots": 4}, {"branching": "fractional", "side": "up"}),
        ({}, {"relaxations": "dual", "nodes": "7"}),
        ({"variables": 3, "sense": "min"}, {"start": "given", "story": "yes"}),
        ({"variables": 6}, {"nodes": "9", "side": "up"}),
    ],
)
def test_a_drawn_tree_keeps_its_promises(order, options):
    for exercise in simplexam.generate(2, seed=1, kind=TREE, options=options, **order):
        nodes = exercise.tree.nodes
        assert len(nodes) == int(options.get("nodes", 2 * order.get("pivots", 2) + 1))
        assert {"integer", "bound"} <= {node.fate for node in nodes}
        assert_only_optimum_and_no_rounding(exercise)
        unrounded = branching.SearchTree(exercise.problem, nodes[0].relaxation, exercise.rules, 0, 99)
        assert [node.branch for node in unrounded.nodes] == [node.branch for node in nodes]
        if exercise.relaxations == "dual":
            assert_no_ties([node.relaxation.trace for node in nodes], "nice")


@pytest.mark.parametrize(
    "order", [{"pivots": 1}, {"sense": "min"}, {"pivots": 3}, {"variables": 3, "options": {"source": "first"}}]
)
def test_drawn_cuts_remove_the_vertex_and_no_integer_point(order):
    for exercise in simplexam.generate(2, seed=1, kind=CUTS, **order):
        cuts, points = exercise.cuts, integer_points(exercise.problem)
        assert len(cuts) == order.get("pivots", 2)
        assert all(all(map(cut.inequality.allows, points)) for cut in cuts)
        assert not any(cut.inequality.allows(cut.before.optimum.x) for cut in cuts)
        assert_only_optimum_and_no_rounding(exercise)
        assert_no_ties([exercise.root, *(cut.after for cut in cuts)], "fractions" if len(cuts) == 3 else "nice")


@pytest.mark.parametrize("kind", [TREE, CUTS])
@pytest.mark.parametrize(
    ("problem", "value", "relaxation"),
    [(TAHA, "23", "95/4"), (WEDGE, "-3", "-17/2"), (KNAPSACK, "21", "22"), (MIXED, "11", "56/5")],
)
def test_known_problems_come_out_right(kind, problem, value, relaxation):
    exercise = own(kind, problem)
    solution = exercise.to_json()["solution"]
    assert (solution["value"], solution["relaxation"], exercise.too_large()) == (value, relaxation, None)


def test_any_problem_agrees_with_highs_and_has_a_key(monkeypatch):
    monkeypatch.setattr(branching, "MAX_NODES", 400)
    random, seen = Random(2), Counter()
    for _ in range(45):
        problem = random_integer_problem(random)
        problem = replace(problem, constraints=problem.constraints[-random.randint(2, 6) :])
        for exercise in (own(TREE, problem, search=random.choice(["depth", "best"])), own(CUTS, problem)):
            stored = json.loads(json.dumps(exercise.to_json()))
            assert agrees_with_highs(problem, stored["solution"]["status"], stored["solution"]["value"]), problem
            assert key(exercise_from_json(stored, Place()), random.choice(["cs", "en"]))
            seen[stored["solution"]["status"]] += 1
    assert len(seen) == 3


def outline(exercise):
    return [(node.parent and node.parent.number, node.fate) for node in exercise.tree.nodes]


def test_the_rules_decide_the_tree():
    assert outline(own(TREE, TAHA)) == [(None, "branched"), (1, "integer"), (1, "bound")]
    assert outline(own(TREE, TAHA, side="up"))[1:4] == [(1, "branched"), (2, "infeasible"), (2, "branched")]
    assert [node.parent.number for node in own(TREE, KNAPSACK, search="best").tree.nodes[1:5]] == [1, 1, 3, 3]
    skew = programme("max", [1, 1], [([5, 0], "<=", 6), ([0, 2], "<=", 3)])
    assert [own(TREE, skew, branching=rule).tree.nodes[1].branch.variable for rule in ("first", "fractional")] == [0, 1]
    firsts = [own(CUTS, skew, source=rule).cuts[0].inequality.coefficients for rule in ("first", "largest")]
    assert firsts == [(1, 0), (0, 1)]


def test_the_keys_give_their_reasons():
    assert "Its bound ⌊70/3⌋ = 23 is no better than the value 23 of node 2" in key(own(TREE, TAHA))
    assert "Throughout the region of node 2 we have x₂ ≤ 5/6" in key(own(TREE, TAHA, side="up"))
    assert "The remaining capacity of 2 gives x₃ = 1/2" in key(own(TREE, KNAPSACK))
    assert "own variables: 3x₁ + 2x₂ ≤ 13" in key(own(CUTS, TAHA))
    halves = programme("max", [1, 1], [(["1/2", "1/3"], "<=", "5/4")], [(0, "5/2"), (None, None)])
    told = key(own(CUTS, replace(halves, objective=vector([2, 1]))))
    assert all(words in told for words in ("constraint 1 by 12", "round the bounds", "x₂ = x₂⁺ − x₂⁻"))


def test_an_unbounded_relaxation_is_settled_by_integer_points():
    for kind in (TREE, CUTS):
        assert "t = 0, 1, 2" in key(own(kind, programme("max", [1, 1], [([3, -5], "=", 1)])))
        assert "no feasible solution" in key(own(kind, programme("max", [1, 0], [([0, 2], "=", 1)])))


def test_a_larger_problem_gets_a_table_and_then_only_its_answer(monkeypatch):
    def parity(n):
        return own(TREE, programme("max", [2] * n, [([2] * n, "<=", n | 1)], [(0, 1)] * n))

    listed, unlisted = parity(6), parity(10)
    assert listed.relaxations == "table" and not listed.too_large()
    assert [len(one.rows) for one in walk(listed.solution(Style("en"))) if isinstance(one, Table)] == [
        len(listed.tree.nodes) + 1
    ]
    assert "more than 101 nodes" in unlisted.too_large() and unlisted.answer()["value"] == "10"
    monkeypatch.setattr(gomory, "MAX_CUTS", 1)
    assert "more than 1 cuts" in (stopped := own(CUTS, WEDGE)).too_large() and stopped.answer()["value"] == "-3"
    monkeypatch.setattr(branching, "MAX_NODES", 50)
    with pytest.raises(InputError, match="relax"):
        own(TREE, programme("min", [1, 1, 0], [([2, -2, 1], "=", 1)], [(0, None), (0, None), (0, 0)]))


@pytest.mark.parametrize("cost", [1, -1])
@pytest.mark.parametrize(
    ("rows", "proof"),
    [
        ([([1, -1, 0], "=", "7/2")], "Constraint 1 says that x₁ − x₂ = 7/2"),
        ([([3, -3, 0], ">=", 1), ([-6, 6, 0], ">=", -4)], "1 and 2 together say that 1/3 ≤ x₁ − x₂ ≤ 2/3"),
        ([([1, -2, 0], "=", 0), ([1, 0, -2], "=", 1)], "multiples of its equations"),
    ],
)
def test_divisibility_settles_an_endless_tree(rows, proof, cost):
    exercise = own(TREE, programme("min", [cost] * 3, rows))
    assert exercise.answer() == {"status": "infeasible"} and not exercise.too_large()
    assert proof in key(exercise) and "dělitelnost" in key(exercise, "cs")


def test_a_gap_is_found_exactly_where_two_equations_have_no_whole_solution():
    draw, found = Random(5), Counter()
    for _ in range(150):
        rows = [([draw.randint(-4, 4) for _ in range(3)], "=", draw.randint(-3, 3)) for _ in range(2)]
        (p, _, b), (q, _, d) = rows
        whole = gcd(*(p[i] * q[j] - p[j] * q[i] for i, j in combinations(range(3), 2)))
        if whole:
            gap = find_gap(problem := programme("max", [0] * 3, rows))
            assert bool(gap) == any((b * q[j] - d * p[j]) % whole for j in range(3))
            assert not find_gap(replace(problem, integer=()))
            found[bool(gap)] += 1
        if whole and gap:
            with pytest.raises(VerificationError):
                check_gap(problem, gap._replace(low=gap.low + 1, high=gap.high + 1))
    assert min(found[True], found[False]) > 30


@pytest.mark.parametrize("options", [{"nodes": "9"}, {"relaxations": "knapsack", "nodes": "9", "search": "best"}])
def test_every_branching_is_drawn_and_no_label_of_the_tree_meets_another_or_a_box(options):
    for exercise in simplexam.generate(2, seed=2, kind=TREE, options=options):
        *panels, tree = (block for block in walk(exercise.solution(Style("cs"))) if isinstance(block, Figure))
        assert len(panels) == (2 if exercise.relaxations == "picture" else 0)
        boxes = []
        for shape in tree.shapes:
            if isinstance(shape, Line) and len(shape.points) > 2:
                boxes.append((*min(shape.points), *max(shape.points)))
            elif isinstance(shape, Label) and "x_{" in str(shape.text):
                (x, y), (wide, high) = shape.centre, extent(shape.text, shape.size)
                boxes.append((x - wide / 2, y - high / 2, x + wide / 2, y + high / 2))
        assert len(boxes) == 17 and all(min(a, b, tree.width - c, tree.height - d) >= 0 for a, b, c, d in boxes)
        assert not any(all(p[k] < q[k + 2] and q[k] < p[k + 2] for k in (0, 1)) for p, q in combinations(boxes, 2))


def test_a_story_declines_its_amounts():
    told = key(replace(own(TREE, TAHA), story="sheds"), "cs")
    assert "vyrobí 3 altány a 2 kůlny a dosáhne zisku 23 tis. Kč" in told


@pytest.mark.parametrize(
    ("kind", "order", "cause"),
    [
        (TREE, {"pivots": 7}, "counts branchings"),
        (TREE, {"pivots": 3, "options": {"nodes": "5"}}, "contradicts"),
        (TREE, {"variables": 3, "options": {"relaxations": "picture"}}, "takes only 2"),
        (TREE, {"options": {"relaxations": "picture", "start": "given"}}, "needs"),
        (TREE, {"sense": "min", "options": {"relaxations": "knapsack"}}, "does not apply"),
        (TREE, {"variables": 5, "options": {"branching": "fractional"}}, "no choice"),
        (CUTS, {"pivots": 4}, "counts the cuts"),
        (CUTS, {"pivots": 3, "numbers": "nice"}, "no room"),
    ],
)
def test_an_impossible_order_is_refused(kind, order, cause):
    with pytest.raises(InputError, match=cause):
        simplexam.generate(kind=kind, **order)


@pytest.mark.parametrize(
    ("kind", "problem", "options", "cause"),
    [
        (TREE, KNAPSACK, {"relaxations": "picture"}, "two variables"),
        (TREE, TAHA, {"relaxations": "knapsack"}, "one <= constraint"),
        (TREE, TAHA, {"nodes": "5"}, "your own"),
        (CUTS, TAHA, {"story": "yes"}, "your own"),
        (CUTS, TAHA.relaxation(), {}, "no integer variable"),
        (CUTS, programme("max", [1], [([1], "<=", -1)]), {"start": "given"}, "optimal tableau"),
    ],
)
def test_an_option_that_does_not_suit_a_teachers_problem_is_refused(kind, problem, options, cause):
    with pytest.raises(InputError, match=cause):
        own(kind, problem, **options)


@pytest.mark.parametrize(
    ("kind", "edit", "cause"),
    [
        (TREE, {"story": "cargo"}, "the story suits"),
        (TREE, {"search": "dive"}, "known ones"),
        (TREE, {"relaxations": "knapsack"}, "solved in that way"),
        (TREE, {"start": "given"}, "tableau to give"),
        (CUTS, {"rule": "luck"}, "pivot rule"),
        (CUTS, {"source": "last"}, "source row"),
    ],
)
def test_a_damaged_record_is_refused(kind, edit, cause):
    stored = own(kind, TAHA).to_json()
    with pytest.raises(InputError, match=cause):
        exercise_from_json(stored | {"data": stored["data"] | edit}, Place())


def test_a_faulty_tree_is_caught():
    def faulty(harm, claim):
        harm(tree := own(TREE, TAHA, side="up").tree)
        with pytest.raises(VerificationError, match=claim):
            check_tree(tree)

    faulty(lambda tree: setattr(tree.nodes[1], "branch", tree.nodes[1].branch._replace(limit=5)), "loses no point")
    faulty(lambda tree: setattr(tree, "best", next(n for n in tree.nodes if n.fate == "integer")), "promises")
    faulty(lambda tree: setattr(tree, "best", tree.nodes[0]), "is feasible")


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        ({"part": Fraction(1, 9)}, "the new row is the cut"),
        ({"inequality": Constraint(vector([3, 2]), "<=", Fraction(14))}, "removes the vertex"),
        ({"inequality": Constraint(vector([3, 2]), "<=", Fraction(12))}, "keeps every integer point"),
        ({"split": Constraint(vector(["5/2", 2]), "<=", Fraction(13))}, "split loses no integer point"),
    ],
)
def test_a_faulty_cut_is_caught(change, claim):
    with pytest.raises(VerificationError, match=claim):
        check_cut(TAHA, own(CUTS, TAHA).cuts[0]._replace(**change))


@pytest.mark.parametrize(("kind", "options"), [(TREE, {"relaxations": "dual"}), (CUTS, {})])
def test_the_task_names_the_dual_method_where_the_key_starts_with_it(kind, options):
    (exercise,) = simplexam.generate(1, seed=1, kind=kind, sense="min", options=options)
    task = to_terminal(exercise.statement(Style("en")), width=2000)
    assert exercise.root.settings.method == "dual-simplex"
    assert "dual simplex method" in task and "by the simplex method" not in task


def test_a_close_up_of_a_branching_keeps_whole_numbers_in_sight():
    exercise = own(TREE, programme("max", [1, 2], [([5, 5], "<=", 24), ([1, 3], "<=", 12)]))
    first = next(block for block in walk(exercise.solution(Style("en"))) if isinstance(block, Figure))
    labels = " ".join(str(shape.text) for shape in first.shapes if isinstance(shape, Label))
    assert "2.5" in labels and "3.1" not in labels
