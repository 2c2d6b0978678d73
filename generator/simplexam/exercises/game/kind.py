"""Tasks on a zero-sum matrix game: which may be ordered, in which sizes and with which options."""

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.game import search, stories
from simplexam.exercises.game.exercise import GameSize, GameTask, PencilTask
from simplexam.exercises.game.solve import SIDES
from simplexam.exercises.game.tasks.by_hand import FullyMixedGame, ReducibleGame
from simplexam.exercises.game.tasks.check import ClaimedEquilibrium
from simplexam.exercises.game.tasks.general import GameOfAnySize
from simplexam.exercises.game.tasks.graphical import PicturedGame
from simplexam.exercises.game.tasks.parameter import GameWithUnknown
from simplexam.exercises.game.tasks.programme import PlayersProgramme
from simplexam.exercises.game.tasks.rules import GameFromRules
from simplexam.exercises.game.tasks.saddle import SaddleGame
from simplexam.exercises.game.tasks.simplex import GameExercise
from simplexam.exercises.game.tasks.symmetric import SymmetricGame
from simplexam.exercises.kind import Kind
from simplexam.exercises.shared.shapes import plain_shape, refuse_pivoting
from simplexam.model.errors import InputError, Message, Place, SearchError, one_of
from simplexam.model.order import LEVELS, Order
from simplexam.model.problem import Problem
from simplexam.model.serial import Json
from simplexam.model.stream import Stream

_CLASSES: tuple[type[GameTask], ...] = (
    GameExercise,
    ReducibleGame,
    PicturedGame,
    ClaimedEquilibrium,
    PlayersProgramme,
    GameFromRules,
    GameWithUnknown,
    SaddleGame,
    FullyMixedGame,
    SymmetricGame,
    GameOfAnySize,
)
TASKS = {one.task: one for one in _CLASSES}
# The tasks that each further option belongs to. Given without a task, it orders the first of them.
_OWNERS = {"dominance": ("reduce",), "verdict": ("check", "saddle"), "player": ("programme",), "story": ("rules",)}
# How many attempts at one game may fail in a row.
_BUDGET = 20_000


class MatrixGame(Kind):
    name = "game"
    summary = "A matrix game: strategies and value by the simplex method, dominance or a picture, and other tasks"
    exercise = GameExercise
    levels = ("fractions",)
    senses = ("max",)
    variables = range(2, 8)
    constraints = range(2, 8)
    takes = frozenset({"pivots"})
    options = MappingProxyType(
        {
            "task": tuple(TASKS),
            "dominance": ("any", "mixtures", "pure"),
            "verdict": ("any", "yes", "no"),
            "player": ("any", *SIDES),
            "story": ("any", *stories.STORIES),
        }
    )

    def resolve(self, order: Order) -> Order:
        options = self.with_task(order, _OWNERS)
        task = options["task"]
        if task != "solve":
            refuse_pivoting(order, task)
        elif (level := one_of("numbers", order.numbers or "fractions", LEVELS)) != "fractions":
            raise InputError.saying(
                f"`numbers={level}` promises whole vertices, but the variables of a game are scaled probabilities "
                "between 0 and 1, and whole pivots with denominators up to 6 would start every game alike; "
                "the kind game offers only fractions, with denominators up to 12: "
                "write that, or leave the option out"
            )
        m, n = _size(order, task, options["story"])
        order = super().resolve(replace(order, constraints=m, variables=n, options=options))
        if order.pivots is not None:
            search.check(plain_shape(order))
        return order

    def for_exam(self, order: Order) -> Order:
        """All variants get the same player and the same story."""
        if order.options["task"] == "solve":
            # Fully mixed games are too few for a class, and could be the only ones with the work that the variants get.
            return replace(order, pivots=order.pivots or search.usual_pivots(plain_shape(order)))
        settled = {"programme": {"player": "row"}, "rules": {"story": "calling"}}.get(order.options["task"], {})
        options = {name: settled.get(name, value) if value == "any" else value for name, value in order.options.items()}
        return replace(order, options=options)

    def draws(self, order: Order, stream: Stream) -> Iterator[GameTask]:
        shape, task = plain_shape(order), TASKS[order.options["task"]]
        if not issubclass(task, PencilTask):
            for game, trace in search.games(shape, stream, exact=order.pivots is not None):
                yield task(self.name, trace, game)
            return
        m, n = shape.constraints, shape.variables
        while found := next(filter(None, (task.attempt(m, n, order.options, stream) for _ in range(_BUDGET))), None):
            yield found
        raise SearchError.saying(f"found no {m}×{n} game for `options.task={task.task}`; try another size")

    def adopt(self, problem: Problem, order: Order) -> Exercise:
        raise InputError(
            "the kind game draws its own data and cannot take a problem from a file, "
            "which holds a linear programme and not a payoff matrix"
        )

    def restore(self, stored: Json) -> Exercise:
        task = one_of(Place(within="data, task"), stored["data"].get("task", "solve"), TASKS)
        return TASKS[task].from_json(self.name, stored)


def _size(order: Order, task: str, story: str) -> GameSize:
    """The size nearest to the task's usual one that has the ordered rows and columns."""
    allowed, usual, words = TASKS[task].sizes
    rows, columns = order.constraints, order.variables
    fitting = [(m, n) for m, n in allowed if rows in (None, m) and columns in (None, n)]
    if not fitting:
        field = "constraints" if rows is not None and all(m != rows for m, _ in allowed) else "variables"
        given = f"{rows}×{columns}" if None not in (rows, columns) else getattr(order, field)
        raise InputError(Message(f"a game with `options.task={task}` has {words}, not {given}"), field)
    if not (fitting := [size for size in fitting if story in ("any", *stories.fitting(*size))]):
        raise InputError.saying(f"`options.story={story}` needs as many `variables` as `constraints`")
    return min(fitting, key=lambda size: abs(size[0] - usual[0]) + abs(size[1] - usual[1]))


KIND = MatrixGame()
