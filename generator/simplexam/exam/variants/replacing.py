"""Which exercises of the folder's exam are taken back and drawn again, and which problems nobody may get."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from simplexam.exam.spec.avoid import Replacement, digest
from simplexam.exam.spec.problems import SpecProblem
from simplexam.exam.variants.dealing import Seat
from simplexam.exam.variants.drawing import spent
from simplexam.exam.variants.earlier import Earlier
from simplexam.exam.variants.plan import Plan
from simplexam.model.errors import InputError, Message
from simplexam.model.serial import Json
from simplexam.publish.exchange import RECORD
from simplexam.publish.folder import OutputFolder
from simplexam.publish.lookup import one_variant
from simplexam.publish.record import folded

MOST_LISTED = 5


class Swap(NamedTuple):
    """One seat's exercise that this run draws again. `number` is the problem's on the new sheet."""

    seat: Seat
    number: int
    replacement: Replacement


class Bars(NamedTuple):
    """What may not be dealt: the digests of the `avoided` records, and the exercises `replaced` by earlier runs."""

    avoided: frozenset[str]
    replaced: tuple[Replacement, ...]
    swaps: tuple[Swap, ...] = ()

    @property
    def digests(self) -> frozenset[str]:
        return self.avoided | {one.digest for one in self._all()}

    def again(self, entry: SpecProblem) -> set[str]:
        """The keys of the seats that draw this problem again."""
        return {swap.seat.key for swap in self.swaps if swap.replacement.problem == entry.id}

    def to_json(self) -> Json:
        """What the record's `details` gain."""
        details = {"avoided": sorted(self.avoided), "replaced": [one._asdict() for one in self._all()]}
        return {name: value for name, value in details.items() if value}

    def _all(self) -> list[Replacement]:
        return [*self.replaced, *(swap.replacement for swap in self.swaps)]


def seed_to_replace_in(folder: OutputFolder, seed: int | None) -> int:
    """The seed of the folder's exam. Any other would make a new exam of what was meant as one new problem."""
    if folder.damage:
        raise folder.damage
    record = folder.earlier
    if not record or record.purpose != "exam" or record.seed is None:
        raise InputError.saying(
            "`replace` changes an exam that is built already, and {folder} holds none; name its folder with `out`",
            folder=folder.path,
        )
    if seed not in (None, record.seed):
        raise InputError.saying(
            "the exam in {folder} has the seed {had}, not {seed}; to replace a problem in it, add `seed={had}`",
            folder=folder.path,
            had=record.seed,
            seed=seed,
        )
    return record.seed


def bars_for(
    folder: OutputFolder,
    earlier: Earlier,
    present: Sequence[Seat],
    problems: Sequence[tuple[SpecProblem, Plan]],
    replace: Sequence[str],
    avoided: frozenset[str],
) -> Bars:
    """With a swap for each exercise that `replace` names and, if forced, for each that is dealt but `avoided`."""
    bars = Bars(avoided | earlier.avoided, earlier.replaced)
    dealt = {
        (seat.label, entry.id): Swap(seat, number, Replacement(seat.label, entry.id, digest(drawn.exercise)))
        for number, (entry, _) in enumerate(problems, 1)
        if (replace or bars.avoided) and (kept := earlier.kept(entry))
        for seat in present
        if (drawn := kept.drawn.get(seat.key))
    }
    asked = set(_asked(folder, present, dealt, replace))
    is_open = {entry.id: len(spent(plan, bars.digests)) < len(plan) for entry, plan in problems}
    clashes = [key for key, swap in dealt.items() if swap.replacement.digest in bars.avoided and is_open[key[1]]]
    if (unasked := [dealt[key] for key in clashes if key not in asked]) and not folder.force:
        raise _clash(folder.path, unasked)
    asked.update(clashes)
    bars = bars._replace(swaps=tuple(swap for key, swap in dealt.items() if key in asked))
    for number, (entry, plan) in enumerate(problems, 1):
        if bars.again(entry) and len(spent(plan, bars.digests)) == len(plan):
            others = ", and no other alternative is left" * (len(plan) > 1)
            cause = f"problem {number} is your own, so it cannot be drawn again{others}; change it in the specification"
            raise InputError(cause, "replace")
    return bars


def _asked(
    folder: OutputFolder, present: Sequence[Seat], dealt: dict[tuple[str, str], Swap], replace: Sequence[str]
) -> Iterator[tuple[str, str]]:
    """Each label with a problem's id. Numbers are those on the printed sheets, so the record decides."""
    if not replace or not folder.earlier:
        return
    if folder.damage:
        raise folder.damage
    labels, place = {seat.label for seat in present}, str(folder.path / RECORD)
    missing = [variant.id for variant in folder.earlier.variants if variant.id not in labels]
    for wanted in replace:
        who, _, which = wanted.rpartition(":")
        try:
            if not who.strip() or not which.strip():
                raise InputError(f"expected a variant and a problem, such as C:2, found {wanted[:60]!r}")
            (variant,) = one_variant(folder.data, place, who).variants
            problem = _problem([task.id for task in variant.tasks], which)
        except InputError as error:
            raise InputError(error.cause, "replace", wanted) from None
        if variant.id in missing or (missing and not folder.force):
            raise InputError.saying(
                "this run lacks the variant {label} of the exam in {folder}; "
                "give `replace` with the same `variants`, `roster` and `spare` as before",
                label=variant.id if variant.id in missing else missing[0],
                folder=folder.path,
            )
        if (variant.id, problem) not in dealt:
            cause = f"the specification no longer has problem {which} ({problem}) as it was dealt"
            raise InputError(cause, "replace", wanted)
        yield variant.id, problem


def _problem(ids: Sequence[str], wanted: str) -> str:
    by_number = {str(number): name for number, name in enumerate(ids, 1)}
    if found := (by_number | {folded(name): name for name in ids}).get(folded(wanted)):
        return found
    choices = ", ".join(f"{number} ({name})" for number, name in by_number.items())
    raise InputError(f"the exam has no problem {wanted[:60]!r}; it has {choices}")


def _clash(folder: Path, swaps: Sequence[Swap]) -> InputError:
    names = [f"{swap.seat.label}:{swap.number}" for swap in swaps]
    return InputError(
        Message(
            "{folder} has dealt problems that `avoid` rules out: {names}; choose another `out`, "
            "or add `force=true` to draw these again",
            folder=folder,
            names=", ".join(names[:MOST_LISTED]) + f" and {len(names) - MOST_LISTED} more" * bool(names[MOST_LISTED:]),
        )
    )
