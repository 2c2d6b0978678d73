"""What the cells of a table of costs may say. The patterns are for `plain` text."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from simplexam.model.errors import InputError
from simplexam.model.tables import DASHES

# A spreadsheet writes the sign of an exponent. Without one, 2E1 may be a name.
NUMBER = re.compile(r"[-+−]?(?:\d{1,3}(?: \d{3})+|\d+)(?:/\d+|(?:[.,]\d+)?(?:[eE][-+]\d+)?)")
PROHIBITED = ("m", *DASHES, "x", "×", "∞", "inf")

SUPPLY = (
    r"(?:\w+ )?(?:suppl(?:y|ies)|capacit(?:y|ies))|availab\w+|stock|(?:kapacit[ay]|zasob[ay]|disponibil\w+)(?: \D{3,})?"
    r"|nabidka|ponuka|a_?i"
)
DEMAND = (
    r"(?:\w+ )?demands?|require\w+|needs?|orders?|(?:pozadav|poziadav)\w+(?: \D{3,})?|poptavka|dopyt|potreb[ay]"
    r"|spotreba|odber|b_?j"
)
MARGIN = rf"{SUPPLY}|{DEMAND}|totals?|sum|suma|celkem|spolu|soucet|σ|∑"
CAPTION = (
    r"(?:priklad|uloha|tabulka|cviceni|matice|pozn\w*|table|example|exercise|problem|notes?)\b\D*+[\d.]*+\D*+$"
    r"|\w+: \D|#"
)
# What stands above the names of the rows.
HEADING = r".*[/\\].*|id|no\.|c\.|cislo|name|jmeno|worker|delnik|pracovnik|machine|stroj|supplier|dodavatel"
# What names a line in the data of a programme, a knapsack or a network, and never one of costs.
QUANTITY = (
    r"zisk|profits?|cen[ay]|prices?|costs?|naklady|hmotnost|vaha|weights?|values?|limit[sy]?|min|minimum|to|kam"
    r"|rhs|prava strana|objective|ucelova funkce|c_?j"
)
GAME = r"matice hry|maticov\w+ hr|vyplatni|payoff|matrix game|game matrix|zero.sum"

_ORDERS = r"^max\W*$|\bmaxim(?:ali[sz]|i[sz])", r"^min\W*$|\bminim(?:ali[sz]|i[sz])"
_HINTS = (
    r"\b(?:max\w*+(?!\.? (?:jed|one|\d|[kc]apa[cs]it))|nejvetsi\w*|nejvyssi\w*|greatest|highest|profits?|gains?|scores?"
    r"|points|revenues?|ratings?|efficiency|productivity|zisk(?:[uy]|em)?|vynos\w*|trzb\w+|body|bodu|bodov\w+|uzit\w+"
    r"|vykon\w*|ucinnost\w*|produktivit\w+|hodnoceni|preferenc\w+)\b",
    r"\b(?:costs?|times?|distances?|loss\w*|penal\w+|naklad\w*|dob[ay]|casy?|vzdalenost\w*|ztrat\w+|usl\w+|trestn\w+)\b",
)


def sense_of(texts: Sequence[str]) -> Literal["min", "max"]:
    """What the words around a table ask for. An order such as "minimise" outweighs a hint such as "profit"."""
    for patterns in (_ORDERS, _HINTS):
        greatest, least = (any(re.search(pattern, plain(text)) for text in texts) for pattern in patterns)
        if greatest and least:
            raise InputError("the heading speaks of both costs and gains; write only min or max above the table")
        if greatest or least:
            return "max" if greatest else "min"
    return "min"


def says(words: str, cell: str) -> bool:
    """Whether the cell is one of the words, perhaps with a unit after it."""
    more = r":|,.*| ?[(\[].*| a_?i| b_?j| (?:v|in|za|na|per|of) .*"
    return bool(re.fullmatch(rf"(?:(?:total|unit|max\w*\.?|celkov[ay]) )?(?:{words})(?:{more})?", plain(cell)))


def plain(cell: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", cell.lower()) if not unicodedata.combining(c))


def is_entry(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell)) or cell.lower() in PROHIBITED


def counts(cells: Sequence[str]) -> bool:
    """Whether these are consecutive whole numbers."""
    return len(cells) > 1 and all(re.fullmatch("[0-9]+", cell) for cell in cells) and is_series(cells)


def is_series(names: Sequence[str]) -> bool:
    """Whether several names run on as A, B, C or D1, D2, D3 do."""

    def rank(name: str) -> tuple[str, int]:
        parts = re.fullmatch(r"(\D*)([0-9]{1,9})|(.* |)([a-z])", plain(name))
        return (name, 0) if not parts else (parts[1], int(parts[2])) if parts[2] else (parts[3], ord(parts[4]))

    return len(names) > 1 and all(after == (stem, k + 1) for (stem, k), after in pairwise(map(rank, names)))
