"""A temporary folder for an engine to work in."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from shutil import disk_usage
from tempfile import TemporaryDirectory

from simplexam.model.errors import CompileError, mistake_in

_ADVICE = "make room, or name another temporary folder in the variable TMPDIR"
_NEXT_TO_NOTHING = 4096


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A full disk is named as such, however obscurely the engine fails on it."""
    where = "a temporary folder"
    try:
        with TemporaryDirectory(prefix="simplexam-", ignore_cleanup_errors=True) as name:
            where = f"the temporary folder {Path(name).parent}"
            try:
                yield Path(name)
            except CompileError as error:
                # pdflatex removes a PDF that it could not finish, which makes room again.
                unfinished = re.search(r"\b(fwrite|putc|fflush|fclose)\(\) failed", str(error))
                if _ADVICE in str(error) or not (unfinished or disk_usage(name).free < _NEXT_TO_NOTHING):
                    raise
                raise CompileError(f"cannot write to {where}: no space is left on its disk; {_ADVICE}") from None
    except OSError as error:
        raise CompileError(f"cannot write to {where}: {error.strerror or error}; {_ADVICE}") from None


@contextmanager
def folder_with(assets: Mapping[str, bytes]) -> Iterator[Path]:
    """A scratch folder with these files, such as the logo, by their names."""
    with scratch_folder() as folder:
        for name, data in assets.items():
            if Path(name).name != name or name in ("", ".."):
                raise mistake_in("logo", f"{name!r} must be a file name without a folder", name)
            (folder / name).write_bytes(data)
        yield folder
