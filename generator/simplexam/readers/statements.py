"""Cut typed text into statements: a row may run over several lines, and a line may hold several rows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from simplexam.readers.tokens import RELATIONS, Source, Token

MAX_STATEMENTS = 3_000
NAMES = ("name", "quoted")
PROPERTIES = ("free", "nonnegative", "nonpositive", "integer", "binary")
QUANTIFIERS = ("every", "indices")

Statement = list[Token]

_TITLE = re.compile(r"problem|exercise|example|task|p[řr][íi]klad|[úu]loha|cvi[čc]en[íi]|zad[áa]n[íi]", re.IGNORECASE)
_OPERATORS = ("sign", "times", "over", "relation", "arrow", "open", "member")


def statements_of(source: Source, tokens: list[Token]) -> list[Statement]:
    lines = [bare for line in _lines(tokens) if (bare := _without_labels(source, line))]
    if lines and _is_title(lines[0]):
        del lines[0]
    if lines and [token.kind for token in lines[-1]] == ["end"]:
        del lines[-1]
    statements: list[Statement] = []
    for line in _joined(lines):
        statements += _regrouped(_split(source, line, len(statements)))
    return statements


def _lines(tokens: list[Token]) -> Iterator[Statement]:
    """`subject to` stays at the head of a line of its own, so that nothing is joined across it."""
    line: Statement = []
    depth = 0
    for k, token in enumerate(tokens):
        depth += (token.kind == "open") - (token.kind == "close")
        if token.kind in ("newline", "separator") or (token.kind == "semicolon" and depth <= 0):
            yield line
            if token.kind == "separator":
                yield [token]
            line, depth = [], 0
        elif token.kind == "gap":
            following = tokens[k + 1].kind if k + 1 < len(tokens) else ""
            if following in NAMES and _ends_a_row(line):
                line.append(token._replace(kind="comma"))
        elif token.kind != "filler":
            line.append(token._replace(kind="comma") if token.kind in ("and", "semicolon") else token)
    yield line


def _ends_a_row(line: Statement) -> bool:
    return [token.kind for token in line[-3:] if token.kind != "sign"][-2:] == ["relation", "number"]


def _without_labels(source: Source, line: Statement) -> Statement:
    """Drop `wood:`, `(1)`, `a)` or `1.` in front, and a full stop or `(wood)` behind."""
    kinds = "".join(_letter(token) for token in line)
    start, end = 0, len(line)
    if label := re.match(r"[wn.]*+:|[wn]\)", kinds):
        start = label.end()
    elif (label := re.match(r"\([wn]\)|n\.", kinds)) and line[0].text != "{" and label.end() < end:
        gap = source.text[line[label.end() - 1].at + 1]
        # `(x) + y` and `(2) * x` are sums; `(2) -x` has a label.
        operand = line[label.end()].kind in ("times", "over", "relation") or (
            kinds[1] == "w" and line[label.end()].kind == "sign" and not line[1].text.isupper()
        )
        if gap.isspace() and not operand:
            start = label.end()
        elif kinds[0] == "n":
            source.misfit(line[0].at, "a number and a dot are ambiguous here: write 2*x for a product, (2) for a label")
    while end > start and line[end - 1].kind == "period":
        end -= 1
    opening = kinds.rfind("(", start, end)
    if opening > 1 and re.fullmatch(r"\((?:n|w[wn]*+)\)", kinds[opening:end]) and line[opening].text == "(":
        spaced = source.text[line[opening].at - 1] in " \t&"
        if spaced and _ends_a_row([token for token in line[:opening][-4:] if token.kind != "comma"]):
            end = opening
    return line[start:end]


def _letter(token: Token) -> str:
    return {"name": "w", "number": "n", "colon": ":", "open": "(", "close": ")", "period": "."}.get(token.kind, "?")


def _is_title(line: Statement) -> bool:
    return bool(_TITLE.fullmatch(line[0].text)) and all(token.kind in ("number", "period") for token in line[1:])


def _joined(lines: list[Statement]) -> Iterator[Statement]:
    current: Statement = []
    held: set[str] = set()
    for line in lines:
        kinds = {token.kind for token in line}
        if current and not _continues(current, held, line, kinds):
            yield current
            current, held = [], set()
        if "separator" not in kinds:
            current += line
            held |= kinds
    if current:
        yield current


def _continues(current: Statement, held: set[str], line: Statement, kinds: set[str]) -> bool:
    if "separator" in kinds:
        return False
    if current[-1].kind in _OPERATORS or line[0].kind in ("relation", "arrow"):
        # `x ∈ R+` is complete.
        return "member" not in held
    if held <= {"sense", "colon"}:
        return True
    if current[-1].kind == "comma":
        return not held & {"relation", "sense", "member", *PROPERTIES}
    if line[0].kind != "sign" or "comma" in held:
        return False
    if "sense" in held:
        # After the objective, `-x + y <= 4` is a row.
        return "relation" not in kinds and "arrow" not in held
    return "relation" not in held or "sense" in kinds


def _split(source: Source, line: Statement, count: int) -> Iterator[Statement]:
    """The parts between commas. A quantifier is a part of its own, with or without brackets."""
    part: Statement = []
    depth = 0
    for k, token in enumerate([*line, Token("stop", "", line[-1].at)]):
        if token.kind == "close" and k and line[k - 1].kind in QUANTIFIERS:
            continue
        if token.kind in QUANTIFIERS and part and part[-1].kind == "open":
            part.pop()
            depth -= 1
        depth += (token.kind == "open") - (token.kind == "close")
        if token.kind in (*QUANTIFIERS, "stop") or (token.kind == "comma" and depth <= 0):
            if (count := count + bool(part)) > MAX_STATEMENTS:
                source.refuse(token.at, f"a problem may have at most {MAX_STATEMENTS:,} rows and conditions")
            if part:
                yield part
            if token.kind in QUANTIFIERS:
                yield [token]
            part = []
        else:
            part.append(token)


def _regrouped(parts: Iterable[Statement]) -> list[Statement]:
    """Put `x, y >= 0` and `0 <= x, y <= 4` together again."""
    statements: list[Statement] = []
    for part in parts:
        if statements and _same_list(statements[-1], part):
            statements[-1] += [Token("comma", ",", part[0].at), *part]
        else:
            statements.append(part)
    return statements


def _same_list(before: Statement, part: Statement) -> bool:
    listed = (*NAMES, "dots", "comma")
    if before[-1].kind not in listed or part[0].kind not in listed:
        return False
    head = [token for token in before if token.kind not in listed]
    if not head or (len(head) == 1 and before[0].kind in PROPERTIES):
        return True
    if head != before[: len(head)] or head[-1].kind != "relation":
        return False
    tail = [token for token in part if token.kind not in listed]
    if tail and part[-len(tail) :] != tail:
        return False
    return not tail or (tail[0].kind == "relation" and RELATIONS[tail[0].text] == RELATIONS[head[-1].text] != "=")
