"""What typed text holds besides the problem: a title, and labels before or behind a row."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NoReturn

from simplexam.readers.tokens import Source, Token, quoted

_TITLE = re.compile(
    r"problem|exercise|example|task|solve|consider|p[řr][íi]klad|[úu]loha|cvi[čc]en[íi]|zad[áa]n[íi]|varianta|skupina"
    r"|(?:vy)?[řr]e[šs]te|uva[žz]ujte",
    re.IGNORECASE,
)
_LETTERS = {"name": "w", "number": "n", "colon": ":", "open": "(", "close": ")", "period": ".", "comma": ","}


def names_in_terms(tokens: Sequence[Token]) -> set[str]:
    """The names that stand next to a sign, a coefficient or a relation somewhere, and so are variables."""
    names = set()
    for left, right in pairwise(tokens):
        if right.kind == "name" and left.kind in ("sign", "number", "times"):
            names.add(right.text)
        if left.kind == "name" and right.kind in ("sign", "relation"):
            names.add(left.text)
    return names


def is_title(line: Sequence[Token], variables: set[str]) -> bool:
    """`Příklad 2 (10 bodů)` or `Solve by the simplex method.`"""
    if not _TITLE.fullmatch(line[0].text) or "?" in shape(line):
        return False
    from simplexam.readers.typed.vocabulary import demand_in_sentence

    return not demand_in_sentence(line, variables, story=True)


def check_labels(source: Source, lines: Sequence[Sequence[Token]], variables: set[str]) -> None:
    """Words before a colon are dropped, so they must not hold a condition, nor announce the answer."""
    stated = False
    for k, line in enumerate(lines):
        label = re.match(r"[wn.]*+:", shape(line))
        if label and any(len(token.text) > 2 or token.text.lower() == "or" for token in line[: label.end()]):
            from simplexam.readers.typed import vocabulary

            words, rest = line[: label.end() - 1], line[label.end() :]
            if len(words) > 3 or not rest or any(token.kind == "sense" for token in rest):
                demand = vocabulary.demand_in_sentence(words, variables if words[1:] else (), story=True)
            else:
                demand = vocabulary.demand_in_label(words)
            point = [token.text for token in rest[1:2]] == ["="]
            if stated and (point or (not rest and k + 1 < len(lines))) and vocabulary.is_answer(words):
                demand = "set the formula after it apart from the problem"
            if demand:
                refuse(source, words, demand)
        stated |= any(token.kind == "sense" for token in line)


def check_words(source: Source, words: Sequence[Token]) -> None:
    """The words of `max total profit z = …` are dropped too."""
    from simplexam.readers.typed.vocabulary import demand_in_sentence

    if demand := demand_in_sentence(words, (), story=True):
        refuse(source, words, demand)


def check_numbering(source: Source, lines: Sequence[Sequence[Token]]) -> None:
    """The `(2)` of `(2) x + y <= 3` could be a coefficient, unless a row next to it in number is labelled too."""
    _check_bare_numbers(source, lines)
    labels = [(line, label.end()) for line in lines if (label := re.match(r"\(n\)|n[.):]", shape(line[:3])))]
    numbers = [line[end - 2] for line, end in labels]
    values = {Decimal(number.text) for number in numbers if re.fullmatch(r"[0-9.]{1,9}", number.text)}
    for (line, end), number in zip(labels, numbers, strict=True):
        if shape(line[: end + 1]) in ("(n)w", "n.w") and line[0].text != "{" and number.text != "1":
            value = Decimal(number.text) if re.fullmatch(r"[0-9.]{1,9}", number.text) else Decimal(0)
            step = Decimal(1).scaleb(-len(number.text.partition(".")[2]))
            if value < 1 or not values & {value - step, value + step}:
                source.misfit(
                    line[0].at,
                    f"{quoted(number.text)} is ambiguous: write a coefficient as in 2*x, and a label as in 2: x",
                )


def _check_bare_numbers(source: Source, lines: Sequence[Sequence[Token]]) -> None:
    """Rows that begin with 1 and 2, each set off by a tab or a wide gap, may come from a numbered table."""
    for pair in pairwise(lines):
        if [line[0].text for line in pair] == ["1", "2"] and all(_is_set_off(source, line) for line in pair):
            source.misfit(
                pair[0][0].at, "1 and 2 may number the rows: write a coefficient as in 2*x, and a label as in 2: x"
            )


def _is_set_off(source: Source, line: Sequence[Token]) -> bool:
    """Whether a wide gap follows the first token only. In aligned columns it follows the others too."""
    wide = [bool(re.search(r"\t|  |&", source.text[left.end : right.at])) for left, right in pairwise(line[:3])]
    return wide == [True, False] and line[1].kind in ("name", "sign")


def without_labels(source: Source, line: list[Token], variables: set[str]) -> list[Token]:
    """Drop `wood:`, `(1)`, `a)` or `1.` in front, and a full stop or `(wood)` behind."""
    line = _without_stops(line[_label_length(source, line, variables) :])
    form = shape(line)
    opening = form.rfind("(")
    if opening > 1 and line[opening].text == "(" and re.fullmatch(r"\((?:n(?:\.n)?|w[wn,]*+)\)", form[opening:]):
        last, note = line[opening - 1], line[opening + 1 : -1]
        factor = any(token.text in variables for token in note) or (
            last.kind == "number" and not ends_a_row(line[:opening])
        )
        operand = factor or last.kind in ("sign", "times", "over", "relation", "member", "fraction")
        if not operand and line[opening].at > last.end:
            _check_note(source, note, line[:opening])
            return _without_stops(line[:opening])
    return line


def ends_a_row(line: Sequence[Token]) -> bool:
    return [token.kind for token in line[-3:] if token.kind != "sign"][-2:] == ["relation", "number"]


def _label_length(source: Source, line: list[Token], variables: set[str]) -> int:
    form = shape(line)
    if label := re.match(r"[wn.]*+:|[wn]\)", form):
        if len(label[0]) > 1 and label[0][-1] == ":":
            _check_not_a_ratio(source, line, label.end() - 1, variables)
        return label.end()
    if (label := re.match(r"\([wn]\)|n\.", form)) and line[0].text != "{" and label.end() < len(line):
        following = line[label.end()].kind
        # `(x) + y` and `(2) * x` are sums; `(2) -x` and `(i) -x` have a label.
        operand = following in ("times", "over", "relation") or (following == "sign" and line[1].text in variables)
        if source.text[line[label.end() - 1].at + 1] in " \t&$}\\" and not operand:
            _check_note(source, line[: label.end()], ())
            return label.end()
        if form[0] == "n":
            source.misfit(line[0].at, "a number and a dot are ambiguous here: write 2*x for a product, (2) for a label")
    return 0


def _check_not_a_ratio(source: Source, line: list[Token], k: int, variables: set[str]) -> None:
    """Czech divides with a colon, so `x : y = 2` must not be read as a row called x."""
    name, rest = line[k - 1], line[k + 1 :]
    if name.text in variables and rest and all(token.text != name.text for token in rest):
        spaced = source.text[line[k].at - 1] == " "
        if spaced or all(token.kind != "sign" for token in rest):
            source.misfit(
                line[k].at,
                f"':' after the variable {quoted(name.text)} is ambiguous: write a ratio as x = 2y and a division "
                "with /, or give the row another label",
            )


def _check_note(source: Source, note: Sequence[Token], row: Sequence[Token]) -> None:
    if any(token.kind == "name" for token in note):
        from simplexam.readers.typed.vocabulary import demand_in_note

        if demand := demand_in_note(note, row):
            refuse(source, note, demand)


def refuse(source: Source, words: Sequence[Token], demand: str) -> NoReturn:
    shown = [token for token in words if token.kind not in ("newline", "comma", "period")] or words
    text = quoted(" ".join(token.text for token in shown[:20]))
    source.misfit(
        shown[0].at, f"{text} may {demand}, and words are not read: write it as a formula, or put # before a note"
    )


def _without_stops(line: list[Token]) -> list[Token]:
    end = len(line)
    while end and line[end - 1].kind == "period":
        end -= 1
    return line[:end]


def shape(line: Sequence[Token]) -> str:
    """A letter for each token, so that a pattern can match the line: `(1) wood:` is `(n)w:`."""
    return "".join(_LETTERS.get(token.kind, "?") for token in line)
