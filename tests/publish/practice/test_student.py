"""A student at the practice page, in Chromium."""

import re
from dataclasses import replace

import pytest

import simplexam
from browser import PHONE, assert_accessible
from practice_pages import flat, written
from simplexam.exercises.registry import NAMES
from simplexam.exercises.simplex_methods.solving import Solving
from simplexam.exercises.steps import Blank
from simplexam.explain.style import Style
from simplexam.publish.practice.board import has_board

# x1 enters and x4 leaves; then x2 enters and x3 leaves.
PROBLEM = "max 3x1 + 2x2; x1 + x2 <= 4; 2x1 <= 5"


def page_of(visit, tmp_path, *problems, lang="en", method="auto", **options):
    exercises = [simplexam.solve(simplexam.parse(problem), method=method) for problem in problems]
    return visit(written(tmp_path / "page.html", exercises, lang), **options)


def press(page, name):
    page.get_by_role("button", name=name).click()


def note(page):
    return flat(page.locator("section:visible .note").last.inner_html())


def says(page, sentence):
    return flat(sentence) in note(page)


def test_a_problem_is_solved_with_mistakes_and_a_reload(visit, tmp_path):
    page = page_of(visit, tmp_path, PROBLEM)
    for control, reason in [
        ("Row x3, column x1", "The ratio 4/1 = 4 is not the smallest. After so long a step x4 would be negative."),
        ("Row x4, column x2", "The pivot must be positive, and this entry is 0"),
        ("Row x3, column x3", "x3 is already basic"),
        ("The solution is optimal", "A reduced cost is still negative"),
        ("The objective is unbounded", "each improving column has a positive entry"),
        ("The problem is infeasible", "this very solution is feasible"),
    ]:
        press(page, control)
        assert says(page, reason)
    press(page, "Row x3, column x2")
    assert says(page, "The pivot is legal. The rule of the task would have x1 enter and x4 leave")
    press(page, "Undo")
    press(page, "Row x4, column x1")
    boxes = page.get_by_role("textbox")
    for box, typed in zip(boxes.all(), ["1", "1/2", "1,5", "0", "2/4", "2.5", "−2", "3/2", "15/2"], strict=True):
        box.fill(typed)
    press(page, "Check")
    wrong = page.get_by_label("Row x3, column x4")
    assert page.locator("[aria-invalid=true]").count() == 1 and wrong.get_attribute("aria-invalid") == "true"
    assert page.get_by_role("img", name="wrong").inner_text() == "✗"
    assert_accessible(page)

    page.reload()
    assert wrong.input_value() == "1/2" and page.get_by_label("Row x3, right-hand side").input_value() == "1,5"
    wrong.fill("-0.5")
    press(page, "Check")
    press(page, "Row x1, column x4")
    assert says(page, "The reduced cost of x4 is 3/2. Only a negative one improves")
    page.get_by_label("Let the page do the arithmetic").check()
    press(page, "Row x3, column x2")
    press(page, "The solution is optimal")
    for box, typed in zip(boxes.all(), ["5/2", "3/2", "21/2"], strict=True):
        box.fill(typed)
    page.get_by_label("infinitely many").check()
    press(page, "Check")
    assert says(page, "is wrong") and page.locator(".result").count() == 0
    page.get_by_label("exactly one").check()
    press(page, "Check")
    assert "21/2" in flat(page.locator(".result").inner_html())
    press(page, "Start again")
    assert page.locator(".board").count() == 1


def test_a_problem_is_solved_by_keyboard_alone(visit, tmp_path):
    page = page_of(visit, tmp_path, PROBLEM, lang="cs")

    def keys(*names):
        for name in names:
            page.keyboard.press(name)

    def enter(*numbers):
        for typed in numbers:
            page.keyboard.type(typed)
            keys("Enter")

    keys("Tab", "ArrowDown", "Enter")
    enter("1", "-1/2", "3/2", "0", "1/2", "5/2", "2", "3/2", "15/2")
    assert page.locator(":focus").get_attribute("aria-label") == "Řádek z, sloupec x2"
    assert "křížkem" in page.get_by_role("status").text_content()
    keys("Home")
    enter("-")
    keys("ArrowRight", "Space")
    enter("1", "-1/2", "3/2", "0", "1/2", "5/2", "2", "1/2", "21/2")
    keys("Tab", "Enter")
    enter("2,5", "1,5", "10,5")
    keys("Space", "Enter")
    assert page.locator(".result:focus").count() == 1


