"""Why each pivot is chosen. These sentences serve every layout."""

from collections.abc import Iterator, Sequence

from simplexam.document import maths
from simplexam.document.text import Math, Text, joined
from simplexam.explain.layouts.tables import written_ratio
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import BigM, Number
from simplexam.simplex import rules
from simplexam.simplex.tableau import Ratio, Tableau
from simplexam.simplex.trace import SimplexStep


def first_choice(view: PhaseView, step: SimplexStep) -> Iterator[Text]:
    """The entering variable; in the dual method, the leaving one."""
    if step.action == "dual":
        yield from _dual_leaving(view, step)
    elif step.action in ("drop", "expel"):
        yield from _artificial_left_basic(view, step)
    elif step.action == "auxiliary":
        leaves = {"leaves": view.name(step.leaving), "value": step.before.values()[step.leaving]}
        yield view.topic("auxiliary")("enters", name=view.name(step.column), **leaves)
        if len(step.rivals) > 1 and not step.forced:
            ties = "index" if step.rule.name == "bland" else step.rule.ties
            yield view.say(f"tie.first.{ties}", names=view.listing(step.rivals))
    else:
        yield from _entering(view, step)
        if len(step.rivals) > 1 and not (step.action == "cap" and step.forced):
            yield view.say("tie.first.index", names=view.listing(step.rivals))


def second_choice(view: PhaseView, step: SimplexStep) -> Iterator[Text]:
    """The ratio test and the pivot."""
    if step.action == "drop":
        return
    if step.ratios:
        yield _bounded_test(view, step) if view.bounded else _ratio_test(view, step)
        if len(step.tied) > 1:
            yield _tie(view, step)
            yield from _perturbation_notes(view, step)
    names = {"enters": view.name(step.column), "leaves": view.name(step.leaving)}
    if step.row is None:
        yield view.say("pivot.flip_lower" if step.column in step.before.at_upper else "pivot.flip_upper", **names)
        return
    key: str = step.action if step.action in ("primal", "dual") else "given"
    if view.bounded and step.action == "primal":
        key = "at_upper" if step.leaving in step.after.at_upper else "at_lower"
    yield view.say(f"pivot.{key}", element=step.before.rows[step.row][step.column], **names)
    if step.ratios and not _least(step.ratios):
        yield view.say("pivot.stall_dual" if step.action == "dual" else "pivot.stall")
    elif step.action == "primal" and len(step.tied) > 1:
        yield view.say("pivot.degenerate")


def passed_over(view: PhaseView, tableau: Tableau, endless: int | None) -> list[Text]:
    """Why a column that looks improving is not taken."""
    sentences = [view.say("artificial.no_return")] if _shows_improving_artificial(view, tableau) else []
    if endless is not None:
        sentences.append(view.say("artificial.endless", name=view.name(endless)))
    return sentences


def _shows_improving_artificial(view: PhaseView, tableau: Tableau) -> bool:
    shown = view.phase.goal != "objective" and not view.prices_columns
    return shown and any(tableau.gain(j) > 0 for j in tableau.barred)


def _entering(view: PhaseView, step: SimplexStep) -> Iterator[Text]:
    before, columns = step.before, step.before.improving_columns()
    chosen = {"name": view.name(step.column), "cost": Math(maths.number(view.reduced(before, step.column)))}
    if step.action == "cap":
        yield view.say("enter.cap", **chosen)
        return
    yield from passed_over(view, before, step.endless)
    if before.artificial_in_use() and not step.forced and _has_passed_over(view, step):
        columns = [j for j in columns if isinstance(before.reduced[j], BigM)]
        yield view.say("enter.only_m")
    family = "enter_bounded" if view.bounded else "enter"
    if step.forced:
        yield view.say("enter.forced", **chosen)
    elif len(before.improving_columns()) == 1 and not _shows_improving_artificial(view, before):
        yield view.say(f"{family}.only", **chosen)
    elif step.rule.name == "greatest":
        gains = [_gain(view, j, before.gain(j), before.ratios(j)) for j in columns]
        yield view.say("enter.greatest", gains=view.style.listing(gains), **chosen)
    else:
        yield view.say(f"{family}.{'bland' if step.rule.name == 'bland' else 'dantzig'}", **chosen)


def _artificial_left_basic(view: PhaseView, step: SimplexStep) -> Iterator[Text]:
    before = step.before
    yield view.say("artificial.left", name=view.name(step.leaving))
    if view.prices_columns and (free := before.non_basic()):
        row = before.rows[before.basis.index(step.leaving)]
        entries = view.style.listing(Math(maths.number(row[j])) for j in free)
        yield view.say("artificial.row", entries=entries, **view.naming(free))
    yield view.say(f"artificial.{step.action}", name=view.name(step.column))


def _has_passed_over(view: PhaseView, step: SimplexStep) -> bool:
    """Whether a column that nothing limits was passed over at this step or before it."""
    for earlier in view.phase.steps:
        if earlier.endless is not None or earlier is step:
            return earlier.endless is not None
    return False


