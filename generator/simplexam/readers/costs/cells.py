"""The cells of a table as CSV, a spreadsheet, Markdown or LaTeX has them, without markup and units."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

from simplexam.model.errors import InputError
from simplexam.model.problem import MAX_CONSTRAINTS
from simplexam.readers.costs.words import CAPTION, NUMBER, counts, is_entry, plain
from simplexam.readers.tables import Row, csv_rows

_GROUP = r"\{((?:[^{}]|\{[^{}]*+\})*+)\}"
_LATEX = (
    (r"(?m)(?<!\\)%.*", ""),
    (r"\t", " "),
    (r"\\\\(?:\[\w++\])?(?: *+(?:\\\w++ *+)?\n)?", "\n"),
    (rf"\\begin\{{(?:tabular|array)\}}(?:\[\w\])?{_GROUP}", ""),
    (r"\\(?:begin|end|label|cline|cmidrule)(?:\(\w+\))?\{[^{}]*+\}(?:\[[!\w]*+\])?", ""),
    (r"\\(?:hline|(?:top|mid|bottom)rule|centering|left.|right.|[][])", ""),
    (r"\\infty\b", "∞"),
    (r"\\times\b", "×"),
    (r"\\(?:Sigma|sum)\b", "Σ"),
    (r"\{,\}", ","),
    (r"\\[, ]|~", " "),
    (r"\\[dt]?frac\{(\d+)\}\{(\d+)\}", r"\1/\2"),
    (rf"\\(?:text(?:bf|it|rm)?|math(?:bf|rm)|emph|caption){_GROUP}", r"\1"),
    (r"(?<!-)-{2,3}(?!-)", "–"),
    (r"(?<=\w)_\{?(\w+)\}?|(?<!\\)\$", r"\1"),
    (r"(?<!\\)&", "\t"),
    (r"\\([&%$#_])", r"\1"),
)
_WITH_UNIT = re.compile(
    rf"([$€£]?) ?({NUMBER.pattern})(?:,[-–])? ?(?:(Kč|CZK|EUR|€)(?:/\w+)?|(t|kg|ks|h|hod|min|s|km|%)\.?)?"
)


def read_rows(text: str, file: str) -> list[Row]:
    """Split at the separator that brings out the most numbers."""
    text = re.sub(r"(?i)\A\s*sep=.", "", text)
    if "&" in text and "\\\\" in text:
        text = _from_latex(text)
    text = re.sub(r"(?m)^(?:[ |:+]*+-{3}[-|:+ ]*+|(?:\|:?-++:?)++\|)$|^(?:\| *+:-++:? *+)++\|$", "", text)
    bare = re.sub(r"(?m)^ *+\||\| *+$", "", text)
    bare = re.sub(r"\*\*|\$([^$|\n]++)\$", lambda math: re.sub("[_{}]", "", math[1] or ""), bare)
    trimmed = "\n".join(line.strip(" ") for line in text.replace("|", " ").split("\n"))
    ways = [(text, "\t"), (text, ";"), (bare, "|"), (text, ",")]
    ways += [(re.sub(" {2,}", "\t", trimmed), "\t"), (_at_spaces(trimmed), "\t")]

    def merit(way: tuple[str, str]) -> tuple[bool, Fraction]:
        lines = [line.split(way[1]) for line in way[0].splitlines() if re.search(r"\d", line)][:40]
        cells = [cell.strip(' "') for line in lines for cell in line if cell.strip()]
        is_split = 2 * sum(len(line) > 1 for line in lines) > len(lines)
        # Tabs and semicolons never stand in a table by chance, but a bar may only set off its margins.
        is_sure = way in ways[:2] or (way == ways[2] and not any(map(_runs_on, cells)))
        return is_split, Fraction(2) if is_sure else Fraction(sum(map(is_entry, cells)), len(cells) or 1)

    rows = list(islice(csv_rows(*max(ways, key=merit), file), MAX_CONSTRAINTS + 1))
    if len(rows) > MAX_CONSTRAINTS:
        raise InputError(f"a table may have at most {MAX_CONSTRAINTS} rows")
    return _without_units(rows)


def is_prose(row: Row) -> bool:
    """Whether the row is a title or a note, rather than numbers that have another separator."""
    cells = [cell for cell in row.cells if cell]
    return len(cells) == 1 and not _runs_on(re.sub("[;|]|(?<=\\d),(?=\\d+,)", " ", cells[0]))


def _runs_on(cell: str) -> bool:
    words = cell.split()
    return not is_entry(cell) and len(words) > 1 and all(map(is_entry, words[-2:]))


def _from_latex(text: str) -> str:
    text = re.sub(rf"\\multicolumn\{{(\d)\}}{_GROUP}{_GROUP}", lambda span: span[3] + "&" * (int(span[1]) - 1), text)
    for pattern, replacement in _LATEX:
        text = re.sub(pattern, replacement, text)
    return text


def _at_spaces(text: str) -> str:
    """Every space parts two cells, except in a caption and within a name such as Depot 2 or Nové Město."""
    numbered = re.compile(r"\b([^\W\d]{2,}+) (\d++)(?= |$)", re.MULTILINE)
    numbers = defaultdict(list)
    for word, number in numbered.findall(text):
        numbers[word].append(number)
    series = {word for word, found in numbers.items() if found[0] == "1" and counts(found)}
    text = numbered.sub(lambda name: name[0].replace(" ", "\xa0") if name[1] in series else name[0], text)

    def split(line: str) -> str:
        if re.match(CAPTION, plain(line)):
            return line
        words = re.split(" +", line)
        start = next((k for k, word in enumerate(words) if is_entry(word)), 0)
        is_named = start > 1 and any(map(NUMBER.fullmatch, words)) and not re.search(r"\d", "".join(words[1:start]))
        return "\t".join([" ".join(words[:start]), *words[start:]] if is_named else words)

    return "\n".join(map(split, text.split("\n")))


def _without_units(rows: Sequence[Row]) -> list[Row]:
    """One currency and one other unit are dropped. Several stay, to be refused: 2 h is not less than 30 min."""
    found = {cell: match for row in rows for cell in row.cells if (match := _WITH_UNIT.fullmatch(cell))}
    currencies = {match[1] or match[3] for match in found.values()} - {None}
    units = {match[4] for match in found.values()} - {None}
    if len(currencies) > 1 or len(units) > 1:
        return list(rows)
    return [row._replace(cells=tuple(found[cell][2] if cell in found else cell for cell in row.cells)) for row in rows]
