"""What a feasible tableau says about its next step, before anybody pivots."""

from fractions import Fraction
from typing import NamedTuple

from simplexam.model.errors import require, verify
from simplexam.model.numbers import finite
from simplexam.simplex import rules
from simplexam.simplex.basis import on_a_bound
from simplexam.simplex.primal import step_in
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Settings, SimplexStep

# Why an entry is no legal pivot: its column does not improve, it has the wrong sign, or its ratio is not the smallest.
FAULTS = ("column", "sign", "ratio")


class Spot(NamedTuple):
    """An entry in the body of a tableau."""

    row: int
    column: int


class Outlook(NamedTuple):
    """`step` is the rule's. `value` and `zeros`, the basic variables that are then zero, are foreseen without it."""

    legal: tuple[Spot, ...]
    fault: str
    step: SimplexStep
    length: Fraction
    value: Fraction
    zeros: tuple[int, ...]


def legal_pivots(tableau: Tableau) -> tuple[Spot, ...]:
    tests = ((j, tableau.ratios(j)) for j in tableau.improving_columns())
    return tuple(
        Spot(tableau.basis.index(ratio.variable), j)
        for j, ratios in tests
        if ratios
        for ratio in rules.smallest(ratios)
    )


def ratio_at(tableau: Tableau, spot: Spot) -> Fraction:
    """The value that a pivot here would give the entering variable."""
    return finite(tableau.rhs[spot.row]) / tableau.rows[spot.row][spot.column]


def faults(tableau: Tableau, spot: Spot) -> list[str]:
    """All that is wrong with pivoting on an entry."""
    entry, ratios = tableau.rows[spot.row][spot.column], tableau.ratios(spot.column)
    holds = (
        spot.column not in tableau.improving_columns(),
        entry <= 0,
        entry > 0 and all(ratio.row != spot.row for ratio in rules.smallest(ratios)),
    )
    return [name for name, has in zip(FAULTS, holds, strict=True) if has]


def traps(tableau: Tableau) -> dict[Spot, str]:
    """The entries that are illegal for one reason only, and on which a pivot would do visible harm."""
    spots = (Spot(i, j) for j in tableau.non_basic() for i, b in enumerate(tableau.rhs) if b and tableau.rows[i][j])
    found = ((spot, faults(tableau, spot)) for spot in spots if tableau.reduced[spot.column])
    return {spot: reasons[0] for spot, reasons in found if len(reasons) == 1}


def chosen_step(tableau: Tableau, settings: Settings) -> SimplexStep | None:
    """None if the tableau is optimal, or nothing stops the variable that the rule chooses."""
    rule, columns = rules.Rule(settings.rule, settings.ties, tableau), tableau.improving_columns()
    rivals = rules.entering(tableau, columns, rule) if columns else []
    step = step_in(tableau, rivals[0], rule) if rivals else None
    return step and step._replace(rivals=tuple(rivals))


def foreseen(tableau: Tableau, marked: Spot, step: SimplexStep) -> Outlook:
    """The answers as a student gets them, from the ratios alone."""
    length = finite(rules.smallest(step.ratios)[0].value)
    after = dict(zip(tableau.basis, zip(tableau.rhs, tableau.column(step.column), strict=True), strict=True))
    zeros = [j for j, (b, a) in after.items() if j != step.leaving and b == length * a] + [step.column] * (not length)
    value = finite(tableau.value + length * tableau.gain(step.column))
    return Outlook(legal_pivots(tableau), traps(tableau)[marked], step, length, value, tuple(sorted(zeros)))


def checked_outlook(tableau: Tableau, marked: Spot, settings: Settings) -> Outlook:
    """Verified by making every pivot that the student is spared."""
    require(tableau.is_feasible(), "the given tableau is feasible")
    require(settings.rule != "lexicographic", "the rule needs no earlier tableau")
    require(marked in traps(tableau), "the marked entry is illegal for one reason")
    step = chosen_step(tableau, settings)
    require(step is not None, "the rule finds a pivot")
    assert step
    found = foreseen(tableau, marked, step)
    tried = {
        Spot(i, j): tableau.pivot(i, j) for j in tableau.non_basic() for i, a in enumerate(tableau.column(j)) if a > 0
    }
    sound = [spot for spot, after in tried.items() if after.is_feasible() and tableau.gain(spot.column) > 0]
    verify(list(found.legal) == sound, "the legal pivots are those that improve and stay feasible")
    wrong = tableau.pivot(*marked)
    harm = "column" if wrong.is_feasible() else "sign" if wrong.rhs[marked.row] < 0 else "ratio"
    verify(found.fault == harm and (harm != "column" or wrong.value < tableau.value), "the marked pivot does its harm")
    verify((step.row, step.column) in sound, "the rule's pivot is legal")
    verify(found.value == step.after.value, "the pivot gives the foreseen value")
    verify(list(found.zeros) == sorted(on_a_bound(step.after)), "the pivot gives the foreseen zeros")
    return found
