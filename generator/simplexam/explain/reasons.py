"""Why each step is taken, and why the method stops. These sentences serve every layout."""

from __future__ import annotations

from collections.abc import Sequence

from simplexam.document import maths
from simplexam.document.text import Math, Text, joined
from simplexam.engine import rules
from simplexam.engine.tableau import Ratio, Tableau
from simplexam.engine.trace import Step
from simplexam.explain.frame import Frame
from simplexam.explain.tables import written_ratio
from simplexam.model.numbers import BigM, Number, large_enough


def state(frame: Frame, tableau: Tableau) -> Text:
    """The basic solution and its value."""
    point = frame.point(tableau)
    if not tableau.is_feasible():
        key = "infeasible"
    elif any(value for j, value in zip(tableau.basis, tableau.rhs, strict=True) if j in tableau.barred):
        key = "artificial"
    else:
        key = "vertex" if _is_vertex(frame, tableau, point) else "point"
    return frame.say(f"state.{key}", point=Math(frame.symbols.at(point)), value=frame.value(tableau))


def first_choice(frame: Frame, step: Step) -> list[Text]:
    """The entering variable; in the dual method, the leaving one."""
    before, name = step.before, frame.name(step.column)
    if step.action == "dual":
        return _dual_leaving(frame, step)
    if step.action == "drop":
        return [*_left_basic(frame, step), frame.say("artificial.drop")]
    if step.action == "expel":
        return [*_left_basic(frame, step), frame.say("artificial.expel", name=name)]
    cost = frame.reduced(before, step.column)
    tie = [frame.say("tie.first.index", names=frame.listing(step.rivals))] if len(step.rivals) > 1 else []
    if step.action == "cap":
        return [frame.say("enter.cap", name=name, cost=cost), *([] if step.forced else tie)]
    sentences = passed_over(frame, before, step.endless)
    columns = before.improving_columns()
    if isinstance(before.value, BigM) and not step.forced and _is_doubtful(frame, step):
        columns = [j for j in columns if isinstance(before.reduced[j], BigM)]
        sentences.append(frame.say("enter.only_m"))
    family = "enter_bounded" if frame.bounded else "enter"
    if step.forced:
        sentences.append(frame.say("enter.forced", name=name, cost=cost))
    elif len(before.improving_columns()) == 1 and not _tempting(frame, before):
        sentences.append(frame.say(f"{family}.only", name=name, cost=cost))
    elif step.rule.name == "greatest":
        gains = [_gain(frame, j, before.gain(j), before.ratios(j)) for j in columns]
        sentences.append(frame.say("enter.greatest", name=name, gains=frame.voice.listing(gains)))
    else:
        sentences.append(
            frame.say(f"{family}.{'bland' if step.rule.name == 'bland' else 'dantzig'}", name=name, cost=cost)
        )
    return [*sentences, *tie]


def second_choice(frame: Frame, step: Step) -> list[Text]:
    """The ratio test and the pivot."""
    if step.action == "drop":
        return []
    sentences = []
    if step.ratios:
        sentences += _bounded_test(frame, step) if frame.bounded else [_ratio_test(frame, step)]
        if len(step.tied) > 1:
            sentences += [_tie(frame, step), *_perturbation_notes(frame, step)]
    names = {"enters": frame.name(step.column), "leaves": frame.name(step.leaving)}
    if step.row is None:
        end = "lower" if step.column in step.before.at_upper else "upper"
        return [*sentences, frame.say(f"pivot.flip_{end}", **names)]
    key: str = step.action if step.action in ("primal", "dual") else "given"
    if frame.bounded and step.action == "primal":
        key = "at_upper" if step.leaving in step.after.at_upper else "at_lower"
    sentences.append(frame.say(f"pivot.{key}", element=step.before.rows[step.row][step.column], **names))
    if step.ratios and not rules.smallest(step.ratios)[0].value:
        sentences.append(frame.say("pivot.stall_dual" if step.action == "dual" else "pivot.stall"))
    elif step.action == "primal" and len(step.tied) > 1:
        sentences.append(frame.say("pivot.degenerate"))
    return sentences


