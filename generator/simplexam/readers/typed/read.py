"""A problem as a teacher types or pastes it, alone or among sentences."""

from simplexam.readers.builder import Reading
from simplexam.readers.tokens import MisfitError, Source
from simplexam.readers.typed.lexer import tokens_of
from simplexam.readers.typed.parser import parse_tokens
from simplexam.readers.typed.pasted import unwrapped

MAX_TOKENS_WITH_PROSE = 30_000


class _BetterCauseError(MisfitError):
    """A cause found by looking at the whole text. The grammar held no further for that."""

    held = (0, 0)

    @property
    def reach(self) -> tuple[int, int]:
        return self.held


def read_typed(source: Source) -> Reading:
    plain = unwrapped(source)
    reading = _read_among_sentences(plain)
    if "# " not in plain.text:
        return reading
    from simplexam.readers.typed.left_out import remarking_headings

    return remarking_headings(reading, plain)


def _read_among_sentences(source: Source) -> Reading:
    tokens = tokens_of(source)
    try:
        return parse_tokens(source, tokens)
    except MisfitError as error:
        if len(tokens) > MAX_TOKENS_WITH_PROSE:
            raise
        first = error
    # Only a text that is more than a problem pays for telling its sentences from its formulas.
    from simplexam.readers.typed.left_out import remarking_sentences
    from simplexam.readers.typed.prose import without_prose
    from simplexam.readers.typed.unread import refuse_by_name

    try:
        refuse_by_name(source, tokens)
        bare = without_prose(source, tokens)
    except MisfitError as error:
        better = _BetterCauseError(error.cause, place=error.place)
        better.held = first.reach
        raise better from None
    if bare == tokens:
        raise first
    return remarking_sentences(parse_tokens(source, bare), tokens, bare)
