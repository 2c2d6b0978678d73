"""A follow-through is compared with plain elimination, which starts from the tableau that the key prints."""

import random
import re
from collections import Counter
from fractions import Fraction

import pytest

import simplexam
from oracle import case_problem, random_problem
from printed import cells, number
from simplexam.document.blocks import Table, walk
from simplexam.document.notation import notation_from, preset, presets
from simplexam.explain.style import Style
from simplexam.explain.worked_solution import stages
from simplexam.model.errors import InputError, Place
from simplexam.model.order import RULES
from simplexam.model.problem import Problem
from simplexam.publish.follow_through import FollowThrough, Mistakes
from simplexam.render.terminal import to_terminal
from simplexam.simplex import rules
from simplexam.simplex.methods import METHODS

ODD = notation_from({"objective_sign": "c-z", "objective_row": "top", "cost_column": True, "slack": "d"}, Place("test"))
NOTATIONS = [*presets(), ODD]
THREE = Problem.of("max", [3, 2, 4], [([1, 1, 2], "<=", 4), ([2, 0, 3], "<=", 5), ([2, 1, 3], "<=", 7)])
PHASED = Problem.of("max", [2, 3], [([1, 1], "<=", 6), ([1, 2], ">=", 4), ([2, 1], ">=", 3)])
DIET = Problem.of("min", [3, 4], [([1, 2], ">=", 4), ([3, 1], ">=", 6)])


def followed(problem, *slips, **options):
    return simplexam.solve(problem, slip=slips, **options).to_json()["follow_through"]


def blocks_of(exercise, lang="en"):
    return exercise.page(Style(lang, exercise.mistakes.notation), (), ())


def page(problem, *slips, **options):
    text = to_terminal(blocks_of(simplexam.solve(problem, slip=slips, **options)), width=10_000)
    return " ".join(text.split())


def typed(tex):
    return re.sub(r"[_{}]", "", tex)


def printed_tableaux(blocks):
    """Each as {row: {column: number}}, with the rows from the top by their labels and the objective row as z."""
    for table in (block for block in walk(blocks) if isinstance(block, Table)):
        rows = cells(table)
        if head := next((row for row in rows if "b" in row), None):
            first = next(j for j, label in enumerate(head) if "_{" in label)
            columns = range(first, head.index("b") + 1)
            lines = [row for row in rows[rows.index(head) + 1 :] if row[first - 1] != "ratio"]
            yield {label(row[first - 1]): {typed(head[j]): number(row[j]) for j in columns} for row in lines}
        elif table.rules_above and all(row[1:2] == ["{}={}"] for row in rows):
            yield {label(row[0]): {"b": number(row[2]), **coefficients(row[3:])} for row in rows}


def label(tex):
    return "z" if re.fullmatch("-?[zw]'?", tex) else f"x{tex}" if tex.isdigit() else typed(tex)


def coefficients(row):
    found = {}
    for sign, term in zip(row[::2], row[1::2], strict=False):
        if term:
            size, name = re.fullmatch(r"(.*?) ?([a-z]_\{\d+\})", term).groups()
            found[typed(name)] = number(size or "1") * (-1 if "-" in sign else 1)
    return found


def by_hand(tableau, names, improving, corner, dual):
    """Dantzig's rule and Gauss-Jordan elimination on printed numbers: the tableaux, the pivots and how it stops.

    `improving` is the sign of an improving reduced cost; `corner` is -1 where the corner has the other convention.
    """
    z, rows = tableau["z"], [(name, row) for name, row in tableau.items() if name != "z"]
    seen, pivots = [], []
    while len(seen) < 12:
        seen.append({"z": z, **dict(rows)})
        free, order = [name for name in names if name not in dict(rows)], names.index
        if dual:
            leaves, lead = min(rows, key=lambda row: (row[1]["b"], order(row[0])))
            candidates = [name for name in free if lead[name] < 0]
            if lead["b"] >= 0 or not candidates:
                return seen, pivots, "ends" if lead["b"] >= 0 else "infeasible"
            enters = min(candidates, key=lambda name: abs(z[name] / lead[name]))
        else:
            enters = max(free, key=lambda name: improving * z[name])
            candidates = [row for row in rows if row[1][enters] > 0]
            if improving * z[enters] <= 0 or not candidates:
                return seen, pivots, "ends" if improving * z[enters] <= 0 else "unbounded"
            leaves, lead = min(candidates, key=lambda row: (row[1]["b"] / row[1][enters], order(row[0])))
        lead = {name: a / lead[enters] for name, a in lead.items()}
        rows = [
            (enters, lead) if name == leaves else (name, {k: a - row[enters] * lead[k] for k, a in row.items()})
            for name, row in rows
        ]
        z = {k: a - z[enters] * lead[k] * (corner if k == "b" else 1) for k, a in z.items()}
        pivots.append([order(enters) + 1, order(leaves) + 1])
    return seen, pivots, "endless"


