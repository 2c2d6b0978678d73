"""`sensitivity`: a range by the tableau at and beyond its ends, and a change by solving the changed problem."""

from dataclasses import replace

from .algebra import along, check_range, dot, unit
from .fields import agree, expect, same
from .outcome import check_optima
from .programme import check_point, row_of
from .tableau import Tableau, basis_at


def _optimal(problem):
    return Tableau(problem, basis_at(problem, problem.relaxed.x))


def _moved(problem, part, slopes, t):
    if part == "rhs":
        return problem.with_rhs(along(problem.rhs, slopes, t))
    return replace(problem, costs=along(problem.costs, slopes, t))


def _check_range(problem, part, index, found):
    basis, numbers = _optimal(problem).basis, getattr(problem, part)
    slopes = unit(len(numbers), index - 1)
    agree(found, index=index)
    ends = found["low"], found["high"]
    check_range(lambda v: Tableau(_moved(problem, part, slopes, v - numbers[index - 1]), basis).optimal, *ends)


def check_cost_range(problem, index, found):
    _check_range(problem, "costs", index, found)


def check(exercise, problem, data, answer):
    expect(problem.has_one_optimum(), "the optimum is unique")
    last = _optimal(problem)
    if "offer" in data:
        return _check_report(problem, last, data, answer)
    if "shadow_prices" in answer:
        agree(answer, shadow_prices=last.prices)
    if data.get("given") == "basis":
        agree(answer["basis"], x=last.point, value=last.value)
        same(sorted(answer["basis"]["inverse"]), sorted(last.inverse), "the inverse, with its rows in any order")
    elif "basis" in answer:
        agree(answer, basis=last.basis)
    for part in ("rhs", "costs"):
        if part in answer:
            indices = data.get(part, range(1, len(getattr(problem, part)) + 1))
            for index, found in zip(indices, answer[part], strict=True):
                _check_range(problem, part, index, found)
        if slopes := data.get(f"{part}_direction"):
            _check_direction(last, part, slopes, answer[f"{part}_direction"])
    if data.get("variable"):
        _check_variable(problem, last, data["variable"], answer["variable"])
    if data.get("constraint"):
        changed = problem.with_rows(row_of(data["constraint"]))
        check_point(changed, answer["constraint"], changed.relaxed.value)
    if data.get("new_rhs"):
        changed, found = problem.with_rhs(data["new_rhs"]), answer["new_rhs"]
        check_point(changed, found, changed.relaxed.value)
        agree(found, stays=Tableau(changed, last.basis).feasible)
        if "story" in data:
            agree(found, pays=problem.sign * (changed.relaxed.value - last.value) > data["story"]["price"])


def _check_direction(last, part, slopes, found):
    def at(t):
        return Tableau(_moved(last.problem, part, slopes, t), last.basis)

    check_range(lambda t: at(t).optimal, found["low"], found["high"])
    agree(found, value=[last.value, at(1).value - last.value])


def _with_variable(problem, new):
    rows = [([entry, *a], relation, b) for entry, (a, relation, b) in zip(new["column"], problem.rows, strict=True)]
    return replace(problem, costs=[new["cost"], *problem.costs], rows=rows, bounds=[(0, None), *problem.bounds])


def _check_variable(problem, last, new, found):
    changed = _with_variable(problem, new)
    agree(found, enters=changed.relaxed.value != last.value, break_even=dot(last.prices, new["column"]))
    if "then" in new:
        check_point(changed, found, changed.relaxed.value)
        check_optima(changed, found["points"], [])


def _check_report(problem, last, data, answer):
    def value_after(part, index, change):
        """The new value, if the basis stays, so that the report gives it."""
        after = Tableau(_moved(problem, part, unit(len(getattr(problem, part)), index - 1), change), last.basis)
        return after.value if after.optimal else None

    offer, setback, repricing = data["offer"], data["setback"], data["repricing"]
    agree(answer["setback"], value=value_after("rhs", setback["row"], -problem.sign * setback["amount"]))
    value = value_after("costs", repricing["column"], repricing["cost"] - problem.costs[repricing["column"] - 1])
    agree(answer["repricing"], value=value, stays=value is not None)
    j = data["unused"]["column"] - 1
    expect(last.x[j] == 0, "the product is unused")
    agree(answer["unused"], break_even=problem.costs[j] + last.reduced[j])
    agree(answer["newcomer"], pays=_with_variable(problem, data["newcomer"]).relaxed.value != last.value)
    # The shadow price is earned up to the end of its range, and at most that beyond it.
    i = offer["row"] - 1
    falls = [-problem.sign * row[i] for row in last.inverse]
    sure = min([offer["amount"], *(value / fall for value, fall in zip(last.rhs, falls, strict=True) if fall > 0)])
    least, most = (last.prices[i] * amount for amount in (sure, offer["amount"]))
    agree(answer["offer"], pays=True if offer["price"] < least else False if offer["price"] >= most else None)
