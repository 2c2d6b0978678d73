"""What the teacher is told about a run as a whole."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate

from simplexam.exam.spec.avoid import digest
from simplexam.exam.spec.heading import heading_of
from simplexam.exam.spec.problems import SpecProblem
from simplexam.exam.spec.seeds import is_guessable
from simplexam.exam.variants.dealing import Seat
from simplexam.exam.variants.drawing import spent
from simplexam.exam.variants.earlier import Earlier
from simplexam.exam.variants.plan import Plan
from simplexam.exam.variants.replacing import MOST_LISTED, Bars, Swap
from simplexam.exercises.own_question import OwnQuestion
from simplexam.model.errors import CompileError
from simplexam.publish.files import Run
from simplexam.publish.record import Record
from simplexam.render.pdf import page_counts

_PRINTED_BY_VARIANT = ("sheet.pdf", "key.pdf", "grading.pdf")


def seated(present: Sequence[Seat]) -> list[str]:
    """A title or a footer that was taken for a student shows at one end of the list."""
    names = [seat.student.name for seat in present if seat.student]
    if not names:
        return []
    who = f"{len(names)} students, from '{names[0]}' to '{names[-1]}'" if names[1:] else f"1 student, '{names[0]}'"
    spare = len(present) - len(names)
    return [f"Roster: {who}{f'; and {spare} spare' if spare else ''}."]


def kept(earlier: Earlier, present: Sequence[Seat], entries: Sequence[SpecProblem], swaps: Sequence[Swap]) -> list[str]:
    """What stayed as it was in the folder, and so what is left to print."""
    numbers = [str(number) for number, entry in enumerate(entries, 1) if earlier.kept(entry)]
    new = [seat.shown for seat in present if seat.key not in earlier.seats]
    if not numbers or len(new) == len(present):
        return []
    line = _kept(numbers, len(entries), len(present) - len(new), len(present), len(swaps))
    return [f"{line} New: {', '.join(new[:MOST_LISTED])}{', …' if new[MOST_LISTED:] else '.'}" if new else line]


def _kept(numbers: Sequence[str], problems: int, old: int, variants: int, swaps: int) -> str:
    some = f"problem{'s' * (len(numbers) > 1)} {', '.join(numbers)}"
    what = "all problems" if len(numbers) == problems else f"only {some}"
    end = f", but for {swaps} drawn again." if swaps else "."
    return f"Kept from the earlier run: {what} in {old} of the {variants} variants{end}"


def swapped(swaps: Sequence[Swap], present: Sequence[Seat], run: Run) -> list[str]:
    """For each variant with a new problem, the pages to print again."""
    if not swaps:
        return []
    ends = {}
    for path in run.files:
        # A teacher's template may not mark where the variants begin.
        with suppress(CompileError):
            if path.name in _PRINTED_BY_VARIANT and len(counts := page_counts(path.read_bytes())) == len(present):
                ends[path.name] = [0, *accumulate(counts)]
    lines = []
    for k, seat in enumerate(present):
        if numbers := [str(swap.number) for swap in swaps if swap.seat.key == seat.key]:
            pages = ", ".join(f"{name} {_pages(ends[name][k] + 1, ends[name][k + 1])}" for name in ends)
            lines.append(
                f"Replaced problem{'s' * (len(numbers) > 1)} {', '.join(numbers)} of variant {seat.shown}. "
                f"Print again: {pages or 'its sheet and key'}, and its line of the answers."
            )
    return lines


def avoided(bars: Bars, record: Record, problems: Sequence[tuple[SpecProblem, Plan]]) -> list[str]:
    """The teacher's own problems cannot be drawn anew, so those of the avoided records repeat or are left out."""
    count = len(bars.avoided)
    lines = [f"Avoided: {count:,} problem{'s' * (count > 1)} of earlier records."] * bool(count)
    for k, (_, plan) in enumerate(problems):
        if not (barred := spent(plan, bars.avoided)):
            continue
        if any(digest(variant.tasks[k].exercise) in bars.avoided for variant in record.variants):
            lines.append(f"Warning: problem {k + 1} is your own, and repeats a problem of an avoided record.")
        else:
            numbers = ", ".join(str(alternative + 1) for alternative in barred)
            lines.append(f"Problem {k + 1} leaves out your own alternative {numbers}, which an avoided record has.")
    return lines


def _pages(first: int, last: int) -> str:
    return f"page {first}" if first == last else f"pages {first}–{last}"


def guessable(seed: int) -> list[str]:
    warning = (
        f"Warning: a student could guess the seed {seed}, and print the key with it. "
        "Unless the sheets are printed already, take nine random digits, or leave the seed out to get them."
    )
    return [warning] * is_guessable(seed)


def untranslated(record: Record, written_in: str) -> list[str]:
    heading = heading_of(record)
    texts = {
        "title": record.title,
        "course": heading.course,
        "instructions": heading.instructions,
        "aids": heading.aids,
        "questions": any(isinstance(exercise, OwnQuestion) for exercise in record.exercises),
    }
    own = [key for key, text in texts.items() if text]
    if record.appearance.lang == written_in or not own:
        return []
    return [f"Your own text is not translated: {', '.join(own)}."]
