"""Say it once. A task or a solution is written whole, and a page of several leaves out what it has already said."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from simplexam.document.blocks import Block, Formula, Items, Keep, Paragraph, running_texts
from simplexam.document.text import Convention, Span, Text, joined


class Conventions:
    """The conventions of one sheet or one key, whose tasks have these `statements`.

    The head of the page states those that several tasks share. Of two on one topic it takes the commoner.
    """

    def __init__(self, statements: Sequence[Sequence[Block]] = ()) -> None:
        uses = Counter(one for blocks in statements for one in dict.fromkeys(_found(blocks)))
        self._shared: dict[str, Convention] = {}
        for one, count in uses.items():
            if count > (uses[self._shared[one.topic]] if one.topic in self._shared else 1):
                self._shared[one.topic] = one
        self._said = dict(self._shared)
        self._in_solutions: set[Convention] = set()

    def head(self, lead: Text, order: Sequence[str]) -> list[Block]:
        """The paragraph above the first task, if the tasks share anything. `order` holds beginnings of topics."""
        shared = sorted(self._shared.values(), key=lambda one: [not one.topic.startswith(start) for start in order])
        sentences = [one.general or one.text for one in shared]
        return [Paragraph(joined(" ", [lead, *sentences]))] if sentences else []

    def statement(self, blocks: Sequence[Block]) -> list[Block]:
        """A task without what the head or a solution has said. It never leans on a task, which a student may skip."""
        known = {*self._shared.values(), *(one for one in self._in_solutions if self._said[one.topic] == one)}
        self._said |= {one.topic: one for one in _found(blocks)}
        return _keeping(blocks, lambda one: one not in known)

    def solution(self, blocks: Sequence[Block]) -> list[Block]:
        """A solution without what the key has said above it. A convention holds until its topic comes up otherwise."""

        def is_new(one: Convention) -> bool:
            if self._said.get(one.topic) == one:
                return False
            self._said[one.topic] = one
            self._in_solutions.add(one)
            return True

        return _keeping(blocks, is_new)


def without_conventions(blocks: Sequence[Block]) -> list[Block]:
    """For a reader who knows them all."""
    return _keeping(blocks, lambda _: False)


def _found(blocks: Sequence[Block]) -> Iterator[Convention]:
    return (span for text in running_texts(blocks) for span in text if isinstance(span, Convention))


def _keeping(blocks: Sequence[Block], keeps: Callable[[Convention], bool]) -> list[Block]:
    kept: list[Block] = []
    for block in blocks:
        match block:
            case Keep((Paragraph((Convention() as one,)), Formula())):
                # The displayed formula ends the convention's sentence, and goes with it.
                kept += [block] if keeps(one) else []
            case Keep(inner):
                kept += [Keep(tuple(left))] if (left := _keeping(inner, keeps)) else []
            case Paragraph(text, small):
                kept += [Paragraph(text, small)] if (text := _text_keeping(text, keeps)) else []
            case Items(items):
                kept.append(Items(tuple((label, _text_keeping(item, keeps)) for label, item in items)))
            case _:
                kept.append(block)
    return kept


def _text_keeping(text: Text, keeps: Callable[[Convention], bool]) -> Text:
    """A sentence that is left out takes the space beside it along."""
    if Convention not in map(type, text):
        return text
    spans: list[Span] = []
    for span in text:
        if isinstance(span, Convention) and not keeps(span):
            if spans[-1:] == [" "]:
                spans.pop()
        elif spans or span != " ":
            spans.append(span)
    return tuple(spans)
