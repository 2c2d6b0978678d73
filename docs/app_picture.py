"""Remakes docs/pictures/app.png from the running app. Needs chromium."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

PICTURE = Path(__file__).resolve().parent / "pictures" / "app.png"
EXAM = """\
title = "Midterm test"
course = "Linear programming"
date = 2027-01-14
seed = 583920174
roster = "class.txt"

[[problem]]
kind = "primal"
pivots = 2
points = 10

[[problem]]
kind = "graphical"
points = 6

[[problem]]
kind = "dual"
points = 4
"""


def main() -> None:
    with TemporaryDirectory() as folder:
        Path(folder, "exam.toml").write_text(EXAM, encoding="utf-8")
        Path(folder, "class.txt").write_text("Jana Nováková\nAnn Lee\n", encoding="utf-8")
        command = [sys.executable, "-m", "simplexam", "app", "--no-browser"]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as app:
            try:
                photograph(app.stdout.readline().strip())
            finally:
                app.terminate()


def photograph(address: str) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 800}, device_scale_factor=1.25, locale="en")
        page.goto(address)
        page.get_by_role("button", name="Key").click()
        page.locator("#preview:not([aria-busy])").wait_for()
        page.get_by_alt_text("Key of").first.evaluate("picture => picture.decode()")
        page.locator("#pages").evaluate("pages => pages.scrollTo(0, 160)")
        page.mouse.move(0, 0)
        page.screenshot(path=PICTURE, animations="disabled")


if __name__ == "__main__":
    main()
