"""The pages of an exam: the students' sheets and the teacher's key."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal

from simplexam.document.blocks import Block, Cell, Document, Fields, Paragraph, Section, Table
from simplexam.document.text import Text, bold, joined, text
from simplexam.exam.answers import answers_document
from simplexam.exam.head import Head, head_of
from simplexam.exam.leaves import Entry, leaves
from simplexam.exam.marking import marking_table
from simplexam.exam.room import grids
from simplexam.exam.wording import DOT, posed, student_name, title_of, variant_name
from simplexam.exercises.registry import kind_of
from simplexam.explain.voice import Voice
from simplexam.publish.record import Record, Student, Task, Variant
from simplexam.publish.tasks import solved

__all__ = ["answers_document", "documents", "even_pages", "key_section", "sheet_section"]

_TASKS_A_TABLE = 9
# Centimetres for the conclusion under empty tableaux.
_UNDER_GRIDS = 2.5
# In characters.
_SHORT_LINE, _LONGEST_FOOT = 50, 80


def documents(record: Record, min_pages: int = 1) -> list[Document]:
    """The sheet, the key and the table of answers. With duplex, all variants take the same even number of pages."""
    voice, page = record.look.voice, record.look.page
    title = title_of(record, voice)
    sheets = tuple(sheet_section(record, variant, voice) for variant in record.variants)
    keys = tuple(key_section(record, variant, voice) for variant in record.variants)
    duplex = head_of(record).duplex
    padded = page._replace(min_pages=max(min_pages, even_pages(sheets) if duplex else 1), duplex=duplex)
    return [
        Document("sheet", title, voice.lang, sheets, padded),
        Document("key", voice.plain("page.key", title=title), voice.lang, keys, page),
        answers_document(record),
    ]


def even_pages(sheets: Sequence[Section]) -> int:
    """The even number of pages that holds any of the sheets, in either engine."""
    most = max((len(sheet.blocks) for sheet in sheets), default=1)
    return most + most % 2


def sheet_section(record: Record, variant: Variant, voice: Voice | None = None) -> Section:
    """One student's sheet, as a `Leaf` for each page. It does not depend on the other variants."""
    voice, head = voice or record.look.voice, head_of(record)
    blocks: list[Block] = [_name_fields(variant.student, voice), *_points_tables(variant.tasks, voice)]
    blocks += _rules(head, voice)
    front = _section(title_of(record, voice), blocks, head, variant, voice)
    entries = [_entry(task, number, head.room, voice) for number, task in enumerate(variant.tasks, 1)]
    return front._replace(blocks=tuple(leaves(front, entries, record.look.page)))


def key_section(record: Record, variant: Variant, voice: Voice | None = None) -> Section:
    """One variant's tasks, each with its solution and its marking scheme."""
    voice = voice or record.look.voice
    blocks: list[Block] = []
    for number, task in enumerate(variant.tasks, 1):
        blocks += [*posed(task, number, voice, key=True), *solved(task.exercise, voice), *marking_table(task, voice)]
    title = voice.plain("page.key", title=title_of(record, voice))
    section = _section(title, blocks, head_of(record)._replace(school="", minutes=None), variant, voice)
    if variant.student:
        return section._replace(details=(*section.details, (student_name(variant.student),)))
    return section


def _section(title: str, blocks: Sequence[Block], head: Head, variant: Variant, voice: Voice) -> Section:
    when: list[str | Text] = [voice.date(head.date)] if head.date else []
    if head.minutes:
        when.append(voice.say("exam.minutes", count=head.minutes))
    where = [line for line in (head.school, head.course) if line]
    if len(DOT.join(where)) <= _SHORT_LINE:
        where = [DOT.join(where)]
    details = (*map(text, where), joined(DOT, [*when, bold(voice.say("exam.variant", id=variant.id))]))
    name = variant_name(variant, voice)
    # The foot has one line, and a name is never cut short.
    label = name if len(name) <= _LONGEST_FOOT else voice.plain("exam.variant", id=variant.id)
    return Section(title, tuple(blocks), tuple(filter(None, details)), label, name)


def _name_fields(student: Student | None, voice: Voice) -> Fields:
    name, number = (student.name, student.id or "") if student else ("", "")
    return Fields(((voice.plain("exam.name"), name, 0.63), (voice.plain("exam.student_id"), number, 0.34)))


def _points_tables(tasks: Sequence[Task], voice: Voice) -> list[Table]:
    known = [task.points for task in tasks if task.points is not None]
    if not known:
        return []
    columns = [(str(n), "" if task.points is None else voice.decimal(task.points)) for n, task in enumerate(tasks, 1)]
    columns.append((voice.plain("exam.score.total"), voice.decimal(sum(known, Decimal(0)))))
    tables = []
    for start in range(0, len(tasks), _TASKS_A_TABLE):
        end = start + _TASKS_A_TABLE
        shown = columns[start : end + (end == len(tasks))]
        rows = (
            (voice.cell("exam.score.task"), *(Cell((name,)) for name, _ in shown)),
            (voice.cell("exam.score.most"), *(Cell((most,)) for _, most in shown)),
            (voice.cell("exam.score.earned"), *[Cell()] * len(shown)),
        )
        rules = frozenset(range(4)), frozenset(range(len(shown) + 2))
        tables.append(Table(rows, "l" + "c" * len(shown), *rules, cell_size=(1.3, 0.7)))
    return tables


def _rules(head: Head, voice: Voice) -> list[Paragraph]:
    """The instructions and the aids. A line that starts with a small letter continues the one before it."""
    paragraphs: list[str] = []
    for passage in re.split(r"\n\s*\n", head.instructions):
        for i, line in enumerate(filter(None, map(str.strip, passage.splitlines()))):
            if i and line[0].islower() and not re.match(r"\w[.)] ", line):
                paragraphs[-1] += " " + line
            else:
                paragraphs.append(line)
    aids = [voice.paragraph("exam.aids", aids=head.aids)] if head.aids else []
    return [*(Paragraph((paragraph,)) for paragraph in paragraphs), *aids]


def _entry(task: Task, number: int, room: str, voice: Voice) -> Entry:
    space = 0.0 if room == "none" else kind_of(task.exercise).room
    rows = grids(task.exercise, voice.notation) if room == "grids" else []
    if rows:
        # Linked parts after the first need their own room.
        space = max(_UNDER_GRIDS, space / 2 if task.exercise.parts else 0)
    continued = Paragraph(voice.say("exam.continued", number=number), small=True)
    return Entry(posed(task, number, voice), rows, space, continued)
