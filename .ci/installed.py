"""Proves that simplexam makes PDFs away from the checkout: from a built wheel, from its git URL, and with the
lowest versions that pyproject.toml allows.
"""

import html
import re
import subprocess
import sys
import time
import tomllib
import venv
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlencode, urljoin
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parent.parent
ROSTER = "import openpyxl; book = openpyxl.Workbook(); book.active.append(['Jana Nová']); book.save('class.xlsx')"
COMMANDS = (
    "worksheet --lang cs --count 2 --out cs",
    "worksheet --lang en --kind all --notation cb --engine typst --seed 1 --out en",
    "init",
    "exam exam.toml --variants 2 --out exam",
    "exam exam.toml --roster class.xlsx --spare 7 --jobs 2 --engine typst --duplex --split --moodle --out class",
)


def lowest() -> list[str]:
    """Each dependency, pinned to its lower bound."""
    required = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    return ["{}=={}".format(*re.split(">=|,", requirement)) for requirement in required]


def run(*command: object, cwd: Path) -> None:
    subprocess.run([str(word) for word in command], cwd=cwd, check=True, stdout=subprocess.DEVNULL)


def prove(scripts: Path, folder: Path) -> None:
    folder.mkdir()
    run(scripts / "python", "-c", ROSTER, cwd=folder)
    for command in COMMANDS:
        run(scripts / "simplexam", *command.split(), cwd=folder)
    for out in ("cs", "en", "exam", "class"):
        for name in ("sheet.pdf", "key.pdf"):
            if not (folder / out / name).read_bytes().startswith(b"%PDF"):
                sys.exit(f"{folder.name}: {out}/{name} is not a PDF")
    (folder / "app").mkdir()
    with subprocess.Popen(
        [scripts / "simplexam", "app", "--no-browser"], cwd=folder / "app", stdout=subprocess.PIPE, text=True
    ) as app:
        try:
            prove_app(app.stdout.readline().strip())
        finally:
            app.terminate()
    print(f"Installed ({folder.name}), simplexam makes its PDFs, and its app works.")


def prove_app(address: str) -> None:
    """From the gallery to a downloaded sheet. A file that the package lacks is an HTTP error."""
    opener, query = build_opener(ProxyHandler({})), address.partition("?")[2]

    def get(path: str, **posted: str) -> str:
        url = urljoin(address, html.unescape(path) if "?" in path else f"{path}?{query}")
        return opener.open(url, urlencode(posted).encode() or None, timeout=120).read().decode("latin-1")

    for path in re.findall(r'(?:src|<link [^>]*href)="(.*?)"', get("/"))[:7]:
        get(path)
    get("/", do="add", what="graphical")
    page = get(re.search('<img src="(.*?)"', get("/preview"))[1])
    get("/build", do="build")
    while "<progress" in get("/build"):
        time.sleep(0.3)
    if not (page.startswith("<svg") and get("/files/sheet.pdf").startswith("%PDF") and "Variant B" in get("/grade")):
        sys.exit("the app does not show, build or grade its exam")


def main() -> None:
    with TemporaryDirectory() as name:
        scratch = Path(name)
        run(sys.executable, "-m", "build", "--outdir", scratch, ROOT, cwd=scratch)
        venv.create(scratch / "venv", with_pip=True)
        scripts = scratch / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
        install = (scripts / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
        run(*install, "--constraint", ROOT / "constraints.txt", *scratch.glob("*.whl"), cwd=scratch)
        prove(scripts, scratch / "wheel")
        run(*install, "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}", cwd=scratch)
        prove(scripts, scratch / "repository")
        run(*install, *lowest(), cwd=scratch)
        prove(scripts, scratch / "lowest")


if __name__ == "__main__":
    main()
