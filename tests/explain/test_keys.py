"""Keys are read here as a student reads them: from the blocks of the page, without the trace."""

import random
import re
from fractions import Fraction

import pytest

from oracle import CASES, case_problem, random_problem
from printed import sheet
from simplexam.document.blocks import Boxed, Keep, Paragraph, Table, walk
from simplexam.document.notation import notation_from, presets
from simplexam.exercises.simplex_methods.kind import exercise_for
from simplexam.explain.own_problem import own_result
from simplexam.explain.page_limits import unprintable
from simplexam.explain.style import Style
from simplexam.explain.worked_solution import tell
from simplexam.model.errors import InputError, Place
from simplexam.model.order import RULES
from simplexam.model.problem import Problem
from simplexam.render.terminal import plain, to_terminal
from simplexam.simplex.methods import METHODS, solve
from simplexam.simplex.trace import Settings

ODD = notation_from({"objective_sign": "c-z", "objective_row": "top", "cost_column": True, "slack": "d"}, Place("test"))


def page(problem, lang="en", notation="standard", **settings):
    text = to_terminal(tell(solve(problem, Settings(**settings)), Style(lang, notation)), width=10_000)
    return " ".join(text.split())


def task(problem, notation="standard", **settings):
    exercise = exercise_for(solve(problem, Settings(**settings)))
    return " ".join(to_terminal(sheet(exercise, Style("en", notation)), width=10_000).split())


def numbers(text):
    return [Fraction(found.replace("−", "-")) for found in re.findall(r"−?[\d/]+", text)]


def number(cell):
    return Fraction(plain(cell.text).replace("−", "-"))


def stages(blocks):
    """The sentence and the table of each stage that has a pivot."""
    for block in walk(blocks):
        if isinstance(block, Keep) and isinstance(block.blocks[0], Paragraph):
            for table in (inner for inner in block.blocks if isinstance(inner, Table)):
                if any(cell.mark == "pivot" for row in table.rows for cell in row):
                    yield plain(block.blocks[0].text).replace("−", "-"), table


@pytest.mark.parametrize("method", METHODS)
def test_any_problem_gets_a_key_in_any_language_notation_and_rule(method):
    draw = random.Random(method)
    statuses = set()
    for _ in range(60):
        trace = solve(random_problem(draw), Settings(method, draw.choice(RULES), draw.choice(["index", "row"])))
        blocks = tell(trace, Style(draw.choice(["cs", "en"]), draw.choice([*presets(), ODD])))
        assert sum(isinstance(block, Boxed) for block in walk(blocks)) == 1
        assert not re.search(r"[\\@$]|\{\w+\}", to_terminal(blocks))
        statuses.add(trace.status)
    assert len(statuses) == 3


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("notation", [name for name in presets() if name != "dictionary"] + [ODD])
def test_the_sentences_agree_with_the_signs_of_the_objective_row(notation, sense):
    problem = case_problem("three-products-a")
    if sense == "min":
        problem = Problem("min", tuple(-c for c in problem.objective), problem.constraints, problem.bounds)
    found = list(stages(tell(solve(problem), Style("en", notation))))
    assert len(found) == 3
    for sentence, table in found:
        column = next(j for row in table.rows for j, cell in enumerate(row) if cell.mark == "pivot")
        row = next(row for row in table.rows if any(re.fullmatch("−?z′?", plain(c.text)) for c in row[:2]))
        word, quoted = re.search(r"(negative|positive|largest) reduced cost \((-?[\d/]+)\)", sentence).groups()
        assert number(row[column]) == Fraction(quoted)
        assert (word == "negative") == (number(row[column]) < 0)


@pytest.mark.parametrize("notation", ["standard", "cb", "rohn", "top"])
@pytest.mark.parametrize("name", ["production", "three-products-a", "rohn-cycle"])
def test_the_printed_row_operations_give_the_next_printed_tableau(name, notation):
    problem = case_problem(name)
    tables = [table for _, table in stages(tell(solve(problem, Settings("primal")), Style("en", notation)))]
    stub = 2 if notation == "cb" else 1
    width = len(solve(problem).form.variables) + 1

    def read(table):
        rows = {}
        for row in table.rows:
            if note := re.fullmatch("R′(.) = (.*)", plain(row[-1].text)):
                rows[note[1]] = [number(cell) for cell in row[stub : stub + width]], note[2]
        return rows

    assert len(tables) >= 3
    for before, after in zip(map(read, tables), map(read, tables[1:]), strict=False):
        for label, (entries, operation) in after.items():
            total = [0] * width
            for sign, size, new, source in re.findall(r"(−?) ?\(?([\d/]*)\)? ?R(′?)(.)", before[label][1]):
                line = (after if new else before)[source][0]
                total = [t + Fraction(size or 1) * (-1 if sign else 1) * a for t, a in zip(total, line, strict=True)]
            assert total == entries, operation


def test_a_dictionary_shows_the_body_with_the_opposite_sign():
    text = page(Problem.of("max", [3, 2], [([1, 1], "<=", 4), ([1, 0], "<=", 3)]), notation="dictionary")
    assert "x₂ = 1 − x₃ + x₄" in text and "z = 11 − 2x₃ − x₄" in text


