"""Pivot rules. Each returns every candidate it cannot tell apart, the chosen one first."""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import NamedTuple

from simplexam.model.numbers import ZERO, Number, Vector
from simplexam.simplex.tableau import Ratio, Tableau


class Rule(NamedTuple):
    """A rule in force. `anchor` is the tableau in which the lexicographic rule perturbs the problem.

    `eager` is a variable that leaves whenever it ties: the x₀ of the auxiliary problem.
    """

    name: str
    ties: str
    anchor: Tableau
    eager: int | None = None


def entering(tableau: Tableau, columns: Sequence[int], rule: Rule) -> list[int]:
    """The best of the improving columns."""
    if rule.name == "bland":
        return [min(columns)]
    if rule.name == "greatest":
        return _greatest(columns, lambda j: improvement(tableau, j))
    return _largest(columns, tableau.gain)


def leaving(tableau: Tableau, ratios: Sequence[Ratio], rule: Rule) -> list[Ratio]:
    """The smallest ratios. A move to the variable's own bound wins a tie, as it needs no pivot."""
    tied = smallest(ratios)
    if len(tied) == 1:
        return tied
    if any(ratio.variable == rule.eager for ratio in tied):
        return sorted(tied, key=lambda ratio: ratio.variable != rule.eager)
    if rule.name == "lexicographic":
        return sorted(tied, key=lambda ratio: perturbation(tableau, ratio, rule))
    if rule.ties == "row" and rule.name != "bland":
        return tied
    return sorted(tied, key=lambda ratio: (ratio.row is not None, ratio.variable))


def dual_leaving(tableau: Tableau, rule: Rule) -> list[int]:
    """The best of the rows with a negative right-hand side."""
    rows = tableau.infeasible_rows()
    if rule.ties == "index" or rule.name == "bland":
        rows.sort(key=lambda i: tableau.basis[i])
    if rule.name == "bland":
        return rows[:1]
    if rule.name == "greatest":
        return _greatest(rows, lambda i: dual_improvement(tableau, i))
    return _largest(rows, lambda i: -tableau.rhs[i])


def dual_entering(tableau: Tableau, ratios: Sequence[Ratio], rule: Rule) -> list[Ratio]:
    tied = smallest(ratios)
    if rule.name == "lexicographic":
        return sorted(tied, key=lambda ratio: dual_perturbation(tableau, ratio, rule))
    return tied


def smallest(ratios: Sequence[Ratio]) -> list[Ratio]:
    least = min(ratios, key=attrgetter("value"))
    return [ratio for ratio in ratios if ratio is least or ratio.value == least.value]


def improvement(tableau: Tableau, column: int) -> Number | None:
    """What a whole step in this column adds to the objective; None if nothing stops it."""
    ratios = tableau.ratios(column)
    return tableau.gain(column) * min(ratio.value for ratio in ratios) if ratios else None


def dual_improvement(tableau: Tableau, row: int) -> Number | None:
    """By how much a dual step in this row moves the objective; None if the row cannot be repaired."""
    ratios = tableau.dual_ratios(row)
    return -tableau.rhs[row] * min(ratio.value for ratio in ratios) if ratios else None


def perturbation(tableau: Tableau, ratio: Ratio, rule: Rule) -> Vector:
    """The coefficients of ε, ε², … in a ratio, had they been added to the anchor's right-hand sides."""
    if ratio.row is None:
        return (ZERO,) * len(rule.anchor.basis)
    rate = -ratio.rate if ratio.upper else ratio.rate
    return tuple(tableau.rows[ratio.row][j] / rate for j in rule.anchor.basis)


def dual_perturbation(tableau: Tableau, ratio: Ratio, rule: Rule) -> Vector:
    """The coefficients of ε, ε², … in a dual ratio, had they been added to the anchor's reduced costs."""
    edge = tableau.edge(ratio.variable)
    return tuple(edge[j] / ratio.rate for j in rule.anchor.non_basic())


def _largest(candidates: Sequence[int], score: Callable[[int], Number]) -> list[int]:
    if len(candidates) == 1:
        return list(candidates)
    scores = {candidate: score(candidate) for candidate in candidates}
    best = max(scores.values())
    return [candidate for candidate, value in scores.items() if value is best or value == best]


def _greatest(candidates: Sequence[int], score: Callable[[int], Number | None]) -> list[int]:
    scores = {candidate: value for candidate in candidates if (value := score(candidate)) is not None}
    endless = [candidate for candidate in candidates if candidate not in scores]
    return endless or _largest(candidates, scores.__getitem__)
