"""Games whose payoffs follow from rules in words. The sentences are in the catalogue `game-rules`."""

from collections.abc import Callable
from math import gcd, lcm
from typing import NamedTuple

from simplexam.document.text import Text, passage
from simplexam.exercises.game.solve import Payoffs
from simplexam.explain.style import Style
from simplexam.model.errors import Place, one_of, require
from simplexam.model.serial import Json
from simplexam.model.stream import Stream
from simplexam.search.promises import MAX_DENOMINATOR

# When the row player wins, by the two numbers called.
WINS: dict[str, Callable[[int, int], bool]] = {
    "even": lambda x, y: (x + y) % 2 == 0,
    "odd": lambda x, y: (x + y) % 2 == 1,
    "thirds": lambda x, y: (x + y) % 3 == 0,
    "near": lambda x, y: abs(x - y) <= 1,
    "far": lambda x, y: abs(x - y) > 1,
}
# What the winner gets, by the winner's number and the loser's.
STAKES: dict[str, Callable[[int, int], int]] = {
    "sum": lambda winner, loser: winner + loser,
    "product": lambda winner, loser: winner * loser,
    "larger": max,
    "smaller": min,
    "winner": lambda winner, _: winner,
    "loser": lambda _, loser: loser,
}
_LARGEST_CALL, _LARGEST_STAKE, _LARGEST_PRIZE, _LARGEST_FINE = 8, 30, 50, 15


class NumberCalling(NamedTuple):
    """Both players call one of their numbers at once."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    wins: str
    stake: str

    @staticmethod
    def drawn(m: int, n: int, stream: Stream) -> "NumberCalling | None":
        rows, columns = (tuple(sorted(stream.shuffled(range(1, _LARGEST_CALL + 1))[:size])) for size in (m, n))
        story = NumberCalling(rows, columns, stream.choice([*WINS]), stream.choice([*STAKES]))
        return story if all(abs(a) <= _LARGEST_STAKE for row in story.payoffs() for a in row) else None

    def payoffs(self) -> Payoffs:
        wins, stake = WINS[self.wins], STAKES[self.stake]
        return [[stake(x, y) if wins(x, y) else -stake(y, x) for y in self.columns] for x in self.rows]

    def told(self, style: Style) -> Text:
        say = style.topic("game-rules.calling", **self._lists(style))
        return passage(say("call"), say(f"wins.{self.wins}"), say(f"stake.{self.stake}"))

    def explained(self, style: Style) -> Text:
        return style.say("game-rules.calling.matrix", **self._lists(style))

    def to_json(self) -> Json:
        return {"name": "calling", **self._asdict(), "rows": [*self.rows], "columns": [*self.columns]}

    def _lists(self, style: Style) -> dict[str, Text]:
        return {"rows": style.listing(map(str, self.rows)), "columns": style.listing(map(str, self.columns))}


class BoxGuessing(NamedTuple):
    """The column player hides a token in a box. A right guess wins that box's prize, and a wrong one costs the fine."""

    prizes: tuple[int, ...]
    fine: int

    @staticmethod
    def drawn(m: int, n: int, stream: Stream) -> "BoxGuessing | None":
        """A box is played in inverse proportion to its prize plus the fine, so the proportions are drawn first."""
        weights = [stream.between(1, 7) for _ in range(n)]
        if sum(weights) > MAX_DENOMINATOR["fractions"] or gcd(*weights) > 1 or len(set(weights)) < min(n, 3):
            return None
        scale, fine = lcm(*weights) * stream.between(1, 10), stream.between(1, _LARGEST_FINE)
        prizes = tuple(scale // weight - fine for weight in weights)
        return BoxGuessing(prizes, fine) if min(prizes) > 0 and max(prizes) <= _LARGEST_PRIZE else None

    def payoffs(self) -> Payoffs:
        return [[a if i == j else -self.fine for j in range(len(self.prizes))] for i, a in enumerate(self.prizes)]

    def told(self, style: Style) -> Text:
        say = style.topic("game-rules.guessing")
        prizes = style.listing(say(f"prize.{k}", prize=prize) for k, prize in enumerate(self.prizes, 1))
        return say("rules", boxes=len(self.prizes), prizes=prizes, fine=self.fine)

    def explained(self, style: Style) -> Text:
        return style.say("game-rules.guessing.matrix")

    def to_json(self) -> Json:
        return {"name": "guessing", "prizes": [*self.prizes], "fine": self.fine}


GameStory = NumberCalling | BoxGuessing
STORIES: dict[str, type[GameStory]] = {"calling": NumberCalling, "guessing": BoxGuessing}


def fitting(m: int, n: int) -> list[str]:
    """The stories that a game of this size can have."""
    return [name for name in STORIES if name == "calling" or m == n]


def story_from_json(stored: Json) -> GameStory:
    def word(field: str, choices: list[str]) -> str:
        return one_of(Place(within=f"data, story, {field}"), stored[field], choices)

    if word("name", [*STORIES]) == "guessing":
        return BoxGuessing(amounts(stored["prizes"]), *amounts([stored["fine"]]))
    rows, columns = amounts(stored["rows"]), amounts(stored["columns"])
    require(all([*calls] == sorted(set(calls)) for calls in (rows, columns)), "the numbers to call increase")
    return NumberCalling(rows, columns, word("wins", [*WINS]), word("stake", [*STAKES]))


def amounts(stored: list[int]) -> tuple[int, ...]:
    require(all(type(number) is int and 0 < number < 1000 for number in stored), "the rules have small whole numbers")
    return tuple(stored)
