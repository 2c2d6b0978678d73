"""The pages of a worksheet, and those that `solve` writes: the key to a teacher's own problem, or a follow-through."""

from simplexam.document.blocks import Block, Document, Items, Section
from simplexam.exercises.exercise import LinearExercise
from simplexam.explain.own_problem import own_key
from simplexam.model.errors import InputError
from simplexam.publish.record import Record
from simplexam.publish.tasks import in_sequence, solved, stated, understood


def documents(record: Record) -> list[Document]:
    """The sheet and the key. A follow-through has no sheet."""
    if record.purpose == "solution" and "follow_through" in record.details:
        return [_follow_through(record)]
    style, page = record.appearance.style, record.appearance.page
    title = record.title or style.plain(f"page.{record.purpose}")
    numbered = list(enumerate(record.exercises, 1))
    tasks = in_sequence([stated(exercise, number, style) for number, exercise in numbered], style)
    sheet = [Section(title, tasks, label=title)]
    if record.details.get("answers"):
        heading = style.plain("page.answers", title=title)
        answers = Items(tuple((f"{number}.", exercise.brief(style)) for number, exercise in numbered))
        sheet.append(Section(heading, (answers,), label=heading))
    if record.purpose == "solution":
        key = tuple(_own_key(record))
    else:
        statements = [stated(exercise, number, style, key=True) for number, exercise in numbered]
        key = in_sequence(statements, style, [solved(exercise, style) for exercise in record.exercises])
    key_title = style.plain("page.key", title=title)
    return [
        Document("sheet", title, style.lang, tuple(sheet), page),
        Document("key", key_title, style.lang, (Section(key_title, key, label=key_title),), page),
    ]


def _own_key(record: Record) -> list[Block]:
    style, details, blocks = record.appearance.style, record.details, list[Block]()
    for exercise in record.exercises:
        if not isinstance(exercise, LinearExercise):
            blocks += understood(exercise, style, details["assumed"], details["relaxed"])
            continue
        blocks += own_key(exercise.trace, style, details.get("reason"), details["assumed"], details["relaxed"])
        if details.get("ranges"):
            from simplexam.exercises.sensitivity.report import SolvingWithRanges

            blocks += SolvingWithRanges(exercise.kind, exercise.trace).report(style)
    return blocks


def _follow_through(record: Record) -> Document:
    """Its title, whatever the teacher's own, and the foot of every page say that it is not the solution."""
    from simplexam.publish.follow_through import FollowThrough

    style, details = record.appearance.style, record.details
    followed = FollowThrough.from_record(record.variants[0], details["follow_through"])
    if followed.obstacle:
        raise InputError(f"the student's work is too large for a page: {followed.obstacle}")
    title = style.plain(f"follow-through.{'titled' if record.title else 'page_title'}", title=record.title or "")
    blocks = followed.page(style, details["assumed"], details["relaxed"])
    whose, foot = followed.whose(style), style.plain("follow-through.foot")
    section = Section(title, tuple(blocks), ((whose,),) if whose else (), " · ".join(filter(None, (foot, whose))))
    return Document("key", title, style.lang, (section,), record.appearance.page)
