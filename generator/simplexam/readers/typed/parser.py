"""The grammar of typed text: one objective, rows and conditions."""

import re
from fractions import Fraction

from simplexam.model.numbers import ONE, ZERO
from simplexam.model.problem import MAX_CONSTRAINTS, MAX_VARIABLES, MIRRORED
from simplexam.readers.builder import TOO_MANY_CONSTRAINTS, ProblemBuilder, Reading, Terms
from simplexam.readers.tokens import RELATIONS, SEVERAL, Source, Token, quoted
from simplexam.readers.typed.conditions import (
    Declaration,
    End,
    apply_conditions,
    membership,
    quantifiers_last,
    quantify,
    words_of,
)
from simplexam.readers.typed.expression import CONSTANT, ExpressionParser
from simplexam.readers.typed.lexer import with_plain_numbers
from simplexam.readers.typed.names import check_spellings, family_of, ordered, with_one_case
from simplexam.readers.typed.objective import TypedRow, inline_objective, read_objective
from simplexam.readers.typed.phrases import check_fillers
from simplexam.readers.typed.slips import check_indices, check_parameters, check_prose, check_strays
from simplexam.readers.typed.statements import NAMES, QUANTIFIERS, Statement, statements_of
from simplexam.readers.typed.twins import check_twins

_MINUTES = re.compile(r"(?:<=|>=|[≤≥]) *+[0-9][0-9 ,.]*+[\[(]?min\W?$")


