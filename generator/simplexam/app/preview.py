"""One variant's sheet or key, by the functions and the seeds of `simplexam exam`. Nothing else is drawn or typeset."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from hashlib import sha256
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple, TypeVar

from simplexam.app.checking import Flaw, SoundExam
from simplexam.app.folder import stamp
from simplexam.document.blocks import Block, Heading, SheetPage, walk
from simplexam.exam.paper import sections
from simplexam.exam.paper.lettering import lettering
from simplexam.exam.spec.avoid import Replacement, digest
from simplexam.exam.spec.problems import SpecProblem
from simplexam.exam.variants import dealing
from simplexam.exam.variants.column import dealt, planned
from simplexam.exam.variants.dealing import Seat
from simplexam.exam.variants.drawing import Drawn, spent
from simplexam.exam.variants.earlier import Earlier, earlier_run
from simplexam.exam.variants.plan import Plan
from simplexam.exam.variants.replacing import Bars, bars_for
from simplexam.exam.workers import Workers
from simplexam.model.errors import SimplexamError
from simplexam.publish.exchange import RECORD
from simplexam.publish.files import assets, own_templates
from simplexam.publish.folder import OutputFolder
from simplexam.publish.record import Record, Variant
from simplexam.render.typst.run import svg_pages

T = TypeVar("T")
# Says that nobody waits for the answer any more.
IsStale = Callable[[], bool]


class Abandoned(Exception):
    """A newer request has taken this one's place."""


class Memory:
    """The values that were used last. Two threads may make the same one, so that neither waits for the other."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, Lock()
        self._values: OrderedDict[Hashable, Any] = OrderedDict()

    def find(self, key: Hashable) -> Any:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
            return self._values.get(key)

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        value: T | None = self.find(key)
        if value is None:
            value = make()
            with self._lock:
                self._values[key] = value
                if len(self._values) > self._size:
                    self._values.popitem(last=False)
        return value


class _Thrifty(Workers):
    """Works on one problem in the caller's thread, and stops when nobody waits. A later request goes on from there.

    Within one problem, a function and an item decide the result, which is `known` by them.
    """

    def __init__(self, known: dict[Hashable, Any], is_stale: IsStale) -> None:
        super().__init__()
        self._known, self._is_stale = known, is_stale

    def map(
        self, function: Callable[[Any, Any], T], shared: Any, items: Sequence[Any], progress: object = None
    ) -> list[T]:
        results = []
        for item in items:
            if self._is_stale():
                raise Abandoned
            if (function, item) not in self._known:
                self._known[function, item] = function(shared, item)
            results.append(self._known[function, item])
        return results


class Wish(NamedTuple):
    """What to show: the variant at a `place` among all, from the exam that `out` may hold already."""

    exam: SoundExam
    seed: int
    out: Path
    unwanted: tuple[Replacement, ...]
    place: int
    key: bool


class Shown(NamedTuple):
    """`pages` names the pictures in `Previews.pages`.

    For each problem, `swaps` has what a click would take back, and `starts` roughly how many pages come before it.
    """

    seats: Sequence[Seat]
    place: int
    pages: str = ""
    length: int = 0
    swaps: Sequence[Replacement | None] = ()
    starts: Sequence[float] = ()
    flaws: Sequence[Flaw] = ()


class Previews:
    def __init__(self) -> None:
        self.pages, self._plans, self._folders = Memory(24), Memory(100), Memory(2)

    def show(self, wish: Wish, is_stale: IsStale = lambda: False) -> Shown:
        spec, students = wish.exam.spec, wish.exam.students
        built = wish.out, stamp(wish.out / RECORD), wish.seed
        # Forced, as whether the earlier run may be replaced is a question for the build.
        folder = self._folders.get(built, lambda: OutputFolder(wish.out, force=True))
        earlier = earlier_run(folder, wish.seed, students)
        seats = [*dealing.named(students, earlier.labels), *dealing.lettered(wish.exam.lettered)]
        wish = wish._replace(place=wish.place % len(seats))
        seat, problems = seats[wish.place], list(zip(spec.entries, wish.exam.plans, strict=True))
        bars = bars_for(folder, earlier, seats, problems, (), spec.avoided)
        tasks, swaps = [], []
        for k, (entry, asked) in enumerate(problems):
            try:
                drawn, taken = self._drawn(wish, built, entry, asked, seats, earlier, bars, is_stale)
            except SimplexamError as error:
                return Shown(seats, wish.place, flaws=[Flaw.of(error, k)])
            tasks.append(entry.item(drawn.exercise, drawn.alternative))
            own = Replacement(seat.label, entry.id, digest(drawn.exercise))
            barred = bars.digests | {one.digest for one in (own, *taken)}
            swaps.append(own if len(spent(asked, barred)) < len(asked) else None)
        if is_stale():
            raise Abandoned
        variant = Variant(seat.label, seat.student, tuple(tasks))
        record = Record("exam", wish.seed, spec.title, spec.appearance, {"head": spec.heading.to_json()}, (variant,))
        try:
            name, length, starts = self._typeset(record, wish.key)
        except SimplexamError as error:
            return Shown(seats, wish.place, flaws=[Flaw.of(error)])
        return Shown(seats, wish.place, name, length, swaps, starts)

    def _drawn(
        self,
        wish: Wish,
        built: Hashable,
        entry: SpecProblem,
        asked: Plan,
        seats: Sequence[Seat],
        earlier: Earlier,
        bars: Bars,
        is_stale: IsStale,
    ) -> tuple[Drawn, list[Replacement]]:
        kept, seat = earlier.kept(entry), seats[wish.place]
        held = kept.drawn if kept else {}
        if not any(one.problem == entry.id for one in wish.unwanted):
            if seat.key in held and not bars.again(entry):
                return held[seat.key], []
            # Seats choose in their order, so those further down matter only if they have a problem already.
            seats = [one for k, one in enumerate(seats) if k <= wish.place or one.key in held]
        known: dict[Hashable, Any] = self._plans.get((built, entry.id, entry.signature), dict)
        workers = _Thrifty(known, is_stale)
        if "plan" not in known:
            known["plan"] = planned(entry, asked, wish.seed, kept, workers)
        drawn, taken = dealt(entry, known["plan"], wish.seed, seats, kept, bars, workers, wish.unwanted)
        return drawn[wish.place], taken

    def _typeset(self, record: Record, key: bool) -> tuple[str, int, list[float]]:
        record = lettering(record, "typst").pdf
        (variant,), appearance = record.variants, record.appearance
        section = sections.teacher_sections(record, variant)[0] if key else sections.sheet_section(record, variant)
        document = sections.blank_documents(record)[key]._replace(sections=(section,))

        def typeset() -> list[bytes]:
            with own_templates(appearance) as templates:
                return svg_pages(document, templates, assets(appearance))

        name = sha256(repr((document, appearance.logo, appearance.templates)).encode()).hexdigest()[:20]
        length = len(self.pages.get(name, typeset))
        return name, length, _starts(section.blocks, length)


def _starts(blocks: Sequence[Block], length: int) -> list[float]:
    """A sheet knows its pages. A key does not, so its blocks are taken to be equally high."""
    pages = [list(walk(block.blocks)) for block in blocks if isinstance(block, SheetPage)] or [list(walk(blocks))]
    return [
        (number + k / len(page)) * length / len(pages)
        for number, page in enumerate(pages)
        for k, block in enumerate(page)
        if isinstance(block, Heading) and block.level == 1
    ]
