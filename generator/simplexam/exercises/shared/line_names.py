"""A teacher's names for the rows and the columns of a table of costs, and where there is room for them."""

from collections.abc import Sequence

from simplexam.document.text import Math, Text, text

# In characters: the longest name beside a row of the table, and in a sentence.
_BESIDE_A_ROW, _IN_A_SENTENCE = 24, 30


def fit_the_table(rows: Sequence[str], columns: Sequence[str], across: int) -> bool:
    """`across` is how many characters have room over all the columns together."""
    return all(len(name) <= _BESIDE_A_ROW for name in rows) and sum(map(len, columns)) <= across


def called(names: Sequence[str], k: int, letter: Math) -> Text:
    """Line k by the teacher's name, where the names are short and tell the lines apart, or else by its letter."""
    usable = names and all(0 < len(name) <= _IN_A_SENTENCE for name in names) and len(set(names)) == len(names)
    return text(names[k] if usable else letter)