@pytest.mark.parametrize("escape", ["bland", "lexicographic"])
def test_a_cycle_is_shown_and_left(escape):
    text = page(case_problem("beale-cycle"), ties="row", escape=escape)
    assert re.search(rf"Tableau 7\..*tableau 1.*{escape}", text, re.IGNORECASE)
    assert f"z = {CASES['beale-cycle']['value']}" in text


def test_the_conclusion_gives_the_ray_the_proof_or_the_whole_set():
    assert "(1, 0) + t · (1, 1)" in page(Problem.of("max", [1, 0], [([1, -1], "<=", 1)]))
    assert "0 ≤ −1" in page(Problem.of("max", [1, 1], [([1, 1], "<=", 1), ([1, 1], ">=", 2)]))
    assert "(1 − t) · (2, 0) + t · (0, 2)" in page(Problem.of("max", [1, 1], [([1, 1], "<=", 2)]))


@pytest.mark.parametrize("method", ["two-phase", "big-m", "dual-simplex", "bounded"])
def test_the_weights_read_from_the_tableau_give_the_boxed_multipliers(method):
    draw, checked = random.Random(method), 0
    for _ in range(150):
        problem = random_problem(draw)
        trace = solve(problem, Settings(method))
        text = page(problem, method=method) if trace.status == "infeasible" else ""
        read, boxed = re.search(r"weights \((.*?)\)\.", text), re.search("in turn by (.*?) and adding", text)
        if read and boxed:
            sign = -1 if "signs reversed" in text else 1
            weights = zip(numbers(read[1]), trace.form.origins, strict=True)
            assert [sign * origin.sign * w for w, origin in weights][: problem.m] == numbers(boxed[1])
            checked += 1
    assert checked >= 5


def test_a_ray_is_derived_from_the_last_tableau():
    problem = Problem.of("max", [1, 0], [([1, -2], "<=", 3)])
    assert re.search(r"set x₂ = t .* x₁ = 3 \+ 2t", page(problem))
    assert "M = 3 + t" in page(problem, method="artificial-constraint")


def test_a_point_with_a_free_variable_held_at_zero_is_not_called_a_vertex():
    problem = Problem.of("max", [3, 2], [([1, 1], "<=", 4), ([1, 0], "<=", 3)], [(0, None), (None, None)])
    text = page(problem)
    assert "point x = (0, 0)" in text and "point x = (3, 0)" in text and "vertex x = (3, 1)" in text


def test_the_smallest_index_is_explained_where_the_subscripts_do_not_show_it():
    problem = case_problem("production")
    assert "order x₁, x₂, s₁" in page(problem, notation="top", rule="bland")
    assert "after the original" in task(problem, "top")
    assert "order" not in page(problem, rule="bland") and "after the original" not in task(problem)


def test_phase_one_prices_by_its_own_objective_and_keeps_columns_apart_from_artificial_variables():
    text = page(Problem.of("min", [2, 3], [([2, 1], ">=", 4), ([1, 2], ">=", 5)]), notation="top", method="revised")
    assert "c′ⱼ its cost in w′" in text and "A₁ = (2, 1)ᵀ" in text


def test_the_task_states_every_choice_that_the_key_makes():
    phased = Problem.of("min", [2, 3], [([2, 1], ">=", 4), ([1, 2], ">=", 5)])
    assert "never let one re-enter" in task(phased, method="big-m")
    assert "ε" in task(phased, rule="lexicographic")
    assert "leftmost" not in task(phased, method="condensed", ties="row")
    assert "lower bounds" not in task(phased, method="bounded")
    assert "needs no pivot" in task(Problem.of("max", [1, 1], [([1, 2], "<=", 4)], [(0, 4), (0, None)]))


def test_a_whole_optimal_value_is_not_called_approximate():
    def result(rhs):
        return to_terminal(own_result(solve(Problem.of("max", [1], [([3], "<=", rhs)])), Style("en"), (), ()))

    assert "about" in result(7) and "about" not in result(6)


def test_czech_terms_follow_the_notation():
    problem = case_problem("production")
    own = notation_from({"terms": {"basic": "základní", "objective": "cílová"}}, Place("test"))
    assert "přídatných" in page(problem, "cs") and "přídatn" not in page(problem, "cs", "cb")
    assert not re.search("bázick|účelov", page(problem, "cs", own)) and "nezákladní" in page(problem, "cs", own)


@pytest.mark.parametrize(
    ("switches", "message"),
    [
        ({"objective_rov": "top"}, "Did you mean 'objective_row'"),
        ({"corner": "z"}, r"corner: unknown value"),
        ({"slack": r"\input"}, "one small letter"),
        ({"minimum": "negated", "maximum": "negated"}, "cannot both"),
    ],
)
def test_a_wrong_notation_is_refused_with_its_place(switches, message):
    with pytest.raises(InputError, match=f"my.toml.*{message}"):
        notation_from(switches, Place("my.toml"))


def test_a_wide_problem_says_why_it_has_no_key():
    assert "31 columns" in unprintable(solve(Problem.of("max", [1] * 30, [([1] * 30, "<=", 1)])))
