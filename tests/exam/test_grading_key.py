import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path

import pytest

from exam.papers import LATIN, exam
from exams import SMALL, built, spec_file
from render.measures import past_the_margin
from render.samples import page_texts
from simplexam import rebuild
from simplexam.document.blocks import Boxed, Heading, Keep, Paragraph, Table, walk
from simplexam.document.notation import preset
from simplexam.document.text import Emphasis
from simplexam.exam.paper.sections import documents, teacher_sections
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import NAMES
from simplexam.exercises.steps import Step
from simplexam.publish.record import SheetItem, record_data, record_from_json
from simplexam.publish.scheme import scheme
from simplexam.render.pdf import compile_pdf, page_counts
from simplexam.render.unicode import plain

RELEASE = Path(__file__).parents[1] / "data" / "released" / "format-1"
NOTATIONS = ("standard", "cb", "dictionary", "rohn", "top")
BENCHMARK = [{"kind": kind} for kind in ("primal", "two-phase", "dual-simplex", "revised")]
NUMBERED = re.compile(r"(Tableau|Dictionary|Iteration)\s\d+\.")


@cache
def stored(name):
    """A released record. That of every kind gets the kinds which came later too."""
    record = record_from_json(record_data(RELEASE / f"{name}-record.json"), name)
    if name != "every-kind":
        return record
    first, *others = record.variants
    later = [{"kind": kind} for kind in NAMES if kind not in {task.exercise.kind for task in first.tasks}]
    added = (task._replace(id=task.exercise.kind) for task in exam(later, [None]).variants[0].tasks)
    return record._replace(variants=(first._replace(tasks=(*first.tasks, *added)), *others))


def every_task(notation="standard"):
    """Each task of every kind and every set of parts, with its blocks in the key and in the grading key."""
    for record in map(stored, ("every-kind", "every-part")):
        record = record._replace(appearance=record.appearance._replace(lang="en", notation=preset(notation)))
        for task in record.variants[0].tasks:
            key, grading = teacher_sections(record, record.variants[0]._replace(tasks=(task,)))
            yield task, record.appearance.style, key.blocks, grading.blocks


def lines(blocks):
    return [block for block in walk(blocks) if isinstance(block, Heading) and block.level == 3]


def worth(line):
    return Decimal(plain(line.note).split()[0])


def tableaux(blocks):
    """By its title, the last table of each numbered stage that stays on one page, without the row operations."""
    found = {}
    for stage in (block.blocks for block in walk(blocks) if isinstance(block, Keep) and block.blocks):
        first = stage[0]
        if isinstance(first, Paragraph | Heading) and isinstance(first.text[0], Emphasis):
            title, tables = plain(first.text[:1]), [block for block in stage if isinstance(block, Table)]
            if NUMBERED.fullmatch(title) and tables and not title.startswith("Iteration"):
                end = None if tables[-1].tight else tables[-1].ruled_columns
                found[title] = [row[:end] for row in tables[-1].rows]
    return found


@pytest.mark.parametrize("notation", NOTATIONS)
def test_every_tableau_is_that_of_the_key_under_the_same_number(notation):
    count = 0
    for task, _, key, grading in every_task(notation):
        expected, found = tableaux(key), tableaux(grading)
        assert expected.items() <= found.items(), task.id
        titles = [NUMBERED.match(plain(b.text)) for b in walk(key) if isinstance(b, Paragraph)]
        shown = [NUMBERED.match(plain(line.text)) for line in lines(grading)]
        assert [title[0] for title in shown if title] == [title[0] for title in titles if title], task.id
        count += len(expected)
    assert count > 100


def test_the_points_are_those_of_the_marking_scheme_and_the_answer_is_given():
    for task, style, _, grading in every_task():
        scored, expected = [line for line in lines(grading) if line.note], scheme(task, style)
        assert [worth(line) for line in scored] == [line.points for line in expected], task.id
        assert all(plain(one.text) in plain(line.text) for one, line in zip(expected, scored, strict=True))
        answers = [plain(line.text).partition("Answer: ")[2] for line in lines(grading)]
        assert "; ".join(filter(None, answers)) == plain(task.exercise.brief(style))


