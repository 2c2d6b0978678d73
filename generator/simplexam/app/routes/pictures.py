"""The preview, its pages, and the pictures of the gallery."""

from threading import Lock

from flask import Blueprint, Response, abort, render_template, request
from flask.typing import ResponseReturnValue

from simplexam.app import gallery
from simplexam.app.memory import Abandoned, IsStale
from simplexam.app.preview import Wish
from simplexam.app.routes.exam import field_name
from simplexam.app.routes.shared import the_desk, wording
from simplexam.document.catalogue import languages
from simplexam.exercises.registry import NAMES

pages = Blueprint("pictures", __name__)
_ONE_AT_A_TIME = Lock()


@pages.get("/preview")
def preview() -> ResponseReturnValue:
    with (desk := the_desk()).lock:
        say, checked = wording(), desk.checked
        exam, form = checked.exam, checked.form
        if exam is None:
            reason = "empty" if form is not None and not len(form) else "waiting"
            return render_template("preview.html.j2", say=say, shown=None, reason=say(f"preview.{reason}"), flaws={})
        place, key = request.args.get("place", 0, int), request.args.get("key") == "1"
        wish = Wish(exam, desk.seed, desk.out, desk.draft.state.unwanted, place, key, request.args.get("quick") == "1")
    try:
        shown = desk.previews.show(wish, _is_stale())
    except Abandoned:
        return "", 204
    flaws = {field_name(flaw): say.error(flaw.error, checked.kind(flaw), placed=False) for flaw in shown.flaws}
    reason = " ".join(say.flaw(*flaw, checked.kind(flaw)) for flaw in shown.flaws)
    samples = [str(number) for number, one in enumerate(shown.fillings, 1) if one.is_sample]
    return render_template(
        "preview.html.j2",
        say=say,
        shown=shown,
        key=key,
        reason=reason,
        flaws=flaws,
        paper=exam.spec.appearance.paper,
        caveat=samples and say("preview.sample", numbers=say.listing(samples), count=len(samples)),
    )


@pages.get("/preview/<name>.svg")
def preview_page(name: str) -> Response:
    found = the_desk().previews.pages.find(name)
    return _svg(found, "no-store") if found else abort(404)


@pages.get("/gallery/<lang>/<kind>.svg")
def kind_picture(lang: str, kind: str) -> ResponseReturnValue:
    if lang not in languages() or kind not in NAMES:
        abort(404)
    with _ONE_AT_A_TIME:
        return ("", 204) if _is_stale()() else _svg(gallery.picture(kind, lang), "private, max-age=86400")


def _svg(picture: bytes, caching: str) -> Response:
    return Response(picture, mimetype="image/svg+xml", headers={"Cache-Control": caching})


def _is_stale() -> IsStale:
    """A page breaks off the request that a newer one replaces."""
    is_gone: IsStale = request.environ.get("waitress.client_disconnected", lambda: False)
    return is_gone
