"""The pages of an exam: the students' sheets, and the teacher's key and grading key."""

from collections.abc import Sequence
from decimal import Decimal

from simplexam.document.blocks import Block, Cell, Document, Fields, Page, Paragraph, Section, Table
from simplexam.document.text import Text, bold, joined, text
from simplexam.exam.grading.marking import marking_table
from simplexam.exam.grading.short_key import FONT_SIZE, graded
from simplexam.exam.paper.large_print import enlarged
from simplexam.exam.paper.page_breaks import TaskWithSpace, paginated
from simplexam.exam.paper.work_space import drawn_tables, grids
from simplexam.exam.spec.appearance import appearance_for
from simplexam.exam.spec.heading import ExamHeading, heading_of, rules_of
from simplexam.exam.wording import DOT, own_sheet, posed, student_name, title_of, variant_name
from simplexam.explain.style import Style
from simplexam.publish.record import Record, SheetItem, Student, Variant
from simplexam.publish.tasks import in_sequence, solved, together
from simplexam.render.extent import table_width, text_width

_TASKS_A_TABLE = 9
# Centimetres for the conclusion under empty tableaux.
_UNDER_GRIDS = 2.5
# In characters.
_SHORT_LINE = 50


def documents(record: Record, min_pages: int = 1) -> list[Document]:
    """The sheet, the key and the grading key. With duplex, all usual sheets take the same even number of pages."""
    variants = [sections_of(record, variant) for variant in record.variants]
    if heading_of(record).duplex:
        min_pages = max(min_pages, even_pages([sheet for sheet, *_ in variants]))
    blank = blank_documents(record, min_pages)
    return [one._replace(sections=own) for one, own in zip(blank, zip(*variants, strict=True), strict=True)]


def blank_documents(record: Record, min_pages: int = 1) -> list[Document]:
    """The same three without their sections."""
    style, page = record.appearance.style, record.appearance.page
    title, padded = title_of(record, style), page._replace(min_pages=min_pages, duplex=heading_of(record).duplex)
    return [
        Document("sheet", title, style.lang, (), padded),
        Document("key", style.plain("page.key", title=title), style.lang, (), page),
        Document(
            "grading", style.plain("exam.grading", title=title), style.lang, (), page._replace(font_size=FONT_SIZE)
        ),
    ]


def sections_of(record: Record, variant: Variant) -> tuple[Section, Section, Section]:
    """A variant in each of the `documents`."""
    return sheet_section(record, variant), *teacher_sections(record, variant)


def even_pages(sheets: Sequence[Section]) -> int:
    """The even number of pages that holds any usual sheet, in either engine. One in large print pads nobody else's."""
    most = max((len(sheet.blocks) for sheet in sheets if not (sheet.lang or sheet.font_size)), default=1)
    return most + most % 2


def sheet_section(record: Record, variant: Variant) -> Section:
    """One student's sheet, as a `SheetPage` for each page. It does not depend on the other variants."""
    own, heading = appearance_for(variant.student, record.appearance), heading_of(record)
    style, page = own.style, own.page
    blocks: list[Block] = [_name_fields(variant.student, style), *_points_tables(variant.tasks, style, page)]
    head, statements = together([posed(task, number, style) for number, task in enumerate(variant.tasks, 1)], style)
    blocks += [*rules_of(record, style), *head]
    front = _section(title_of(record, style), enlarged(blocks, page), heading, variant, style, page)
    tasks = [
        _with_space(task, enlarged(statement, page), number, heading.room, style, page)
        for number, (task, statement) in enumerate(zip(variant.tasks, statements, strict=True), 1)
    ]
    return front._replace(
        blocks=tuple(paginated(front, tasks, page)),
        lang=None if own.lang == record.appearance.lang else own.lang,
        font_size=None if own.font_size == record.appearance.font_size else own.font_size,
    )


