import html
import re
from base64 import b64decode
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from exam.cloze_reader import EMOTICONS, FIELD, emoticons, fields, score
from exam.papers import FOREIGN, LATIN, LINKED, SEED, exam
from exams import SMALL, built
from printed import questions
from simplexam import kinds, rebuild
from simplexam.document import maths
from simplexam.document.text import Math
from simplexam.exam.grading.cloze import field
from simplexam.exam.grading.moodle import moodle_xml
from simplexam.exercises.registry import NAMES
from simplexam.exercises.simplex_methods.kind import Solving
from simplexam.exercises.steps import Blank, Choice
from simplexam.model.numbers import split
from simplexam.render.html import inline

MIXED = [{"kind": "two-phase", "outcome": "mixed"}]


def bank(record):
    return list(ElementTree.fromstring(moodle_xml(record)))


def texts(record):
    return [q.findtext("questiontext/text") for q in bank(record) if q.get("type") != "category"]


@pytest.mark.parametrize(
    ("answer", "right", "wrong"),
    [
        ("7/2", ["7/2", "7 / 2", "3.5", "3,5", "3,50", " +3.5 "], ["7", "3", "-7/2", "2/7", "35", "-"]),
        ("-7/3", ["-7/3", "−7/3", "–7/3", "- 7/3"], ["7/3", "-2.33", "-7", "-"]),
        ("-1/8", ["-0.125", "−0,125", "-1/8"], ["-0.13", "-0.12", "0.125"]),
        ("1/2", [".5", ",5", "0.500", "+.50", "0,500000", "1 /2", "2/4", "5 / 10", "50/100"], ["5", ".05", "0.501"]),
        ("-3/4", ["-.75", "−,750", "- 0.75", "−6/8", "-75/100"], [".75", "-.7", "-0.755", "-6/4", "-3/40"]),
        ("1/256", ["0.00390625"], ["0.0039", "0.003906"]),
        ("1500", ["1500", "1 500", "1500.", "1500.000", "3000/2", "1500/1"], ["1,500", "1.500", "15000"]),
        ("0", ["0", "0.0", "0,00", "-0"], ["-", "", "10", ".", "0/0"]),
        ("120", ["120", "120,0"], ["12", "1200", "-120"]),
        (None, ["-", "–", "—", "−"], ["0", "", "-1"]),
    ],
)
def test_a_number_is_accepted_in_its_spellings_and_no_other_is(answer, right, wrong):
    text = field(Blank((), answer and Fraction(answer)))
    assert [score(text, [response]) for response in right] == [1] * len(right)
    assert [score(text, [response]) for response in wrong] == [0] * len(wrong)


def test_every_accepted_spelling_has_the_exact_value_and_every_box_one_width():
    widths = set()
    for value in {Fraction(p, q) for p in (*range(-30, 30), -9999, 9997) for q in (*range(1, 17), 125, 640)}:
        (box,) = fields(field(Blank((), value)))
        typed = [re.sub("[−–]", "-", text).replace(",", ".").replace(" ", "") for text in box.right]
        assert set(map(Fraction, typed)) == {value}
        widths.add(box.width)
    assert widths == {fields(field(Blank((), None)))[0].width}


def test_options_stay_whole_whatever_they_hold():
    options = ("a}b", "#1~2", "=x", "%50%y", "R&", "a\\", "<b>{1:SA:=z}")
    for answer in range(len(options)):
        (menu,) = fields(field(Choice((), options, answer)))
        assert menu.alternatives == [(option, int(i == answer)) for i, option in enumerate(options)]


def test_a_category_per_problem_holds_its_variants():
    record = exam([{"kind": "primal"}, {"kind": "big-m"}])._replace(title="A/B <&> ]]>")
    questions = bank(record)
    assert [q.get("type") for q in questions] == ["category", "cloze", "cloze", "cloze"] * 2
    path = r"\$course\$/top/A//B <&> \]\]> \(2027-01-14, [0-9A-F]{6}\)/Úloha 2"
    assert re.fullmatch(path, questions[4].findtext("category/text"))
    assert questions[6].findtext("name/text") == "Úloha 2 · Varianta B"
    assert "Tabulka" in questions[1].findtext("generalfeedback/text")


