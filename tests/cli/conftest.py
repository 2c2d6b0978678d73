import sys

import pytest

from simplexam.cli import main

TYPED = "max z = 3x1 + 2x2\nx1 + x2 <= 4\nx1 <= 3\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line in a scratch folder, and returns its exit code, output and errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.txt").write_text(TYPED)

    def command(line):
        monkeypatch.setattr(sys, "argv", ["simplexam", *line.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return command
