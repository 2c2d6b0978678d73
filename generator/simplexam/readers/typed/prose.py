"""The sentences around a problem. They are dropped only where they cannot carry a part of it; others are refused."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal

from simplexam.readers.tokens import SEVERAL, Source, Token
from simplexam.readers.typed import vocabulary
from simplexam.readers.typed.formulas import Span, formulas, is_objective, variables_of, with_plain_words
from simplexam.readers.typed.labels import refuse, shape
from simplexam.readers.typed.vocabulary import is_glue, spelt

_Tie = Literal["beside", "verb", "none"]

_ENDS = ("newline", "period", "colon", "semicolon", "separator", "sense")


def without_prose(source: Source, tokens: list[Token]) -> list[Token]:
    tokens = with_plain_words(tokens)
    variables = variables_of(tokens)
    spans = formulas(tokens, variables)
    return _Prose(source, tokens, variables, spans).stripped() if spans else tokens


class _Prose:
    """Gap k is what stands before formula k; the last gap follows the last formula."""

    def __init__(self, source: Source, tokens: list[Token], variables: set[str], spans: list[Span]) -> None:
        self.source, self.variables = source, variables
        self.formulas = [tokens[start:end] for start, end in spans]
        edges = [0, *(edge for span in spans for edge in span), len(tokens)]
        self.gaps = [tokens[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
        self.objectives = is_objective(self.formulas, self.gaps)
        self.first_row = self.objectives.index(False) if False in self.objectives else len(spans)
        # Each word for a sense, and how surely it is that of the objective.
        self.senses: list[tuple[Token, _Tie]] = []

    def stripped(self) -> list[Token]:
        gaps = [self._gap(k) for k in range(len(self.gaps))]
        stated = [token for formula in self.formulas for token in formula if token.kind == "sense"]
        if self.senses:
            self._check_senses(stated)
        if not stated and True in self.objectives:
            k = self.objectives.index(True)
            # A sum without a name, far from any sense, is more likely a row that lacks its relation.
            enough = ("beside", "verb") if any(token.text == "=" for token in self.formulas[k]) else ("beside",)
            if sense := next((token for token, tie in self.senses if tie in enough), None):
                gaps[k] = [*gaps[k], Token("separator", "", sense.at), sense]
        return [token for gap, formula in zip(gaps, [*self.formulas, []], strict=True) for token in (*gap, *formula)]

    def _check_senses(self, stated: list[Token]) -> None:
        """Words such as `the largest profit` may only repeat the one objective."""
        senses = stated[:1] + [token for token, _ in self.senses]
        first = senses[0]
        for token in senses:
            if ("max" in token.text.lower()) != ("max" in first.text.lower()):
                self.source.misfit(max(token.at, first.at), SEVERAL)
        objectives = [formula for formula, flag in zip(self.formulas, self.objectives, strict=True) if flag]
        # A second sum without a name is a row that lacks its relation, which the grammar will say.
        named = (one for one in objectives if one[0].kind != "sense" and any(token.text == "=" for token in one))
        if len(objectives) > 1 and any(named):
            self.source.misfit(objectives[1][0].at, SEVERAL)

    def _gap(self, k: int) -> list[Token]:
        """What is left of a gap: a note behind the row before it, a break, and the label of the next row."""
        gap, first, last = self.gaps[k], k == 0, k == len(self.formulas)
        note = None if first else re.match(r",*+\([wn,]++\)(?=[.,]*+(?:/|$))", _shape(gap))
        if note and any(token.text in self.variables for token in gap[: note.end()]):
            note = None
        start = note.end() if note else 0
        line = _shape(gap[start:]).rpartition("/")
        labelled = not last and (first or line[1]) and re.fullmatch(r"(?:n\.)?w[wn]{0,3}:|\(?[wn]\)|n[.:]", line[2])
        end = len(gap) - len(line[2]) * bool(labelled)
        words = gap[start:end]
        if not any(map(_is_word, words)):
            # Two formulas on a line may be parted by a full stop alone, or by nothing before `maximize`.
            ended = not first and not last and any(token.kind == "relation" for token in self.formulas[k - 1])
            stop = _shape(gap) == "." and self.source.text.startswith(" ", gap[0].at + 1)
            if ended and (stop or (not gap and self.formulas[k][0].kind == "sense")):
                return [Token("separator", "", self.formulas[k][0].at)]
            return gap
        self._check(k, words, after_formula=not first and not note, before_formula=not last and not labelled)
        return [*gap[:start], Token("separator", "", words[0].at), *gap[end:]]

    def _check(self, k: int, words: list[Token], after_formula: bool, before_formula: bool) -> None:
        last = k == len(self.formulas)
        leads_to_objective = not last and self.objectives[k]
        sentences = list(self._sentences(words))
        for sentence in sentences:
            if stray := next((token for token in sentence if token.text in ("\\", "∞", "+")), None):
                self.source.expected("a formula or a sentence", stray)
            if demand := vocabulary.demand_in_sentence(sentence, self.variables, story=k == 0):
                refuse(self.source, sentence, demand)
            beside = (leads_to_objective and sentence is sentences[-1]) or (
                k > 0 and self.objectives[k - 1] and sentence is sentences[0]
            )
            self.senses += _senses(sentence, beside)
        cuts = [j for j, token in enumerate(words) if token.kind in _ENDS] or [len(words), -1]
        tail, head = words[: cuts[0]], words[cuts[-1] + 1 :]
        if after_formula and not is_glue(tail):
            refuse(self.source, tail, "change the formula before it")
        if last:
            return
        formula = self.formulas[k]
        # In `the weekly profit z = …` the words only name the objective.
        free = leads_to_objective and (formula[0].kind == "sense" or any(token.text == "=" for token in formula))
        if before_formula and not free and not self._may_lead(head, formula, k):
            refuse(self.source, head, "change the formula after it")
        # Before the first formula only the last sentence is about it, and a story may lead to the objective.
        lead = words if k else sentences[-1] if sentences and not leads_to_objective else []
        if lead and self._sets_apart(lead, k):
            refuse(self.source, lead, "set the formula after it apart from the problem")

    def _sets_apart(self, lead: list[Token], k: int) -> bool:
        """Whether these words may make formula k an answer, a supposition or a part of another task."""
        if vocabulary.SCOPE.search(spelt(lead if k else _without_if(lead))):
            return True
        if self.objectives[k]:
            return False
        point = _is_point(self.formulas[k])
        if k == 0:
            return point and vocabulary.is_answer(lead)
        if vocabulary.is_answer(lead) or (k > self.first_row and (point or vocabulary.TASK.search(spelt(lead)))):
            return True
        announced = any(token.kind == "separator" for token in lead)
        return not announced and not is_glue(token for token in lead if token.text not in self.variables)

    def _may_lead(self, head: list[Token], formula: list[Token], k: int) -> bool:
        """In `Constraint 2 x + y <= 4` the number may be a label."""
        head = head if k else _without_if(head)
        numbered = head and formula[0].kind in ("number", "sign") and vocabulary.NOUN.fullmatch(spelt(head[-1:]))
        apart = formula[0].kind == "sign" or (len(formula) > 1 and formula[1].at > formula[0].end)
        return is_glue(head) and not (numbered and apart and not self.objectives[k])

    def _sentences(self, words: Sequence[Token]) -> Iterator[list[Token]]:
        """A sentence may run over a line's end, unless the next line starts like a new one."""
        sentence: list[Token] = []
        for token, following in pairwise([*words, Token("stop", "", 0)]):
            if token.kind != "newline":
                sentence.append(token)
            new_line = token.kind == "newline" and not (following.text[:1].islower() and token.text.count("\n") < 2)
            stop = token.text in (".", "?", "!") and not following.text[:1].islower()
            if sentence and (stop or following.kind == "stop" or (new_line and _may_end(sentence, following))):
                yield sentence
                sentence = []


