"""The key of Gomory's method: each cut from its source row to the last dual step, and its picture."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, formula, listed
from simplexam.document.text import Math, Text, bold
from simplexam.exercises.gomory.solve import GomoryCut, WholeForm, is_pure
from simplexam.exercises.shared.integer_exercise import titled
from simplexam.explain.added_row import Runs, as_equation, last_row
from simplexam.explain.pictures.panels import panels
from simplexam.explain.pictures.scene import Scene
from simplexam.explain.statement import inequality, statement, substituted
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import finite, primitive
from simplexam.model.problem import Constraint, Problem
from simplexam.simplex.certificates import Optimum
from simplexam.simplex.trace import Trace


def preparation(stated: Problem, whole: WholeForm, style: Style) -> list[Block]:
    """What makes the data whole, and the problem that comes of it; nothing if it stays as it is."""
    say, problem, sentences = style.topic("gomory.prepare"), whole.problem, []
    if rows := [i for i, factor in enumerate(whole.factors) if factor > 1]:
        factors = style.listing(Math(str(whole.factors[i])) for i in rows)
        sentences.append(say("scaled", factors=factors, **style.numbering(rows)))
    ranges = {j: bound for (j, _), bound in zip(whole.sources, problem.bounds, strict=True)}
    own, parts = Symbols(stated, style.notation).own, Symbols(problem, style.notation).own
    free = {j: k for k, (j, sign) in enumerate(whole.sources) if sign < 0}
    if any(ranges[j] != bound for j, bound in enumerate(stated.bounds) if j not in free):
        sentences.append(say("bounds"))
    if free:
        equations = (Math(f"{own[j]} = {parts[k - 1]} - {parts[k]}") for j, k in free.items())
        sentences.append(say("free", equations=style.listing(equations)))
    return [Keep((titled(say("title"), *sentences), *statement(problem, style).blocks))] if sentences else []


def tell(
    problem: Problem, root: Trace, cuts: Sequence[GomoryCut], source: str, style: Style, *, given: bool
) -> list[Block]:
    say, runs = style.topic("gomory"), Runs(style)
    if given:
        blocks: list[Block] = [titled(say("root"), say("given", **_optimum(root, style)))]
    else:
        equations, *rest = runs.first(root)
        blocks = [Keep((titled(say("root"), style.say("integer.relaxed")), equations)), *rest]
    for number, cut in enumerate(cuts, 1):
        view = PhaseView(cut.after, style)
        blocks += _derivation(
            problem, cut, [bold(say("title", number=number)), *_choice(cut, source, runs, style)], view
        )
        row, slack = Math(last_row(view, cut.after.first)), view.name(cut.after.first.basis[-1])
        blocks += runs.further(cut.after, say("row", row=row, name=slack))
    last = cuts[-1].after if cuts else root
    if isinstance(last.result, Optimum):
        blocks.append(prose(say("end.whole" if cuts else "end.at_once")))
    else:
        blocks.append(prose(say("end.empty" if cuts else "end.no_relaxation")))
    return blocks


def pictures(problem: Problem, cuts: Sequence[GomoryCut], style: Style) -> list[Block]:
    say = style.topic("gomory")
    scenes = [(_scene(problem, cut, k), say("caption", number=k)) for k, cut in enumerate(cuts, 1)]
    if not (figures := panels(scenes, style)):
        return []
    return [Keep((titled(say("picture.title"), say.once("picture.legend")), figures[0])), *figures[1:]]


def simplified(row: Constraint) -> Constraint:
    """In the smallest whole numbers, and not with every coefficient negative."""
    *a, b = primitive((*row.coefficients, row.rhs))
    short = Constraint(tuple(a), row.relation, b)
    return short.negated() if max(a) <= 0 and any(a) else short


def _optimum(trace: Trace, style: Style) -> dict[str, Math]:
    view = PhaseView(trace, style)
    return {"point": Math(view.symbols.at(trace.optimum.x)), "value": view.stated_value(trace.optimum.value)}


def _choice(cut: GomoryCut, source: str, runs: Runs, style: Style) -> Iterator[Text]:
    view, last = PhaseView(cut.before, style), cut.before.last
    say = style.topic("gomory.source", name=view.name(last.basis[cut.row]), place=runs.place(cut.before))
    parts = {i: finite(last.rhs[i]) % 1 for i in cut.rivals}
    if len(parts) == 1 or source == "first":
        yield say("only" if len(parts) == 1 else "first")
        return
    listing = style.listing(say("part", name=view.name(last.basis[i]), part=part) for i, part in parts.items())
    yield say("tied" if [*parts.values()].count(cut.part) > 1 else "largest", parts=listing)


def _derivation(problem: Problem, cut: GomoryCut, lead: list[Text], view: PhaseView) -> list[Block]:
    say, form, last = view.style.topic("gomory"), cut.before.form, cut.before.last
    before = PhaseView(cut.before, view.style)
    terms = [(cut.weights[j], view.names[j]) for j in last.non_basic()]
    if is_pure(problem):
        entries = dict.fromkeys(
            a for a in (*(last.rows[cut.row][j] for j in last.non_basic()), finite(last.rhs[cut.row])) if a % 1
        )
        sums = (Math(f"{maths.number(a)} = {a // 1} + {maths.number(a % 1)}") for a in entries)
        how = [say.once("formula.pure"), say("parts", sums=view.style.listing(sums))]
    else:
        how = [say.once("formula.mixed"), say("mixed", part=cut.part)]
    slacks = [j for j in last.non_basic() if cut.weights[j] and not form.variables[j].structural]
    short = simplified(cut.inequality)
    own = say(
        "own.substituted" if slacks else "own.plain",
        slacks=view.style.listing(Math(_slack(before, j)) for j in slacks) if slacks else (),
    )
    equations = say("own.equations") if any(row.relation == "=" for row in problem.constraints) else ()
    breach = say("own.breach", breach=Math(substituted(short.coefficients, cut.before.optimum.x, short.rhs)))
    return [
        Keep((prose(*lead), formula(as_equation(before, last, cut.row)))),
        Keep((prose(*how), listed(rf"{maths.linear(terms)} \ge {maths.number(cut.part)}"))),
        Keep((prose(own), formula(inequality(short, view.symbols.own)))),
        prose(equations if is_pure(problem) else (), breach),
    ]


def _slack(view: PhaseView, j: int) -> str:
    """A slack as its row defines it."""
    i = view.form.variables[j].source
    row, own = view.form.matrix[i], (k for k, variable in enumerate(view.form.variables) if variable.structural)
    terms = [(view.form.rhs[i] / row[j], ""), *((-row[k] / row[j], view.names[k]) for k in own)]
    return f"{view.names[j]} = {maths.linear(terms)}"


def _scene(problem: Problem, cut: GomoryCut, number: int) -> Scene:
    before, after = cut.before, cut.after
    points = [
        (run.result.x, maths.indexed("P", number + k))
        for k, run in enumerate((before, after), -1)
        if isinstance(run.result, Optimum)
    ]
    return Scene(
        replace(before.problem, integer=problem.integer),
        points,
        level=before.optimum.value if number == 1 else None,
        parts=[after.problem],
        cuts=[(cut.inequality, f"({after.problem.m})")] * any(cut.inequality.coefficients),
    )
