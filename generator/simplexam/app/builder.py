"""The process that builds an exam for the app. It reads its order from one line of JSON, and answers in such lines."""

import gc
import json
import os
import signal
import sys
from _thread import interrupt_main
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Any

from simplexam.app.words import Wording
from simplexam.document.catalogue import languages
from simplexam.exam.build import build_exam
from simplexam.exam.spec.avoid import Replacement
from simplexam.model.errors import SimplexamError, unwritable


def _tell(**news: object) -> None:
    print(json.dumps(news), flush=True)


def _outlive_no_app() -> None:
    while os.read(sys.stdin.fileno(), 1):
        pass
    interrupt_main()


def _build(order: dict[str, Any]) -> None:
    try:
        try:
            run = build_exam(
                order.pop("spec"),
                replace=[Replacement(*one) for one in order.pop("unwanted")],
                progress=lambda *stage: _tell(stage=stage),
                **order,
            )
        except OSError as error:
            raise unwritable(error, order["out"]) from None
    except SimplexamError as error:
        wordings = [Wording(lang, Path.cwd()) for lang in languages()]
        worded = {say.lang: say.without_ids(say.error(error)) for say in wordings}
        _tell(state="refused" if "\0force" in error.worded(lambda field, _: f"\0{field}") else "failed", error=worded)
    else:
        _tell(state="done", notes=run.notes)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    gc.set_threshold(100_000)
    with suppress(KeyboardInterrupt):
        given = json.loads(sys.stdin.readline())
        Thread(target=_outlive_no_app, daemon=True).start()
        _build(given)
