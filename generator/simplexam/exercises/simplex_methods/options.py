"""Where each simplex kind can start and stop, and why not elsewhere."""

from collections.abc import Mapping

from simplexam.model.errors import InputError, one_of

PRIMAL = ("primal", "condensed", "revised", "product-form", "lu")
# These kinds go on from any basis, and each of their steps is an ordinary pivot.
FROM_ANY_BASIS = (*PRIMAL, "dual-simplex", "lu-dual")

DEFAULTS = {"start": "slack", "inverse": "hidden", "stop": "end", "unbounded": "ray"}
# For each other value: the kinds that offer it, and why the rest do not.
_OFFERS = {
    ("start", "given"): (FROM_ANY_BASIS, "is about how to get a first basis"),
    ("inverse", "given"): (FROM_ANY_BASIS, "starts from no given basis"),
    ("stop", "setup"): (("two-phase", "big-m", "auxiliary"), "sets up no problem with artificial variables"),
    ("stop", "phase-1"): (("two-phase", "auxiliary"), "has no phase I"),
    ("stop", "one-step"): (FROM_ANY_BASIS, "is about how to get a first basis, which one step does not show"),
    ("unbounded", "point"): (PRIMAL, "does not ask for one"),
}
_BOUNDS = "is about the bounds, which take the whole solution from the slack variables"


def offered(kind: str) -> dict[str, tuple[str, ...]]:
    """The options that leave this kind a choice, the default first."""
    found: dict[str, tuple[str, ...]] = {}
    for (name, value), (kinds, _) in _OFFERS.items():
        if kind in kinds:
            found[name] = (*found.get(name, (DEFAULTS[name],)), value)
    return found


def screened(kind: str, given: Mapping[str, str]) -> dict[str, str]:
    """The options without a default that the kind has anyway. Refuses a value that only other kinds offer."""
    options = {name.strip().lower(): value for name, value in given.items()}
    for name in sorted(DEFAULTS.keys() & options.keys()):
        values = (DEFAULTS[name], *(value for option, value in _OFFERS if option == name))
        options[name] = value = one_of(f"options.{name}", options[name], values)
        kinds, reason = _OFFERS.get((name, value), ((kind,), ""))
        if kind not in kinds:
            reason = _BOUNDS if kind.endswith("-bounds") and name != "unbounded" else reason
            raise InputError.saying(
                f"`options.{name}={value}`: the kind {kind} {reason}; use one of {', '.join(kinds)}"
            )
        if name not in offered(kind):
            del options[name]
    if options.get("inverse") == "given" and options.setdefault("start", "given") != "given":
        raise InputError.saying("`options.inverse=given` needs `options.start=given`: the slack basis is the identity")
    return options
