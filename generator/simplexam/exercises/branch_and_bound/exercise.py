"""Solve an integer programme by branch and bound, and draw the tree."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from simplexam.document.blocks import Block
from simplexam.document.text import Math, Text, passage
from simplexam.exercises.branch_and_bound import key, solve
from simplexam.exercises.branch_and_bound.relaxations import WORKINGS
from simplexam.exercises.branch_and_bound.tree_figure import AnyNode
from simplexam.exercises.shared.integer_exercise import (
    IntegerExercise,
    tableaux_written,
    too_many_tableaux,
)
from simplexam.exercises.steps import Blank, Drawing, Numbers, Step, Written, numbers
from simplexam.explain.page_limits import MAX_LINE
from simplexam.explain.pictures.panels import is_planar, squared_paper
from simplexam.explain.signs import Signs
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols
from simplexam.model.errors import require
from simplexam.model.numbers import Vector
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.simplex.added_rows import relaxed
from simplexam.simplex.branching import TreeRules
from simplexam.simplex.certificates import Optimum, Result
from simplexam.simplex.narrowing import Relaxation
from simplexam.simplex.trace import Trace

TREE_OPTIONS = {"branching": ("first", "fractional"), "search": ("depth", "best"), "side": ("down", "up")}
# The most nodes that a key works out one by one, and the most that its table lists.
MAX_WORKED, MAX_LISTED = 21, 101
# In centimetres.
_SPACE = {"picture": 8.0, "dual": 18.0, "knapsack": 12.0, "table": 12.0}


@dataclass(frozen=True)
class BranchingExercise(IntegerExercise):
    """`relaxations` is a key of WORKINGS, or "table" where the key only lists their optima."""

    relaxations: str = "picture"
    rules: TreeRules = TreeRules()  # noqa: RUF009

    @cached_property
    def root(self) -> Trace:
        return relaxed(self.problem, self.rule, self.ties)

    @cached_property
    def _first(self) -> Relaxation:
        if self.relaxations == "dual":
            return solve.ByDualSteps(self.root)
        return solve.ByRatios.of(self.problem.relaxation()) if self.relaxations == "knapsack" else self.narrowed

    @property
    def first_optimum(self) -> Result:
        return self._first.result if self.is_worked else self.relaxation

    @cached_property
    def tree(self) -> solve.AnyTree:
        return solve.grown(self.problem, self._first, self.rules, self._most)

    @property
    def _most(self) -> int:
        return MAX_LISTED if self.relaxations == "table" else MAX_WORKED

    def outgrown(self) -> str | None:
        if self.relaxations == "dual" and (reason := too_many_tableaux([self.root])):
            return reason
        if not self.tree.complete:
            return f"its tree has more than {self._most} nodes, which is the most that a key holds"
        if self.relaxations == "dual":
            return too_many_tableaux([node.relaxation.trace for node in self.tree.nodes])
        points = (node.optimum.x for node in self.tree.nodes if node.fate != "infeasible")
        width = max((sum(2 + max(map(len, str(a).split("/"))) for a in x) for x in points), default=0)
        most = MAX_LINE * 2 // 3
        return f"its numbers make a point {width} characters wide, and a page holds {most}" if width > most else None

    def check_work(self) -> None:
        solve.check_tree(self.tree)

    def reached(self) -> Vector | Literal["infeasible"]:
        return self.tree.best.optimum.x if self.tree.best else "infeasible"

    def is_unique(self) -> bool:
        whole = [node for node in self.tree.nodes if node.fate == "integer"]
        return solve.has_no_rival(self.tree) and whole[-1].relaxation.is_unique

    def wording(self, style: Style) -> Text:
        say = style.topic("branch-and-bound.task", Signs(style.notation, self.problem.sense).writing)
        branching, search, side = self.rules
        sentences = [say("solve"), say(f"relaxations.{self.relaxations}")]
        if self.relaxations == "dual":
            sentences += self.pivot_rules(style)
        sentences.append(say.once("search", how=say(f"how.{search}", first=say(f"side.{side}"))))
        if self.relaxations != "knapsack":
            sentences.append(say.once("branching", which=say(f"which.{branching}")))
        return passage(*sentences, say.once("closing"))

    def paper(self, style: Style) -> list[Block]:
        return [*squared_paper(self.problem, style)] if self.relaxations == "picture" else []

    def work_space(self) -> float:
        return _SPACE[self.relaxations]

    def working(self, style: Style) -> list[Block]:
        way = WORKINGS.get(self.relaxations)
        return key.tell(self.tree, way(self.tree, style, given=self.given) if way else None, style)

    def moves(self, style: Style) -> list[Step]:
        steps, z = [], Math(Symbols(self.problem, style.notation).objective)
        # Past a relaxation with several optima, a student may rightly have another tree.
        is_settled = True
        for number, node in enumerate(self.tree.nodes, 1):
            found, weight = node.relaxation.result, 2 if node.parent else 1 if self.given else 3
            prompt = style.say("branch-and-bound.question", z=z, number=number)
            value = (Blank(prompt, found.value if isinstance(found, Optimum) else None),) * is_settled
            step = Step(key.title(self.tree, node, style), weight, self._written(node, style))
            steps.append(step._replace(asked=value) if number == 2 else step._replace(practised=value))
            is_settled &= node.fate != "branched" or node.relaxation.is_unique
        return [*steps, Step(style.say("branch-and-bound.award"), 2, (Drawing(len(self.tree.nodes)),))]

    def _written(self, node: AnyNode, style: Style) -> Written:
        found: Written = ()
        if node.fate != "infeasible":
            found = Numbers("x", node.optimum.x), numbers("z", [node.optimum.value])
        if self.relaxations == "dual" and (node.parent or not self.given):
            return *tableaux_written(node.relaxation.trace, style), *found
        if self.relaxations == "picture":
            # A line takes two points, and its side one test.
            return Drawing(1 if node.parent else 5 * self.problem.m), *found
        if self.relaxations == "knapsack" and not node.parent:
            return numbers("c/a", (solve.ratio(self.problem, j) for j in range(self.problem.n))), *found
        return found

    def data(self) -> Json:
        return {"relaxations": self.relaxations, **self.rules._asdict(), **super().data()}

    @classmethod
    def own_fields(cls, problem: Problem, data: Json) -> Json:
        require(all(data[name] in values for name, values in TREE_OPTIONS.items()), "the tree's rules are known ones")
        require(data["relaxations"] in ways(problem), "the relaxations can be solved in that way")
        return {"relaxations": data["relaxations"], "rules": tree_rules(data)}

    @property
    def can_be_given(self) -> bool:
        return self.relaxations == "dual" and super().can_be_given


def tree_rules(named: Mapping[str, str]) -> TreeRules:
    return TreeRules(*(named[name] for name in TreeRules._fields))


def ways(problem: Problem) -> list[str]:
    """Those in which its relaxations can be solved, the most fitting first."""
    return [*["knapsack"] * solve.is_knapsack(problem), *["picture"] * is_planar(problem), "dual", "table"]
