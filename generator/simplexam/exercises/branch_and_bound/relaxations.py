"""How the key works out the relaxation of each node: from a picture, by dual steps, or by a knapsack's ratios."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, cell, grid, listed
from simplexam.document.text import Math, Text
from simplexam.exercises.branch_and_bound.solve import AnyTree, ByRatios, by_ratio, ratio
from simplexam.exercises.branch_and_bound.tree_figure import AnyNode
from simplexam.exercises.shared.integer_exercise import titled
from simplexam.explain.added_row import Runs, last_row, solved_for
from simplexam.explain.pictures.panels import panels
from simplexam.explain.pictures.scene import Scene
from simplexam.explain.statement import inequality
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols, equals
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import ZERO, dot, unit
from simplexam.simplex import plane
from simplexam.simplex.methods import solve


class NodeWorking(ABC):
    def __init__(self, tree: AnyTree, style: Style, *, given: bool) -> None:
        self.tree, self.problem, self.style, self.given = tree, tree.problem, style, given
        self.names = Symbols(tree.problem, style.notation).own
        self.say = style.topic("branch-and-bound")

    def opening(self) -> list[Block]:
        """What stands before the first node."""
        return []

    @abstractmethod
    def node(self, node: AnyNode, title: Text) -> tuple[list[Block], list[Text]]:
        """The working under its title, and the sentences that open the paragraph of the verdict."""


class FromPictures(NodeWorking):
    def opening(self) -> list[Block]:
        branched = [node for node in self.tree.nodes if self.tree.children(node)]
        branched.sort(key=lambda node: self.tree.children(node)[0].number)
        scenes = [(self._scene(node), self.say("picture.caption", number=node.number)) for node in branched]
        if not (figures := panels(scenes, self.style)):
            return []
        lead = titled(self.say("picture.title"), self.say.once("picture.legend"))
        return [Keep((lead, figures[0])), *figures[1:]]

    def _scene(self, node: AnyNode) -> Scene:
        children = [child for child in self.tree.children(node) if child.fate != "infeasible"]
        rows = [branch.row(2)._replace(relation="=") for branch in self.tree.sides(node)]
        return Scene(
            replace(node.relaxation.problem, integer=self.problem.integer),
            [(one.optimum.x, maths.indexed("P", one.number)) for one in (node, *children)],
            level=None if node.parent else node.optimum.value,
            parts=[child.relaxation.problem for child in children],
            cuts=[(row, inequality(row, self.names)) for row in rows],
        )

    def node(self, node: AnyNode, title: Text) -> tuple[list[Block], list[Text]]:
        if node.fate == "infeasible":
            return [], [title, self._out_of_reach(node)]
        rows = [line.row for line in plane.boundaries(node.relaxation.problem) if line.holds(node.optimum.x)]
        if not (crossing := [row for row in rows if plane.crossing(rows[0], row)]):
            return [], [title]
        first, second = (Math(inequality(row._replace(relation="="), self.names)) for row in (rows[0], crossing[0]))
        return [], [title, self.say("picture.vertex", first=first, second=second)]

    def _out_of_reach(self, node: AnyNode) -> Text:
        """How far the variable of the branch gets in the parent's region."""
        if not node.parent or not node.branch:
            return ()
        j, relation, _ = node.branch
        parent = node.parent.relaxation.problem
        end = solve(replace(parent, sense="min" if relation == "<=" else "max", objective=unit(j, 2), constant=ZERO))
        claim = self.names[j] + (r" \ge " if relation == "<=" else r" \le ") + maths.number(end.optimum.value)
        return self.say("picture.empty", number=node.parent.number, claim=Math(claim))


class FromTableaux(NodeWorking):
    def __init__(self, tree: AnyTree, style: Style, *, given: bool) -> None:
        super().__init__(tree, style, given=given)
        self._runs = Runs(style)

    def node(self, node: AnyNode, title: Text) -> tuple[list[Block], list[Text]]:
        trace = node.relaxation.trace
        if not node.parent:
            if self.given:
                return [], [title, self.say("tableaux.given")]
            equations, *rest = self._runs.first(trace)
            return [Keep((prose(title, self.style.say("integer.relaxed")), equations)), *rest], []
        view, first = PhaseView(trace, self.style), trace.first
        row, b = trace.form.matrix[-1], trace.form.rhs[-1]
        equation = f"{maths.linear(zip(row, view.names, strict=True))} = {maths.number(b)}"
        lead = [title, self.say("tableaux.equation", equation=Math(equation), name=view.name(first.basis[-1]))]
        if used := [solved_for(view, first, i) for i, j in enumerate(first.basis[:-1]) if row[j]]:
            lead.append(self.say("tableaux.substitute", place=self._runs.place(node.parent.relaxation.trace)))
        opening = Keep((prose(*lead), *[listed(*used)] * bool(used)))
        return [opening, *self._runs.further(trace, self.say("tableaux.row", row=Math(last_row(view, first))))], []


class FromRatios(NodeWorking):
    def opening(self) -> list[Block]:
        problem, order = self.problem, by_ratio(self.problem)
        lines: dict[str, Sequence[Fraction | int]] = {
            "value": problem.objective,
            "weight": problem.constraints[0].coefficients,
            "ratio": [ratio(problem, j) for j in range(problem.n)],
            "place": [order.index(j) + 1 for j in range(problem.n)],
        }
        rows = [[Cell(), *map(cell, self.names)]]
        rows += [[Cell(self.say(f"ratios.{key}")), *(cell(maths.number(a)) for a in row)] for key, row in lines.items()]
        lead = titled(self.say("ratios.title"), self.say.once("ratios.legend"))
        return [Keep((lead, grid(rows, "l" + "c" * problem.n)))]

    def node(self, node: AnyNode, title: Text) -> tuple[list[Block], list[Text]]:
        load: ByRatios = node.relaxation
        (weights, _, capacity), bounds, say = self.problem.constraints[0], load.problem.bounds, self.say
        floors = [low or ZERO for low, _ in bounds]
        if node.fate == "infeasible":
            return [], [title, say("ratios.heavy", weight=dot(weights, floors), capacity=capacity)]
        x, sentences = node.optimum.x, [title]
        if any(floors):
            sentences.append(say("ratios.room", room=Math(f"{capacity} - {capacity - load.room} = {load.room}")))
        if full := [j for j in by_ratio(self.problem) if x[j] > floors[j] and j != load.critical]:
            sentences.append(say("ratios.full", values=self.style.listing(equals(self.names[j], x[j]) for j in full)))
        if (j := load.critical) is not None and x[j] > floors[j]:
            left = (x[j] - floors[j]) * weights[j]
            sentences.append(say("ratios.part", left=left, value=equals(self.names[j], x[j])))
        return [], sentences


WORKINGS: dict[str, type[NodeWorking]] = {"picture": FromPictures, "dual": FromTableaux, "knapsack": FromRatios}
