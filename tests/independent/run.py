"""A whole run of any simplex method again, as docs/methods.md describes it. M is a very large number."""

import re

from .algebra import FAR, dot, times, unit
from .duality import check_dual_optimum, check_multipliers
from .fields import agree, number, same
from .programme import SLACK, Programme, check_ray
from .tableau import Tableau, least

DUAL = ("dual-simplex", "artificial-constraint", "lu-dual")


class Walk:
    """The pivots that the rule makes, as [entering, leaving]. `tableaux` are those of the latest phase."""

    def __init__(self, tableau, settings):
        self.settings, self.rule, self.pivots, self.cycled = settings, settings["rule"], [], False
        self.begin(tableau)

    @property
    def last(self):
        return self.tableaux[-1]

    def begin(self, tableau):
        self.tableaux = [tableau]
        self.afresh()

    def afresh(self):
        self.anchor, self.seen = self.last, {self.last.state}

    def take(self, j, k):
        self.pivots.append([j, k])
        self.tableaux.append(self.last.after(j, k))
        if self.last.state in self.seen:
            self.cycled = True
            self.rule = "bland" if self.rule in ("bland", self.settings["escape"]) else self.settings["escape"]
            self.afresh()
        self.seen.add(self.last.state)

    def finish(self, eager=None, among=lambda tableau: tableau.improving):
        """Pivots until nothing is left to choose, or the choice has no partner."""
        while among(self.last) or not self.last.feasible:
            pair = self.last.choice(self.rule, self.settings["ties"], self.anchor, eager, among(self.last))
            if None in pair:
                break
            self.take(*pair)
        return self


class Equations:
    """The problem as a maximum over equations in x ≥ 0. `numbers` are the columns' public ones."""

    def __init__(self, problem, method, given):
        self.origin = [next((end for end in pair if end is not None), 0) for pair in problem.bounds]
        self.moves, self.numbers, self.upper, tops = [], [], [], []
        for j, (low, high) in enumerate(problem.bounds):
            width = None if None in (low, high) else high - low
            sides = () if width == 0 else (1,) if low is not None else (1, -1) if high is None else (-1,)
            as_row = width and (width < 0 or method != "bounded")
            tops += [(len(self.moves), width)] * bool(as_row)
            self.moves += [(j, side) for side in sides]
            self.numbers += [j + 1, -j - 1][: len(sides)]
            self.upper += [None if as_row else width] * len(sides)
        rows = [(self.substituted(a), SLACK[relation], b - dot(a, self.origin)) for a, relation, b in problem.rows]
        rows += [(unit(len(self.moves), j), 1, width) for j, width in tops]
        if given or method in (*DUAL, "auxiliary"):
            split = [i for i, row in enumerate(rows) if not given and not row[1] and not self._unit_column(rows, i)]
            rows = [(a, 1 if i in split else slack, b) for i, (a, slack, b) in enumerate(rows)]
            rows += [(rows[i][0], -1, rows[i][2]) for i in split]
            signs = [slack or 1 for _, slack, _ in rows]
        else:
            signs = [-1 if b < 0 or (b == 0 and slack < 0) else 1 for _, slack, b in rows]
        rows = [(times(sign, a), sign * slack, sign * b) for sign, (a, slack, b) in zip(signs, rows, strict=True)]
        self.matrix, self.rhs = [a for a, _, _ in rows], [b for _, _, b in rows]
        self.costs = times(problem.sign, self.substituted(problem.costs))
        self.constant, self.latest = problem.sign * problem.value(self.origin), problem.n
        own = [self._unit_column(rows, i) for i in range(len(rows))]
        slacks = [slack and self.add(times(slack, unit(len(rows), i))) for i, (_, slack, _) in enumerate(rows)]
        self.start = [j if row[1] > 0 else k for row, j, k in zip(rows, slacks, own, strict=True)]
        self.artificial = []
        for i, j in enumerate(self.start):
            if not j and not given:
                self.start[i] = self.add(unit(len(rows), i))
                self.artificial.append(self.start[i])

    def substituted(self, a):
        return [side * a[j] for j, side in self.moves]

    def _unit_column(self, rows, i):
        fitting = (j for j, high in enumerate(self.upper) if high is None or rows[i][2] <= high)
        return next((j + 1 for j in fitting if [a[j] for a, _, _ in rows] == unit(len(rows), i)), None)

    def add(self, column, public=None):
        self.latest += 1
        self.matrix = [[*row, entry] for row, entry in zip(self.matrix, column, strict=True)]
        self.numbers.append(self.latest if public is None else public)
        self.costs.append(0)
        self.upper.append(None)
        return len(self.costs)

    def add_cap(self):
        self.matrix.append([int(j not in self.start) for j in range(1, len(self.costs) + 1)])
        self.rhs.append(FAR)
        self.start.append(self.add(unit(len(self.rhs), len(self.rhs) - 1)))

    def tableau(self, basis, at_upper=(), own=1, penalty=0):
        """With `own` times the problem's objective, less the `penalty` for each artificial variable."""
        costs = [-penalty if j in self.artificial else own * cost for j, cost in enumerate(self.costs, 1)]
        rows = [(a, "=", b) for a, b in zip(self.matrix, self.rhs, strict=True)]
        programme = Programme("max", costs, rows, [(0, high) for high in self.upper], own * self.constant)
        return Tableau(programme, basis, at_upper, self.artificial)

    def in_use(self, tableau):
        return any(tableau.x[j - 1] for j in self.artificial)

    def point(self, tableau):
        x = list(self.origin)
        for (j, side), value in zip(self.moves, tableau.x, strict=False):
            x[j] += side * value
        return x

    def public(self, columns):
        return [self.numbers[j - 1] for j in columns]


