"""Writing the files of an earlier run again from its record."""

import re
from pathlib import Path

from simplexam.exam import remarks
from simplexam.exam.printing import Outputs, check_outputs, print_exam
from simplexam.exam.spec.appearance import changed
from simplexam.exam.spec.heading import ExamHeading, heading_of
from simplexam.exam.variants.dealing import Seat
from simplexam.exam.workers import Workers, jobs_for
from simplexam.model.errors import InputError, Place
from simplexam.publish import worksheet
from simplexam.publish.exchange import RECORD, record_at
from simplexam.publish.files import Progress, Run, publish, silent
from simplexam.publish.folder import PREVIOUS, claimed
from simplexam.publish.lookup import one_variant
from simplexam.publish.record import Record, damaged, record_data, record_from_json


def rebuild(
    record_path: Path | str,
    *,
    variant: str | None = None,
    moodle: bool = False,
    moodle_steps: bool = False,
    split: bool = False,
    duplex: bool | None = None,
    templates: Path | str | None = None,
    jobs: int | None = None,
    lang: str | None = None,
    notation: str | Path | None = None,
    engine: str = "auto",
    out: Path | str | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Write the files of an exam, a worksheet or a solution again from its record.json. Nothing is drawn.

    What is None comes from the record. `variant` is a variant's label, or a student's ID or name.
    """
    check_outputs(engine, split)
    path = record_at(record_path)
    data = record_data(path)
    stored = record_from_json(data, str(path)) if variant is None else one_variant(data, str(path), variant)
    record = stored._replace(appearance=changed(stored.appearance, lang, notation, templates))
    marks = [variant and record.variants[0].id, lang and record.appearance.lang, Path(notation or "").stem]
    mark = re.sub(r"[^\w-]", "_", "-".join(filter(None, marks))) or "rebuilt"
    home = path.resolve().parent.name
    out = Path(out or Path("output", f"{path.stem if home == PREVIOUS else home}-{mark}"))
    if record.purpose != "exam":
        for option, given in (("moodle", moodle), ("moodle_steps", moodle_steps), ("split", split), ("duplex", duplex)):
            if given:
                raise InputError.saying(
                    f"`{option}` is for exams, and {{path}} is the record of a {record.purpose}", path=path
                )
        with claimed(out, force) as folder:
            return publish(record, worksheet.documents(record), folder, engine, progress or silent)
    heading = _stored_heading(record, str(path))
    if duplex not in (None, heading.duplex) or record.appearance != stored.appearance:
        # The number of pages was counted for the earlier appearance.
        details = {key: value for key, value in record.details.items() if key != "pages"}
        heading = heading if duplex is None else heading._replace(duplex=duplex)
        record = record._replace(details={**details, "head": heading.to_json()})
    with (
        Workers(jobs_for(jobs, len(record.exercises) // 2), [print_exam.__module__]) as workers,
        claimed(out, force) as folder,
    ):
        folder.spare_record = folder.holds(data) and len(record.variants) < len(data["variants"])
        if folder.spare_record and not force:
            raise InputError.saying(
                "{out} is the exam's own folder, where one variant's pages would replace those of all {count}; "
                "leave out `out`, or add `force=true`, which still leaves the record whole",
                out=out,
                count=len(data["variants"]),
            )
        outputs = Outputs(folder, engine, moodle or moodle_steps, split, moodle_steps=moodle_steps)
        run = print_exam(record, outputs, workers, progress or silent)
    notes = remarks.untranslated(record, stored.appearance.lang)
    if variant is not None:
        (one,) = record.variants
        notes.append(f"Only variant {Seat('', one.id, one.student).shown}.")
        notes += [f"{RECORD} still holds the whole exam; rebuild it to get all its pages back."] * folder.spare_record
    return run._replace(notes=(*notes, *run.notes))


def _stored_heading(record: Record, place: str) -> ExamHeading:
    """A record is a file like any other, and may have been edited."""
    try:
        heading, pages = heading_of(record), record.details.get("pages", 1)
        texts = (heading.course, heading.school, heading.instructions, heading.aids, heading.room)
        if (
            all(isinstance(text, str) for text in texts)
            and type(heading.minutes or 0) is int
            and pages in range(1, 1000)
        ):
            return heading
    except (TypeError, ValueError):
        pass
    raise damaged("its details hold the wrong type of value", Place(place))
