"""Reads the result and its certificate off the last tableau."""

from simplexam.model.numbers import BigM, finite, large_enough, plus, signed, split, substitute
from simplexam.model.standard import StandardForm
from simplexam.simplex.certificates import Farkas, Optimum, Ray, Result
from simplexam.simplex.trace import Phase


def read_result(form: StandardForm, phase: Phase) -> Result:
    last = phase.last
    if phase.row is not None:
        return Farkas(form.multipliers([last.rows[phase.row][j] for j in form.start]))
    prices = [plus(last.reduced[j], phase.costs[j]) for j in form.start]
    if phase.goal == "feasibility":
        return Farkas(form.multipliers([finite(price) for price in prices]))
    if phase.goal == "penalty" and isinstance(last.value, BigM):
        return Farkas(form.multipliers([split(price)[1] for price in prices]))

    # Under the artificial constraint the point may depend on M: take the least M that keeps it feasible.
    values = last.values()
    enough = large_enough(values)
    x = form.point([substitute(value, enough) for value in values])
    if phase.column is not None:
        return Ray(x, form.direction(last.edge(phase.column)))
    if isinstance(last.value, BigM):
        return Ray(x, form.direction([split(value)[1] for value in values]))

    # An artificial variable left basic at zero puts M into the prices: take the least M that keeps them optimal.
    enough = large_enough(last.reduced[j] for j in last.non_basic())
    sign = form.problem.sign
    return Optimum(x, signed(sign, last.value), form.multipliers([signed(sign, substitute(y, enough)) for y in prices]))