def test_the_category_tells_exams_apart_and_stays_with_its_exam(tmp_path):
    def category(run):
        return ElementTree.parse(run.folder / "moodle.xml").findtext("question/category/text")

    def build(text, out, **options):
        return category(built(tmp_path, 'title = "Test"\n' + text, out, moodle=True, **options)[0])

    first = build(SMALL, "a", students=["Jan Malý"])
    assert build(SMALL, "a", students=["Eva Nová", "Jan Malý"]) == first
    assert (
        category(rebuild(tmp_path / "a", variant="Eva Nová", moodle=True, engine="none", out=tmp_path / "b")) == first
    )
    others = [
        build(SMALL, "seed", seed=8),
        build(SMALL.replace("primal", "revised"), "kind"),
        build("date = 2027-01-14\n" + SMALL, "date"),
        build('course = "LP"\n' + SMALL, "course"),
    ]
    assert len({first, *others}) == 5


def test_the_solver_s_result_scores_full_marks_and_a_slip_does_not():
    record = exam(MIXED, [None] * 5, "en")
    words = {"infeasible": "no feasible solution", "unbounded": "an unbounded objective"}
    statuses = set()
    for variant, text in zip(record.variants, texts(record), strict=True):
        exercise = variant.tasks[0].exercise
        result, last = exercise.answer(), exercise.trace.last
        unique = result["status"] == "optimal" and "points" not in result
        optimal = "exactly one optimal solution" if unique else "infinitely many optimal solutions"
        z = sum(exercise.problem.objective[j] * b for j, b in zip(last.basis, last.rhs, strict=True) if j < 3)
        assert str(z) == result.get("value", str(z))
        right = [words.get(result["status"], optimal), str(z), *(result["x"] if unique else "---")]
        assert score(text, right) == 1
        assert all(0.4 < score(text, [*right[:i], "1001", *right[i + 1 :]]) < 0.96 for i in range(5))
        statuses.add(result["status"])
    assert len(statuses) == 3


@pytest.mark.parametrize("kind", ["primal", "big-m", "lower-bounds", "upper-bounds", "artificial-constraint"])
def test_the_last_value_of_an_unbounded_problem_is_that_of_its_last_tableau(kind):
    record = exam([{"kind": kind, "outcome": "unbounded"}], [None] * 2)
    for variant, text in zip(record.variants, texts(record), strict=True):
        trace = variant.tasks[0].exercise.trace
        assert fields(text)[1].right[0] == str(trace.problem.sign * split(trace.last.value)[0])


def blind(text, typed):
    """The most that `typed` in every box can earn, with a lucky pick in every menu."""
    return score(text, [box.right[0] if box.type == "MULTICHOICE" else typed for box in fields(text)])


def dashes(text):
    return score(text, ["-"] * len(fields(text)))


# The proofs of `inspection` are essays, which have no form.
@pytest.mark.parametrize("name", [k["name"] for k in kinds() if "mixed" in k["outcomes"] and k["name"] != "inspection"])
def test_a_mixture_has_one_form_and_dashes_earn_at_most_a_fifth(name):
    def seen(match):
        (box,) = fields(match[0])
        shown = [text for text, _ in box.alternatives] if box.type == "MULTICHOICE" else box.width
        return f"[{box.weight} {box.type} {shown}]"

    found = texts(exam([{"kind": name, "outcome": "mixed"}], [None] * 5))
    forms = {FIELD.sub(seen, text[text.index("<small>Čísla") :]) for text in found}
    assert len(forms) == 1 and "pomlčku" in forms.pop()
    for text in found:
        assert dashes(text) <= 0.2 and blind(text, "-") < 0.8 and score(text, [""] * len(fields(text))) == 0
        assert score(text, [box.right[0] for box in fields(text)]) == 1


@pytest.mark.parametrize(
    "problem",
    [
        {"kind": "two-phase", "outcome": "infeasible", "variables": 6},
        {"kind": "graphical", "outcome": "infeasible"},
        {"kind": "column-geometry", "outcome": "alternative"},
        {"kind": "tableau-parameters"},
        {"kind": "sensitivity"},
        {"parts": "solve,ranges", "part_points": ("0.25", "9.75")},
        {"parts": "solve,dual", "part_points": ("10", "0")},
        {"parts": "model,solve", "outcome": "mixed", "part_points": ("1", "9")},
    ],
    ids=str,
)
def test_dashes_earn_at_most_a_fifth_and_the_mark_is_one_for_all_variants(problem):
    found = texts(exam([problem], [None] * 4))
    assert max(map(dashes, found)) <= 0.2
    assert len({sum(box.weight for box in fields(text)) for text in found}) == 1


