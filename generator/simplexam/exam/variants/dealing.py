"""Who gets a variant, under which label, and how alternatives are dealt to them."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from hashlib import sha256
from itertools import count
from string import ascii_uppercase
from typing import NamedTuple

from simplexam.exam.spec.table import word
from simplexam.model.stream import Stream
from simplexam.publish.record import Student

# No vowels, so no words; and nothing that looks like another character.
_LETTERS = "BCDFGHJKLMNPRSTVWXZ"
_DIGITS = "23456789"


class Seat(NamedTuple):
    """One sheet of the exam, for a student or for nobody yet.

    `label` is printed on it. `key` seeds its draws, and stays the same whoever else sits the exam.
    """

    key: str
    label: str
    student: Student | None = None

    @property
    def shown(self) -> str:
        """For a message."""
        return f"{self.label} for {self.student.name}" if self.student else self.label


def lettered(number: int) -> list[Seat]:
    """The seats A, B, …, Z, AA, AB, …"""
    return [Seat(letter_key(label), label) for label in map(_letters, range(number))]


def letter_key(label: str) -> str:
    return f"variant {label}"


def named(students: Sequence[Student], earlier: Mapping[str, str]) -> list[Seat]:
    """Labels such as K7MX, which come from the student and not from a place in the list. `earlier` ones stay."""
    taken = set(earlier.values())
    seats = []
    for key, student in zip(keys(students), students, strict=True):
        label = earlier.get(key) or next(code for k in count() if (code := _code(key, k)) not in taken)
        taken.add(label)
        seats.append(Seat(key, label, student))
    return seats


def keys(students: Iterable[Student]) -> list[str]:
    """By ID, or else by name. Namesakes are counted."""
    seen: Counter[str] = Counter()
    found = []
    for student in students:
        key = f"id {word(student.id)}" if student.id else f"name {word(student.name)}"
        seen[key] += 1
        found.append(f"{key}\n{seen[key]}")
    return found


def deal(
    seats: Sequence[Seat], cards: int, stream: Stream, held: Mapping[str, int], out: Collection[int] = ()
) -> list[int]:
    """For each seat the card that it holds already, or else the one dealt least so far. Those `out` are a last resort.

    Students draw from the top of the deck and lettered seats from the bottom. So neither shifts the other's cards,
    and together they are still dealt evenly.
    """
    deck = stream.shuffled(range(cards))
    deck = [card for card in deck if card not in out] or deck
    dealt = Counter((seat.student is None, held[seat.key]) for seat in seats if seat.key in held)
    hands = []
    for seat in seats:
        card = held.get(seat.key)
        if card is None:
            spare = seat.student is None
            card = min(deck[::-1] if spare else deck, key=lambda card: dealt[spare, card])
            dealt[spare, card] += 1
        hands.append(card)
    return hands


def _letters(index: int) -> str:
    rest, last = divmod(index, 26)
    return (_letters(rest - 1) if rest else "") + ascii_uppercase[last]


def _code(key: str, attempt: int) -> str:
    # The label is printed, so the seed has no part in it.
    digest = sha256(f"{key}\n{attempt}".encode()).digest()
    alphabets = (_LETTERS, _DIGITS, _LETTERS, _LETTERS)
    return "".join(alphabet[byte % len(alphabet)] for alphabet, byte in zip(alphabets, digest, strict=False))
