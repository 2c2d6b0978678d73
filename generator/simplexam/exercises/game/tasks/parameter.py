"""`task=parameter`: the strategies and the value as functions of one unknown payoff."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep, Table, cell, formula, listed
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.game import key, planting, unknown
from simplexam.exercises.game.exercise import PencilTask, narrow_sizes
from simplexam.exercises.game.solve import SIDES, canonical
from simplexam.exercises.game.unknown import Affine, DominanceRange, GamePiece, OpenGame
from simplexam.exercises.steps import Blank, Step, numbers, without_zeros
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require
from simplexam.model.numbers import strings, strings_or_nulls, vector
from simplexam.model.problem import Bound
from simplexam.model.serial import Json
from simplexam.model.stream import Stream

# Where Moodle asks for the value. The same for every game, so they point to no range.
_ASKED = (-10, 0, 10)


@dataclass(frozen=True)
class GameWithUnknown(PencilTask):
    """`game` and the programme are those for t = 0."""

    place: tuple[int, int]
    task = "parameter"
    sizes = narrow_sizes(3, (2, 2))
    space = 14.0

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self | None:
        values = stream.shuffled(planting.payoff_range(2, stream))
        game = OpenGame([values[i * n : (i + 1) * n] for i in range(m)], (stream.below(m), stream.below(n)))
        if any(one.span == (None, None) for one in game.dominances()):
            return None
        pieces = game.pieces()
        if len(pieces) not in (3, 4) or not unknown.tile(pieces):
            return None
        whole = all(piece.span.lower is None or piece.span.lower.denominator == 1 for piece in pieces)
        varied = any(piece.is_saddle for piece in pieces) and any(piece.total[1] for piece in pieces)
        lines = len({i for one in pieces for i in one.rows}) + len({j for one in pieces for j in one.columns})
        return cls.on(game.whole_at(0), game.place) if whole and varied and lines == m + n else None

    @cached_property
    def open(self) -> OpenGame:
        self.check_data()
        (i, j), (m, n) = self.place, self.game.size
        require(i in range(m) and j in range(n) and self.game.payoffs[i][j] == 0, "the unknown payoff is stored as 0")
        return OpenGame(self.game.whole, self.place)

    @cached_property
    def pieces(self) -> list[GamePiece]:
        require(unknown.tile(pieces := self.open.pieces()), "one solution on each range")
        return pieces

    @cached_property
    def solved(self) -> tuple[list[GamePiece], list[DominanceRange]]:
        self.open.check(self.pieces, dominances := self.open.dominances())
        return self.pieces, dominances

    def matrix(self) -> Block:
        return formula(f"A = {maths.matrix(self.open.written())}")

    def solution(self, style: Style) -> list[Block]:
        (pieces, dominances), say = self.solved, style.topic("game-tasks.parameter")
        beaten = tuple(
            (style.cell(f"game-tasks.reduce.{side}", line=line + 1, **style.numbering([by])), cell(_within(span)))
            for side, line, by, span in dominances
        )
        rows = (tuple(map(cell, (_within(piece.span), *_results(piece)))) for piece in pieces)
        table = Table((tuple(map(cell, ("t", "p", "q", "v"))), *rows), "cccc", frozenset({1}))
        saddles = style.listing(Math(_within(span)) for span in self._saddle_ranges())
        return [
            *([Keep((prose(say("dominance")), Table(beaten, "ll")))] if beaten else [prose(say("undominated"))]),
            prose(say.once("rule")),
            *(block for piece in pieces for block in self._told(piece, style)),
            Boxed((prose(say("result")), table, prose(say("ends"), say("saddles", ranges=saddles) if saddles else ()))),
        ]

    def answer(self) -> Json:
        pieces, dominances = self.solved
        return {
            "pieces": [
                _ends(piece.span)
                | {
                    "saddle_point": [piece.rows[0] + 1, piece.columns[0] + 1] if piece.is_saddle else None,
                    "denominator": strings(vector(piece.total)),
                    "value": strings(vector(piece.value)),
                    "row_strategy": [strings(vector(share)) for share in piece.row],
                    "column_strategy": [strings(vector(share)) for share in piece.column],
                }
                for piece in pieces
            ],
            "dominated": [
                {"side": side, "line": k + 1, "by": by + 1, **_ends(span)} for side, k, by, span in dominances
            ],
        }

    def brief(self, style: Style) -> Text:
        def one(piece: GamePiece) -> Text:
            named = (Math(f"{name} = {result}") for name, result in zip("pqv", _results(piece), strict=True))
            return joined(": ", [Math(_within(piece.span)), joined(", ", named)])

        return joined("; ", map(one, self.solved[0]))

    def steps(self, style: Style) -> list[Step]:
        say, pieces = style.topic("game-tasks.parameter"), self.pieces
        ends = [piece.span.lower for piece in pieces if piece.span.lower is not None]
        changes = Blank(say("question.first"), ends[0]), Blank(say("question.last"), ends[-1])
        pure = numbers("v", *(vector(piece.value) for piece in pieces if piece.is_saddle))
        functions = (
            function
            for one in pieces
            if not one.is_saddle
            for function in (one.total, one.value, *one.row, *one.column, *(reply for _, _, reply in one.replies))
        )
        asked = tuple(Blank(say("question.value", t=t), self._value(Fraction(t))) for t in _ASKED)
        return [
            Step(say("award.dominance")),
            Step(say("award.ranges"), 1, (numbers("t", ends),), changes),
            Step(say("award.pure"), 1, (without_zeros(pure),)),
            Step(say("award.mixed"), 2, (without_zeros(numbers("v", *map(vector, functions))),), asked),
        ]

    def fingerprint(self) -> str:
        return canonical(self.open.written())

    def data(self) -> Json:
        return super().data() | {"unknown": [k + 1 for k in self.place]}

    @classmethod
    def own_fields(cls, data: Json) -> tuple[tuple[int, int]]:
        row, column = data["unknown"]
        return ((int(row) - 1, int(column) - 1),)

    def _value(self, t: Fraction) -> Fraction:
        return next(piece for piece in self.pieces if piece.span.allows(t)).at(t).value

    def _saddle_ranges(self) -> list[Bound]:
        """Neighbouring ranges are joined."""
        spans: list[Bound] = []
        for span in (piece.span for piece in self.pieces if piece.is_saddle):
            spans.append(Bound(spans.pop().lower, span.upper) if spans and spans[-1].upper == span.lower else span)
        return spans

    def _told(self, piece: GamePiece, style: Style) -> list[Block]:
        say, (p, q, value) = style.topic("game-tasks.parameter", range=Math(_within(piece.span))), _results(piece)
        if piece.is_saddle:
            return [prose(say("saddle", row=piece.rows[0] + 1, column=piece.columns[0] + 1, value=Math(value)))]
        used = {f"{side}s": key.lines_named(side, lines, style) for side, lines in zip(SIDES, piece[1:3], strict=True)}
        systems = (listed(*key.equations(self.open.written(), side, piece.rows, piece.columns)) for side in SIDES)
        reasons = [
            say(f"unused.{side}", line=line + 1, payoff=Math(_quotient(payoff, piece.total)))
            for side, line, payoff in piece.replies
        ]
        return [
            Keep((prose(say("mixed", **used)), *systems)),
            Keep((prose(say("solved")), listed(f"p = {p}", f"q = {q}", f"v = {value}"))),
            prose(*reasons, say("both" if reasons else "signs")),
        ]


def _ends(span: Bound) -> Json:
    return dict(zip(("from", "to"), strings_or_nulls(span), strict=True))


def _within(span: Bound) -> str:
    if span.lower is None:
        return r"t \in \mathbb{R}" if span.upper is None else rf"t \le {maths.number(span.upper)}"
    low = maths.number(span.lower)
    return rf"t \ge {low}" if span.upper is None else rf"{low} \le t \le {maths.number(span.upper)}"


def _results(piece: GamePiece) -> tuple[str, str, str]:
    p, q = (maths.row(_quotient(share, piece.total) for share in side) for side in (piece.row, piece.column))
    return p, q, _quotient(piece.value, piece.total)


def _quotient(above: Affine, below: Affine) -> str:
    (a, b), (c, d) = above, below
    if a * d == b * c:
        return maths.number(Fraction(b, d) if d else Fraction(a, c))
    common = gcd(a, b, c, d)
    top, bottom = _sum(a // common, b // common), _sum(c // common, d // common)
    return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"


def _sum(constant: int, slope: int) -> str:
    terms = [(slope, "t"), (constant, "")]
    return maths.linear(terms[::-1] if slope < 0 < constant else terms)
