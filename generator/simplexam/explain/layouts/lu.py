"""The simplex method as three linear systems a step, solved by one LU factorisation."""

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Keep, Mark, Table, cell, formula, grid, listed
from simplexam.document.text import Math, Text
from simplexam.explain.layouts.revised import basic_costs, basis_line, column_name, data_legend, pricing
from simplexam.explain.layouts.tableau import Layout, Stage
from simplexam.explain.style import Topic, prose
from simplexam.explain.view import PhaseView
from simplexam.model.errors import verify
from simplexam.model.numbers import Matrix, Vector, dot, finite, matrix_times
from simplexam.simplex import factors
from simplexam.simplex.factors import Numbers
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import SimplexStep


class Factorised(Layout):
    """A stage is too long for one page's remainder, so each calculation is kept whole on its own."""

    whole = False

    def legend(self, view: PhaseView) -> list[Text]:
        key, index = ("legend_dual", "j") if view.dual else ("legend", "l")
        say = _topic(view)
        return [
            data_legend(view),
            say.once(key, view.c, column=Math(column_name(view, index))),
            say.once("triangles"),
        ]

    def procedure(self, view: PhaseView) -> list[Text]:
        return []

    def formulas(self, view: PhaseView) -> list[Block]:
        matrix, u, v = view.symbols.matrix, view.symbols.vector("u"), view.symbols.vector("v") + r"^{\top}"
        inverse = matrix + "^{-1}"
        update = (
            rf"({matrix} + {u} {v})^{{-1}} = {inverse} - \frac{{{inverse} {u} {v} {inverse}}}{{1 + {v} {inverse} {u}}}"
        )
        return [Keep((prose(_topic(view).once("procedure")), formula(update)))]

    def stage(self, stage: Stage) -> list[Block]:
        view, tableau, marks = stage.view, stage.tableau, stage.marks
        say, basis = _topic(view), _Basis(view, factors.basis_matrix(view.form, tableau))
        rhs, costs = tuple(view.form.rhs[i] for i in tableau.origins), basic_costs(view, tableau)
        verify(basis.lu.solve(rhs)[1] == tableau.rhs, "the factors give the basic solution")
        priced = pricing(stage, tuple(map(finite, basis.lu.solve_transposed(costs)[1])))
        lead = [*stage.lead, basis_line(view, tableau)]
        systems = [basis.system("x_B", "b", rhs, 0), basis.transposed(view.y, f"{view.c}_B", costs, 1)]
        blocks: list[Block]
        if basis.is_identity:
            solutions = view.style.listing(Math(system[0]) for system in systems)
            blocks = [Keep((prose(*lead, say("identity", solutions=solutions), say("prices")), *priced))]
        else:
            factorised = prose(*lead, say(f"factors.{basis.shape}")), listed(*basis.matrices()), _table(systems)
            blocks = [Keep(factorised), Keep((prose(say("prices")), *priced))]
        first, second = stage.first, stage.second
        if marks.row is not None and not marks.step:
            # The row that proves infeasibility is computed before anything is said of its entries.
            first, second = [say("examine", name=view.name(tableau.basis[marks.row]))], first
        third, row = _third_system(stage, basis)
        if not third:
            blocks.append(prose(*first, *second))
        elif basis.is_identity:
            solved = [*first, say("third_identity", solution=Math(third[0]))]
            blocks.append(Keep((prose(*solved), *row, prose(*second))) if row else prose(*solved, *second))
        else:
            work = prose(*first, say("third")), _table([third]), *row
            blocks.append(Keep((*work, prose(*second)) if second else work))
        if marks.step and marks.step.action != "drop":
            blocks.append(_update(view, tableau, marks.step))
        return blocks

    def arrival(self, stage: Stage) -> list[Block]:
        view, tableau = stage.view, stage.tableau
        values = f"x_B = {view.symbols.matrix}^{{-1}} b = {maths.transposed(tableau.rhs)}"
        return [Keep((prose(*stage.lead, basis_line(view, tableau)), formula(values)))]


