"""`model`: the optimum of its programme, and that the programme means what the story says."""

from itertools import product
from math import prod

import numpy as np

from .algebra import denominator
from .fields import agree, expect, same
from .plans import sampled
from .programme import SLACK, check_result
from .stories import judged

PLANS = 400
ROUNDING = 1e-9


def by_the_story(data, sign, plans):
    """Each condition's verdicts, how many rules each plan breaks, and its cost: inf if it breaks any."""
    told, verdicts = judged(data, plans)
    faults = 1 * ~told.allowed + sum(~allows for allows, _ in verdicts)
    cost = -sign * told.value + sum(charge for _, charge in verdicts)
    return verdicts, faults, np.where(faults, np.inf, cost)


def best_completion(problem, plans):
    """For each plan, the best value over the auxiliary variables, with its sign for a minimum; inf if none fit.

    Every value of the whole ones is tried. A continuous one gets the least value that the rows allow, given those
    before it: no objective and no later row is the better for a greater one.
    """
    others, count = range(len(plans), problem.n), plans.shape[1]
    whole = {j: range(int(problem.bounds[j][1] or 6) + 1) for j in others if j in problem.integer}
    ways = prod(map(len, whole.values()))
    if count > 1 and count * ways > 5_000:
        return np.concatenate([best_completion(problem, half) for half in np.array_split(plans, 2, axis=1)])
    x = np.zeros((problem.n, ways * count))
    x[: len(plans)] = np.tile(plans, ways)
    x[list(whole)] = np.repeat(np.array(list(product(*whole.values()))).T, count, axis=1)
    matrix, rhs = np.array([a for a, _, _ in problem.rows], float), np.array(problem.rhs, float)
    signs = np.array([-SLACK[relation] for _, relation, _ in problem.rows])
    for j in (j for j in others if j not in whole):
        for row, b, sign in zip(matrix, rhs, signs, strict=True):
            if row[j] and row[j] * sign >= 0 and not row[j + 1 :].any():
                x[j] = np.maximum(x[j], (b - row[:j] @ x[:j]) / row[j])
    gaps = np.einsum("ij,jk", matrix, x) - rhs[:, None]
    fits = (np.where(signs[:, None] == 0, -abs(gaps), signs[:, None] * gaps) > -ROUNDING).all(axis=0)
    for values, (low, high) in zip(x, problem.bounds, strict=True):
        fits &= (low is None or values >= float(low)) & (high is None or values <= float(high))
    value = -problem.sign * (np.array(problem.costs, float) @ x + float(problem.constant))
    return np.where(fits, value, np.inf).reshape(ways, count).min(axis=0)


def _check_meaning(problem, data, answer):
    """On the optimum exactly, and on plans that take more and more of their decisions at random."""
    random, least = np.random.default_rng(1), -problem.sign * answer["value"]
    others = sampled(data, lambda values, **_: random.choice(values, PLANS))
    best = np.array([answer["x"][: len(others)]], object).T
    same(by_the_story(data, problem.sign, best)[2][0], least, "the optimum's cost by the story")
    changed = random.random(others.shape) < np.linspace(0.1, 1.2, PLANS) ** 2
    plans = np.where(changed, others, best.astype(float).round().astype(int))
    costs = by_the_story(data, problem.sign, plans)[2]
    expect(costs.min() >= float(least), "the story has no better plan")
    differing = plans.T[~np.isclose(best_completion(problem, plans), costs, 0, ROUNDING)]
    same(differing[:1].tolist(), [], "the list of plans on which the programme and the story differ")


def check(problem, solution, data, answer, order):
    check_result(problem, answer, solution)
    agree(answer, status="optimal")
    _check_meaning(problem, data, answer)
    most = {"site": 2, "curve": 10}.get(data["setting"].removesuffix("-minimax"), 1)
    expect(denominator(answer["x"]) <= most, f"the optimum has denominators up to {most}")
    if order:
        agree(order, constraints=len(data["conditions"]), sense=problem.sense)
        expect(all(order["options"][name] in ("any", data[name]) for name in ("family", "setting")), "the setting")
