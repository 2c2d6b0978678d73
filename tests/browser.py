"""Pages in a real Chromium, watched for what no page of ours may do.

The fixture `visit(address)` returns a Playwright page. The test fails if the page, or a tab that it opens, logs an
error, throws, or asks anything of another host, or if axe has a serious finding when the test ends. Call
`assert_accessible(page)` for the states on the way.
"""

import re
import shutil
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit

import pytest

DESKTOP = {"viewport": {"width": 1280, "height": 900}}
PHONE = {"viewport": {"width": 375, "height": 740}, "is_mobile": True, "has_touch": True}
# In milliseconds. Generous, as nothing is timed.
PATIENCE = 120_000
# Chromium's own viewers, such as that of a PDF, load from these.
NO_HOST = {"about", "blob", "data", "chrome", "chrome-extension"}


@contextmanager
def launched():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield browser
        browser.close()


def assert_accessible(page):
    from axe_playwright_python.sync_playwright import Axe

    serious = [
        f"{found['id']}: {found['help']}: {[node['html'][:200] for node in found['nodes'][:3]]}"
        for found in Axe().run(page).response["violations"]
        if found["impact"] in ("serious", "critical")
    ]
    assert not serious, "\n".join(serious)


@contextmanager
def watched(browser, address, expected=None, **options):
    """The page at `address`, in a profile of its own with Playwright's `options`, such as `**PHONE` or `locale`.

    `expected` is a pattern for the errors that the test provokes: Chromium logs one for each response of 400 or more.
    """
    faults, home = [], urlsplit(address)

    def is_foreign(url):
        parts = urlsplit(url)
        if home.scheme == "file":
            return parts.scheme not in NO_HOST and parts[:3] != home[:3]
        return parts.scheme not in NO_HOST and parts[:2] != home[:2]

    def stop(route):
        faults.append(f"a request to {route.request.url}")
        route.abort()

    def log(message):
        if message.type == "error" and not (expected and re.search(expected, message.text)):
            faults.append(f"a console error: {message.text} ({message.location['url']})")

    with browser.new_context(**(DESKTOP | options)) as context:
        context.set_default_timeout(PATIENCE)
        context.route(is_foreign, stop)
        context.on("console", log)
        context.on("weberror", lambda error: faults.append(f"an exception: {error.error.stack or error.error}"))
        page = context.new_page()
        page.goto(address)
        yield page
        for tab in context.pages:
            assert_accessible(tab)
    assert not faults, "\n".join(faults)


# Playwright holds the thread's event loop while it runs, so it ends with the module that needs it.
@pytest.fixture(scope="module")
def chromium():
    if shutil.which("chromium") is None:
        pytest.skip("chromium is not installed")
    with launched() as browser:
        yield browser


@pytest.fixture
def visit(chromium):
    """Opens a page as `watched` does. Ask for it after a server's fixture, so that the server outlives the page."""
    with ExitStack() as pages:
        yield lambda address, **options: pages.enter_context(watched(chromium, address, **options))
