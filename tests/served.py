"""`simplexam app` as a teacher starts it, in a folder and on a free port of the loopback."""

import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def served(folder, *arguments):
    """Yields the address that the app prints."""
    command = [sys.executable, "-m", "simplexam", "app", "--no-browser", *arguments]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.terminate()
