"""The tableaux that follow from a student's mistake, and what the student should conclude from them."""

from collections.abc import Iterator
from dataclasses import replace

from simplexam.document.blocks import Block, Boxed
from simplexam.document.conventions import Conventions
from simplexam.document.text import Math, Text, bold
from simplexam.explain import reasons
from simplexam.explain.conclusion import brief
from simplexam.explain.layouts.tableau import Stage
from simplexam.explain.layouts.tables import Marks
from simplexam.explain.phase import end_of_phase_one, ending
from simplexam.explain.style import Style, Topic, prose
from simplexam.explain.view import PhaseView
from simplexam.explain.worked_solution import layout_of, phase_heading
from simplexam.model.numbers import finite
from simplexam.simplex import rules
from simplexam.simplex.optimal_set import neutral_columns
from simplexam.simplex.primal import step_in
from simplexam.simplex.slips import Bookkeeping, Slip
from simplexam.simplex.student_work import CONCLUSIONS, StudentTableau, StudentWork, out_of_bounds
from simplexam.simplex.trace import SimplexStep, Trace


def followed(key: Trace, work: StudentWork, style: Style) -> list[Block]:
    """The student's tableaux from the first that differs from the key, each with the reasons for its pivot."""
    # A view takes only names, signs and steps from a trace, and never its result.
    trace = replace(key, phases=work.phases)
    views = [PhaseView(trace, style, phase) for phase in work.phases]
    layout, start = layout_of(views[0]), _first_shown(key, work)
    blocks: list[Block] = []
    if start:
        place = views[0].place(start + 1)
        blocks.append(style.paragraph("follow-through.same_before", place=place))
    for k, one in enumerate(work.tableaux):
        view = views[one.phase]
        # A layout must see every stage, also those that are not shown.
        shown = layout.stage(_stage(view, key, work, k))
        if k < start:
            continue
        if k == start or one.phase != work.tableaux[k - 1].phase:
            blocks += [*phase_heading(view, one.phase), prose(*layout.legend(view))]
        blocks += layout.kept(shown)
    return Conventions().solution(blocks)


def outcome(key: Trace, work: StudentWork, style: Style) -> Boxed:
    """The student's answer beside the right one."""
    view, say = PhaseView(key, style), style.topic("follow-through.outcome")
    sentences = [say(work.status)]
    if read := work.reading():
        x, value = read
        found = {"point": Math(view.symbols.at(x)), "z": Math(view.symbols.objective), "value": value}
        sentences.append(say("answer" if work.status == "optimal" else "last", **found))
        if work.status == "optimal" and not key.problem.allows(point := tuple(map(finite, x))):
            sentences.append(say("breaks"))
        elif work.status == "optimal" and key.problem.value(point) != value:
            sentences.append(say("other_value", z=found["z"], value=key.problem.value(point)))
    return Boxed((prose(*sentences), prose(say("right", answer=brief(key, style)))))


def _first_shown(key: Trace, work: StudentWork) -> int:
    right = key.tableaux
    for k, one in enumerate(work.tableaux):
        if one.slips or one.fault or (one.step and one.step.forced and (one.step.after,) != right[k + 1 : k + 2]):
            return k
    return work.decisive


def _say(view: PhaseView) -> Topic:
    return view.topic("follow-through")


def _stage(view: PhaseView, key: Trace, work: StudentWork, k: int) -> Stage:
    one, say = work.tableaux[k], _say(view)
    step, is_last = one.step, k == len(work.tableaux) - 1
    lead = [bold(say(f"title.{view.unit}", number=k + 1))]
    lead += [sentence for slip in one.slips for sentence in _slip(view, one, slip)]
    lead += _state(view, work, k)
    first: list[Text]
    second: list[Text] = []
    if not step:
        marks, first = Marks(view.phase.row, view.phase.column), _ending(view, work, k)
        if view.phase.column is not None and work.ending == "unbounded":
            first, second = first[:1], first[1:]
    elif one.fault:
        marks, first, second = Marks.of(step), _fault(view, one.fault, step), [say("carried_out")]
    elif one.aside:
        marks, second = Marks.of(step), [*reasons.second_choice(view, step)]
        first = [say("end.aside", name=view.name(step.column))]
    else:
        marks, first, second = Marks.of(step), [*reasons.first_choice(view, step)], [*reasons.second_choice(view, step)]
        second += [] if key.settings.path else _off_the_rule(view, step)
    if step and is_last:
        marks, second = marks._replace(step=None), [*second, say("end.singular")]
        first, second = [*first, *second], []
    return Stage(view, one.kept, marks, lead, first, second, one.written)