class _Basis:
    """A basis matrix and the way its systems are written. A factor that is the identity gets no substitution."""

    def __init__(self, view: PhaseView, matrix: Matrix) -> None:
        self.matrix, self.lu, identity = matrix, factors.factorise(matrix), factors.identity(len(matrix))
        self.is_identity = matrix == identity
        self._name, self._auxiliary = view.symbols.matrix, view.symbols.vector("p")
        self._swap = "P " * (list(self.lu.order) != sorted(self.lu.order))
        self._factors = {name: one for name, one in (("L", self.lu.lower), ("U", self.lu.upper)) if one != identity}
        self.shape = ("permuted_" if self._swap else "") + ("".join(self._factors) or "I")

    def matrices(self) -> list[str]:
        shown = {self._name: self.matrix}
        if self._swap:
            shown["P"] = tuple(factors.identity(len(self.matrix))[i] for i in self.lu.order)
        if self.shape not in ("L", "U"):
            shown |= self._factors
        return [f"{name} = {maths.matrix(one)}" for name, one in shown.items()]

    def system(self, unknown: str, name: str, rhs: Numbers, primes: int) -> list[str]:
        """B x = rhs, as cells. The auxiliary vector of each system has its own number of `primes`."""
        between, x = self.lu.solve(rhs)
        p, right = self._auxiliary + "'" * primes, self._swap + name
        steps = [(f"L {p} = {right}", p, between), (f"U {unknown} = {p}", unknown, x)]
        if len(self._factors) < 2:
            steps = [(f"{''.join(self._factors)} {unknown} = {right}", unknown, x)]
        return self._cells(self._name, name, rhs, steps)

    def transposed(self, unknown: str, name: str, rhs: Vector, primes: int) -> list[str]:
        between, y = self.lu.solve_transposed(rhs)
        p, left = self._auxiliary + "'" * primes, self._swap + unknown
        steps = [(rf"U^{{\top}} {p} = {name}", p, between), (rf"L^{{\top}} {left} = {p}", unknown, y)]
        if len(self._factors) < 2:
            factor = "".join(one + r"^{\top}" for one in self._factors)
            steps = [(f"{factor} {left} = {name}", unknown, y)]
        return self._cells(self._name + r"^{\top}", name, rhs, steps)

    def _cells(self, matrix: str, name: str, rhs: Numbers, steps: list[tuple[str, str, Numbers]]) -> list[str]:
        _, unknown, solution = steps[-1]
        if self.is_identity:
            return [f"{unknown} = {name} = {maths.transposed(solution)}"]
        system = f"{matrix} {unknown} = {name} = {maths.transposed(rhs)}"
        if self.shape in ("L", "U"):
            return [system, rf"\Rightarrow {unknown} = {maths.transposed(solution)}"]
        *earlier, last = (
            rf"{equation} \Rightarrow {found} = {maths.transposed(value)}" for equation, found, value in steps
        )
        return [system + "{:}", *(step + "," for step in earlier), last]


def _topic(view: PhaseView) -> Topic:
    return view.topic("layouts.lu", **{letter: Math(view.symbols.vector(letter)) for letter in "pruv"})


def _table(systems: list[list[str]]) -> Table:
    return Table(tuple(tuple(map(cell, system)) for system in systems), "l" * len(systems[0]))


def _third_system(stage: Stage, basis: _Basis) -> tuple[list[str], list[Block]]:
    """That of the entering column; in the dual method that of the pivot row, and then the row's entries."""
    view, tableau, marks = stage.view, stage.tableau, stage.marks
    r = view.symbols.vector("r")
    if view.dual and marks.row is not None and (not marks.step or marks.step.action == "dual"):
        unit, free = factors.identity(len(tableau.rows))[marks.row], tableau.non_basic()
        weights = tuple(map(finite, basis.lu.solve_transposed(unit)[1]))
        entries = [dot(weights, factors.original_column(view.form, tableau, j)) for j in free]
        verify(entries == [tableau.rows[marks.row][j] for j in free], "the factors give the pivot row")
        label = cell(r + r"^{\top} " + column_name(view, "j"))
        shades: list[Mark] = ["pivot" if j == marks.column else "plain" for j in free]
        rows = [[Cell(), *(cell(view.names[j]) for j in free)], [label, *map(cell, map(maths.number, entries), shades)]]
        return basis.transposed(r, f"e_{{{marks.row + 1}}}", unit, 2), [grid(rows, "c" + "r" * len(free))]
    if marks.column is None:
        return [], []
    column = factors.original_column(view.form, tableau, marks.column)
    verify(basis.lu.solve(column)[1] == tableau.column(marks.column), "the factors give the entering column")
    return basis.system(r, column_name(view, marks.column), column, 2), []


def _update(view: PhaseView, before: Tableau, step: SimplexStep) -> Block:
    """The change of basis as A_B + u·vᵀ."""
    form = view.form
    row = before.basis.index(step.leaving)
    new, old = (factors.original_column(form, before, j) for j in (step.column, step.leaving))
    u = tuple(a - b for a, b in zip(new, old, strict=True))
    inverse = before.inverse(form)
    image = matrix_times(inverse, u)
    updated = factors.rank_one_update(inverse, u, row)
    verify(updated == step.after.inverse(form), "the rank-one update gives the new inverse")
    difference = " - ".join(column_name(view, j) for j in (step.column, step.leaving))
    matrix, change, unit = view.symbols.matrix, view.symbols.vector("u"), view.symbols.vector("v")
    divisor = 1 + image[row]
    pieces = listed(
        f"{change} = {difference} = {maths.transposed(u)}",
        f"{unit} = e_{{{row + 1}}}",
        f"{matrix}^{{-1}} {change} = {maths.transposed(image)}",
        rf"1 + {unit}^{{\top}} {matrix}^{{-1}} {change} = {maths.number(divisor)},",
    )
    weight = maths.linear([(1, maths.matrix(inverse)), (-1 / divisor, maths.column(image))])
    changed = rf"({matrix} + {change} {unit}^{{\top}})^{{-1}}"
    work = f"{changed} = {weight} {maths.matrix([inverse[row]])} = {maths.matrix(updated)}"
    return Keep((prose(_topic(view)("update")), pieces, formula(work)))
