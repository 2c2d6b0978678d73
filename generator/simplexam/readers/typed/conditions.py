"""Signs, ranges and integrality in typed text."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from simplexam.model.numbers import ZERO
from simplexam.model.problem import Relation
from simplexam.readers.builder import Limit, ProblemBuilder
from simplexam.readers.tokens import Token
from simplexam.readers.typed.expression import ExpressionParser
from simplexam.readers.typed.names import listed
from simplexam.readers.typed.statements import PROPERTIES, QUANTIFIERS, Statement

End = tuple[Relation, Limit]


class Declaration(NamedTuple):
    """A condition such as `x, y >= 0` or `x free`. Without `variables` it is about those named last, or all."""

    variables: Sequence[Token]
    ends: Sequence[End]
    words: frozenset[str]
    at: int
    indices: Token | None = None


def words_of(statement: Statement) -> tuple[Statement, frozenset[str]]:
    """The statement without words such as `free` at either end, and those words."""
    start, end = 0, len(statement)
    while start < end and statement[start].kind in (*PROPERTIES, "colon"):
        start += 1
    while start < end and statement[end - 1].kind in PROPERTIES:
        end -= 1
    return statement[start:end], frozenset(token.kind for token in statement[:start] + statement[end:]) - {"colon"}


def membership(builder: ProblemBuilder, tokens: Statement, member: Token) -> tuple[list[End], frozenset[str]]:
    """The set after ∈: R, R+, Z, N, {0, 1} or an interval."""
    spelt = unicodedata.normalize("NFKC", "".join(token.text for token in tokens)).upper().replace("−", "-")
    spelt = re.sub(r"\^\{?(?:[1-9][0-9]*|N)\}?|(?<=R)[1-9]|[_^{}]", "", spelt)
    if tokens and tokens[0].text == "{" and spelt in ("0,1", "0.1"):
        return [], frozenset({"binary"})
    if re.fullmatch(r"R(-0?|0-|≤0|<=0)", spelt):
        return [], frozenset({"nonpositive"})
    if known := re.fullmatch(r"([RZN])(\+0?|0\+?|≥0|>=0|)", spelt):
        signed = bool(known[2]) or known[1] == "N"
        words = {"nonnegative"} if signed else {"real"} if known[1] == "R" else set()
        return [], frozenset(words | ({"integer"} if known[1] != "R" else set()))
    commas = [k for k, token in enumerate(tokens) if token.kind == "comma"]
    if len(commas) != 1 or (tokens[0].kind, tokens[-1].kind) != ("open", "close") or tokens[0].text == "{":
        builder.source.misfit(member.at, "expected R, Z or an interval such as [0, 5] after this")
    low = ExpressionParser(builder, tokens[1 : commas[0]], tokens[commas[0]].at).limit()
    high = ExpressionParser(builder, tokens[commas[0] + 1 : -1], tokens[-1].at).limit()
    for bracket, limit in ((tokens[0], low), (tokens[-1], high)):
        if bracket.text in "()" and not isinstance(limit, float):
            builder.source.expected("a square bracket, since a linear programme has no strict inequalities", bracket)
    return [(">=", low), ("<=", high)], frozenset()


def quantifiers_last(statements: list[Statement]) -> list[Statement]:
    """`for j = 1, 2: x_j >= 0` as `x_j >= 0, j = 1, 2`."""
    statements = list(statements)
    generic = [any(re.fullmatch(r".+_[ijk,]+|[xy][ijk]", token.text) for token in one) for one in statements]
    for k in range(1, len(statements) - 1):
        after_another = statements[k - 1][0].kind in QUANTIFIERS
        if statements[k][0].kind in QUANTIFIERS and generic[k + 1] and not generic[k - 1] and not after_another:
            statements[k : k + 2] = statements[k + 1], statements[k]
            generic[k : k + 2] = True, False
    return statements


def quantify(builder: ProblemBuilder, conditions: list[Declaration], token: Token) -> None:
    """Give `j = 1, ..., 4` or `for all j` to the last of the conditions, which must stand right before it."""
    if not conditions or not conditions[-1].variables:
        builder.source.misfit(
            token.at, "expected every row written out; an index may run only in x_j >= 0 and the like"
        )
    last = conditions[-1]
    if token.kind == "indices" and all(other.text in builder.variables for other in last.variables):
        builder.source.misfit(token.at, "expected a variable with this index before it, such as x_j >= 0")
    # Two indices, as in `x_ij >= 0, i = 1, 2, j = 1, 2, 3`, run over the whole family.
    conditions[-1] = last._replace(indices=token._replace(kind="every") if last.indices else token)
    # In `x_j >= 0, x_j <= 4, j = 1, 2` the range is that of both.
    index = last.variables[-1].text[-2:]
    for k in reversed(range(len(conditions) - 1)):
        other = conditions[k]
        apart = re.search(r"\n|\\\\", builder.source.text[other.at : conditions[k + 1].at])
        if apart or other.indices or not any(name.text.endswith(index) for name in other.variables):
            break
        conditions[k] = other._replace(indices=token)


def apply_conditions(builder: ProblemBuilder, conditions: Sequence[Declaration]) -> None:
    """Conditions on one variable all hold together; only `free` can contradict another."""
    names = list(builder.variables)
    free: dict[str, int] = {}
    on_this_line: dict[str, None] = {}
    # Those before `x2 >= 0 integer` on its line, which the word may be meant for too.
    passed_over: dict[str, None] = {}
    previous = 0
    for condition in conditions:
        at = condition.at
        if "\n" in builder.source.text[previous:at]:
            on_this_line.clear()
        if condition.variables:
            names = listed(builder, condition.variables, condition.indices)
            if condition.ends and condition.words & {"integer", "binary"}:
                passed_over |= on_this_line
            on_this_line.update(dict.fromkeys(names))
        elif not on_this_line:
            names = list(builder.variables)
        elif condition.words == {"integer"}:
            names = list(on_this_line)
        previous = at
        ends = list(condition.ends)
        if condition.words & {"free", "real"}:
            ends.append((">=", -math.inf))
        if "nonnegative" in condition.words:
            ends.append((">=", ZERO))
        if "nonpositive" in condition.words:
            ends.append(("<=", ZERO))
        for name in names:
            for relation, limit in ends:
                builder.narrow(name, relation, limit, at)
            if "free" in condition.words:
                free[name] = at
            if "integer" in condition.words:
                builder.integers.add(name)
            if "binary" in condition.words:
                builder.binary(name, at)
    if continuous := [name for name in passed_over if name not in builder.integers]:
        builder.remark("Taken as continuous, since only the last variables of their line are called whole", *continuous)
    for name, at in free.items():
        if builder.lower.get(name) is not None or builder.upper.get(name) == 0:
            builder.source.misfit(
                at, f"{name} is called free, but its sign or range is stated too; keep one of the two"
            )
    for name, upper in builder.upper.items():
        if upper is not None and upper <= 0:
            builder.lower.setdefault(name, None)
