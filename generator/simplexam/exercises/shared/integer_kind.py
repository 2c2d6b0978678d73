"""What may be ordered of both kinds of integer programming."""

from typing import TYPE_CHECKING, TypeVar, cast

from simplexam.exercises.kind import Kind
from simplexam.exercises.shared.integer_exercise import IntegerExercise
from simplexam.exercises.shared.integer_stories import STORIES
from simplexam.model.errors import InputError, one_of
from simplexam.model.order import RULES, TIES, Order
from simplexam.model.problem import Problem, Sense
from simplexam.model.stream import Stream

if TYPE_CHECKING:
    from simplexam.search.integer_problems import IntegerShape

E = TypeVar("E", bound=IntegerExercise)
SHARED_OPTIONS = {"start": ("slack", "given"), "story": ("none", "yes")}


class IntegerKind(Kind):
    levels = ("nice", "fractions")
    rules = ("dantzig",)
    constraints = range(2, 4)
    variables = range(2, 4)
    size = (2, 2)
    takes = frozenset({"pivots"})

    def shape_of(self, order: Order, *, tableaux: bool) -> "IntegerShape":
        # The searches are slow to load.
        from simplexam.search.integer_problems import IntegerShape
        from simplexam.search.promises import MAX_DENOMINATOR

        limit, signed = MAX_DENOMINATOR[str(order.numbers)], order.options["story"] == "none"
        return IntegerShape(
            order.variables or 2, order.constraints or 2, cast(Sense, order.sense), limit, tableaux, signed
        )

    def drawn_fields(self, order: Order, family: str, stream: Stream) -> tuple[str | None, bool, str, str]:
        """The fields of an `IntegerExercise` after its programme."""
        story = stream.choice(STORIES[family]) if order.options["story"] == "yes" else None
        return story, order.options["start"] == "given", str(order.rule), str(order.ties)

    def own_fields(self, problem: Problem, order: Order) -> tuple[None, bool, str, str]:
        """The same for a teacher's own problem."""
        options = self.options_of(order)
        if not problem.integer:
            self.refuse_problem("it has no integer variable")
        if options["story"] == "yes":
            raise InputError.saying("`options.story=yes` does not apply to your own problem")
        rule, ties = one_of("rule", order.rule or RULES[0], RULES), one_of("ties", order.ties or TIES[0], TIES)
        return None, options["start"] == "given", rule, ties

    def solved(self, exercise: E) -> E:
        """A teacher's own exercise, once it is known to have an answer and a tableau to give."""
        if exercise.given and not exercise.can_be_given:
            raise InputError.saying(
                "`options.start=given` needs a relaxation with an optimal tableau that a task can show"
            )
        exercise.result()
        return exercise
