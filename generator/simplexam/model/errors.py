"""The errors that simplexam raises on purpose."""

from collections.abc import Iterable


class SimplexamError(Exception):
    """Base of every deliberate error. Its message is fit to show to a teacher."""


class InputError(SimplexamError):
    """A mistake in a file, an option or an order. The message names the place and the cause."""


class SearchError(InputError):
    """The search budget ran out. The message says which option to relax."""


class CompileError(SimplexamError):
    """A PDF engine failed or is missing."""


class VerificationError(SimplexamError):
    """An answer failed its independent check, so it must not be printed."""


def verify(holds: bool, claim: str) -> None:
    """Stop unless `claim` holds. Unlike `assert`, this survives `python -O`."""
    if not holds:
        raise VerificationError(f"an answer failed its independent check ({claim}); please report this")


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence with the nearest valid spelling, if one is near, and all the choices."""
    from difflib import get_close_matches

    valid = list(choices)
    # By spelling alone, the everyday name of the primal method would lead to dual-simplex.
    word = "primal" if word.lower() == "simplex" and "primal" in valid else word
    nearest = get_close_matches(word.lower()[:60], valid, n=1, cutoff=0.5)
    listing = f"Choose from: {', '.join(valid)}."
    return f"Did you mean '{nearest[0]}'? {listing}" if nearest else listing


def one_of(place: str, word: str, choices: Iterable[str]) -> str:
    """The choice that `word` spells, in any letter case."""
    valid = list(choices)
    for choice in valid:
        if str(word).strip().lower() == choice.lower():
            return choice
    raise InputError(f"{place}: unknown value {str(word)[:60]!r}. {suggestion(str(word), valid)}")