def whole(tableau, names, dictionary):
    """With the columns that a dictionary or a condensed tableau leaves out, and every variable on the left."""
    sign = -1 if dictionary else 1
    return {
        row: {"b": entries["b"]} | {k: sign * entries[k] if k in entries else Fraction(k == row) for k in names}
        for row, entries in tableau.items()
    }


def plain_problem(draw, method):
    n, m, dual = draw.randint(2, 4), draw.randint(2, 3), method == "dual-simplex"
    sense = draw.choice(["max", "min"])
    costs = [draw.randint(1, 9) * (1 if (sense == "max") != dual else -1) for _ in range(n)]
    rows = [([draw.randint(-1, 5) for _ in range(n)], ">=" if dual else "<=", draw.randint(1, 12)) for _ in range(m)]
    return Problem.of(sense, costs, rows)


@pytest.mark.parametrize("notation", NOTATIONS, ids=lambda one: one if isinstance(one, str) else "own")
@pytest.mark.parametrize("method", ["primal", "condensed", "dual-simplex"])
def test_every_later_tableau_follows_from_the_printed_one_with_the_slip_in_it(method, notation):
    draw, style, statuses = random.Random(f"{method}{notation}"), Style("en", notation), Counter()
    dictionary, dual = notation == "dictionary" and method != "condensed", method == "dual-simplex"
    for _ in range(40):
        problem = plain_problem(draw, method)
        key = list(printed_tableaux(stages(simplexam.solve(problem, method=method).trace, style)))
        names = [f"x{j + 1}" for j in range(problem.n)] + [name for name in key[0] if name != "z"]
        k = draw.randrange(len(key))
        row = draw.choice(list(key[k]))
        column, wrong = draw.choice(list(key[k][row])), Fraction(draw.randint(-6, 12), draw.choice([1, 1, 2]))
        position = "z" if row == "z" else [name for name in key[k] if name != "z"].index(row) + 1
        exercise = simplexam.solve(
            problem, method=method, slip=f"{k + 1}:{position},{column}={wrong}", notation=notation
        )

        # In the first tableau of a primal method every cost improves, and in that of the dual method none does.
        first = whole(key[0], names, dictionary)["z"]["x1"]
        improving = (1 if first > 0 else -1) * (-1 if dual else 1)
        key[k][row][column] = wrong
        start = whole(key[k], names, dictionary)
        expected, pivots, end = by_hand(start, names, improving, -1 if notation is ODD else 1, dual)
        if len({frozenset(tableau) for tableau in expected}) < len(expected):
            continue
        shown = [whole(tableau, names, dictionary) for tableau in printed_tableaux(blocks_of(exercise))]
        assert shown[: len(expected)] == expected and len(shown) <= len(expected) + 1

        last, found = expected[-1], exercise.to_json()["follow_through"]
        negative = any(row["b"] < 0 for name, row in last.items() if name != "z")
        amiss = any(improving * last["z"][name] > 0 for name in names if name not in last) if dual else negative
        status = end if end == "infeasible" else "stuck" if amiss else end.replace("ends", "optimal")
        assert (found["status"], found["pivots"]) == (status, pivots)
        if status == "optimal":
            assert found["x"] == [str(last[name]["b"] if name in last else 0) for name in names[: problem.n]]
            turned = (notation, problem.sense) in (("top", "min"), ("rohn", "min"))
            turned |= notation == "dictionary" and not dictionary
            assert Fraction(found["value"]) == last["z"]["b"] * (-1 if turned else 1)
        statuses[status] += 1
    assert statuses["optimal"] > 10 and len(statuses) > 1


