"""The watch over a page fails where it should."""

import pytest

from browser import watched

PAGE = '<!doctype html><html lang="en"><title>Page</title><main><h1>Page</h1>{}</main>'


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("<script>console.error('logged')</script>", "console error: logged"),
        ("<script>throw new Error('thrown')</script>", "exception: Error: thrown"),
        ('<script src="other.js"></script>', "request to file:.*other.js"),
        ("<input>", "label: "),
    ],
)
def test_a_fault_of_the_page_fails_the_test(chromium, tmp_path, body, fault):
    (tmp_path / "other.js").write_text("")
    (tmp_path / "page.html").write_text(PAGE.format(body))
    with pytest.raises(AssertionError, match=fault), watched(chromium, (tmp_path / "page.html").as_uri()):
        pass


def test_an_expected_error_passes(visit, tmp_path):
    (tmp_path / "page.html").write_text(PAGE.format("<script>console.error('status of 422')</script>"))
    assert visit((tmp_path / "page.html").as_uri(), expected="422").title() == "Page"