def _is_word(token: Token) -> bool:
    """The Czech `a` alone only joins two formulas."""
    plain = token.kind in ("name", "quoted") and token.text not in ("a", "A")
    return plain or token.kind == "sense" or token.text in ("?", "!")


def _without_if(words: list[Token]) -> list[Token]:
    """A text may well begin with `If x + y <= 4`."""
    return words[1:] if spelt(words[:1]) in ("if", "pokud", "jestlize", "ak") else words


def _may_end(sentence: list[Token], following: Token) -> bool:
    """`only` at the end of a line goes on with a number on the next."""
    return following.kind != "number" or not sentence[-1].text.islower()


def _senses(sentence: Sequence[Token], beside: bool) -> Iterator[tuple[Token, _Tie]]:
    """Each word for a maximum or a minimum. That of `the maximum capacity of a kiln` asks for nothing."""
    glue = is_glue(sentence)
    for k, token in enumerate(sentence):
        utmost = re.match("(?:large|small)(?= as possible)", spelt(sentence[k : k + 3]))
        if vocabulary.PIVOTING.match(spelt(sentence[k + 1 : k + 3])):
            continue
        if token.kind in ("name", "sense") and (word := utmost or vocabulary.SENSE.search(spelt([token]))):
            sense = "min" if re.match("min|small|low|n[ae]jm", word[0]) else "max"
            verb = glue or re.search("imi[sz]|imali[sz]", word[0])
            yield Token("sense", sense, token.at), "beside" if beside else "verb" if verb else "none"


def _is_point(formula: Sequence[Token]) -> bool:
    """`x = 2, y = 3`."""
    return {token.text for token in formula if token.kind in ("relation", "sign")} - {"-"} == {"="}


def _shape(tokens: Sequence[Token]) -> str:
    return "".join({"newline": "/", "gap": ","}.get(token.kind) or shape([token]) for token in tokens)
