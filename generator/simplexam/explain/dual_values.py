"""The dual variables, or shadow prices, read off a last tableau."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, Table, cell, grid
from simplexam.document.text import Math, Text, convention
from simplexam.explain.statement import system
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import DualSymbols, equals
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import BigM, Vector, dot, finite
from simplexam.model.problem import Problem
from simplexam.simplex.duality import are_optimal
from simplexam.simplex.optimal_set import alternative_step
from simplexam.simplex.trace import Trace


def slacks(trace: Trace) -> dict[int, int]:
    """The slack column of each inequality of the problem."""
    form, rows = trace.form, trace.problem.constraints
    found = {form.variables[j].source: j for j in form.slacks}
    return {i: found[i] for i, row in enumerate(rows) if row.relation != "="}


def inequalities(problem: Problem, rows: Iterable[int]) -> list[tuple[Math, int]]:
    """≤ and ≥, where these constraints have them, each with the coefficient of its slack."""
    present = {problem.constraints[i].relation for i in rows}
    return [(Math(maths.RELATIONS[name]), turn) for name, turn in (("<=", 1), (">=", -1)) if name in present]


def reading_rules(view: PhaseView, rows: Sequence[int], sign: int, scope: str = "") -> list[Text]:
    """How y_i follows from a slack's reduced cost as printed. In a ≤ row, y_i is `sign` times the computed one.

    `scope` picks a first sentence that says which problems the rule is for.
    """
    say = view.style.topic("dual.read", y=DualSymbols(view.trace.problem, view.style).any)
    sentences: list[Text] = []
    for relation, turn in inequalities(view.trace.problem, rows):
        way = "same" if view.as_reduced(sign * turn) > 0 else "opposite"
        sentences.append(say(f"also_{way}" if sentences else scope + way, relation=relation))
    return sentences


def reading_table(view: PhaseView, columns: dict[int, int], y: Vector) -> Table:
    """For some constraints: the column to look at, its reduced cost, and the number that this gives."""
    style, problem = view.style, view.trace.problem
    relations = {i: Math(maths.RELATIONS[problem.constraints[i].relation]) for i in columns}
    lines = {
        "constraint": [style.cell("dual.table.row", number=i + 1, relation=relations[i]) for i in columns],
        "variable": [cell(view.names[j]) for j in columns.values()],
        "reduced": [cell(maths.number(view.reduced(view.trace.last, j))) for j in columns.values()],
    }
    rows = [[style.cell(f"dual.table.{key}"), *cells] for key, cells in lines.items()]
    rows.append([Cell((DualSymbols(problem, style).any,)), *(cell(maths.number(y[i])) for i in columns)])
    return grid(rows, "l" + "c" * len(columns))


def prices(trace: Trace, style: Style, *lead: Text) -> list[Block]:
    """The optimal y from what the page shows: the slacks' reduced costs, then the basic columns for the rest."""
    view, problem, last, y = PhaseView(trace, style), trace.problem, trace.last, checked_duals(trace)
    columns = {i: j for i, j in slacks(trace).items() if not isinstance(last.reduced[j], BigM)}
    for i, j in columns.items():
        turn = problem.sign if problem.constraints[i].relation == "<=" else -problem.sign
        verify(finite(last.reduced[j]) * turn == y[i], "a slack's reduced cost gives the dual variable")
    blocks: list[Block] = []
    # A key that went on to a second optimum ends in another tableau than the trace.
    sentences = [*lead, style.say("dual.read.first_optimum") if alternative_step(trace) else ()]
    if columns:
        relations = sorted({problem.constraints[i].relation for i in columns})
        rules = reading_rules(view, list(columns), problem.sign, f"{problem.sense}_")
        sentences.append(convention(f"prices.{problem.sense}.{relations}", *rules))
        if any(j in last.basis for j in columns.values()):
            sentences.append(style.topic("dual.read").once("basic"))
        blocks.append(Keep((prose(*sentences), reading_table(view, columns, y))))
        sentences = []
    if unread := [i for i in range(problem.m) if i not in columns]:
        blocks.append(_from_basic_columns(view, unread, sentences))
    return blocks


def checked_duals(trace: Trace) -> Vector:
    optimum = trace.optimum
    verify(are_optimal(trace.problem, optimum.x, optimum.duals), "strong duality")
    return optimum.duals


def equations_for(trace: Trace, unread: Sequence[int]) -> dict[int, tuple[Vector, Fraction]]:
    """The dual constraints of the basic variables, with every y outside `unread` moved to the right."""
    problem, y, variables = trace.problem, trace.optimum.duals, trace.form.variables
    found = {}
    for j in sorted({variables[k].source for k in trace.last.basis if variables[k].structural}):
        column = problem.column(j)
        if any(left := tuple(column[i] for i in unread)):
            rest = problem.objective[j] - sum(column[i] * y[i] for i in range(problem.m) if i not in unread)
            verify(dot(left, [y[i] for i in unread]) == rest, "a basic variable's dual constraint is tight")
            found[j] = left, rest
    return found


def _from_basic_columns(view: PhaseView, unread: list[int], lead: list[Text]) -> Block:
    """Phase II shows no artificial column, so an equation's y comes from complementary slackness."""
    style, problem, y = view.style, view.trace.problem, view.trace.optimum.duals
    symbols, used = DualSymbols(problem, style), list(equations_for(view.trace, unread))
    values = style.listing(equals(symbols.own[i], y[i]) for i in unread)
    if not used:
        return prose(*lead, style.say("dual.read.choose", values=values))
    used = used[:1] if len(unread) == 1 else used
    # The tableau may hold a substitute of the problem's variable, such as the negative part of a free one.
    variables = view.form.variables
    basic = {variables[k].source: k for k in view.trace.last.basis if variables[k].structural}
    unknown, names = style.listing(Math(symbols.own[i]) for i in unread), view.listing(basic[j] for j in used)
    sentence = style.say("dual.read.equations", unknown=unknown, names=names, **style.numbering(used))
    rows = [(problem.column(j), "=", problem.objective[j]) for j in used]
    known = any(problem.column(j)[i] for j in used for i in range(problem.m) if i not in unread)
    result = style.paragraph("dual.read.solved" if known else "dual.read.all_solved", values=values)
    return Keep((prose(*lead, sentence), *system(style, symbols.own, rows).blocks, result))
