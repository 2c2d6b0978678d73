"""What an exam says above its problems, and how it is laid out."""

import datetime
from typing import Any, NamedTuple

from simplexam.document.blocks import Block
from simplexam.document.markup import paragraphs
from simplexam.explain.style import Style
from simplexam.publish.record import Record


class ExamHeading(NamedTuple):
    """The heading of every sheet. The title is the record's."""

    course: str = ""
    school: str = ""
    date: datetime.date | None = None
    minutes: int | None = None
    instructions: str = ""
    aids: str = ""
    duplex: bool = False
    room: str = "space"  # "none", "space" or "grids"

    def to_json(self) -> dict[str, Any]:
        """The heading as a record stores it."""
        return {**self._asdict(), "date": self.date.isoformat() if self.date else None}


def heading_of(record: Record) -> ExamHeading:
    """The heading that a record holds."""
    data = record.details.get("head", {})
    known = {key: data[key] for key in ExamHeading._fields if key in data}
    if known.get("date"):
        known["date"] = datetime.date.fromisoformat(known["date"])
    return ExamHeading(**known)


def rules_of(record: Record, style: Style) -> list[Block]:
    """The instructions, which in a record of format 1 hold no formulas, and the aids."""
    heading = heading_of(record)
    aids = [style.paragraph("exam.aids", aids=heading.aids)] if heading.aids else []
    return [*paragraphs(heading.instructions, formulas=record.format > 1), *aids]
