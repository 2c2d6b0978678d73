"""What an exam remembers in its record, so that a second run into the same folder gives everyone what they had."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from simplexam.exam.spec.avoid import Replacement, replacements
from simplexam.exam.spec.problems import SpecProblem
from simplexam.exam.variants.dealing import Seat, keys, letter_key
from simplexam.exam.variants.drawing import Drawn, described
from simplexam.exam.variants.fairness import Form, Target, common_targets
from simplexam.exam.variants.plan import Plan, ResolvedOrder
from simplexam.model.errors import Place
from simplexam.model.serial import Json
from simplexam.publish.exchange import RECORD
from simplexam.publish.folder import OutputFolder
from simplexam.publish.lookup import words
from simplexam.publish.record import Record, Student, damaged

# For each alternative, its target and the outcomes that meet it.
Aims = tuple[tuple[Target, tuple[str | None, ...]], ...]


class Kept(NamedTuple):
    """One problem of the earlier run: its targets, and each seat's exercise by the seat's key."""

    signature: str
    aims: Aims
    drawn: Mapping[str, Drawn]

    def aimed(self, plan: Plan, calibrated: Callable[[], Plan]) -> Plan:
        """The plan with the targets that it had, so that a late student gets as much work as the others."""
        return tuple(self._aimed(k, orders) or calibrated()[k] for k, orders in enumerate(plan))

    def _aimed(self, alternative: int, orders: Sequence[ResolvedOrder]) -> tuple[ResolvedOrder, ...]:
        """Another release may have counted the work otherwise, so the stored target must fit what was dealt."""
        target, outcomes = self.aims[alternative]
        dealt = [one.measure for one in self.drawn.values() if one.alternative == alternative]
        if not all(map(target.admits, dealt)):
            target = next(found[0] for hits in range(len(dealt), 0, -1) if (found := common_targets([[dealt]], hits)))
        chosen = [ordered for ordered in orders if ordered.order.outcome in outcomes] or orders
        return tuple(ordered._replace(target=target) for ordered in chosen if dealt)


class Earlier(NamedTuple):
    """The exam with this seed that a folder holds. `seats` are by their keys, `problems` by their ids.

    What it has `avoided` or `replaced` stays out of every later run.
    """

    seats: Mapping[str, Seat] = MappingProxyType({})
    problems: Mapping[str, Kept] = MappingProxyType({})
    avoided: frozenset[str] = frozenset()
    replaced: tuple[Replacement, ...] = ()

    @property
    def labels(self) -> dict[str, str]:
        return {key: seat.label for key, seat in self.seats.items()}

    def kept(self, entry: SpecProblem) -> Kept | None:
        found = self.problems.get(entry.id)
        return found if found and found.signature == entry.signature else None


def remembered(entry: SpecProblem, plan: Plan, present: Sequence[Seat], drawn: Sequence[Drawn]) -> Json:
    """An item of `details.problems` in the record."""
    alternatives = [
        {
            "outcomes": [ordered.order.outcome for ordered in orders],
            **target.form._asdict(),
            "work": [target.low, target.high],
        }
        for orders in plan
        if (target := orders[0].target)
    ]
    dealt = {seat.label: one.alternative for seat, one in zip(present, drawn, strict=True) if len(plan) > 1}
    return {"id": entry.id, "signature": entry.signature, "alternatives": alternatives, "dealt": dealt}


def earlier_run(folder: OutputFolder, seed: int, students: Sequence[Student]) -> Earlier:
    """Empty unless the folder has a sound record of an exam with this seed."""
    record = folder.earlier
    try:
        return _earlier(record, students) if record and (record.purpose, record.seed) == ("exam", seed) else Earlier()
    except (LookupError, TypeError, ValueError, AttributeError):
        folder.damage = damaged("its details do not fit its variants", Place(str(folder.path / RECORD)))
        return Earlier()


def _given_an_id(before: Sequence[Student], now: Sequence[Student]) -> list[Student]:
    """The earlier students, each with an ID that the roster has gained, or that was taken for part of the name."""
    known, unchanged = {student.id for student in before}, {student.name for student in now if not student.id}
    newcomers = [(student, words(student.name)) for student in now if student.id and student.id not in known]
    fits: dict[int, list[Student]] = {}
    for k, old in enumerate(before):
        if not old.id and old.name not in unchanged:
            had = words(old.name)
            fits[k] = [new for new, name in newcomers if name == had or name | words(new.id) <= had]
    claims = Counter(new for found in fits.values() for new in found)
    sure = {k: found[0] for k, found in fits.items() if len(found) == 1 and claims[found[0]] == 1}
    return [sure.get(k, old) for k, old in enumerate(before)]


def _earlier(record: Record, now: Sequence[Student]) -> Earlier:
    students = iter(keys(_given_an_id([variant.student for variant in record.variants if variant.student], now)))
    variants = {next(students) if v.student else letter_key(v.id): v for v in record.variants}
    problems = {}
    for position, data in enumerate(record.details["problems"]):
        aims = tuple(
            (Target(Form(*(aim[name] for name in Form._fields)), int(aim["work"][0])), tuple(aim["outcomes"]))
            for aim in data["alternatives"]
        )
        drawn = {
            key: described(variant.tasks[position].exercise, range(len(aims))[data["dealt"].get(variant.id, 0)])
            for key, variant in variants.items()
        }
        problems[data["id"]] = Kept(data["signature"], aims, drawn)
    seats = {key: Seat(key, v.id, v.student) for key, v in variants.items()}
    return Earlier(seats, problems, frozenset(map(str, record.details.get("avoided", ()))), replacements(record))
