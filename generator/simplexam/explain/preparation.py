"""From the problem as stated to the first tableau of each phase."""

from collections.abc import Iterator, Sequence

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep
from simplexam.document.text import Math, Text
from simplexam.explain.statement import ranges, system
from simplexam.explain.style import prose
from simplexam.explain.symbols import substitutions
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import ZERO, Number
from simplexam.model.problem import Bound
from simplexam.simplex.optimal_set import alternative_step


def to_equations(view: PhaseView, *, always_in_order: bool = False) -> Block:
    """What is substituted, negated and added, and the resulting system.

    The order of the variables is stated where a tie needs it. `always_in_order` keeps that tie a secret.
    """
    form, trace = view.form, view.trace
    real = PhaseView(trace, view.style, trace.phases[-1]._replace(goal="objective", costs=form.costs))
    shown = view if view.phase.goal == "penalty" else real
    sentences = [*_substitutions(real), *_rows(real), *_columns(shown), negation(real)]
    if form.start and not view.given:
        sentences.append(real.say("prepare.start", basis=real.listing(form.start), count=len(form.start)))
    if view.auxiliary:
        sentences.append(real.style.say("auxiliary.needless" if form.auxiliary is None else "auxiliary.needed"))
    # x₀ comes with phase I, and a given basis needs no artificial variable.
    columns = real.columns if view.given or view.auxiliary else range(len(form.costs))
    names = [real.names[j] for j in columns]
    if not real.shows_order and (always_in_order or _decides_by_index(view)):
        sentences.append(real.say("prepare.order", names=Math(r",\, ".join(names))))
    return Keep((prose(*sentences), *equations(shown, columns).blocks))


def equations(view: PhaseView, columns: Sequence[int]) -> Keep:
    """The problem of a phase as equations in these columns."""
    form, names = view.form, [view.names[j] for j in columns]
    goal = (view.sense, view.objective, [view.cost(j) for j in columns], view.constant)
    rows = [([row[j] for j in columns], "=", rhs) for row, rhs in zip(form.matrix, form.rhs, strict=True)]
    return system(view.style, names, rows, ranges(names, [Bound(ZERO, form.upper[j]) for j in columns]), goal)


def negation(view: PhaseView) -> Text:
    """That the page optimises minus the stated objective, if it does."""
    return view.say("prepare.negated", stated=Math(view.stated_objective)) if view.negated else ()


def artificial_constraint(view: PhaseView) -> Math | None:
    """x_1 + x_2 ≤ M, if the method adds it. It is the last row, and its slack the last column."""
    if not view.form.is_capped:
        return None
    return Math(rf"{maths.linear(zip(view.form.matrix[-1][:-1], view.names, strict=False))} \le M")


def opening(view: PhaseView) -> Iterator[Text]:
    """The objective of a phase, and how its basic variables are substituted."""
    first = view.phase.first
    if (x0 := view.form.auxiliary) is not None:
        key = "first" if view.phase.goal == "feasibility" else "second"
        yield view.topic("auxiliary.phase")(key, w=Math(view.stated_objective), name=view.name(x0))
        yield negation(view) if key == "first" else ()
    elif view.phase.goal == "feasibility":
        total = Math(" + ".join(view.names[j] for j in sorted(first.barred)))
        yield view.say("phase.first", w=Math(view.stated_objective), total=total)
        yield negation(view)
    elif view.phase.goal == "objective" and first.barred and not view.given:
        yield view.say("phase.second")
        if view.prices_columns:
            yield view.topic("layouts")("second_costs")
    if not view.prices_columns and any(view.cost(j) for j in first.basis):
        yield view.say("phase.priced", stated=Math(stated_objective(view)), priced=Math(priced_objective(view)))


def stated_objective(view: PhaseView) -> str:
    """What the page optimises in this phase."""
    return maths.linear([*((view.cost(j), view.names[j]) for j in view.columns), (view.constant, "")])


def priced_objective(view: PhaseView) -> str:
    """The same in the variables that are not basic at the start of the phase."""
    first = view.phase.first
    slopes = [(view.slope(first, j), j) for j in view.columns]
    constant: Number = view.value(first)
    for slope, j in slopes:
        constant -= slope * first.bound(j) if j in first.at_upper else ZERO
    return maths.linear([(constant, ""), *((slope, view.names[j]) for slope, j in slopes)])


def _decides_by_index(view: PhaseView) -> bool:
    extra = alternative_step(view.trace)
    steps = (*view.trace.steps, *([extra] if extra else []))
    return any(step.rule.name == "bland" or len(step.tied) > 1 or len(step.rivals) > 1 for step in steps)


def _substitutions(view: PhaseView) -> Iterator[Text]:
    form = view.form
    replaced = substitutions(form, view.symbols.own, view.names).values()
    for role in ("fixed", "shifted", "mirrored", "positive"):
        if equations := [equation for its_role, equation in replaced if its_role == role]:
            key = "negative" if role == "positive" else role
            yield view.say(f"prepare.{key}", equations=view.style.listing(equations))
    if any(role != "fixed" for role, _ in replaced):
        yield view.say("prepare.own_points")
    if form.has_bound_rows:
        yield view.say("prepare.bound_rows")
    if view.bounded:
        yield view.say.once("prepare.bounds_kept")


def _rows(view: PhaseView) -> Iterator[Text]:
    origins, style = view.form.origins, view.style
    if twins := [origin.source for origin in origins if origin.kind == "twin"]:
        yield view.say("prepare.twins", **style.numbering(twins))
    negated: dict[str, list[int]] = {}
    for i, origin in enumerate(origins):
        if origin.sign < 0:
            at_most = view.dual or view.auxiliary or view.given
            key = "negate_dual" if at_most else "negate" if view.form.rhs[i] else "negate_zero"
            negated.setdefault(key, []).append(i)
    inequalities = {variable.source for variable in view.form.variables if variable.role == "slack"}
    for key, rows in negated.items():
        yield view.say(f"prepare.{key}", **style.numbering(rows))
        if key == "negate" and inequalities.intersection(rows):
            yield view.say("prepare.reversed")


def _columns(view: PhaseView) -> Iterator[Text]:
    form = view.form
    capped = artificial_constraint(view)
    slacks = form.slacks
    cap = slacks.pop() if capped else None
    if slacks:
        yield view.say("prepare.slacks", **view.naming(slacks))
        if any(form.matrix[form.variables[j].source][j] < 0 for j in slacks):
            yield view.say.once("prepare.surplus")
    if capped and cap is not None:
        yield view.say("prepare.cap", inequality=capped, name=view.name(cap))
    if (artificial := sorted(form.artificial)) and not (view.auxiliary or view.given):
        rows = view.style.numbering([form.variables[j].source for j in artificial])
        yield view.say("prepare.artificial", names=view.listing(artificial), **rows)
        if view.phase.goal == "penalty":
            yield view.say("prepare.penalty", cost=view.cost(artificial[0]))
    elif view.trace.settings.method in ("two-phase", "big-m"):
        yield view.say("prepare.no_artificial")
    if view.trace.settings.method == "artificial-constraint" and not capped:
        yield view.say("prepare.no_cap")
    if not form.matrix:
        yield view.say("prepare.no_rows")