def _dual_leaving(view: PhaseView, step: SimplexStep) -> list[Text]:
    before = step.before
    rows = before.infeasible_rows()
    name, value = view.name(step.leaving), before.values()[step.leaving]
    if step.forced or len(rows) == 1:
        return [view.say("leave.forced" if step.forced else "leave.only", name=name, value=value)]
    if step.rule.name == "greatest":
        gains = [_gain(view, before.basis[i], -before.rhs[i], before.dual_ratios(i)) for i in rows]
        sentences = [view.say("leave.greatest", name=name, gains=view.style.listing(gains))]
    else:
        sentences = [view.say("leave.bland" if step.rule.name == "bland" else "leave.dantzig", name=name, value=value)]
    if len(step.rivals) > 1:
        sentences.append(view.say(f"tie.first.{step.rule.ties}", names=view.listing(step.rivals)))
    return sentences


def _least(ratios: Sequence[Ratio]) -> Number:
    return min(ratio.value for ratio in ratios)


def _gain(view: PhaseView, variable: int, rate: Number, ratios: Sequence[Ratio]) -> Text:
    length = _least(ratios)
    product = rf"{maths.factor(rate)} \cdot {maths.factor(length)} = {maths.number(rate * length)}"
    return view.say("enter.gain", name=view.name(variable), product=Math(product))


def _minimum(view: PhaseView, step: SimplexStep, ratios: Sequence[Ratio]) -> Math:
    divisions = [written_ratio(view, step.before, ratio) for ratio in ratios]
    listed = r",\; ".join(divisions)
    whole = divisions[0] if len(ratios) == 1 else rf"\min\{{{listed}\}}"
    # In braces, the result does not open a line by itself.
    return Math(f"{{{whole} = {maths.number(_least(ratios))}}}")


def _ratio_test(view: PhaseView, step: SimplexStep) -> Text:
    if len(step.ratios) == 1:
        key = "test.single_dual" if step.action == "dual" else "test.single"
        return view.say(key, ratio=_minimum(view, step, step.ratios))
    if view.notation.ratio_column and view.unit != "iteration" and step.action == "primal":
        return view.say("test.tabulated", value=_least(step.ratios))
    return view.say("test.written", ratios=_minimum(view, step, step.ratios))


def _bounded_test(view: PhaseView, step: SimplexStep) -> Text:
    parts, falls = [], step.column in step.before.at_upper
    if (own := step.before.upper[step.column]) is not None:
        parts.append(view.say("test.own_down" if falls else "test.own_up", value=own))
    for key, upper in (("test.falling", False), ("test.rising", True)):
        if ratios := [ratio for ratio in step.ratios if ratio.row is not None and ratio.upper == upper]:
            parts.append(view.say(key, ratios=_minimum(view, step, ratios)))
    key = "test.down" if falls else "test.up"
    stops = view.say("test.or", first=joined(", ", parts[:-1]), last=parts[-1]) if parts[1:] else parts[0]
    return view.say(key, name=view.name(step.column), parts=stops, value=_least(step.ratios))


def _perturbation_notes(view: PhaseView, step: SimplexStep) -> list[Text]:
    """How to work with ε, said at the first tie that needs it."""
    tied = (s for s in view.trace.steps if len(s.tied) > 1 and not s.forced and s.leaving != s.rule.eager)
    ties = (s for s in tied if s.rule.name == "lexicographic")
    if next(ties, None) is not step:
        return []
    visible = view.layout == view.writing == "tableau" and step.action == "primal" and not view.bounded
    return [view.say.once("tie.second.powers"), *([view.say.once("tie.second.columns")] if visible else [])]


def _tie(view: PhaseView, step: SimplexStep) -> Text:
    names = view.listing(step.tied)
    if step.forced:
        return view.say("tie.second.forced", names=names)
    if step.leaving == step.rule.eager:
        return view.style.say("auxiliary.tie", names=names, name=view.name(step.leaving))
    if step.rule.name == "lexicographic":
        perturbation = rules.dual_perturbation if step.action == "dual" else rules.perturbation
        perturbed = []
        for ratio in rules.smallest(step.ratios):
            powers = enumerate(perturbation(step.before, ratio, step.rule), 1)
            terms = [(a, r"\varepsilon" + (f"^{{{k}}}" if k > 1 else "")) for k, a in powers]
            value = Math(maths.linear([(ratio.value, ""), *terms]))
            perturbed.append(view.say("enter.gain", name=view.name(ratio.variable), product=value))
        anchor = step.rule.anchor
        key, variables = ("dual", anchor.non_basic()) if step.action == "dual" else ("primal", list(anchor.basis))
        arguments = {"variables": view.listing(variables), "ratios": view.style.listing(perturbed)}
        number = next((k for k, tableau in enumerate(view.trace.tableaux, 1) if tableau is anchor), 1)
        where = view.place(number)
        return view.say(f"tie.second.lexicographic_{key}", names=names, place=where, **arguments)
    if step.action == "flip":
        return view.say("tie.second.flip", names=names)
    by_row = step.action == "primal" and step.rule.ties == "row" and step.rule.name != "bland"
    return view.say("tie.second.row" if by_row else "tie.second.index", names=names)
