"""The pages of an exam: the students' sheets and the teacher's key."""

from collections.abc import Sequence
from decimal import Decimal

from simplexam.document.blocks import Block, Cell, Document, Fields, Paragraph, Section, Table
from simplexam.document.text import Text, bold, joined, text
from simplexam.exam.grading.marking import marking_table
from simplexam.exam.paper.page_breaks import TaskWithSpace, paginated
from simplexam.exam.paper.work_space import grids
from simplexam.exam.spec.heading import ExamHeading, heading_of, rules_of
from simplexam.exam.wording import DOT, posed, student_name, title_of, variant_name
from simplexam.explain.style import Style
from simplexam.publish.record import Record, SheetItem, Student, Variant
from simplexam.publish.tasks import in_sequence, solved, together

_TASKS_A_TABLE = 9
# Centimetres for the conclusion under empty tableaux.
_UNDER_GRIDS = 2.5
# In characters.
_SHORT_LINE, _LONGEST_FOOT = 50, 80


def documents(record: Record, min_pages: int = 1) -> list[Document]:
    """The sheet and the key. With duplex, all variants take the same even number of pages."""
    style, page = record.appearance.style, record.appearance.page
    title = title_of(record, style)
    sheets = tuple(sheet_section(record, variant, style) for variant in record.variants)
    keys = tuple(key_section(record, variant, style) for variant in record.variants)
    duplex = heading_of(record).duplex
    padded = page._replace(min_pages=max(min_pages, even_pages(sheets) if duplex else 1), duplex=duplex)
    return [
        Document("sheet", title, style.lang, sheets, padded),
        Document("key", style.plain("page.key", title=title), style.lang, keys, page),
    ]


def even_pages(sheets: Sequence[Section]) -> int:
    """The even number of pages that holds any of the sheets, in either engine."""
    most = max((len(sheet.blocks) for sheet in sheets), default=1)
    return most + most % 2


def sheet_section(record: Record, variant: Variant, style: Style | None = None) -> Section:
    """One student's sheet, as a `Leaf` for each page. It does not depend on the other variants."""
    style, heading = style or record.appearance.style, heading_of(record)
    blocks: list[Block] = [_name_fields(variant.student, style), *_points_tables(variant.tasks, style)]
    head, statements = together([posed(task, number, style) for number, task in enumerate(variant.tasks, 1)], style)
    blocks += [*rules_of(record, style), *head]
    front = _section(title_of(record, style), blocks, heading, variant, style)
    tasks = [
        _with_space(task, statement, number, heading.room, style)
        for number, (task, statement) in enumerate(zip(variant.tasks, statements, strict=True), 1)
    ]
    return front._replace(blocks=tuple(paginated(front, tasks, record.appearance.page)))


def key_section(record: Record, variant: Variant, style: Style | None = None) -> Section:
    """One variant's tasks, each with its solution and its marking scheme."""
    style = style or record.appearance.style
    statements = [posed(task, number, style, key=True) for number, task in enumerate(variant.tasks, 1)]
    solutions = [[*solved(task.exercise, style), *marking_table(task, style)] for task in variant.tasks]
    blocks = in_sequence(statements, style, solutions)
    title = style.plain("page.key", title=title_of(record, style))
    section = _section(title, blocks, heading_of(record)._replace(school="", minutes=None), variant, style)
    if variant.student:
        return section._replace(details=(*section.details, (student_name(variant.student),)))
    return section


def _section(title: str, blocks: Sequence[Block], heading: ExamHeading, variant: Variant, style: Style) -> Section:
    when: list[str | Text] = [style.date(heading.date)] if heading.date else []
    if heading.minutes:
        when.append(style.say("exam.minutes", count=heading.minutes))
    where = [line for line in (heading.school, heading.course) if line]
    if len(DOT.join(where)) <= _SHORT_LINE:
        where = [DOT.join(where)]
    details = (*map(text, where), joined(DOT, [*when, bold(style.say("exam.variant", id=variant.id))]))
    name = variant_name(variant, style)
    # The foot has one line, and a name is never cut short.
    label = name if len(name) <= _LONGEST_FOOT else style.plain("exam.variant", id=variant.id)
    return Section(title, tuple(blocks), tuple(filter(None, details)), label, name)


def _name_fields(student: Student | None, style: Style) -> Fields:
    name, number = (student.name, student.id or "") if student else ("", "")
    return Fields(((style.plain("exam.name"), name, 0.63), (style.plain("exam.student_id"), number, 0.34)))


def _points_tables(tasks: Sequence[SheetItem], style: Style) -> list[Table]:
    known = [task.points for task in tasks if task.points is not None]
    if not known:
        return []
    columns = [(str(n), "" if task.points is None else style.decimal(task.points)) for n, task in enumerate(tasks, 1)]
    columns.append((style.plain("exam.score.total"), style.decimal(sum(known, Decimal(0)))))
    tables = []
    for start in range(0, len(tasks), _TASKS_A_TABLE):
        end = start + _TASKS_A_TABLE
        shown = columns[start : end + (end == len(tasks))]
        rows = (
            (style.cell("exam.score.task"), *(Cell((name,)) for name, _ in shown)),
            (style.cell("exam.score.most"), *(Cell((most,)) for _, most in shown)),
            (style.cell("exam.score.earned"), *[Cell()] * len(shown)),
        )
        rules = frozenset(range(4)), frozenset(range(len(shown) + 2))
        tables.append(Table(rows, "l" + "c" * len(shown), *rules, cell_size=(1.3, 0.7)))
    return tables


def _with_space(task: SheetItem, statement: Sequence[Block], number: int, room: str, style: Style) -> TaskWithSpace:
    space = 0.0 if room == "none" else task.exercise.work_space()
    rows = grids(task.exercise, style.notation) if room == "grids" else []
    if rows:
        # Linked parts after the first need their own room.
        space = max(_UNDER_GRIDS, space / 2 if task.exercise.parts else 0)
    continued = Paragraph(style.say("exam.continued", number=number), small=True)
    return TaskWithSpace(statement, rows, space, continued)
