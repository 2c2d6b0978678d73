"""An exam's specification, read from its TOML file."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, cast

from simplexam.document.catalogue import languages
from simplexam.document.notation import Notation, notation_from, preset, presets
from simplexam.exam.spec import problems
from simplexam.exam.spec.avoid import problems_in
from simplexam.exam.spec.heading import ExamHeading
from simplexam.exam.spec.problems import SpecProblem, read_entries
from simplexam.exam.spec.questions import markup
from simplexam.exam.spec.seeds import MAX_SEED, fresh_seed
from simplexam.exam.spec.table import SpecTable, TableSource, word
from simplexam.model.errors import InputError
from simplexam.publish.record import FONT_SIZES, PAPERS, Appearance, Paper
from simplexam.readers.decoding import read_bytes
from simplexam.readers.toml import load_notation, parse_toml, toml_text

MAX_PROBLEMS = 30
MAX_VARIANTS = 5_000
MAX_LOGO = 5_000_000
KEYS = (
    *("title", "course", "school", "date", "minutes", "instructions", "aids"),
    *("lang", "notation", "paper", "font_size", "logo", "templates", "duplex", "room"),
    *("seed", "variants", "roster", "name_column", "id_column", "spare", "avoid"),
)
_IMAGES = {b"\x89PNG\r\n\x1a\n": "png", b"\xff\xd8\xff": "jpg", b"%PDF-": "pdf"}


class Audience(NamedTuple):
    """Who sits the exam: so many lettered variants, or the students of a roster; and spare sheets."""

    variants: int | None = None
    roster: Path | None = None
    name_column: str | None = None
    id_column: str | None = None
    spare: int | None = None


class Spec(NamedTuple):
    """`avoided` holds the digests of the problems in the records that the key `avoid` names."""

    title: str | None
    heading: ExamHeading
    appearance: Appearance
    templates: Path | None
    seed: int | None
    audience: Audience
    entries: tuple[SpecProblem, ...]
    avoided: frozenset[str] = frozenset()

    def seed_unless(self, asked: int | None) -> int:
        """The seed that was asked for, or else the specification's, or else a fresh one."""
        return next(given for given in (asked, self.seed, fresh_seed()) if given is not None)


def load_spec(path: Path) -> Spec:
    """Every key and value is checked here; whether a kind can meet its order is checked by `plan.resolve`."""
    return read_spec(toml_text(path), path)


def read_spec(text: str, path: Path, admit: Callable[[Path], object] | None = None) -> Spec:
    """The specification that `path` would hold with this tidied text. `admit` may refuse the files that it names."""
    data = parse_toml(text, str(path))
    pieces = _pieces(text)
    table = SpecTable(data, TableSource(path, "", pieces[0], admit))
    misplaced = dict.fromkeys(problems.KEYS, "this key belongs under a [[problem]] line")
    table.allow((*KEYS, "problem"), misplaced | problems.OPTIONS_ONLY)
    entries = read_entries(_problem_tables(table, pieces[1:]), KEYS)
    pictures = {name: png for entry in entries for name, png in entry.pictures.items()}
    return Spec(
        table.text("title") or None,
        _heading(table),
        _look(table)._replace(pictures=pictures),
        table.path("templates"),
        table.integer("seed", -MAX_SEED, MAX_SEED),
        _audience(table),
        entries,
        _avoided(table),
    )


def _pieces(text: str) -> list[tuple[tuple[int, str], ...]]:
    """The numbered lines above the first problem, then those of each problem."""
    pieces: list[list[tuple[int, str]]] = [[]]
    for number, line in enumerate(text.split("\n"), 1):
        if re.match(r"\s*\[\[\s*problem\s*\]\]", line):
            pieces.append([])
        pieces[-1].append((number, line))
    return list(map(tuple, pieces))


def _problem_tables(table: SpecTable, pieces: list[tuple[tuple[int, str], ...]]) -> list[SpecTable]:
    listed = table.data.get("problem")
    if not listed:
        raise table.error("", 'the exam has no problem; add a line [[problem]], and under it kind = "primal"')
    if not isinstance(listed, list) or not all(isinstance(item, dict) for item in listed):
        raise table.error("problem", "begin each problem with a line [[problem]], in double brackets")
    if len(listed) > MAX_PROBLEMS:
        raise table.error("", f"an exam may have at most {MAX_PROBLEMS} problems, this one has {len(listed)}")
    lines = pieces if len(pieces) == len(listed) else [()] * len(listed)
    return [
        SpecTable(item, replace(table.origin, name=f"problem {k + 1}", lines=lines[k])) for k, item in enumerate(listed)
    ]


def _heading(table: SpecTable) -> ExamHeading:
    aids = table.data.get("aids")
    if isinstance(aids, list) and all(isinstance(aid, str) for aid in aids):
        table.data["aids"] = ", ".join(aids)
    return ExamHeading(
        table.text("course") or "",
        table.text("school") or "",
        table.date("date"),
        table.integer("minutes", 1, 1440),
        markup(table, "instructions", 3000),
        table.text("aids", 500) or "",
        bool(table.flag("duplex")),
        table.choice("room", ("space", "grids", "none")) or "space",
    )


def _look(table: SpecTable) -> Appearance:
    return Appearance(
        table.choice("lang", languages()) or "en",
        _notation(table),
        cast(Paper, table.choice("paper", PAPERS) or "a4"),
        table.integer("font_size", FONT_SIZES[0], FONT_SIZES[-1]) or 11,
        _logo(table),
    )


def _notation(table: SpecTable) -> Notation:
    given = table.data.get("notation")
    if isinstance(given, dict):
        return notation_from(given, table.origin.place("notation").inside("notation"))
    if word(given).endswith(".toml"):
        path = str(table.path("notation"))
        with table.origin.blamed("notation"):
            return load_notation(path)
    return preset(table.choice("notation", presets()) or "standard")


def _logo(table: SpecTable) -> tuple[str, bytes] | None:
    """Under a name of our own, which no engine stumbles over and no other file has."""
    path = table.path("logo")
    if path is None:
        return None
    with table.origin.blamed("logo"):
        image = read_bytes(path, MAX_LOGO)
        for signature, suffix in _IMAGES.items():
            if image.startswith(signature):
                return f"logo.{suffix}", image
        raise InputError(f"{path} is not a PNG, JPEG or PDF image")


def _avoided(table: SpecTable) -> frozenset[str]:
    given = table.data.get("avoid", [])
    names = given if isinstance(given, list) else [given]
    paths = [SpecTable({"avoid": name}, table.origin).path("avoid") for name in names]
    with table.origin.blamed("avoid"):
        return problems_in(filter(None, paths))


def _audience(table: SpecTable) -> Audience:
    if "variants" in table and "roster" in table:
        raise table.error("variants", "a roster makes one variant for each student; remove variants or roster")
    name, identifier = table.name("name_column"), table.name("id_column")
    variants, spare = table.integer("variants", 1, MAX_VARIANTS), table.integer("spare", 0, MAX_VARIANTS)
    return Audience(variants, table.path("roster"), name, identifier, spare)
