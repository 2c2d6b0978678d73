"""A whole solution, told from the equations to the boxed conclusion."""

from __future__ import annotations

from collections.abc import Iterator

from simplexam.document.blocks import Block, Keep, Paragraph
from simplexam.document.text import Text, bold
from simplexam.engine.optimal_set import alternative_step
from simplexam.engine.tableau import Tableau
from simplexam.engine.trace import Step, Trace
from simplexam.explain import reading, reasons
from simplexam.explain.conclusion import conclusion, uniqueness
from simplexam.explain.frame import Frame
from simplexam.explain.inverse_layouts import ProductForm, Revised
from simplexam.explain.layouts import Condensed, Layout, Stage
from simplexam.explain.lu_layout import Systems
from simplexam.explain.preparation import opening, to_equations
from simplexam.explain.tables import Marks
from simplexam.explain.voice import Voice, prose
from simplexam.model.numbers import BigM

LAYOUTS: dict[str, type[Layout]] = {
    "condensed": Condensed,
    "revised": Revised,
    "product-form": ProductForm,
    "lu": Systems,
}

MAX_COLUMNS = 24
MAX_ROWS = 16
MAX_TABLEAUX = 60
MAX_LINE = 130


def tell(trace: Trace, voice: Voice, *, figures: bool = True) -> list[Block]:
    """The key to one problem, after its statement."""
    frame = Frame(trace, voice)
    *earlier, last = steps(trace, voice)
    derivation = reading.derivation(frame)
    ending = [last, prose(*derivation)] if derivation else [last]
    if figure := plot(trace, voice) if figures else []:
        earlier, ending = [*earlier, *ending, *figure[:-1]], figure[-1:]
    # The box reads the last tableau, so it does not open a page alone.
    return [to_equations(frame), *earlier, Keep((*ending, conclusion(trace, voice)))]


def plot(trace: Trace, voice: Voice) -> list[Block]:
    """The path through the plane, for a problem in two variables."""
    if trace.problem.n != 2:
        return []
    # The geometry is slow to load, and most keys need none.
    from simplexam.explain.plot import path_plot

    return path_plot(trace, voice)


def steps(trace: Trace, voice: Voice, *, legend: bool = True) -> list[Block]:
    """Every tableau with its reasons."""
    return list(_Teller(trace, voice, legend).blocks())


def unprintable(trace: Trace) -> str | None:
    """Why a key would be illegible, if it would."""
    if len(trace.form.variables) > MAX_COLUMNS:
        return f"its tableau has {len(trace.form.variables)} columns, and a page holds {MAX_COLUMNS}"
    if len(trace.form.matrix) > MAX_ROWS:
        return f"its tableau has {len(trace.form.matrix)} rows, and a step holds {MAX_ROWS}"
    if len(trace.tableaux) > MAX_TABLEAUX:
        return f"it takes {len(trace.tableaux)} tableaux, and a key holds {MAX_TABLEAUX}"
    for tableau in trace.tableaux:
        rows = [(*row, b) for row, b in zip(tableau.rows, tableau.rhs, strict=True)]
        columns = zip(*rows, (*tableau.reduced, tableau.value), strict=True)
        width = sum(2 + max(len(part) for a in column for part in str(a).split("/")) for column in columns)
        if width > MAX_LINE:
            return f"its numbers make a tableau {width} characters wide, and a page holds {MAX_LINE}"
    return None


