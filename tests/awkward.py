"""A teacher's own problems at their most awkward: ties, zeros, fractions, negative costs, one row, no solution.

Each maker takes a `random.Random`, and returns the problem as JSON and the arguments of `solve`.
"""

import json
from fractions import Fraction

import simplexam
from simplexam.model.order import RULES, TIES
from simplexam.simplex.methods import METHODS


def solved(problem, choices):
    return simplexam.solve(simplexam.parse(json.dumps(problem)), **choices)


def _numbers(draw, count, pool):
    return [str(number) for number in draw.choices(pool, k=count)]


def _costs(draw, m, n):
    pool = draw.choice([[1, 2], range(10), range(1, 30), [-3, -1, 0, 2, "1/2", "7/3", "2.5"]])
    barred = draw.choice([0, 0, 0.15, 0.5])
    return [["M" if draw.random() < barred else cost for cost in _numbers(draw, n, pool)] for _ in range(m)]


def transportation(draw):
    m, n = draw.randint(1, 5), draw.randint(1, 5)
    pool = draw.choice([[1], [5, 10, 15], range(1, 30), [0, 1, 2, 3], ["1/2", "3/2", 2, "1/3"]])
    supply, demand = ([*_numbers(draw, count - 1, pool), "2"] for count in (m, n))
    if draw.random() < 0.5:
        excess = sum(map(Fraction, supply)) - sum(map(Fraction, demand))
        short = demand if excess > 0 else supply
        short[-1] = str(2 + abs(excess))
    table = {"costs": _costs(draw, m, n), "supply": supply, "demand": demand}
    problem, choices = {"transportation": table}, {"start": draw.choice(["north-west", "least-cost", "vogel"])}
    if draw.random() < 0.25:
        # The start for other costs is a feasible plan without a loop.
        other = {"transportation": table | {"costs": [_numbers(draw, n, range(9)) for _ in range(m)]}}
        plan = solved(other, choices).answer()["start"]["plan"]
        if all(
            x == "0" or c != "M" for row in zip(plan, table["costs"], strict=True) for x, c in zip(*row, strict=True)
        ):
            return {"transportation": table | {"plan": plan}}, {}
    return problem, choices


def assignment(draw):
    costs = _costs(draw, draw.randint(1, 6), draw.randint(1, 6))
    return {"assignment": {"costs": costs, "sense": draw.choice(["min", "max"])}}, {}


def max_flow(draw):
    nodes = ["s", "t", *draw.sample("abcuvw", draw.randint(0, 6))]
    pool = draw.choice([[1], [0, 1, 2, 3], range(1, 20), ["1/2", "4/3", 2]])
    ends = [("s", draw.choice(nodes[1:])), (draw.choice(["s", *nodes[2:]]), "t")]
    ends += [tuple(draw.choices(nodes, k=2)) for _ in range(draw.randint(0, 3 * len(nodes)))]
    if draw.random() < 0.7:
        ends = [(tail, head) for tail, head in dict.fromkeys(ends) if tail != head]
    arcs = [[*pair, capacity] for pair, capacity in zip(ends, _numbers(draw, len(ends), pool), strict=True)]
    network = {"arcs": arcs, "from": "s", "to": "t"}
    if draw.random() < 0.4:
        # A flow that fits smaller capacities, and may run round the source and the sink the wrong way.
        smaller = [[tail, head, str(Fraction(capacity) / draw.choice([1, 2]))] for tail, head, capacity in arcs]
        source, sink = draw.choice(["st", "st", "ts"])
        flow = solved({"network": {"arcs": smaller, "from": source, "to": sink}}, {}).answer()["flow"]
        network |= {"flow": flow, "lower": [draw.choice([0, 0, x]) for x in flow]}
    return {"network": network}, {"options": {"ask": "both"}}


def _programme(draw, n, ranges):
    pool = draw.choice([[-2, -1, 0, 0, 1, 1, 2, 3], range(1, 8), [-1, 0, 2, 5, "1/2", "3/2"]])
    rows = [
        {
            "coefficients": _numbers(draw, n, pool),
            "relation": relation,
            "rhs": draw.choice([-3, 0, 1, "7/2", 6, 11, 17]),
        }
        for relation in draw.choices(["<=", ">=", "="], [6, 2, 1], k=draw.randint(1, 3))
    ]
    bounds = draw.choices(draw.choice([[[0, None]], ranges]), k=n)
    sense, constant = draw.choice(["max", "max", "min"]), draw.choice([0, 0, 5, "1/2"])
    return {
        "sense": sense,
        "objective": _numbers(draw, n, pool),
        "constant": constant,
        "constraints": rows,
        "bounds": bounds,
    }


def primal(draw):
    """By any of the simplex methods."""
    ranges = [[0, None], [0, None], [None, None], [None, 0], [None, 3], [-1, None], [0, 2], [1, 3], [2, 2]]
    choices = {"method": draw.choice(list(METHODS)), "rule": draw.choice(RULES), "ties": draw.choice(TIES)}
    return _programme(draw, draw.randint(1, 4), ranges), choices


def _integer(draw):
    n = draw.randint(1, 4)
    problem = _programme(
        draw, n, draw.choice([[[0, 1]], [[0, None], [0, 4], [-2, 3], ["1/2", "9/2"], [None, 4], [None, None]]])
    )
    return problem | {"integer": [j for j in range(1, n + 1) if draw.random() < 0.85] or [1]}


def branch_and_bound(draw):
    options = {"search": draw.choice(["depth", "best"]), "side": draw.choice(["down", "up"])}
    options |= draw.choice([{}, {"relaxations": "dual"}, {"relaxations": "dual", "branching": "fractional"}])
    return _integer(draw), {"method": "branch-and-bound", "options": options}


def gomory(draw):
    return _integer(draw), {"method": "gomory", "options": {"source": draw.choice(["largest", "first"])}}


def parametric(draw):
    problem = _programme(draw, draw.randint(1, 4), [[0, None], [0, None], [None, None], [None, 0], [1, 3], [2, 2]])
    where, count = draw.choice([("objective", len(problem["objective"])), ("rhs", len(problem["constraints"]))])
    slopes = [*_numbers(draw, count - 1, [-2, -1, 0, 0, 1, 3, "1/2"]), draw.choice([-1, 1])]
    limits = draw.choice([[None, None], [None, None], [0, None], [None, -1], [-2, 3], [1, "9/2"]])
    return problem | {"parameter": {where: slopes, "range": limits}}, {}


AWKWARD = {
    make.__name__.replace("_", "-"): make
    for make in (primal, transportation, assignment, max_flow, branch_and_bound, gomory, parametric)
}
