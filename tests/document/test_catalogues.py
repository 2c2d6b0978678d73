import re
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from simplexam.document import resources
from simplexam.document.catalogue import Catalogue, languages
from simplexam.document.text import Math

PLURALS = {"zero", "one", "two", "few", "many", "other"}
# These hold a language's own data, not translations.
OWN = {"language", "terms"}


def messages(entry, key):
    """Every message by its key. The forms of a plural count as one message."""
    if isinstance(entry, dict) and not ("other" in entry and entry.keys() <= PLURALS):
        return {name: text for part, value in entry.items() for name, text in messages(value, f"{key}.{part}").items()}
    return {key: " ".join(map(str, entry.values())) if isinstance(entry, dict) else str(entry)}


def catalogue(lang):
    topics = [path.stem for path in (resources.ROOT / "texts" / lang).glob("*.toml") if path.stem not in OWN]
    return {
        key: text
        for topic in topics
        for key, text in messages(resources.load("texts", lang, f"{topic}.toml"), topic).items()
    }


@pytest.mark.parametrize("lang", [lang for lang in languages() if lang != "en"])
def test_no_translation_is_missing(lang):
    english, other = catalogue("en"), catalogue(lang)
    assert sorted(english.keys() - other.keys()) == []
    assert sorted(other.keys() - english.keys()) == []
    assert [key for key, text in other.items() if english[key].strip() and not text.strip()] == []


@pytest.mark.parametrize("lang", languages())
def test_formulas_and_emphasis_are_closed(lang):
    assert [key for key, text in catalogue(lang).items() if text.count("$") % 2 or text.count("**") % 2] == []


def test_czech_has_its_own_quotes_and_avoids_the_ambiguous_term():
    assert [key for key, text in catalogue("cs").items() if re.search(r'["”]|[Pp]omocn\w+ proměnn', text)] == []


def test_the_other_czech_word_for_a_constraint_reaches_every_message():
    def left(text):
        # The artificial constraint is the name of a method.
        return re.search(r"omezení", re.sub(r"\[\[[^|]*\||[Uu]měl\w+\s+omezení", "", text), re.IGNORECASE)

    assert [key for key, text in catalogue("cs").items() if left(text)] == []
    for term, expected in (("omezení", "totiž omezení číslem"), ("omezující podmínka", "omezující podmínku číslem")):
        said = Catalogue("cs", {"constraint": term}).plain(
            "result.infeasible.sum", count=1, multipliers=2, inequality=""
        )
        assert expected in said


def test_czech_typography():
    czech = Catalogue("cs")
    assert czech.date(date(2027, 1, 14)) == "14.\u00a0ledna\u00a02027"
    assert czech.decimal(Decimal("-1.50")) == "−1,5"
    assert czech.interval(Fraction(1), None) == r"\left\langle 1;\, \infty \right)"
    assert "s\u00a0umělým" in czech.plain("task.method.artificial-constraint")


def test_an_apostrophe_is_curly_in_a_message_and_as_typed_in_an_argument():
    english = Catalogue("en")
    assert "plan’s quantity" in english.plain("formulation.model.rows")
    assert "O'Neil" in english.plain("page.key", title="O'Neil")


def test_an_argument_is_never_read_as_markup():
    title = "$x$ **b** {number} ~"
    said = Catalogue("en").say("page.key", title=title)
    assert said[0] == title and not any(isinstance(span, Math) for span in said)
