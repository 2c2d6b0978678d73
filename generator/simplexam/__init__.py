"""Linear programming worksheets and exams, with a key that shows every tableau.

The names listed here are the public API, described in docs/api.md. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from simplexam.api import generate, kinds, parse, solve, worksheet, write_key
    from simplexam.exam.build import build_exam
    from simplexam.exam.rebuilding import rebuild
    from simplexam.exercises.exercise import Exercise
    from simplexam.model.errors import CompileError, InputError, SearchError, SimplexamError, VerificationError
    from simplexam.model.problem import Problem
    from simplexam.publish.files import Run

__all__ = [
    "CompileError",
    "Exercise",
    "InputError",
    "Problem",
    "Run",
    "SearchError",
    "SimplexamError",
    "VerificationError",
    "build_exam",
    "generate",
    "kinds",
    "parse",
    "rebuild",
    "solve",
    "worksheet",
    "write_key",
]
_HOMES = {"Run": "publish.files", "build_exam": "exam.build", "rebuild": "exam.rebuilding"}


def __getattr__(name: str) -> object:
    """Names load on first use, so that the commands start fast."""
    if name not in __all__:
        raise AttributeError(f"module 'simplexam' has no attribute {name!r}")
    home = "model.errors" if name.endswith("Error") else _HOMES.get(name, "api")
    return getattr(import_module(f"simplexam.{home}"), name)
