"""Which orders a report takes, and its exercises for one."""

from collections.abc import Iterator
from dataclasses import replace

from simplexam.exercises.formulation.search import SETTINGS
from simplexam.exercises.formulation.tasks import StoryExercise
from simplexam.exercises.sensitivity.solve import has_one_basis
from simplexam.exercises.sensitivity.what_if import problems, search
from simplexam.exercises.sensitivity.what_if.exercise import ReportExercise
from simplexam.exercises.sensitivity.what_if.printout import Printout
from simplexam.exercises.shared.shapes import plain_shape
from simplexam.exercises.shared.vertex_problems import solved
from simplexam.model.errors import InputError, SearchError
from simplexam.model.order import RULES, TIES, Order
from simplexam.model.stream import Stream

SIZES = range(3, 6)
USUAL = 4


def with_defaults(order: Order, setting: str) -> Order:
    sense = order.sense or (SETTINGS[setting]["sense"] if setting != "any" else None)
    variables, constraints = (USUAL if size is None else size for size in (order.variables, order.constraints))
    return replace(order, sense=sense, variables=variables, constraints=constraints)


def checked(order: Order) -> Order:
    """A resolved order, unless no report can meet it."""
    for field in ("variables", "constraints"):
        if (size := getattr(order, field)) not in SIZES:
            raise InputError(f"a solver's report takes {SIZES[0]} to {SIZES[-1]}, not {size}", field)
    if order.numbers == "fractions":
        raise InputError.saying("`numbers=fractions`: a solver's report prints decimals; use nice or integer")
    for field, usual in (("rule", RULES[0]), ("ties", TIES[0])):
        if getattr(order, field) != usual:
            raise InputError.saying(f"`{field}` does not apply to a solver's report, in which nobody pivots")
    if not _settings(order):
        name = order.options["setting"]
        raise InputError.saying(
            f"`options.setting={name}` is a {SETTINGS[name]['sense']} problem; leave out `sense={order.sense}`"
        )
    return order


def draws(kind: str, order: Order, stream: Stream) -> Iterator[ReportExercise]:
    while True:
        setting, beyond = stream.choice(_settings(order)), stream.choice(search.PATTERNS)
        for problem, cast in problems.stories(plain_shape(order), setting, stream):
            report = Printout(trace := solved(problem, order))
            if has_one_basis(trace) and (questions := search.questions(report, cast, beyond, stream)):
                yield ReportExercise(kind, trace, StoryExercise(kind, trace, cast), questions)
                break
        else:
            raise SearchError.saying(
                f"found no report for the setting {setting} within the search budget; "
                "try `numbers=nice`, another size or another `options.setting`"
            )


def _settings(order: Order) -> list[str]:
    return [
        name
        for name, setting in SETTINGS.items()
        if order.options["setting"] in ("any", name) and setting["sense"] == order.sense
    ]
