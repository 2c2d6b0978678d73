import json
from fractions import Fraction
from functools import cache
from itertools import chain, combinations, pairwise
from random import Random

import networkx as nx
import pytest

import simplexam
from figures import faults, figures, labels, of_type
from oracle import agrees_with_highs
from printed import questions
from simplexam.document.figure import Line
from simplexam.exercises.max_flow import proof
from simplexam.exercises.max_flow.kind import KIND
from simplexam.exercises.max_flow.solve import FlowRun
from simplexam.exercises.serial import exercise_from_json
from simplexam.explain.style import Style
from simplexam.model.errors import InputError, Place, VerificationError
from simplexam.model.network import Network
from simplexam.model.order import Order
from simplexam.render.terminal import plain, to_terminal

EN = Style("en")
# From Cormen, Leiserson, Rivest and Stein, with a pair of opposite arcs.
CORMEN = "s v1 16, s v2 13, v1 v2 10, v2 v1 4, v1 v3 12, v3 v2 9, v2 v4 14, v4 v3 7, v3 t 20, v4 t 4"
ORDERS = [
    {},
    {"constraints": 4, "pivots": 3, "options": {"backward": "yes"}},
    {"variables": 19, "pivots": 6, "options": {"backward": "no", "ask": "raise"}},
    {"constraints": 6, "pivots": 1, "options": {"start": "given", "backward": "yes"}},
    {"constraints": 7, "options": {"start": "bounded", "ask": "both", "story": "yes"}},
]


def written(arcs, source="s", sink="t", **more):
    return {"network": {"arcs": [arc.split() for arc in arcs.split(", ")], "from": source, "to": sink, **more}}


def own(data, **options):
    return KIND.adopt(Network.from_json(data).posed(), Order(options=options))


@cache
def drawn(k):
    return simplexam.generate(8, seed=k, kind="max-flow", **ORDERS[k])


def every_drawn():
    return chain.from_iterable(map(drawn, range(len(ORDERS))))


def cuts(network, raised=None):
    """The capacity of every cut."""
    inner = network.nodes[1:-1]
    sides = [{network.source, *some} for size in range(len(inner) + 1) for some in combinations(inner, size)]
    return {
        frozenset(side): sum(
            arc.capacity + (k == raised) if arc.tail in side else -arc.lower
            for k, arc in enumerate(network.arcs)
            if (arc.tail in side) != (arc.head in side)
        )
        for side in sides
    }


def check_against_every_cut(exercise):
    network, answer = exercise.network, exercise.answer()
    capacities = cuts(network)
    least = min(capacities.values())
    assert Fraction(answer["value"]) == least == capacities[frozenset(answer["cut"])]
    assert agrees_with_highs(exercise.problem, "optimal", exercise.to_json()["solution"]["value"])
    is_unique = list(capacities.values()).count(least) == 1
    assert answer.get("unique_cut", is_unique) == is_unique
    if "raising" in answer:
        assert answer["raising"] == [k + 1 for k in range(len(network.arcs)) if min(cuts(network, k).values()) > least]
    return is_unique


def by_the_stated_rule(network):
    """The paths, found by networkx, and whether one of them goes against an arc."""
    flow, paths, back = dict(zip(network.arcs, network.start, strict=True)), [], False
    while True:
        residual = nx.DiGraph()
        residual.add_nodes_from(network.nodes)
        for arc, amount in flow.items():
            for sign, reserve in ((1, arc.capacity - amount), (-1, amount - arc.lower)):
                if reserve:
                    residual.add_edge(*arc[:2][::sign], move=(reserve, sign, arc))
        if not nx.has_path(residual, "s", "t"):
            return paths, back
        nodes = min(nx.all_shortest_paths(residual, "s", "t"))
        moves = [residual.edges[pair]["move"] for pair in pairwise(nodes)]
        paths.append({"nodes": nodes, "increment": str(increment := min(moves)[0])})
        for _, sign, arc in moves:
            flow[arc] += sign * increment
            back |= sign < 0


