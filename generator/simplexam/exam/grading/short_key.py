"""The grading key: each problem's data, its tableaux and its answer, with the points beside each step.

The tableaux are cut from the worked key, so that the two cannot differ in a number, a sign or the numbering. So is
the rest of the working: a step's own `Numbers` only measure work, and leave out zeros.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, takewhile
from typing import NamedTuple

from simplexam.document.blocks import TEXT_WIDTH, Block, Heading, Image, Keep, Page, Table
from simplexam.document.figure import Figure
from simplexam.document.text import NBSP, Text, bold, joined, text
from simplexam.exam.grading.displays import Display, displays, run_in
from simplexam.exercises.exercise import Exercise, LinearExercise
from simplexam.exercises.steps import Step, WrittenTableau, written
from simplexam.exercises.task import Task, label
from simplexam.explain.preparation import to_equations
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.publish.record import SheetItem
from simplexam.publish.scheme import MarkingLine, scheme
from simplexam.render import extent

FONT_SIZE = 9
_LINE = Page(font_size=FONT_SIZE).line
_UNITS = ("tableau", "dictionary", "iteration")
# In ems: between two columns, and the most that `extent` may give a column, which cannot run on to the next page.
_GAP, _TALLEST = 2, 70
# What a display may shrink to, so that another stands beside it.
_LEAST_SCALE = 0.75
# In centimetres: the height of a teacher's picture, which only has to be recognised here.
_PICTURE = 7


class _Entry(NamedTuple):
    """A line of the page, and what stands under it."""

    words: Text
    points: Text = ()
    blocks: Sequence[Block] = ()


def graded(
    task: SheetItem, statement: Sequence[Block], solution: Sequence[Block], steps: list[Step], style: Style
) -> list[Block]:
    """One problem. `statement` and `solution` are as the key prints them."""
    exercise, lines = task.exercise, scheme(task, style, steps)
    blocks: list[Block] = []
    if not any(step.written for step in steps):
        return [*map(_small_pictures, statement), *solution, *_laid_out([_scored(line, style) for line in lines])]
    for name, letter, part, working in _parts(exercise, _working(exercise, steps, solution, style)):
        own_steps, own_lines = [s for s in steps if s.part == name], [line for line in lines if line.part == name]
        lines = [line for line in lines if line.part != name]
        entries = list(_entries(own_steps, own_lines, displays(working), style))
        answer = style.say("page.answer", answer=text(letter, part.brief(style)))
        # The answer is what the last step is compared with.
        last = entries.pop() if entries and not entries[-1].blocks else _Entry(())
        blocks += _laid_out([*entries, last._replace(words=joined(". ", filter(None, (last.words, answer))))])
    blocks += _laid_out([_scored(line, style) for line in lines])
    # Neither the statement nor the answer stands on a page alone.
    if len(blocks) > 1 and isinstance(blocks[-1], Heading):
        blocks[-2:] = [Keep(tuple(blocks[-2:]))]
    return [Keep((*run_in(statement), blocks[0])), *blocks[1:]]


def _small_pictures(block: Block) -> Block:
    if isinstance(block, Keep):
        return block._replace(blocks=tuple(map(_small_pictures, block.blocks)))
    return block.scaled(min(1, _PICTURE / block.height)) if isinstance(block, Image) else block


def _working(exercise: Exercise, steps: list[Step], solution: Sequence[Block], style: Style) -> list[Block]:
    """The solution without its heading, and without the equations if a first tableau says the same."""
    needless: list[Block] = [style.heading("page.solved")]
    if isinstance(exercise, LinearExercise) and any(one.grid for one in written(steps, WrittenTableau)):
        needless.append(to_equations(PhaseView(exercise.trace, style)))
    return [block for block in solution if block not in needless]


def _parts(exercise: Exercise, solution: list[Block]) -> Iterator[tuple[str | None, str, Task, list[Block]]]:
    """The name, the letter, the task and the worked key of each linked part, or else of the whole exercise."""
    if not exercise.parts:
        yield None, "", exercise, solution
    headings = [(k, str(block.text[0])) for k, block in enumerate(solution) if isinstance(block, Heading)]
    starts = [next(k for k, title in headings if title.startswith(label(i))) for i in range(len(exercise.parts))]
    for i, (name, part) in enumerate(exercise.parts.items()):
        yield name, label(i) + NBSP, part, solution[starts[i] : [*starts, None][i + 1]]


def _entries(steps: list[Step], lines: list[MarkingLine], shown: list[Display], style: Style) -> Iterator[_Entry]:
    """Every display and every line of the scheme, once. A step stands above its tableau or its passage."""
    waiting: list[_Entry] = []
    count = 0
    for step in steps:
        count += len(tableaux := written([step], WrittenTableau))
        points: Text = ()
        if lines and lines[0].steps == (step,):
            points = _scored(lines.pop(0), style).points
        elif lines and lines[0].steps[:1] == (step,):
            # Several steps share the line.
            waiting.append(_scored(lines.pop(0), style))
        titles = [bold(style.say(f"simplex.title.{unit}", number=count)) for unit in _UNITS if tableaux]
        titles = [bold(step.passage)] if step.passage else titles
        found = next((k for k, display in enumerate(shown) if display.title in titles), None)
        if found is None:
            waiting += [_Entry(step.name, points)] if points else []
            continue
        *earlier, own = shown[: found + 1]
        yield from (_Entry(display.title, (), display.blocks) for display in earlier)
        yield from waiting
        # A step with a passage of its own names it already.
        named = step.passage and not tableaux
        yield _Entry(step.name if named else text(own.title, " ", step.name), points, own.blocks)
        shown, waiting = shown[found + 1 :], []
    yield from (_Entry(display.title, (), display.blocks) for display in shown)
    yield from (*waiting, *(_scored(line, style) for line in lines))


def _scored(line: MarkingLine, style: Style) -> _Entry:
    return _Entry(line.text, bold(style.say("exam.points_short", count=line.points)))


def _laid_out(entries: Sequence[_Entry]) -> Iterator[Block]:
    """Displays stand two in a row where they fit, and lines fill the place beside an odd one."""
    left = list(entries)
    while left:
        first = left.pop(0)
        beside = list(takewhile(lambda entry: not entry.blocks, left)) or list(filter(_is_narrow, left[:1]))
        if beside and _is_narrow(first) and (beside[0].blocks or sum(map(_height, beside)) <= 2 * _height(first)):
            yield Keep((_panel([first]), _panel(beside)), columns=2)
            del left[: len(beside)]
        else:
            first = first._replace(blocks=list(map(_small_table, first.blocks)))
            yield _panel([first]) if first.blocks else Heading(first.words, 3, first.points)


def _small_table(block: Block) -> Block:
    """A drawn table does not follow the size of the type by itself."""
    return block.scaled(_LEAST_SCALE) if isinstance(block, Figure) and block.instead else block


def _panel(entries: Sequence[_Entry]) -> Keep:
    headed = ((*[Heading(words, 3, points)] * bool(words), *blocks) for words, points, blocks in entries)
    return Keep(tuple(chain.from_iterable(headed)))


def _is_narrow(entry: _Entry) -> bool:
    room = (_LINE - _GAP) / 2 * extent.GENEROUS / _LEAST_SCALE
    if any(
        isinstance(one, Figure) and one.instead and one.width * _LEAST_SCALE > TEXT_WIDTH / 2 for one in entry.blocks
    ):
        return False
    return bool(entry.blocks) and max(map(extent.least_width, entry.blocks)) <= room and _height(entry) <= _TALLEST


def _height(entry: _Entry) -> float:
    """Roughly, in ems. No cell of a narrow table wraps."""
    blocks = _panel([entry]).blocks
    return 2 + sum(1.8 * len(one.rows) if isinstance(one, Table) else extent.height(one, _LINE / 2) for one in blocks)