def test_hints_come_in_stages_and_lead_through_both_phases_on_a_phone(visit, tmp_path):
    problem = "max 2x1 + x2; x1 + x2 = 4; 2x1 + 2x2 = 8; x1 <= 3"
    page = page_of(visit, tmp_path, problem, method="two-phase", **PHONE)
    press(page, "Phase I has found")
    assert says(page, "An artificial variable is still positive")
    for count, sentence in enumerate(["Look for a positive reduced cost", "x1 should enter", "So x3 leaves"], 1):
        press(page, re.compile("[Hh]int"))
        assert page.locator(".hints li").count() == count
        assert flat(sentence) in flat(page.locator(".hints li").last.inner_html())
    assert_accessible(page)
    page.evaluate("for (let k = 0; k < 99; k++) document.querySelector('[data-act=hint]')?.click()")
    story = flat(page.locator(".work").inner_html())
    assert flat("follows from the others and is left out") in story and flat("Phase II") in story
    press(page, "Show the answer")
    assert flat("The optimal value of z: 7") in flat(page.locator(".answered").inner_html())
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]


def test_the_dual_method_says_why_and_asks_for_the_row_that_proves_infeasibility(visit, tmp_path):
    page = page_of(visit, tmp_path, "min x1 + 3x2; x1 + x2 >= 4; x1 + x2 <= 2", method="dual-simplex")
    for control, reason in [
        ("Row x4, column x1", "only a negative variable leaves"),
        ("Row x3, column x2", "the reduced cost of x1 would have the wrong sign"),
        ("The problem is infeasible", "has a negative entry to pivot on"),
    ]:
        press(page, control)
        assert says(page, reason)
    for control in ("Row x3, column x1", "Fill in everything", "The problem is infeasible"):
        press(page, control)
    for variable, finished in (("x1", 0), ("x4", 1)):
        page.get_by_role("radio", name=variable).check()
        press(page, "Check")
        assert page.locator(".result").count() == finished


def test_a_cycle_is_named_and_a_task_may_end_with_phase_one(visit, tmp_path):
    (cycling,) = simplexam.generate(1, seed=1, outcome="cycling")
    (first_phase,) = simplexam.generate(1, seed=1, kind="two-phase", options={"stop": "phase-1"})
    page = visit(written(tmp_path / "page.html", [cycling, first_phase]))
    hints = """() => {
        const here = (selector) => document.querySelector(`section:not([hidden]) ${selector}`);
        fit = focusOn = () => {};
        kept.automatic = true;
        while (here("[data-act=hint]") && !here(".note strong")) here("[data-act=hint]").click();
    }"""
    page.evaluate(hints)
    assert flat("the method has cycled. Bland’s rule leads out") in flat(page.locator(".present").inner_html())
    press(page, "Next problem")
    page.evaluate(hints)
    for box, value in zip(page.get_by_role("textbox").all(), first_phase.answer()["x"], strict=True):
        box.fill(value)
    press(page, "Check")
    assert page.get_by_role("button", name="Problem 2, finished").count() == 1


@pytest.mark.parametrize("kind", ["two-phase", "revised"])
def test_every_outcome_looks_the_same_beforehand(visit, tmp_path, kind):
    orders = [("optimal", 2), ("optimal", 3), ("alternative", 3), ("unbounded", 2)]
    orders += [("infeasible", 2)] * (kind == "two-phase")
    exercises = [simplexam.generate(1, seed=1, kind=kind, outcome=o, pivots=p)[0] for o, p in orders]
    page, looks = visit(written(tmp_path / "page.html", exercises)), set()
    for link in page.locator("nav button").all():
        link.click()
        # The problems differ in their numbers and in the variables that they add.
        own = "math, table, .options, [data-activity] > p, .wide, .last"
        script = "(work, own) => { work.querySelectorAll(own).forEach((one) => one.remove()); return work.innerText }"
        looks.add(page.locator("section:visible .work").evaluate(script, own))
    assert len(looks) == 1 and "2" not in looks.pop()