def ending(frame: Frame) -> list[Text]:
    """Why the phase stops at its last tableau."""
    phase, last = frame.phase, frame.phase.last
    if phase.row is not None:
        return [frame.say("end.hopeless", name=frame.name(last.basis[phase.row]), value=last.rhs[phase.row])]
    if frame.dual:
        sentences = [frame.say("end.dual")]
        if isinstance(last.value, BigM):
            sentences.append(frame.say("end.value_has_m"))
        elif growing := [j for j, value in zip(last.basis, last.rhs, strict=True) if isinstance(value, BigM)]:
            # The artificial constraint's slack is the last column.
            key = "end.slack_has_m" if growing == [len(last.reduced) - 1] else "end.value_free_of_m"
            sentences.append(frame.say(key, least=large_enough(last.rhs)))
        return sentences
    if phase.goal == "feasibility" and not last.value:
        return [frame.say("end.feasible")]
    positive = [j for j, value in zip(last.basis, last.rhs, strict=True) if j in last.barred and value]
    if phase.goal == "penalty" and positive:
        ending = frame.say("end.penalty", name=frame.name(positive[0]))
        return [*passed_over(frame, last, phase.column), ending]
    if phase.column is not None:
        key = "end.endless_bounded" if frame.bounded else "end.endless"
        improving = frame.say("end.improving", name=frame.name(phase.column), cost=frame.reduced(last, phase.column))
        return [improving, frame.say(key)]
    sentences = passed_over(frame, last, None)
    sentences.append(frame.say("end.no_violation" if frame.bounded else "end.no_other" if sentences else "end.none"))
    if phase.goal == "feasibility":
        return [*sentences, frame.say("end.infeasible", w=Math(frame.stated_objective), value=-last.value)]
    if idle := [j for j in last.basis if j in last.barred]:
        sentences.append(frame.say("artificial.harmless", names=frame.listing(idle), count=len(idle)))
    return [*sentences, frame.say("end.optimal")]


def passed_over(frame: Frame, tableau: Tableau, endless: int | None) -> list[Text]:
    """Why a column that looks improving is not taken."""
    sentences = [frame.say("artificial.no_return")] if _tempting(frame, tableau) else []
    if endless is not None:
        sentences.append(frame.say("artificial.endless", name=frame.name(endless)))
    return sentences


def _tempting(frame: Frame, tableau: Tableau) -> bool:
    """Whether the page shows an improving reduced cost under an artificial variable."""
    shown = frame.phase.goal != "objective" and not frame.prices_columns
    return shown and any(tableau.gain(j) > 0 for j in tableau.barred)


def _left_basic(frame: Frame, step: Step) -> list[Text]:
    before = step.before
    sentences = [frame.say("artificial.left", name=frame.name(step.leaving))]
    if frame.prices_columns and (free := before.non_basic()):
        row = before.rows[before.basis.index(step.leaving)]
        entries = frame.voice.listing(Math(maths.number(row[j])) for j in free)
        sentences.append(frame.say("artificial.row", names=frame.listing(free), entries=entries, count=len(free)))
    return sentences


def _is_doubtful(frame: Frame, step: Step) -> bool:
    """Whether an endless column was passed over at this step or before it."""
    for earlier in frame.phase.steps:
        if earlier.endless is not None or earlier is step:
            return earlier.endless is not None
    return False


def _is_vertex(frame: Frame, tableau: Tableau, point: Sequence[Number]) -> bool:
    """A feasible basis may be no vertex of the problem if it rests on M, or on a free variable held at zero."""
    variables = frame.form.variables
    free = {variable.source for variable in variables if variable.role == "negative"}
    basic = {variables[j].source for j in tableau.basis if variables[j].structural}
    return free <= basic and not any(isinstance(x, BigM) for x in point)


def _dual_leaving(frame: Frame, step: Step) -> list[Text]:
    before = step.before
    rows = before.infeasible_rows()
    name, value = frame.name(step.leaving), before.values()[step.leaving]
    if step.forced or len(rows) == 1:
        return [frame.say("leave.forced" if step.forced else "leave.only", name=name, value=value)]
    if step.rule.name == "greatest":
        gains = [_gain(frame, before.basis[i], -before.rhs[i], before.dual_ratios(i)) for i in rows]
        sentences = [frame.say("leave.greatest", name=name, gains=frame.voice.listing(gains))]
    else:
        sentences = [frame.say("leave.bland" if step.rule.name == "bland" else "leave.dantzig", name=name, value=value)]
    if len(step.rivals) > 1:
        sentences.append(frame.say(f"tie.first.{step.rule.ties}", names=frame.listing(step.rivals)))
    return sentences


