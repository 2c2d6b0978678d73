"""Tasks as the sheet and the key show them."""

from collections.abc import Sequence

from simplexam.document.blocks import Block, Heading, Items, Keep, Paragraph
from simplexam.document.conventions import Conventions
from simplexam.document.text import Text, text
from simplexam.exercises.exercise import Exercise, programme_of
from simplexam.exercises.task import label
from simplexam.explain.own_problem import assumptions
from simplexam.explain.style import Style

# At the head of a page the pivot rules come first, then their ties, the other instructions, and last the legends.
_HEAD = ("task.rule.primal", "task.rule.dual", "task.ties", "task.")


def stated(
    exercise: Exercise,
    number: int,
    style: Style,
    note: Text = (),
    part_notes: Sequence[Text] = (),
    *,
    key: bool = False,
) -> list[Block]:
    """The heading, the task and its parts. The notes, such as points, go beside the heading and after each part."""
    blocks, items = exercise.statement(style), list[tuple[str, Text]]()
    notes = [text(" (", after, ")") for after in part_notes] or [()] * len(exercise.parts)
    for position, ((name, part), after) in enumerate(zip(exercise.parts.items(), notes, strict=True)):
        if given := exercise.given_before(name, style):
            blocks += [*[Items(tuple(items))] * bool(items), *given]
            items = []
        items.append((label(position), text(part.wording(style), after)))
    blocks += [*[Items(tuple(items))] * bool(items), *([] if key else exercise.paper(style))]
    return [Heading(style.say("page.task", number=number), note=note), Keep(tuple(blocks))]


def solved(exercise: Exercise, style: Style) -> list[Block]:
    """The worked solution, to follow the task."""
    blocks = exercise.solution(style)
    return blocks if exercise.parts else [style.heading("page.solved"), *blocks]


def answered(exercise: Exercise, number: int, style: Style) -> list[Block]:
    """The task and its final answer, without the working."""
    answer = style.paragraph("page.answer", answer=exercise.brief(style))
    return [*stated(exercise, number, style, key=True), answer]


def understood(exercise: Exercise, style: Style, assumed: Sequence[int], relaxed: Sequence[str]) -> list[Block]:
    """A teacher's own problem as it was read, and its solution; only the answer, if it is too large for a key."""
    notes = list(map(Paragraph, assumptions(programme_of(exercise), style, assumed, relaxed)))
    if exercise.too_large():
        return [*notes, style.paragraph("page.answer", answer=exercise.brief(style))]
    return list(in_sequence([[*exercise.statement(style), *notes]], style, [solved(exercise, style)]))


def together(
    statements: Sequence[Sequence[Block]], style: Style, solutions: Sequence[Sequence[Block]] | None = None
) -> tuple[list[Block], list[list[Block]]]:
    """The head of a sheet or a key, and each task with its solution, so that a convention is said once."""
    said = Conventions(statements)
    pairs = zip(statements, solutions or [()] * len(statements), strict=True)
    tasks = [said.statement(statement) + said.solution(solution) for statement, solution in pairs]
    return said.head(style.say("page.conventions"), _HEAD), tasks


def in_sequence(
    statements: Sequence[Sequence[Block]], style: Style, solutions: Sequence[Sequence[Block]] | None = None
) -> tuple[Block, ...]:
    """The same, as one run of blocks."""
    head, tasks = together(statements, style, solutions)
    return (*head, *(block for task in tasks for block in task))
