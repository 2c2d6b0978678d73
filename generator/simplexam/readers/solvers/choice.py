"""Which grammar has the say over a text that more than one could read."""

from collections.abc import Callable
from importlib import import_module

from simplexam.model.errors import InputError, Message
from simplexam.model.problem import MIRRORED, Problem
from simplexam.readers.builder import FORMAT_NAMES, Format, Reading, listed
from simplexam.readers.solvers.hallmarks import has_typed_rows, likely_formats
from simplexam.readers.tokens import MisfitError, Source


def read_as(format: Format, source: Source) -> Reading:
    """Only the parser in use is imported, as each has long patterns to compile."""
    if format == "text":
        from simplexam.readers.typed.read import read_typed

        return read_typed(source)
    module = import_module(f"simplexam.readers.solvers.{format}")
    read: Callable[[Source], Reading] = getattr(module, f"read_{format}")
    try:
        return read(source)
    except MisfitError as error:
        cause = Message("{cause} (read as {name})", cause=error.cause, name=FORMAT_NAMES[format])
        raise error.but(cause=cause) from None


def read_likely(source: Source, code: str) -> Reading:
    """Read typed text, or a solver's format that looks much like it. `code` is the text out of its code block.

    An LP format has the say if its grammar holds. LINDO and LINGO have it only where they mean something else than
    the LP formats or typed text do. If no grammar holds, the one that gets furthest explains why.
    """
    failures: dict[Format, InputError] = {}

    def attempt(format: Format) -> Reading | None:
        try:
            return read_as(format, source if format == "text" else Source(code, source.file))
        except InputError as error:
            failures[format] = error
            return None

    likely = likely_formats(code)
    rivals = [attempt(format) for format in likely if format in ("lindo", "lingo")]
    rival, usual = next(filter(None, rivals), None), None
    plain: list[Format] = [format for format in likely if format not in ("lindo", "lingo")]
    plain.append("text")
    for format in plain:
        if (usual := attempt(format)) or not isinstance(failures[format], MisfitError):
            break
    if rival and usual:
        return _settled(rival, usual, code)
    if usual and usual.format == "text" and failures:
        return _as_typed(usual, *_furthest(failures))
    if reading := rival or usual:
        return reading
    raise _furthest(failures)[1]


def _furthest(failures: dict[Format, InputError]) -> tuple[Format, InputError]:
    """A refusal that is not about grammar comes first. LINDO yields a tie, as its hallmark is the faintest."""

    def rank(format: Format) -> tuple[bool, tuple[int, int], bool]:
        error = failures[format]
        misfit = isinstance(error, MisfitError)
        return not misfit, error.reach if isinstance(error, MisfitError) else (0, 0), format != "lindo"

    format = max(failures, key=rank)
    return format, failures[format]


def _as_typed(reading: Reading, format: Format, error: InputError) -> Reading:
    """Typed text that is nearly a solver's file. What `x <= 0` or `x >= -3` means depends on which it is."""
    problem = reading.problem
    signed = [
        name
        for name, (lower, upper) in zip(problem.labels, problem.bounds, strict=True)
        if (upper is not None if lower is None else lower < 0)
    ]
    if not signed:
        return reading
    where = f"line {error.place.line}" if error.place and error.place.line else "it"
    return reading.remarking(
        f"Read as typed text, since {where} is not {FORMAT_NAMES[format]}. So these may be negative: {listed(signed)}."
    )


def _settled(rival: Reading, usual: Reading, code: str) -> Reading:
    if _meaning(rival.problem) == _meaning(usual.problem):
        return usual
    typed = (rival.format, usual.format) == ("lindo", "text") and has_typed_rows(code)
    taken, other = (usual, rival) if typed else (rival, usual)
    return taken.remarking(
        f"Read as {FORMAT_NAMES[taken.format]}. As {FORMAT_NAMES[other.format]} this would be another problem, "
        "so check how it was understood."
    )


def _meaning(problem: Problem) -> object:
    """A problem apart from the order and spelling of its variables, and from whether a limit is a row or a bound."""
    names = [name.lower().replace("_", "") for name in problem.labels]
    lower = [[] if bound.lower is None else [bound.lower] for bound in problem.bounds]
    upper = [[] if bound.upper is None else [bound.upper] for bound in problem.bounds]
    rows = []
    for coefficients, relation, rhs in problem.constraints:
        used = [j for j, a in enumerate(coefficients) if a]
        if len(used) != 1:
            rows.append((sorted((names[j], coefficients[j]) for j in used), relation, rhs))
            continue
        (j,) = used
        side = relation if coefficients[j] > 0 else MIRRORED[relation]
        for ends in {">=": [lower], "<=": [upper], "=": [lower, upper]}[side]:
            ends[j].append(rhs / coefficients[j])
    columns = zip(names, problem.objective, lower, upper, strict=True)
    ranges = [(name, cost, sorted(lows)[-1:], sorted(highs)[:1]) for name, cost, lows, highs in columns]
    return problem.sense, problem.constant, sorted(ranges), rows, sorted(names[j] for j in problem.integer)
