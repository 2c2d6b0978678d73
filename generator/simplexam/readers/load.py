"""A teacher's own problem, from a file in any of the formats."""

from pathlib import Path

from simplexam.model.errors import InputError, Place
from simplexam.readers.builder import Reading
from simplexam.readers.decoding import check_size, decode, normalise, plain_spaces, read_bytes
from simplexam.readers.solvers.choice import read_as, read_likely
from simplexam.readers.solvers.hallmarks import certain_format, code_block, looks_like_a_table, speaks_of_signs
from simplexam.readers.solvers.json_problem import read_json_problem
from simplexam.readers.tokens import Source

__all__ = ["MAX_BYTES", "Reading", "load_problem", "read_problem"]

MAX_BYTES = 1_000_000


def load_problem(path: Path | str, *, relax: bool = False) -> Reading:
    return read_problem(read_bytes(path, MAX_BYTES), str(path), relax=relax)


def read_problem(data: bytes | str, file: str, *, relax: bool = False) -> Reading:
    """Read a problem in the format that its content shows. `file` names the source in errors."""
    reading = _read(data, file)
    return reading.relaxation() if relax else reading


def _read(data: bytes | str, file: str) -> Reading:
    check_size(len(data), MAX_BYTES, file)
    text = decode(data, file) if isinstance(data, bytes) else normalise(data, file)
    source = Source(plain_spaces(text), file)
    if not source.text.strip():
        cause = "the input is empty; expected a problem such as 'max 3x + 2y', 'x + y <= 4'"
        raise InputError(cause, place=Place(file))
    code, around = code_block(source.text)
    format = certain_format(code)
    if format == "json":
        # A name in JSON keeps its no-break spaces.
        reading = read_json_problem(code_block(text)[0], file)
    elif format:
        reading = read_as(format, Source(code, file))
    elif looks_like_a_table(code):
        from simplexam.readers.costs.table import read_cost_table

        reading = read_cost_table(code_block(text)[0], file)
    else:
        reading = read_likely(source, source.text if speaks_of_signs(around) else code)
    if around and reading.format != "text":
        return reading.remarking("Only the code block was read, not the words around it.")
    return reading
