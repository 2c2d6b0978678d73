"""The key of branch and bound: node by node in the order of solving, and then the tree."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, Table
from simplexam.document.text import Math, Text, bold
from simplexam.exercises.branch_and_bound.relaxations import NodeWorking
from simplexam.exercises.branch_and_bound.solve import AnyTree
from simplexam.exercises.branch_and_bound.tree_figure import AnyNode, condition, overview
from simplexam.exercises.shared.integer_exercise import titled
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols, equals
from simplexam.simplex.branching import fractional


def tell(tree: AnyTree, way: NodeWorking | None, style: Style) -> list[Block]:
    """Without a `way` to work the relaxations out, the tree or its table says all."""
    say, blocks = style.topic("branch-and-bound"), list[Block]()
    if way:
        blocks += way.opening()
        for node in tree.nodes:
            parent = node.parent
            if parent and parent.parent and tree.rules.search == "best" and node is tree.children(parent)[0]:
                blocks.append(prose(say("resume", number=parent.number), *_branching(tree, parent, style)))
            working, last = way.node(node, bold(title(tree, node, style), "."))
            blocks += [*working, prose(*last, *_verdict(tree, node, style))]
        late = sorted((node for node in tree.nodes if node.waited), key=lambda node: node.number)
        blocks += [prose(say("late", number=node.number), _closing(tree, node, style)) for node in late]
    shown = overview(tree, style)
    if isinstance(shown, Table):
        lead = titled(say("table.title"), say("table.legend"))
        return [*blocks, lead, shown] if shown.long else [*blocks, Keep((lead, shown))]
    return [*blocks, Keep((titled(say("tree.title"), say.once("tree.legend")), shown))]


def title(tree: AnyTree, node: AnyNode, style: Style) -> Text:
    """Node 3 (node 1 and x₁ ≥ 4)."""
    say = style.topic("branch-and-bound", number=node.number)
    if not node.parent or not node.branch:
        return say("root")
    return say("child", parent=node.parent.number, branch=Math(condition(node.branch, tree.problem, style)))


def _verdict(tree: AnyTree, node: AnyNode, style: Style) -> Iterator[Text]:
    say, symbols = style.topic("branch-and-bound.verdict"), Symbols(tree.problem, style.notation)
    if node.fate == "infeasible":
        yield say("infeasible")
        return
    x, value, _ = node.optimum
    z = equals(symbols.objective, value)
    if value.denominator > 1:
        near = style.decimal(Decimal(round(100 * value)) / 100).replace("−", "-").replace(",", "{,}")
        z = replace(z, tex=z.tex + (" = " if 100 % value.denominator == 0 else r" \approx ") + near)
    yield say("optimum", point=Math(symbols.at(x)), value=z)
    if node.fate == "integer":
        yield say("better", **_rival(node)) if node.rival else say("first")
    elif node.fate == "bound" and not node.waited:
        yield _closing(tree, node, style)
    elif tree.rules.search == "best" and node.parent:
        yield say("open")
    else:
        yield from _branching(tree, node, style)


def _branching(tree: AnyTree, node: AnyNode, style: Style) -> Iterator[Text]:
    say, problem = style.topic("branch-and-bound.verdict"), tree.problem
    if node.rival:
        yield say("promising", bound=_bound(tree, node), **_rival(node))
    sides, x = tree.sides(node), node.optimum.x
    which = tree.rules.branching if len(fractional(problem, x)) > 1 else "only"
    name = Math(Symbols(problem, style.notation).own[sides[0].variable])
    yield say(f"branch.{which}", name=name, sides=style.listing(Math(condition(one, problem, style)) for one in sides))


def _closing(tree: AnyTree, node: AnyNode, style: Style) -> Text:
    key = "bound" if fractional(tree.problem, node.optimum.x) else "no_better"
    return style.say(f"branch-and-bound.verdict.{key}", bound=_bound(tree, node), **_rival(node))


def _bound(tree: AnyTree, node: AnyNode) -> Math:
    value, bound = node.optimum.value, tree.bound(node)
    left, right = (r"\lfloor", r"\rfloor") if tree.problem.sense == "max" else (r"\lceil", r"\rceil")
    return Math(f"{left} {maths.number(value)} {right} = " * (bound != value) + maths.number(bound))


def _rival(node: AnyNode) -> dict[str, Math]:
    rival = node.rival or node
    return {"best": Math(maths.number(rival.optimum.value)), "number": Math(str(rival.number))}
