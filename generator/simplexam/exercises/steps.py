"""A solution as steps. The marking scheme, the measure of work, the empty tableaux and Moodle all read these."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple, TypeVar

from simplexam.document.catalogue import Argument
from simplexam.document.text import Math, Span, Text, text
from simplexam.explain.style import Style, Topic
from simplexam.model.numbers import Number, Vector, dot, matrix_times
from simplexam.model.problem import Problem
from simplexam.simplex.tableau import Tableau

T = TypeVar("T")


class Numbers(NamedTuple):
    """Numbers that the student works out, under their name in TeX."""

    name: str
    values: tuple[Number, ...]


class Drawing(NamedTuple):
    """So many points, lines or marks in a picture."""

    marks: int


class Pivot(NamedTuple):
    """The variables that enter and leave, in TeX. `row` and `variable` (the entering one) count from 1.

    A move to the other bound has no row.
    """

    enters: str
    leaves: str
    row: int | None
    variable: int


class WrittenTableau(NamedTuple):
    """`computed` holds the entries that cannot be copied from the page.

    `grid` is the rows and columns, labels included, of an empty tableau for it; None in a layout without tableaux.
    `pivoted` says that the student looks for a pivot in it, so the sheet must not show how many tableaux follow.
    """

    tableau: Tableau
    computed: tuple[Number, ...]
    grid: tuple[int, int] | None
    pivoted: bool = True


Written = tuple[Numbers | Drawing | Pivot | WrittenTableau, ...]


class Blank(NamedTuple):
    """A number that a student fills in. None is "there is no such number", which a student marks with a dash."""

    prompt: Text
    answer: Fraction | None


class Choice(NamedTuple):
    """One of several answers in plain words. `answer` is its index."""

    prompt: Text
    options: tuple[str, ...]
    answer: int


class Step(NamedTuple):
    """A line of the marking scheme. The points of the problem, or of its `part`, are shared out by `weight`.

    `written` is what the student puts on paper. `asked` is what a machine can grade of it; the prompts of a whole
    solution must not depend on its answer. `passage` is the title of the key's passage that shows it, unless that is
    the next numbered tableau: the grading key sets the points beside it.
    """

    name: Text
    weight: int = 1
    written: Written = ()
    asked: tuple[Blank | Choice, ...] = ()
    part: str | None = None
    passage: Text = ()
    # What only the practice page asks: in one fixed form it would tell how many steps there are.
    practised: tuple[Blank, ...] = ()

    def prefixed(self, *lead: Span | Text) -> "Step":
        """With these words before each prompt, such as the letter of its part."""
        return self._replace(asked=tuple(one._replace(prompt=text(*lead, one.prompt)) for one in self.asked))


def numbers(name: str, *rows: Iterable[Number | None]) -> Numbers:
    """None, such as the missing end of a range, is nothing to write."""
    return Numbers(name, tuple(number for row in rows for number in row if number is not None))


def each_named(say: Topic, key: str, names: Iterable[str], answers: Iterable[Fraction | None]) -> tuple[Blank, ...]:
    """One question, asked of each name in TeX."""
    return tuple(Blank(say(key, name=Math(name)), answer) for name, answer in zip(names, answers, strict=True))


def both_ends(say: Topic, key: str, ends: Iterable[Fraction | None], **arguments: Argument) -> tuple[Blank, ...]:
    """The questions about a range. The `key` has {} for "low" and "high"."""
    return tuple(
        Blank(say(key.format(side), **arguments), end) for side, end in zip(("low", "high"), ends, strict=True)
    )


def choice(prompt: Text, style: Style, topic: str, keys: Sequence[str], right: str) -> Choice:
    """The options are the messages under the `topic` with these keys."""
    return Choice(prompt, tuple(style.plain(f"{topic}.{key}") for key in keys), keys.index(right))


def yes_or_no(prompt: Text, style: Style, holds: bool, topic: str = "task") -> Choice:
    return choice(prompt, style, topic, ("yes", "no"), "yes" if holds else "no")


def written(steps: Iterable[Step], sort: type[T]) -> list[T]:
    """Everything of one sort that the student writes, in order."""
    return [item for step in steps for item in step.written if isinstance(item, sort)]


def work(steps: list[Step]) -> int:
    """The digits that the student computes: 12/5 has three. A mark in a picture counts as one."""
    rows = [item.values for item in written(steps, Numbers)] + [t.computed for t in written(steps, WrittenTableau)]
    digits = sum(map(str.isdigit, "".join(str(number) for row in rows for number in row)))
    return digits + sum(drawing.marks for drawing in written(steps, Drawing))


def empty_tableaux(steps: list[Step]) -> int:
    """How many to offer: an even number that follows from the size. An unusually long path gets a multiple of it."""
    tableaux = written(steps, WrittenTableau)
    if not tableaux[0].pivoted:
        # One tableau, and one for a second try.
        return 2
    # Counting a second phase always keeps the outcome from showing.
    needed = max(len(written(steps, Pivot)) + 2, len(tableaux))
    rows = tableaux[0].grid[0] if tableaux[0].grid else len(tableaux[0].tableau.rows) + 2
    usual = 2 * ceil((rows + 1) / 2)
    return usual * ceil(needed / usual)


def coefficients(problem: Problem) -> tuple[Numbers, Numbers, Numbers]:
    """Every number of a programme that the student writes out."""
    return Numbers("c", problem.objective), numbers("A", *problem.matrix), Numbers("b", problem.rhs)


def left_sides(problem: Problem, name: str, x: Vector) -> tuple[Numbers, Numbers]:
    """A point or a direction, and what the constraints make of it."""
    return Numbers(name, x), Numbers(f"A{name}", matrix_times(problem.matrix, x))


def sum_of_rows(problem: Problem, name: str, y: Vector) -> tuple[Numbers, Numbers, Numbers]:
    """Multipliers, and both sides of the sum that they give."""
    left = (dot(y, problem.column(j)) for j in range(problem.n))
    return Numbers(name, y), numbers(f"{name}A", left), numbers(f"{name}b", [dot(y, problem.rhs)])


def rebuilt(tableau: Tableau) -> WrittenTableau:
    """A tableau that the student works out from its basis, and not by pivoting."""
    columns = (entry for j in tableau.non_basic() for entry in (*tableau.column(j), tableau.reduced[j]))
    return WrittenTableau(tableau, (*columns, *tableau.rhs), None, pivoted=False)


def without_zeros(item: Numbers) -> Numbers:
    """For a sum, in which a term with the coefficient zero is left out."""
    return numbers(item.name, filter(None, item.values))
