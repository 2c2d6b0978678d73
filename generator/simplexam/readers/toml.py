"""TOML files as people save them, and a teacher's own notation."""

import re
import tomllib
from pathlib import Path
from typing import Any

from simplexam.document.notation import Notation, notation_from, preset
from simplexam.model.errors import InputError, Place
from simplexam.readers.decoding import decode, plain_spaces, read_bytes
from simplexam.readers.escapes import control_character, stray_escape

MAX_BYTES = 200_000
# Short enough that Python can print any number on a line, even one in hexadecimal.
MAX_LINE = 3_500

_STRING = (
    r'"{3}(?:[^"\\]++|\\(?s:.)|"(?!""))*+(?:"{3,5})?|"(?:[^"\\\n]++|\\.)*+"?' r"|'{3}(?s:.*?)(?:'{3,5}|\Z)|'[^'\n]*+'?"
)
_PIECE = re.compile(rf"(?P<string>{_STRING})|(?P<comment>#.*)|[„“”](?P<curled>[^„“”\"\n]*+)[“”]|[^\"'#„“”]++")
_QUOTES = "put text with a backslash in single quotes, '…' or '''…'''"
_HINTS = (
    (r"=\s*'[^']*'[^'#,]*'", "put a text that holds an apostrophe between three of them: '''…'''"),
    (r"\$.*\\", f"{_QUOTES}; only instructions, text and solution take formulas"),
    (r"\\", f"{_QUOTES}; write a path with / between its folders"),
    (r"=\s*\d+\s*[-./]\s*\d+\s*[-./]", "write a date as 2027-01-14"),
    (r"=\s*\d+,\d+\s*(?:#|$)", "write a decimal with a point"),
    (r"=\s*0\d+\s*(?:#|$)", "write a number without leading zeros"),
    (r"^\s*\w+\s*=\s*\d+\s*[^\W\d]", "write the number alone, or put text in double quotes"),
    (r"^\s*\w+\s*:", "write = in place of the colon"),
    (r"^\s*\w*[^\W\x00-\x7f]\w*\s*=", "the keys are in English; `simplexam init` shows them"),
    (r"\{[^}]*$", "write everything from { to } on one line"),
    (r'^[^"]*"[^"]*$', 'close the quotes on the same line, or put several lines between """ and """'),
    (r"=\s*(?!true|false)[^\W\d]", "put text in double quotes"),
    (r"^[^=\[\]{}\"']*$", "write key = value, or put # before a note"),
)


def toml_text(path: Path | str) -> str:
    """The text with small letters, plain spaces and straight quotes outside its strings. Lines stay where they were."""
    data = read_bytes(path, MAX_BYTES)
    text = decode(data, str(path))
    # Decoding has made a line end of it.
    if feed := re.search(rb"\f[a-z]+", data):
        place = Place(str(path), data.count(b"\n", 0, feed.start()) + 1)
        raise InputError(f"{control_character(feed[0].decode())}; {_QUOTES}", place=place)
    return tidied(text)


def tidied(text: str) -> str:
    return _PIECE.sub(_tidied, text)


def parse_toml(text: str, file: str) -> dict[str, Any]:
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        # The parser takes quadratic time and memory over one long dotted key.
        if len(line) > MAX_LINE or re.search(r"^[^=]*?(?:\.[^.=]*+){100}", line):
            raise InputError(f"a line may have at most {MAX_LINE:,} characters and 100 dots", place=Place(file, number))
    try:
        data = tomllib.loads(text)
    except RecursionError:
        raise InputError("not valid TOML: the brackets are nested too deep", place=Place(file)) from None
    except ValueError as error:
        found = re.fullmatch(r"(?s)(.*) \(at line (\d+), column (\d+)\)", str(error))
        if not found:
            raise InputError(f"not valid TOML: {str(error)[:100]}", place=Place(file)) from None
        if text.lstrip().startswith("{"):
            cause = "expected TOML, found JSON; a record goes to `simplexam rebuild`"
            raise InputError(cause, place=Place(file)) from None
        cause, place = found[1][:100], Place(file, int(found[2]), int(found[3]))
        hints = ["this key or table is given twice"] if re.match("Cannot (overwrite|declare)", cause) else []
        hints += [hint for sign, hint in _HINTS if re.search(sign, lines[int(found[2]) - 1])]
        cause = "; ".join([cause[0].lower() + cause[1:], *hints[:1]])
        raise InputError(f"not valid TOML: {cause}", place=place) from None
    _check_escapes(text, file)
    return data


def _check_escapes(text: str, file: str) -> None:
    """Between double quotes TOML reads the `\\f` of `\\frac` as a control character, and leaves `rac`."""
    key = ""
    for piece in _PIECE.finditer(text):
        if not piece["string"] and not piece["comment"]:
            key = (re.findall(r"([\w-]+)\s*=", piece[0]) or [key])[-1]
        elif piece[0].startswith('"') and (found := stray_escape(piece[0])):
            position, cause = found
            place = Place(file, text.count("\n", 0, piece.start() + position) + 1, within=key[:60])
            raise InputError(f"{cause}; {_QUOTES}, and write a path with / between its folders", place=place)


def _tidied(piece: re.Match[str]) -> str:
    if piece["curled"] is not None:
        return f'"{piece["curled"]}"'
    if piece["string"] or piece["comment"]:
        return piece[0]
    # A fence comes along when an example is copied from Markdown.
    return re.sub(r"(?m)^```\w*$", "", plain_spaces(piece[0]).lower())


def load_notation(name: str | Path) -> Notation:
    """A preset by its name, or a .toml file."""
    if not str(name).lower().endswith(".toml"):
        return preset(str(name))
    return notation_from(parse_toml(toml_text(name), str(name)), Place(str(name)))
