"""Numbers, sums and matrices as TeX source, to be wrapped in `Math`."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from simplexam.model.numbers import BigM, Number, magnitude, sign_of

RELATIONS = {"<=": r"\le", ">=": r"\ge", "=": "="}
# How TeX writes the characters that it would take for commands.
ESCAPES = {character: "\\" + character for character in "{}$&#_%"}
ESCAPES |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}


def number(value: Number | int) -> str:
    if isinstance(value, BigM):
        if value.constant < 0 < value.m:
            return linear([(value.m, "M"), (value.constant, "")])
        return linear([(value.constant, ""), (value.m, "M")])
    above, below = value.as_integer_ratio()
    return str(above) if below == 1 else rf"{'-' * (above < 0)}\frac{{{abs(above)}}}{{{below}}}"


def factor(value: Number | int) -> str:
    """A number fit to stand in a product: in brackets when negative or a sum."""
    compound = isinstance(value, BigM) and value.constant != 0
    return bracketed(number(value)) if sign_of(value) < 0 or compound else number(value)


def bracketed(tex: str) -> str:
    return rf"\left({tex}\right)" if r"\frac" in tex else f"({tex})"


def term(size: Number | int, name: str) -> str:
    """A non-negative coefficient and its variable; a constant has the name ""."""
    if not name:
        return number(size)
    return name if size == 1 else factor(size) + (r"\," if name.startswith(r"\text") else " ") + name


def linear(terms: Iterable[tuple[Number | int, str]]) -> str:
    """A sum such as 3 x_1 - x_2 + 5 from (coefficient, name) pairs, without its zero terms."""
    parts: list[str] = []
    for coefficient, name in terms:
        if isinstance(coefficient, BigM) and not name:
            pieces: list[tuple[Number, str]] = [(coefficient.constant, ""), (coefficient.m, "M")]
            parts += [f"{'-' if value < 0 else '+'} {term(magnitude(value), m)}" for value, m in pieces if value]
        elif coefficient:
            parts.append(f"{'-' if sign_of(coefficient) < 0 else '+'} {term(magnitude(coefficient), name)}")
    total = " ".join(parts)
    return "0" if not parts else total[2:] if total[0] == "+" else "-" + total[2:]


def products(left: Sequence[Fraction], right: Sequence[Fraction]) -> str:
    """A dot product written out, as in 3·2 + 1·(−4)."""
    pairs = enumerate(zip(left, right, strict=True))
    return " + ".join(rf"{factor(a) if i else number(a)} \cdot {factor(b)}" for i, (a, b) in pairs) or "0"


def row(entries: Iterable[Number | int | str]) -> str:
    """A point or a vector in a line of text: (1, 2, 3)."""
    return bracketed(r",\, ".join(map(_entry, entries)))


def transposed(entries: Iterable[Number | int | str]) -> str:
    """A column vector in a line of text."""
    return row(entries) + r"^{\top}"


def plus(constant: Fraction) -> str:
    """The end of a sum that is written out; nothing for zero."""
    return f" + {factor(constant)}" if constant else ""


def column(entries: Iterable[Number | int | str]) -> str:
    return matrix([entry] for entry in entries)


def matrix(rows: Iterable[Iterable[Number | int | str]]) -> str:
    body = _body(rows)
    return rf"\begin{{pmatrix}}{body}\end{{pmatrix}}" if body else "()"


def augmented(rows: Sequence[Sequence[Number]], left: int) -> str:
    """(A | B), where A has `left` columns."""
    columns = "c" * left + "|" + "c" * (len(rows[0]) - left)
    return rf"\left(\begin{{array}}{{{columns}}}{_body(rows)}\end{{array}}\right)"


def indexed(letter: str, index: int | str) -> str:
    return f"{letter}_{{{index}}}"


def words(literal: str, *, slanted: bool = False) -> str:
    """Anyone's text inside a formula. It stays text, whatever characters it holds."""
    escaped = "".join(ESCAPES.get(character, character) for character in literal)
    return rf"\{'textit' if slanted else 'text'}{{{escaped}}}"


def _body(rows: Iterable[Iterable[Number | int | str]]) -> str:
    return r" \\ ".join(" & ".join(map(_entry, entries)) for entries in rows)


def _entry(entry: Number | int | str) -> str:
    return entry if isinstance(entry, str) else number(entry)
