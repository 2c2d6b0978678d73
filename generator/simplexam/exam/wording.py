"""What the sheet, the key, the answers and Moodle all call the same things."""

from __future__ import annotations

from decimal import Decimal

from simplexam.document.blocks import Block
from simplexam.document.text import Text
from simplexam.explain.voice import Voice
from simplexam.publish.record import Record, Student, Task, Variant
from simplexam.publish.tasks import stated

DOT = " · "


def title_of(record: Record, voice: Voice) -> str:
    return record.title or voice.plain("exam.title")


def student_name(student: Student) -> str:
    """Jana Nová (A123)."""
    return f"{student.name} ({student.id})" if student.id and student.name else student.name or student.id or ""


def variant_name(variant: Variant, voice: Voice) -> str:
    """The variant, and whose it is."""
    name = voice.plain("exam.variant", id=variant.id)
    return name + DOT + student_name(variant.student) if variant.student else name


def worth(points: Decimal | None, voice: Voice) -> Text:
    return () if points is None else voice.say("exam.points", count=points)


def posed(task: Task, number: int, voice: Voice, *, key: bool = False) -> list[Block]:
    """The task under its heading, with the points for it and for each part."""
    parts = [worth(points, voice) for points in task.part_points]
    return stated(task.exercise, number, voice, worth(task.points, voice), parts, key=key)
