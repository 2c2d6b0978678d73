"""The key: the solution that the given tableau holds, its properties, and the rest of the computation."""

from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.document.text import Text, bold
from simplexam.explain import worked_solution
from simplexam.explain.conclusion import conclusion
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.layouts.tableau import Layout
from simplexam.explain.legend import ratio_test
from simplexam.explain.read_off import ray_or_proof
from simplexam.explain.style import prose
from simplexam.simplex.basis import on_a_bound
from simplexam.simplex.optimal_set import alternative_step
from simplexam.simplex.tableau import Tableau


def tell(view: GivenView) -> list[Block]:
    """`view` is of a trace that starts at the given tableau."""
    rest, first, style = view.trace, view.phase.first, view.style
    read = {"point": view.solution(first), "value": view.worth(first)}
    where = view.tell.once("read.bounded" if view.bounded else "read.plain")
    # The introduction would price out an objective that this task does not show.
    *earlier, last = worked_solution.stages(rest, style, introduced=False)
    onward = view.tell("finish_dual" if view.dual else "finish")
    method = [onward, *ratio_test(view), *Layout().procedure(view)]
    if not (rest.steps or alternative_step(rest)):
        method = [view.tell("finished")]
    stalled = rest.status == "optimal" and first.is_feasible() and rest.steps and first.value == rest.last.value
    summary = prose(
        view.tell("summary", **read, verdicts=verdicts(view, first)), view.tell("stalled") if stalled else ()
    )
    # The usual proof of infeasibility adds up constraints that the student has not seen.
    ending = (prose(view.tell("infeasible")),) if rest.status == "infeasible" else conclusion(rest, style).blocks
    ray = [prose(*ray_or_proof(view))] if rest.status == "unbounded" else []
    return [
        prose(bold("a)"), where, view.tell("read.result", **read)),
        prose(bold("b)"), *_classification(view, first)),
        prose(bold("c)"), *method),
        *earlier,
        Keep((last, *ray, Boxed((summary, *ending)))),
    ]


def properties(tableau: Tableau) -> dict[str, bool]:
    feasible = tableau.is_feasible()
    return {
        "feasible": feasible,
        "degenerate": bool(on_a_bound(tableau)),
        "optimal": feasible and tableau.is_dual_feasible(),
    }


def verdicts(view: GivenView, tableau: Tableau) -> Text:
    return view.style.listing(
        view.tell(f"verdict.{name}.{'yes' if has else 'no'}") for name, has in properties(tableau).items()
    )


def _classification(view: GivenView, tableau: Tableau) -> list[Text]:
    family = "bounded" if view.bounded else "plain"
    culprits = {
        "feasible": [tableau.basis[i] for i in tableau.infeasible_rows()],
        "degenerate": on_a_bound(tableau),
        "optimal": tableau.improving_columns(),
    }
    if not tableau.is_feasible() and not culprits["optimal"]:
        del culprits["optimal"]
    sentences = [
        view.tell(f"{family}.{name}.some", **view.naming(columns)) if columns else view.tell(f"{family}.{name}.none")
        for name, columns in culprits.items()
    ]
    return sentences if "optimal" in culprits else [*sentences, view.tell("dual_feasible")]
