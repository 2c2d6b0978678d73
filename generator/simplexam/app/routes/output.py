"""Building the exam, and handing out its files."""

from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from flask import Blueprint, Response, abort, request, send_file
from flask.typing import ResponseReturnValue

from simplexam.app.building import Build
from simplexam.app.desk import Desk
from simplexam.app.fields import Field
from simplexam.app.folder import stamp
from simplexam.app.routes.exam import page_of
from simplexam.app.routes.shared import act, page, the_desk, wording
from simplexam.app.words import refusal
from simplexam.publish.exchange import RECORD
from simplexam.publish.folder import PREVIOUS

pages = Blueprint("output", __name__)
_LISTED = ("sheet.pdf", "grading.pdf", "key.pdf", "answers.pdf", "marks.xlsx", "moodle.xml", "answers.csv", RECORD)
# Each with the file that shows that an earlier build had it.
_EXTRAS = {"split": "students", "moodle": "moodle.xml", "moodle_steps": ""}
_ENGINES = ("auto", "typst", "latex")


@pages.route("/build", methods=["GET", "POST"])
def build() -> ResponseReturnValue:
    with (desk := the_desk()).lock:
        act({"set": _set, "build": _build, "cancel": Desk.close})
        # Read first: the build may end at any moment, and the rest of the page must not be older than this.
        state = desk.build.state if desk.build else ""
        desk.catch_up()
        say, out, options = wording(), desk.out, _options(desk)
        # What became of a build says nothing about an exam that has been edited since.
        is_current = desk.build and desk.build.source.text == desk.draft.state.text
        running = desk.build if is_current or state == "running" else None
        notes = running.notes if running else []
        engines = [(name, say.value("engine", name)) for name in _ENGINES]
        extras = [name for name in _EXTRAS if name != "moodle_steps" or options["moodle"]]
        fields = [
            Field(name, say.label(name), "flag", "true" * bool(options[name]), hint=say.first(f"app.hint.{name}"))
            for name in extras
        ]
        return page(
            "build",
            exam=desk.checked.exam,
            elsewhere=[(page_of(flaw), say.flaw(*flaw, desk.checked.kind(flaw))) for flaw in desk.checked.flaws],
            errors={},
            fields=[*fields, Field("engine", say.label("engine"), "choice", str(options["engine"]), engines)],
            build=running,
            state=state if running else "",
            notes=list(map(say.without_ids, say.remarks(notes))),
            warnings=[say.without_ids(say.remark(line)).strip() for line in notes if _is_urgent(line)],
            files=[name for name in _LISTED if (out / name).is_file()],
            folder=out,
            is_outdated=_is_outdated(desk),
        )


@pages.get("/files/<name>")
def download(name: str) -> Response:
    path = the_desk().out / name
    if name not in _LISTED or not path.is_file():
        abort(404)
    # Read at once, as on Windows an open file would stop the next build.
    return _attached(path.read_bytes(), name)


@pages.get("/files.zip")
def download_all() -> Response:
    out, packed = the_desk().out, BytesIO()
    if not (out / RECORD).is_file():
        abort(404)
    with ZipFile(packed, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in sorted(out.rglob("*")):
            name = path.relative_to(out)
            if path.is_file() and name.parts[0] != PREVIOUS and not name.parts[0].startswith("."):
                archive.write(path, Path(out.name, name))
    return _attached(packed.getvalue(), f"{out.name}.zip")


def _attached(data: bytes, name: str) -> Response:
    response = send_file(BytesIO(data), as_attachment=True, download_name=name)
    response.headers["Cache-Control"] = "no-store"
    return response


def _is_urgent(note: str) -> bool:
    return note.lstrip().startswith(("Warning", "Replaced"))


def _is_outdated(desk: Desk) -> bool:
    """Whether anything that the exam is made from is newer than its record."""
    built = stamp(desk.out / RECORD)
    sources = filter(None, (stamp(desk.draft.path), *desk.checked.files.values()))
    is_edited = bool(desk.draft.state.unwanted) or not desk.draft.is_saved
    # An edit during a build is older than the record, and yet not in it.
    if (build := desk.build) and (build.state, build.out, build.record) == ("done", desk.out, built):
        is_edited |= build.source.text != desk.draft.state.text
    return built is not None and (is_edited or any(source[0] > built[0] for source in sources))


def _options(desk: Desk) -> dict[str, object]:
    """What the folder has already is made again, unless the teacher says otherwise."""
    settings = desk.draft.settings
    extras = {name: bool(settings.get(name, made and (desk.out / made).exists())) for name, made in _EXTRAS.items()}
    extras["moodle_steps"] &= extras["moodle"]
    return {**extras, "engine": settings["engine"] if settings.get("engine") in _ENGINES else _ENGINES[0]}


def _set(desk: Desk) -> None:
    for name, value in zip(request.form.getlist("name"), request.form.getlist("value"), strict=False):
        if name in (*_EXTRAS, "engine"):
            desk.draft.settings[name] = value[:10]
    desk.draft.keep()


def _build(desk: Desk) -> None:
    """From the file, which must be what the page showed."""
    if desk.build and desk.build.state == "running":
        return
    before = desk.draft.state.text
    desk.catch_up()
    if desk.draft.state.text != before:
        raise refusal("reread", name=desk.draft.path.name)
    if desk.checked.exam and desk.checked.exam.spec.seed is None and desk.checked.form is not None:
        desk.edited(desk.form(wording().lang))
    desk.save()
    if not desk.checked.exam or not desk.draft.is_saved:
        raise desk.trouble or refusal("not_saved", name=desk.draft.path.name)
    options = _options(desk) | {"seed": desk.seed, "force": request.form.get("what") == "force"}
    desk.build = Build(desk.draft.path, desk.out, desk.draft.state, **options)
