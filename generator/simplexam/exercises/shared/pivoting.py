"""What all tasks that are solved by pivoting share: the wording of the rule, the steps and the answer."""

from simplexam.document.text import Math, Text, convention, passage
from simplexam.exercises.steps import Blank, Choice, Pivot, Step, WrittenTableau, choice, each_named
from simplexam.explain.style import Style
from simplexam.explain.symbols import Symbols
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import Number, split, strings
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.simplex.methods import METHODS
from simplexam.simplex.optimal_set import OptimalSet, optimal_set
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Phase, SimplexStep, Trace

VERDICTS = ("unique", "many", "infeasible", "unbounded")


def instructions(trace: Trace, style: Style, *, once: bool = False) -> Text:
    """All that makes every student write the same tableaux. None of it depends on how the method ends.

    A student who pivots only `once` needs no way out of a cycle.
    """
    settings, view = trace.settings, PhaseView(trace, style)
    family = "dual" if view.dual else "primal"
    say = style.topic("task", perturbation=style.say(f"task.perturbation.{family}"))
    lexicographic, ties = settings.rule == "lexicographic", "index" if settings.rule == "bland" else settings.ties
    tied = [say("ties.lexicographic"), say(f"ties.other_{ties if view.dual else 'index'}")]
    sentences = [pivot_rule(family, settings.rule, style)]
    if view.auxiliary:
        own = style.topic("auxiliary.task", name=Math(view.symbols.auxiliary))
        sentences[:0] = [own.once("form"), own.once("pivots")]
    sentences.append(convention("task.ties", *tied) if lexicographic else tie_rule(ties, style))
    if view.bounded and not lexicographic:
        sentences.append(say.once("ties.flip"))
    artificial = settings.method in ("two-phase", "big-m") or trace.phases[0].goal != "objective"
    artificial &= not view.auxiliary
    if view.symbols.slack != "x" or (artificial and view.symbols.artificial != "x"):
        sentences.append(say.once("ties.order"))
    # Bland's rule cannot cycle, and the lexicographic one only under upper bounds or along a given path.
    if not once and settings.rule != "bland" and (not lexicographic or view.bounded or settings.path):
        sentences.append(convention("task.escape", say(f"escape.{'bland' if lexicographic else settings.escape}")))
    if artificial:
        sentences.append(say.once("artificial"))
    return passage(*sentences)


def pivot_rule(family: str, rule: str, style: Style) -> Text:
    """The first choice of a step of the "primal" or the "dual" method. The lexicographic rule differs only in ties."""
    key = f"{family}.{'dantzig' if rule == 'lexicographic' else rule}"
    return convention(f"task.rule.{family}", style.say(f"task.rule.{key}"), general=style.say(f"task.general.{key}"))


def tie_rule(ties: str, style: Style) -> Text:
    return convention("task.ties", style.say(f"task.ties.{ties}"))


def verdict(trace: Trace) -> str:
    """One of VERDICTS."""
    if trace.status != "optimal":
        return trace.status
    found = optimal_set(trace)
    return "unique" if found and found.is_unique else "many"


def answer(trace: Trace) -> Json:
    """The result, with the whole optimal set, or the certificate where there is no optimum."""
    if trace.status != "optimal":
        return {"status": trace.status, **trace.to_json()["certificate"]}
    x = trace.optimum.x
    return optimal_answer(trace.problem, optimal_set(trace) or OptimalSet((x,), ())) | {"x": strings(x)}


def optimal_answer(problem: Problem, found: OptimalSet) -> Json:
    result: Json = {"status": "optimal", "value": str(problem.value(found.points[0])), "x": strings(found.points[0])}
    if not found.is_unique:
        result |= {"points": list(map(strings, found.points)), "rays": list(map(strings, found.rays))}
    return result


def steps(trace: Trace, style: Style) -> list[Step]:
    return [*moves(trace, style), conclusion(trace, style, last_value(trace, style))]


