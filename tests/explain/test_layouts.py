"""What the layouts say in words, against the tables beside the words."""

import random
import re
from fractions import Fraction

import pytest

from oracle import case_problem, random_problem
from printed import sentences, tables
from simplexam.document.blocks import Table, walk
from simplexam.document.notation import notation_from, presets
from simplexam.exercises.simplex_methods.kind import exercise_for
from simplexam.explain.style import Style
from simplexam.explain.worked_solution import tell
from simplexam.model.errors import Place
from simplexam.model.problem import Problem
from simplexam.render.terminal import plain, to_terminal
from simplexam.render.unicode import to_unicode
from simplexam.simplex import factors
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Settings

PRODUCTS = case_problem("three-products-a")


def key(problem, method, notation="standard", lang="en"):
    return tell(solve(problem, Settings(method)), Style(lang, notation), figures=False)


def numbers(text):
    return [Fraction(found.replace("−", "-")) for found in re.findall(r"−?[\d/]+", text)]


@pytest.mark.parametrize("notation", presets())
def test_the_eta_vector_is_the_whole_column_of_the_next_table(notation):
    blocks = key(PRODUCTS, "condensed", notation)
    framed = [block for block in walk(blocks) if isinstance(block, Table) and not block.tight]
    said = re.findall(r"new column of (\S+) is η = \((.*?)\)ᵀ", sentences(blocks))
    assert len(said) == len(framed) - 1 == 3
    for (name, eta), table in zip(said, framed[1:], strict=True):
        columns = [[plain(cell.text) for cell in column] for column in zip(*table.rows, strict=True)]
        (column,) = (column for column in columns[1:] if name in column[:2])
        assert numbers(" ".join(column[column.index(name) + 1 :])) == numbers(eta)


def test_a_variable_is_stopped_by_the_bound_that_it_moves_towards():
    draw, seen = random.Random("bounds"), set()
    for _ in range(60):
        rows = [([draw.randint(1, 4) for _ in range(3)], "<=", draw.randint(8, 20)) for _ in range(2)]
        problem = Problem.of("max", [draw.randint(1, 9) for _ in range(3)], rows, [(0, draw.randint(2, 6))] * 3)
        trace = solve(problem, Settings("bounded"))
        said = re.findall(r"stopped by its own (.*?) \(a step of (\d+)\)", sentences(tell(trace, Style("en"))))
        expected = [
            ("fall to zero" if step.column in step.before.at_upper else "upper bound", str(limit))
            for step in trace.steps
            if (limit := step.before.upper[step.column])
        ]
        assert said[: len(expected)] == expected
        seen |= {way for way, _ in said}
    assert len(seen) == 2


@pytest.mark.parametrize("method", ["lu", "lu-dual"])
def test_every_printed_substitution_holds_and_none_is_with_the_identity(method):
    draw, shapes = random.Random(method), set()
    for _ in range(80):
        trace = solve(random_problem(draw), Settings(method))
        if not trace.form.matrix or "M" in (text := to_terminal(blocks := tell(trace, Style("en"), figures=False))):
            continue
        assert "B = I" in " ".join(text.replace("\u00a0", " ").split())
        bases = [factors.basis_matrix(trace.form, tableau) for tableau in trace.tableaux]
        bases = [basis for basis in bases if basis != factors.identity(len(basis))]
        pairs = [table for table in tables(blocks) if table[0][0].startswith("B x_B")]
        assert len(pairs) >= len(bases)
        for basis, systems in zip(bases, pairs, strict=False):
            lu, identity = factors.factorise(basis), factors.identity(len(basis))
            matrices = {"L": lu.lower, "U": lu.upper, "P": tuple(identity[i] for i in lu.order), "B": basis}
            for name, (system, *steps) in zip(("b", "c_B"), systems, strict=True):
                known = {name: numbers(to_unicode(system.split("=")[-1]))}
                for step in steps:
                    equation, result = step.split(r"\Rightarrow")
                    unknown, value = result.split("=")
                    known[unknown.strip()] = numbers(to_unicode(value))
                    left, right = (equation or system).split("=")[:2]
                    assert _product(left, matrices, known) == _product(right, matrices, known), step
                    assert all(matrices[letter] != identity for letter in re.findall("[LUP]", equation))
                    shapes.add("".join(re.findall("[LUP]", equation)))
                assert not {"p", "p'"} <= known.keys()
    assert {"", "L", "U"} <= shapes and (method == "lu-dual" or "LP" in shapes)


def _product(tex, matrices, vectors):
    *names, last = tex.split()
    vector = vectors[last]
    for name in reversed(names):
        matrix = factors.transposed(matrices[name[0]]) if "top" in name else matrices[name]
        vector = [sum(a * x for a, x in zip(row, vector, strict=True)) for row in matrix]
    return vector


@pytest.mark.parametrize("lang", ["en", "cs"])
@pytest.mark.parametrize("method", ["revised", "product-form", "lu"])
def test_the_basis_matrix_and_the_prices_have_the_letters_of_the_notation(method, lang):
    def page(notation):
        exercise, style = exercise_for(solve(PRODUCTS, Settings(method))), Style(lang, notation)
        return to_terminal([*exercise.statement(style), *exercise.solution(style)], width=10_000)

    assert "A_B" not in page("standard") and "yᵀ" in page("standard")
    # Here B is the set of indices, and the costs and prices are those of −z.
    assert not re.search("(?<!_)B⁻¹|c_B|cⱼ|yᵀ", page("rohn")) and "A_B⁻¹" in page("rohn")
    other = page(notation_from({"dual": "u"}, Place("test")))
    assert "uᵀ" in other and "yᵀ" not in other and (method != "lu" or "u\u0303" in other)


@pytest.mark.parametrize("method", ["artificial-constraint", "dual-simplex", "lu-dual"])
def test_the_task_and_the_key_spell_the_artificial_constraint_out(method):
    style = Style("en")
    capped = exercise_for(solve(Problem.of("max", [1, 3], [([1, 1], ">=", 2), ([1, 2], "<=", 6)]), Settings(method)))
    assert "x₁ + x₂ ≤ M" in sentences(capped.solution(style))
    assert re.search(r"x₁ \+ x₂ ≤ M.*first pivot", plain(capped.wording(style)))
    needless = exercise_for(solve(Problem.of("min", [1, 3], [([1, 1], ">=", 2)]), Settings(method)))
    assert "≤ M" not in plain(needless.wording(style))


def test_the_order_of_added_variables_is_stated_where_only_the_artificial_ones_have_a_letter():
    style = Style("en", notation_from({"artificial": "a"}, Place("test")))
    phased = exercise_for(solve(Problem.of("max", [1, 3], [([1, 1], ">=", 2), ([1, 2], "<=", 6)])))
    assert "after the original" in plain(phased.wording(style))
    assert "after the original" not in plain(exercise_for(solve(PRODUCTS)).wording(style))