def parse_tokens(source: Source, tokens: list[Token]) -> Reading:
    check_fillers(source, tokens)
    tokens = with_plain_numbers(source, tokens)
    senses = [token for token in tokens if token.kind == "sense"]
    if len(senses) > 1 and "\n" in source.text[senses[0].at : senses[1].at]:
        for sense in senses[:2]:
            if _MINUTES.search(source.text[max(sense.at - 30, 0) : sense.at + 4]):
                source.misfit(sense.at, "'min' reads as a second objective; if it is a unit, put # before it")
        source.misfit(senses[1].at, SEVERAL)
    if not senses:
        first = next((token.at for token in tokens if token.kind != "newline"), 0)
        source.misfit(first, "expected an objective with max or min, such as 'max 3x + 2y' or '3x + 2y -> max'")
    parser = _Parser(source)
    statements = with_one_case(source, statements_of(source, tokens))
    for statement in quantifiers_last(statements):
        parser.statement(statement)
    verbatim = {token.text for token in tokens if token.kind == "quoted"}
    builder = parser.finish(verbatim)
    check_twins(builder, statements, parser.signed | verbatim)
    check_parameters(builder, parser.rows, {*builder.objective, *builder.lower, *parser.on_the_left, *verbatim})
    order = list(builder.variables) if verbatim else ordered(builder.variables)
    assumed = tuple(j for j, name in enumerate(order) if name not in builder.lower)
    return builder.finish("text", order)._replace(assumed=assumed)


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.builder = ProblemBuilder(source)
        self.rows: list[TypedRow] = []
        self.conditions: list[Declaration] = []
        self.objective_name: str | None = None
        self.on_the_left: set[str] = set()
        self.last_was_condition = False
        self.has_objective = False

    def statement(self, tokens: Statement) -> None:
        kinds = [token.kind for token in tokens]
        if kinds[0] in QUANTIFIERS:
            quantify(self.builder, self.conditions if self.last_was_condition else [], tokens[0])
            return
        before = len(self.conditions)
        if "sense" in kinds:
            k = kinds.index("sense")
            if self.has_objective:
                self.source.misfit(tokens[k].at, SEVERAL)
            self.has_objective = True
            self.objective_name = read_objective(self.builder, tokens, k)
        else:
            self._constraint(tokens)
        self.last_was_condition = len(self.conditions) > before

    @property
    def signed(self) -> set[str]:
        """The names that stand in a condition."""
        return {token.text for condition in self.conditions for token in condition.variables}

    def finish(self, verbatim: set[str]) -> ProblemBuilder:
        builder = self.builder
        signed = self.signed
        if not self.objective_name:
            self.rows = inline_objective(builder, self.rows, signed)
        apply_conditions(builder, self.conditions)
        if self.objective_name and (at := builder.variables.get(self.objective_name)) is not None:
            self.source.misfit(at, f"{quoted(self.objective_name)} names the objective, so it cannot be a variable too")
        check_strays(builder, self.rows, self.on_the_left, {*signed, *verbatim, *builder.lower})
        check_indices(builder, signed - verbatim)
        check_spellings(builder, verbatim)
        # `x >= -3` and `x <= -3` settle the sign of a variable that has none yet. `x <= 4` does not.
        for terms, relation, rhs, at, bare, _ in self.rows:
            if bare and bare not in builder.lower and (relation == ">=" or rhs < 0):
                builder.lower[bare] = None
                builder.narrow(bare, relation, rhs, at)
            else:
                builder.row(terms, relation, rhs, at)
        return builder

    def _constraint(self, statement: Statement) -> None:
        at = statement[0].at
        tokens, words = words_of(statement)
        member = next((k for k, token in enumerate(tokens) if token.kind == "member"), None)
        if member is not None:
            ends, more = membership(self.builder, tokens[member + 1 :], tokens[member])
            self.conditions.append(Declaration(_unbracketed(tokens[:member]), ends, words | more, at))
            return
        sides, relations = self._sides(tokens)
        if not relations and words:
            self.conditions.append(Declaration(tokens, (), words, at))
            return
        if not relations:
            check_prose(self.source, statement)
            if tokens and not any(token.kind == "comma" for token in tokens):
                self._expression(tokens, tokens[-1].end)
            self.source.misfit(statement[-1].end, "expected a relation (<=, >= or =) in this row")
        ends_at = [token.at for token in relations] + [tokens[-1].end]
        variable = [k for k, side in enumerate(sides) if any(token.kind in NAMES for token in side)]
        if not variable:
            self.source.misfit(at, "expected a variable in this row")
        if len(relations) == 2 and variable != [1]:
            self.source.misfit(
                relations[1].at,
                "expected one relation in a row, or a range such as 2 <= x <= 6; between rows put a comma and a space",
            )
        if len(variable) == 2:
            self._two_sided(sides, relations[0], ends_at)
            return
        (k,) = variable
        ends = [self._limit(sides[j], relations[min(j, k)], j < k, ends_at[j]) for j in range(len(sides)) if j != k]
        if len(ends) == 2 and {relation for relation, _ in ends} != {"<=", ">="}:
            self.source.misfit(relations[1].at, "expected both relations to point the same way, as in 2 <= x <= 6")
        self._one_sided(_unbracketed(sides[k]), ends, words, at, ends_at[k])

    def _one_sided(self, side: Statement, ends: list[End], words: frozenset[str], at: int, end: int) -> None:
        """Variables on one side and numbers on the other: a condition or one or two rows."""
        single = len(side) == 1
        if single or ({token.kind for token in side} & {"comma", "dots"} and _is_list(side)):
            relation, limit = ends[0]
            sign = isinstance(limit, float) or (limit == 0 and relation != "=")
            if not single or len(ends) == 2 or sign or words or self._is_generic(side[0]):
                self.conditions.append(Declaration(side, ends, words, at))
                return
        if words:
            self.source.misfit(at, "expected only variables before a word such as free or integer")
        terms = self._expression(side, end)
        constant = terms.pop(CONSTANT, ZERO)
        self.on_the_left |= set(terms)
        for relation, limit in ends:
            if isinstance(limit, float):
                self.builder.row(terms, relation, limit, at)
            else:
                self._row(TypedRow(terms, relation, limit - constant, at, side[0].text if single else None))

    def _is_generic(self, token: Token) -> bool:
        """Whether a name stands for many variables, as `x_j` and the vector `x` do."""
        if token.kind != "name" or token.text in self.builder.variables:
            return False
        return bool(re.search("_[ijk]+$", token.text) or family_of(self.builder, token.text))

    def _two_sided(self, sides: list[Statement], relation: Token, ends_at: list[int]) -> None:
        self._check_strict(relation, ONE)
        terms, right = (self._expression(side, end) for side, end in zip(sides, ends_at, strict=True))
        self.on_the_left |= set(terms)
        for name, value in right.items():
            self.builder.add(terms, name, -value, relation.at)
        rhs = -terms.pop(CONSTANT, ZERO)
        meaning = RELATIONS[relation.text]
        alone = next((side[0].text for side in sides if len(side) == 1 and meaning == "="), None)
        self._row(TypedRow(terms, meaning, rhs, sides[0][0].at, defines=alone))

    def _row(self, row: TypedRow) -> None:
        if len(self.rows) > MAX_CONSTRAINTS + MAX_VARIABLES:
            self.source.refuse(row.at, TOO_MANY_CONSTRAINTS)
        self.rows.append(row)

    def _sides(self, tokens: Statement) -> tuple[list[Statement], list[Token]]:
        sides: list[Statement] = [[]]
        relations: list[Token] = []
        for token in tokens:
            if token.kind != "relation":
                sides[-1].append(token)
            elif len(relations) == 2:
                self.source.expected("at most two relations in a row; between rows put a comma and a space", token)
            else:
                relations.append(token)
                sides.append([])
        return sides, relations

    def _limit(self, side: Statement, relation: Token, on_the_left: bool, end: int) -> End:
        limit = ExpressionParser(self.builder, side, end).limit()
        self._check_strict(relation, limit)
        meaning = RELATIONS[relation.text]
        return MIRRORED[meaning] if on_the_left else meaning, limit

    def _check_strict(self, relation: Token, limit: Fraction | float) -> None:
        if relation.text in "<>" and not isinstance(limit, float):
            self.source.expected(f"{relation.text}=, since a linear programme has no strict inequalities", relation)

    def _expression(self, tokens: Statement, end: int) -> Terms:
        return ExpressionParser(self.builder, tokens, end).whole()


def _is_list(tokens: Statement) -> bool:
    return all(token.kind in (*NAMES, "comma", "dots") for token in tokens)


def _unbracketed(tokens: Statement) -> Statement:
    """`(x, y)` and `{x_1}` without their brackets."""
    if len(tokens) > 2 and (tokens[0].kind, tokens[-1].kind) == ("open", "close") and _is_list(tokens[1:-1]):
        return tokens[1:-1]
    return tokens
