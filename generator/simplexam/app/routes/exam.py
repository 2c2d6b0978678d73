"""The pages that edit the exam: the gallery, the problems, the heading, the students, and the file as text."""

import re
from collections.abc import Iterable

from flask import Blueprint, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from simplexam.app import edits, gallery
from simplexam.app.checking import EMPTY, Flaw
from simplexam.app.desk import Desk
from simplexam.app.draft import DraftState
from simplexam.app.fields import Forms
from simplexam.app.routes.shared import Action, act, page, the_desk, version, wording
from simplexam.app.spec_text import SpecText
from simplexam.app.words import refusal
from simplexam.exam.spec.avoid import Replacement
from simplexam.exam.spec.load import MAX_LOGO
from simplexam.exam.spec.questions import MAX_PICTURE
from simplexam.exam.spec.roster import MAX_BYTES as MAX_ROSTER
from simplexam.exam.spec.starters import STARTERS, starter_text
from simplexam.exercises.registry import named

pages = Blueprint("exam", __name__)
_BOTH = ["GET", "POST"]
UPLOADS = {"roster": MAX_ROSTER, "logo": MAX_LOGO, "picture": MAX_PICTURE}
# Text from a word processor may have any of these.
_LINE_END = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
_HEADING = ("title", "course", "school", "date", "minutes", "aids", "instructions")
_LOOK = ("lang", "notation", "room", "paper", "font_size", "duplex", "logo")
_AUDIENCE = ("variants", "roster", "name_column", "id_column", "spare")


@pages.route("/", methods=_BOTH)
def problems() -> ResponseReturnValue:
    with (desk := the_desk()).lock:
        if answer := _act_on_form(desk):
            return answer
        if not (form := desk.checked.form):
            return _gallery(desk)
        cards = [_forms(desk).card(k) for k in range(len(form))]
        shown = [*(name for card in cards for name in card.names), *(f"{k}." for k in range(len(cards)))]
        shown += [f"{k}.parts" for k, card in enumerate(cards) if card.parts]
        exam = desk.checked.exam
        total = sum(entry.points or 0 for entry in exam.spec.entries) if exam else 0
        return _editor("problems", shown, cards=cards, total=total)


@pages.route("/gallery", methods=_BOTH)
def kinds() -> ResponseReturnValue:
    with (desk := the_desk()).lock:
        return act(_ACTIONS) or _gallery(desk)


@pages.route("/heading", methods=_BOTH)
def heading() -> ResponseReturnValue:
    with (desk := the_desk()).lock:
        if answer := _act_on_form(desk):
            return answer
        groups = {"words": _HEADING, "look": _LOOK, "secret": ("seed",)}
        fields = {name: _forms(desk).head(*keys) for name, keys in groups.items()}
        return _editor("heading", (*_HEADING, *_LOOK, "seed"), groups=fields)


@pages.route("/students", methods=_BOTH)
def students() -> ResponseReturnValue:
    with (desk := the_desk()).lock:
        if answer := _act_on_form(desk):
            return answer
        fields = {field.name: field for field in _forms(desk).head(*_AUDIENCE, "names")}
        sound, roster = desk.checked.head, fields["roster"].value
        # An export may hold more than names, and is not to be edited here.
        is_typed = not roster or roster.lower().endswith(".txt")
        return _editor("students", _AUDIENCE, fields=fields, read=sound.students if sound else (), is_typed=is_typed)


@pages.route("/text", methods=_BOTH)
def text() -> ResponseReturnValue:
    with (desk := the_desk()).lock:
        if answer := act(_ACTIONS | {"set": _set_text}):
            return answer
        whole = desk.checked.error
        return page("text", error=whole and wording().error(whole), has_form=desk.checked.form is not None)


def field_name(flaw: Flaw) -> str:
    """The field beside which a mistake stands."""
    if flaw.problem is None:
        return flaw.field
    return f"{flaw.problem}.{'source' if flaw.field in ('file', 'like') else flaw.field}"


def page_of(flaw: Flaw) -> str:
    """The endpoint at which a mistake can be mended."""
    if flaw.problem is not None or flaw is EMPTY:
        return "exam.problems"
    if flaw.field in (*_HEADING, *_LOOK, "seed"):
        return "exam.heading"
    return "exam.students" if flaw.field in _AUDIENCE else "exam.text"


def _act_on_form(desk: Desk) -> ResponseReturnValue | None:
    """A specification that no form can show is sent to the page of text."""
    return act(_ACTIONS) or (redirect(url_for(".text"), 303) if desk.checked.form is None else None)


