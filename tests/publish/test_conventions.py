"""A sheet or a key says each convention once; a task alone says all of its own."""

import re
from itertools import pairwise

import pytest

import simplexam
from oracle import case_problem
from simplexam.document.blocks import Items, Paragraph, walk
from simplexam.document.text import Convention
from simplexam.exercises.simplex_methods.kind import exercise_for
from simplexam.explain.style import Style
from simplexam.model.problem import Problem
from simplexam.publish.tasks import in_sequence, solved, stated, together
from simplexam.render.terminal import plain, to_terminal
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Settings

EN = Style("en")
MAX = case_problem("three-products-a")
MIN = Problem.of("min", [2, 3], [([2, 1], ">=", 4), ([1, 2], ">=", 5)])


def solving(problem, *settings, **named):
    return exercise_for(solve(problem, Settings(*settings, **named)))


def read(blocks):
    return " ".join(to_terminal(blocks, width=10_000).split())


def statements(exercises, style=EN):
    return [stated(exercise, number, style) for number, exercise in enumerate(exercises, 1)]


def key(exercises, style=EN):
    return in_sequence(statements(exercises, style), style, [solved(exercise, style) for exercise in exercises])


def texts(blocks):
    for block in walk(blocks):
        if isinstance(block, Paragraph):
            yield block.text
        elif isinstance(block, Items):
            yield from (item for _, item in block.items)


def conventions(blocks):
    return [span for text in texts(blocks) for span in text if isinstance(span, Convention)]


@pytest.fixture(scope="module")
def every_kind():
    return simplexam.generate(1, seed=1, kind="all")


@pytest.mark.parametrize(
    ("lang", "notation"), [("en", "standard"), ("cs", "rohn"), ("cs", "dictionary"), ("en", "top")]
)
def test_a_key_of_every_kind_loses_no_convention_and_repeats_none(every_kind, lang, notation):
    style = Style(lang, notation)
    head, *rest = key(every_kind, style)
    text, said = read([head, *rest]), conventions(rest)
    alone = [block for one in every_kind for block in (*one.statement(style), *one.solution(style))]
    assert len(conventions(alone)) > 2 * len(said)
    for one in set(conventions(alone)):
        in_head = plain(one.general or one.text) in plain(head.text)
        assert said.count(one) + in_head == 1, one
    assert text.count("Dantzig") == 1
    assert all(line and " " not in (line[0], line[-1]) and (" ", " ") not in pairwise(line) for line in texts(rest))


def test_a_task_states_what_differs_from_the_head_or_what_it_alone_needs():
    tasks = [solving(MAX, rule="bland"), solving(MAX), solving(MAX, "revised"), solving(MIN, "dual-simplex")]
    head, (bland, first, second, dual) = together(statements(tasks), EN)
    assert re.search(r"primal simplex method.*Dantzig.*smallest index.*basis repeats", read(head))
    assert "dual" not in read(head) and "most negative basic variable" in read(dual)
    assert "Use Bland’s rule" in read(bland)
    assert not re.search("rule|ties", read([*first, *second]))


def test_a_legend_from_a_solution_is_not_repeated_with_a_given_tableau(every_kind):
    tasks = [solving(MAX), next(one for one in every_kind if one.kind == "read-tableau")]
    assert read(key(tasks)).count("objective row holds") == 1
    assert read(in_sequence(statements(tasks), EN)).count("objective row holds") == 1


def test_a_single_task_has_no_head_and_loses_nothing():
    (alone,) = statements([solving(MAX)])
    assert in_sequence([alone], EN) == tuple(alone)


def test_the_optimality_test_is_given_once_for_each_sense():
    text = read(key([solving(MAX), solving(MIN, "big-m"), solving(MAX), solving(MIN, "two-phase")]))
    tests = re.findall(r"When (\w+), a feasible basis is optimal if no reduced cost is (\w+)", text)
    assert tests == [("maximising", "negative"), ("minimising", "positive")]


def test_a_displayed_formula_is_left_out_with_its_sentence():
    once, twice = (read(key([solving(MAX, "lu")] * count)) for count in (1, 2))
    assert once.count("/(1 + vᵀB⁻¹u)") == twice.count("/(1 + vᵀB⁻¹u)") == 1
    assert twice.count("The new basis matrix") == 2 * once.count("The new basis matrix") > 0


@pytest.mark.parametrize("escape", ["bland", "lexicographic"])
def test_the_wording_does_not_betray_a_cycle(escape):
    cycling, calm = (solving(problem, ties="row", escape=escape) for problem in (case_problem("beale-cycle"), MAX))
    assert cycling.trace.cycled and not calm.trace.cycled
    assert cycling.wording(EN) == calm.wording(EN) and "If a basis repeats" in plain(calm.wording(EN))


def test_an_exam_says_it_once_for_each_student_and_in_each_moodle_question(tmp_path):
    spec = tmp_path / "exam.toml"
    spec.write_text('lang = "en"\nvariants = 2\n' + '[[problem]]\nkind = "primal"\n' * 2, encoding="utf-8")
    simplexam.build_exam(spec, seed=1, out=tmp_path / "out", engine="none", jobs=1, moodle=True)
    sheet, worked = ((tmp_path / "out" / name).read_text(encoding="utf-8") for name in ("sheet.tex", "key.tex"))
    (moodle,) = (path.read_text(encoding="utf-8") for path in (tmp_path / "out").glob("*.xml"))
    assert [text.count("Dantzig") for text in (sheet, worked, moodle)] == [2, 2, 4]
    assert [text.count("primal ratio test") for text in (sheet, worked, moodle)] == [0, 2, 4]
