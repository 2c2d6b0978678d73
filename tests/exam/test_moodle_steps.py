import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from exam.cloze_reader import FIELD, fields, score
from exam.papers import LINKED, exam
from exams import SMALL, built
from simplexam.document.blocks import Table, walk
from simplexam.document.notation import preset
from simplexam.exam.grading.cloze import entry_field
from simplexam.exam.grading.moodle import moodle_xml
from simplexam.exercises.registry import SIMPLEX
from simplexam.model.numbers import with_m
from simplexam.render.unicode import plain


def texts(record, steps=True):
    bank = ElementTree.fromstring(moodle_xml(record, steps=steps))
    return [q.findtext("questiontext/text") for q in bank if q.get("type") != "category"]


def tables(text):
    """The fields of each table, row by row."""
    found = [
        [fields(row) for row in table.split("<tr>")] for table in re.findall("<table border.*?</table>", text, re.S)
    ]
    return [[row for row in table if row] for table in found]


def seen(text):
    """What a student sees of the form."""

    def shown(match):
        (box,) = fields(match[0])
        return str([text for text, _ in box.alternatives] if box.type == "MULTICHOICE" else box.width)

    return FIELD.sub(shown, text[text.index("<small>Fill in") :])


@pytest.mark.parametrize("notation", ["standard", "cb", "rohn", "top"])
@pytest.mark.parametrize("kind", ["two-phase", "dual-simplex"])
def test_the_fields_hold_the_tableaux_that_the_key_prints(kind, notation):
    record = exam([{"kind": kind}], [None], "en")
    record = record._replace(appearance=record.appearance._replace(notation=preset(notation)))
    exercise = record.variants[0].tasks[0].exercise
    key = [one for one in walk(exercise.solution(record.appearance.style)) if isinstance(one, Table) and not one.tight]
    used = [table for table in tables(texts(record)[0]) if any(box.weight for row in table for box in row)]
    assert len(used) == sum(len(phase.tableaux) for phase in exercise.trace.phases) <= len(key)
    for table, printed in zip(used, key, strict=False):
        lines = ["|".join(plain(cell.text).replace("−", "-") for cell in row) for row in printed.rows]
        for row in table:
            wanted = "|".join(box.right[0] for box in row if box.weight and box.type == "SHORTANSWER")
            assert any(f"|{wanted}|" in f"{line}|" for line in lines)


def test_a_dictionary_is_asked_with_its_own_signs():
    record = exam([{"kind": "primal"}], [None], "en")
    record = record._replace(appearance=record.appearance._replace(notation=preset("dictionary")))
    problem, (*rows, objective) = record.variants[0].tasks[0].exercise.problem, tables(texts(record)[0])[0]
    typed = [[Fraction(box.right[0]) for box in row if box.weight] for row in (*(row[1:] for row in rows), objective)]
    assert typed == [*([b, *(-a for a in row)] for row, _, b in problem.constraints), [0, *problem.objective]]


@pytest.mark.parametrize("kind", ["two-phase", "big-m", "dual-simplex", "revised"])
def test_the_form_tells_neither_the_pivots_nor_the_outcome(kind):
    record = exam([{"kind": kind, "outcome": "mixed"}], [None] * 5, "en")
    found = texts(record)
    assert len({variant.tasks[0].exercise.trace.status for variant in record.variants}) > 1
    assert len(set(map(seen, found))) == len({sum(box.weight for box in fields(text)) for text in found}) == 1


def test_a_longer_path_gets_the_same_form():
    forms = {seen(texts(exam([{"kind": "primal", "pivots": n}], [None], "en"))[0]).count("<table") for n in (1, 2, 3)}
    assert len(forms) == 1


@pytest.mark.parametrize("problem", [*({"kind": kind} for kind in SIMPLEX), LINKED], ids=str)
def test_spare_fields_may_stay_empty_and_each_other_one_earns_a_part(problem):
    (text,) = texts(exam([problem], [None], "en"))
    boxes = fields(text)
    right = [box.right[0] if box.weight else "" for box in boxes]
    first = sum(map(len, tables(text)[0]))
    assert score(text, right) == 1 and sum(box.weight for box in boxes) < 100_000
    assert 0 < score(text, right[:first] + [""] * (len(right) - first)) < 0.35
    assert 0.8 < score(text, [right[0], "77", *right[2:]]) <= 1 - (boxes[1].weight > 0) / 1e5
    assert score(text, ["0"] * len(boxes)) < 0.2


def test_a_number_with_m_is_taken_in_either_order():
    box = entry_field(with_m(Fraction(3), Fraction(-1, 2)), 1, 10)
    assert [score(box, [typed]) for typed in ("-M/2+3", "3-m/2", "3−1/2M", "M/2+3", "3")] == [1, 1, 1, 0, 0]


def test_a_kind_without_tableaux_is_asked_as_usual():
    record = exam([{"kind": "graphical"}, {"kind": "standard-form"}, {"kind": "read-tableau"}], [None])
    assert texts(record) == texts(record, steps=False)


def test_the_option_alone_writes_the_file(tmp_path):
    run, _ = built(tmp_path, SMALL, moodle_steps=True)
    assert "<table border" in (run.folder / "moodle.xml").read_text()
