"""The tableau of a given basis: rebuild it through B⁻¹, or fill in what is blanked in it and in its problem."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, listed
from simplexam.document.text import Math, Text, joined, passage
from simplexam.exercises.exercise import LinearExercise
from simplexam.exercises.from_basis import key, search
from simplexam.exercises.from_basis.solve import Deduction, deduce, inversion
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared import own_problem
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.shared.stored_tableau import (
    position_from_json,
    position_to_json,
    stated_sign,
    stored_basis,
    tableau_to_json,
)
from simplexam.exercises.steps import Blank, Numbers, Step, WrittenTableau, choice, numbers, without_zeros
from simplexam.explain.given_tableau import GivenView
from simplexam.explain.layouts import tables
from simplexam.explain.layouts.letters import Lettered
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.model.errors import InputError, SearchError, require, verify
from simplexam.model.numbers import ONE, strings
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.search.by_solution import from_basis
from simplexam.simplex.basis import STANDINGS, Position, checked_tableau, entry, standing
from simplexam.simplex.factors import basis_matrix, identity, product
from simplexam.simplex.tableau import Tableau
from simplexam.simplex.trace import Trace

# How many tableaux may be passed over because no choice of blanks will do.
PATIENCE = 200


@dataclass(frozen=True)
class GivenBasis(LinearExercise):
    """With `blanks` the student fills them in, and without any rebuilds the whole tableau."""

    basis: tuple[int, ...]
    blanks: tuple[Position, ...] = ()
    space = 11.0

    @cached_property
    def tableau(self) -> Tableau:
        return checked_tableau(self.trace.form, self.basis)

    @cached_property
    def chain(self) -> list[Deduction]:
        """How each blank is found."""
        form, tableau = self.trace.form, self.tableau
        require(_takes_blanks(self.problem), "the slacks are the first basis")
        require(len(self.blanks) == len(set(self.blanks)) <= len(key.LETTERS), "each blank has a letter")
        chain = deduce(form, tableau, self.blanks) or []
        require(len(chain) == len(self.blanks), "every blank is uniquely determined")
        for position, value, _ in chain:
            verify(value == entry(form, tableau, position), "the blanks get their numbers back")
        return chain

    def wording(self, style: Style) -> Text:
        view = self._view(style)
        if self.blanks:
            ask = [view.tell("task.fill", names=style.listing(map(Math, key.letters(self.blanks).values())))]
        else:
            signs = view.tell("task.convention", goal=view.goal, costs=Math(view.reduced_name()))
            ask = [
                view.slacks(),
                view.tell("task.rebuild", basis=Math(maths.row(view.names[j] for j in self.basis))),
                signs,
            ]
        return passage(*ask, view.tell("task.verdict"))

    def statement(self, style: Style) -> list[Block]:
        view, ask = self._view(style), prose(self.wording(style))
        if not self.blanks:
            return [prose(view.tell("task.problem")), statement(self.problem, style), ask]
        lettered = Lettered(view, self.tableau, {at: [(ONE, name)] for at, name in key.letters(self.blanks).items()})
        return [
            prose(view.tell("task.blanked")),
            *key.problem_with(lettered),
            prose(view.slacks(), *view.legend()),
            lettered.table(),
            ask,
        ]

    def solution(self, style: Style) -> list[Block]:
        view, tableau = self._view(style), self.tableau
        verdict = key.verdict(view, tableau)
        if self.blanks:
            return [
                *key.deductions(view, tableau, self.blanks, self.chain),
                Boxed((listed(*self._filled(view)), verdict)),
            ]
        whole = Keep((prose(view.tell("assemble"), *view.legend()), tables.show(view, tableau)))
        return [*key.through_inverse(view, tableau), Keep((whole, Boxed((verdict,))))]

    def answer(self) -> Json:
        form, tableau = self.trace.form, self.tableau
        result: Json = {"verdict": standing(tableau), "tableau": tableau_to_json(form, tableau)}
        if self.blanks:
            found = {step.position: step.value for step in self.chain}
            return {
                "blanks": strings(found[position] * stated_sign(form, position) for position in self.blanks),
                **result,
            }
        inverse = tableau.inverse(form)
        verify(product(basis_matrix(form, tableau), inverse) == identity(len(inverse)), "B times B⁻¹ is the identity")
        return {"inverse": list(map(strings, inverse)), **result}

    def brief(self, style: Style) -> Text:
        view, tableau = self._view(style), self.tableau
        costs = maths.row(view.reduced(tableau, j) for j in view.columns)
        rebuilt = [f"x_B = {maths.row(tableau.rhs)}", view.worth(tableau).tex, f"{view.reduced_name()} = {costs}"]
        return joined("; ", [*map(Math, self._filled(view) or rebuilt), view.tell(f"standing.{standing(tableau)}")])

    def steps(self, style: Style) -> list[Step]:
        view = self._view(style)
        verdict = choice(view.tell("question.verdict"), style, "from-basis.standing", STANDINGS, standing(self.tableau))
        return [
            *(self._filling if self.blanks else self._rebuilding)(view),
            Step(view.tell("award.verdict"), asked=(verdict,)),
        ]

    def data(self) -> Json:
        basis = [j + 1 for j in self.basis]
        if not self.blanks:
            return {"task": "rebuild", "basis": basis}
        shown = tableau_to_json(self.trace.form, self.tableau, self.blanks)
        return {"task": "blanks", "basis": basis, "tableau": shown, "blanks": list(map(position_to_json, self.blanks))}

    @classmethod
    def from_data(cls, kind: str, trace: Trace, data: Json) -> Self:
        own_problem.ensure_tableaux(kind, trace)
        return cls(kind, trace, stored_basis(data), tuple(map(position_from_json, data.get("blanks", ()))))

    def _view(self, style: Style) -> GivenView:
        return GivenView(self.trace, style, self.kind)

    def _filled(self, view: GivenView) -> list[str]:
        names = key.letters(self.blanks)
        return [f"{name} = {maths.number(view.printed(self.tableau, at))}" for at, name in names.items()]

    def _blank(self, view: GivenView, what: str, name: str, position: Position) -> Blank:
        return Blank(view.tell(f"question.{what}", name=Math(name)), view.printed(self.tableau, position))

    def _filling(self, view: GivenView) -> Iterator[Step]:
        """For each blank, the numbers of the equation that gives it."""
        used = {step.position: step.identity.positions for step in self.chain}
        for position, name in key.letters(self.blanks).items():
            equation = without_zeros(numbers(name, (view.printed(self.tableau, at) for at in used[position])))
            asked = self._blank(view, "value", name, position)
            yield Step(view.tell("award.blank", name=Math(name)), 1, (equation,), (asked,))

    def _rebuilding(self, view: GivenView) -> Iterator[Step]:
        tableau, names, free = self.tableau, view.names, self.tableau.non_basic()
        stages = enumerate(inversion(basis_matrix(self.trace.form, tableau))[1:], 1)
        elimination = tuple(without_zeros(numbers(rf"(B \mid I)_{{{k}}}", *stage)) for k, stage in stages)
        yield Step(view.tell("award.inverse"), 3, elimination)
        values = Numbers("x_B", tableau.rhs), numbers(view.objective, [view.value(tableau)])
        asked = tuple(self._blank(view, "value", names[j], Position(i, None)) for i, j in enumerate(tableau.basis))
        yield Step(view.tell("award.values"), 2, tuple(map(without_zeros, values)), asked)
        columns = tuple(without_zeros(numbers(names[j], tableau.column(j))) for j in free)
        yield Step(view.tell("award.columns"), 2, columns)
        costs = tuple(cost for j in free if (cost := view.reduced(tableau, j)))
        whole = WrittenTableau(tableau, costs, (len(tableau.rows) + 2, len(view.columns) + 2), pivoted=False)
        asked = tuple(self._blank(view, "cost", names[j], Position(None, j)) for j in free)
        yield Step(view.tell("award.costs"), 2, (whole,), asked)


class FromBasis(Kind):
    name = "from-basis"
    summary = "Rebuild the tableau of a basis through its inverse, or fill in blanked entries"
    exercise = GivenBasis
    options = MappingProxyType({"task": ("rebuild", "blanks"), "basis": ("any", *STANDINGS)})

    def draws(self, order: Order, stream: Stream) -> Iterator[GivenBasis]:
        shape, task, wanted = plain_shape(order), order.options["task"], order.options["basis"]
        while True:
            case = stream.choice(STANDINGS) if wanted == "any" else wanted
            attempts = (self._exercise(task, *from_basis.draw(shape, case, stream), stream) for _ in range(PATIENCE))
            if not (exercise := next(filter(None, attempts), None)):
                raise SearchError("found no blanks that are uniquely determined; try a larger size")
            yield exercise

    def adopt(self, problem: Problem, order: Order) -> GivenBasis:
        options, trace = self.options_of(order), own_problem.with_tableaux(self.name, problem, order)
        tableaux, wanted = trace.phases[-1].tableaux, options["basis"]
        # A degenerate tableau can fail the optimality test at an optimal point, which would muddle the verdict.
        clear = [
            t for t in tableaux if standing(t) == "optimal" or trace.status != "optimal" or t.value != trace.last.value
        ]
        fitting = [tableau for tableau in clear if wanted in ("any", standing(tableau))]
        if not fitting:
            raise InputError.saying(f"`options.basis={wanted}`: the simplex method meets no such basis in this problem")
        if options["task"] == "blanks" and not _takes_blanks(problem):
            raise InputError.saying("`options.task=blanks` needs <= rows with b >= 0, and no constant in the objective")
        stream = Stream(problem.fingerprint())
        if not (exercise := self._exercise(options["task"], trace, fitting[-1], stream, strict=False)):
            raise InputError.saying(
                "`options.task=blanks`: found no blanks in this problem that are uniquely determined"
            )
        return exercise

    def _exercise(
        self, task: str, trace: Trace, tableau: Tableau, stream: Stream, *, strict: bool = True
    ) -> GivenBasis | None:
        blanks = search.blanks(trace.form, tableau, stream, strict=strict) if task == "blanks" else []
        return None if blanks is None else GivenBasis(self.name, trace, tableau.basis, tuple(blanks))


def _takes_blanks(problem: Problem) -> bool:
    return all(row.relation == "<=" and row.rhs >= 0 for row in problem.constraints) and not problem.constant


KIND = FromBasis()