def meet(one, other):
    def side(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    return all(side(*line, pair[0]) * side(*line, pair[1]) < -1e-9 for line, pair in ((one, other), (other, one)))


def crossings(figure, dash):
    """How often a line of this sort crosses an arc."""
    lines = [line for line in of_type(figure, Line) if line.points[0] != line.points[-1]]
    return sum(
        meet(a, b)
        for one, other in combinations(lines, 2)
        if (one.dash, other.dash) == ("solid", dash)
        for a in pairwise(one.points)
        for b in pairwise(other.points)
    )


@pytest.mark.parametrize("k", range(len(ORDERS)))
def test_a_drawn_network_is_as_ordered(k):
    order = KIND.resolve(Order(**ORDERS[k]))
    for exercise in drawn(k):
        paths, back = by_the_stated_rule(exercise.network)
        assert paths == exercise.answer()["paths"] and len(paths) == order.pivots
        assert (exercise.problem.n, exercise.problem.m) == (order.variables, order.constraints)
        assert order.options["backward"] in ("any", "yes" if back else "no")
        assert check_against_every_cut(exercise) or order.options["ask"] != "none"


def test_from_a_given_flow_no_forward_paths_reach_the_maximum():
    for exercise in drawn(3):
        network, graph = exercise.network, nx.DiGraph()
        for arc, amount in zip(network.arcs, network.flow, strict=True):
            graph.add_edge(arc.tail, arc.head, capacity=arc.capacity - amount)
        assert network.value(network.flow) + nx.maximum_flow_value(graph, "s", "t") < exercise.value


def test_a_worksheet_varies_and_its_questions_do_not():
    assert len({exercise.view.ends for exercise in drawn(0)}) >= 7 and len({e.places for e in drawn(0)}) > 3
    assert {by_the_stated_rule(exercise.network)[1] for exercise in drawn(0)} == {True, False}
    assert {exercise.answer()["unique_cut"] for exercise in drawn(4)} == {True, False}
    assert len({exercise.wording(EN) for exercise in drawn(0)}) == 1
    assert len({tuple(q.prompt for q in questions(exercise, EN)) for exercise in drawn(4)}) == 1
    assert KIND.for_exam(KIND.resolve(Order())).options["backward"] == "yes"


def test_nothing_collides_and_the_dashed_line_crosses_just_the_cut():
    for exercise in every_drawn():
        (task,), (key,) = figures(exercise.statement(EN)), figures(exercise.solution(EN))
        assert faults(task) == faults(key) == [] and crossings(task, "solid") == crossings(key, "solid") == 0
        side = exercise.answer()["cut"]
        assert crossings(key, "dashed") == sum(
            (arc.tail in side) != (arc.head in side) for arc in exercise.network.arcs
        )


def test_any_network_is_solved_and_is_drawn_cleanly_or_listed():
    random, pictured = Random(1), []
    for _ in range(40):
        names = ["zdroj", "Ústí & spol.", *random.sample(["a", "v2", "v10", "7", "$x$", "Brno"], random.randint(0, 4))]
        pairs = [names[:1] + random.sample(names, 1), random.sample(names, 1) + names[1:2]]
        pairs += [random.sample(names, 2) for _ in range(random.randint(0, 7))]
        arcs = [[*pair, random.choice(["0", "1", "2", "2", "5", "3/2", "0.25"])] for pair in pairs]
        exercise = own({"network": {"arcs": arcs, "from": names[0], "to": names[1]}}, ask="both")
        check_against_every_cut(exercise)
        assert exercise_from_json(json.loads(json.dumps(exercise.to_json())), Place()) == exercise
        blocks = [*exercise.statement(Style("cs")), *exercise.solution(Style("cs"))]
        assert "kapacita" in to_terminal(blocks) and exercise.too_large() is None
        assert all(faults(figure) == [] and not crossings(figure, "solid") for figure in figures(blocks))
        pictured.append(bool(figures(blocks)))
    assert 5 < sum(pictured) < 35


def test_a_published_network_is_drawn_and_read_in_a_terminal():
    exercise = own(written(CORMEN))
    assert plain(exercise.brief(EN)) == "|f| = 23; S = {s, v₁, v₂, v₄}"
    (figure,) = figures(exercise.statement(EN))
    assert faults(figure) == [] and {"10", "4", "v_{1}"} <= set(labels(figure))
    shown = " ".join(to_terminal(exercise.statement(EN)).split())
    assert "(v₁, v₂) (v₂, v₁)" in shown and "16 13 10 4" in shown and "use the forward arc first" in shown


def test_a_graph_that_is_not_planar_is_listed():
    exercise = own(written(", ".join(f"{u} {v} 2" for u, v in combinations("sabct", 2))))
    assert exercise.value == 8 and not figures(exercise.statement(EN))


def test_a_large_network_is_solved_without_a_key():
    exercise = own(written(", ".join(f"s v{k} {k}, v{k} t 100" for k in range(200))), ask="raise")
    assert "202 nodes" in exercise.too_large() and exercise.to_json()["solution"]["value"] == "14950"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (written("s t -1"), "arc 1: the capacity -1 is negative"),
        (written("s a 1, a t"), r"arc 2: expected \[from, to, capacity\]"),
        (written("s T 1"), "no arc starts or ends at 't'"),
        (written("s t 1", sink="s"), "the same node"),
        (written("s t 1", lower=[1]), "give a feasible flow"),
        (written("s t 1", lower=[2], flow=[2]), "lower bound 2 is not between"),
        (written("s a 2, a t 2", flow=[2, 1]), "1 less leaves the node 'a'"),
        (written("s t 1", flow=[2]), "arc 1 carries 2"),
        (written("s t 1", flows=[1]), "Did you mean 'flow'"),
    ],
)
def test_a_mistake_in_a_network_is_named(data, cause):
    with pytest.raises(InputError, match=cause):
        Network.from_json(data)


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ({"pivots": 6}, "2 to 5 augmenting paths"),
        ({"pivots": 2, "options": {"backward": "yes"}}, "3 or more"),
        ({"variables": 15, "constraints": 4}, "has 8 to 9"),
        ({"ties": "row"}, "does not apply"),
    ],
)
def test_an_order_that_cannot_be_met_is_refused(order, cause):
    with pytest.raises(InputError, match=cause):
        simplexam.generate(kind="max-flow", **order)


