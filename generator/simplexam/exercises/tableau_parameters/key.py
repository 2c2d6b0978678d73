"""The key: for each property, the conditions that the page shows and the values that they leave."""

from collections.abc import Mapping
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, listed
from simplexam.document.text import Math, Text, bold
from simplexam.exercises.tableau_parameters.solve import (
    OPPOSITE,
    PROPERTIES,
    Affine,
    Family,
    ParameterSet,
    SignCondition,
)
from simplexam.exercises.task import label, lettered
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.style import Style, prose
from simplexam.simplex.basis import Position

_RELATIONS = {">=": r"\ge", "<=": r"\le", ">": ">", "<": "<"}


def tell(view: GivenView, family: Family, found: Mapping[str, ParameterSet]) -> list[Block]:
    regions, named = {name: region_text(region, view.style) for name, region in found.items()}, names(view, family)
    blocks: list[Block] = []
    for position, name in enumerate(PROPERTIES):
        lead = prose(bold(label(position)), view.tell(f"why.{name}", **named))
        steps = [_solved(view, family, name, c) for c in family.conditions(name) if c.expression.slope]
        if name == "degenerate":
            zeros = [c.expression for c in family.conditions("feasible") if c.expression.slope]
            steps = [_equivalence(f"{_tex(zero)} = 0", zero, "=") for zero in zeros]
        together = view.tell("so" if name in ("feasible", "degenerate") else "with_feasible", region=regions[name])
        blocks.append(Keep((lead, listed(*steps), prose(together))))
    results = [view.tell(f"result.{name}", region=regions[name], **named) for name in PROPERTIES]
    # No such tableau is drawn, but a record may hold one.
    singular = () if family.singular_at is None else view.tell("singular", value=family.singular_at)
    return [*blocks, Boxed((lettered(results), prose(view.tell("others"), singular)))]


def names(view: GivenView, family: Family) -> dict[str, Math]:
    columns = {"enters": family.column, "leaves": family.tableau.basis[family.row], "open": family.open_column}
    return {role: view.name(j) for role, j in columns.items()}


def terms_of(expression: Affine) -> list[tuple[Fraction, str]]:
    """2α − 3, but 3 − 2α."""
    terms = [(expression.slope, "\\" + expression.parameter), (expression.constant, "")]
    return terms[::-1] if expression.slope < 0 < expression.constant else terms


def region_text(region: ParameterSet, style: Style) -> Text:
    parts = []
    for key, union in region.items():
        low, high, *closed = union[0]
        points = rf"{style.settings['interval']['between']}\, ".join(maths.number(i.middle) for i in union)
        whole = rf"\left\{{{points}\right\}}" if low == high else style.interval(low, high, list(map(bool, closed)))
        parts.append(Math(rf"\{key} \in {whole}"))
    return style.listing(parts)


def _tex(expression: Affine) -> str:
    return maths.linear(terms_of(expression))


def _equivalence(condition: str, expression: Affine, relation: str) -> str:
    solved = rf"\{expression.parameter} {relation} {maths.number(expression.root)}"
    return condition if condition == solved else rf"{condition} \;\Leftrightarrow\; {solved}"


def _solved(view: GivenView, family: Family, name: str, condition: SignCondition) -> str:
    """A condition as it is read off the page, and what it says of its parameter."""
    expression, relation, at = condition
    if name == "pivot" and at.row is not None:
        stated = f"{_ratio(family, family.row)} < {_ratio(family, at.row)}"
    else:
        sign = view.printed_sign(at)
        stated = f"{_tex(expression.times(sign))} {_RELATIONS[relation if sign > 0 else OPPOSITE[relation]]} 0"
    return _equivalence(stated, expression, _RELATIONS[condition.solved])


def _ratio(family: Family, row: int) -> str:
    return rf"\frac{{{_tex(family[Position(row, None)])}}}{{{maths.number(family.tableau.rows[row][family.column])}}}"
