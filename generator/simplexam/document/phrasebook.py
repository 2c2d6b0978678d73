"""Finished English messages in another language, from templates/messages/<language>/*.toml.

A key is the English, with `{}` for each piece that varies and `{field}` for each mention in backticks. A translation
numbers both from 1, and says what each holds:

    {1}                    a field, or a user's text: it stays as it is
    {1:n}                  a number
    {1:krok|kroky|kroků}   a whole number, followed by the plural form for it, in the order of CLDR
    {1:t}                  another message, translated in turn
    {1:status}             a phrase from the table [status], which only such a slot can reach

Where several keys fit, the reading wins that finds most of its words in the keys. What fits no key stays English.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from simplexam.document import resources

KEY_SLOT = re.compile(r"(\{(?:field)?\})")
SLOT = re.compile(r"\{(\d+)(?::([^{}]+))?\}")
MESSAGES = "t"

_FIELD = re.compile(r"`[^`]+`")
_NUMBER = re.compile(r"-?\d{1,30}(?:,\d{3}){0,9}(?:\.\d{1,9})?")
_QUOTED = re.compile(r"""(?<!\w)(?:'.{0,200}?'|".{0,200}?"|“.{0,200}?”|\$.{0,200}?\$)(?!\w)""")
# A key with fewer letters, such as "{}; {}", fits by chance, so it counts only if the phrases in its slots are known.
_TELLING = 12
# So many slots are tried in one message, which keeps the time linear in its length.
_MOST_TRIES = 3000
_DEEPEST = 30


class _Entry(NamedTuple):
    """`words` are the pieces of the key around its slots, and `holds` says what each slot holds."""

    words: tuple[str, ...]
    holds: tuple[str, ...]
    translation: str
    letters: int


class _Found(NamedTuple):
    score: int
    text: str


def translated(text: str, lang: str, table: str = MESSAGES) -> str:
    found = _Matcher(text, lang).phrase(table, 0, len(text)) if _tables(lang) else None
    return found.text if found else text


def catalogues(lang: str) -> dict[str, dict[str, dict[str, str]]]:
    """For each file, its tables by name. The entries above the first table are the table `MESSAGES`."""
    files = {}
    for name in resources.names(f"messages/{lang}") if lang in resources.names("messages") else ():
        data = resources.load("messages", lang, f"{name}.toml")
        files[name] = {table: entries for table, entries in data.items() if isinstance(entries, dict)}
        files[name][MESSAGES] = {key: text for key, text in data.items() if isinstance(text, str)}
    return files


@cache
def _tables(lang: str) -> dict[str, list[_Entry]]:
    tables: dict[str, list[_Entry]] = {}
    for file in catalogues(lang).values():
        for name, entries in file.items():
            tables.setdefault(name, []).extend(_entry(key, text) for key, text in entries.items() if text)
    return {name: sorted(entries, key=lambda entry: -entry.letters) for name, entries in tables.items()}


def _entry(key: str, translation: str) -> _Entry:
    pieces, holds = KEY_SLOT.split(key), dict(SLOT.findall(translation))
    slots = ("field" if slot == "{field}" else holds.get(str(k), "") for k, slot in enumerate(pieces[1::2], 1))
    return _Entry(tuple(pieces[::2]), tuple(slots), translation, sum(map(str.isalpha, "".join(pieces[::2]))))


class _Matcher:
    """The search for the best reading of one text."""

    def __init__(self, text: str, lang: str) -> None:
        self.text, self.lang, self.tries, self.depth = text, lang, _MOST_TRIES, 0
        self.entries = {
            name: [entry for entry in entries if all(word in text for word in entry.words)]
            for name, entries in _tables(lang).items()
        }
        # Words between quotes earn nothing, so a reading gains nothing by translating what a user wrote.
        unquoted = _QUOTED.sub(lambda quoted: "\0" * len(quoted[0]), text)
        self.earned = [0, *accumulate(2 * (character != "\0") for character in unquoted)]
        self.known: dict[tuple[str, int, int], _Found | None] = {}

    def phrase(self, table: str, start: int, end: int) -> _Found | None:
        if (table, start, end) not in self.known and self.depth < _DEEPEST:
            self.depth += 1
            readings = (one for entry in self.entries[table] for one in self._readings(entry, start, end))
            self.known[table, start, end] = max(readings, key=lambda one: one.score, default=None)
            self.depth -= 1
        return self.known.get((table, start, end))

    def _readings(self, entry: _Entry, start: int, end: int) -> Iterator[_Found]:
        if self.text.startswith(entry.words[0], start, end) and self.text.endswith(entry.words[-1], start, end):
            for score, slots in self._cuts(entry, 0, start, end):
                # Of two readings that explain the same words, the one with fewer keys is the likelier.
                yield _Found(score - 1, _filled(entry.translation, slots))

    def _cuts(self, entry: _Entry, k: int, start: int, end: int) -> Iterator[tuple[int, tuple[str, ...]]]:
        """The ways to read the rest of a key, whose `k`-th words stand at `start`: the score and the slots."""
        after = start + len(entry.words[k])
        score = self.earned[after] - self.earned[start]
        if k == len(entry.holds):
            yield from [(score, ())] * (after == end)
            return
        following = entry.words[k + 1]
        stop = end - len(following) if k + 1 == len(entry.holds) else self.text.find(following, after, end)
        while stop >= after and self.tries > 0:
            self.tries -= 1
            if slot := self._slot(entry, k, after, stop):
                for more, slots in self._cuts(entry, k + 1, stop, end):
                    yield score + slot.score + more, (slot.text, *slots)
            stop = self.text.find(following, stop + 1, end)

    def _slot(self, entry: _Entry, k: int, start: int, end: int) -> _Found | None:
        holds, piece = entry.holds[k], self.text[start:end]
        if holds == "field":
            return _Found(2, piece) if _FIELD.fullmatch(piece) else None
        if holds == "n" or "|" in holds:
            return _Found(2, _number(piece, holds, self.lang)) if _NUMBER.fullmatch(piece) else None
        if not holds:
            return _Found(0, piece)
        return self.phrase(holds, start, end) or (_Found(0, piece) if entry.letters >= _TELLING else None)


def _filled(translation: str, slots: tuple[str, ...]) -> str:
    return SLOT.sub(lambda slot: slots[int(slot[1]) - 1], translation)


def _number(english: str, holds: str, lang: str) -> str:
    from babel import Locale
    from babel.numbers import get_decimal_symbol, get_group_symbol

    digits = english.translate({ord(","): get_group_symbol(lang), ord("."): get_decimal_symbol(lang)})
    if holds == "n":
        return digits
    form = Locale.parse(lang).plural_form(int(english.replace(",", "").partition(".")[0]))
    return f"{digits} {holds.split('|')[plural_forms(lang).index(form)]}"


@cache
def plural_forms(lang: str) -> list[str]:
    """Those that whole numbers take."""
    from babel import Locale

    taken = set(map(Locale.parse(lang).plural_form, range(200)))
    return [form for form in ("zero", "one", "two", "few", "many", "other") if form in taken]