def test_a_step_stands_above_the_tableau_that_it_makes():
    record = exam([{"kind": "two-phase"}], [None], lang="en")
    (task,) = record.variants[0].tasks
    captions = [plain(line.text) for line in lines(teacher_sections(record, record.variants[0])[1].blocks)]
    steps = [plain(step.name) for step in task.exercise.steps(record.appearance.style)]
    assert captions[:-1] == [f"Tableau {number}. {name}" for number, name in enumerate(steps[:-1], 1)]


@pytest.mark.parametrize("points", ["0.5", "1", "2.25", None])
def test_steps_that_share_their_points_keep_their_tableaux(points):
    record = exam([{"kind": "two-phase", "points": points}], [None], lang="en")
    key, grading = teacher_sections(record, record.variants[0])
    assert tableaux(grading.blocks) == tableaux(key.blocks) != {}
    assert sum(worth(line) for line in lines(grading.blocks) if line.note) == Decimal(points or 0)


@dataclass(frozen=True)
class Essay(Exercise):
    def wording(self, style):
        return ("State the theorem.",)

    def statement(self, style):
        return [Paragraph(self.wording(style))]

    def solution(self, style):
        return [Paragraph(("Both optima exist.",)), Boxed((Paragraph(("They are equal.",)),))]

    def steps(self, style):
        return [Step(("The theorem",))]

    answer = brief = from_json = None


def test_an_exercise_without_working_has_its_whole_solution():
    record = exam(students=[None], lang="en")
    variant = record.variants[0]._replace(tasks=(SheetItem(Essay("essay"), "1", Decimal(4)),))
    blocks = teacher_sections(record, variant)[1].blocks
    paragraphs = [plain(block.text) for block in walk(blocks) if isinstance(block, Paragraph)]
    assert paragraphs == ["State the theorem.", "Both optima exist.", "They are equal."]
    assert list(map(worth, lines(blocks))) == [4]


@pytest.mark.parametrize(("notation", "lang"), [("cb", "cs"), ("cb", "en"), ("standard", "cs"), ("dictionary", "en")])
def test_four_problems_take_two_pages_even_on_the_shorter_paper(engine, notation, lang):
    pdf = compile_pdf(documents(exam(BENCHMARK, LATIN, lang, notation, {"paper": "letter"}))[2], engine)
    assert page_counts(pdf) == [2, 2, 2]
    assert "RůženaŠťastná(007)" in "".join(page_texts(pdf)[0].split())


def test_every_kind_stays_within_the_margins(engine):
    assert past_the_margin(compile_pdf(documents(stored("every-kind"))[2], engine)) == []


def test_a_template_meets_no_role_and_no_size_that_it_could_not_know(tmp_path):
    page = '<< {"sheet": "s", "key": "k", "answers": "a"}[role] >><< {10: "x", 11: "xi", 12: "xii"}[font_size] >>'
    (tmp_path / "own").mkdir()
    spec_file(tmp_path / "own", page, "page.tex.j2")
    run, _ = built(tmp_path, SMALL, templates=tmp_path / "own")
    assert (run.folder / "grading.tex").read_text() == "kx"


def test_an_exam_and_its_rebuild_write_it_under_old_templates(tmp_path, engine):
    run, _ = built(tmp_path, SMALL, templates=RELEASE / "page-templates", engine=engine)
    assert page_counts((run.folder / "grading.pdf").read_bytes()) == [1, 1]
    again = rebuild(run.folder, out=tmp_path / "again", engine="none")
    assert (again.folder / "grading.tex").read_bytes() == (run.folder / "grading.tex").read_bytes()


@pytest.mark.parametrize(
    ("kind", "caption"),
    [
        ("transportation", "2: potentials"),
        ("assignment", "Independent zeros and cover 1"),
        ("max-flow", "Augmenting path 2"),
        ("gomory", "Cut 1: the source row"),
        ("recover", "Tableau 2. Pivot 1"),
    ],
)
def test_a_step_stands_with_its_points_above_the_passage_that_it_names(kind, caption):
    record = exam([{"kind": kind}], [None], lang="en")
    blocks = walk(teacher_sections(record, record.variants[0])[1].blocks)
    panel = next(b for b in blocks if isinstance(b, Keep) and caption in plain(getattr(b.blocks[0], "text", ())))
    assert worth(panel.blocks[0]) > 0 and not isinstance(panel.blocks[1], Heading)
