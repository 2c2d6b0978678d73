"""What stays together on a line or a page, decided once for every engine."""

import re
from collections.abc import Container, Sequence
from functools import lru_cache

from simplexam.document import formula
from simplexam.document.blocks import Block, Boxed, Cell, Formula, Heading, Keep, Paragraph, SheetPage, Table, walk
from simplexam.document.text import Math
from simplexam.render import extent

HEADINGS = {1: "task", 2: "subtask", 3: "markline"}
ALIGNMENTS = {"l": "left", "c": "center", "r": "right", "p": "left"}
# In signs that print: a command counts as one, and braces, scripts' marks and spaces as none.
_SHORT_FORMULA = 19
# In ems.
_SHORTEST_LINE = 16
_SIGN = re.compile(r"\\(?:frac|left|right|[,;])|(\\[a-zA-Z]+|[^\s{}^_])")
# A sum in brackets, with its power. Text is matched only to be passed over.
_BRACKET = re.compile(rf"{formula.TEXT.pattern}|(?P<sum>(?:\\left)?\([^()]* [+-] [^()]*\)(?:\^\{{[^{{}}]*\}})?)")


def arranged(blocks: Sequence[Block], *, boxed: bool = False) -> list[Block]:
    """The blocks as every engine takes them: none empty, and nothing that breaks between pages inside a box."""
    result: list[Block] = []
    for block in blocks:
        match block:
            case Keep(_, columns) if columns:
                result.append(block)
            case Keep(inner) if boxed or any(isinstance(one, Table) and one.long for one in walk(inner)):
                result += arranged(inner, boxed=boxed)
            case Keep((Heading(level=1 | 2) as heading, *rest)):
                # A heading stays with the next block anyway, and outside a box it has its usual space above.
                result += [heading, *arranged([Keep(tuple(rest))], boxed=boxed)]
            case Boxed() if not boxed and result and isinstance(result[-1], Paragraph | Keep):
                # A conclusion does not open a page alone.
                result[-1] = Keep(tuple(arranged([result[-1], block], boxed=True)))
            case Keep(inner) | Boxed(inner):
                if content := arranged(inner, boxed=True):
                    result.append(block._replace(blocks=tuple(content)))
            case SheetPage(inner):
                result.append(block._replace(blocks=tuple(arranged(inner, boxed=True))))
            case Table(rows=()) | Formula(parts=()):
                pass
            case Table():
                result.append(_rectangular(block)._replace(long=block.long and not boxed and len(block.rows) > 1))
            case _:
                result.append(block)
    return result


def panels(row: Keep) -> list[list[Block]]:
    """What each column holds."""
    return [arranged([block], boxed=True) for block in row.blocks]


def is_display(block: Block | None) -> bool:
    """Whether the block continues the sentence before it, so that no page may end between them."""
    return isinstance(block, Formula) or (isinstance(block, Table) and block.tight)


@lru_cache(formula.CACHE_SIZE)
def stays_on_one_line(tex: str) -> bool:
    """Whether a formula in running text could break between lines, and is too short for that to look right."""
    return " " in tex and sum(map(bool, _SIGN.findall(tex))) <= _SHORT_FORMULA


@lru_cache(formula.CACHE_SIZE)
def may_overrun(tex: str) -> bool:
    """Whether a formula in running text has no place to break, and may be longer than a line of large print."""
    breaks = any(formula.role(node) in ("binary", "relation") for node in formula.parse(tex)[2:])
    return not breaks and extent.text_width((Math(tex),)) > _SHORTEST_LINE


@lru_cache(formula.CACHE_SIZE)
def unbroken(tex: str) -> str:
    """A longer formula for running text, with its brackets in braces, so that no line ends inside one."""
    # The bracket of a half-open interval may have paired up with another's.
    return _BRACKET.sub(
        lambda found: f"{{{found[0]}}}" if found["sum"] and formula.is_formula(found["sum"]) else found[0], tex
    )


def has_fractions(table: Table) -> bool:
    return any(isinstance(span, Math) and "frac" in span.tex for row in table.rows for c in row for span in c.text)


def ruled_columns(table: Table) -> int:
    return len(table.align) if table.ruled_columns is None else min(table.ruled_columns, len(table.align))


def edges(rules: Container[int], count: int, before: str, after: str) -> list[str]:
    """For each of so many rows or columns: `before` if a rule precedes it, and `after` if one ends the table there."""
    return [before * (k in rules) + after * (k + 1 == count and count in rules) for k in range(count)]


def _rectangular(table: Table) -> Table:
    width = len(table.align)
    lengths = set(map(len, table.rows))
    if max(lengths) > width or set(table.align) - set(ALIGNMENTS):
        raise ValueError(f"a table needs one of l, c, r, p for each column, not {table.align!r}")
    if lengths == {width}:
        return table
    return table._replace(rows=tuple(row + (Cell(),) * (width - len(row)) for row in table.rows))
