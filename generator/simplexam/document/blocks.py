"""What a page is made of: headings, paragraphs, formulas, tables. Renderers know these blocks, and no mathematics."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple

from simplexam.document.figure import Figure
from simplexam.document.text import Math, Text, joined

PICTURE_FILE = r"picture-[0-9a-f]{10}\.png"
Mark = Literal["plain", "line", "pivot"]
# In centimetres.
TEXT_WIDTH = 17.0


class Heading(NamedTuple):
    """Level 1 is a task, level 2 a part or a phase: they stay with the next block. Level 3 is a plain line.

    `note` is set flush right.
    """

    text: Text
    level: int = 1
    note: Text = ()


class Paragraph(NamedTuple):
    text: Text
    small: bool = False


class Formula(NamedTuple):
    """Displayed formulas, centred side by side. They wrap onto more lines, and one too wide alone shrinks."""

    parts: tuple[Math, ...]


class Cell(NamedTuple):
    """`line` shades a cell of the pivot row or column; `pivot` shades and frames it."""

    text: Text = ()
    mark: Mark = "plain"


class Table(NamedTuple):
    """A centred table. It is never split, and shrinks if it is wider than the text.

    `align` has one of l, c, r per column, or p for text that wraps. `rules_above` holds the rows with a line
    above (len(rows) is the bottom edge) and `rules_before` the columns with a line before. Horizontal lines stop
    after `ruled_columns` columns; the rest are notes in the margin, such as row operations. A `tight` table has
    the spacing of an equation, to align a system by its signs. `cell_size` is the least width and height of a
    cell in centimetres, for grids to fill in by hand. A `long` table may break between pages and repeats its
    first row.
    """

    rows: tuple[tuple[Cell, ...], ...]
    align: str
    rules_above: frozenset[int] = frozenset()
    rules_before: frozenset[int] = frozenset()
    ruled_columns: int | None = None
    tight: bool = False
    cell_size: tuple[float, float] | None = None
    long: bool = False


class Items(NamedTuple):
    """A list with hanging labels, such as a), b)."""

    items: tuple[tuple[str, Text], ...]


class Keep(NamedTuple):
    """Blocks that stay on one page: a step and its tableau.

    With `columns`, paper has them side by side, each in one of so many equal columns.
    """

    blocks: tuple[Block, ...]
    columns: int = 0


class Boxed(NamedTuple):
    """A framed conclusion, on one page."""

    blocks: tuple[Block, ...]


class Image(NamedTuple):
    """A teacher's picture, centred. `file` is in the output folder, and the size is in centimetres."""

    file: str
    width: float
    height: float

    def scaled(self, factor: float) -> Image:
        return Image(self.file, factor * self.width, factor * self.height)


class Space(NamedTuple):
    """Room to work, in centimetres."""

    height: float


class Fields(NamedTuple):
    """A line of a form. Each field is a label, what stands on its rule, and its share of the line's width."""

    fields: tuple[tuple[str, str, float], ...]


class Grids(NamedTuple):
    """Empty tableaux side by side. `cell_size` is the width and height of a cell in centimetres."""

    copies: int
    rows: int
    columns: int
    cell_size: tuple[float, float]


class SheetPage(NamedTuple):
    """Exactly the rest of one page, in any engine and under any template.

    Its `Space`s share what the other blocks leave, in proportion to their heights. If those do not fit, they shrink.
    `filled` is at least the height of those other blocks, in centimetres. It spares an engine from measuring them.
    """

    blocks: tuple[Block, ...]
    filled: float = 100.0


Block = (
    Heading | Paragraph | Formula | Table | Items | Keep | Boxed | Space | Figure | Image | Fields | Grids | SheetPage
)


class Section(NamedTuple):
    """A variant: it starts on a new page, under the title, and counts its pages from 1.

    `details` are centred lines under the title. `label` stands at the foot of every page, and `bookmark` in the
    PDF's outline. `lang` and `font_size` are given where they are not the document's.
    """

    title: str
    blocks: tuple[Block, ...]
    details: tuple[Text, ...] = ()
    label: str = ""
    bookmark: str | None = None
    lang: str | None = None
    font_size: int | None = None


class Page(NamedTuple):
    """`font_size` is in points. `logo` names an image file in the output folder, set beside the title.

    Blank pages, which still carry the label, fill every section up to `min_pages`, and with `duplex` to an even number.
    """

    paper: Literal["a4", "letter"] = "a4"
    font_size: int = 11
    logo: str | None = None
    min_pages: int = 1
    duplex: bool = False

    @property
    def em(self) -> float:
        """The font size in centimetres."""
        return self.font_size * 0.03515

    @property
    def line(self) -> float:
        """The length of a line in ems, under our own templates."""
        return TEXT_WIDTH / self.em

    @property
    def text_height(self) -> float:
        """In centimetres, under our own templates."""
        return 25.7 if self.paper == "a4" else 23.9

    @property
    def zoom(self) -> float:
        """How much larger than usual the type is. Above 1 it is large print."""
        return max(1, self.font_size / 12)


class Document(NamedTuple):
    """One file. `role` picks the page template; `lang` is the code of a catalogue."""

    role: Literal["sheet", "key", "answers", "grading"]
    title: str
    lang: str
    sections: tuple[Section, ...]
    page: Page = Page()


@lru_cache(1 << 14)
def cell(tex: str, mark: Mark = "plain") -> Cell:
    """A cell holding a formula, or nothing. A long key repeats a few of them a million times, so they are shared."""
    return Cell((Math(tex),) if tex else (), mark)


def formula(*parts: str) -> Formula:
    return Formula(tuple(Math(part) for part in parts))


def listed(*parts: str) -> Formula:
    """Formulas with commas between them."""
    return formula(*(part + "," for part in parts[:-1]), *parts[-1:])


def grid(rows: Sequence[Sequence[Cell]], align: str) -> Table:
    """A framed table of data, with a line under its header and one after its first column."""
    return Table(tuple(map(tuple, rows)), align, frozenset({0, 1, len(rows)}), frozenset({0, 1, len(align)}))


def row_as_text(row: Sequence[Cell]) -> Text:
    """A row of a tight table, with its formulas joined into one and without the padding that aligned them."""
    parts: list[Text] = []
    for is_maths, run in groupby((span for one in row for span in one.text), lambda span: isinstance(span, Math)):
        spans = tuple(run)
        terms = (span.tex.removeprefix("{}").removesuffix("{}") for span in spans if isinstance(span, Math))
        parts.append((Math(" ".join(terms).strip().removeprefix(r"\quad ")),) if is_maths else spans)
    return joined(" ", parts)


def running_texts(blocks: Sequence[Block]) -> Iterator[Text]:
    """That of every paragraph and every item of a list."""
    for block in walk(blocks):
        if isinstance(block, Paragraph):
            yield block.text
        elif isinstance(block, Items):
            yield from (text for _, text in block.items)


def walk(blocks: Sequence[Block]) -> Iterator[Block]:
    """Every block, nested ones included."""
    for block in blocks:
        yield block
        if isinstance(block, Keep | Boxed | SheetPage):
            yield from walk(block.blocks)
