"""A draft as `simplexam exam` would read it, or its mistakes with the fields that they belong to."""

import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from simplexam.app.folder import HomeFolder, Stamp, stamp
from simplexam.app.spec_text import SpecText
from simplexam.app.words import refusal
from simplexam.exam.build import audience
from simplexam.exam.spec.appearance import changed
from simplexam.exam.spec.load import Audience, Spec, read_spec
from simplexam.exam.spec.problems import Alternative
from simplexam.exam.spec.table import word
from simplexam.exam.variants.plan import Plan, resolve
from simplexam.model.errors import InputError, Message, SimplexamError
from simplexam.publish.record import Student
from simplexam.readers.decoding import check_size, normalise
from simplexam.readers.toml import MAX_BYTES, tidied

_ANY_PROBLEM = "\n[[problem]]\n"


class Flaw(NamedTuple):
    """`problem` counts from 0, and is None for the exam's own keys. `field` may be empty."""

    problem: int | None
    field: str
    error: SimplexamError

    @classmethod
    def of(cls, error: SimplexamError, problem: int | None = None) -> "Flaw":
        within = error.place.within if error.place else ""
        if problem is None and (found := re.match(r"problem (\d+)", within)):
            problem = int(found[1]) - 1
        field = error.field or ""
        if table := re.search(r"\b(parts|options)$", within):
            field = f"{table[1]}.{field}"
        return cls(problem, "alternatives" if "alternative " in within else field, error)


EMPTY = Flaw(None, "", refusal("empty"))


class SoundExam(NamedTuple):
    """A specification with its templates read, the plan of each problem, and who sits it."""

    spec: Spec
    plans: tuple[Plan, ...]
    students: Sequence[Student]
    lettered: int


class Checked:
    """Either the `exam` or some `flaws`. It holds while the text and the `files` that it names stay the same."""

    def __init__(self, home: HomeFolder, path: Path, text: str) -> None:
        self._home, self._path, self.text = home, path, text
        self.files: dict[Path, Stamp] = {}
        self.form = SpecText.parse(text)
        self.exam: SoundExam | None = None
        self.flaws: list[Flaw] = []
        # The first of them, with its line in the text.
        self.error: SimplexamError | None = None
        # What is sound by itself, so that a flaw elsewhere hides neither the names nor a problem's defaults.
        self._parts: dict[int | None, SoundExam] = {}
        try:
            self.exam = self._read(text)
        except SimplexamError as error:
            self.error, self.flaws = error, list(self._each_flaw()) or [self._of_the_whole(error)]

    def holds_for(self, text: str) -> bool:
        return text == self.text and all(stamp(path) == seen for path, seen in self.files.items())

    @property
    def head(self) -> SoundExam | None:
        """An exam with the keys outside the problems, as far as they are sound."""
        return self.exam or self._parts.get(None)

    def problem(self, number: int) -> tuple[Sequence[Alternative], Plan]:
        """Its alternatives and their orders, or none if it has a flaw."""
        exam, place = (self.exam, number) if self.exam else (self._parts.get(number), 0)
        return (exam.spec.entries[place].alternatives, exam.plans[place]) if exam else ((), ())

    def kind(self, flaw: Flaw) -> str:
        """That of the flaw's problem, as far as it is known."""
        if flaw.problem is None:
            return ""
        if plan := self.problem(flaw.problem)[1]:
            return plan[0][0].order.kind or ""
        return word(self.form.table(flaw.problem).get("kind", "")) if self.form else ""

    def _read(self, text: str) -> SoundExam:
        """Every page needs this, so even a fault of ours must leave the teacher a way to undo what set it off."""
        try:
            return self._sound(text)
        except SimplexamError:
            raise
        except Exception as error:
            logging.getLogger(__name__).exception("Reading the specification failed")
            raise refusal("fault") from error

    def _sound(self, text: str) -> SoundExam:
        check_size(len(text.encode()), MAX_BYTES, self._path.name)

        def admit(path: Path) -> None:
            self.files[path] = None
            self.files |= {one: stamp(one) for one in self._home.inside(path)}

        spec = read_spec(tidied(normalise(text, self._path.name)), self._path, admit)
        spec = spec._replace(appearance=changed(spec.appearance, None, None, spec.templates))
        try:
            students, lettered = audience(spec, Audience())
        except InputError as error:
            cause = Message("{error}", error=error)
            raise InputError(cause, "roster" if spec.audience.roster else "variants") from None
        return SoundExam(spec, tuple(map(resolve, spec.entries)), students, lettered)

    def _each_flaw(self) -> Iterator[Flaw]:
        """The reader stops at a mistake, so each problem is read alone, and the head without its faulty keys."""
        if (form := self.form) is None:
            return
        head = SpecText.parse(form.alone(None) + _ANY_PROBLEM)
        while head is not None:
            try:
                self._parts[None] = self._read(str(head))
                break
            except SimplexamError as error:
                yield (flaw := Flaw.of(error)._replace(problem=None))
            before = str(head)
            with suppress(LookupError):
                head.set(None, [flaw.field], None)
            if str(head) == before:
                break
        for k in range(len(form)):
            try:
                self._parts[k] = self._read(form.alone(k))
            except SimplexamError as error:
                yield Flaw.of(error, k)

    def _of_the_whole(self, error: SimplexamError) -> Flaw:
        """A problem that is sound alone and has no key at fault lacks the points that the others have."""
        flaw = Flaw.of(error)
        if self.form is not None and not len(self.form):
            return EMPTY
        return flaw._replace(field=flaw.field or "points") if flaw.problem is not None else flaw
