"""An integer programme told as a story with a table: whole products, whole loads, or items taken or left."""

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, cell, grid
from simplexam.document.text import Math, Text
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols
from simplexam.model.numbers import ONE, ZERO, Vector
from simplexam.model.problem import Problem

STORIES = {"max": ("boats", "sheds"), "min": ("haulage", "kits"), "knapsack": ("projects", "cargo")}
# The most products, and the most resources, that a story names.
_NAMED = 3


def family(problem: Problem) -> str | None:
    """The key of the stories that can tell the problem."""
    data = [*problem.objective, *problem.rhs]
    if problem.names or problem.constant or len(problem.integer) < problem.n or not problem.m or min(data) <= 0:
        return None
    entries = [a for row in problem.matrix for a in row]
    relations = {row.relation for row in problem.constraints}
    if any(a < 0 or a.denominator > 1 for a in (*data, *entries)) or relations != {"<=" if problem.sign > 0 else ">="}:
        return None
    if (problem.sense, problem.m, set(problem.bounds)) == ("max", 1, {(ZERO, ONE)}):
        return "knapsack"
    return problem.sense if problem.is_non_negative and max(problem.n, problem.m) <= _NAMED else None


def told(story: str, problem: Problem, style: Style) -> list[Block]:
    """The text, which names the variables, and its table."""
    say, names = style.topic(f"integer.story.{story}"), Symbols(problem, style.notation).own

    def numbers(values: Vector) -> list[Cell]:
        return [cell(maths.number(value)) for value in values]

    if story in STORIES["knapsack"]:
        weights, _, capacity = problem.constraints[0]
        rows = [[Cell(say("item")), *(cell(str(j + 1)) for j in range(problem.n))]]
        rows += [[Cell(say("weight")), *numbers(weights)], [Cell(say("value")), *numbers(problem.objective)]]
        return [prose(say("text", capacity=int(capacity))), grid(rows, "l" + "r" * problem.n)]
    rows = [[Cell(), *(Cell(say(f"column.{j + 1}")) for j in range(problem.n)), Cell(say("limit"))]]
    rows += [[Cell(say(f"row.{i}")), *numbers((*a, b))] for i, (a, _, b) in enumerate(problem.constraints, 1)]
    rows.append([Cell(say("value")), *numbers(problem.objective), Cell()])
    table, last = grid(rows, "l" + "c" * (problem.n + 1)), len(rows) - 1
    table = table._replace(rules_above=table.rules_above | {last}, rules_before=table.rules_before | {problem.n + 1})
    return [prose(say("text", names=style.listing(map(Math, names)))), table]


def in_words(story: str, problem: Problem, x: Vector, style: Style) -> Text:
    """The optimum, which is not zero, as the story would say it."""
    say, used = style.topic(f"integer.story.{story}"), [j for j, amount in enumerate(x) if amount]
    if story in STORIES["knapsack"]:
        return say("answer", value=int(problem.value(x)), **style.numbering(used))
    amounts = style.listing(say(f"amount.{j + 1}", count=int(x[j])) for j in used)
    return say("answer", amounts=amounts, value=int(problem.value(x)))
