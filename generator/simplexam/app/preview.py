"""One variant's sheet or key, by the functions and the seeds of `simplexam exam`. Nothing else is drawn or typeset."""

from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from simplexam.app.checking import Flaw, SoundExam
from simplexam.app.folder import stamp
from simplexam.app.memory import Abandoned, IsStale, Memory, Notebook
from simplexam.app.slot import Filling, VariantSlot
from simplexam.document.blocks import Block, Heading, SheetPage, walk
from simplexam.exam.paper import sections
from simplexam.exam.paper.lettering import lettering
from simplexam.exam.spec.avoid import Replacement
from simplexam.exam.variants import dealing
from simplexam.exam.variants.dealing import Seat
from simplexam.exam.variants.earlier import earlier_run
from simplexam.exam.variants.replacing import bars_for
from simplexam.model.errors import SimplexamError
from simplexam.publish.exchange import RECORD
from simplexam.publish.files import assets, own_templates
from simplexam.publish.folder import OutputFolder
from simplexam.publish.record import Record, Variant
from simplexam.render.typst.run import svg_pages

# In seconds: how long a quick preview waits for the build's own problems.
PATIENCE = 0.15


class Wish(NamedTuple):
    """What to show: the variant at a `place` among all, from the exam that `out` may hold already.

    One that `is_quick` takes samples for the problems that are slow to draw.
    """

    exam: SoundExam
    seed: int
    out: Path
    unwanted: tuple[Replacement, ...]
    place: int
    key: bool
    is_quick: bool = False


class Shown(NamedTuple):
    """`pages` names the pictures in `Previews.pages`.

    For each problem, `fillings` has its exercise, and `starts` roughly how many pages come before it.
    """

    seats: Sequence[Seat]
    place: int
    pages: Sequence[str] = ()
    fillings: Sequence[Filling] = ()
    starts: Sequence[float] = ()
    flaws: Sequence[Flaw] = ()


class Previews:
    def __init__(self) -> None:
        self.pages, self._documents = Memory(240), Memory(24)
        self._notebooks, self._folders = Memory(100), Memory(2)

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
        tasks, fillings, deadline = [], [], monotonic() + PATIENCE
        for k, (entry, asked) in enumerate(problems):
            notebook = self._notebooks.get((built, entry.id, entry.signature), Notebook)
            kept = earlier.kept(entry)
            slot = VariantSlot(entry, asked, wish.seed, seats, wish.place, kept, bars, wish.unwanted, notebook)
            try:
                filling = slot.by(deadline, is_stale) if wish.is_quick else slot.exact(is_stale)
            except SimplexamError as error:
                return Shown(seats, wish.place, flaws=[Flaw.of(error, k)])
            tasks.append(entry.item(filling.drawn.exercise, filling.drawn.alternative))
            fillings.append(filling)
        if is_stale():
            raise Abandoned
        variant = Variant(seat.label, seat.student, tuple(tasks))
        record = Record("exam", wish.seed, spec.title, spec.appearance, {"head": spec.heading.to_json()}, (variant,))
        try:
            names, starts = self._typeset(record, wish.key)
        except SimplexamError as error:
            return Shown(seats, wish.place, flaws=[Flaw.of(error)])
        return Shown(seats, wish.place, names, fillings, starts)

    def _typeset(self, record: Record, key: bool) -> tuple[list[str], list[float]]:
        record = lettering(record, "typst").pdf
        (variant,), appearance = record.variants, record.appearance
        section = sections.teacher_sections(record, variant)[0] if key else sections.sheet_section(record, variant)
        document = sections.blank_documents(record)[key]._replace(sections=(section,))

        def typeset() -> list[bytes]:
            with own_templates(appearance) as templates:
                return svg_pages(document, templates, assets(appearance))

        pages = self._documents.get(_name(repr((document, appearance.logo, appearance.templates)).encode()), typeset)
        # A page that has not changed keeps its address, so the browser does not load it again.
        names = list(map(_name, pages))
        for name, page in zip(names, pages, strict=True):
            self.pages.put(name, page)
        return names, _starts(section.blocks, len(pages))


def _name(content: bytes) -> str:
    return sha256(content).hexdigest()[:20]


def _starts(blocks: Sequence[Block], length: int) -> list[float]:
    """A sheet knows its pages. A key does not, so its blocks are taken to be equally high."""
    pages = [list(walk(block.blocks)) for block in blocks if isinstance(block, SheetPage)] or [list(walk(blocks))]
    return [
        (number + k / len(page)) * length / len(pages)
        for number, page in enumerate(pages)
        for k, block in enumerate(page)
        if isinstance(block, Heading) and block.level == 1
    ]