class _Teller:
    def __init__(self, trace: Trace, voice: Voice, legend: bool) -> None:
        self.trace, self.voice, self.legend = trace, voice, legend
        self.layout = LAYOUTS.get(Frame(trace, voice).layout, Layout)()
        self.number = 0

    def blocks(self) -> Iterator[Block]:
        trace = self.trace
        for position, phase in enumerate(trace.phases):
            frame = Frame(trace, self.voice, phase)
            if trace.phases[0].goal == "feasibility":
                yield self.voice.heading("simplex.phase.second_title" if position else "simplex.phase.first_title")
            yield from (prose(*part) for part in self._introduction(frame, first=not position) if part)
            start = self.number
            notice: list[Text] = []
            for index, step in enumerate(phase.steps):
                first, second = reasons.first_choice(frame, step), reasons.second_choice(frame, step)
                yield from self._stage(frame, step.before, Marks.of(step), notice, first, second)
                notice = self._cycle(frame, start, step, phase.steps[index + 1 :])
            yield from self._end(frame, notice)
        yield from self.layout.closing(frame)

    def _introduction(self, frame: Frame, *, first: bool) -> list[list[Text]]:
        """Paragraphs: the phase's objective, how to read the page, and how to make a step."""
        objective = opening(frame)
        if not self.legend:
            return [objective]
        family = "dual" if frame.dual else "bounded" if frame.bounded else "primal"
        test = [frame.say(f"legend.optimal.{family}")]
        if frame.phase.goal == "penalty":
            test.append(frame.say("legend.penalty"))
        if any(isinstance(number, BigM) for number in (*frame.phase.costs, *frame.form.rhs)):
            test.append(frame.say("legend.compare_m"))
        if not first:
            return [[*objective, *test]]
        if not self.trace.steps:
            return [objective, [*self.layout.legend(frame), *test]]
        ratios = [] if frame.bounded else [frame.say(f"legend.ratios.{family}")]
        if self.trace.settings.rule == "greatest":
            ratios.append(frame.say(f"legend.greatest.{'dual' if frame.dual else 'primal'}"))
        if frame.prices_columns and frame.phase.goal == "feasibility":
            test.append(frame.say("artificial.no_return"))
        symbols, procedure = self.layout.legend(frame), [*test, *ratios, *self.layout.procedure(frame)]
        return [objective, symbols, procedure] if frame.prices_columns else [objective, [*symbols, *procedure]]

    def _cycle(self, frame: Frame, start: int, step: Step, following: tuple[Step, ...]) -> list[Text]:
        if step.repeats is None:
            return []
        sentences = [frame.say(f"cycle.{frame.unit}", number=start + step.repeats + 1)]
        return [*sentences, *(frame.say(f"cycle.then_{later.rule.name}") for later in following[:1])]

    def _end(self, frame: Frame, notice: list[Text]) -> Iterator[Block]:
        phase, last = frame.phase, frame.phase.last
        sentences = reasons.ending(frame)
        marks = Marks(phase.row, phase.column)
        if phase.goal == "feasibility" or self.trace.status != "optimal":
            # An endless column is first computed and then found endless.
            cut = 1 if phase.column is not None and self.trace.status == "unbounded" else len(sentences)
            yield from self._stage(frame, last, marks, notice, sentences[:cut], sentences[cut:])
            return
        sentences += [reading.substituted_back(frame), uniqueness(frame)]
        extra = alternative_step(self.trace)
        if not extra:
            yield from self._stage(frame, last, marks, notice, sentences, [])
            return
        how = "explore_flip" if extra.action == "flip" else "explore_dual" if frame.dual else "explore"
        sentences.append(frame.say(f"end.{how}", name=frame.name(extra.column)))
        yield from self._stage(frame, last, Marks.of(extra), notice, sentences, reasons.second_choice(frame, extra))
        yield from self._stage(frame, extra.after, Marks(), [], [frame.say("end.also_optimal")], [])

    def _stage(
        self, frame: Frame, tableau: Tableau, marks: Marks, notice: list[Text], first: list[Text], second: list[Text]
    ) -> Iterator[Block]:
        self.number += 1
        title = bold(self.voice.say(f"simplex.title.{frame.unit}", number=self.number))
        lead = [title, reasons.state(frame, tableau), *notice]
        blocks = self.layout.stage(Stage(frame, tableau, marks, lead, first, second))
        blocks = [block for block in blocks if not (isinstance(block, Paragraph) and not block.text)]
        if self.layout.whole:
            yield Keep(tuple(blocks))
        else:
            yield from blocks
