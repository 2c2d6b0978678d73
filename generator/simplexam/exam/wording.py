"""What the sheet, the key, the answers and Moodle all call the same things."""

from decimal import Decimal

from simplexam.document.blocks import Block
from simplexam.document.text import Text
from simplexam.exam.spec.appearance import appearance_for
from simplexam.explain.style import Style
from simplexam.publish.record import Appearance, Record, SheetItem, Student, Variant
from simplexam.publish.tasks import stated

DOT = " · "


def title_of(record: Record, style: Style) -> str:
    return record.title or style.plain("exam.title")


def student_name(student: Student) -> str:
    """Jana Nová (A123)."""
    return f"{student.name} ({student.id})" if student.id and student.name else student.name or student.id or ""


def variant_name(variant: Variant, style: Style) -> str:
    """The variant, and whose it is."""
    name = style.plain("exam.variant", id=variant.id)
    return DOT.join(filter(None, (name, variant.student and student_name(variant.student))))


def own_sheet(student: Student | None, appearance: Appearance, style: Style) -> str:
    """How the student's sheet differs from the exam's, if it does."""
    own, how = appearance_for(student, appearance), []
    if own.lang != appearance.lang:
        known = own.lang in style.lookup("exam.own.lang")
        how.append(style.plain(f"exam.own.lang.{own.lang if known else 'other'}", lang=own.lang))
    if own.font_size != appearance.font_size:
        how.append(style.plain("exam.own.size", size=own.font_size))
    return style.plain("exam.own.sheet", how=" ".join(how)) if how else ""


def worth(points: Decimal | None, style: Style) -> Text:
    return () if points is None else style.say("exam.points", count=points)


def posed(task: SheetItem, number: int, style: Style, *, key: bool = False) -> list[Block]:
    """The task under its heading, with the points for it and for each part."""
    parts = [worth(points, style) for points in task.part_points]
    return stated(task.exercise, number, style, worth(task.points, style), parts, key=key)
