"""The MPS format, with its fields parted by spaces (free) or set in fixed columns."""

import math
import re
from collections.abc import Callable
from fractions import Fraction

from simplexam.model.numbers import ONE, ZERO
from simplexam.model.problem import MAX_CONSTRAINTS, Relation
from simplexam.readers.builder import TOO_MANY_CONSTRAINTS, Limit, ProblemBuilder, Reading, Terms, limit_of
from simplexam.readers.solvers.mps_cards import CardReader, fixed_fields, free_fields
from simplexam.readers.tokens import MisfitError, Source, Token, quoted

INFINITY = 1e20

_NON_LINEAR = ("SOS", "SETS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "INDICATORS", "PWLOBJ")
_ROWS: dict[str, Relation] = {"L": "<=", "G": ">=", "E": "="}
# The ends that a type of bound sets: to its value, or to numbers of its own.
_BOUNDS: dict[str, list[Relation]] = {"UP": ["<="], "UI": ["<="], "LO": [">="], "LI": [">="], "FX": [">=", "<="]}
_PRESETS: dict[str, list[tuple[Relation, Limit]]] = {
    "MI": [(">=", -math.inf)],
    "PL": [("<=", math.inf)],
    "FR": [(">=", -math.inf), ("<=", math.inf)],
    "BV": [(">=", ZERO), ("<=", ONE)],
}
_KNOWN = "NAME, OBJSENSE, OBJNAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS or ENDATA"


def read_mps(source: Source) -> Reading:
    """Only names with spaces in them, or fields that touch, need the fixed columns."""
    try:
        parser = _Parser(source, free_fields).file()
    except MisfitError as free:
        try:
            parser = _Parser(source, fixed_fields).file()
        except MisfitError as fixed:
            raise (fixed if fixed.reach[0] > free.reach[0] else free) from None
    return parser.assemble().finish("mps")


class _Parser(CardReader):
    def __init__(self, source: Source, split: Callable[[Token], list[Token]]) -> None:
        super().__init__(source, split)
        self.terms: dict[str, Terms] = {}
        self.values: dict[str, dict[str, Limit]] = {"RHS": {}, "RANGES": {}}
        self.sets: dict[str, str] = {}
        self.bounds: dict[tuple[str, Relation], tuple[Limit, Token]] = {}
        # The columns between INTORG and INTEND.
        self.marked: set[str] = set()
        self.column: str | None = None
        self.integer = False

    def entry(self, words: list[Token], indented: bool) -> None:
        section, head = self.sections[-1] if self.sections else "", words[0].text.upper()
        if head in _NON_LINEAR and len(words) <= 2 and words[0].text not in self.row_types:
            self.source.refuse(words[0].at, f"a problem with a {head} section is not linear")
        if not section or (len(words) == 1 and len(head) > 2 and not indented):
            self.source.misfit(words[0].at, f"expected {_KNOWN}, found the unknown section {quoted(words[0].text)}")
        if section == "ROWS":
            self._row(words)
        elif section == "COLUMNS":
            self._column(words)
        elif section == "BOUNDS":
            self._bound(words)
        else:
            self._values(section, words)

    def _row(self, words: list[Token]) -> None:
        if words[0].text.upper() not in ("N", *_ROWS):
            self.source.expected("a row type (N, L, G or E) or COLUMNS", words[0])
        self._count(words, (2,), "a row type and a name")
        name = words[1]
        if name.text in self.row_types:
            self.source.misfit(name.at, f"the row {quoted(name.text)} is declared twice")
        if len(self.row_types) > 2 * MAX_CONSTRAINTS:
            self.source.refuse(name.at, TOO_MANY_CONSTRAINTS)
        self.row_types[name.text] = words[0]._replace(text=words[0].text.upper())
        self.terms[name.text] = {}

    def _column(self, words: list[Token]) -> None:
        marks = [word.text.upper().strip("'\"") for word in words[-2:]]
        if len(words) > 1 and marks[0] == "MARKER" and words[-2].text not in self.row_types:
            self._count(words, (2, 3), "a name, 'MARKER' and 'INTORG' or 'INTEND'")
            if marks[-1] not in ("INTORG", "INTEND"):
                self.source.expected("'INTORG' or 'INTEND', as other markers are not read", words[-1])
            self.integer = marks[-1] == "INTORG"
            return
        # A line that begins with a row goes on with the last column.
        continues = self.column is not None and words[0].text in self.row_types
        self._count(words, (2, 3, 4, 5) if continues else (3, 5), "a column, then one or two rows with their values")
        if len(words) % 2:
            self.column = self.builder.variable(words[0])
        column = self.column or ""
        if self.integer:
            self.builder.integers.add(column)
            self.marked.add(column)
        for row, number in self._pairs(words):
            if column in self.terms[row.text]:
                self.source.misfit(row.at, f"{quoted(column)} already has a value in the row {quoted(row.text)}")
            self.terms[row.text][column] = self.source.number(number)

    def _values(self, section: str, words: list[Token]) -> None:
        self._count(words, (2, 3, 4, 5), "a set's name, then one or two rows with their values")
        pairs = self._pairs(words)
        if len(words) % 2:
            self._same_set(section, words[0])
        for row, number in pairs:
            if row.text in self.values[section]:
                self.source.misfit(row.at, f"the row {quoted(row.text)} already has a value in {section}")
            self.values[section][row.text] = limit_of(self.source, number, INFINITY)

    def _bound(self, words: list[Token]) -> None:
        kind, at = words[0].text.upper(), words[0].at
        if kind in ("SC", "SI"):
            self.source.refuse(at, "semi-continuous variables are not linear")
        if kind in _BOUNDS:
            self._count(words, (3, 4), "a bound type, a set's name, a column and a value")
            named = len(words) == 4
        elif kind in _PRESETS:
            self._count(words, (2, 3, 4), "a bound type, a set's name and a column")
            known = [word.text in self.builder.variables for word in words[1:]]
            named = len(words) > 2 and known != [True, False]
        else:
            self.source.expected("a bound type (UP, LO, FX, FR, MI, PL, BV, LI or UI)", words[0])
        name = self.builder.known(words[1 + named])
        if named:
            self._same_set("BOUNDS", words[1])
        if kind in ("LI", "UI", "BV"):
            self.builder.integers.add(name)
        given = len(words) > 2 + named
        value = limit_of(self.source, _decimal(words[-1]), INFINITY) if given else ZERO
        if kind in _PRESETS and not isinstance(value, float) and value not in (0, int(kind == "BV")):
            self.builder.remark("The number behind a bound of the type FR, MI, PL or BV means nothing", name)
        for relation, limit in _PRESETS.get(kind) or [(relation, value) for relation in _BOUNDS[kind]]:
            if self.bounds.setdefault((name, relation), (limit, words[0]))[0] != limit:
                self.source.refuse(
                    at, f"{quoted(name)} already has a bound on this side, and solvers differ on which one counts"
                )
            self.builder.bound(name, relation, limit, at)

    def _pairs(self, words: list[Token]) -> list[tuple[Token, Token]]:
        start = len(words) % 2
        for row in words[start::2]:
            if row.text not in self.row_types:
                self.source.expected("a row declared under ROWS", row)
        return [(row, _decimal(number)) for row, number in zip(words[start::2], words[start + 1 :: 2], strict=True)]

    def _count(self, words: list[Token], allowed: tuple[int, ...], what: str) -> None:
        if len(words) not in allowed:
            found = quoted(" ".join(word.text for word in words))
            self.source.misfit(words[0].at, f"expected {what}, or a known section, found {found}")

    def _same_set(self, section: str, name: Token) -> None:
        if self.sets.setdefault(section, name.text) != name.text:
            self.source.misfit(name.at, f"{section} holds a second set, {quoted(name.text)}; keep only one")

    def _open_ends(self) -> None:
        """Give each column the ends that BOUNDS leaves open."""
        builder = self.builder
        for name, at in builder.variables.items():
            lower, upper = self.bounds.get((name, ">=")), self.bounds.get((name, "<="))
            if name.upper().rstrip("0123456789") == "RHS" and "RHS" not in self.sections:
                self.source.refuse(at, f"{quoted(name)} stands among the columns; is the line RHS missing above it?")
            if upper and not lower and upper[0] < 0:
                self.source.refuse(
                    upper[1].at,
                    f"{quoted(name)} has a negative upper bound and no lower one, which some solvers take as 0 and "
                    "others as minus infinity; add an MI or LO bound",
                )
            if upper:
                continue
            if name in self.marked and not lower:
                builder.binary(name, at)
                builder.remark(
                    "Integer columns without bounds lie between 0 and 1, as in CPLEX, GLPK and HiGHS; "
                    "lp_solve sets no upper bound",
                    name,
                )
            elif name in self.marked:
                builder.remark(
                    "Integer columns with only a lower bound have no upper one, as in HiGHS and lp_solve; GLPK sets 1",
                    name,
                )
            elif lower and lower[1].text.upper() == "MI":
                builder.remark("MI leaves no upper bound, as in GLPK, HiGHS and lp_solve; older solvers set 0", name)

    def _objective(self) -> None:
        free = [name for name, kind in self.row_types.items() if kind.text == "N"]
        if self.objective and self.objective.text not in free:
            self.source.expected("a row of the type N after OBJNAME", self.objective)
        if not free:
            self.builder.remark("No row has the type N, so the objective is 0")
            return
        name = self.objective.text if self.objective else free[0]
        self.builder.objective = self.terms[name]
        self.builder.constant = -self._finite(name)
        if others := [other for other in free if other != name]:
            self.builder.remark(f"The objective is {quoted(name)}. The other rows of the type N are left out", *others)
        if self.builder.constant:
            self.builder.remark(
                f"The objective's right-hand side is taken as minus its constant, so the constant is "
                f"{self.builder.constant}, as in HiGHS; GLPK and lp_solve 5.5.2.5 keep the sign"
            )
        if ranged := [row for row in free if row in self.values["RANGES"]]:
            self.builder.remark("A range on a row of the type N means nothing", *ranged)

    def assemble(self) -> ProblemBuilder:
        if spaced := [quoted(name) for name in (*self.builder.variables, *self.sets.values()) if " " in name]:
            self.builder.remark("Read by fixed columns, where each of these is one name", *spaced)
        self._open_ends()
        self._objective()
        for name, kind in self.row_types.items():
            if kind.text != "N":
                for relation, rhs in self._ends(name, _ROWS[kind.text]):
                    self.builder.row(self.terms[name], relation, rhs, kind.at)
        return self.builder

    def _ends(self, name: str, relation: Relation) -> list[tuple[Relation, Limit]]:
        width = self.values["RANGES"].get(name)
        if width is None:
            return [(relation, self.values["RHS"].get(name, ZERO))]
        rhs = self._finite(name)
        if not width:
            return [("=", rhs)]
        size = max(width, -width)
        if relation == "<=" or (relation == "=" and width < 0):
            return [(">=", rhs - size), ("<=", rhs)]
        return [(">=", rhs), ("<=", rhs + size)]

    def _finite(self, row: str) -> Fraction:
        rhs = self.values["RHS"].get(row, ZERO)
        if isinstance(rhs, float):
            self.source.misfit(self.row_types[row].at, f"expected a finite right-hand side for the row {quoted(row)}")
        return rhs


def _decimal(token: Token) -> Token:
    """Fortran writes 1.5D+2."""
    return token._replace(text=re.sub(r"(?<=[0-9.])[dD](?=[-+0-9])", "e", token.text))
