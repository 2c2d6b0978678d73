"""Room to work under a task: blank space, or empty tableaux."""

from collections.abc import Sequence
from math import sqrt

from simplexam.document.blocks import TEXT_WIDTH, Grids
from simplexam.document.figure import Figure
from simplexam.document.notation import Notation
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.steps import WrittenTableau, empty_tableaux, written
from simplexam.explain.pictures.geometry import side_by_side

# In centimetres. The narrowest cell still takes a handwritten −12/5.
GAP = 0.5
NARROWEST, WIDEST, HIGH = 0.8, 1.4, 0.8


def grids(exercise: Exercise, notation: Notation, zoom: float = 1) -> list[Grids]:
    """Rows of empty tableaux; none for a kind that has no tableaux. Large print has larger cells."""
    tableaux = written(exercise.plain_steps, WrittenTableau)
    if not tableaux or (size := tableaux[0].grid) is None:
        return []
    count = empty_tableaux(exercise.plain_steps)
    rows, columns = size[0] + notation.cost_column, size[1] + notation.cost_column - (not notation.ratio_column)
    across = 2 if 2 * columns * NARROWEST * zoom + GAP <= TEXT_WIDTH else 1
    width = min(WIDEST * zoom, (TEXT_WIDTH - 0.1 - GAP * (across - 1)) / (across * columns))
    return [Grids(across, rows, columns, (width, HIGH * sqrt(zoom)))] * (count // across)


def drawn_tables(tables: Sequence[Figure], zoom: float) -> list[Figure]:
    """Rows of a kind's own empty tables: two abreast where they fit, and larger in large print."""
    rows: list[list[Figure]] = []
    for table in (one.scaled(min(zoom, TEXT_WIDTH / one.width)) for one in tables):
        if rows and len(rows[-1]) == 1 and rows[-1][0].width + GAP + table.width <= TEXT_WIDTH:
            rows[-1].append(table)
        else:
            rows.append([table])
    return [side_by_side(row, GAP) for row in rows]