def _forms(desk: Desk) -> Forms:
    return Forms(desk.checked, desk.home, wording())


def _gallery(desk: Desk) -> str:
    say = wording()
    groups = {
        title: [(name, say.kind(name), say.about(name) or named(name).summary) for name in names]
        for title, names in gallery.groups().items()
    }
    is_empty = not len(desk.checked.form or ())
    return page("gallery", groups=groups, is_empty=is_empty, starters=STARTERS * (not desk.draft.state.text.strip()))


def _editor(name: str, shown: Iterable[str], **values: object) -> str:
    """Each mistake goes beside its field; failing that, to the top of its problem or of the page."""
    say, fields, errors, elsewhere = wording(), set(shown), dict[str, str](), []
    for flaw in the_desk().checked.flaws:
        kind = the_desk().checked.kind(flaw)
        if field_name(flaw) in fields and flaw.field:
            errors[field_name(flaw)] = say.error(flaw.error, kind, placed=False)
        elif f"{flaw.problem}." in fields:
            errors[f"{flaw.problem}."] = say.error(flaw.error.but(place=None), kind)
        elif flaw is not EMPTY:
            elsewhere.append((page_of(flaw), say.flaw(*flaw, kind)))
    return page(name, errors=errors | g.get("errors", {}), elsewhere=elsewhere, limits=UPLOADS, **values)


def _form(desk: Desk) -> SpecText:
    """For an edit that names a problem by its number, which another tab may have changed."""
    if request.form.get("layout") != desk.draft.layout:
        raise refusal("stale")
    return desk.form(wording().lang)


def _typed() -> dict[str, str]:
    names, values = request.form.getlist("name"), request.form.getlist("value")
    return {name: _LINE_END.sub("\n", value) for name, value in zip(names, values, strict=False)}


def _set(desk: Desk) -> None:
    for name, value in _typed().items():
        form = _form(desk) if name[:1].isdigit() else desk.form(wording().lang)
        edits.set_field(desk.draft, form, name, value)
        desk.edited(form, name if edits.is_typed(name) else None)


def _set_text(desk: Desk) -> None:
    """The whole text is replaced, so the tab must have shown the last change, or have made it."""
    tab = f"tab {request.form.get('tab')}"
    for value in _typed().values():
        if desk.draft.typed_in != tab and request.form.get("version") != version(desk):
            raise refusal("stale")
        desk.change(desk.draft.state._replace(text=value), tab, reshapes=True)


def _add(desk: Desk) -> ResponseReturnValue:
    form = desk.form(wording().lang)
    edits.add_problem(desk.draft, form, request.form["what"], wording())
    desk.edited(form)
    return redirect(url_for(".problems", added=len(form) - 1), 303)


def _start(desk: Desk) -> ResponseReturnValue:
    if desk.draft.state.text.strip():
        raise refusal("stale")
    desk.change(DraftState(starter_text(request.form["what"], wording().lang)), reshapes=True)
    return redirect(url_for(".problems"), 303)


def _rearrange(desk: Desk) -> None:
    form = _form(desk)
    problem, how = edits.address(form, request.form["what"])
    if problem is None:
        raise refusal("stale")
    if how == "remove":
        form.remove(problem)
        g.notice, g.focus = wording()("removed", number=problem + 1), "undo"
    else:
        edits.move_problem(form, problem, to := problem + (1 if how == "down" else -1))
        g.focus = f"{to}.{how if 0 < to < len(form) - 1 else 'title'}"
    desk.edited(form, reshapes=True)


def _upload(desk: Desk) -> None:
    form, name = _form(desk), request.form["what"]
    problem, key = edits.address(form, name)
    if key not in UPLOADS:
        raise refusal("stale")
    if (file := request.files.get("file")) is None:
        edits.set_file(form, problem, key, None)
    elif len(data := file.read(UPLOADS[key] + 1)) > UPLOADS[key]:
        g.errors = {name: wording()("error.too_large", size=UPLOADS[key] // 10**6)}
        return
    else:
        edits.set_file(form, problem, key, desk.home.add(file.filename or key, data))
    desk.edited(form)


def _swap(desk: Desk) -> None:
    """The record is left alone: the next build takes the exercise back."""
    form, state = request.form, desk.draft.state
    if (one := Replacement(form["variant"], form["problem"], form["digest"])) not in state.unwanted:
        desk.change(state._replace(unwanted=(*state.unwanted, one)))


_ACTIONS: dict[str, Action] = {
    "set": _set,
    "add": _add,
    "start": _start,
    "rearrange": _rearrange,
    "upload": _upload,
    "swap": _swap,
}
