"""Errors and remarks in Czech."""

import ast
import pickle

import pytest

import messages
from simplexam.document import phrasebook, resources
from simplexam.document.error_words import in_language, text_in_language
from simplexam.document.phrasebook import KEY_SLOT, MESSAGES, SLOT, catalogues
from simplexam.exam.spec.load import load_spec
from simplexam.model.errors import InputError, Message, Place, as_argument, one_of
from simplexam.readers.load import read_problem

LANGUAGES = resources.names("messages")


def label(field, value):
    return f"[{field}: {value}]" if value else f"[{field}]"


def czech(action, *arguments):
    with pytest.raises(InputError) as caught:
        action(*arguments)
    assert in_language(caught.value, "en", label) == caught.value.worded(label)
    return in_language(caught.value, "cs", label)


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_message_has_a_translation(lang):
    missing = messages.missing(lang)
    assert not missing, f"fill these in, in templates/messages/{lang}/:{messages.to_fill_in(missing)}"


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_translation_has_its_english_and_the_same_slots(lang):
    assert messages.obsolete(lang) + messages.faulty(lang) == []


def test_the_tool_sees_a_missing_an_obsolete_and_a_faulty_entry(monkeypatch):
    entries = {"the question is blank": "otázka je prázdná", "expected 1 to {}, found {}": "očekává se 1 až {1:m}"}
    monkeypatch.setattr(messages, "catalogues", lambda lang: {"exam": {MESSAGES: entries}})
    assert messages.missing("cs")["the question is empty"] == "exam/spec/questions.py"
    assert messages.obsolete("cs") == ["exam.toml: the source no longer says 'the question is blank'"]
    assert [fault.split(" in ")[0] for fault in messages.faulty("cs")] == [
        "exam.toml: the slots differ",
        "exam.toml: slot 1 cannot hold 'm'",
    ]


