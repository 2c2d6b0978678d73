"""`branch-and-bound` and `gomory`: the tree and the cuts again, by the rules on the sheet."""

import re
from dataclasses import dataclass, replace
from itertools import product
from math import ceil, floor

from .algebra import along, denominator, direction, times, unit, whole
from .fields import Wrong, agree, expect, same, watched
from .programme import HOLDS, SLACK, Programme, check_result, row_of
from .tableau import Tableau, basis_at, least

# A node in the table that a terminal prints for a tree: its number, its parent, its branch with x and z, and its fate.
LINE = re.compile(r"│ +(\d+) +│ +(\d*) +(.*?) +(branched|infeasible|integer|bound)\b.*│")
PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉−", "0123456789-")


@dataclass
class Node:
    problem: Programme
    parent: int | None
    number: int
    fate: str = "open"

    @property
    def fractional(self):
        return [j for j in self.problem.integer if not whole(self.problem.relaxed.x[j])]


class Tree:
    """The nodes in the order of solving. `ties` lists the choices that were tied."""

    def __init__(self, problem, rules, rounding=True):
        self.rules, self.nodes, self.ties, self.best = rules, [], [], None
        whole_costs = all(c == 0 or (whole(c) and j in problem.integer) for j, c in enumerate(problem.costs))
        self.rounds = rounding and whole_costs
        self.solve(problem, None)
        while waiting := [node for node in self.nodes if node.fate == "open"]:
            node = max(reversed(waiting), key=self.height)
            if self.beaten(node):
                node.fate = "bound"
            else:
                self.ties += ["the open node"] * (list(map(self.height, waiting)).count(self.height(node)) > 1)
                self.branch(node)

    def height(self, node):
        return node.problem.sign * (node.problem.relaxed.value - node.problem.constant)

    def beaten(self, node):
        return self.best is not None and (floor(self.height(node)) if self.rounds else self.height(node)) <= self.best

    def solve(self, problem, parent):
        self.nodes.append(node := Node(problem, parent, len(self.nodes) + 1))
        if problem.relaxed.status != "optimal":
            node.fate = problem.relaxed.status
        elif self.beaten(node):
            node.fate = "bound"
        elif not node.fractional:
            node.fate, self.best = "integer", self.height(node)
        elif self.rules["search"] == "depth":
            self.branch(node)

    def branch(self, node):
        node.fate, x, problem = "branched", node.problem.relaxed.x, node.problem
        j = node.fractional[0]
        if self.rules["branching"] == "fractional":
            gaps = [abs(x[k] - round(x[k])) for k in node.fractional]
            j = node.fractional[gaps.index(max(gaps))]
            self.ties += ["the variable"] * (gaps.count(max(gaps)) > 1)
        sides = [("<=", floor(x[j])), (">=", ceil(x[j]))]
        for side in sides if self.rules["side"] == "down" else reversed(sides):
            self.solve(problem.with_rows((unit(problem.n, j), *side)), node.number)


def check_tree(problem, solution, data, answer, order):
    _check_optimum(problem, solution, answer, order)
    if not order:
        return
    agree(order["options"], **{name: data[name] for name in ("relaxations", "branching", "search", "side", "start")})
    tree = Tree(problem, data)
    same(len(tree.nodes), int(order["options"]["nodes"]), "the number of nodes")
    same(tree.ties, [], "the list of ties")
    solved = [node.problem for node in tree.nodes if node.fate != "infeasible"]
    expect(all(relaxation.has_one_optimum() for relaxation in solved), "each relaxation has one optimum")
    _check_denominators([relaxation.relaxed.x for relaxation in solved], order)
    closed = [node for node in tree.nodes if node.fate == "bound"]
    if data["relaxations"] == "knapsack" or (problem.sense, problem.n) == ("max", 2):
        closed = [node for node in closed if node.fractional]
    expect(closed, "a bound closes a node")
    same(Tree(problem, data, rounding=False).nodes, tree.nodes, "the tree without rounded bounds")


def check_printed_tree(exercise, key):
    """The JSON holds no tree, so this reads it off the English key. A relaxation with many optima leaves a choice."""
    exercise = watched(exercise)
    problem, lines = Programme.of(exercise["problem"]), LINE.findall(key.translate(PLAIN))
    if problem.relaxed.status != "optimal" or not problem.has_one_optimum():
        return
    nodes = Tree(problem, exercise["data"]).nodes
    if len(nodes) == 1 or not all(node.fate == "infeasible" or node.problem.has_one_optimum() for node in nodes):
        return
    same(len(lines), len(nodes), "the number of printed nodes")
    for node, (number, parent, numbers, fate) in zip(nodes, lines, strict=True):
        _, value, x = node.problem.relaxed
        a, _, b = node.problem.rows[-1]
        written = [*([a.index(1) + 1, b] if node.parent else []), *([*x, value] if x else [])]
        found = int(number), int(parent or 0), watched(re.findall(r"-?[\d/]+", numbers))
        same(found, (node.number, node.parent or 0, written), "the node")
        expect(fate == node.fate or (fate, node.fate, node.fractional) == ("integer", "bound", []), f"{number}: {fate}")


