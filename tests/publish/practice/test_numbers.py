"""The page's script against the engine: which pivots are legal, every number on the way, the rule and the end."""

import json
import re
from fractions import Fraction
from random import Random

import pytest

import simplexam
from browser import watched
from practice_pages import flat, written
from simplexam.document.blocks import Table
from simplexam.document.notation import preset, presets
from simplexam.exercises.shared.pivoting import verdict
from simplexam.exercises.simplex_methods.kind import exercise_for
from simplexam.explain.layouts import tables
from simplexam.explain.layouts.tableau import Condensed, Stage
from simplexam.explain.style import Style
from simplexam.explain.view import PhaseView
from simplexam.model.errors import InputError
from simplexam.model.order import RULES, TIES
from simplexam.publish.practice.board import board, has_board
from simplexam.render.web import phrase
from simplexam.simplex.methods import solve
from simplexam.simplex.trace import Settings

STANDARD = preset("standard")
NOTATIONS = {name: preset(name) for name in presets()} | {
    "corner apart": STANDARD._replace(corner="-z", objective_row="top", cost_column=True, minimum="negated"),
    "row apart": STANDARD._replace(objective_sign="c-z", basis_labels="indices", slack="s", cost_column=True),
    "dictionary on top": preset("dictionary")._replace(objective_row="top", maximum="negated", ratio_column=True),
}
REDUNDANT = "max 2x + y + u; x + y + u = 4; 2x + 2y + 2u = 8; x <= 3"
LEFT_AT_ZERO = "max x + 2y + u; x + y + u <= 4; -x - y = 0"
SUBSTITUTED = "min 2x - y + u + 5; x + y + u >= 1; x - y >= -6; x + y <= 9; x >= 2; u <= 3; u >= -1; y free"