def _dual(form, settings):
    if not form.tableau(form.start).improving:
        return Walk(form.tableau(form.start), settings).finish()
    form.add_cap()
    walk = Walk(form.tableau(form.start), settings)
    walk.take(max(walk.last.improving, key=walk.last.gain), form.start[-1])
    walk.afresh()
    return walk.finish()


def _big_m(form, settings):
    def for_feasibility(tableau):
        return [j for j in tableau.improving if tableau.gain(j) ** 2 > FAR or not form.in_use(tableau)]

    walk = Walk(form.tableau(form.start, penalty=FAR), settings).finish()
    if form.in_use(walk.last):
        walk.afresh()
        walk.finish(among=for_feasibility)
    return walk


def _two_phases(form, settings):
    x0 = None
    if settings["method"] == "auxiliary" and min(form.rhs) < 0:
        form.artificial = [x0 := form.add([-1] * len(form.rhs), 0)]
    if not form.artificial:
        return Walk(form.tableau(form.start), settings).finish()
    walk = Walk(form.tableau(form.start, own=0, penalty=1), settings)
    if x0:
        tied = least(dict(zip(form.start, form.rhs, strict=True)))
        walk.take(x0, tied[0] if settings["ties"] == "row" and settings["rule"] != "bland" else min(tied))
        walk.afresh()
    if form.in_use(walk.finish(x0).last):
        return walk
    # A dependent row is kept. It holds only zeros outside the artificial columns, so it never matters again.
    for i, k in enumerate(walk.last.basis):
        entries = {j: a for j, a in enumerate(walk.last.rows[i], 1) if a and j not in form.artificial}
        if k in form.artificial and entries:
            walk.take(min(entries, key=lambda j, entries=entries: entries[j] < 0), k)
    walk.begin(form.tableau(walk.last.basis, walk.last.at_upper))
    return walk.finish()


def with_m(entry):
    """A number such as 1-3M."""
    if "M" not in str(entry):
        return entry
    constant, sign, factor = re.fullmatch(r"(-?[\d/]+(?=[+-]))?([+-]?)([\d/]*)M", entry).groups()
    return number(constant or "0") + number(sign + (factor or "1")) * FAR


def check_run(problem, solution, settings):
    """The certificate, and the start and each pivot unless a teacher has given the path."""
    _check_certificate(problem, solution)
    if settings["path"]:
        return
    method, given = settings["method"], settings.get("basis")
    form = Equations(problem, method, given)
    if given:
        start = solution["start"] if method == "product-form" else given
        same(sorted(start), sorted(given), "the given basis")
        form.start = [form.numbers.index(j) + 1 for j in start]
    walk = (_dual if method in DUAL else _big_m if method == "big-m" else _two_phases)(form, settings)
    agree(solution, method=method, start=form.public(form.start), pivots=list(map(form.public, walk.pivots)))
    agree(solution, cycled=walk.cycled)
    in_phase_one = method != "big-m" and form.in_use(walk.last)
    values = [] if in_phase_one else [problem.sign * tableau.value for tableau in walk.tableaux]
    same(list(map(with_m, solution["objective_values"])), values, "the list of values")
    # A last tableau that still holds M shows a whole ray of optima, and not one of them.
    if solution["status"] == "optimal" and max(map(abs, walk.last.x[: len(form.moves)]), default=0) ** 2 < FAR:
        agree(solution, x=form.point(walk.last))


def _check_certificate(problem, solution):
    certificate = solution["certificate"]
    agree(solution, duals=certificate.get("duals"))
    if solution["status"] == "optimal":
        check_dual_optimum(problem, certificate["duals"], solution["value"])
    elif solution["status"] == "unbounded":
        check_ray(problem, certificate["point"], certificate["direction"])
    else:
        check_multipliers(problem, certificate["multipliers"])
