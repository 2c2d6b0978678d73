"""Plans to try on the stories of the kind `model`, with values about as large as their data."""

from types import SimpleNamespace

import numpy as np

from .stories import SHIFT, numbers, patterns, story_of


def _production(d, pick):
    rented = [pick([0, 1, 1]) for _ in d.names]
    x = [pick([*range(0, limit + 15, 10), 15, 25, 45, 75]) * pick([0, 1, 1], steers=True) for limit in d.limits]
    return [amount * (y | pick([0] * 9 + [1], steers=True)) for amount, y in zip(x, rented, strict=True)] + rented


def _depots(d, pick):
    rented = [pick([0, 1, 1]) for _ in d.names]
    sending = [y | pick([0] * 9 + [1], steers=True) for y in rented]
    return [pick([0, 0, 5, *range(0, 70, 10)]) * y for y in sending for _ in range(2)] + rented


def _cutting(d, pick):
    most = max(d.demands) // 2 + 5
    return [pick(range(-most // 2, most + 1)).clip(0) for _ in patterns(d)]


def _wagons(d, pick):
    """A crate may also be left behind."""
    return [1 * (place == k) for place in [pick([0, *[1, 2, 3] * 4]) for _ in d.names] for k in (1, 2, 3)]


PLANS = {
    "production": _production,
    "depots": _depots,
    "blend": lambda d, pick: [pick([0, 0, *range(0, 3 * d.mass // 4, d.mass // 12)]) for _ in d.names],
    "shifts": lambda d, pick: [pick(range(2 * max(d.needs) // SHIFT[d.setting] + 1)) for _ in d.needs],
    "cutting": _cutting,
    "periods": lambda d, pick: [pick(range(30, capacity + 20, 10)) for capacity in d.capacities],
    "site": lambda d, pick: [pick(range(-10, 14)), pick(range(-10, 14))],
    "curve": lambda d, pick: [pick(range(-1, 3)), pick(range(-6, 13)), pick(range(5, 33))],
    **dict.fromkeys(("festival", "committee"), lambda d, pick: [pick([0, 1]) for _ in d.names]),
    "wagons": _wagons,
    "jobs": lambda d, pick: [pick(range(d.horizon)) for _ in d.names],
}


def sampled(data, pick):
    """A row for each decision and a column for each plan.

    `pick` draws an array from some values. One that `steers` only makes allowed plans likelier, and may always be 1.
    """
    d = SimpleNamespace(**numbers(data))
    return np.array(PLANS[story_of(d)](d, pick))
