"""Proves that simplexam makes PDFs away from the checkout: from a built wheel, and from its git URL."""

import subprocess
import sys
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
COMMANDS = (
    "worksheet --lang cs --count 2 --out cs",
    "worksheet --lang en --kind all --notation cb --engine typst --seed 1 --out en",
    "init",
    "exam exam.toml --variants 2 --out exam",
)


def run(*command: object, cwd: Path) -> None:
    subprocess.run([str(word) for word in command], cwd=cwd, check=True, stdout=subprocess.DEVNULL)


def prove(scripts: Path, folder: Path) -> None:
    folder.mkdir()
    for command in COMMANDS:
        run(scripts / "simplexam", *command.split(), cwd=folder)
    for out in ("cs", "en", "exam"):
        for name in ("sheet.pdf", "key.pdf"):
            if not (folder / out / name).read_bytes().startswith(b"%PDF"):
                sys.exit(f"{folder.name}: {out}/{name} is not a PDF")
    print(f"Installed from the {folder.name}, simplexam makes its PDFs.")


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


if __name__ == "__main__":
    main()