def _slip(view: PhaseView, one: StudentTableau, slip: Slip) -> Iterator[Text]:
    say, (row, column, _) = _say(view), slip.at
    names = {"name": () if column is None else view.name(column), "corner": Math(view.corner_name)}
    place = ("value" if row is None else "rhs") if column is None else ("cost" if row is None else "entry")
    if column is not None and view.shows_inverse(column):
        place = "price" if row is None else "inverse"
    basic = () if row is None else view.name(one.written.basis[row])
    what = say(f"place.{place}", prices=Math(view.row_label(view.y)), row=(row or 0) + 1, basic=basic, **names)
    written, due = (view.as_printed(slip.at, number) for number in (slip.written, slip.due))
    yield say("slip" if slip.is_wrong else "no_slip", what=what, written=written, due=due)
    if not slip.is_wrong:
        return
    if not Bookkeeping(view.form, view.layout, view.phase).keeps(slip.at):
        yield say("passing")
    elif column in one.written.basis and not view.prices_columns:
        yield say("unit_column", name=names["name"])


def _state(view: PhaseView, work: StudentWork, k: int) -> Iterator[Text]:
    """The basic solution, what should have alarmed the student, and a basis that has come back."""
    say, tableau = _say(view), work.tableaux[k].written
    yield say("state", point=Math(view.symbols.at(view.point(tableau))), value=view.value(tableau))
    index = next(i for i, one in enumerate(work.tableaux) if one.phase == work.tableaux[k].phase)
    before = view.phase.steps[k - index - 1] if k > index else None
    earlier = before.before if before else None
    if not view.dual:
        # The auxiliary problem starts infeasible, and its first pivot must mend that.
        is_due = k if view.form.auxiliary is not None and k < 2 else not (earlier and out_of_bounds(earlier))
        if (broken := out_of_bounds(tableau)) and is_due:
            key = "negative" if tableau.values()[broken[0]] < 0 else "above"
            yield say(f"alarm.{key}", name=view.name(broken[0]), value=tableau.values()[broken[0]])
    elif improving := tableau.improving_columns():
        # Before the pivot in an artificial constraint, nothing is amiss.
        capped = view.form.is_capped
        if (capped and k == 1) or (earlier.is_dual_feasible() if earlier else not capped):
            yield say("alarm.dual", name=view.name(improving[0]))
    if before and before.repeats is not None:
        yield view.say(f"cycle.{view.unit}", number=index + before.repeats + 1)
        if (step := work.tableaux[k].step) and not work.tableaux[k].aside:
            yield view.say(f"cycle.then_{step.rule.name}")


def _ending(view: PhaseView, work: StudentWork, k: int) -> list[Text]:
    say, last = _say(view), work.tableaux[k].written
    if k < len(work.tableaux) - 1:
        w = {"w": Math(view.stated_objective), "value": view.infeasibility(last)}
        return [end_of_phase_one(view), say("alarm.phase_one", **w) if last.value else ()]
    if work.decisive < k:
        return [view.say("end.also_optimal")]
    if work.ending == "zero_auxiliary":
        return [view.style.say("auxiliary.end.zero_pivot")]
    if work.ending not in CONCLUSIONS:
        culprit = {"out_of_bounds": out_of_bounds(last), "artificial": last.artificial_in_use()}
        names = [*culprit.get(work.ending, last.improving_columns())][:1]
        key = "below_zero" if work.ending == "out_of_bounds" and last.values()[names[0]] < 0 else work.ending
        return [say(f"end.{key}", name=view.name(names[0]) if names else ())]
    if work.ending != "optimal":
        return ending(view)
    others = neutral_columns(last)
    return [
        say("end.dual" if view.dual else "end.optimal"),
        say("end.neutral", **view.naming(others)) if others else (),
    ]


def _fault(view: PhaseView, fault: str, step: SimplexStep) -> list[Text]:
    """What the student did, and what is wrong with it."""
    say, before = _say(view), step.before
    own = step.column if fault.startswith("dual") else step.leaving
    ratios = {ratio.variable: ratio.value for ratio in step.ratios}
    best = rules.smallest(step.ratios)[0] if step.ratios else None
    facts = {
        "enters": view.name(step.column),
        "leaves": view.name(step.leaving),
        "cost": view.reduced(before, step.column),
        "value": before.values()[step.leaving],
        "element": () if step.row is None else view.as_entry(before.rows[step.row][step.column]),
        "ratio": ratios.get(own, ()),
        "least": best.value if best else (),
        "best": view.name(best.variable) if best else (),
    }
    key = "element_bounded" if view.bounded and fault == "element" else fault
    x0 = view.form.auxiliary or 0
    why = view.style.say("auxiliary.fault", name=view.name(x0)) if key == "auxiliary" else say(f"fault.{key}", **facts)
    return [say("illegal_flip" if step.row is None else "illegal", **facts), why]


def _off_the_rule(view: PhaseView, step: SimplexStep) -> list[Text]:
    """That a legal pivot of the student's is not the one that the rule picks."""
    before, rule = step.before, step.rule
    if not step.forced or step.action not in ("primal", "flip", "dual"):
        return []
    if step.action == "dual":
        row = rules.dual_leaving(before, rule)[0]
        ratios = before.dual_ratios(row)
        agrees = row == step.row and rules.dual_entering(before, ratios, rule)[0].variable == step.column
    else:
        due = step_in(before, rules.entering(before, before.improving_columns(), rule)[0], rule)
        agrees = due is not None and (due.row, due.column) == (step.row, step.column)
    return [] if agrees else [_say(view)("off_the_rule")]
