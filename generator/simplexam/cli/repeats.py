"""An option that is given twice never loses its first value in silence."""

from typing import Any

from typer.core import TyperCommand

from simplexam.cli import report
from simplexam.model.errors import InputError

# A script may append these to override its own defaults. Any other option, repeated, reads like a list that it is not.
_OVERRIDABLE = {"seed", "count", "variants", "spare", "jobs", "title", "lang", "notation", "templates", "format"}
_OVERRIDABLE |= {"engine", "out", "paper"}


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = args[: args.index("--")] if "--" in args else args
        # `--name=value` and `--name value` alike.
        pairs = [word.split("=", 1) if "=" in word else words[k : k + 2] for k, word in enumerate(words)]
        for option in self.params:
            values = [pair[1] for pair in pairs if pair[0] in option.opts and pair[0].startswith("-") and pair[1:]]
            if len(set(values)) < 2 or option.multiple or getattr(option, "is_flag", False):
                continue
            if option.name not in _OVERRIDABLE:
                listed = " and ".join(repr(value[:60]) for value in dict.fromkeys(values))
                raise InputError(f"it takes one value, but was given {listed}", option.name, values)
            report.note(f"Warning: {option.opts[0]} is given more than once; only the last, {values[-1]!r}, counts.")
        return super().parse_args(ctx, args)
