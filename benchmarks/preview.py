"""How long the app takes from a changed control to the new sheet in its preview. Needs chromium.

    python benchmarks/preview.py

Where the page shows a marked sample first, that counts as the new sheet, and the variant itself is timed besides.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from playwright.sync_api import Browser, sync_playwright

EXAM = 'title = "Test"\nlang = "cs"\nvariants = 30\nseed = {seed}\n' + "".join(
    f'\n[[problem]]\nkind = "{kind}"\npoints = 10\n' for kind in ("primal", "two-phase", "dual-simplex", "revised")
)
SEEDS = (583920174, 271828182, 314159265)
# For each page, its changes in turn: the control and its new value.
CHANGES = {
    "": {
        "size": ("0.variables", "4"),
        "pivots": ("2.pivots", "2"),
        "numbers": ("2.numbers", "integer"),
        "outcome": ("1.outcome", "infeasible"),
        "kind": ("3.kind", "auxiliary"),
        "outcome mixed": ("1.outcome", "mixed"),
    },
    "heading": {"language": ("lang", "en"), "notation": ("notation", "top")},
}
# By the page's own clock. A sheet is shown once all its pages have loaded, and a frame has been painted with them.
TIMED = """async ([name, value]) => {
  const frame = () => new Promise(requestAnimationFrame);
  const pictures = () => [...document.querySelectorAll("#pages img")];
  const sources = () => pictures().map((one) => one.src).join();
  const isBusy = () => document.getElementById("preview").hasAttribute("aria-busy");
  const hasSample = () => !!document.getElementById("sample");
  const shown = async (isDue) => {
    while (!(isDue() && pictures().every((one) => one.complete && one.naturalWidth))) {
      if (performance.now() - start > 90000) throw new Error(`no new sheet for ${name} = ${value}`);
      await frame();
    }
    await frame();
    await frame();
    return (performance.now() - start) / 1000;
  };
  const [control, before] = [document.getElementById(name), sources()];
  control.closest("details")?.setAttribute("open", "");
  control.focus();
  const start = performance.now();
  control.value = value;
  if (control.value !== value) throw new Error(`${name} does not offer ${value}`);
  control.dispatchEvent(new Event("input", { bubbles: true }));
  const first = await shown(() => sources() !== before);
  return [first, isBusy() || hasSample() ? await shown(() => !isBusy() && !hasSample()) : first];
}"""


class Wait(NamedTuple):
    """In seconds, until the `first` new sheet and until the `exact` one. They differ only after a sample."""

    first: float
    exact: float


def preview_seconds() -> dict[str, float]:
    """For each change, the median wall time until the new sheet is shown."""
    return {name: wait.first for name, wait in waits().items()}


def waits(seeds: tuple[int, ...] = SEEDS) -> dict[str, Wait]:
    """Medians over the seeds. Each has an app of its own, to which every change is new."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        rounds = [dict(_round(browser, seed)) for seed in seeds]
    return {name: Wait(*map(median, zip(*(one[name] for one in rounds), strict=True))) for name in rounds[0]}


def _round(browser: Browser, seed: int) -> Iterator[tuple[str, Wait]]:
    with _app(seed) as address, browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        page = context.new_page()
        for path, changes in CHANGES.items():
            page.goto(address.replace("/?", f"/{path}?"))
            page.locator("#preview:not([aria-busy]) #pages").wait_for(timeout=120_000)
            for name, change in changes.items():
                # A teacher looks at the sheet before the next change.
                page.wait_for_timeout(300)
                yield name, Wait(*page.evaluate(TIMED, list(change)))


@contextmanager
def _app(seed: int) -> Iterator[str]:
    """The address of a running `simplexam app`."""
    # A user's Python keeps its bytecode.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, "-m", "simplexam", "app", "--no-browser"]
    with TemporaryDirectory() as folder:
        Path(folder, "exam.toml").write_text(EXAM.format(seed=seed), encoding="utf-8")
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=folder, env=environment, text=True, **pipes) as app:
            try:
                yield app.stdout.readline().strip()
            finally:
                app.terminate()


if __name__ == "__main__":
    print("| Change | New sheet | The variant itself |\n|---|---|---|")
    for change, wait in waits().items():
        print(f"| {change} | {wait.first:.2f} s | {wait.exact:.2f} s |")