def test_the_tool_writes_out_the_pieces_of_a_sentence():
    source = """
def check(n, many):
    "Not a message at all."
    verify(n, "the claim is not one either")
    more = " and others" * many
    raise InputError.saying(f"`pivots={n}` fits {'no' if n else 'one'} row{more} of {{file}}", file="x")
"""
    assert messages.keys_in(ast.parse(source)) == [
        "{field} fits no row and others of {}",
        "{field} fits no row of {}",
        "{field} fits one row and others of {}",
        "{field} fits one row of {}",
    ]


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_key_is_hidden_by_another(lang):
    """Each key, with its slots filled, reads as its own translation."""
    books = list(catalogues(lang).values())
    filling = {"": "Q", "n": "7", "field": "`f`"}
    for tables in books:
        for key, translation in tables[MESSAGES].items():
            holds = dict(SLOT.findall(translation))
            pieces = KEY_SLOT.split(key)
            for k in range(1, len(pieces), 2):
                kind = "field" if pieces[k] == "{field}" else holds[str(k // 2 + 1)]
                pieces[k] = filling.get("n" if "|" in kind else kind) or some_phrase(books, kind)
            worded = phrasebook.translated("".join(pieces), lang)
            assert all(words in worded for words in SLOT.split(translation)[::3]), (key, worded)


def some_phrase(books, table):
    keys = (key for tables in books for key in tables.get(table, ()))
    return min(keys, key=lambda key: key.count("{")).replace("{}", "7")


def test_the_place_the_field_the_cause_and_the_suggestion():
    with pytest.raises(InputError) as caught:
        one_of("kind", "primel", ["primal", "dual"])
    error = caught.value.at(Place("line 3", 7, 2, "problem 2, alternative 1"))
    assert in_language(error, "cs", label) == (
        "line 3, řádek 7, sloupec 2, úloha 2, alternativa 1, [kind]: "
        "neznámá hodnota 'primel'. Mysleli jste 'primal'? Možnosti: primal, dual."
    )


def test_fields_are_spelt_as_asked_even_where_they_read_like_our_words():
    error = InputError.saying("`outcome=cycling` is a whole path from the first basis, so it does not go with `like`")
    assert in_language(error, "cs", lambda field, value: value or "a variable") == (
        "cycling je celá cesta od výchozí báze, a proto nelze zároveň použít a variable"
    )


def test_an_error_in_a_file_that_a_specification_names(tmp_path):
    (tmp_path / "own.txt").write_text("max 3x + 2y\nx + y <= 4 +\n")
    (tmp_path / "exam.toml").write_text('[[problem]]\nfile = "own.txt"\n')
    assert czech(load_spec, tmp_path / "exam.toml").replace(str(tmp_path), "").replace("\\", "/") == (
        "/exam.toml, řádek 2, úloha 1, file: /own.txt, řádek 2, sloupec 13: "
        "očekává se číslo nebo proměnná, ale nic dalšího nenásleduje"
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("max: 3x + 2y;\nc1: x + y <= 4;\nint x y z w", "(čteno jako lp_solve LP)"),
        ("max 3x1 + 2x2\nx1 + x2 <= 4\nx + x2 <= 3", "'x' možná přišlo o svůj index; jde-li o samostatnou proměnnou"),
    ],
)
def test_a_reader_joins_its_message_from_several(text, words):
    assert words in czech(read_problem, text, "pasted")


def test_an_error_inside_another_keeps_its_spelling_and_comes_back_from_a_worker():
    inner = InputError.saying("`pivots` does not apply to the kind dual").at(Place("a.toml", 1))
    outer = pickle.loads(pickle.dumps(inner.at(Place("b.toml", 2))))
    assert outer.worded(label) == "b.toml, line 2: a.toml, line 1: `pivots` does not apply to the kind dual"
    assert in_language(outer, "cs", label) == "b.toml, řádek 2: a.toml, řádek 1: `pivots` nelze u typu dual použít"


@pytest.mark.parametrize(
    "typed",
    [
        "a variable",
        "x; a variable",
        "a; the question is empty; write y",
        "x. Choose from: y",
        "a, found a list",
        "it's {1} `and` \ufdd0",
    ],
)
def test_what_a_user_wrote_stays(typed):
    cause = f"expected text in double quotes, found {typed!r}"
    assert repr(typed) in in_language(InputError(cause), "cs", label)
    assert repr(typed) in czech(one_of, "kind", typed, ["primal"])
    assert text_in_language(f"Only variant K7 for {typed}.", "cs") == f"Jen varianta K7 ({typed})."


@pytest.mark.parametrize(("count", "words"), [("1", "1 znak"), ("3", "3 znaky"), ("2,000", "2\xa0000 znaků")])
def test_a_number_takes_its_plural_form(count, words):
    assert text_in_language(f"the text may have at most {count} characters", "cs") == f"text může mít nejvýše {words}"


def test_remarks_and_labels():
    reading = read_problem("var x; var y >= 0; minimize z: x + y; s.t. a: x + y >= 1;", "m.mod")
    assert [text_in_language(remark, "cs") for remark in reading.remarks] == [
        "Deklarováno bez dolní meze, takže v jazycích MathProg a AMPL může nabývat i záporných hodnot: x."
    ]
    line = "  alternative 2, lu, dealt 3 times: 3×3, 2 pivots, work 54–61 digits (median 57.5, spread −6 % to 0 %)"
    assert text_in_language(line, "cs") == (
        "  alternativa 2, lu, přidělena 3×: 3×3, 2 kroky, pracnost 54–61 číslic (medián 57,5, odchylka −6 % až 0 %)"
    )
    line = "Kept from the earlier run: all problems in 1 of the 3 variants. New: K7 for Malá, Eva, L5 for Lee, Ann."
    assert text_in_language(line, "cs").endswith(
        "u 1 z celkem 3 variant. Nové varianty: K7 – Malá, Eva, L5 – Lee, Ann."
    )
    assert text_in_language("Typesetting", "cs") == "Sazba"


@pytest.mark.parametrize("text", ["no key says this; a variable", "variable costs", "  x + y <= 4", ""])
def test_what_no_key_says_stays_english(text):
    assert text_in_language(text, "cs") == text
    assert in_language(InputError(Message(text)), "cs", as_argument) == text


def test_a_language_without_a_catalogue_gets_english():
    assert text_in_language("Typesetting", "de") == text_in_language("Typesetting", "../texts/cs") == "Typesetting"


def test_a_long_message_takes_a_bounded_number_of_tries(monkeypatch):
    tried, slot = [], phrasebook._Matcher._slot
    monkeypatch.setattr(phrasebook._Matcher, "_slot", lambda *given: tried.append(given) or slot(*given))
    text = "a variable; " * 5000 + "a number"
    assert text_in_language(text, "cs").count("; ") == 5000
    assert 0 < len(tried) <= phrasebook._MOST_TRIES
