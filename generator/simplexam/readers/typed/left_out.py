"""Remarks on the words that were passed over, since no list of words can tell every condition."""

import re
from collections.abc import Sequence
from itertools import groupby

from simplexam.readers.builder import Reading
from simplexam.readers.tokens import Source, Token
from simplexam.readers.typed import vocabulary


def remarking_sentences(reading: Reading, tokens: Sequence[Token], kept: Sequence[Token]) -> Reading:
    """Quote the lines of prose that do more than lead to a formula."""
    read = {token.at for token in kept if token.kind != "separator"}
    lines = groupby(tokens, lambda token: token.kind == "newline")
    dropped = ([token for token in line if token.at not in read and token.text.isalnum()] for _, line in lines)
    telling = [" ".join(token.text for token in words) for words in dropped if not vocabulary.is_routine(words)]
    return reading.remarking_unread("Sentences", telling)


def remarking_headings(reading: Reading, source: Source) -> Reading:
    """Quote the Markdown headings that may change the problem. One `#` outside Markdown is a plain comment."""
    least = 1 if source.is_markdown_file else 2
    rows = [match.start() for match in re.finditer(r"(?m)^[^#\n]*?(?:[=≤≥]|\\[lg]eq?(?![a-z]))", source.text)] or [0]
    telling = [
        heading[1]
        for heading in re.finditer(rf"(?m)^[ ]{{0,3}}#{{{least},6}}[ ](.*)", source.text)
        if vocabulary.heading_matters(heading[1], among_rows=rows[0] < heading.start() < rows[-1])
    ]
    return reading.remarking_unread("Headings", telling)
