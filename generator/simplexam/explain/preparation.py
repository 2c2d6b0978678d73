"""From the problem as stated to the first tableau of each phase."""

from __future__ import annotations

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep
from simplexam.document.text import Math, Text
from simplexam.engine.optimal_set import alternative_step
from simplexam.explain.frame import Frame
from simplexam.explain.statement import ranges, system
from simplexam.explain.voice import prose
from simplexam.model.numbers import ZERO, Number
from simplexam.model.problem import Bound


def to_equations(frame: Frame) -> Block:
    """What is substituted, negated and added, and the resulting system."""
    form, trace = frame.form, frame.trace
    real = Frame(trace, frame.voice, trace.phases[-1]._replace(goal="objective", costs=form.costs))
    shown = frame if frame.phase.goal == "penalty" else real
    sentences = [*_substitutions(real), *_rows(real), *_columns(shown)]
    if real.negated:
        sentences.append(real.say(f"prepare.negated.{real.sense}", stated=Math(real.stated_objective)))
    if form.start:
        sentences.append(real.say("prepare.start", basis=real.listing(form.start), count=len(form.start)))
    if not real.shows_order and _decides_by_index(frame):
        sentences.append(real.say("prepare.order", names=Math(r",\, ".join(real.names))))
    goal = (shown.sense, shown.objective, [shown.cost(j) for j in range(len(form.costs))], shown.constant)
    rows = [(row, "=", rhs) for row, rhs in zip(form.matrix, form.rhs, strict=True)]
    signs = ranges(real.names, [Bound(ZERO, limit) for limit in form.upper])
    return Keep((prose(*sentences), *system(frame.voice, real.names, rows, signs, goal).blocks))


def opening(frame: Frame) -> list[Text]:
    """The phase's objective, priced out if it has basic variables."""
    first = frame.phase.first
    stated = maths.linear([*((frame.cost(j), frame.names[j]) for j in frame.columns), (frame.constant, "")])
    sentences = []
    if frame.phase.goal == "feasibility":
        total = Math(" + ".join(frame.names[j] for j in sorted(first.barred)))
        w = Math(frame.stated_objective)
        sentences.append(frame.say("phase.first", w=w, total=total))
        if frame.negated:
            sentences.append(frame.say("prepare.negated.max", stated=w))
    elif frame.phase.goal == "objective" and first.barred:
        sentences.append(frame.say("phase.second"))
        if frame.prices_columns:
            sentences.append(frame.voice.say("layouts.second_costs"))
    if frame.prices_columns:
        return sentences
    if any(frame.cost(j) for j in first.basis):
        slopes = [(first.reduced[j] * -frame.sign, j) for j in frame.columns]
        constant: Number = frame.value(first)
        for slope, j in slopes:
            constant -= slope * first.bound(j) if j in first.at_upper else ZERO
        priced = maths.linear([(constant, ""), *((slope, frame.names[j]) for slope, j in slopes)])
        sentences.append(frame.say("phase.priced", stated=Math(stated), priced=Math(priced)))
    return sentences


def _decides_by_index(frame: Frame) -> bool:
    extra = alternative_step(frame.trace)
    steps = (*frame.trace.steps, *([extra] if extra else []))
    return any(step.rule.name == "bland" or len(step.tied) > 1 or len(step.rivals) > 1 for step in steps)


def _substitutions(frame: Frame) -> list[Text]:
    form, own = frame.form, frame.symbols.own
    parts: dict[int, list[tuple[Number | int, str]]] = {j: [] for j in range(form.problem.n)}
    roles = dict.fromkeys(parts, "fixed")
    for variable, name in zip(form.variables, frame.names, strict=True):
        if variable.structural:
            parts[variable.source].append((variable.direction, name))
            roles[variable.source] = variable.role
    sentences = []
    for role in ("fixed", "shifted", "mirrored", "negative"):
        equations = []
        for j in (j for j in parts if roles[j] == role):
            offset = (form.offsets[j], "")
            equations.append(
                Math(f"{own[j]} = {maths.linear([offset, *parts[j]] if role == 'mirrored' else [*parts[j], offset])}")
            )
        if equations:
            sentences.append(frame.say(f"prepare.{role}", equations=frame.voice.listing(equations)))
    if any(role not in ("own", "fixed") for role in roles.values()):
        sentences.append(frame.say("prepare.own_points"))
    if any(origin.kind == "bound" for origin in form.origins):
        sentences.append(frame.say("prepare.bound_rows"))
    if frame.bounded:
        sentences.append(frame.say("prepare.bounds_kept"))
    return sentences


def _rows(frame: Frame) -> list[Text]:
    origins, voice = frame.form.origins, frame.voice
    sentences = []
    if twins := [str(origin.source + 1) for origin in origins if origin.kind == "twin"]:
        sentences.append(frame.say("prepare.twins", rows=voice.listing(twins), count=len(twins)))
    negated: dict[str, list[int]] = {}
    for i, origin in enumerate(origins):
        if origin.sign < 0:
            key = "negate_dual" if frame.dual else "negate" if frame.form.rhs[i] else "negate_zero"
            negated.setdefault(key, []).append(i)
    inequalities = {variable.source for variable in frame.form.variables if variable.role == "slack"}
    for key, rows in negated.items():
        sentences.append(frame.say(f"prepare.{key}", rows=voice.listing(str(i + 1) for i in rows), count=len(rows)))
        if key == "negate" and inequalities.intersection(rows):
            sentences.append(frame.say("prepare.reversed"))
    return sentences


def _columns(frame: Frame) -> list[Text]:
    form = frame.form
    capped = bool(form.origins) and form.origins[-1].kind == "cap"
    slacks = [j for j, variable in enumerate(form.variables) if variable.role == "slack"]
    cap = slacks.pop() if capped else None
    sentences = []
    if slacks:
        sentences.append(frame.say("prepare.slacks", names=frame.listing(slacks), count=len(slacks)))
        if any(form.matrix[form.variables[j].source][j] < 0 for j in slacks):
            sentences.append(frame.say("prepare.surplus"))
    if cap is not None:
        sentences.append(frame.say("prepare.cap", name=frame.name(cap)))
    if artificial := sorted(form.artificial):
        rows = frame.voice.listing(str(form.variables[j].source + 1) for j in artificial)
        sentences.append(
            frame.say("prepare.artificial", names=frame.listing(artificial), rows=rows, count=len(artificial))
        )
        if frame.phase.goal == "penalty":
            sentences.append(frame.say("prepare.penalty", cost=frame.cost(artificial[0])))
    elif frame.trace.settings.method in ("two-phase", "big-m"):
        sentences.append(frame.say("prepare.no_artificial"))
    if frame.trace.settings.method == "artificial-constraint" and not capped:
        sentences.append(frame.say("prepare.no_cap"))
    if not form.matrix:
        sentences.append(frame.say("prepare.no_rows"))
    return sentences
