"""What all pages have: a language, a frame, and a way to refuse."""

from collections.abc import Callable, Mapping
from hashlib import sha256
from typing import cast

from flask import Blueprint, Response, current_app, g, render_template, request, send_from_directory
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import Forbidden, HTTPException

from simplexam.app.desk import Desk
from simplexam.app.words import Wording, refusal
from simplexam.document import resources
from simplexam.document.catalogue import languages
from simplexam.model.errors import SimplexamError, one_of

pages = Blueprint("shared", __name__)
# A click or a keystroke. It may answer with another page than the one that it came from.
Action = Callable[[Desk], ResponseReturnValue | None]


def the_desk() -> Desk:
    return cast(Desk, current_app.extensions["desk"])


def wording() -> Wording:
    """The language that was chosen here; else the browser's, unless that is English and the exam's is not."""
    if "say" not in g:
        desk, known = the_desk(), languages()
        form = desk.checked.form
        wishes = (
            desk.draft.settings.get("lang"),
            _browser_language().replace("en", ""),
            form is not None and form.table(None).get("lang"),
        )
        g.say = Wording(next((str(lang) for lang in wishes if lang in known), "en"), desk.home.path)
    return cast(Wording, g.say)


def act(actions: Mapping[str, Action]) -> ResponseReturnValue | None:
    """Do what a POST asks. A refusal becomes the page's notice. The caller holds the lock."""
    desk = the_desk()
    if request.method != "POST":
        desk.catch_up()
        return None
    try:
        if (action := {**_EVERYWHERE, **actions}.get(request.form.get("do", ""))) is None:
            raise refusal("stale")
        return action(desk)
    except SimplexamError as error:
        g.notice, g.is_refused = wording().error(error), True
        return None


def page(name: str, **values: object) -> str:
    desk, say = the_desk(), wording()
    draft, checked = desk.draft, desk.checked
    if draft.has_conflict:
        status = "conflict"
    elif draft.is_saved:
        status = "saved" if draft.path.exists() else "new"
    else:
        status = "unsaved" if checked.flaws and len(checked.form or "-") else "kept"
    return render_template(
        f"{name}.html.j2",
        say=say,
        draft=draft,
        status=status,
        notice=g.get("notice") or (desk.trouble and say.error(desk.trouble)),
        focus=g.get("focus", ""),
        languages={lang: Wording(lang, desk.home.path)("language") for lang in languages()},
        version=version(desk),
        is_refused=g.get("is_refused", False),
        **values,
    )


def version(desk: Desk) -> str:
    """It changes with all that a form shows."""
    return sha256(repr((desk.draft.state, desk.checked.files, wording().lang)).encode()).hexdigest()[:16]


@pages.get("/blocks.css")
def blocks_css() -> Response:
    return send_from_directory(resources.ROOT / "practice", "blocks.css")


@pages.app_errorhandler(HTTPException)
def _refused(error: HTTPException) -> ResponseReturnValue:
    say, code = Wording(_browser_language(), the_desk().home.path), error.code or 500
    words = say.first(f"app.refused.{code}", "app.refused.500")
    if isinstance(error, Forbidden):
        # Any page of ours would hold the token.
        return Response(words, code, mimetype="text/plain")
    return render_template("refused.html.j2", say=say, words=words), code


@pages.app_errorhandler(SimplexamError)
def _failed(error: SimplexamError) -> ResponseReturnValue:
    return render_template("refused.html.j2", say=wording(), words=wording().error(error)), 409


def _browser_language() -> str:
    return request.accept_languages.best_match(languages()) or "en"


def _choose_language(desk: Desk) -> None:
    desk.draft.settings["lang"] = one_of("lang", request.form["what"], languages())
    desk.draft.keep()


def _undo(desk: Desk) -> None:
    desk.draft.undo()
    desk.save()


def _redo(desk: Desk) -> None:
    desk.draft.redo()
    desk.save()


def _settle(desk: Desk) -> None:
    if desk.draft.has_conflict:
        mine = request.form["what"] == "mine"
        copy = desk.draft.settle(mine=mine)
        g.notice = wording()(f"conflict.kept_{'theirs' if mine else 'mine'}", name=copy)
        desk.save()


_EVERYWHERE: dict[str, Action] = {"language": _choose_language, "undo": _undo, "redo": _redo, "settle": _settle}
