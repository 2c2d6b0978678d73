"""A problem with a parameter in the words of a story. The settings are those of `formulation`."""

from simplexam.document.blocks import Block, Keep
from simplexam.exercises.formulation.search import ACROSS, SETTINGS, Cast
from simplexam.exercises.parametric.display import WithParameter
from simplexam.exercises.sensitivity.what_if.words import StoryOfChanges
from simplexam.explain.style import prose
from simplexam.model.errors import require
from simplexam.model.numbers import Vector
from simplexam.model.parameter import ParametricProblem
from simplexam.model.problem import NON_NEGATIVE, Problem
from simplexam.model.stream import Stream


def settings(sense: str) -> list[str]:
    """Those whose products can be divided, as a plan that moves with t must be."""
    return [name for name, setting in SETTINGS.items() if setting["sense"] == sense and not setting["whole"]]


def drawn_cast(problem: Problem, plan: Vector, stream: Stream) -> Cast | None:
    """In a setting where the costs and the best plan are plausible. A dearer product gets the greater cost."""
    fitting = [
        name
        for name in settings(problem.sense)
        if max(plan) <= SETTINGS[name]["most"] and max(problem.objective) <= SETTINGS[name]["worths"][1][1]
    ]
    if not fitting:
        return None
    name = stream.choice(fitting)
    products, resources = (list(SETTINGS[name][what]) for what in ("products", "resources"))
    by_price = sorted(stream.shuffled(products)[: problem.n], key=products.index)
    columns = sorted(range(problem.n), key=problem.objective.__getitem__)
    chosen = tuple(by_price[columns.index(j)] for j in range(problem.n))
    layout = stream.choice(("columns", "rows")) if problem.m <= ACROSS else "columns"
    return Cast(name, chosen, tuple(stream.shuffled(resources)[: problem.m]), layout)


def check(posed: ParametricProblem, cast: Cast) -> None:
    base = posed.base
    require(cast.setting in settings(base.sense) and cast.products_in in ("columns", "rows"), "the story can be told")
    for what, names, size in (("products", cast.products, base.n), ("resources", cast.resources, base.m)):
        known = set(names).intersection(SETTINGS[cast.setting][what])
        require(
            len(names) == len(known) == size, "the story has a product for each variable and a resource for each row"
        )
    relations = {row.relation for row in base.constraints}
    require(relations == {"<=" if base.sense == "max" else ">="} and base.is_non_negative, "the story's limits")
    require(posed.span == NON_NEGATIVE and any(posed.slopes) and not base.constant, "the story's parameter")


def told(cast: Cast, page: WithParameter) -> list[Block]:
    """The story for t = 0, and what each unit of t changes."""
    posed, say = page.posed, page.say
    story = StoryOfChanges(posed.base, cast, page.style)

    changes = []
    for way, sign in (("up", 1), ("down", -1)):
        sizes = [(k, abs(slope)) for k, slope in enumerate(posed.slopes) if slope * sign > 0]
        if posed.moving == "objective":
            for position, (k, size) in enumerate(sizes):
                key = "likewise" if position else way
                changes.append(say(f"story.{key}", worth=story.worth_of(k), money=story.money(size)))
        elif sizes:
            changes.append(say(f"story.{way}", amounts=page.style.listing(story.stock(*one) for one in sizes)))
    return [*story.told(), prose(say("story.changes", changes=page.style.listing(changes)))]


def model(cast: Cast, page: WithParameter) -> list[Block]:
    variables = StoryOfChanges(page.posed.base, cast, page.style).variables()
    return [variables, Keep((prose(page.say("story.model")), *page.programme().blocks))]
