"""The one interface of whatever a student is asked to do: a whole exercise, a part of one, or a single question."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from string import ascii_lowercase

from simplexam.document.blocks import Block, Items
from simplexam.document.text import Text, joined, passage
from simplexam.exercises.steps import Step
from simplexam.explain.style import Style
from simplexam.model.serial import Json


class Task(ABC):
    """A frozen value that holds its own data.

    `solution`, `answer` and `brief` raise VerificationError rather than return what fails its independent check.
    `steps` may leave slow checks out: an exam calls it for every candidate, and never prints it without the others.
    """

    @abstractmethod
    def wording(self, style: Style) -> Text:
        """What to do, without the data. It gives away neither the answer nor the outcome."""

    @abstractmethod
    def solution(self, style: Style) -> list[Block]:
        """The worked key, without a heading. That of an exercise or a part ends in a `Boxed` conclusion."""

    @abstractmethod
    def answer(self) -> Json:
        """The final answer, as JSON."""

    @abstractmethod
    def brief(self, style: Style) -> Text:
        """The final answer in one line, for the table of answers."""

    @abstractmethod
    def steps(self, style: Style) -> list[Step]:
        """The solution as values. The style changes their names and signs, and never the work."""

    def suits(self) -> bool:
        """Whether a problem that was drawn for another task makes a good one of this sort."""
        return True


class Composite(Task):
    """Several tasks, one after another."""

    @property
    @abstractmethod
    def tasks(self) -> Sequence[Task]: ...

    def wording(self, style: Style) -> Text:
        return passage(*(task.wording(style) for task in self.tasks))

    def solution(self, style: Style) -> list[Block]:
        return [block for task in self.tasks for block in task.solution(style)]

    def answer(self) -> Json:
        return {name: value for task in self.tasks for name, value in task.answer().items()}

    def brief(self, style: Style) -> Text:
        return joined("; ", (task.brief(style) for task in self.tasks))

    def steps(self, style: Style) -> list[Step]:
        return [step for task in self.tasks for step in task.steps(style)]

    def suits(self) -> bool:
        return all(task.suits() for task in self.tasks)


def label(position: int) -> str:
    """a), b), …"""
    return f"{ascii_lowercase[position]})"


def lettered(items: Iterable[Text]) -> Items:
    return Items(tuple((label(position), item) for position, item in enumerate(items)))