def _gain(frame: Frame, variable: int, rate: Number, ratios: Sequence[Ratio]) -> Text:
    length = rules.smallest(ratios)[0].value
    product = rf"{maths.factor(rate)} \cdot {maths.factor(length)} = {maths.number(rate * length)}"
    return frame.say("enter.gain", name=frame.name(variable), product=Math(product))


def _minimum(frame: Frame, step: Step, ratios: Sequence[Ratio]) -> Math:
    divisions = [written_ratio(frame, step.before, ratio) for ratio in ratios]
    # In braces, a division is never broken between lines.
    listed = r",\; ".join(f"{{{division}}}" for division in divisions)
    whole = divisions[0] if len(ratios) == 1 else rf"\min\{{{listed}\}}"
    return Math(f"{whole} = {maths.number(rules.smallest(ratios)[0].value)}")


def _ratio_test(frame: Frame, step: Step) -> Text:
    tabulated = frame.notation.ratio_column and frame.unit != "iteration"
    if len(step.ratios) == 1:
        key = "test.single_dual" if step.action == "dual" else "test.single"
        return frame.say(key, ratio=_minimum(frame, step, step.ratios))
    if tabulated and step.action == "primal":
        return frame.say("test.tabulated", value=rules.smallest(step.ratios)[0].value)
    return frame.say("test.written", ratios=_minimum(frame, step, step.ratios))


def _bounded_test(frame: Frame, step: Step) -> list[Text]:
    parts = []
    if (own := step.before.upper[step.column]) is not None:
        parts.append(frame.say("test.own", value=own))
    for key, upper in (("test.falling", False), ("test.rising", True)):
        if ratios := [ratio for ratio in step.ratios if ratio.row is not None and ratio.upper == upper]:
            parts.append(frame.say(key, ratios=_minimum(frame, step, ratios)))
    key = "test.down" if step.column in step.before.at_upper else "test.up"
    stops = frame.say("test.or", first=joined(", ", parts[:-1]), last=parts[-1]) if parts[1:] else parts[0]
    return [frame.say(key, parts=stops, value=rules.smallest(step.ratios)[0].value)]


def _perturbation_notes(frame: Frame, step: Step) -> list[Text]:
    """How to work with ε, said at the first tie that needs it."""
    ties = (s for s in frame.trace.steps if s.rule.name == "lexicographic" and len(s.tied) > 1 and not s.forced)
    if next(ties, None) is not step:
        return []
    visible = frame.layout == "tableau" and step.action == "primal" and not frame.bounded
    return [frame.say("tie.second.powers"), *([frame.say("tie.second.columns")] if visible else [])]


def _tie(frame: Frame, step: Step) -> Text:
    names = frame.listing(step.tied)
    if step.forced:
        return frame.say("tie.second.forced", names=names)
    if step.rule.name == "lexicographic":
        perturbation = rules.dual_perturbation if step.action == "dual" else rules.perturbation
        perturbed = []
        for ratio in rules.smallest(step.ratios):
            powers = enumerate(perturbation(step.before, ratio, step.rule), 1)
            terms = [(a, r"\varepsilon" + (f"^{{{k}}}" if k > 1 else "")) for k, a in powers]
            value = Math(maths.linear([(ratio.value, ""), *terms]))
            perturbed.append(frame.say("enter.gain", name=frame.name(ratio.variable), product=value))
        anchor = step.rule.anchor
        key, variables = ("dual", anchor.non_basic()) if step.action == "dual" else ("primal", list(anchor.basis))
        arguments = {"variables": frame.listing(variables), "ratios": frame.voice.listing(perturbed)}
        number = next((k for k, tableau in enumerate(frame.trace.tableaux, 1) if tableau is anchor), 1)
        place = frame.say(f"place.{frame.unit}", number=number)
        return frame.say(f"tie.second.lexicographic_{key}", names=names, place=place, **arguments)
    if step.action == "flip":
        return frame.say("tie.second.flip", names=names)
    by_row = step.action == "primal" and step.rule.ties == "row" and step.rule.name != "bland"
    return frame.say("tie.second.row" if by_row else "tie.second.index", names=names)
