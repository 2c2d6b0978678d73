"""What a student does in an exercise, one activity after another: questions to answer, or a board to pivot on."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from simplexam.document.text import Text
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.simplex_methods.solving import Solving
from simplexam.exercises.steps import Blank, Choice
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import BigM, finite
from simplexam.model.serial import Json
from simplexam.publish.practice.board import board, has_board
from simplexam.render.unicode import to_unicode
from simplexam.render.web import phrase


def activities(exercise: Exercise, style: Style) -> Iterator[Json]:
    for part, steps in groupby(exercise.steps(style), lambda step: step.part):
        task = exercise.parts.get(part or "", exercise)
        if type(task) is Solving and task.stop in ("end", "phase-1"):
            if has_board(task, style):
                yield board(task, style)
                continue
            yield from _moves(task, style)
        yield from (_questions(step.name, asked) for step in steps if (asked := (*step.practised, *step.asked)))


def _moves(task: Solving, style: Style) -> Iterator[Json]:
    """Each move by the task's rule, and then the same questions once more, so that they do not tell which is last."""
    view, say = PhaseView(task.trace, style), style.topic("practice.move")
    phases = task.trace.phases[: 1 if task.stop == "phase-1" else None]
    moves = [move for phase in phases for move in phase.steps if move.action != "drop"]
    options = (*map(to_unicode, view.names), style.plain("practice.move.none"))
    for number, move in enumerate([*moves, None], 1):
        enters, leaves = (move.column, move.leaving) if move else (len(view.names),) * 2
        asked: list[Blank | Choice] = [
            Choice(say("enters", number=number), options, enters),
            Choice(say("leaves_or_flips" if view.bounded else "leaves"), options, leaves),
        ]
        if not any(isinstance(b, BigM) for b in view.form.rhs):
            asked.append(Blank(say("value"), finite(move.after.values()[enters]) if move else None))
        yield _questions(say("done" if move else "ended", number=number), asked)


def _questions(name: Text, asked: Sequence[Blank | Choice]) -> Json:
    """The name of a step may hold its answer, so the page shows it afterwards."""
    return {"type": "questions", "name": phrase(name), "asked": list(map(_question, asked))}


def _question(question: Blank | Choice) -> Json:
    if isinstance(question, Choice):
        options = [phrase((option,)) for option in question.options]
        return {"prompt": phrase(question.prompt), "options": options, "answer": question.answer}
    return {"prompt": phrase(question.prompt), "answer": None if question.answer is None else str(question.answer)}
