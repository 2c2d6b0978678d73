"""A teacher's own text as an exercise. It is never drawn, so there is no kind to order."""

import re
from dataclasses import dataclass, field
from typing import Self

from simplexam.document.blocks import PICTURE_FILE, Block, Image, Paragraph
from simplexam.document.markup import marked_up
from simplexam.document.text import Text, passage
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.steps import Step
from simplexam.explain.style import Style
from simplexam.model.errors import require
from simplexam.model.serial import Json

NAME = "text"
# In characters.
LONGEST_TEXT, LONGEST_SOLUTION, _BRIEF = 10_000, 20_000, 120
# In centimetres.
MOST_ROOM, WIDEST, TALLEST = 50, 17, 20


@dataclass(frozen=True)
class OwnQuestion(Exercise):
    """Only `text` and `picture` are its data: a new model answer or more room leaves it the same question."""

    text: str
    picture: Image | None = None
    model_answer: str = field(default="", compare=False)
    room: float = field(default=Exercise.space, compare=False)

    @property
    def pictures(self) -> tuple[str, ...]:
        return (self.picture.file,) if self.picture else ()

    def statement(self, style: Style) -> list[Block]:
        return [*marked_up(self.text, style), *filter(None, [self.picture])]

    def wording(self, style: Style) -> Text:
        return passage(*(block.text for block in self.statement(style) if isinstance(block, Paragraph)))

    def solution(self, style: Style) -> list[Block]:
        return marked_up(self.model_answer, style) or [style.paragraph("own-question.unsolved")]

    def answer(self) -> Json:
        return {"solution": self.model_answer or None}

    def brief(self, style: Style) -> Text:
        match marked_up(self.model_answer, style):
            case []:
                return style.say("own-question.unsolved")
            case [Paragraph(text, _)] if len(self.model_answer) <= _BRIEF:
                return text
        return style.say("own-question.long")

    def steps(self, style: Style) -> list[Step]:
        return [Step(style.say("own-question.step"))]

    def work_space(self) -> float:
        return self.room

    def copyable_answer(self) -> Json:
        return self.data()

    def data(self) -> Json:
        image = self.picture
        picture = image and {"file": image.file, "width": f"{image.width:g}", "height": f"{image.height:g}"}
        return {"text": self.text, "picture": picture}

    def to_json(self) -> Json:
        return {**super().to_json(), "space": f"{self.room:g}"}

    @classmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        text, picture = stored["data"]["text"], stored["data"]["picture"]
        answer, room = stored["answer"]["solution"] or "", float(stored["space"])
        require(0 < len(text.strip()) <= LONGEST_TEXT and len(answer) <= LONGEST_SOLUTION, "the texts have a length")
        require(0 <= room <= MOST_ROOM, "the room fits a sheet")
        image = None if picture is None else Image(picture["file"], float(picture["width"]), float(picture["height"]))
        if image:
            named = bool(re.fullmatch(PICTURE_FILE, image.file))
            require(named and 0 < image.width <= WIDEST and 0 < image.height <= TALLEST, "the picture fits a sheet")
        marked_up(text), marked_up(answer)
        return cls(kind, text, image, answer, room)
