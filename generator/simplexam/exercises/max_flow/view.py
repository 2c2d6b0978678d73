"""A network as a page shows it: the names of its nodes, and its arcs as a picture or a table."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from simplexam.document import maths
from simplexam.document.blocks import Block, Cell, Table, cell, grid
from simplexam.document.figure import Figure
from simplexam.document.text import Math, Text, joined, text
from simplexam.exercises.max_flow.layout import GridPlace, layouts
from simplexam.exercises.max_flow.picture import captioned, picture
from simplexam.exercises.max_flow.proof import ends_of
from simplexam.explain.style import Style
from simplexam.model.network import Network
from simplexam.model.numbers import Vector

# With a longer name than this, all nodes go by numbers.
_LONGEST_NAME = 12
# How many arcs one table of a terminal's width holds.
_ARCS_ACROSS = 6


@dataclass(frozen=True)
class NetworkView:
    """Without `places`, they are searched for when a picture is first needed."""

    network: Network
    places: tuple[GridPlace, ...] | None = None

    @property
    def is_renamed(self) -> bool:
        return max(map(len, self.network.nodes)) > _LONGEST_NAME

    @cached_property
    def names(self) -> list[str]:
        """In TeX."""
        nodes = self.network.nodes
        if self.is_renamed:
            return ["s", *(maths.indexed("v", k) for k in range(1, len(nodes) - 1)), "t"]
        return [_typeset(name) for name in nodes]

    @cached_property
    def ends(self) -> tuple[tuple[int, int], ...]:
        return ends_of(self.network)

    @property
    def has_parallel_arcs(self) -> bool:
        return len(set(self.ends)) < len(self.ends)

    def node(self, node: int) -> Math:
        return Math(self.names[node])

    def arc(self, arc: int) -> Math:
        """Parallel arcs are told apart by their numbers in the table."""
        pair = maths.row(self.names[end] for end in self.ends[arc])
        return Math(maths.indexed(pair, arc + 1) if self.ends.count(self.ends[arc]) > 1 else pair)

    def node_set(self, nodes: Iterable[int]) -> Text:
        """In pieces, so that a line may break between them."""
        names = [self.names[node] for node in sorted(nodes)]
        names[0] = r"\{" + names[0]
        names[-1] += r"\}"
        return joined(", ", map(Math, names))

    def full_names(self, style: Style) -> Text:
        if not self.is_renamed:
            return ()
        pairs = (text(self.node(k), f" ({name})") for k, name in enumerate(self.network.nodes))
        return style.say("max-flow.task.names", names=joined(", ", pairs))

    def shown(self, flow: Vector | None, style: Style, side: frozenset[int] = frozenset()) -> list[Block]:
        """The arcs with a flow, or with their capacities alone."""
        rows = self._rows(flow)
        tables = self._tables(rows, style)
        figure = self._figure(self._places, rows, side) if self._places else None
        if figure is None:
            return list(tables)
        pattern = _label(rows, (style.plain(f"max-flow.shown.{name}") for name in rows))
        caption = style.say(f"max-flow.shown.caption.{'cut' if side else 'flow' if flow else 'plain'}", pattern=pattern)
        return [captioned(figure, caption)._replace(instead=tuple(tables))]

    @cached_property
    def _places(self) -> tuple[GridPlace, ...] | None:
        """The same for the task and its key, so they leave room for a flow in every arc."""
        if self.places or self.has_parallel_arcs or any(tail == head for tail, head in self.ends):
            return self.places
        full = self._rows(tuple(arc.capacity for arc in self.network.arcs))
        return next((one for one in layouts(len(self.names), self.ends) if self._figure(one, full, frozenset())), None)

    def _rows(self, flow: Vector | None) -> dict[str, Vector]:
        arcs = self.network.arcs
        rows = {"lower": tuple(arc.lower for arc in arcs)} if self.network.has_lower_bounds else {}
        return rows | ({"flow": flow} if flow else {}) | {"capacity": tuple(arc.capacity for arc in arcs)}

    def _figure(self, places: tuple[GridPlace, ...], rows: dict[str, Vector], side: frozenset[int]) -> Figure | None:
        labels = [(_label(rows, parts),) for parts in zip(*rows.values(), strict=True)]
        return picture(places, self.ends, [(Math(name),) for name in self.names], labels, side)

    def _tables(self, rows: dict[str, Vector], style: Style) -> list[Table]:
        count = len(self.ends)
        most = _ARCS_ACROSS if max(map(len, self.names)) < 8 else _ARCS_ACROSS // 2
        size = -(-count // -(-count // most))
        tables = []
        for arcs in (range(count)[start : start + size] for start in range(0, count, size)):
            head = [style.cell("max-flow.shown.arc"), *(Cell((self.arc(arc),)) for arc in arcs)]
            body = [
                [style.cell(f"max-flow.shown.{name}"), *(cell(maths.number(row[arc])) for arc in arcs)]
                for name, row in rows.items()
            ]
            tables.append(grid([head, *body], "l" + "c" * len(arcs)))
        return tables


def _label(rows: dict[str, Vector], parts: Iterable[object]) -> str:
    """3/5, or in brackets where a stroke would be misread."""
    has_fractions = any(amount.denominator > 1 for row in rows.values() for amount in row)
    if len(rows) + has_fractions > 2:
        return f"({', '.join(map(str, parts))})"
    return "/".join(map(str, parts))


def _typeset(name: str) -> str:
    """v12 as a letter with an index, and anything else but a letter or a number as text."""
    if match := re.fullmatch("([A-Za-z])([0-9]+)", name):
        return maths.indexed(match[1], match[2])
    return name if re.fullmatch("[A-Za-z]|[0-9]+", name) else maths.words(name)