@pytest.mark.parametrize("notation", NOTATIONS, ids=lambda one: one if isinstance(one, str) else "own")
def test_a_slip_in_phase_one_is_carried_into_phase_two(notation):
    style, dictionary = Style("en", notation), notation == "dictionary"
    key = list(printed_tableaux(stages(simplexam.solve(PHASED).trace, style)))
    row = next(name for name in key[1] if name != "z")
    exercise = simplexam.solve(PHASED, slip=f"2:1,b={key[1][row]['b'] + 3}", notation=notation)
    shown = list(printed_tableaux(blocks_of(exercise)))
    # That row's slack is 3 too large, which is the problem with b₁ = 9.
    other = simplexam.solve(Problem.of("max", [2, 3], [([1, 1], "<=", 9), ([1, 2], ">=", 4), ([2, 1], ">=", 3)]))
    assert shown == list(printed_tableaux(stages(other.trace, style)))[1:] and len(shown) > 3
    assert exercise.to_json()["follow_through"]["value"] == "27"
    assert ("Student’s dictionary 5" in to_terminal(blocks_of(exercise))) == dictionary


def test_phase_one_whose_objective_disagrees_with_its_rows():
    text = page(PHASED, "2:w,b=5")
    assert "should have noticed that w is 5/2 here" in text and "Phase II" in text
    assert followed(PHASED, "2:z,b=5")["value"] == "18"
    assert followed(PHASED, "2:z,x2=0", "2:z,x5=0") == {"status": "infeasible", "value": None, "x": None, "pivots": []}
    assert followed(PHASED, "2:z,x2=0", "2:z,x5=0", "2:z,b=0")["status"] == "stuck"


@pytest.mark.parametrize("method", METHODS)
def test_a_right_entry_changes_nothing_in_any_method(method):
    draw = random.Random(method)
    for _ in range(40):
        problem, options = random_problem(draw), {"method": method, "rule": draw.choice(RULES)}
        true = simplexam.solve(problem, **options)
        if true.trace.form.rhs:
            exercise = simplexam.solve(problem, slip=f"1:1,rhs={true.trace.form.rhs[0]}", **options)
            found = exercise.to_json()
            assert found.pop("follow_through").items() <= found["solution"].items() and found == true.to_json()
            assert not exercise.work.is_wrong


@pytest.mark.parametrize("method", METHODS)
def test_any_mistakes_end_in_a_page_or_a_refusal(method):
    draw, statuses = random.Random(method), Counter()
    for _ in range(150):
        problem, notation = random_problem(draw), draw.choice(NOTATIONS)
        options = {"method": method, "rule": draw.choice(RULES), "ties": draw.choice(["index", "row"])}
        true = simplexam.solve(problem, **options)
        trace, numbers = true.trace, [variable.number for variable in true.trace.form.variables]
        slips = [
            f"{draw.randint(1, len(trace.tableaux))}:{draw.randint(0, len(trace.form.rhs))},"
            f"{draw.choice(['rhs', 'rhs', *numbers])}={draw.choice([*range(-3, 5)] * 3 + ['2-M', 'M/2'])}"
            for _ in range(draw.randint(0, 2))
        ]
        made = draw.randint(0, len(trace.pivots))
        basis = [numbers[j] for j in trace.tableaux[made].basis]
        pivots = [*trace.pivots[:made], (draw.choice(numbers), draw.choice(basis))] if basis and not slips[1:] else []
        try:
            exercise = simplexam.solve(
                problem, slip=slips, pivots=pivots, as_written=bool(pivots) or not slips, notation=notation, **options
            )
        except InputError as error:
            assert error.field in ("slip", "pivots", "as_written")
            continue
        found = exercise.to_json()
        statuses[found.pop("follow_through")["status"]] += 1
        assert found == true.to_json()
        assert not re.search(r"[\\@$]|\{\w+\}", to_terminal(blocks_of(exercise, draw.choice(["cs", "en"]))))
    assert len(statuses) >= 3 and statuses.total() > 25


