"""A problem as a teacher types it, or pastes it from LaTeX."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from simplexam.model.numbers import ONE, ZERO
from simplexam.model.problem import MAX_CONSTRAINTS, MAX_VARIABLES, MIRRORED, Relation
from simplexam.readers.conditions import Condition, End, apply_conditions, membership, words_of
from simplexam.readers.draft import Draft, Terms
from simplexam.readers.expression import CONSTANT, ExpressionParser
from simplexam.readers.lexer import tokens_of
from simplexam.readers.names import check_spellings, ordered, with_one_case
from simplexam.readers.reading import Reading
from simplexam.readers.statements import NAMES, QUANTIFIERS, Statement, statements_of
from simplexam.readers.tokens import RELATIONS, SEVERAL, Source, Token, quoted


class _Row(NamedTuple):
    """`bare` is the variable of a row such as `x <= 4`, which may turn out to state its sign."""

    terms: Terms
    relation: Relation
    rhs: Fraction
    at: int
    bare: str | None = None


def read_typed(source: Source, relax: bool) -> Reading:
    tokens = tokens_of(source)
    senses = [token for token in tokens if token.kind == "sense"]
    if len(senses) > 1 and "\n" in source.text[senses[0].at : senses[1].at]:
        source.misfit(senses[1].at, SEVERAL)
    if not senses:
        first = next((token.at for token in tokens if token.kind != "newline"), 0)
        source.misfit(first, "expected an objective with max or min, such as 'max 3x + 2y' or '3x + 2y -> max'")
    parser = _Parser(source)
    for statement in with_one_case(source, statements_of(source, tokens)):
        parser.statement(statement)
    verbatim = {token.text for token in tokens if token.kind == "quoted"}
    draft = parser.finish(verbatim)
    order = list(draft.variables) if verbatim else ordered(draft.variables)
    assumed = tuple(j for j, name in enumerate(order) if name not in draft.lower)
    return draft.finish("text", relax, order)._replace(assumed=assumed)


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.draft = Draft(source)
        self.rows: list[_Row] = []
        self.conditions: list[Condition] = []
        self.objective_name: str | None = None
        self.on_the_left: set[str] = set()
        self.last_was_condition = False

    def statement(self, tokens: Statement) -> None:
        kinds = [token.kind for token in tokens]
        if kinds[0] in QUANTIFIERS:
            self._quantifier(tokens[0])
            return
        before = len(self.conditions)
        if "sense" in kinds:
            self._objective(tokens, kinds.index("sense"))
        else:
            self._constraint(tokens)
        self.last_was_condition = len(self.conditions) > before

    def finish(self, verbatim: set[str]) -> Draft:
        draft = self.draft
        self._inline_objective()
        named = {token.text for condition in self.conditions for token in condition.variables}
        for name, at in draft.variables.items():
            if name == self.objective_name:
                self.source.misfit(at, f"{quoted(name)} names the objective, so it cannot be a variable too")
            if name not in self.on_the_left | named | verbatim and not re.fullmatch(r"\w[0-9]+", name):
                self.source.misfit(
                    at,
                    f"{quoted(name)} stands only on right-hand sides: if it is a unit or a note, put # before it; "
                    "if it is a variable, state its sign",
                )
        apply_conditions(draft, self.conditions)
        check_spellings(draft, verbatim)
        # `x >= -3` and `x <= -3` settle the sign of a variable that has none yet. `x <= 4` does not.
        for terms, relation, rhs, at, bare in self.rows:
            if bare and bare not in draft.lower and (relation == ">=" or rhs < 0):
                draft.lower[bare] = None
                draft.narrow(bare, relation, rhs, at)
            else:
                draft.row(terms, relation, rhs, at)
        return draft

    def _objective(self, tokens: Statement, k: int) -> None:
        keyword = tokens[k]
        self.draft.sense = "max" if keyword.text.lower().startswith("max") else "min"
        kinds = [token.kind for token in tokens]
        if k == 0:
            body = tokens[2:] if kinds[1:2] == ["colon"] else tokens[1:]
        elif (k == len(tokens) - 1 and kinds[k - 1] in ("arrow", "relation", "dots")) or kinds[k - 1 :] == [
            "open",
            "sense",
            "close",
        ]:
            body = tokens[: k - 1]
        elif k == len(tokens) - 1:
            body = tokens[:k]
        else:
            self.source.misfit(keyword.at, f"expected {quoted(keyword.text)} at the start or the end of the objective")
        end = _end(body[-1] if body else keyword)
        body = self._without_name(self._without_name(body))
        self.draft.objective = ExpressionParser(self.draft, body, end).whole()
        self.draft.constant = self.draft.objective.pop(CONSTANT, ZERO)
        self.on_the_left |= set(self.draft.objective)

    def _without_name(self, body: Statement) -> Statement:
        """Drop `z =`, `profit P =`, `f(x, y) =` or `obj:`."""
        k = next((k for k, token in enumerate(body) if token.kind == "colon" or token.text == "="), None)
        if k is None:
            return body
        letters = {"name": "w", "open": "(", "close": ")", "comma": ",", "dots": ","}
        head = re.fullmatch(r"(w*+)(?:\([w,]++\))?", "".join(letters.get(token.kind, "?") for token in body[:k]))
        if not head:
            return body
        if head[1] and body[k].kind != "colon":
            self.objective_name = body[len(head[1]) - 1].text
        return body[k + 1 :]

    def _inline_objective(self) -> None:
        """In `max z` with `z = 3x + 2y` below, z is a name for the objective and has no sign to assume."""
        draft = self.draft
        if list(draft.objective.values()) != [1] or draft.constant or self.objective_name:
            return
        (name,) = draft.objective
        uses = [row for row in self.rows if name in row.terms]
        stated = any(token.text == name for condition in self.conditions for token in condition.variables)
        if len(name) > 1 or stated or len(uses) != 1 or uses[0].relation != "=" or uses[0].bare:
            return
        if re.match(rf"{name}[\s&]*=", self.source.text[uses[0].at : uses[0].at + 80]) and uses[0].terms[name] == 1:
            self.rows.remove(uses[0])
            del draft.variables[name]
            draft.objective = {other: -value for other, value in uses[0].terms.items() if other != name}
            draft.constant = uses[0].rhs
            self.on_the_left |= set(draft.objective)

    def _quantifier(self, token: Token) -> None:
        if not self.last_was_condition or not self.conditions[-1].variables:
            self.source.misfit(
                token.at, "expected every row written out; an index may run only in x_j >= 0 and the like"
            )
        last = self.conditions[-1]
        # Two indices, as in `x_ij >= 0, i = 1, 2, j = 1, 2, 3`, run over the whole family.
        self.conditions[-1] = last._replace(indices=token._replace(kind="every") if last.indices else token)

    def _constraint(self, statement: Statement) -> None:
        at = statement[0].at
        tokens, words = words_of(statement)
        member = next((k for k, token in enumerate(tokens) if token.kind == "member"), None)
        if member is not None:
            ends, more = membership(self.draft, tokens[member + 1 :], tokens[member])
            self.conditions.append(Condition(_unbracketed(tokens[:member]), ends, words | more, at))
            return
        sides, relations = self._sides(tokens)
        if not relations and words:
            self.conditions.append(Condition(tokens, (), words, at))
            return
        if not relations:
            if tokens and not any(token.kind == "comma" for token in tokens):
                self._expression(tokens, _end(tokens[-1]))
            self.source.misfit(_end(statement[-1]), "expected a relation (<=, >= or =) in this row")
        ends_at = [token.at for token in relations] + [_end(tokens[-1])]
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
        ends = [self._end_at(sides[j], relations[min(j, k)], j < k, ends_at[j]) for j in range(len(sides)) if j != k]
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
                self.conditions.append(Condition(side, ends, words, at))
                return
        if words:
            self.source.misfit(at, "expected only variables before a word such as free or integer")
        terms = self._expression(side, end)
        constant = terms.pop(CONSTANT, ZERO)
        self.on_the_left |= set(terms)
        for relation, limit in ends:
            if isinstance(limit, float):
                self.draft.row(terms, relation, limit, at)
            else:
                self._row(_Row(terms, relation, limit - constant, at, side[0].text if single else None))

    def _is_generic(self, token: Token) -> bool:
        return token.text not in self.draft.variables and bool(re.search("_[ijk]+$", token.text))

    def _two_sided(self, sides: list[Statement], relation: Token, ends_at: list[int]) -> None:
        self._check_strict(relation, ONE)
        terms, right = (self._expression(side, end) for side, end in zip(sides, ends_at, strict=True))
        self.on_the_left |= set(terms)
        for name, value in right.items():
            self.draft.add(terms, name, -value, relation.at)
        rhs = -terms.pop(CONSTANT, ZERO)
        self._row(_Row(terms, RELATIONS[relation.text], rhs, sides[0][0].at))

    def _row(self, row: _Row) -> None:
        if len(self.rows) > MAX_CONSTRAINTS + MAX_VARIABLES:
            self.source.refuse(row.at, f"a problem may have at most {MAX_CONSTRAINTS} constraints")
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

    def _end_at(self, side: Statement, relation: Token, on_the_left: bool, end: int) -> End:
        limit = ExpressionParser(self.draft, side, end).limit()
        self._check_strict(relation, limit)
        meaning = RELATIONS[relation.text]
        return MIRRORED[meaning] if on_the_left else meaning, limit

    def _check_strict(self, relation: Token, limit: Fraction | float) -> None:
        if relation.text in "<>" and not isinstance(limit, float):
            self.source.expected(f"{relation.text}=, since a linear programme has no strict inequalities", relation)

    def _expression(self, tokens: Statement, end: int) -> Terms:
        return ExpressionParser(self.draft, tokens, end).whole()


def _is_list(tokens: Statement) -> bool:
    return all(token.kind in (*NAMES, "comma", "dots") for token in tokens)


def _unbracketed(tokens: Statement) -> Statement:
    """`(x, y)` and `{x_1}` without their brackets."""
    if len(tokens) > 2 and (tokens[0].kind, tokens[-1].kind) == ("open", "close") and _is_list(tokens[1:-1]):
        return tokens[1:-1]
    return tokens


def _end(token: Token) -> int:
    return token.at + len(token.text)
