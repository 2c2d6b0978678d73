"""An exam as a Moodle question bank: a category per problem, a question per variant."""

import json
from base64 import b64encode
from collections.abc import Mapping, Sequence
from hashlib import sha256
from html import escape

from simplexam.document.blocks import Block, Image, Paragraph
from simplexam.document.figure import Figure
from simplexam.exam.grading.cloze import field
from simplexam.exam.grading.marking import marking_table
from simplexam.exam.grading.moodle_tableaux import Room, room_for, with_tableaux
from simplexam.exam.grading.weights import Form, weighed
from simplexam.exam.spec.heading import heading_of
from simplexam.exam.wording import DOT, posed, title_of
from simplexam.exercises.steps import Blank
from simplexam.explain.style import Style
from simplexam.publish.record import Record, SheetItem
from simplexam.publish.tasks import solved
from simplexam.render.html import inline, to_html
from simplexam.render.literal import clean
from simplexam.render.svg import to_svg

# Moodle keeps 255 characters of a category's name.
_LONGEST_TITLE = 200


def moodle_xml(record: Record, *, steps: bool = False) -> bytes:
    """The file to import. It names no student. With `steps` the tableaux are asked for too."""
    style, exam = record.appearance.style, _category(record)
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<quiz>"]
    for number in range(1, 1 + max((len(variant.tasks) for variant in record.variants), default=0)):
        problem = style.plain("page.task", number=number)
        lines.append(f'<question type="category">{_text("category", f"$course$/top/{exam}/{problem}")}</question>')
        tasks = [(variant.id, task) for variant in record.variants for task in variant.tasks[number - 1 : number]]
        # A picture is stored with each question, and hundreds of copies would not pass Moodle's limit on an upload.
        first = {task.exercise: label for label, task in reversed(tasks) if task.exercise.pictures}
        tasks = [(label, task) for label, task in tasks if not task.exercise.pictures or first[task.exercise] == label]
        forms = weighed([task for _, task in tasks], style)
        room = room_for([task.exercise for _, task in tasks], style) if steps else None
        for (label, task), form in zip(tasks, forms, strict=True):
            name = problem + DOT + style.plain("exam.variant", id=label)
            lines.append(_question(task, form, room, name, style, record.appearance.pictures))
    return "\n".join([*lines, "</quiz>", ""]).encode()


def _category(record: Record) -> str:
    """Moodle merges categories of one name, so the title gets a code. Who sits the exam has no part in it."""
    style, heading = record.appearance.style, heading_of(record)
    title = clean(title_of(record, style))[:_LONGEST_TITLE].strip(" /").replace("/", "//")
    stored = record.details.get("problems")
    problems = [problem for problem in stored if isinstance(problem, dict)] if isinstance(stored, list) else []
    date = heading.date.isoformat() if heading.date else ""
    identity = [
        record.seed,
        heading.course,
        date,
        [(problem.get("id"), problem.get("signature")) for problem in problems],
    ]
    # The code narrows the seed down, but students never see a category.
    code = sha256(json.dumps(identity).encode()).hexdigest()[:6].upper()
    return f"{title or style.plain('exam.title')} ({', '.join(filter(None, (date, code)))})"


def _question(
    task: SheetItem, form: Form, room: Room | None, name: str, style: Style, pictures: Mapping[str, bytes]
) -> str:
    exercise = task.exercise
    # The quiz numbers its questions and sets their marks, so the heading and the points stay out.
    _, *statement = posed(task._replace(part_points=()), 1, style, key=True)
    if form:
        kind = "cloze"
        tableaux, form = with_tableaux(exercise, form, room, style) if room else ("", form)
        body = [_html("questiontext", statement, pictures, tableaux + _fields(form, style))]
    else:
        kind = "essay"
        answer: Sequence[Block] = [style.paragraph("page.answer", answer=exercise.brief(style))]
        if not any(step.written for step in exercise.plain_steps):
            answer = exercise.solution(style)
        body = [
            _html("questiontext", [*statement, style.paragraph("moodle.essay")], pictures),
            f"<defaultgrade>{task.points or 1:f}</defaultgrade>",
            "<responseformat>editor</responseformat>",
            "<responserequired>0</responserequired>",
            "<responsefieldlines>15</responsefieldlines>",
            "<attachments>3</attachments>",
            "<attachmentsrequired>0</attachmentsrequired>",
            _html("graderinfo", [*answer, *marking_table(task, style)], pictures),
        ]
    feedback = _html("generalfeedback", solved(exercise, style), pictures)
    return "\n".join([f'<question type="{kind}">', _text("name", name), *body, feedback, "</question>"])


def _fields(form: Form, style: Style) -> str:
    """The prompts with their fields. The note on numbers is there whether or not a dash is the answer."""
    lines = [f"<p>{inline(question.prompt)} {field(question, weight)}</p>" for question, weight in form]
    if any(isinstance(question, Blank) for question, _ in form):
        lines.insert(0, to_html([Paragraph(style.say("moodle.how"), small=True)]))
    return "\n" + "\n".join(lines)


def _text(tag: str, text: str) -> str:
    return f"<{tag}><text>{escape(clean(text), quote=False)}</text></{tag}>"


def _html(tag: str, blocks: Sequence[Block], pictures: Mapping[str, bytes], after: str = "") -> str:
    files: list[str] = []

    def attach(picture: Figure | Image) -> str:
        if isinstance(picture, Image):
            name, content = picture.file, pictures[picture.file]
        else:
            name, content = f"figure-{len(files) + 1}.svg", to_svg(picture).encode()
        files.append(f'<file name="{name}" path="/" encoding="base64">{b64encode(content).decode()}</file>')
        return f"@@PLUGINFILE@@/{name}"

    html = (to_html(blocks, attach) + after).replace("]]>", "]]]]><![CDATA[>")
    return f'<{tag} format="html"><text><![CDATA[{html}]]></text>{"".join(files)}</{tag}>'