def from_inverse(problem, basis, inverse, values, prices):
    """The revised method for a maximum over ≤ rows. Without `prices` they are c_B·B⁻¹, as in the product form."""
    m, costs, pivots = problem.m, [*problem.objective, *[0] * problem.m], []
    columns = [*map(problem.column, range(problem.n)), *([int(i == k) for i in range(m)] for k in range(m))]

    def dot(left, right):
        return sum(a * b for a, b in zip(left, right, strict=True))

    while True:
        y = prices or [dot([costs[j] for j in basis], column) for column in zip(*inverse, strict=True)]
        cost, enters = min((dot(y, columns[j]) - costs[j], j) for j in range(len(costs)) if j not in basis)
        if cost >= 0:
            return pivots, [str(values[basis.index(j)] if j in basis else 0) for j in range(problem.n)]
        image = [dot(row, columns[enters]) for row in inverse]
        *_, r = min((values[i] / image[i], basis[i], i) for i in range(m) if image[i] > 0)
        pivots.append([enters + 1, basis[r] + 1])
        lead, step, basis[r] = [a / image[r] for a in inverse[r]], values[r] / image[r], enters
        inverse = [[a - image[i] * b for a, b in zip(inverse[i], lead, strict=True)] for i in range(m)]
        values = [values[i] - image[i] * step for i in range(m)]
        inverse[r], values[r] = lead, step
        prices = prices and [a - cost * b for a, b in zip(prices, lead, strict=True)]


def fractions(text):
    return [[Fraction(word) for word in line.split()] for line in text.split(";")]


@pytest.mark.parametrize(
    ("method", "slip", "inverse", "values", "prices"),
    [
        ("revised", "2:1,x5=-1/3", "1 -1/3 0; 0 1/3 0; 0 -1 1", "2/3 5/3 2", "0 4/3 0"),
        ("revised", "2:2,x4=1/4", "1 -2/3 0; 1/4 1/3 0; 0 -1 1", "2/3 5/3 2", "0 4/3 0"),
        ("revised", "2:z,x5=2", "1 -2/3 0; 0 1/3 0; 0 -1 1", "2/3 5/3 2", "0 2 0"),
        ("revised", "2:1,b=7", "1 -2/3 0; 0 1/3 0; 0 -1 1", "7 5/3 2", "0 4/3 0"),
        ("product-form", "2:1,b=7", "1 -2/3 0; 0 1/3 0; 0 -1 1", "7 5/3 2", None),
        # A wrong entering column gives a wrong η-vector, and so a wrong inverse.
        ("product-form", "1:1,x3=1", "1 -1/3 0; 0 1/3 0; 0 -1 1", "7/3 5/3 2", None),
        ("revised", "1:1,x3=1", "1 -1/3 0; 0 1/3 0; 0 -1 1", "7/3 5/3 2", "0 4/3 0"),
    ],
)
def test_a_method_that_keeps_the_inverse_works_the_rest_out_afresh(method, slip, inverse, values, prices):
    pivots, x = from_inverse(THREE, [3, 2, 5], fractions(inverse), *fractions(values), prices and fractions(prices)[0])
    found = followed(THREE, slip, method=method)
    assert (found["pivots"][slip[0] == "1" :], found["x"]) == (pivots, x)


@pytest.mark.parametrize("notation", NOTATIONS, ids=lambda one: one if isinstance(one, str) else "own")
@pytest.mark.parametrize("problem", [THREE, PHASED, DIET], ids=["primal", "phased", "minimum"])
def test_each_number_of_a_revised_table_is_addressed_as_printed(problem, notation):
    trace = simplexam.solve(problem, method="revised").trace
    tables = [block for block in walk(stages(trace, Style("en", notation))) if isinstance(block, Table)]
    names = [*(trace.form.variables[j].number for j in trace.form.start), "b"]
    slips = []
    for k, table in enumerate((table for table in tables if not table.tight), 1):
        rows = cells(table)
        top, end = next((i, j) for i, row in enumerate(rows) for j, tex in enumerate(row) if tex.endswith("{-1} b"))
        labels = iter(range(1, problem.m + 1))
        for row in rows[top + 1 :]:
            name = "z" if "top" in row[end - problem.m - 1] else next(labels)
            entries = zip(names, row[end - problem.m : end + 1], strict=True)
            slips += [f"{k}:{name},{column}={number(tex)}" for column, tex in entries]
    exercise = simplexam.solve(problem, method="revised", slip=slips, notation=notation)
    assert len(slips) > 30 and not exercise.work.is_wrong


def test_the_lu_method_keeps_only_the_basis():
    found = followed(THREE, "2:z,x2=5", method="lu")
    assert (found["pivots"][0], found["value"]) == ([1, 3], "21/2")
    assert followed(THREE, "4:1,b=1", method="lu") == {
        "status": "optimal",
        "value": "19/2",
        "x": ["5/2", "1", "0"],
        "pivots": [],
    }
    assert "matrix is singular" in page(THREE, "2:2,x2=100", method="lu")


