"""A picture for each kind: the most telling display in the key of an exercise that is drawn for it."""

from collections.abc import Sequence
from functools import cache

from simplexam.document import resources
from simplexam.document.blocks import Block, Document, Formula, Section, Table, walk
from simplexam.document.figure import Figure
from simplexam.exercises.batch import batch
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import NAMES
from simplexam.exercises.simplex_methods.kind import KINDS as SIMPLEX
from simplexam.explain.layouts.fitting import without_margin
from simplexam.explain.style import Style
from simplexam.model.order import Order
from simplexam.render.typst.run import svg_pages

_TEMPLATE = resources.ROOT / "app" / "thumbnail"
# Those that most exams have come first.
_FIRST = ("primal", "graphical", "formulation", "two-phase", "dual", "dual-simplex", "sensitivity")


def groups() -> dict[str, list[str]]:
    """Every kind, once."""
    rest = [name for name in NAMES if name not in _FIRST]
    return {
        "usual": list(_FIRST),
        "methods": [name for name in rest if name in SIMPLEX],
        "others": [name for name in rest if name not in SIMPLEX],
    }


@cache
def picture(kind: str, lang: str) -> bytes:
    """As SVG."""
    blocks = _telling(next(batch(Order(kind), 1, 1)), Style(lang))
    return svg_pages(Document("key", kind, lang, (Section(kind, tuple(blocks)),)), _TEMPLATE, {})[0]


def _telling(exercise: Exercise, style: Style) -> Sequence[Block]:
    """A drawing; else the task's table or matrix, a tableau with its pivot, another matrix or table, or formulas."""
    given, worked = (list(walk(blocks)) for blocks in (exercise.statement(style), exercise.solution(style)))
    figures = [block for block in (*given, *worked) if isinstance(block, Figure)]
    data, tables = ([one for one in blocks if isinstance(one, Table) and not one.tight] for blocks in (given, worked))
    pivoted = [one for one in tables if any(cell.mark == "pivot" for row in one.rows for cell in row)]
    displays = [block for block in (*given, *worked) if isinstance(block, Table | Formula)]
    posed, computed = (
        [one for one in blocks if isinstance(one, Formula) and "matrix}" in one.parts[-1].tex]
        for blocks in (given, worked)
    )
    choices: tuple[Sequence[Block], ...] = (figures[-1:], data, posed, pivoted, computed[-1:], tables)
    for best, *_ in filter(None, choices):
        return [without_margin(best) if isinstance(best, Table) else best]
    return displays[:3] or given[:1]
