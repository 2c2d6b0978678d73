import csv
import io
import re
from collections import defaultdict
from decimal import Decimal
from itertools import product

import pytest

import simplexam
from exam.papers import FOREIGN, LATIN, LINKED, exam
from simplexam.document.text import Math
from simplexam.exam.grading import answers
from simplexam.exam.grading.answers import answers_csv, answers_document, as_text
from simplexam.exam.grading.marking import marking_table
from simplexam.exercises.registry import NAMES
from simplexam.exercises.steps import Step
from simplexam.explain.style import Style
from simplexam.publish.record import Student
from simplexam.publish.scheme import scheme, shared
from simplexam.render.unicode import plain

SMALL = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def rows(record, separator=";"):
    return list(csv.DictReader(io.StringIO(answers_csv(record).decode("utf-8-sig"), newline=""), delimiter=separator))


def test_the_file_is_what_czech_excel_expects():
    record = exam([{"kind": "primal", "points": "7.5", "numbers": "fractions"}], [*LATIN, *FOREIGN])
    assert answers_csv(record).startswith(b"\xef\xbb\xbfVarianta;") and answers_csv(record).count(b"\r\n") == 6
    for row, variant in zip(rows(record), record.variants, strict=True):
        student, trace = variant.student or Student("", ""), variant.tasks[0].exercise.trace
        assert (row["Osobní číslo"].strip(), row["Jméno"], row["Body"]) == (student.id or "", student.name, "7,5")
        assert row["Výsledek"].startswith(f"z = {trace.optimum.value};")
        assert row["Kroky"] == ", ".join(f"x{j}/x{k}" for j, k in trace.pivots).translate(SMALL)


def test_english_takes_commas_and_pivots_take_the_notation_s_names():
    row = rows(exam([{"kind": "primal", "points": "7.5"}], lang="en", notation="top"), ",")[0]
    assert row["Points"] == "7.5" and "/s" in row["Pivots"]


@pytest.mark.parametrize(
    "value",
    ["7/2", "007", "123456789012345678", "1.2.", "12E3", "1e-5", "MAR1", "3-led", "2.II", "4:2", "5 pm", "True"],
)
def test_what_excel_would_convert_ends_in_a_tab(value):
    assert as_text(value) == value + "\t"


@pytest.mark.parametrize("value", ["=1+1", "+420", "-A1", "@SUM(A1)", " \t=cmd|x", "\u200b=1"])
def test_a_formula_is_disarmed(value):
    assert as_text(value) == "'" + value.lstrip(" \t\u200b")


@pytest.mark.parametrize("value", ["A", "MAY", "Jan Marek", "A21B0123P", "S001", "xnovj12", "z = 7/2", 'O"Neil; Jr.'])
def test_other_text_is_left_alone(value):
    assert as_text(value) == value


def test_the_table_has_a_row_per_task_in_every_section(monkeypatch):
    monkeypatch.setattr(answers, "_VARIANTS_A_SECTION", 2)
    record = exam([{"kind": "primal"}, {"kind": "upper-bounds"}], [*LATIN[:2], FOREIGN[0]])
    sections = answers_document(record).sections
    printed = [[plain(cell.text) for cell in row] for section in sections for row in section.blocks[-1].rows[1:]]
    assert [row[0] + row[2] for row in printed] == ["A1", "A2", "B1", "B2", "C1", "C2"]
    assert [row[1] for row in printed[:2]] == ["Růžena Šťastná", "007"] and "mez" in printed[1][4]
    assert [row[3] for row in printed] == [row["Výsledek"] for row in rows(record)]


def test_long_answers_put_the_student_above_them():
    table = answers_document(exam([LINKED], [LATIN[0]])).sections[0].blocks[-1]
    assert [plain(cell.text) for cell in table.rows[1]] == ["A", "", "Růžena Šťastná (007)", ""]
    assert plain(table.rows[2][2].text).startswith("a)") and table.rules_above == {0, 1, 3}


