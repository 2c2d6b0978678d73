"""An exercise from a record, which anyone may have edited."""

from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import kind_for
from simplexam.model.errors import InputError, MismatchError, Place, as_argument, require
from simplexam.model.order import Order
from simplexam.model.serial import Json


def exercise_from_json(stored: Json, place: Place) -> Exercise:
    """Data that do not fit are damage. An answer that fails its check is our fault, and stays a VerificationError."""
    try:
        exercise = _restored(stored)
        require(exercise.data() == stored["data"], "the stored data follow from the problem")
        exercise.answer()
    except InputError as error:
        raise error.at(place, as_argument) from None
    except KeyError as error:
        cause = f"the field {error} is missing"
    except MismatchError as error:
        cause = f"the exercise is damaged; {error}"
    except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError, StopIteration):
        cause = "the exercise is damaged; its data do not fit its kind and problem"
    else:
        return exercise
    raise InputError(cause, place=place)


def _restored(stored: Json) -> Exercise:
    if stored["kind"] == "text":
        from simplexam.exercises.own_question import OwnQuestion

        return OwnQuestion.from_json("text", stored)
    return kind_for(Order(str(stored["kind"]), parts=tuple(map(str, stored["parts"])))).restore(stored)
