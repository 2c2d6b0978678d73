import os

import pytest

from browser import chromium, visit  # noqa: F401
from simplexam.render.pdf import tex_status


@pytest.fixture(scope="session")
def latex():
    """Skips the test unless a complete LaTeX is installed."""
    status = tex_status()
    if status.program is None:
        pytest.skip("pdflatex is not installed")
    if status.missing:
        pytest.skip(f"the installed LaTeX lacks {', '.join(status.missing)}")
    return "latex"


@pytest.fixture(scope="session", params=["latex", "typst"])
def engine(request):
    """Runs the test once with each PDF engine."""
    return request.getfixturevalue("latex") if request.param == "latex" else "typst"


def _fail_a_skip_in_ci(report):
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"CI is set, so no test may skip. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_a_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_a_skip_in_ci((yield))