def answers_of(exercise):
    """What to type or choose, from the steps and the trace. A board is left to its hints."""
    style, answers = Style("cs"), []
    for step in exercise.steps(style):
        task = exercise.parts.get(step.part, exercise)
        if type(task) is Solving and has_board(task, style):
            continue
        if type(task) is Solving and not answers:
            has_values = task.kind != "artificial-constraint"
            for move in task.trace.steps:
                answers += [move.column, move.leaving, *[str(move.after.values()[move.column])] * has_values]
            answers += [*[len(task.trace.form.variables)] * 2, *["-"] * has_values]
        answers += [
            str(q.answer).replace("None", "-") if isinstance(q, Blank) else q.answer
            for q in (*step.practised, *step.asked)
        ]
    return answers


def test_every_kind_takes_its_answers_and_uncovers_its_key(visit, tmp_path):
    exercises = simplexam.generate(1, seed=1, kind="all") + simplexam.generate(
        1, seed=1, parts="standard-form,solve,dual"
    )
    assert {exercise.kind for exercise in exercises} == set(NAMES)
    page = visit(written(tmp_path / "page.html", exercises, "cs"), **PHONE)
    play = """([number, answers]) => {
        const all = (selector) => [...document.querySelectorAll(`section:not([hidden]) ${selector}`)];
        const click = (act) => all(`[data-act=${act}]`).map((button) => button.click()).length;
        // Laying the page out after each click would take most of the time.
        const fitOnce = fit;
        fit = focusOn = () => {};
        document.querySelectorAll("nav button")[number].click();
        const hidden = !all(":is(.result, .portion, .answered)").length;
        while (all(".open").length && answers.length) {
            const questions = all(":is(.question, .choice)");
            if (!all(".open > .questions").length) {
                click("hint") || click("show");
                continue;
            }
            for (const question of questions) {
                const [answer, inputs] = [answers.shift(), question.querySelectorAll("input")];
                if (typeof answer === "number") inputs[answer].click();
                else Object.assign(inputs[0], { value: answer }).dispatchEvent(new Event("input", { bubbles: true }));
            }
            click("check");
        }
        while (click("hint") || (all(".present").length && click("show")));
        const refused = all(".open").length;
        let steps = 0;
        while (click("reveal")) steps++;
        const last = all(".portion").pop().querySelector("div.boxed");
        (fit = fitOnce)();
        return [hidden, refused, steps > 1, Boolean(last), document.documentElement.scrollWidth];
    }"""
    for number, exercise in enumerate(exercises):
        assert page.evaluate(play, [number, answers_of(exercise)]) == [True, 0, True, True, 375], exercise.kind
    # axe would take long over all of them.
    page.evaluate("sections.slice(0, -1).forEach((section) => section.remove())")


def test_a_wrong_value_of_another_kind_is_marked_and_the_steps_name_waits(visit, tmp_path):
    (exercise,) = simplexam.generate(1, seed=1, kind="sensitivity")
    step = exercise.steps(Style("en"))[0]
    page = visit(written(tmp_path / "page.html", [exercise]))
    for k, blank in enumerate(step.asked):
        page.get_by_role("textbox").nth(k).fill(str(blank.answer + (k == 1)))
    press(page, "Check")
    assert page.locator(".sign").all_inner_texts() == ["✓", "✗", "✓"] and page.locator(".work h3").count() == 0
    assert_accessible(page)
    press(page, "Show the answer")
    assert page.locator(".work h3").all_inner_texts() == ["Shadow prices"]


def test_a_users_text_stays_text(visit, tmp_path):
    text = '</script><img src=x onerror="alert(1)"><!-- {{ 7 * 7 }} {enters} $& &amp;'
    problem = replace(simplexam.parse(PROBLEM), names=(text, "b"))
    page = visit(written(tmp_path / "page.html", [simplexam.solve(problem)], title=text))
    assert page.title() == page.locator("h1").inner_text() == text
    page.locator('[data-cell="1,0"]').click()
    page.get_by_role("textbox").first.fill(text[:40])
    press(page, "Check")
    press(page, "Show the solution")
    assert page.get_by_role("textbox").first.input_value() == text[:40]
    assert "".join(text.split()) in flat(page.locator(".move").inner_html())
    assert page.locator("img").count() == 0


def test_the_page_works_without_storage_or_with_a_damaged_one(visit, tmp_path):
    page = page_of(visit, tmp_path, PROBLEM)
    page.evaluate("localStorage.setItem(STORE, JSON.stringify({ tasks: { 0: { activities: [{ moves: [7] }] } } }))")
    page.reload()
    press(page, "Row x4, column x1")
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied') } })")
    page.reload()
    press(page, "Row x4, column x1")
    assert says(page, "The pivot is legal") and page.locator("#kept").is_hidden()
