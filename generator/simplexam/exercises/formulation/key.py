"""A problem in the words of its story: the text, the model and the answer."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Keep, Paragraph, Table, cell, grid
from simplexam.document.catalogue import Argument
from simplexam.document.text import Math, Text, text
from simplexam.exercises.formulation.conditions import compared, sort_of
from simplexam.exercises.formulation.search import Cast
from simplexam.explain.conclusion import conclusion
from simplexam.explain.statement import statement
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols
from simplexam.model.numbers import Vector, dot
from simplexam.model.problem import Constraint, Problem
from simplexam.simplex.optimal_set import optimal_set
from simplexam.simplex.trace import Trace

_RELATIONS = {"<=": "at_most", ">=": "at_least", "=": "exactly"}
_SINGLE = {"<=": "cap", ">=": "floor"}


class Story:
    """Products and resources are held as the catalogue keys of their items. `sorts` are those of the conditions."""

    def __init__(self, problem: Problem, cast: Cast, style: Style) -> None:
        self.problem, self.cast, self.style = problem, cast, style
        self.setting = f"stories.{problem.sense}.{cast.setting}"
        self.products = [f"{self.setting}.products.{name}" for name in cast.products]
        self.resources = {i: f"{self.setting}.resources.{name}" for i, name in enumerate(cast.resources) if name}
        self.sorts = {i: sort_of(row) for i, row in enumerate(problem.constraints) if i not in self.resources}

    def told(self) -> list[Block]:
        """The situation, the table of data, the limits in the order of the rows, and the question."""
        rows, sentences = self.problem.constraints, list[Text]()
        for (sort, relation), run in groupby(range(self.problem.m), lambda i: (self.sorts.get(i), rows[i].relation)):
            if sort in ("ratio", "total"):
                sentences += (self._ratio(rows[i]) if sort == "ratio" else self._total(rows[i]) for i in run)
            else:
                amounts = self._amounts((self._limited(i), rows[i].rhs) for i in run)
                sentences.append(self._say((_SINGLE if sort else _RELATIONS)[relation], amounts=amounts))
        in_table = self.cast.worth_in == "table"
        if not in_table:
            pairs = zip(self.products, self.problem.objective, strict=True)
            worths = (self._of(item, "each_worth", count=int(c)) for item, c in pairs)
            sentences.insert(0, self._say("worth_told", worths=self.style.listing(worths)))
        intro = self._all("intro" if in_table else "opening", self.products)
        return [Paragraph(intro), self._table(), prose(*sentences, self._say("question"))]

    def variables(self) -> Block:
        """What each letter means, with its unit."""
        symbols = Symbols(self.problem, self.style.notation)
        meanings = [self._of(item, "variable") for item in self.products]
        pairs = zip((*symbols.own, symbols.objective), (*meanings, self._say("objective")), strict=True)
        rows = tuple((cell(name), cell(r"\dots"), Cell(meaning)) for name, meaning in pairs)
        return Keep((self.style.paragraph("formulation.model.variables"), Table(rows, "lcl")))

    def about_rows(self) -> Paragraph:
        """How the sentences become constraints. A ratio is first written as it is said."""
        own, sentences = Symbols(self.problem, self.style.notation).own, [self.style.say("formulation.model.rows")]
        for row, relation, b in (self.problem.constraints[i] for i, sort in self.sorts.items() if sort == "ratio"):
            first, second = compared(row)
            said = f"{own[first]} {maths.RELATIONS[relation]} {maths.linear([(-row[second], own[second]), (b, '')])}"
            sentences.append(self.style.say("formulation.model.ratio", said=Math(said)))
        return prose(*sentences)

    def model(self) -> tuple[Block, ...]:
        """The programme, with what each constraint guards beside it."""
        table, *signs = statement(self.problem, self.style).blocks
        assert isinstance(table, Table)
        labels = map(self._label, range(self.problem.m))
        notes = ["", *(r"\qquad " + maths.words(f"({self.style.plain(label)})") for label in labels)]
        rows = tuple((*row, cell(note)) for row, note in zip(table.rows, notes, strict=True))
        return (table._replace(rows=rows, align=table.align + "l"), *signs)

    def _label(self, i: int) -> str:
        sort = self.sorts.get(i)
        if sort == "ratio" and min(self.problem.matrix[i]) == -1:
            sort = "difference"
        return f"formulation.name.{sort}" if sort in ("ratio", "difference", "total") else f"{self._limited(i)}.name"

    def ending(self, trace: Trace) -> list[Block]:
        """The result in symbols, and then boxed in the story's words."""
        return [Keep((*conclusion(trace, self.style).blocks, self.in_words(trace)))]

    def in_words(self, trace: Trace) -> Boxed:
        style = self.style
        if trace.status != "optimal":
            return Boxed((style.paragraph("formulation.answer.infeasible"),))
        found = optimal_set(trace)
        if found is None or found.is_unique:
            x = trace.optimum.x
            answer = [prose(style.say("formulation.answer.unique"), *self._plan(x), *self._reserves(x))]
        else:
            ends = zip(("first", "second"), found.points, strict=True)
            plans = [prose(style.say(f"formulation.answer.{end}"), *self._plan(x)) for end, x in ends]
            answer = [style.paragraph("formulation.answer.many"), *plans]
        return Boxed(tuple(answer))

    def _limited(self, i: int) -> str:
        """The resource of a row, or its single product."""
        return self.resources.get(i) or self.products[self.problem.matrix[i].index(Fraction(1))]

    def _ratio(self, row: Constraint) -> Text:
        j, k = compared(row.coefficients)
        other = self._of(self.products[k], "quantity")
        if (factor := -row.coefficients[k]) > 1:
            other = self.style.say(f"formulation.times.{factor}", quantity=self._of(self.products[k], "of_quantity"))
        words = {"why": self._say("why"), "first": self._of(self.products[j], "quantity"), "second": other}
        return self.style.say(f"formulation.ratio.{_RELATIONS[row.relation]}", amount=self._counted(row.rhs), **words)

    def _total(self, row: Constraint) -> Text:
        amount = self.style.say(f"formulation.limit.{_RELATIONS[row.relation]}", amount=self._counted(row.rhs))
        return self._say("total", amount=amount)

    def _counted(self, amount: Fraction) -> Text:
        """An amount of any products, in their common unit."""
        return self.style.say(f"stories.unit.{self.style.lookup(f'{self.setting}.unit')}.amount", count=int(amount))

    def _table(self) -> Table:
        lines = [[Cell(), *(Cell(self._word(item, "name")) for item in self.products)]]
        for i, item in self.resources.items():
            unit = self.style.say(f"{self._unit(item)}.symbol")
            label = self.style.cell("formulation.label", name=self._word(item, "name"), unit=unit)
            lines.append([label, *(cell(maths.number(a)) for a in self.problem.matrix[i])])
        apart = {len(lines)}
        if self.cast.worth_in == "table":
            lines.append([Cell(self._say("worth")), *(cell(maths.number(c)) for c in self.problem.objective)])
        if self.cast.products_in == "rows":
            table = grid(list(zip(*lines, strict=True)), "l" + "c" * (len(lines) - 1))
            return table._replace(rules_before=table.rules_before | apart)
        table = grid(lines, "l" + "c" * self.problem.n)
        return table._replace(rules_above=table.rules_above | apart)

    def _plan(self, x: Vector) -> list[Text]:
        pairs = list(zip(self.products, x, strict=True))
        sentences = [self._say("plan", amounts=self._amounts(pair for pair in pairs if pair[1])), self._value(x)]
        if idle := [item for item, amount in pairs if not amount]:
            sentences.append(self._all("idle", idle))
        return sentences

    def _reserves(self, x: Vector) -> list[Text]:
        """What the slack variables of the table's rows mean."""
        gaps: dict[str, list[tuple[str, Fraction]]] = {}
        for i, item in self.resources.items():
            row, relation, b = self.problem.constraints[i]
            if gap := abs(b - dot(row, x)):
                key = "over" if relation == ">=" else "unused" if self.problem.sense == "max" else "under"
                gaps.setdefault(key, []).append((item, gap))
        return [self.style.say(f"formulation.answer.{key}", amounts=self._amounts(gaps[key])) for key in gaps]

    def _value(self, x: Vector) -> Text:
        """The objective in crowns rather than in hundreds or thousands of them."""
        # Babel is slow to load.
        from babel.numbers import format_decimal

        def grouped(number: int) -> str:
            return format_decimal(number, locale=self.style.settings["locale"])

        value, scale = self.problem.value(x), self.style.lookup(f"{self.setting}.scale")
        total = value * scale
        if total.denominator == 1:
            return self._say("value", total=text(grouped(total.numerator)))
        exact = maths.number(value)
        if scale > 1:
            exact += rf" \cdot {maths.words(grouped(scale))} \approx {maths.words(grouped(round(total)))}"
        return self._say("value", total=text(Math(exact)))

    def _amounts(self, pairs: Iterable[tuple[str, Fraction]]) -> Text:
        """3 tonnes of varnish and 1 table, each inflected for its number."""
        portions = []
        for item, amount in pairs:
            count = amount.numerator if amount.denominator == 1 else amount
            if "amount" in self.style.lookup(item):
                portions.append(self.style.say(f"{item}.amount", count=count))
            else:
                measured = self.style.say(f"{self._unit(item)}.amount", count=count)
                portions.append(self.style.say("formulation.portion", amount=measured, of=self._word(item, "of")))
        return self.style.listing(portions)

    def _unit(self, item: str) -> str:
        return f"stories.unit.{self.style.lookup(item).get('unit') or self.style.lookup(f'{self.setting}.unit')}"

    def _word(self, item: str, form: str) -> Text:
        return self.style.say(f"{item}.{form}")

    def _of(self, item: str, key: str, /, **arguments: Argument) -> Text:
        """A sentence of the setting about one product."""
        return self._say(key, name=self._word(item, "name"), of=self._word(item, "of"), **arguments)

    def _all(self, key: str, items: Sequence[str]) -> Text:
        """One about several."""
        names, of = (self.style.listing(self._word(item, form) for item in items) for form in ("name", "of"))
        return self._say(key, names=names, of=of)

    def _say(self, key: str, /, **arguments: Argument) -> Text:
        return self.style.say(f"{self.setting}.{key}", **arguments)
