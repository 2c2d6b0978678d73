"""A story and its model in words: the statement, the definitions, the reasons, and the model in a box."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import groupby
from typing import Any

from simplexam.document import maths
from simplexam.document.blocks import Block, Boxed, Cell, Items, Keep, Paragraph, Table, cell, grid, listed
from simplexam.document.catalogue import Argument
from simplexam.document.text import Math, Text, bold, joined, text
from simplexam.exercises.model.builder import ModelBuilder, Noun, Phrase, RowGroup, Slot, phrase
from simplexam.exercises.model.scenario import DataTable, Scenario, StoryCondition
from simplexam.exercises.model.sums import LinearSum, ModelRow, shortened, symbol
from simplexam.explain.statement import ranges
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import equals
from simplexam.model.numbers import Vector
from simplexam.model.problem import Problem

# The terms of the objective that stand on one line.
_TERMS = 6


class Narrator:
    """Says a story's phrases. The setting's sentence comes first, then the family's, then the kind's."""

    def __init__(self, story: Scenario, style: Style) -> None:
        self.story, self.style = story, style
        family = f"model-{story.family if story.data == 'numbers' else story.data}"
        # The setting curve-minimax says what curve does, unless it has its own words.
        self._topics = (f"{family}.{story.setting}", f"{family}.{story.setting.split('-')[0]}", family, "model")

    def say(self, said: Phrase | str) -> Text:
        key, slots = phrase(said) if isinstance(said, str) else said
        arguments: dict[str, Argument] = {}
        for name, slot in {**self.story.facts(), **slots}.items():
            if isinstance(slot, Noun):
                arguments |= {f"{name}_{form}": self.style.tied(word) for form, word in self._forms(slot).items()}
            arguments[name] = self._argument(slot)
        return self.style.say(self._found(key), **arguments)

    def table(self, lines: DataTable) -> Table:
        def entry(slot: Slot) -> Cell:
            value = self._argument(slot)
            return cell(maths.number(value)) if isinstance(value, int | Fraction) else Cell(text(value))

        return grid([list(map(entry, line)) for line in lines], "l" + "c" * (len(lines[0]) - 1))

    def label(self, group: RowGroup) -> Text:
        return text(str(group.label)) if isinstance(group.label, int) else self.say(group.label)

    def _found(self, key: str) -> str:
        for topic in self._topics[:-1]:
            with suppress(KeyError):
                self.style.lookup(f"{topic}.{key}")
                return f"{topic}.{key}"
        return f"{self._topics[-1]}.{key}"

    def _forms(self, noun: Noun) -> dict[str, str]:
        return dict(self.style.lookup(self._found("items"))[noun.position])

    def _argument(self, slot: Slot) -> int | Fraction | str | Math | Text:
        match slot:
            case Noun():
                return self._forms(slot)["name"]
            case Phrase():
                return self.say(slot)
            case LinearSum() | ModelRow():
                return Math(slot.tex)
            case list():
                parts = map(self._argument, slot)
                said = [Math(maths.number(one)) if isinstance(one, int | Fraction) else one for one in parts]
                return self.style.listing(said) if said else ()
        return slot


def told(voice: Narrator, conditions: Sequence[StoryCondition[Any]], wording: Text) -> list[Block]:
    story = voice.story
    items = tuple((f"({k})", voice.say(one.sentence(story))) for k, one in enumerate(conditions, 1))
    lead = voice.say(phrase("besides", count=len(items)))
    intro, table = Paragraph(voice.say("intro")), voice.table(story.table())
    question = (prose(voice.say("question"), lead), Items(items))
    if story.data == "numbers":
        return [Keep((intro, table, *question, Paragraph(wording)))]
    examples = (voice.say(Phrase(f"examples.{one.name}", one.slots(story))) for one in conditions)
    example = voice.style.say("model-symbols.example", data=joined("; ", filter(None, (voice.say("given"), *examples))))
    return [Keep((prose(intro.text, question[0].text), question[1], Paragraph(wording), Paragraph(example), table))]


def explained(voice: Narrator, model: ModelBuilder) -> list[Block]:
    """The variables, the objective and the rows, each with its reason."""
    story, blocks = voice.story, list[Block]()
    if lines := story.groundwork():
        blocks.append(Keep((Paragraph(voice.say("groundwork")), voice.table(lines))))
    meanings = [*model.meanings, ("z", phrase("variables.objective"))]
    rows = tuple((cell(tex), cell(r"\dots"), Cell(voice.say(meaning))) for tex, meaning in meanings)
    blocks.append(Keep((prose(voice.say("key.variables"), voice.say("numbering")), Table(rows, "lcp"))))
    blocks.append(prose(voice.say("key.objective"), voice.say(Phrase("objective", model.about_goal))))
    numbered = []
    for group in model.groups:
        if isinstance(group.label, int):
            numbered.append((f"({group.label})", voice.say(group.reason)))
        else:
            title = "".join(map(str, voice.label(group)))
            blocks.append(prose(bold(title[0].upper(), title[1:], "."), voice.say(group.reason)))
    return [*blocks, Keep((Paragraph(voice.say("key.conditions")), Items(tuple(numbered))))]


def boxed(voice: Narrator, model: ModelBuilder, problem: Problem, optimum: Vector) -> list[Block]:
    style = voice.style
    lines = [
        (Cell() if k else style.cell(f"problem.{model.sense}"), cell(rf"\quad {tex}"), Cell())
        for k, tex in enumerate(
            [f"z = {model.general_goal}"] if model.general_goal else _objective_lines(model.objective)
        )
    ]
    first = len(lines)
    for group in model.groups:
        label = cell(r"\qquad " + maths.words(f"({''.join(map(str, voice.label(group)))})"))
        for k, row in enumerate(group.printed):
            head = style.cell("problem.subject_to") if len(lines) == first else Cell()
            lines.append((head, cell(rf"\quad {row}"), Cell() if k else label))
    whole = (Table(tuple(lines), "lll", tight=not model.general_goal), listed(*domains(model, problem)))
    note = Paragraph(style.topic("model.key").once("equivalent"), small=True)
    return [note, Boxed((*whole, Paragraph(checked(voice, problem, optimum))))]


def domains(model: ModelBuilder, problem: Problem) -> list[str]:
    """The variables' ranges, with dots for a long run of one letter."""
    if model.general_domains:
        return model.general_domains
    names = problem.names or ()
    runs = [list(run) for _, run in groupby(range(problem.n), lambda j: names[j][0])]
    listings = [r",\, ".join(shortened([symbol(names[j]) for j in run])) for run in runs]
    integer = [k for k, run in enumerate(runs) if run[0] in problem.integer]
    return ranges(listings, [problem.bounds[run[0]] for run in runs], integer)


def checked(voice: Narrator, problem: Problem, optimum: Vector) -> Text:
    pairs = zip(map(symbol, problem.names or ()), optimum, strict=True)
    plan = joined(", ", (equals(name, value) for name, value in pairs if value))
    key = "zero" if not plan else "all" if all(optimum) else "some"
    return voice.style.say(
        f"model.key.check.{key}", value=problem.value(optimum), plan=plan, lead=voice.say("key.lead")
    )


def _objective_lines(objective: LinearSum) -> Iterator[str]:
    count = -(-len(objective.terms) // _TERMS) if len(objective.terms) > _TERMS + 2 else 1
    each = -(-len(objective.terms) // count) or 1
    for start in range(0, len(objective.terms) or 1, each):
        tex = LinearSum(objective.terms[start : start + each]).tex
        yield rf"\qquad {{}} {'' if tex[0] == '-' else '+'} {tex}" if start else f"z = {tex}"
