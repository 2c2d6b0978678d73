"""How a lecturer writes a tableau down, as switches. The usual sets of them are presets in templates/notations/."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from simplexam.document import resources
from simplexam.document.catalogue import languages, term_variants
from simplexam.model.errors import InputError, Place, one_of

_CHOICES = {
    "form": ("tableau", "dictionary"),
    "objective_row": ("bottom", "top"),
    "objective_sign": ("z-c", "c-z"),
    "corner": ("+z", "-z"),
    "minimum": ("direct", "negated"),
    "maximum": ("direct", "negated"),
    "basis_labels": ("names", "indices"),
    "transport_sign": ("auto", "u+v-c", "c-u-v"),
}
_FLAGS = ("cost_column", "ratio_column")
_LETTERS = ("slack", "artificial", "dual")


class Notation(NamedTuple):
    """See templates/notations/standard.toml for what each switch means."""

    form: str
    objective_row: str
    objective_sign: str
    corner: str
    minimum: str
    maximum: str
    basis_labels: str
    cost_column: bool
    ratio_column: bool
    slack: str
    artificial: str
    dual: str
    terms: Mapping[str, str]
    transport_sign: str

    def to_json(self) -> dict[str, Any]:
        """Without a switch that is `auto`, so that a record from before the switch is written as it was read."""
        return {key: value for key, value in self._asdict().items() if value != "auto"}


def presets() -> list[str]:
    return resources.names("notations")


def preset(name: str) -> Notation:
    name = one_of("notation", name, presets())
    data = resources.load("notations", f"{name}.toml")
    return Notation(**data) if name == "standard" else notation_from(data, Place(name))


def notation_from(data: Mapping[str, Any], place: Place) -> Notation:
    """Check a teacher's switches. What they leave out comes from the preset `base`, by default `standard`."""
    try:
        given = {one_of(Place(), key, ("base", *Notation._fields)): value for key, value in data.items()}
        base = preset(one_of("base", given.pop("base", "standard"), presets()))
        notation = base._replace(**{key: _switch(key, value, base) for key, value in given.items()})
    except InputError as error:
        raise error.at(place, _as_switch) from None
    if notation.minimum == notation.maximum == "negated":
        raise InputError("minimum and maximum cannot both be negated", place=place)
    letters = [letter for letter in (notation.slack, notation.artificial) if letter != "x"]
    if len({*letters, notation.dual, "x"}) < len(letters) + 2:
        raise InputError("slack, artificial and dual need different letters; only the first two may be x", place=place)
    return notation


def _as_switch(field: str, value: str) -> str:
    """A switch has no flag and no argument: every message names it as its file does."""
    return field


def _switch(key: str, value: Any, base: Notation) -> Any:
    if key in _CHOICES:
        return one_of(key, str(value).replace(" ", "").replace("−", "-"), _CHOICES[key])
    if key == "terms":
        return {**base.terms, **_terms(value)}
    if key in _FLAGS and not isinstance(value, bool):
        raise InputError("expected true or false", key, value)
    if key in _LETTERS and not (isinstance(value, str) and re.fullmatch("[a-y]", value)):
        raise InputError('expected one small letter other than z, such as "s"', key, value)
    return value


def _terms(data: object) -> dict[str, str]:
    if not isinstance(data, dict):
        raise InputError('expected a table, such as [terms] slack = "doplňková"', "terms", data)
    known: dict[str, list[str]] = {}
    for lang in languages():
        for term, variants in term_variants(lang).items():
            known.setdefault(term, []).extend(variants)
    chosen = {one_of("terms", term, known): choice for term, choice in data.items()}
    return {term: one_of(f"terms.{term}", choice, known[term]) for term, choice in chosen.items()}
