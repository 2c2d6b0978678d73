"""Which rows and columns the workbook of marks has for an exam. A workbook keeps this, to be understood later."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from hashlib import sha256
from typing import Any, NamedTuple, Self

from simplexam.document.catalogue import Catalogue
from simplexam.exam.spec.avoid import digest
from simplexam.exercises.own_question import NAME as TEXT
from simplexam.exercises.task import label
from simplexam.publish.record import Record, SheetItem
from simplexam.render.literal import clean

# The keys of the columns that hold no points. The first three are named as in the table of answers.
VARIANT, STUDENT_ID, NAME, TOTAL = "variant", "student_id", "name", "total"


class PointsColumn(NamedTuple):
    """A problem by its id, or one `part` of it, such as "b)". `most` is a decimal number, or None without points."""

    problem: str
    part: str
    most: str | None

    @property
    def key(self) -> str:
        return f"{self.problem}\n{self.part}"


class StudentRow(NamedTuple):
    """`stamps` change, problem by problem, with the exercise and its points. A student who left has none."""

    student_id: str
    name: str
    stamps: dict[str, str]


class MarksLayout(NamedTuple):
    """`problems` are the ids in the order of the sheet, and `rows` are by the variants' labels."""

    seed: str
    lang: str
    problems: list[str]
    columns: list[PointsColumn]
    rows: dict[str, StudentRow]

    @classmethod
    def of(cls, record: Record) -> Self:
        tasks: dict[str, list[SheetItem]] = {}
        rows = {}
        for name, student, items in record.variants:
            who = (clean(student.id or ""), clean(student.name)) if student else ("", "")
            rows[clean(name)] = StudentRow(*who, {item.id: _stamp(item) for item in items})
            for item in items:
                tasks.setdefault(item.id, []).append(item)
        columns = [column for items in tasks.values() for column in _columns(items)]
        # Not the seed itself, which prints the key: the workbook may be handed on.
        seed = sha256(f"marks {record.seed}".encode()).hexdigest()[:4]
        return cls(seed, record.appearance.lang, list(tasks), columns, rows)

    @classmethod
    def from_json(cls, data: Any) -> Self:
        seed, lang, problems, columns, rows = data
        return cls(seed, lang, problems, [*map(PointsColumn._make, columns)], {k: StudentRow(*rows[k]) for k in rows})

    def after(self, old: Self) -> Self:
        """With the rows and columns that only the `old` one has, as these may hold marks."""
        columns = {column.key: column for column in (*old.columns, *self.columns)}
        left = {name: row._replace(stamps={}) for name, row in old.rows.items()}
        return self._replace(columns=list(columns.values()), rows=left | self.rows)

    def corrections(self, old: Self) -> dict[str, str]:
        """The new id of each own question that was reworded in its place. Its usual id comes from its text."""
        known = {column.problem for column in old.columns}
        return {
            was: now
            for was, now in zip(old.problems, self.problems, strict=False)
            if was not in self.problems and now not in known and all(one.startswith(f"{TEXT}-") for one in (was, now))
        }

    def renamed(self, ids: Mapping[str, str]) -> Self:
        """With other `ids` for some problems."""
        return self._replace(
            problems=[ids.get(problem, problem) for problem in self.problems],
            columns=[column._replace(problem=ids.get(column.problem, column.problem)) for column in self.columns],
            rows={
                name: row._replace(stamps={ids.get(problem, problem): stamp for problem, stamp in row.stamps.items()})
                for name, row in self.rows.items()
            },
        )

    @property
    def counted(self) -> list[PointsColumn]:
        """The columns that the total adds up."""
        return [column for column in self.columns if column.problem in self.problems]

    def headings(self, words: Catalogue) -> dict[str, str]:
        """By the columns' keys, from left to right in a new workbook."""
        who = {key: words.plain(f"exam.column.{key}") for key in (VARIANT, STUDENT_ID, NAME)}
        points = {column.key: self._heading(column, words) for column in self.columns}
        return {**who, **points, TOTAL: words.plain("exam.score.total")}

    def _heading(self, column: PointsColumn, words: Catalogue) -> str:
        if column.problem not in self.problems:
            return clean(words.plain("marks.removed", problem=f"{column.problem} {column.part}".strip()))
        name = words.plain("marks.problem", number=f"{self.problems.index(column.problem) + 1}{column.part[:-1]}")
        return words.plain("marks.limited", name=name, most=Decimal(column.most)) if column.most else name


def _columns(items: Sequence[SheetItem]) -> list[PointsColumn]:
    """A column for each part only if all variants share the points out alike.

    A limit that differed from row to row would stay behind when the rows are sorted.
    """
    _, problem, points, parts = items[0]
    if parts and sum(parts) == points and all(item.part_points == parts for item in items):
        return [PointsColumn(problem, label(k), str(most)) for k, most in enumerate(parts)]
    most = max(item.points or 0 for item in items)
    return [PointsColumn(problem, "", str(most) if most else None)]


def _stamp(item: SheetItem) -> str:
    exercise = item.exercise
    facts = (digest(exercise), exercise.kind, *exercise.parts, item.points, *item.part_points)
    return sha256(" ".join(map(str, facts)).encode()).hexdigest()[:8]
