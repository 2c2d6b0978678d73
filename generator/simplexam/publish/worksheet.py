"""The pages of a worksheet, and of the key to a teacher's own problem."""

from simplexam.document.blocks import Document, Section
from simplexam.exercises.exercise import linear
from simplexam.explain.own_problem import own_key
from simplexam.publish.record import Record
from simplexam.publish.tasks import in_sequence, solved, stated


def documents(record: Record) -> list[Document]:
    """The sheet and the key."""
    style, page = record.appearance.style, record.appearance.page
    title = record.title or style.plain(f"page.{record.purpose}")
    exercises = [task.exercise for variant in record.variants for task in variant.tasks]
    numbered = list(enumerate(exercises, 1))
    sheet = in_sequence([stated(exercise, number, style) for number, exercise in numbered], style)
    if record.purpose == "solution":
        notes = record.details.get("reason"), record.details["assumed"], record.details["relaxed"]
        key = tuple(block for exercise in exercises for block in own_key(linear(exercise).trace, style, *notes))
    else:
        statements = [stated(exercise, number, style, key=True) for number, exercise in numbered]
        key = in_sequence(statements, style, [solved(exercise, style) for exercise in exercises])
    key_title = style.plain("page.key", title=title)
    return [
        Document("sheet", title, style.lang, (Section(title, sheet, label=title),), page),
        Document("key", key_title, style.lang, (Section(key_title, key, label=key_title),), page),
    ]
