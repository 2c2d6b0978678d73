"""What the page needs to pivot by itself: the first tableau, and how the notation writes each phase."""

from simplexam.document.conventions import without_conventions
from simplexam.document.text import Math
from simplexam.exercises.shared.pivoting import verdict
from simplexam.exercises.simplex_methods.solving import Solving
from simplexam.explain.layouts.tableau import Layout
from simplexam.explain.layouts.tables import index_of
from simplexam.explain.preparation import equations, opening, stated_objective, to_equations
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import BigM, strings
from simplexam.model.serial import Json
from simplexam.render.mathml import to_mathml
from simplexam.render.web import phrase, to_web
from simplexam.simplex.trace import Phase


def has_board(task: Solving, style: Style) -> bool:
    """The page pivots in whole and condensed tableaux of plain numbers, without upper bounds."""
    view = PhaseView(task.trace, style)
    symbolic = any(isinstance(number, BigM) for number in (*view.phase.costs, *view.form.rhs))
    return view.layout in ("tableau", "condensed") and not (view.bounded or symbolic or view.phase.goal == "penalty")


def board(task: Solving, style: Style) -> Json:
    """Numbers are those of `simplex.tableau`. Only the `verdict` depends on how the method ends."""
    trace, form, first = task.trace, task.trace.form, task.trace.first
    phases = [phase for phase in trace.phases if phase.goal == "feasibility"]
    if task.stop == "end":
        phases.append(Phase("objective", form.costs, first, ()))
    views = [PhaseView(trace, style, phase) for phase in phases]
    view, notation = views[0], style.notation
    setting_up = [to_equations(PhaseView(trace, style), always_in_order=True)]
    if phases[0].goal == "feasibility" or not view.given:
        setting_up.append(prose(*opening(view)))
    if form.auxiliary is not None:
        setting_up.append(equations(view, view.columns))
    by_index = notation.basis_labels == "indices" and view.writing == "tableau"
    return {
        "type": "board",
        "setup": to_web(without_conventions(setting_up), ""),
        "rows": list(map(strings, first.rows)),
        "rhs": strings(first.rhs),
        "basis": first.basis,
        "artificial": sorted(first.barred),
        "auxiliary": form.auxiliary,
        "dual": view.dual,
        "given": view.given,
        "rule": trace.settings.rule,
        "ties": trace.settings.ties,
        "escape": trace.settings.escape,
        "phases": list(map(_phase, views)),
        "writing": view.writing,
        "condensed": view.layout == "condensed",
        "top": notation.objective_row == "top",
        "costColumn": notation.cost_column and view.writing == "tableau",
        "ratioColumn": notation.ratio_column,
        "names": list(map(to_mathml, view.names)),
        "labels": [to_mathml(index_of(view, j) if by_index else name) for j, name in enumerate(view.names)],
        "basisHead": to_mathml("B") if by_index else phrase(style.say("simplex.table.basis")),
        "own": [
            {
                "name": to_mathml(name),
                "offset": str(form.offsets[k]),
                "parts": [(j, v.direction) for j, v in enumerate(form.variables) if v.structural and v.source == k],
            }
            for k, name in enumerate(view.symbols.own)
        ],
        "verdict": verdict(trace),
    }


def _phase(view: PhaseView) -> Json:
    """`signs` turn a computed number into the written one."""
    feasibility = view.phase.goal == "feasibility"
    return {
        "feasibility": feasibility,
        "costs": strings(view.phase.costs),
        "constant": "0" if feasibility else str(view.form.constant),
        "columns": view.columns,
        "signs": {
            "entry": view.as_entry(1),
            "reduced": view.as_reduced(1),
            "corner": view.as_corner(1),
            "cost": view.as_objective(1),
            "stated": -view.as_objective(1) if view.negated else view.as_objective(1),
        },
        "versions": [view.improving, view.writing, view.sense],
        "cornerApart": view.corner_is_apart,
        "stated": to_mathml(view.stated_objective),
        "corner": to_mathml(view.corner_label(view.objective)),
        "costHeads": [to_mathml(f"{view.c}_{index}") for index in "jB"],
        "objective": phrase((Math(rf"\{view.sense}\; {view.objective} = {stated_objective(view)}"),)),
        "legend": phrase(prose(*Layout().legend(view)).text),
    }