@pytest.mark.parametrize("weights", [(1,), (2, 2, 2, 2, 2), (2, 2, 2, 1, 2, 2), (9, 1, 1), (2,) * 14])
def test_points_are_shared_exactly_and_no_step_is_lost(weights):
    awards = [Step((f"<{i}>" if i else "Start",), weight) for i, weight in enumerate(weights)]
    for points in [Decimal(n) / 4 for n in range(1, 90)] + [Decimal("0.1"), Decimal("3.33"), Decimal(1000)]:
        lines = shared(points, awards)
        assert sum(line.points for line in lines) == points
        assert all(line.points > 0 for line in lines) and sum(line.points * 4 % 1 != 0 for line in lines) <= 1
        named = [name for line in lines for name in plain(line.text).split("; ")]
        assert sorted(named) == sorted(plain(award.name) for award in awards)


@pytest.mark.parametrize(("points", "shares"), [(10, "2 2 2 2 2"), (8, "1.5 1.5 1.5 1.5 2"), (7, "1 1.5 1.5 1.5 1.5")])
def test_like_steps_get_like_points(points, shares):
    awards = [Step((text,), 2) for text in ("Start", "Step 1", "Step 2", "Step 3", "End")]
    assert [line.points for line in shared(Decimal(points), awards)] == list(map(Decimal, shares.split()))
    for total in range(5, 80):
        assert len({line.points for line in shared(Decimal(total) / 2, awards)[1:4]}) == 1


def test_ranges_that_cannot_earn_equal_points_share_a_line_for_each_letter():
    steps = [Step(("Range of ", Math(f"{letter}_{{{k}}}"))) for letter in "bc" for k in (1, 2, 3)]
    lines = [(plain(line.text), line.points) for line in shared(Decimal(4), steps)]
    assert lines == [("Range of b₁, b₂, b₃", 2), ("Range of c₁, c₂, c₃", 2)]
    assert [line.points for line in shared(Decimal(3), steps)] == [Decimal("0.5")] * 6


@pytest.mark.parametrize(
    "order", [*({"kind": name} for name in NAMES), {"parts": ("solve", "dual", "ranges")}], ids=str
)
def test_like_steps_earn_equal_points_or_share_a_line_in_every_kind(order):
    (exercise,) = simplexam.generate(seed=1, **order)
    for style, part in product((Style("cs"), Style("en")), exercise.parts or [None]):
        steps = [step for step in exercise.steps(style) if step.part == part]
        families = defaultdict(set)
        for step in steps:
            families[tuple(re.sub(r"\d", "", span) for span in step.name if isinstance(span, str))].add(step.name)
        for points in (Decimal(quarters) / 4 for quarters in range(1, 81)):
            lines = shared(points, steps)
            assert sum(line.points for line in lines) == points and min(line.points for line in lines) >= 0.25
            for names in families.values():
                assert len({line.points for line in lines if line.text in names}) <= 1, (points, lines)


@pytest.mark.parametrize("part_points", [("3", "5", "1.5", "2.5"), ("0.25", "0.5", "0.1", "11.15"), ()])
def test_linked_parts_add_up_each_to_its_own_points(part_points):
    record = exam([{**LINKED, "part_points": part_points}], [None])
    task = record.variants[0].tasks[0]
    lines = scheme(task, record.appearance.style)
    assert sum(line.points for line in lines) == 12
    for part, points in zip(task.exercise.parts, part_points, strict=False):
        assert sum(line.points for line in lines if line.part == part) == Decimal(points)
    (table,) = marking_table(task, record.appearance.style)
    printed = [plain(cell.text) for row in table.rows[1:-1] for cell in row[1::2] if cell.text]
    assert sum(Decimal(points.replace(",", ".")) for points in printed) == 12


@pytest.mark.parametrize("name", NAMES)
def test_every_kind_has_a_scheme_and_an_answer(name):
    record = exam([{"kind": name, "points": "6.5"}], [None])
    assert sum(line.points for line in scheme(record.variants[0].tasks[0], record.appearance.style)) == Decimal("6.5")
    assert rows(record)[0]["Výsledek"].strip()