# Plays the moves as a student does, and reports what the page shows after each.
PLAY = """([number, stages, claim]) => {
    const here = (selector) => document.querySelector(`section:not([hidden]) ${selector}`);
    const all = (selector) => [...document.querySelectorAll(`section:not([hidden]) ${selector}`)];
    // Laying the page out after each click would take most of the time.
    fit = focusOn = () => {};
    document.querySelectorAll("nav button")[number].click();
    const seen = stages.map(({ values, click }) => {
        const boxes = all(".present [data-field]");
        for (const box of boxes) {
            box.value = values[box.dataset.field];
            box.dispatchEvent(new Event("input", { bubbles: true }));
        }
        if (boxes.length) here("[data-act=check]").click();
        const { stage } = activity(0);
        const cells = all("[data-cell]").map((cell) => cell.dataset.cell.split(",").map(Number));
        const rows = all(".present tr").map((row) => [...row.cells].map((cell) => cell.innerHTML));
        const claims = all("[data-claim]").map((button) => button.dataset.claim).filter((c) => !stage.objection(c));
        here(click).click();
        return { rows, claims, legal: cells.filter((cell) => !stage.fault(...cell)) };
    });
    return [seen, conclusion(activity(0).sheet, claim).asked.map((question) => question.answer)];
}"""
BY_THE_RULE = """(boards) => JSON.parse(boards).map((board) => {
    let [stage, pivots] = [Stage.first(board), []];
    while (pivots.length < 60) {
        const { claim, row, column } = byTheRule(stage);
        if (claim ? stage.objection(claim) : stage.fault(row, column)) return "illegal";
        if (claim && claim !== "drop" && claim !== "feasible") return [pivots, claim];
        if (!claim) pivots.push([row, column]);
        stage = stage.after({ type: claim === "feasible" ? "phase" : claim ?? "pivot", row, column });
    }
})"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("page") / "page.html"


@pytest.fixture(scope="module")
def page(chromium, file):
    address = written(file, simplexam.generate(1, seed=1))
    with watched(chromium, address) as opened:
        yield opened
        # axe would take long over the last test's page.
        opened.goto(written(file, simplexam.generate(1, seed=1)))


def small_problem(random, method):
    """Small numbers make ties, zeros and every outcome common."""
    dual = method == "dual-simplex"
    relations = ["<="] if method in ("primal", "condensed") else ["<=", ">=", ">=", "="]
    rows = [
        ([random.randint(-1, 3) for _ in range(3)], random.choice(relations), random.randint(0, 4)) for _ in range(3)
    ]
    costs = [random.randint(0 if dual else -1, 3) for _ in range(3)]
    return simplexam.Problem.of("min" if dual else random.choice(["max", "max", "min"]), costs, rows)


def random_path(trace, random):
    """The solution along random legal pivots, and the legal cells of each tableau that it was asked about."""
    legal, numbers = {}, [variable.number for variable in trace.form.variables]
    while len(trace.settings.path) < 8:
        ahead = [step.before for step in trace.steps if not step.forced and step.action != "drop"]
        tableau, options = ahead[0] if ahead else trace.last, {}
        for row, leaves in enumerate(tableau.basis):
            for column, enters in enumerate(numbers):
                path = (*trace.settings.path, (enters, numbers[leaves]))
                try:
                    options[row, column] = solve(trace.problem, trace.settings._replace(path=path))
                except InputError:
                    continue
        legal[tableau] = sorted(options)
        if not options:
            break
        trace = random.choice(list(options.values()))
    return trace, legal


def walks(random, turn):
    """Every method, and in turn one of the rare cases."""
    for method in ("primal", "two-phase", "dual-simplex", "condensed", "auxiliary"):
        yield random_path(solve(small_problem(random, method), Settings(method)), random)
    if text := (REDUNDANT, LEFT_AT_ZERO, SUBSTITUTED, None)[turn % 4]:
        yield random_path(solve(simplexam.parse(text), Settings("two-phase")), random)
    else:
        yield random_path(simplexam.generate(1, seed=turn, options={"start": "given"})[0].trace, random)


def stages_of(trace, style):
    """Each tableau, with the table that the key prints, its numbers by their places, and what to click in it."""
    condensed = Condensed()
    for phase in trace.phases:
        view = PhaseView(trace, style, phase)
        for tableau, step in zip(phase.tableaux, [*phase.steps, None], strict=True):
            table = tables.show(view, tableau)
            if view.layout == "condensed":
                table = condensed.stage(Stage(view, tableau, tables.UNMARKED, [], [], []))[-1]
                condensed.stage(Stage(view, tableau, tables.Marks(step=step), [], [], []))
            assert isinstance(table, Table)
            values = {f"{i},{j}": view.as_entry(a) for i, row in enumerate(tableau.rows) for j, a in enumerate(row)}
            values |= {f"{i},-1": b for i, b in enumerate(tableau.rhs)} | {"-1,-1": view.as_corner(tableau.value)}
            values |= {f"-1,{j}": view.reduced(tableau, j) for j in view.columns}
            claim = "drop" if step else trace.status if phase is trace.phases[-1] else "feasible"
            pivots = step and step.action != "drop"
            click = f'[data-cell="{step.row},{step.column}"]' if pivots else f"[data-claim={claim}]"
            yield view, tableau, table, {"values": {key: str(value) for key, value in values.items()}, "click": click}


def as_text(rows, view):
    if view.writing == "dictionary":
        # While a pivot is chosen, the page also offers the terms that are zero.
        return ["".join(cell for cell in map(flat, row) if not re.match(r"\+0\D", cell)) for row in rows]
    return [list(map(flat, row)) for row in rows]


def check_conclusion(trace, answers):
    last = trace.last
    if trace.status == "optimal":
        *numbers, count = answers
        assert [Fraction(n.replace("−", "-")) for n in numbers] == [*trace.optimum.x, trace.optimum.value]
        assert count == [("unique", "many").index(verdict(trace))]
    elif trace.status == "unbounded":
        assert last.non_basic().index(trace.phases[-1].column) in answers[0]
    elif trace.phases[-1].goal == "feasibility":
        assert answers == [str(PhaseView(trace, Style("en")).infeasibility(last)).replace("-", "−")]
    else:
        assert trace.phases[-1].row in answers[0]


def test_random_legal_paths_show_the_engines_numbers_in_every_notation(page, file):
    random, met = Random(1), set()
    for k, (name, notation) in enumerate(NOTATIONS.items()):
        style, paths = Style(("en", "cs")[k % 2], notation), list(walks(random, k))
        # The page knows only the path of the rule.
        exercises = [exercise_for(solve(trace.problem, trace.settings._replace(path=()))) for trace, _ in paths]
        page.goto(written(file, exercises, style.lang, notation))
        for number, (trace, legal) in enumerate(paths):
            stages = list(stages_of(trace, style))
            seen, answers = page.evaluate(PLAY, [number, [stage[-1] for stage in stages], trace.status])
            for (view, tableau, table, _), found in zip(stages, seen, strict=True):
                printed = [[phrase(cell.text) for cell in row] for row in table.rows]
                assert as_text(found["rows"], view) == as_text(printed, view), (name, number)
                assert set(found["claims"]) <= {trace.status, "feasible", "drop"}
                assert trace.status != "infeasible" or "feasible" not in found["claims"]
                check_legal(tableau, sorted(map(tuple, found["legal"])), legal.get(tableau), found["claims"])
            check_conclusion(trace, answers)
            met |= {step.action for step in trace.steps} | {verdict(trace)}
    assert met >= {"primal", "dual", "expel", "drop", "auxiliary", "unique", "many", "unbounded", "infeasible"}


def check_legal(tableau, allowed, legal, claims):
    """The page also allows a step to another optimum, and takes the artificial variables at zero in any order."""
    if legal is None:
        return
    assert set(legal) <= set(allowed)
    for row, column in set(allowed) - set(legal):
        after = tableau.pivot(row, column)
        assert after.is_feasible() and after.value == tableau.value and column not in tableau.barred
        assert "optimal" in claims or (tableau.basis[row] in tableau.barred and not tableau.artificial_in_use())


def test_the_hints_follow_the_key_under_every_rule(page):
    random, style = Random(2), Style("en")
    traces = [
        solve(small_problem(random, method), Settings(method, rule, ties))
        for method in ("primal", "two-phase", "dual-simplex", "auxiliary")
        for rule in RULES
        for ties in TIES
        for _ in range(12)
    ]
    for kind in ("primal", "dual-simplex"):
        for escape in ("bland", "lexicographic"):
            traces.append(
                simplexam.generate(1, seed=1, kind=kind, outcome="cycling", options={"escape": escape})[0].trace
            )
    assert all(has_board(exercise_for(trace), style) for trace in traces)
    found = page.evaluate(BY_THE_RULE, json.dumps([board(exercise_for(trace), style) for trace in traces]))
    for trace, path in zip(traces, found, strict=True):
        assert path == [[[s.row, s.column] for s in trace.steps if s.action != "drop"], trace.status], trace.settings


@pytest.mark.parametrize(
    ("answer", "mark", "spellings"),
    [
        ("1/2", "right", ["2/4", "0.5", "0,5", ".5", "+1 / 2", " 0,500 ", "-1/-2", "1,5/3", "1⁄2"]),
        ("-7/2", "right", ["-7/2", "−7/2", "–3,5", "− 14/4", "7/−2"]),
        ("0", "right", ["0", "-0", "0/5", "0,0"]),
        ("12000000000000000001", "right", ["12000000000000000001", "12 000 000 000 000 000 001"]),
        ("12000000000000000001", "wrong", ["12000000000000000000"]),
        ("11/2", "unread", ["1 1/2", "1½", "11/0", "11/2/1", "11/", "5.5.", "x", "0x10", "1e1", ".", "--5.5"]),
        ("1/3", "rounded", ["0.33", "0,3333333333333333333"]),
        ("1/3", "wrong", ["0.3", "0.35", "-1/3", "-"]),
        (None, "right", ["-", "–", " − "]),
        (None, "wrong", ["0"]),
        ("0", "empty", ["", " "]),
    ],
)
def test_what_is_typed_is_judged_exactly(page, answer, mark, spellings):
    marks = page.evaluate("([all, x]) => all.map((one) => judge(one, x && Fraction.of(x)))", [spellings, answer])
    assert marks == [mark] * len(spellings)