def test_bounds_and_m():
    bounded = Problem.of("max", [3, 2], [([1, 1], "<=", 4)], [(0, 3), (0, 5)])
    assert followed(bounded, "2:1,b=2") == {"status": "optimal", "value": "13", "x": ["3", "2"], "pivots": [[2, 3]]}
    assert followed(bounded, pivots="1:3", as_written=True)["status"] == "stuck"
    assert "x₁ = 4 exceeds its upper bound" in page(bounded, pivots="1:3", as_written=True)
    assert followed(PHASED, "1:z,x1=-2-5M", method="big-m")["pivots"][0] == [1, 7]
    assert "but the student wrote 2 − 1/2 M" in page(PHASED, "1:z,b=2 - M/2", method="big-m")
    assert followed(PHASED, "2:4,b=2M", method="artificial-constraint")["x"] != ["0", "6"]
    assert followed(PHASED, "1:4,x2=0", method="artificial-constraint")["status"] == "stuck"


@pytest.mark.parametrize("text", ["2:1,b=5/2", "2:1,b=2,5", " 2 : x₄ , b = 2.5", "2:x_4,rhs=+5 / 2"])
def test_a_slip_may_be_typed_in_several_ways(text):
    assert "row 1 (x₄) should be 2/3, but the student wrote 5/2" in page(THREE, text)


def test_the_last_tableau_the_second_optimum_and_a_tableau_that_only_the_student_has():
    assert followed(THREE, "4:z,b=11") == {"status": "optimal", "value": "11", "x": ["5/2", "3/2", "0"], "pivots": []}
    assert "at this point z = 21/2" in page(THREE, "4:z,b=11")
    assert followed(THREE, "4:z,x3=-1")["pivots"] == [[3, 1]]
    assert followed(THREE, "4:z,x3=-1", "5:1,b=9")["x"] == ["0", "9", "5/3"]
    edge = Problem.of("max", [1, 1], [([1, 1], "<=", 4), ([1, 0], "<=", 3)])
    assert followed(edge, "4:1,b=5")["x"] == ["0", "5"] and followed(edge, "3:1,b=2")["x"] == ["3", "2"]
    assert not simplexam.solve(edge, pivots="1:4,2:3,4:1", as_written=True).work.is_wrong


def test_a_cycle_is_left_by_the_stated_way_out():
    found = simplexam.solve(case_problem("rohn-cycle"), method="primal", slip="1:z,b=1")
    assert found.work.status == "optimal" and "the method cycles" in to_terminal(blocks_of(found), width=10_000)


def test_work_stops_if_the_last_way_out_cycles_too(monkeypatch):
    variant, entering = (
        simplexam.solve(case_problem("rohn-cycle"), method="primal", slip="1:z,b=1").variant,
        rules.entering,
    )
    monkeypatch.setattr(
        rules, "entering", lambda tableau, columns, rule: entering(tableau, columns, rule._replace(name="dantzig"))
    )
    exercise = FollowThrough.of(variant, Mistakes(("1:z,b=1",), (), False, preset("standard")))
    found = exercise.to_json()["follow_through"]
    assert (found["status"], found["x"], len(found["pivots"])) == ("cycling", None, 12)
    assert "Not even Bland’s rule" in to_terminal(blocks_of(exercise), width=10_000)


def test_a_basis_that_comes_back_with_other_numbers_is_no_cycle():
    problem, options = Problem.of("min", [1], [([1], "<=", 6)]), {"rule": "bland", "pivots": "1:2", "as_written": True}
    found = followed(problem, "1:1,b=-2", "2:z,x1=2", **options)
    assert (found["status"], found["pivots"]) == ("stuck", [[1, 2], [2, 1], [1, 2]])


def test_a_basis_that_comes_back_with_other_numbers_may_be_the_last():
    problem = simplexam.parse("min 3x2 + 3x3; x1 - x2 <= 8; x1 + 4x2 + x3 <= 5; -x1 + 2x2 + 2x3 <= 9; x1 >= 0")
    text = page(problem, "1:3,x2=3", "1:z,x4=3", "2:1,x1=4", pivots="2:5", as_written=True)
    assert "the basis of tableau 2 again" in text and "with z = −24" in text