def check_cuts(problem, solution, data, answer, order):
    _check_optimum(problem, solution, answer, order)
    if solution["cuts"] is None:
        return expect(not order, "a drawn problem has cuts")
    cuts = list(map(row_of, solution["cuts"]))
    bounds = [_rounded(*pair) if j in problem.integer else pair for j, pair in enumerate(problem.bounds)]
    region = replace(problem, bounds=bounds)
    for a, relation, b in cuts:
        sense, side = ("max", 1) if relation == "<=" else ("min", -1)
        status, most, _ = problem.towards(a, sense).highs()
        expect(status == "infeasible" or side * (most - b) < 1e-5 * (1 + abs(b)), "the cut keeps every integer point")
        most = region.optimal_face.towards(a, sense).relaxed.value
        expect(most is None or not HOLDS[relation](most, b), "the cut removes an optimum of the relaxation")
        region = region.with_rows((a, relation, b))
    if order:
        same(region.relaxed.x, answer["x"], "the optimum after the cuts")
        agree(order, pivots=len(cuts))
        found = [direction(times(SLACK[relation], [*a, b])) for a, relation, b in cuts]
        same(found, list(_fractional_cuts(problem, order)), "the list of cuts")


def _rounded(low, high):
    return None if low is None else ceil(low), None if high is None else floor(high)


def _fractional_cuts(problem, order):
    """The cuts as directions of (a, b) in ax ≤ b, for whole inequalities in x ≥ 0."""
    n, tableau = problem.n, Tableau(problem, basis_at(problem, problem.relaxed.x))
    while not all(map(whole, tableau.x)):
        sources = [k for k in sorted(tableau.basis) if not whole(tableau.x[k - 1])]
        if order["options"]["source"] == "largest":
            sources = least({k: -(tableau.x[k - 1] % 1) for k in sources})
            expect(len(sources) == 1, "the source row is not tied")
        # Every variable, the slacks too, as the (a, b) of b − ax.
        forms = [[*times(-1, unit(n, j)), 0] for j in range(n)]
        forms += [times(SLACK[relation], [*a, b]) for a, relation, b in problem.rows]
        cut = [0] * n + [-(tableau.x[sources[0] - 1] % 1)]
        for entry, form in zip(tableau.rows[tableau.basis.index(sources[0])], forms, strict=True):
            cut = along(cut, form, entry % 1)
        yield direction(cut)
        problem = problem.with_rows((cut[:-1], "<=", cut[-1]))
        tableau = _repaired(Tableau(problem, [*tableau.basis, len(forms) + 1]), order)


def _repaired(tableau, order):
    for _ in range(2):
        leaving = least({k: tableau.x[k - 1] for k in tableau.basis})
        entering = least(tableau.dual_ratios(leaving[0]))
        expect(len(leaving) == len(entering) == 1, "no dual step is tied")
        tableau = tableau.after(entering[0], leaving[0])
        _check_denominators([*tableau.rows, tableau.rhs, tableau.reduced], order)
        if tableau.feasible:
            return tableau
    raise Wrong("a cut takes more than two dual steps")


def _check_denominators(vectors, order):
    expect(max(map(denominator, vectors)) <= {"nice": 6, "fractions": 12}[order["numbers"]], "small denominators")


def _check_optimum(problem, solution, answer, order):
    check_result(problem, answer, solution)
    agree(solution, relaxation=problem.relaxed.value)
    if order:
        agree(order, variables=problem.n, constraints=len(problem.rows), sense=problem.sense)
        x = answer["x"]
        expect(tuple(x) not in product(*({floor(v), ceil(v)} for v in problem.relaxed.x)), "no rounding is optimal")
        for j, side in product(range(problem.n), (1, -1)):
            other = problem.with_rows((times(side, unit(problem.n, j)), ">=", side * x[j] + 1))
            if other.relaxed.status == "optimal" and problem.sign * (other.relaxed.value - answer["value"]) >= 0:
                status, value, _ = other.highs()
                expect(status == "infeasible" or abs(value - answer["value"]) > 1e-4, "the optimum is unique")
