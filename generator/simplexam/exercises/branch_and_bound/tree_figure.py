"""The tree as a drawing and as a table: each node with its optimum, and each leaf with its reason for closing."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from simplexam.document import maths
from simplexam.document.blocks import TEXT_WIDTH, Block, Cell, Mark, Table, cell, grid
from simplexam.document.figure import Area, Figure, Label, Line, Point, Shape
from simplexam.document.text import Math, Text, bold, text
from simplexam.exercises.branch_and_bound.solve import AnyTree
from simplexam.explain.pictures.geometry import between, extent
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols
from simplexam.model.numbers import ONE, ZERO
from simplexam.model.problem import Problem
from simplexam.simplex.branching import Subproblem
from simplexam.simplex.narrowing import Branch

AnyNode = Subproblem[Any]
_SIZE = 8.5
# In centimetres: a line of a box, the gap between boxes, the length of an edge, and the most that a page holds.
_LINE, _GAP, _EDGE, _TALLEST = 0.42, 0.45, 1.15, 19.0
_LEAST_SCALE = 0.8


def condition(branch: Branch, problem: Problem, style: Style) -> str:
    """x₁ ≤ 3, or x₁ = 0 for a variable that has only two values."""
    is_binary = problem.bounds[branch.variable] == (ZERO, ONE)
    relation = "=" if is_binary else maths.RELATIONS[branch.relation]
    return f"{Symbols(problem, style.notation).own[branch.variable]} {relation} {maths.number(branch.limit)}"


def overview(tree: AnyTree, style: Style) -> Block:
    """The drawing, or the table if the drawing would not fit a page."""
    table = node_table(tree, style)
    figure = _drawing(tree, style)
    scale = min(1, (TEXT_WIDTH - 0.3) / figure.width, _TALLEST / figure.height)
    return figure._replace(instead=(table,)).scaled(scale) if scale >= _LEAST_SCALE else table


def node_table(tree: AnyTree, style: Style) -> Table:
    symbols = Symbols(tree.problem, style.notation)
    rows = [[style.cell(f"branch-and-bound.head.{name}") for name in ("node", "parent", "branch")]]
    rows[0] += [cell(symbols.point), cell(symbols.objective), style.cell("branch-and-bound.head.fate")]
    for node in tree.nodes:
        mark: Mark = "line" if node is tree.best else "plain"
        parent = found = [Cell(), Cell()]
        if node.parent and node.branch:
            parent = [cell(str(node.parent.number)), cell(condition(node.branch, tree.problem, style))]
        if node.fate != "infeasible":
            found = [cell(maths.row(node.optimum.x)), cell(maths.number(node.optimum.value))]
        line = [cell(str(node.number)), *parent, *found, Cell(_fate(tree, node, style))]
        rows.append([one._replace(mark=mark) for one in line])
    return grid(rows, "cccccl")._replace(long=len(rows) > 16)


def _fate(tree: AnyTree, node: AnyNode, style: Style) -> Text:
    say = style.topic("branch-and-bound.fate")
    if node.fate == "bound" and node.rival:
        relation = r"\le" if tree.problem.sense == "max" else r"\ge"
        return say("bound", comparison=Math(f"{tree.bound(node)} {relation} {node.rival.optimum.value}"))
    return say("best" if node is tree.best else node.fate)


def _lines(tree: AnyTree, node: AnyNode, style: Style) -> list[Text]:
    """What a node's box says. Fractions stand on the line, where they stay legible."""
    lines = [bold(style.say("branch-and-bound.node", number=node.number))]
    if node.fate != "infeasible":
        x, value, _ = node.optimum
        lines[0] = text(lines[0], ": ", Math(f"{Symbols(tree.problem, style.notation).objective} = {value}"))
        lines.append((Math("x = " * (not tree.problem.names) + "(" + r",\, ".join(map(str, x)) + ")"),))
    return lines + [_fate(tree, node, style)] * (node.fate != "branched")


def _places(tree: AnyTree, node: AnyNode) -> dict[int, tuple[Fraction, int]]:
    """The column and the depth of each node of a subtree, with its root in column 0 and the ≤ side on the left."""
    places = {node.number: (ZERO, node.depth)}
    if children := sorted(tree.children(node), key=lambda child: child.branch or ()):
        left, right = (_places(tree, child) for child in children)
        apart = 1 + max(a - b for a, depth in left.values() for b, other in right.values() if depth == other)
        for side, shift in ((left, -apart / 2), (right, apart / 2)):
            places |= {number: (column + shift, depth) for number, (column, depth) in side.items()}
    return places


def _drawing(tree: AnyTree, style: Style) -> Figure:
    lines = {node.number: _lines(tree, node, style) for node in tree.nodes}
    edges = {node.number: (Math(condition(node.branch, tree.problem, style)),) for node in tree.nodes if node.branch}
    wide = 0.25 + max(extent(line, _SIZE)[0] for box in lines.values() for line in box)
    # An edge's label stands beside its lower end, below any leaf of the row above, and clear of the next label.
    pitch = max(wide + _GAP, *(2 * extent(label, _SIZE)[0] + 1 for label in edges.values()), 0)
    places, level = _places(tree, tree.nodes[0]), 2 * _LINE + 0.1 + _EDGE
    least, most = min(places.values())[0], max(places.values())[0]
    height = max(depth for _, depth in places.values()) * level + 3 * _LINE + 0.3
    tops = {
        k: (0.1 + wide / 2 + float(column - least) * pitch, height - 0.1 - depth * level)
        for k, (column, depth) in places.items()
    }
    shapes: list[Shape] = []
    for node in tree.nodes:
        shapes += _box(tops[node.number], wide, lines[node.number], node.fate != "branched", node is tree.best)
        if node.parent:
            (x, y), end = tops[node.parent.number], tops[node.number]
            start, side = (x, y - 2 * _LINE - 0.1), 1 if end[0] > x else -1
            a, b = between(start, end, 0.75)
            reach = extent(edges[node.number], _SIZE)[0] / 2 + 0.12
            shapes += [Line((start, end)), Label((a + side * reach, b + 0.14), edges[node.number], _SIZE)]
    return Figure(float(most - least) * pitch + wide + 0.2, height, tuple(shapes))


def _box(top: Point, wide: float, lines: list[Text], closed: bool, best: bool) -> Iterator[Shape]:
    """A leaf has its last line on grey, and the optimum a thick frame."""
    x, y = top
    left, right, bottom = x - wide / 2, x + wide / 2, y - len(lines) * _LINE - 0.1
    if closed:
        band = bottom + _LINE + 0.02
        yield Area(((left, bottom), (right, bottom), (right, band), (left, band)), 0.88)
    yield Line((top, (right, y), (right, bottom), (left, bottom), (left, y), top), 1.6 if best else 0.6)
    for k, line in enumerate(lines):
        yield Label((x, y - (k + 0.5) * _LINE - 0.05 - 0.03 * (closed and k == len(lines) - 1)), line, _SIZE)
