"""An exercise's JSON with exact numbers, which remembers the fields that a check has read."""

import re
from fractions import Fraction
from functools import lru_cache

NUMBER = re.compile(r"0|-?[1-9]\d*(/[1-9]\d*)?")


class Wrong(AssertionError):
    """The exercise says something that is not so."""


def expect(truth, claim):
    if not truth:
        raise Wrong(f"not so: {claim}")


def same(found, expected, what):
    if found != expected:
        raise Wrong(f"{what} is {_shown(found)}, not {_shown(expected)}")


def agree(found, **expected):
    for name, value in expected.items():
        same(found[name], value, name)


class Watched(dict):
    """An object of the JSON. Looking a field up reads it, and comparing the object reads all of them."""

    def __init__(self, fields):
        super().__init__(fields)
        self.read = set()

    def __getitem__(self, name):
        self.read.add(name)
        return super().__getitem__(name)

    def get(self, name, default=None):
        return self[name] if name in self else default  # noqa: SIM401

    def __eq__(self, other):
        return isinstance(other, dict) and self.keys() == other.keys() and all(self[k] == other[k] for k in self)

    def __ne__(self, other):
        return not self == other


def watched(value):
    if isinstance(value, dict):
        return Watched({name: watched(entry) for name, entry in value.items()})
    if isinstance(value, list):
        return list(map(watched, value))
    return _read(value) if isinstance(value, str) else value


def number(text):
    return Fraction(*map(int, text.split("/")))


@lru_cache(maxsize=10_000)
def _read(text):
    return number(text) if NUMBER.fullmatch(text) else text


def unread(value, path):
    """The paths of the fields that nothing has read, such as `answer.paths.increment`."""
    if isinstance(value, list):
        for entry in value:
            yield from unread(entry, path)
    elif isinstance(value, Watched):
        for name, entry in value.items():
            yield from unread(entry, f"{path}.{name}") if name in value.read else [f"{path}.{name}"]


def _shown(value):
    return re.sub(r"Fraction\((-?\d+), (\d+)\)", lambda found: str(Fraction(*map(int, found.groups()))), repr(value))
