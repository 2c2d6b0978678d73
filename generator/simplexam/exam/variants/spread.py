"""What the teacher is told about each problem after a run."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median

from simplexam.exam.spec.problems import Alternative, SpecProblem
from simplexam.exam.spec.questions import misprints
from simplexam.exam.variants.drawing import Drawn
from simplexam.exam.variants.fairness import TOLERANCE, is_fair
from simplexam.exam.variants.plan import Plan
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import kind_for
from simplexam.explain.style import Style
from simplexam.model.errors import InputError
from simplexam.readers.writers import to_text
from simplexam.render.terminal import to_terminal

# It stands above the statement of a teacher's table, network or parametric problem.
DATA_READ = "the same for all who get it, read from the file and set as"


def report(number: int, entry: SpecProblem, asked: Plan, plan: Plan, drawn: Sequence[Drawn]) -> list[str]:
    """`asked` is the plan before calibration."""
    counted = [one for one in drawn if not entry.alternatives[one.alternative].question]
    summary = "your own question" + "s" * (len({one.alternative for one in drawn}) > 1)
    if counted:
        summary = ", ".join([*[_form(counted)] * (len(plan) == 1), _work(counted), _answers(counted)])
    lines = []
    for k, alternative in enumerate(entry.alternatives):
        share = [one for one in drawn if one.alternative == k]
        if len(plan) > 1:
            dealt = f"alternative {k + 1}, {plan[k][0].order.kind}, dealt {_counted(len(share), 'time')}"
            lines.append(f"{dealt}: {_form(share)}, {_work(share)}" if share and not alternative.question else dealt)
        lines += [*_data(alternative, plan[k][0].own), *as_read(alternative), *_ignored(alternative)]
        met = {one.order.outcome for one in plan[k]}
        if left_out := [str(one.order.outcome) for one in asked[k] if one.order.outcome not in met]:
            lines.append(f"Warning: mixed leaves out {', '.join(left_out)}, whose look or work differs too much.")
    lines += _unequal(counted) if counted else []
    if 0 < len(counted) < len(drawn):
        lines.append("The work of your own question cannot be counted; see that it matches the others'.")
    lines += _repeats([one for one in drawn if not plan[one.alternative][0].own])
    return [f"Problem {number} ({entry.id}): {summary}", *(f"  {line}" for line in lines)]


def as_read(alternative: Alternative) -> list[str]:
    """How a problem or a question of the teacher's own was understood."""
    return [*_read(alternative), *_stray(alternative)]


def spread(low: int, middle: float, high: int) -> str:
    if low == high:
        return f"{low} digits"
    below, above = (round(100 * abs(end - middle) / (middle or 1)) for end in (low, high))
    ends = f"{'−' * bool(below)}{below} % to {'+' * bool(above)}{above} %"
    return f"{low}–{high} digits (median {middle:g}, spread {ends})"


def _form(drawn: Sequence[Drawn]) -> str:
    variables, constraints, pivots = drawn[0].measure.form
    size = f"{variables}×{constraints}" if variables else "no programme"
    count, noun = (drawn[0].exercise.rounds, "step") if pivots is None else (pivots, "pivot")
    return size + ("" if count is None else f", {_counted(count, noun)}")


def _work(drawn: Sequence[Drawn]) -> str:
    works = [one.measure.work for one in drawn]
    return f"work {spread(min(works), median(works), max(works))}"


def _answers(drawn: Sequence[Drawn]) -> str:
    different = len({one.answer for one in drawn})
    return f"{different} different answers" if different > 1 else "1 answer"


def _unequal(drawn: Sequence[Drawn]) -> Iterator[str]:
    if not is_fair([one.measure.work for one in drawn]):
        yield (
            f"Warning: the alternatives cannot be brought within ±{TOLERANCE} % of the same work, so this problem "
            "is not equally hard for all. Give them other sizes or numbers of pivots."
        )
    elif len({one.measure.form for one in drawn}) > 1:
        yield "The alternatives take the same work, but differ in size or in the number of pivots."


def _repeats(drawn: Sequence[Drawn]) -> Iterator[str]:
    uses = Counter(one.answer for one in drawn)
    if len(uses) < len(drawn):
        yield (
            f"Warning: too few different answers exist at this size and work, so answers repeat: {len(drawn)} variants "
            f"share {len(uses)}, none used more than {max(uses.values())} times. The problems all differ."
        )


def _data(alternative: Alternative, own: Exercise | None) -> Iterator[str]:
    """A problem that is more than a programme, as its sheet shows it."""
    if own and alternative.reading and alternative.reading.problem.structure:
        yield DATA_READ
        yield from (f"  {line}" for line in to_terminal(own.statement(Style("en"))).splitlines())


def _read(alternative: Alternative) -> Iterator[str]:
    """A problem from a file, as it was understood."""
    reading = alternative.reading
    if reading is None:
        return
    if not reading.problem.structure:
        yield "the same for all who get it, read from the file as" if alternative.own else "like the problem read as"
        yield from (f"  {line}" for line in to_text(reading.problem).strip().splitlines())
    if reading.assumed:
        yield f"No sign was stated for {', '.join(reading.names[j] for j in reading.assumed)}; assumed non-negative."
    if reading.relaxed:
        yield f"Integer variables taken as continuous: {', '.join(reading.relaxed)}."
    yield from reading.remarks


def _ignored(alternative: Alternative) -> Iterator[str]:
    """A kind whose options only steer the drawing takes a teacher's problem without reading them."""
    if alternative.own and alternative.order.options:
        try:
            kind_for(alternative.order, alternative.own.problem).options_of(alternative.order)
        except InputError as error:
            yield f"Warning: an option is ignored: {error.cause}"


def _stray(alternative: Alternative) -> Iterator[str]:
    if question := alternative.question:
        yield from misprints("text", question.exercise.text)
        yield from misprints("solution", question.exercise.model_answer)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
