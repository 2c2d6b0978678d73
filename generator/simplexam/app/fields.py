"""The forms. A problem's comes from what its kind declares."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from simplexam.app.checking import Checked
from simplexam.app.folder import HomeFolder
from simplexam.app.spec_text import spelt
from simplexam.app.words import Wording
from simplexam.document.catalogue import languages
from simplexam.document.notation import presets
from simplexam.exam.spec.table import word
from simplexam.exam.variants.spread import as_read
from simplexam.exercises.kind import Kind
from simplexam.exercises.linked import parts as linked_parts
from simplexam.exercises.registry import NAMES, kind_for
from simplexam.model.errors import InputError
from simplexam.model.order import TIES, Order
from simplexam.publish.record import FONT_SIZES, PAPERS
from simplexam.readers.decoding import read_text
from simplexam.readers.load import MAX_BYTES

# How the value of a key is typed, where it is no choice among words.
CONTROLS = {
    **dict.fromkeys(("title", "course", "school", "aids", "name_column", "id_column"), "line"),
    **dict.fromkeys(("instructions", "text", "solution", "source", "names"), "lines"),
    **dict.fromkeys(("minutes", "seed", "variants", "spare", "pivots"), "whole"),
    **dict.fromkeys(("points", "space", "picture_width"), "number"),
    **dict.fromkeys(("duplex", "any_pivot", "relax"), "flag"),
    **dict.fromkeys(("logo", "picture", "roster"), "upload"),
    "date": "date",
}
# The keys of an order that are chosen from what the kind offers, by their names in `Kind.describe`.
OFFERS = {"sense": "senses", "outcome": "outcomes", "numbers": "numbers", "rule": "rules"}
SIZES = ("variables", "constraints")
_SELDOM = ("rule", "ties", "any_pivot", "relax", *(f"options.{name}" for name in ("escape", "inverse", "unbounded")))


class Field(NamedTuple):
    """`name` is a key, or for a problem its number and a key, as in `2.options.stop`."""

    name: str
    label: str
    control: str
    value: str = ""
    choices: Sequence[tuple[str, str]] = ()
    hint: str = ""
    placeholder: str = ""


class Card(NamedTuple):
    """A problem's form. `sort` is kind, parts, own, question or alternatives; `parts` pairs a box with its points."""

    sort: str
    title: str
    fields: Sequence[Field]
    more: Sequence[Field] = ()
    parts: Sequence[tuple[Field, Field]] = ()
    remarks: Sequence[str] = ()

    @property
    def names(self) -> list[str]:
        return [field.name for field in (*self.fields, *self.more, *(one for pair in self.parts for one in pair))]


