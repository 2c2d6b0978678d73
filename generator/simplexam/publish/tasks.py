"""One task as the sheet and the key show it."""

from __future__ import annotations

from collections.abc import Sequence

from simplexam.document.blocks import Block, Heading, Items, Keep
from simplexam.document.text import Text, text
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import kind_of
from simplexam.explain.voice import Voice


def stated(
    exercise: Exercise,
    number: int,
    voice: Voice,
    note: Text = (),
    part_notes: Sequence[Text] = (),
    *,
    key: bool = False,
) -> list[Block]:
    """The heading, the task and its parts. The notes, such as points, go beside the heading and after each part."""
    kind = kind_of(exercise)
    blocks = kind.restatement(exercise, voice) if key else kind.task(exercise, voice)
    if parts := kind.subtasks(exercise, voice):
        notes = [text(" (", after, ")") for after in part_notes] or [()] * len(parts)
        items = zip("abcdefghij", parts, notes, strict=False)
        blocks = [*blocks, Items(tuple((f"{letter})", text(part, after)) for letter, part, after in items))]
    return [Heading(voice.say("page.task", number=number), note=note), Keep(tuple(blocks))]


def solved(exercise: Exercise, voice: Voice) -> list[Block]:
    """The worked solution, to follow the task."""
    blocks = kind_of(exercise).solution(exercise, voice)
    return blocks if exercise.parts else [voice.heading("page.solved"), *blocks]


def answered(exercise: Exercise, number: int, voice: Voice) -> list[Block]:
    """The task and its final answer, without the working."""
    answer = voice.paragraph("page.answer", answer=kind_of(exercise).brief(exercise, voice))
    return [*stated(exercise, number, voice, key=True), answer]