@pytest.mark.parametrize(
    ("field", "wrong", "claim"),
    [
        ("flow", (2, 1), "feasible"),
        ("flow", (1, 1), "capacity"),
        ("source_side", frozenset({0, 1, 2}), "parts the source"),
        ("sink_side", frozenset({1, 2}), "change sides"),
        ("sink_side", frozenset({0, 2}), "exactly these arcs"),
    ],
)
def test_a_wrong_answer_fails_its_check(field, wrong, claim, monkeypatch):
    def spoilt(*given):
        setattr(run := FlowRun(*given), field, wrong)
        return run

    monkeypatch.setattr(proof, "FlowRun", spoilt)
    with pytest.raises(VerificationError, match=claim):
        own(
            written("s a 2, a t 2" if claim != "exactly these arcs" else "s a 2, a t 3"),
            ask="raise" if "arcs" in claim else "unique",
        ).answer()


@pytest.mark.parametrize(
    ("edit", "claim"),
    [
        (lambda stored: stored["problem"]["bounds"].reverse(), "belongs to the network"),
        (lambda stored: stored["data"]["places"].pop(), "a place on the grid"),
        (lambda stored: stored["data"]["places"].insert(3, stored["data"]["places"].pop(0)), "no arcs cross"),
    ],
)
def test_a_damaged_record_is_refused(edit, claim):
    edit(stored := drawn(0)[0].to_json())
    with pytest.raises(InputError, match=claim):
        exercise_from_json(stored, Place("record"))
