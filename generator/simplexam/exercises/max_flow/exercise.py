"""The task on a network: its wording, its answer, its steps and its record."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Self

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Keep
from simplexam.document.text import Math, Text, joined, passage, text
from simplexam.exercises.exercise import ProgrammeExercise
from simplexam.exercises.max_flow import key, layout, proof
from simplexam.exercises.max_flow.questions import QUESTIONS, FlowQuestion
from simplexam.exercises.max_flow.view import NetworkView
from simplexam.exercises.steps import Blank, Drawing, Numbers, Step, numbers, yes_or_no
from simplexam.explain.style import Style, prose
from simplexam.model.errors import require
from simplexam.model.network import Network
from simplexam.model.numbers import Vector, strings
from simplexam.model.problem import Problem
from simplexam.model.serial import Json, problem_to_json, word_in

STORIES = ("water", "data", "freight", "traffic", "gas")
MOST_NODES, MOST_ARCS, MOST_PATHS, MOST_DIGITS = 20, 48, 30, 12


@dataclass(frozen=True)
class GreatestFlow(ProgrammeExercise):
    """`places` holds where a drawn network has its nodes, and `ask` names the further questions."""

    network: Network
    places: tuple[layout.GridPlace, ...] | None = None
    ask: str = "none"
    story: str | None = None
    space = 11.0

    @cached_property
    def problem(self) -> Problem:
        return self.network.programme()

    @cached_property
    def run(self) -> proof.Run:
        return proof.solved(self.network)

    @cached_property
    def view(self) -> NetworkView:
        return NetworkView(self.network, self.places)

    @property
    def rounds(self) -> int:
        return len(self.run.paths)

    @property
    def value(self) -> Fraction:
        return self.network.value(self.run.flow)

    @property
    def questions(self) -> list[FlowQuestion]:
        return [question(self.view, self.run) for question in QUESTIONS[self.ask]]

    def result(self) -> Vector:
        return self.run.flow

    def too_large(self) -> str | None:
        amounts = [*self.run.upper, *self.run.lower, *self.run.flow, self.value]
        for count, most, what in (
            (len(self.network.nodes), MOST_NODES, "nodes"),
            (len(self.network.arcs), MOST_ARCS, "arcs"),
            (len(self.run.paths), MOST_PATHS, "augmenting paths"),
            (max(len(str(amount)) for amount in amounts), MOST_DIGITS, "characters in a number"),
        ):
            if count > most:
                return f"the network has {count} {what}, and a key holds {most}"
        return None

    def wording(self, style: Style) -> Text:
        view, network = self.view, self.network
        say = style.topic("max-flow.task", source=view.node(0), sink=view.node(-1))
        start = "bounded" if network.has_lower_bounds else "given" if network.flow else "zero"
        inner = network.nodes[1:-1]
        is_lettered = not view.is_renamed and all(re.fullmatch("[A-Za-z]", name) for name in inner)
        order = joined(", ", map(view.node, range(1, len(inner) + 1)))
        pairs = {frozenset(ends) for ends in view.ends}
        sentences = [
            style.say(f"max-flow.story.{self.story}.task") if self.story else say("find"),
            style.say(f"max-flow.story.{self.story}.lower") if self.story and start == "bounded" else (),
            say(f"start.{start}"),
            say.once("rule") if is_lettered or len(inner) < 2 else say("rule_ordered", order=order),
            say("twins") if len(pairs) < len(set(view.ends)) else (),
            say("parallel") if view.has_parallel_arcs else (),
            say("prove"),
            *(question.wording(style) for question in self.questions),
            view.full_names(style),
        ]
        return passage(*sentences)

    def statement(self, style: Style) -> list[Block]:
        return [Keep((prose(self.wording(style)), *self.view.shown(self.network.flow, style)))]

    def solution(self, style: Style) -> list[Block]:
        view, run, questions = self.view, self.run, self.questions
        result = prose(
            style.say(f"max-flow.story.{self.story}.result", value=self.value) if self.story else (),
            style.say("max-flow.key.result", value=self.value, side=view.node_set(run.source_side)),
            *(question.conclusion(style) for question in questions),
        )
        return [
            *key.paths(view, run, style),
            *key.cut(view, run, style),
            *(question.sink_side(style) for question in questions[:1]),
            *(block for question in questions for block in question.solution(style)),
            Boxed((result,)),
        ]

    def answer(self) -> Json:
        run, nodes = self.run, self.network.nodes
        paths = [
            {"nodes": [*(nodes[hop.previous] for hop in one.path), nodes[-1]], "increment": str(one.increment)}
            for one in run.paths
        ]
        found: Json = {"status": "optimal", "value": str(self.value), "flow": strings(run.flow), "paths": paths}
        found["cut"] = [nodes[node] for node in sorted(run.source_side)]
        return found | {name: value for question in self.questions for name, value in question.answer().items()}

    def brief(self, style: Style) -> Text:
        side = text(Math("S = {}"), self.view.node_set(self.run.source_side))
        further = (question.brief(style) for question in self.questions)
        return joined("; ", [Math(f"|f| = {maths.number(self.value)}"), side, *further])

    def steps(self, style: Style) -> list[Step]:
        """Another order of paths gives another flow, but the same value and the same labelled nodes."""
        run, say = self.run, style.topic("max-flow")
        steps = []
        for number, (one, after) in enumerate(zip(run.paths, run.rounds[1:], strict=True), 1):
            flows = numbers("f", (after.flow[hop.arc] for hop in one.path))
            written = (Drawing(len(one.path) + 1), Numbers(r"\delta", (one.increment,)), flows)
            increment = (Blank(say("question.increment", number=number), one.increment),)
            step = Step(say("award.path", number=number), 2, written, passage=say("key.path", number=number))
            steps.append(step._replace(asked=increment) if number == 1 else step._replace(practised=increment))
        sides = tuple(
            yes_or_no(say("question.side", node=self.view.node(node)), style, node in run.source_side)
            for node in range(1, run.graph.sink)
        )
        capacities = numbers("c(S)", (run.upper[arc] for arc in run.crossing(run.source_side)[0]))
        return [
            *steps,
            Step(say("award.value"), 1, (Numbers("|f|", (self.value,)),), (Blank(say("question.value"), self.value),)),
            Step(say("award.cut"), 2, (Drawing(len(run.source_side)),), sides, passage=say("key.cut")),
            Step(say("award.proof"), 1, (capacities,)),
            *(step for question in self.questions for step in question.steps(style)),
        ]

    def data(self) -> Json:
        places = self.places and [list(place) for place in self.places]
        return {**self.network.to_json(), "places": places, "ask": self.ask, "story": self.story}

    @classmethod
    def from_json(cls, kind: str, stored: Json) -> Self:
        data = stored["data"]
        network = Network.from_json({"network": data["network"]})
        require(problem_to_json(network.programme()) == stored["problem"], "the programme belongs to the network")
        ask = word_in(data, "ask", QUESTIONS)
        story = None if data["story"] is None else word_in(data, "story", STORIES)
        require(not story or (network.source, network.sink) == ("s", "t"), "a story leads from s to t")
        places = None if data["places"] is None else tuple((x, y) for x, y in data["places"])
        if places is not None:
            on_grid = all(
                type(x) is type(y) is int and 0 <= x < layout.MOST_COLUMNS and y in layout.ROWS for x, y in places
            )
            require(on_grid and len(places) == len(network.nodes), "each node has a place on the grid")
            require(layout.is_clean(proof.ends_of(network), places), "no arcs cross")
        return cls(kind, network, places, ask, story)