def test_zeros_and_a_sure_verdict_earn_little():
    shares = [blind(text, "0") for text in texts(exam([{"kind": "primal"}], [None] * 10))]
    assert sum(shares) / len(shares) < 0.2


@pytest.mark.parametrize("face", EMOTICONS)
def test_no_emoticon_is_left_and_the_text_reads_the_same(face):
    running = [(f"a {face}{face} b",), tuple(face), ('"-) >-) {-)', face)]
    for text in running:
        assert html.unescape(inline(text)).replace("\u2060", "") == "".join(text)
    menu = field(Choice((), (face, "x"), 0))
    assert fields(menu)[0].right[0].replace("\u2060", "") == face
    for shown in (*map(inline, running), inline((Math(maths.words(face)),)), fields(menu)[0].right[0]):
        assert not emoticons(shown)


def test_a_formula_loses_its_emoticons_to_spaces():
    for tex in ("f(n) + g(y)", "y)", "x_{1}-]", "8-[2]", "( ) :(", r"\left(h\right) (h)"):
        shown = inline((Math(tex),))
        assert not emoticons(shown) and shown.replace(" ", "") == rf"\({tex}\)".replace(" ", "")


@pytest.mark.parametrize("lang", ["cs", "en"])
def test_hours_are_no_heart(lang):
    found = moodle_xml(exam([{"kind": "formulation"}], [None] * 10, lang)).decode()
    assert "(h\u2060)" in found and not emoticons(found)


def test_a_prompt_and_its_option_make_a_sentence():
    (text,) = texts(exam([{"kind": "farkas", "outcome": "infeasible"}], [None], "en"))
    read = FIELD.sub(lambda match: fields(match[0])[0].right[0], text)
    assert "The given problem has no feasible solution" in read and "The dual problem has " in read


def test_linked_parts_weigh_what_their_points_say():
    (text,) = texts(exam([LINKED], [None]))
    weights = [sum(box.weight for line in re.findall(rf"<p>{c}\).*", text) for box in fields(line)) for c in "abcd"]
    assert [Fraction(12 * weight, sum(weights)) for weight in weights] == list(map(Fraction, LINKED["part_points"]))


def test_no_student_and_no_seed_goes_in():
    record = exam(students=[LATIN[0], *FOREIGN])
    xml = moodle_xml(record).decode()
    assert str(SEED) not in xml and "$$" not in xml
    assert (
        xml == moodle_xml(record._replace(variants=tuple(v._replace(student=None) for v in record.variants))).decode()
    )


def test_a_kind_without_questions_is_an_essay(monkeypatch):
    steps = Solving.steps
    monkeypatch.setattr(Solving, "steps", lambda *given: [step._replace(asked=()) for step in steps(*given)])
    essay = bank(exam([{"kind": "primal", "points": "7.5"}]))[1]
    assert (essay.get("type"), essay.findtext("defaultgrade")) == ("essay", "7.5")
    assert "Bodování" in essay.findtext("graderinfo/text")
    assert not fields(essay.findtext("questiontext/text"))


@pytest.mark.parametrize("name", NAMES)
def test_every_kind_can_be_answered(name):
    record = exam([{"kind": name}], [None])
    exercise = record.variants[0].tasks[0].exercise
    asked = questions(exercise, record.appearance.style)
    question = bank(record)[1]
    assert question.get("type") == ("cloze" if asked else "essay")
    if asked:
        right = [
            q.options[q.answer] if isinstance(q, Choice) else "-" if q.answer is None else str(q.answer) for q in asked
        ]
        text = question.findtext("questiontext/text")
        assert score(text, right) == 1 and score(text, ["?"] * len(right)) == 0 and dashes(text) <= 0.2
    for part in question.iterfind("*[@format]"):
        assert not emoticons(part.findtext("text"))
        files = {file.get("name"): ElementTree.fromstring(b64decode(file.text)) for file in part.iterfind("file")}
        assert re.findall(r'@@PLUGINFILE@@/([^"]+)', part.findtext("text")) == list(files)
