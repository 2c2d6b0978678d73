"""What a cell of a roster looks like: a heading, an ID, an e-mail address, a name."""

import re
import unicodedata
from collections.abc import Iterable

CODE = re.compile(r"[A-Za-z]*\d[\w/-]*")
EMAIL = re.compile(r"(?<![\w.+'-])[\w.+'-]++@[\w-]++(?:\.[\w-]++)+")
TIME = re.compile(r"(?:(?<![\w.])|(?<=\dT))(?:[01]?\d|2[0-4]):[0-5]\d(?::[0-5]\d)?(?!\d)")

# Headings without case, accents, spaces or punctuation. A `name` is the given name when there is a surname too.
_HEADINGS = {
    "id": "id idnumber studentid studentnumber studentno matriculationnumber oscislo osobnicislo osobnecislo uco ukco "
    "cislostudenta idstudenta identifikacnicislo idcislo cisloid cisloosoby matrikelnummer",
    "given": "firstname firstnames givenname givennames forename krestnijmeno krestni krstnemeno vorname",
    "family": "lastname lastnames surname surnames familyname prijmeni priezvisko nachname",
    "name": "name names jmeno jmena meno",
    "full": "fullname student students studenti studentname celejmeno jmenoaprijmeni jmenoprijmeni prijmeniajmeno "
    "prijmenijmeno celejmenostituly menoapriezvisko priezviskoameno firstnamelastname firstnamesurname "
    "surnamefirstname lastnamefirstname surnameandfirstname",
}
_ROLES = {heading: role for role, headings in _HEADINGS.items() for heading in headings.split()}
# These are no `role`: a row with the surname Lang in it is no header.
_OWN_HEADINGS = {
    "lang": "lang examlanguage sheetlanguage jazykzadani jazykzkousky jazyktestu jazykpisemky",
    "font_size": "fontsize velikostpisma velikostfontu",
}


def fold(heading: str) -> str:
    letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading[:100]).casefold()))
    return letters or heading.strip()


def role(heading: str) -> str | None:
    """What a column with this heading holds. `Příjmení studenta` and `Student's surname` are `Příjmení`."""
    folded = fold(heading)
    shorter = (folded.removesuffix("studenta"), folded.removeprefix("students"), folded.removeprefix("student"))
    return next((_ROLES[one] for one in (folded, *shorter) if one in _ROLES), None)


def own_role(heading: str) -> str | None:
    """What a column with this heading says of a student's sheet."""
    folded = fold(heading)
    return next((name for name, headings in _OWN_HEADINGS.items() if folded in headings.split()), None)


def name_words(cell: str) -> int:
    """How many words the cell has if it could be a person's name, or else 0."""
    words = [word for word in re.split(r"[\s,]+", cell) if word]
    letters = all(unicodedata.category(c)[0] in "LM" or c in ".'’-·\u200c\u200d" for word in words for c in word)
    # `van` and `de` may stand anywhere but last. Scripts without capitals have no small letters either.
    return len(words) if words and letters and not words[-1].islower() and any(map(str.isalpha, cell)) else 0


def digits(cell: str) -> int:
    return sum(map(str.isdigit, cell))


def counts_up(cells: Iterable[str]) -> bool:
    """Whether these are the numbers of the rows: 1, 2, 3, or any that end with a full stop or a bracket."""
    cells = list(cells)
    marked = all(re.fullmatch(r"[0-9]{1,4}[.)]", cell) for cell in cells)
    return marked or cells == [str(number) for number in range(1, len(cells) + 1)]


def most(facts: Iterable[object]) -> bool:
    """Whether more than half are true."""
    return sum(1 if fact else -1 for fact in facts) > 0