@pytest.mark.parametrize(
    ("problem", "pivots", "reason"),
    [
        (THREE, "3:4", "the ratio of x₄ is 2, while the smallest is 5/3, that of x₅"),
        (THREE, "3:5,5:3", "the reduced cost of x₅ is 4/3, so this variable does not improve"),
        (THREE, "3:5,1:4", "the pivot element is −1/3, and only positive"),
        (THREE, "3:5,2:4,1:3,3:1", "the method has ended here"),
        (DIET, "2:4", "the ratio of x₂ is 4, while the smallest is 1, that of x₁"),
        (DIET, "1:4,2:1", "x₁ = 2 is not negative"),
        (PHASED, "1:7,7:1", "x₇ is artificial"),
    ],
)
def test_an_illegal_pivot_is_explained_and_carried_out(problem, pivots, reason):
    exercise = simplexam.solve(problem, pivots=pivots, as_written=True)
    assert reason in page(problem, pivots=pivots, as_written=True)
    before, after, *later = printed_tableaux(blocks_of(exercise))
    enters, leaves = (f"x{word}" for word in pivots.split(",")[-1].split(":"))
    row = before.pop(leaves)
    lead = {name: a / row[enters] for name, a in row.items()}
    others = {name: {k: a - row[enters] * lead[k] for k, a in row.items()} for name, row in before.items()}
    assert after == {enters: lead, **others}
    if problem is not PHASED:
        seen, made, _ = by_hand(after, list(lead)[:-1], -1 if problem is THREE else 1, 1, problem is DIET)
        assert seen[1:] == later and exercise.to_json()["follow_through"]["pivots"] == made
    with pytest.raises(InputError, match="`as_written=True` carries it out"):
        simplexam.solve(problem, pivots=pivots, slip="1:z,b=1")


def test_pivots_are_judged_by_the_students_own_numbers():
    assert followed(THREE, "1:1,b=2", pivots="3:4")["pivots"][0] == [3, 4]
    text = page(THREE, "2:1,b=7", pivots="1:5")
    assert "Student’s tableau 1" in text and "the stated rule picks another" in text
    assert "picks another" not in page(THREE, "2:1,b=7", pivots="3:5,2:6")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"slip": "2,1,b=7"}, "expected TABLEAU:ROW,COLUMN=NUMBER"),
        ({"slip": "2:1,b=1 1/2"}, "expected a number"),
        ({"slip": "2:1,b=1/0"}, "divides by zero"),
        ({"slip": "2:1,b=7,3:1,b=2"}, "expected a number"),
        ({"slip": "2:1,b=M"}, "M stands only"),
        ({"slip": "5:1,b=7"}, "no tableau 5; the key has 1 to 4"),
        ({"slip": "0:1,b=7"}, "no tableau 0"),
        ({"slip": ["2:z,x2=1", "4:1,b=1"]}, "the student's work has 1 to 3"),
        ({"slip": "2:4,b=7"}, r"rows are 1 \(x4\), 2 \(x3\), 3 \(x6\), and z"),
        ({"slip": "2:1,x9=7"}, "the columns are x1, x2, x3, x4, x5, x6 and b"),
        ({"slip": ["2:1,b=7", "2:x4,b=8"]}, "already given by 2:1,b=7"),
        ({"slip": "2:1,x3=7", "notation": "dictionary"}, "no column for x3, which is basic"),
        ({"slip": "2:1,x3=7", "method": "condensed"}, "no column for x3, which is basic"),
        ({"slip": "2:1,x1=7", "method": "revised"}, "works out only the column of x2"),
        ({"slip": "2:1,b=7", "ranges": True}, "belongs to the true solution"),
        ({"as_written": True}, "needs the student's `pivots`"),
        ({"pivots": "2:5", "as_written": True}, "the pivot element is 0"),
        ({"pivots": "4:5", "as_written": True}, "already basic"),
        ({"problem": PHASED, "slip": "4:1,x6=1"}, "phase II leaves it out"),
        ({"problem": "max a + b; a + b <= 3", "slip": "1:1,b=2"}, "write rhs for the right-hand side, or 2"),
    ],
)
def test_what_cannot_be_followed_is_refused_with_the_reason(options, message):
    problem = options.get("problem", THREE)
    with pytest.raises(InputError, match=message):
        simplexam.solve(**options | {"problem": simplexam.parse(problem) if isinstance(problem, str) else problem})
