"""`dual`, `complementary-slackness`, `farkas` and `inspection`."""

from .algebra import dot
from .duality import check_dual_optimum, check_multipliers, dual_bound, dual_of
from .fields import agree, expect, same
from .forms import check_picture
from .outcome import check_optima, check_outcome, check_sum
from .programme import HOLDS, Programme, check_point, check_ray
from .sensitivity import check_cost_range


def check_dual(exercise, problem, data, answer):
    """Also any other answer with the dual, and some of the two optima."""
    dual, value = dual_of(problem), problem.relaxed.value
    same(Programme.of(answer["dual"]), dual, "the dual")
    if "dual_solution" in answer:
        check_picture(dual, answer["dual_solution"])
        agree(answer, status=problem.relaxed.status)
    if "x" in answer:
        check_point(problem, answer, value)
        expect(problem.has_one_optimum(), "x is unique")
    if "y" in answer:
        check_dual_optimum(problem, answer["y"], value)
        agree(answer, value=value)
        expect(dual.has_one_optimum(), "y is unique")
    if data.get("ask") == "range":
        check_cost_range(problem, data["cost"], answer["cost"])


def check_slackness(exercise, problem, data, answer):
    if "task" not in data:
        return _check_test(problem, data["point"], answer)
    check_dual(exercise, problem, data, answer)
    if data["task"] == "all-duals":
        check_point(problem, {"x": data["point"], "value": answer["value"]}, problem.relaxed.value)
        check_optima(dual_of(problem), answer["points"], answer["rays"])
        agree(answer, unique=dual_of(problem).has_one_optimum())
    elif data["task"] == "from-dual":
        agree(answer, y=data["y"])
    elif data["hidden"] == "costs":
        agree(answer, costs=[{"index": j, "cost": problem.costs[j - 1]} for j in data["costs"]])
    else:
        zeros = [[j for j, value in enumerate(answer[name], 1) if not value] for name in "xy"]
        same([data["zero_x"], data["zero_y"]], zeros, "the list of zeros")


def _check_test(problem, x, answer):
    dual, y = dual_of(problem), answer["y"]
    expect(problem.contains(x), "the point is feasible")
    for one, point, other in ((problem, x, y), (dual, y, x)):
        slacks = zip(one.rows, other, strict=True)
        expect(all(dot(a, point) == b or not value for (a, _, b), value in slacks), "x and y are complementary")
    signs = [i for i, (low, high) in enumerate(dual.bounds) if (low == 0 > y[i]) or (high == 0 < y[i])]
    rows = [j for j, (a, relation, b) in enumerate(dual.rows, 1) if not HOLDS[relation](dot(a, y), b)]
    agree(answer, broken_signs=[i + 1 for i in signs], broken_constraints=rows)
    agree(answer, value=problem.value(x), optimal=problem.value(x) == problem.relaxed.value)


def check_farkas(exercise, problem, data, answer):
    check_outcome(problem, answer)
    agree(answer, dual=dual_of(problem).relaxed.status)
    if answer["status"] == "infeasible":
        check_sum(problem, answer["multipliers"], answer["inequality"])


def check_inspection(exercise, problem, data, answer):
    status, dual = problem.relaxed.status, dual_of(problem)
    agree(answer, status=status, dual=dual.relaxed.status)
    if status == "unbounded":
        return check_ray(problem, answer["point"], answer["direction"])
    expect(dual.contains(answer["dual_point"]), "the dual point is feasible")
    if status == "infeasible":
        return check_multipliers(problem, answer["multipliers"])
    expect(problem.contains(answer["point"]), "the point is feasible")
    agree(answer, reached=problem.value(answer["point"]), bound=dual_bound(problem, answer["dual_point"]))
    if data["task"] == "claim":
        excess = data["claim"] - problem.relaxed.value
        agree(answer, claim="high" if excess > 0 else "low" if excess else "right")
