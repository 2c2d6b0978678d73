"""The commands for exams: init, exam, rebuild and stress."""

from collections.abc import Callable

COMMANDS: tuple[Callable[..., None], ...] = ()