class Forms:
    def __init__(self, checked: Checked, home: HomeFolder, say: Wording) -> None:
        self._checked, self._home, self._say = checked, home, say

    def head(self, *keys: str) -> list[Field]:
        """The fields for these keys of the exam."""
        table = self._table(None)
        choices: dict[str, Iterable[object]] = {
            "lang": sorted(languages(), key="en".__ne__),
            "notation": sorted(presets(), key="standard".__ne__),
            "paper": PAPERS,
            "room": ("space", "grids", "none"),
            "font_size": FONT_SIZES,
        }
        usual = {"font_size": "11", "variants": "2", "spare": "0", "title": self._title(table)}
        usual |= {} if self._checked.text.strip() else {"lang": self._say.lang}
        table["names"] = self._content(table.get("roster"))
        fields = []
        for key in keys:
            words = list(map(str, choices.get(key, ())))
            field = self._field("", key, table.get(key), words)._replace(placeholder=usual.get(key, ""))
            fields.append(field._replace(value=field.value or usual.get(key, words[0])) if words else field)
        return fields

    def card(self, number: int) -> Card:
        table, say, prefix = self._table(number), self._say, f"{number}."
        alternatives, plan = self._checked.problem(number)
        read = [line for one in alternatives for line in as_read(one)]
        is_pasted = "alternatives" not in table and any(
            one.reading and not one.reading.problem.structure for one in alternatives
        )
        remarks = list(map(say.remark, [say("card.read"), *read[1:]] if is_pasted else read))

        def plain(*keys: str) -> list[Field]:
            return [self._field(prefix, key, table.get(key)) for key in keys]

        if "alternatives" in table:
            names = [say.kind(orders[0].order.kind or "") for orders in plan]
            return Card("alternatives", say("card.alternatives"), plain("points"), remarks=[*names, *remarks])
        if "text" in table:
            fields = plain("text", "solution", "points", "space", "picture", *["picture_width"] * ("picture" in table))
            return Card("question", say("card.question"), fields, remarks=remarks)
        usual = plan[0][0].order if plan else Order()
        own, parts = next((key for key in ("file", "like") if key in table), None), parts_of(table)
        kind = kind_of(table, usual.kind if own and not parts else None)
        name = kind.name if kind else ""
        fields = plain("points") if "points" in table or not any(parts.values()) else []
        chosen = self._field(prefix, "kind", table.get("kind"), NAMES, "", usual.kind or "", optional=True)
        if own:
            table["source"] = self._content(table[own])
            mode = self._field(prefix, "mode", own, ("file", "like"))
            fields = [*plain("source"), mode, chosen, *fields, *plain("relax")]
        fields += self._ordered(prefix, table, kind, usual)
        seldom = tuple(prefix + key for key in (*_SELDOM, *["options."] * bool(own or parts)))
        more = [*[chosen] * (not own), *(field for field in fields if field.name.startswith(seldom))]
        boxes = [
            (
                Field(f"{prefix}part.{part}", say.value("parts", part), "flag", "true" * (part in parts)),
                self._field(prefix, "points", parts.get(part))._replace(name=f"{prefix}parts.{part}"),
            )
            for part in (dict.fromkeys([*linked_parts.PARTS, *parts]) if parts else ())
        ]
        sort = "own" if own else "parts" if parts else "kind"
        title = say.kind(name or _shown(table.get("kind"))) if sort == "kind" else say(f"card.{sort}")
        return Card(sort, title, [field for field in fields if field not in more], more, boxes, remarks)

    def _ordered(self, prefix: str, table: Mapping[str, Any], kind: Kind | None, usual: Order) -> list[Field]:
        """What the kind leaves a choice in, and whatever else the problem has, so that it can be taken out."""
        offered, name = offers(kind, table), kind.name if kind else ""
        given = {**table, **options_of(table)}
        fields = []
        for key in dict.fromkeys([*offered, *(key for key in given if key.startswith("options."))]):
            words, option = offered.get(key), key.partition(".")[2]
            if key in given or (words is not None and len(words) != 1):
                default = usual.options.get(option) if option else getattr(usual, key)
                shown = "" if key in given or default is None else str(default)
                field = self._field(prefix, key, given.get(key), words or (), name, shown, optional=True)
                fields.append(field._replace(placeholder=shown))
        return fields

    def _field(
        self,
        prefix: str,
        key: str,
        value: object,
        words: Sequence[str] = (),
        kind: str = "",
        usual: str = "",
        *,
        optional: bool = False,
    ) -> Field:
        say, control, shown = self._say, CONTROLS.get(key, "choice"), _shown(value)
        if control == "number" and isinstance(value, float) and 0 < value < 1e6:
            shown = say.number(value)
        field = Field(prefix + key, say.label(key, kind), control, shown, hint=say.first(f"app.hint.{key}"))
        if control != "choice":
            return field
        shown = word(shown) if word(shown) in words else shown
        choices = [(one, say.value(key, one, kind)) for one in dict.fromkeys([*words, shown]) if one]
        if isinstance(value, dict):
            choices[-1] = shown, say("as_in_file")
        if optional:
            default = say("default_is", value=say.value(key, usual, kind)) if usual and not shown else say("default")
            choices.insert(0, ("", default))
        return field._replace(value=shown, choices=choices)

    def _table(self, problem: int | None) -> dict[str, Any]:
        return {} if self._checked.form is None else self._checked.form.table(problem)

    def _title(self, table: Mapping[str, Any]) -> str:
        lang = word(table.get("lang", "en" if self._checked.text.strip() else self._say.lang))
        return Wording(lang, Path()).first("exam.title") if lang in languages() else ""

    def _content(self, name: object) -> str:
        """The text of a file that the specification names, if it can be shown."""
        with suppress(InputError, ValueError):
            if isinstance(name, str):
                self._home.inside(path := self._home.path / name.replace("\\", "/"))
                return read_text(path, MAX_BYTES)
        return ""


def parts_of(table: Mapping[str, Any]) -> dict[str, object]:
    """Each linked part with its points or None, however the file lists them."""
    given = table.get("parts", ())
    if isinstance(given, str):
        given = given.replace(",", " ").split()
    if isinstance(given, list):
        items = (spelt(item) if isinstance(item, dict) else {"name": item} for item in given)
        given = {str(item.get("name")): item.get("points") for item in items}
    if not isinstance(given, dict) or not given:
        return {}
    with suppress(InputError):
        names = linked_parts.spelt(list(given))
        return dict(zip(names, given.values(), strict=True)) if len(names) == len(given) else dict.fromkeys(names)
    return dict(given)


def options_of(table: Mapping[str, Any]) -> dict[str, object]:
    """The options of the kind, under the names of their fields."""
    return {f"options.{key.replace('_', '-')}": value for key, value in spelt(table.get("options")).items()}


def kind_of(table: Mapping[str, Any], otherwise: str | None = None) -> Kind | None:
    with suppress(InputError):
        return kind_for(Order(word(table["kind"]) if "kind" in table else otherwise, parts=tuple(parts_of(table))))
    return None


def offers(kind: Kind | None, table: Mapping[str, Any]) -> dict[str, Sequence[str] | None]:
    """The words for each key of an order: none for a key that is typed, and None for one that does not apply."""
    offered: dict[str, Sequence[str] | None] = dict.fromkeys((*SIZES, "pivots", *OFFERS, "ties", "any_pivot"))
    if kind is None:
        return offered
    described = kind.describe()
    offered |= {key: [str(n) for n in range(described[key][0], described[key][1] + 1)] for key in SIZES}
    offered |= {key: described[name] for key, name in OFFERS.items()}
    offered |= {key: () for key in ("pivots", "any_pivot") if key in kind.takes}
    offered["ties"] = TIES if len(kind.rules) > 1 else None
    if "file" in table or "like" in table:
        # The file settles these.
        settled = (*SIZES, "sense", *(("pivots", "outcome", "numbers", "any_pivot") if "file" in table else ()))
        offered |= dict.fromkeys(settled)
    return offered | {f"options.{name}": values for name, values in kind.options.items()}


def _shown(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return "" if value is None or value is False else "true" if value is True else str(value)
