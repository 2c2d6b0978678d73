"""What may be asked once the flow is greatest: whether the cut is unique, and which capacity is worth raising."""

from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from simplexam.document.blocks import Block, Keep, formula
from simplexam.document.text import Text, bold
from simplexam.exercises.max_flow import key, proof
from simplexam.exercises.max_flow.view import NetworkView
from simplexam.exercises.steps import Blank, Drawing, Step, yes_or_no
from simplexam.exercises.task import Task
from simplexam.explain.style import Style, prose
from simplexam.model.serial import Json


@dataclass(frozen=True)
class FlowQuestion(Task):
    view: NetworkView
    run: proof.Run

    def sink_side(self, style: Style) -> Block:
        """Both questions are answered from the nodes that can still send to the sink."""
        say = style.topic("max-flow.sink_side")
        return prose(bold(say("title")), say("found", side=self.view.node_set(self.run.sink_side)))

    @abstractmethod
    def conclusion(self, style: Style) -> Text:
        """A sentence for the frame at the end."""


class UniqueCut(FlowQuestion):
    def wording(self, style: Style) -> Text:
        return style.say("max-flow.unique.task")

    def solution(self, style: Style) -> list[Block]:
        say, undecided = style.topic("max-flow.unique"), self.run.undecided
        if self._is_unique():
            return [prose(bold(say("title")), say("rule"), say("all_decided"))]
        other = self.run.source_side | undecided
        nodes = style.listing(map(self.view.node, sorted(undecided)))
        found = say("undecided", nodes=nodes, count=len(undecided), side=self.view.node_set(other))
        return [Keep((prose(bold(say("title")), found), formula(f"c(S') = {key.capacity(self.run, other)}")))]

    def conclusion(self, style: Style) -> Text:
        return style.say(f"max-flow.unique.result.{self._verdict()}")

    def answer(self) -> Json:
        return {"unique_cut": self._is_unique()}

    def brief(self, style: Style) -> Text:
        return style.say(f"max-flow.unique.brief.{self._verdict()}")

    def steps(self, style: Style) -> list[Step]:
        asked = yes_or_no(style.say("max-flow.unique.question"), style, not self.run.undecided)
        return [Step(style.say("max-flow.unique.award"), 2, (Drawing(len(self.view.names)),), (asked,))]

    def _is_unique(self) -> bool:
        proof.verify_uniqueness(self.view.network, self.run)
        return not self.run.undecided

    def _verdict(self) -> str:
        return "yes" if self._is_unique() else "no"


class RaisedCapacity(FlowQuestion):
    def wording(self, style: Style) -> Text:
        return style.say("max-flow.raise.task")

    def solution(self, style: Style) -> list[Block]:
        say, helping = style.topic("max-flow.raise"), self._arcs()
        idle = [self.view.arc(arc) for arc in self.run.crossing(self.run.source_side)[0] if arc not in helping]
        rest = say("idle", arcs=style.listing(idle), count=len(idle)) if idle else ()
        return [prose(bold(say("title")), say("rule"), self._said("found", style), rest)]

    def conclusion(self, style: Style) -> Text:
        return self._said("result", style)

    def answer(self) -> Json:
        return {"raising": [arc + 1 for arc in self._arcs()]}

    def brief(self, style: Style) -> Text:
        return self._said("brief", style)

    def steps(self, style: Style) -> list[Step]:
        asked = Blank(style.say("max-flow.raise.question"), Fraction(len(self.run.bottlenecks)))
        return [Step(style.say("max-flow.raise.award"), 2, (Drawing(len(self.view.names)),), (asked,))]

    def _arcs(self) -> list[int]:
        proof.verify_bottlenecks(self.run)
        return self.run.bottlenecks

    def _said(self, name: str, style: Style) -> Text:
        if not (arcs := self._arcs()):
            return style.say(f"max-flow.raise.none.{name}")
        return style.say(f"max-flow.raise.{name}", arcs=style.listing(map(self.view.arc, arcs)), count=len(arcs))


# The values of the option `ask`.
QUESTIONS: dict[str, tuple[type[FlowQuestion], ...]] = {
    "none": (),
    "unique": (UniqueCut,),
    "raise": (RaisedCapacity,),
    "both": (UniqueCut, RaisedCapacity),
}