def moves(trace: Trace, style: Style) -> list[Step]:
    """The first tableau, and each move and change of phase."""
    view, found, count = PhaseView(trace, style), list[Step](), 0
    # The tableau of a given basis is worked out from the equations.
    before = Tableau.first(trace.form) if view.given else None
    for phase in trace.phases:
        name, weight = ("second_phase", 1) if found else ("given" if view.given else "start", 2)
        found.append(Step(style.say(f"task.award.{name}"), weight, (_written(trace, phase, before, phase.first),)))
        for move in phase.steps:
            count += 1
            found.append(move_step(view, move, count, _written(trace, phase, move.before, move.after)))
        before = phase.last
    return found


def move_step(view: PhaseView, move: SimplexStep, number: int, after: WrittenTableau) -> Step:
    key, pivot = move.action if move.action in ("flip", "drop") else "pivot", pivot_of(view, move)
    title = view.style.say(f"task.award.{key}", number=number, enters=Math(pivot.enters), leaves=Math(pivot.leaves))
    return Step(title, 2 if key == "pivot" else 1, (after,) if key == "drop" else (pivot, after))


def pivot_of(view: PhaseView, move: SimplexStep) -> Pivot:
    row = None if move.row is None else move.row + 1
    return Pivot(view.names[move.column], view.names[move.leaving], row, view.form.variables[move.column].number)


def last_value(trace: Trace, style: Style) -> Blank:
    """The objective where the method stops. Every outcome has this number, so a guessed verdict is not enough."""
    if trace.status == "optimal":
        value = trace.optimum.value
    else:
        value = trace.problem.value(trace.form.point([split(x)[0] for x in trace.last.values()]))
    key = "last_without_m" if trace.settings.method == "artificial-constraint" else "last"
    z = Math(Symbols(trace.problem, style.notation).objective)
    return Blank(style.say(f"task.question.{key}", z=z), value)


def conclusion(trace: Trace, style: Style, objective: Blank | None = None) -> Step:
    """The last step. It asks the same whatever the outcome, or the questions would give that away.

    `objective` is asked in place of the optimal value.
    """
    symbols, found, say = Symbols(trace.problem, style.notation), verdict(trace), style.topic("task")
    value = trace.optimum.value if trace.status == "optimal" else None
    asked: tuple[Blank | Choice, ...] = (
        choice(say("question.verdict"), style, "task.verdict", VERDICTS, found),
        objective or Blank(say("question.value", z=Math(symbols.objective)), value),
        *each_named(say, "question.x", symbols.own, trace.optimum.x if found == "unique" else [None] * trace.problem.n),
    )
    return Step(say(f"award.end.{found}"), 2, asked=asked)


def _written(trace: Trace, phase: Phase, before: Tableau | None, after: Tableau) -> WrittenTableau:
    """The student computes the cells that change. Phase II shows no artificial column."""
    kept = [j for j in range(len(after.reduced)) if phase.goal != "objective" or j not in after.barred]
    changed: list[Number] = []
    if before:
        earlier = [before.origins.index(origin) for origin in after.origins]
        lines = [(before.rows[k], after.rows[i]) for i, k in enumerate(earlier)]
        for old, new in (*lines, (before.reduced, after.reduced)):
            if old is not new:
                changed += [new[j] for j in kept if new[j] is not old[j] and new[j] != old[j]]
        old_side = (*(before.rhs[k] for k in earlier), before.value)
        changed += [new for old, new in zip(old_side, (*after.rhs, after.value), strict=True) if new != old]
    rows = len(after.rows)
    widths = {"tableau": len(kept), "condensed": len(kept) - rows, "revised": rows + 1}
    width = widths.get(METHODS[trace.settings.method].layout)
    # Round the body stand the header and the objective row; the basis, the right-hand side and the ratios.
    return WrittenTableau(after, tuple(changed), None if width is None else (rows + 2, width + 3))
