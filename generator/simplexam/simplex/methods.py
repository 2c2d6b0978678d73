"""The methods by name, and the one way in: `solve`."""

from collections.abc import Callable
from typing import NamedTuple

from simplexam.model.errors import InputError, one_of
from simplexam.model.order import NICKNAMES, RULES, TIES
from simplexam.model.problem import Problem
from simplexam.model.standard import StandardForm, standard_form, with_auxiliary, with_cap
from simplexam.simplex.big_m import big_m
from simplexam.simplex.certificates import check
from simplexam.simplex.dual import dual_simplex, repair
from simplexam.simplex.given_basis import ensure_start, given_form, given_tableau, infeasibility
from simplexam.simplex.primal import climb, two_phase
from simplexam.simplex.results import read_result
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Phase, Settings, Trace
from simplexam.simplex.walk import Walk


class Method(NamedTuple):
    """A way to choose pivots, and the layout in which a student writes them down.

    An `auxiliary` method has the single artificial variable x₀.
    """

    run: Callable[[Walk], tuple[Phase, ...]]
    layout: str = "tableau"
    keep_bounds: bool = False
    auxiliary: bool = False

    @property
    def dual(self) -> bool:
        return self.run is dual_simplex


METHODS = {
    "primal": Method(two_phase),
    "two-phase": Method(two_phase),
    "big-m": Method(big_m),
    "auxiliary": Method(two_phase, auxiliary=True),
    "dual-simplex": Method(dual_simplex),
    "artificial-constraint": Method(dual_simplex),
    "condensed": Method(two_phase, "condensed"),
    "revised": Method(two_phase, "revised"),
    "product-form": Method(two_phase, "product-form"),
    "lu": Method(two_phase, "lu"),
    "lu-dual": Method(dual_simplex, "lu"),
    "bounded": Method(two_phase, keep_bounds=True),
}
ALIASES = {"lower-bounds": "bounded", "upper-bounds": "bounded"}
# These are ways to find a start, so they take no given one.
STARTERS = ("two-phase", "big-m", "auxiliary", "artificial-constraint")
DEFAULTS = Settings()


def solve(problem: Problem, settings: Settings = DEFAULTS) -> Trace:
    """Solve exactly, and check the certificate against the problem before returning."""
    if problem.integer:
        raise InputError.saying(
            "the problem has integer variables, which the simplex method cannot ensure. "
            "Use `relax=true` to solve it without that condition"
        )
    settings = _canonical(settings)
    reason = None
    if settings.method == "auto":
        name, reason = _method_from(problem, settings.basis) if settings.basis else natural_method(problem)
        settings = settings._replace(method=name)
    method = METHODS[settings.method]
    form = given_form(problem, keep_bounds=method.keep_bounds) if settings.basis else form_for(problem, method)
    walk = Walk(form, settings)
    phases = (_from_basis(walk, method),) if settings.basis else method.run(walk)
    walk.finish()
    return certified(form, settings, phases, reason)


def _from_basis(walk: Walk, method: Method) -> Phase:
    form, settings = walk.form, walk.settings
    if settings.method in STARTERS:
        raise InputError.saying(
            f"`basis` does not go with `method={settings.method}`, which finds its own start; "
            "use `method=primal` or `method=dual-simplex`"
        )
    walk.begin(given_tableau(form, settings.basis, in_etas=method.layout == "product-form"))
    ensure_start(form, walk.tableau, dual=method.dual)
    return repair(walk) if method.dual else walk.phase("objective", form.costs, column=climb(walk))


def _method_from(problem: Problem, basis: tuple[int, ...]) -> tuple[str, str]:
    """As `natural_method`, for a given basis. Its length tells whether the upper bounds have rows."""
    form = given_form(problem)
    if len(basis) == len(given_form(problem, keep_bounds=True).rhs) < len(form.rhs):
        return "bounded", "upper_bounds"
    if infeasibility(form, given_tableau(form, basis)):
        return "dual-simplex", "given_dual_feasible"
    return "primal", "given_feasible"


def certified(form: StandardForm, settings: Settings, phases: tuple[Phase, ...], reason: str | None = None) -> Trace:
    """The trace of these phases, once the certificate in their last tableau has been checked against the problem."""
    result = read_result(form, phases[-1])
    check(form.problem, result)
    return Trace(form, settings, phases, result, reason)


def _canonical(settings: Settings) -> Settings:
    """The settings in their canonical spelling, or an error that names the wrong one."""
    method = one_of("method", settings.method, ("auto", *METHODS, *ALIASES), NICKNAMES)
    return Settings(
        ALIASES.get(method, method),
        one_of("rule", settings.rule, RULES),
        one_of("ties", settings.ties, TIES),
        settings.path,
        one_of("escape", settings.escape, ("bland", "lexicographic")),
        settings.basis,
    )


def form_for(problem: Problem, method: Method) -> StandardForm:
    form = standard_form(problem, dual=method.dual or method.auxiliary, keep_bounds=method.keep_bounds)
    if method.auxiliary and any(b < 0 for b in form.rhs):
        return with_auxiliary(form)
    return with_cap(form) if method.dual and not Tableau.first(form).is_dual_feasible() else form


def natural_method(problem: Problem) -> tuple[str, str]:
    """The method a lecturer would reach for, and a word for why."""
    form = standard_form(problem, keep_bounds=True)
    if any(limit is not None for limit in form.upper):
        return "bounded", "upper_bounds"
    if not form.artificial:
        return "primal", "feasible"
    inequalities = all(row.relation != "=" for row in problem.constraints)
    if inequalities and all(cost <= 0 for cost in form.costs):
        return "dual-simplex", "dual_feasible"
    return "two-phase", "no_basis"
