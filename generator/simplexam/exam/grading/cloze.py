"""Answer fields in Moodle's cloze syntax."""

from fractions import Fraction
from html import escape

from simplexam.exercises.steps import Blank, Choice
from simplexam.model.numbers import Number, split
from simplexam.render.html import without_emoticons
from simplexam.render.literal import clean

DASHES = ("-", "–", "—", "−")
# A box is as wide as its longest alternative, so every box gets one of this length, worth nothing.
WIDTH = 16
# Each spelling is a row in Moodle's database, so the lists have an end.
_MOST_FACTOR, _MOST_PLACES = 10, 6
_SLASHES = ("/", " / ", "/ ", " /")
_ESCAPES = str.maketrans({"}": r"\}", "#": r"\#", "~": "&#126;", "\\": "&#92;"})


def field(question: Blank | Choice, weight: int = 1) -> str:
    """Numbers are all SHORTANSWER: NUMERICAL reads 7/2 as 7, and a mix would be a hint."""
    if isinstance(question, Choice):
        marked = (("=" if i == question.answer else "%0%") + _escaped(o) for i, o in enumerate(question.options))
        return f"{{{weight}:MULTICHOICE:{'~'.join(marked)}}}"
    accepted = "~".join(f"={spelling}" for spelling in spellings(question.answer))
    return f"{{{weight}:SHORTANSWER:{accepted}~%0%{'x' * WIDTH}}}"


def entry_field(entry: Number | None, weight: int, width: int) -> str:
    """A cell of a tableau. Hundreds stand in a question, so they take only the plainest spellings."""
    accepted = "~".join(f"={text}" for text in entry_spellings(entry) if len(text.encode()) <= width)
    return f"{{{weight}:SHORTANSWER:{accepted}~%0%{'x' * width}}}"


def entry_spellings(entry: Number | None) -> list[str]:
    """In lowest terms, as a short decimal, or with M before or after the constant. The first is in ASCII."""
    if entry is None:
        return ["-"]
    constant, m = split(entry)
    if m:
        p, q = abs(m).as_integer_ratio()
        times = "" if p == 1 else p
        terms = [f"{times}M"] if q == 1 else [f"{times}M/{q}", f"{p}/{q}M", f"({p}/{q})M"]
        signed = [("-" if m < 0 else "+") + term for term in terms]
        rest = f"{'-' if constant < 0 else '+'}{abs(constant)}" if constant else ""
        plain = [sum_.removeprefix("+") for term in signed for sum_ in (term + rest, rest + term)]
    else:
        shortest = [text for text in _decimals(abs(constant))[:1] if constant.denominator > 1]
        sizes = [str(abs(constant)), *shortest, *(text.replace(".", ",") for text in shortest)]
        plain = ["-" * (constant < 0) + size for size in sizes]
    return [*dict.fromkeys([*plain, *(text.replace("-", "−") for text in plain)])]


def spellings(answer: Fraction | None) -> list[str]:
    """The ways to type an exact answer. Moodle shows the first as the right one.

    Moodle compares text, and its only wildcard would let wrong digits in, so each way is listed.
    """
    if answer is None:
        return list(DASHES)
    size = abs(answer)
    p, q = size.as_integer_ratio()
    usual = [str(size), f"{p:,}".replace(",", " ")] if q == 1 else [f"{p}{slash}{q}" for slash in _SLASHES]
    usual += _decimals(size)
    factors = [*range(1, _MOST_FACTOR + 1), *([100 // q] if q > 1 and 100 % q == 0 else [])]
    unreduced = [f"{k * p}{slash}{k * q}" for k in (factors if p else [1]) for slash in _SLASHES[:2]]
    signs = ("-", "−", "–", "- ", "− ") if answer < 0 else ("", "+") if answer else ("", "+", "-", "−")
    every = [sign + form for sign in signs for form in usual]
    every += [sign + form for sign in signs[:2] for form in unreduced]
    # Some releases of Moodle count the width in bytes.
    return [*dict.fromkeys([every[0], *(spelling for spelling in every if len(spelling.encode()) <= WIDTH)])]


def _decimals(size: Fraction) -> list[str]:
    """With a point or a comma, with or without a zero before it, and with zeros at the end."""
    # A denominator of twos and fives divides a power of ten.
    places = next((k for k in range(WIDTH) if 10**k % size.denominator == 0), None)
    if places is None:
        return []
    whole, forms = int(size), []
    for shown in range(places, max(places + 2, _MOST_PLACES) + 1):
        digits = f"{int((size - whole) * 10**shown):0{shown}}" if shown else ""
        forms += [f"{whole}.{digits}", *([f".{digits}"] if digits and not whole else [])]
    return [*forms, *(form.replace(".", ",") for form in forms)]


def _escaped(option: str) -> str:
    # A separator after &amp; would be read as a part of the answer.
    return without_emoticons(escape(clean(option), quote=False)).translate(_ESCAPES).replace("&amp;", "&#38;")