def teacher_sections(record: Record, variant: Variant) -> tuple[Section, Section]:
    """One variant in the key and in the grading key, which share its solutions. Both are in the exam's language."""
    style, page = record.appearance.style, record.appearance.page
    statements, worked, short = [], [], []
    for number, task in enumerate(variant.tasks, 1):
        statement, solution = posed(task, number, style, key=True), solved(task.exercise, style)
        steps = task.exercise.steps(style)
        statements.append(statement)
        worked.append([*solution, *marking_table(task, style, steps)])
        short += graded(task, statement, solution, steps, style)
    heading, student = heading_of(record)._replace(school="", minutes=None), variant.student
    who = DOT.join(filter(None, (student and student_name(student), own_sheet(student, record.appearance, style))))

    def section(title: str, blocks: Sequence[Block], page: Page) -> Section:
        made = _section(style.plain(title, title=title_of(record, style)), blocks, heading, variant, style, page)
        return made._replace(details=(*made.details, (who,))) if who else made

    key = section("page.key", enlarged(in_sequence(statements, style, worked), page), page)
    grading = section("exam.grading", short, page._replace(font_size=FONT_SIZE))
    return key, grading._replace(details=(joined(DOT, grading.details),))


def _section(
    title: str, blocks: Sequence[Block], heading: ExamHeading, variant: Variant, style: Style, page: Page
) -> Section:
    when: list[str | Text] = [style.date(heading.date)] if heading.date else []
    if heading.minutes:
        when.append(style.say("exam.minutes", count=heading.minutes))
    where = [line for line in (heading.school, heading.course) if line]
    if len(DOT.join(where)) <= _SHORT_LINE / page.zoom:
        where = [DOT.join(where)]
    which = bold(style.say("exam.variant", id=variant.id))
    details = (*map(text, where), *([joined(DOT, [*when, which])] if page.zoom == 1 else [joined(DOT, when), which]))
    name = variant_name(variant, style)
    # The foot has one line in small type, and a name is never cut short.
    label = name if text_width((name,)) <= 1.1 * page.line else style.plain("exam.variant", id=variant.id)
    return Section(title, tuple(blocks), tuple(filter(None, details)), label, name)


def _name_fields(student: Student | None, style: Style) -> Fields:
    name, number = (student.name, student.id or "") if student else ("", "")
    return Fields(((style.plain("exam.name"), name, 0.63), (style.plain("exam.student_id"), number, 0.34)))


def _points_tables(tasks: Sequence[SheetItem], style: Style, page: Page) -> list[Table]:
    known = [task.points for task in tasks if task.points is not None]
    if not known:
        return []
    columns = [(str(n), "" if task.points is None else style.decimal(task.points)) for n, task in enumerate(tasks, 1)]
    columns.append((style.plain("exam.score.total"), style.decimal(sum(known, Decimal(0)))))
    tables = []
    for start in range(0, len(tasks), _TASKS_A_TABLE):
        end = start + _TASKS_A_TABLE
        shown = columns[start : end + (end == len(tasks))]
        rows: tuple[tuple[Cell, ...], ...] = (
            (style.cell("exam.score.task"), *(Cell((name,)) for name, _ in shown)),
            (style.cell("exam.score.most"), *(Cell((most,)) for _, most in shown)),
            (style.cell("exam.score.earned"), *[Cell()] * len(shown)),
        )
        if page.zoom > 1 and table_width(Table(rows, "l" * len(rows[0]))) > page.line:
            # In large print the tasks go down the page.
            rows = tuple(zip(*rows, strict=True))
        rules = frozenset(range(len(rows) + 1)), frozenset(range(len(rows[0]) + 1))
        tables.append(Table(rows, "l".ljust(len(rows[0]), "c"), *rules, cell_size=(1.3, 0.7 * page.zoom)))
    return tables


def _with_space(
    task: SheetItem, statement: Sequence[Block], number: int, room: str, style: Style, page: Page
) -> TaskWithSpace:
    space = 0.0 if room == "none" else task.exercise.work_space()
    rows: Sequence[Block] = ()
    if room == "grids":
        own = drawn_tables(task.exercise.empty_tables(style), page.zoom)
        rows = own or grids(task.exercise, style.notation, page.zoom)
    if rows:
        # Linked parts after the first need their own room.
        space = max(_UNDER_GRIDS, space / 2 if task.exercise.parts else 0)
    continued = Paragraph(style.say("exam.continued", number=number), small=True)
    return TaskWithSpace(statement, rows, space * page.zoom, continued)
