"""A phase, tableau by tableau: where each stands, and why the method stops. These sentences serve every layout."""

from collections.abc import Iterable, Iterator, Sequence

from simplexam.document.text import Math, Text
from simplexam.explain.all_optima import movable
from simplexam.explain.layouts.tableau import Stage
from simplexam.explain.layouts.tables import Marks
from simplexam.explain.read_off import substituted_back
from simplexam.explain.reasons import first_choice, passed_over, second_choice
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import BigM, Number, large_enough
from simplexam.simplex.optimal_set import alternative_step, neutral_columns
from simplexam.simplex.tableau import Tableau


def explained(view: PhaseView, start: int) -> Iterator[Stage]:
    """Each tableau of a phase with its sentences. `start` is the number of the first one."""
    trace, phase = view.trace, view.phase
    cycle: list[Text] = []

    def stage(tableau: Tableau, marks: Marks, first: Iterable[Text], second: Iterable[Text] = ()) -> Stage:
        return Stage(view, tableau, marks, [state(view, tableau), *cycle], [*first], [*second])

    for k, step in enumerate(phase.steps, 1):
        yield stage(step.before, Marks.of(step), first_choice(view, step), second_choice(view, step))
        cycle = []
        if step.repeats is not None:
            cycle.append(view.say(f"cycle.{view.unit}", number=start + step.repeats))
            cycle += (view.say(f"cycle.then_{later.rule.name}") for later in phase.steps[k : k + 1])

    sentences, marks = ending(view), Marks(phase.row, phase.column)
    if phase.goal == "feasibility" or trace.status != "optimal":
        # A column that nothing limits is computed before anything is said of its entries.
        cut = 1 if phase.column is not None and trace.status == "unbounded" else len(sentences)
        yield stage(phase.last, marks, sentences[:cut], sentences[cut:])
        return
    sentences += [substituted_back(view), _uniqueness(view)]
    if extra := alternative_step(trace):
        how = "explore_flip" if extra.action == "flip" else "explore_dual" if view.dual else "explore"
        sentences.append(view.say(f"end.{how}", name=view.name(extra.column)))
        yield stage(phase.last, Marks.of(extra), sentences, second_choice(view, extra))
        yield Stage(view, extra.after, Marks(), [state(view, extra.after)], [view.say("end.also_optimal")], [])
    else:
        # The argument for all optima needs this column, which a layout without a tableau has yet to work out.
        free = movable(view)
        yield stage(phase.last, Marks(column=free[0]) if len(free) == 1 else marks, sentences)


def state(view: PhaseView, tableau: Tableau) -> Text:
    """The basic solution and its value."""
    point = view.point(tableau)
    if not tableau.is_feasible():
        key = "infeasible"
    elif tableau.artificial_in_use():
        key = "artificial"
    else:
        key = "vertex" if _is_vertex(view, tableau, point) else "point"
    return view.say(f"state.{key}", point=Math(view.symbols.at(point)), value=view.value(tableau))


def ending(view: PhaseView) -> list[Text]:
    """Why the phase stops at its last tableau."""
    phase, last = view.phase, view.phase.last
    if phase.row is not None:
        return [view.say("end.hopeless", name=view.name(last.basis[phase.row]), value=last.rhs[phase.row])]
    if view.dual:
        sentences = [view.say("end.dual")]
        if isinstance(last.value, BigM):
            sentences.append(view.say("end.value_has_m"))
        elif growing := [j for j, value in zip(last.basis, last.rhs, strict=True) if isinstance(value, BigM)]:
            # The artificial constraint's slack is the last column.
            key = "end.slack_has_m" if growing == [len(last.reduced) - 1] else "end.value_free_of_m"
            sentences.append(view.say(key, least=large_enough(last.rhs)))
        return sentences
    if phase.goal == "feasibility" and not last.value:
        return [end_of_phase_one(view)]
    positive = last.artificial_in_use()
    if phase.goal == "penalty" and positive:
        ending = view.say("end.penalty", name=view.name(positive[0]))
        return [*passed_over(view, last, phase.column), ending]
    if phase.column is not None:
        key = "end.endless_bounded" if view.bounded else "end.endless"
        improving = view.say("end.improving", name=view.name(phase.column), cost=view.reduced(last, phase.column))
        return [improving, view.say(key)]
    sentences = passed_over(view, last, None)
    sentences.append(view.say("end.no_violation" if view.bounded else "end.no_other" if sentences else "end.none"))
    if phase.goal == "feasibility":
        say = view.topic("auxiliary") if view.auxiliary else view.say
        return [*sentences, say("end.infeasible", w=Math(view.stated_objective), value=view.infeasibility(last))]
    if idle := [j for j in last.basis if j in last.barred]:
        sentences.append(view.say("artificial.harmless", **view.naming(idle)))
    return [*sentences, view.say("end.optimal")]


def end_of_phase_one(view: PhaseView) -> Text:
    if (x0 := view.form.auxiliary) is None:
        return view.say("end.feasible")
    return view.style.say("auxiliary.end.feasible", name=view.name(x0))


def _uniqueness(view: PhaseView) -> Text:
    """What the last tableau's reduced costs say about other optima."""
    if free := movable(view):
        return view.say("end.neutral", **view.naming(free))
    if twins := neutral_columns(view.trace.last):
        return view.say("end.neutral_twin", **view.naming(twins))
    return view.say("end.unique") if view.trace.last.non_basic() else ()


def _is_vertex(view: PhaseView, tableau: Tableau, point: Sequence[Number]) -> bool:
    """A feasible basis may be no vertex of the problem if it rests on M, or on a free variable held at zero."""
    variables = view.form.variables
    free = {variable.source for variable in variables if variable.role == "negative"}
    basic = {variables[j].source for j in tableau.basis if variables[j].structural}
    return free <= basic and not any(isinstance(x, BigM) for x in point)
