"""A reader and grader of Moodle's cloze fields that shares no code with the writer."""

import html
import re
from typing import NamedTuple

FIELD = re.compile(r"\{(\d*):([A-Z_]+):(.*?)(?<!\\)\}", re.DOTALL)
# A tilde or a hash separates, unless it is escaped or continues an entity.
UNESCAPED = r"(?<!\\)(?<!&)(?<!&amp;)"
EMOTICONS = [
    *re.split(" ", ":-) :) :-D ;-) :-/ V-. :-P :-p B-) ^-) 8-) :o) :-( :( 8-. :-I :-X 8-o P-| 8-[ xx-P |-. }-] ^-^"),
    *(f"({word})" for word in ("grr", "h", "heart", "y", "n", "martin", " ")),
]


def emoticons(text):
    """What the emoticon filter would replace, before or after entities are decoded."""
    return [face for face in EMOTICONS if face in text or face in html.unescape(text)]


class Field(NamedTuple):
    weight: int
    type: str
    alternatives: list[tuple[str, float]]

    @property
    def right(self):
        return [text for text, share in self.alternatives if share == 1]

    @property
    def width(self):
        return max(len(text.encode()) for text, _ in self.alternatives)

    def mark(self, response):
        for text, share in self.alternatives:
            pattern = ".*".join(map(re.escape, text.split("*"))) if self.type == "SHORTANSWER" else re.escape(text)
            if re.fullmatch(pattern, response.strip(), re.IGNORECASE):
                return self.weight * share
        return 0


def fields(text):
    return [
        Field(int(weight or "1"), kind, [_alternative(piece) for piece in re.split(UNESCAPED + "~", body)])
        for weight, kind, body in FIELD.findall(text)
    ]


def score(text, responses):
    """The share of the question's mark."""
    found = fields(text)
    return sum(f.mark(r) for f, r in zip(found, responses, strict=True)) / sum(f.weight for f in found)


def _alternative(piece):
    sure, percent, rest = re.fullmatch(r"(?:(=)|%(-?\d+)%)?(.+)", piece, re.DOTALL).groups()
    answer = html.unescape(re.split(UNESCAPED + "#", rest)[0]).replace(r"\}", "}").replace(r"\#", "#")
    return answer.strip(), 1 if sure else int(percent or 0) / 100
