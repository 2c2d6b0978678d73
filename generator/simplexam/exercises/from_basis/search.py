"""Which entries of a problem and its tableau are blanked."""

from simplexam.exercises.from_basis.solve import copyable, deduce
from simplexam.model.standard import StandardForm
from simplexam.model.stream import Stream
from simplexam.simplex.basis import Position, entry
from simplexam.simplex.tableau import Tableau

TRIES = 40


def blanks(form: StandardForm, tableau: Tableau, stream: Stream, *, strict: bool = True) -> list[Position] | None:
    """One entry of each sort in the problem and in the tableau, in reading order, all uniquely determined.

    None can be copied from the page, and whatever shows that the basis is infeasible or not optimal is among them.
    Unless `strict`, both hold only as far as the tableau allows.
    """
    telling = {Position(i, None) for i in tableau.infeasible_rows()}
    telling |= {Position(None, j) for j in tableau.improving_columns()}
    plain = copyable(form, tableau)
    rows, own, free = range(len(tableau.rows)), range(form.problem.n), tableau.non_basic()
    sorts = [
        [Position(None, j, "problem") for j in own],
        [Position(i, j, "problem") for i in rows for j in own],
        [Position(i, None, "problem") for i in rows],
        [Position(i, j) for i in rows for j in free],
        [Position(i, None) for i in rows],
        [Position(None, j) for j in free],
        [Position(None, None)],
    ]
    choices = []
    for positions in sorts:
        deciding = [position for position in positions if position in telling]
        # A zero is left out of a sum, so a letter in its position would look like a term that is there.
        usable = deciding or [position for position in positions if entry(form, tableau, position)] or positions
        worked = [position for position in usable if position not in plain]
        if strict and (len(deciding) > 1 or not worked):
            return None
        choices.append(worked or usable)
    for _ in range(TRIES if all(choices) else 0):
        chosen = [stream.choice(positions) for positions in choices]
        for first in (1, 3):
            if (chosen[first + 1].row or 0) < (chosen[first].row or 0):
                chosen[first], chosen[first + 1] = chosen[first + 1], chosen[first]
        if deduce(form, tableau, chosen):
            return chosen
    return None
