"""`task=rules`: the payoff matrix from rules in words, and then the solution by hand."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from simplexam.document.blocks import Block, Keep
from simplexam.document.text import Math, Text, joined
from simplexam.exercises.game import dominance, stories
from simplexam.exercises.game.equalising import are_nice, equaliser
from simplexam.exercises.game.exercise import any_sizes
from simplexam.exercises.game.solve import Game
from simplexam.exercises.game.stories import GameStory
from simplexam.exercises.game.tasks.by_hand import GameByHand
from simplexam.exercises.steps import Blank, Step, numbers
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require
from simplexam.model.numbers import strings
from simplexam.model.serial import Json
from simplexam.model.stream import Stream

# How many games of one story are tried before another story is drawn.
_TRIES = 400


def matrix_step(game: Game, style: Style) -> Step:
    say = style.topic("game-rules")
    cells = ((i, j, a) for i, row in enumerate(game.payoffs, 1) for j, a in enumerate(row, 1))
    asked = tuple(Blank(say("question", row=i, column=j), a) for i, j, a in cells)
    return Step(say("award"), 3, (numbers("A", *game.payoffs),), asked)


@dataclass(frozen=True)
class GameFromRules(GameByHand):
    story: GameStory
    task = "rules"
    sizes = any_sizes(4, (3, 3))
    space = 13.0
    mixtures = False

    @classmethod
    def attempt(cls, m: int, n: int, options: Mapping[str, str], stream: Stream) -> Self | None:
        name = stream.choice(stories.fitting(m, n)) if options["story"] == "any" else options["story"]
        drawn = filter(None, (stories.STORIES[name].drawn(m, n, stream) for _ in range(_TRIES)))
        story = next(filter(_is_solved_by_hand, drawn), None)
        return cls.on(story.payoffs(), story) if story else None

    def check_data(self) -> None:
        super().check_data()
        require(Game.of(self.story.payoffs()) == self.game, "the payoffs follow from the rules")

    def given(self, style: Style) -> list[Block]:
        return [prose(self.story.told(style))]

    def wording(self, style: Style) -> Text:
        return style.say("game-rules.task")

    def solution(self, style: Style) -> list[Block]:
        matrix = Keep((prose(self.story.explained(style)), self.matrix()))
        whole = [] if self.reduction.discards else [style.paragraph("game-rules.undominated")]
        return [matrix, *whole, *super().solution(style)]

    def answer(self) -> Json:
        return super().answer() | {"payoffs": list(map(strings, self.game.payoffs))}

    def brief(self, style: Style) -> Text:
        rows = r";\ ".join(r",\, ".join(strings(row)) for row in self.game.payoffs)
        return joined("; ", [Math(f"A = ({rows})"), super().brief(style)])

    def steps(self, style: Style) -> list[Step]:
        return [matrix_step(self.game, style), *super().steps(style)]

    def data(self) -> Json:
        return super().data() | {"story": self.story.to_json()}

    @classmethod
    def own_fields(cls, data: Json) -> tuple[GameStory]:
        return (stories.story_from_json(data["story"]),)


def _is_solved_by_hand(story: GameStory) -> bool:
    payoffs = story.payoffs()
    if max(map(min, payoffs)) == min(map(max, zip(*payoffs, strict=True))):
        return False
    _, rows, columns = dominance.reduction(payoffs, mixtures=False)
    # Four equations are quick only where all the payoffs off the diagonal are equal.
    if len(rows) != len(columns) or (len(rows) > 3 and isinstance(story, stories.NumberCalling)):
        return False
    weights = equaliser(payoffs, rows, columns)
    nice = are_nice([weights.row[i] for i in rows]) and are_nice([weights.column[j] for j in columns])
    return nice and Game.of(payoffs).is_strict(weights.normalised())
