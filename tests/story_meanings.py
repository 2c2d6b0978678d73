"""What the stories of the kind `model` say, written from their words and a record's data, with none of their rows.

Each function takes the data and a way to draw values; one that `steers` only makes
allowed plans likelier, and may always be 1. It returns the plans' decisions, the quantity of each item,
whether the facts of the story allow each plan, its cost or profit, and what its own conditions look at.
"""

from itertools import product
from types import SimpleNamespace as Plans

import numpy as np


def numbers(value):
    if isinstance(value, dict):
        return {name: numbers(entry) for name, entry in value.items()}
    if isinstance(value, list):
        return list(map(numbers, value))
    return int(value) if str(value).lstrip("-").isdigit() else value


def dot(weights, values):
    return sum(weight * value for weight, value in zip(weights, values, strict=True))


def every(truths):
    return np.all(list(truths), axis=0)


def production(d, pick):
    rented = [pick([0, 1, 1]) for _ in d.names]
    x = [pick([*range(0, limit + 15, 10), 15, 25, 45, 75]) * pick([0, 1, 1], steers=True) for limit in d.limits]
    x = [amount * (y | pick([0] * 9 + [1], steers=True)) for amount, y in zip(x, rented, strict=True)]
    sold = every(
        (amount <= limit) & ((amount == 0) | (y == 1)) for amount, limit, y in zip(x, d.limits, rented, strict=True)
    )
    allowed, profit = sold & (dot(d.needs, x) <= d.hours), dot(d.profits, x) - dot(d.rents, rented)
    return Plans(decisions=x + rented, q=x, allowed=allowed, value=profit, on=[y == 1 for y in rented])


def depots(d, pick):
    rented = [pick([0, 1, 1]) for _ in d.names]
    sending = [y | pick([0] * 9 + [1], steers=True) for y in rented]
    sent = [[pick([0, 0, 5, *range(0, 70, 10)]) * y for _ in range(2)] for y in sending]
    q, received = list(map(sum, sent)), list(zip(*sent, strict=True))
    allowed = every(
        (amount <= limit) & ((amount == 0) | (y == 1)) for amount, limit, y in zip(q, d.limits, rented, strict=True)
    )
    allowed &= every(sum(loads) >= demand for loads, demand in zip(received, d.demands, strict=True))
    cost = sum(map(dot, d.rates, received)) + dot(d.rents, rented)
    decisions = [load for pair in sent for load in pair] + rented
    return Plans(decisions=decisions, q=q, allowed=allowed, value=cost, on=[y == 1 for y in rented])


def blend(d, pick):
    x = [pick([0, 0, *range(0, 3 * d.mass // 4, d.mass // 12)]) for _ in d.names]
    return Plans(decisions=x, q=x, allowed=sum(x) >= d.mass, value=dot(d.costs, x))


def shifts(d, pick):
    n, length = len(d.needs), {"day": 8 // 4, "week": 5}[d.setting]
    x = [pick(range(2 * max(d.needs) // length + 1)) for _ in range(n)]
    present = [sum(x[period - ago] for ago in range(length)) for period in range(n)]
    allowed = every(there >= need for there, need in zip(present, d.needs, strict=True))
    return Plans(decisions=x, q=x, allowed=allowed, value=dot(d.wages, present), present=present)


def cutting(d, pick):
    ways = [way for way in product(range(9, -1, -1), repeat=3) if 0 <= d.stock - dot(way, d.lengths) < min(d.lengths)]
    most = max(d.demands) // 2 + 5
    x = [pick(range(-most // 2, most + 1)).clip(0) for _ in ways]
    pieces = [dot(counts, x) for counts in zip(*ways, strict=True)]
    allowed = every(cut >= demand for cut, demand in zip(pieces, d.demands, strict=True))

    def bars(test):
        return dot(map(test, ways), x)

    return Plans(decisions=x, q=pieces, allowed=allowed, value=sum(x), bars=bars)


def periods(d, pick):
    x = [pick(range(30, capacity + 20, 10)) for capacity in d.capacities]
    stock = [d.opening + sum(x[:month]) - sum(d.demands[:month]) for month in range(1, len(x) + 1)]
    allowed = every((made <= most) & (left >= 0) for made, most, left in zip(x, d.capacities, stock, strict=True))
    return Plans(decisions=x, q=x, allowed=allowed, value=dot(d.costs, x) + d.holding * sum(stock), stock=stock)


def site(d, pick):
    x, y = pick(range(-10, 14)), pick(range(-10, 14))
    distances = [abs(x - a) + abs(y - b) for a, b in zip(d.east, d.north, strict=True)]
    value = dot(d.trips, distances) if d.setting == "site" else np.max(distances, axis=0)
    return Plans(decisions=[x, y], q=distances, allowed=x == x, value=value, x=x, y=y)


def curve(d, pick):
    a, b, c = pick(range(-1, 3)), pick(range(-6, 13)), pick(range(5, 33))

    def f(t):
        return a * t**2 + b * t + c

    errors = [abs(f(t) - y) for t, y in zip(d.times, d.values, strict=True)]
    value = sum(errors) if d.setting == "curve" else np.max(errors, axis=0)
    return Plans(decisions=[a, b, c], q=list(map(f, d.times)), allowed=a == a, value=value, f=f)


def festival(d, pick):
    x = [pick([0, 1]) for _ in d.names]
    fees = dot(d.costs, x)
    return Plans(decisions=x, q=x, allowed=fees <= d.budget, value=dot(d.takings, x) - fees, on=[y == 1 for y in x])


def committee(d, pick):
    x = [pick([0, 1]) for _ in d.names]
    groups = [np.array([x[i - 1] for i in group]) for group in d.groups]
    allowed = every(group.any(axis=0) & ~group.all(axis=0) for group in groups)
    return Plans(decisions=x, q=x, allowed=allowed, value=dot(d.costs, x), on=[y == 1 for y in x])


def wagons(d, pick):
    """A crate may also be left behind, in wagon 0."""
    places = [pick([0, *[1, 2, 3] * 4]) for _ in d.names]
    loads = [dot(d.masses, [place == k for place in places]) for k in (1, 2, 3)]
    x = [place == k for place in places for k in (1, 2, 3)]
    return Plans(decisions=x, q=places, allowed=every(places), value=np.max(loads, axis=0), loads=loads)


def jobs(d, pick):
    starts = [pick(range(d.horizon)) for _ in d.names]
    ends = [start + duration for start, duration in zip(starts, d.durations, strict=True)]
    busy = (sum((a <= hour) & (hour < b) for a, b in zip(starts, ends, strict=True)) for hour in range(d.horizon))
    allowed = every(running <= 1 for running in busy) & (np.max(ends, axis=0) <= d.horizon)
    return Plans(decisions=starts, q=starts, allowed=allowed, value=dot(d.weights, ends), ends=ends)


STORIES = {"production": production, "depots": depots, "blend": blend, "shifts": shifts, "cutting": cutting}
STORIES |= {"periods": periods, "site": site, "site-minimax": site, "curve": curve, "curve-minimax": curve}
STORIES |= {"festival": festival, "committee": committee, "wagons": wagons, "jobs": jobs}


def implies(premise, consequence):
    return ~premise | consequence


def lengths_in(way):
    return sum(count > 0 for count in way)


# `c` is the condition, with `i`, `j` and `k` for its items counted from 0; `p` are the plans, and `d` the data.
ALLOWS = {
    "cap": lambda c, p, d: p.q[c.i] <= c.amount,
    "floor": lambda c, p, d: p.q[c.i] >= c.amount,
    "joint": lambda c, p, d: p.q[c.i] + p.q[c.j] <= c.amount,
    "times": lambda c, p, d: p.q[c.i] <= c.times * p.q[c.j],
    "share_at_most": lambda c, p, d: 100 * p.q[c.i] <= c.percent * sum(p.q),
    "share_at_least": lambda c, p, d: 100 * p.q[c.i] >= c.percent * sum(p.q),
    "close": lambda c, p, d: abs(p.q[c.i] - p.q[c.j]) <= c.margin,
    "content_at_least": lambda c, p, d: dot(d.wanted, p.q) >= c.percent * sum(p.q),
    "content_at_most": lambda c, p, d: dot(d.unwanted, p.q) <= c.percent * sum(p.q),
    "proportion": lambda c, p, d: p.q[c.i] * (c.parts + c.other_parts) == c.parts * (p.q[c.i] + p.q[c.j]),
    "spare": lambda c, p, d: p.present[c.i] - d.needs[c.i] <= c.margin,
    "waste": lambda c, p, d: p.value * d.stock - dot(d.lengths, p.q) <= c.amount,
    "surplus": lambda c, p, d: p.q[c.i] - d.demands[c.i] <= c.margin,
    "mixed": lambda c, p, d: p.bars(lambda way: lengths_in(way) > 1) <= c.amount,
    "plain": lambda c, p, d: 100 * p.bars(lambda way: lengths_in(way) == 1) >= c.percent * p.value,
    "with_piece": lambda c, p, d: p.bars(lambda way: way[c.i] > 0) <= c.amount,
    "store": lambda c, p, d: p.stock[c.i] <= c.amount,
    "reserve": lambda c, p, d: p.stock[c.i] >= c.margin,
    "ahead": lambda c, p, d: 100 * p.stock[c.i] >= c.percent * d.demands[c.i + 1],
    "smooth": lambda c, p, d: abs(p.q[c.i] - p.q[c.i - 1]) <= c.margin,
    "north": lambda c, p, d: p.y >= c.slope * p.x + c.offset,
    "south": lambda c, p, d: p.y <= c.slope * p.x + c.offset,
    "road": lambda c, p, d: abs(p.x - c.offset) <= c.margin,
    "cable": lambda c, p, d: abs(p.y - c.offset) <= c.margin,
    "tolerance": lambda c, p, d: abs(p.q[c.i] - d.values[c.i]) <= c.margin,
    "not_below": lambda c, p, d: p.q[c.i] >= d.values[c.i],
    "same_total": lambda c, p, d: np.isclose(np.mean(p.q, axis=0), np.mean(d.values)),
    "forecast": lambda c, p, d: p.f(c.time) <= c.amount,
    "rise": lambda c, p, d: p.q[c.j] >= p.q[c.i] + c.amount,
    "if_then": lambda c, p, d: implies(p.on[c.i], p.on[c.j]),
    "not_both": lambda c, p, d: ~(p.on[c.i] & p.on[c.j]),
    "at_most": lambda c, p, d: sum(p.on) <= c.count,
    "if_both": lambda c, p, d: implies(p.on[c.i] & p.on[c.j], p.on[c.k]),
    "then_either": lambda c, p, d: implies(p.on[c.i], p.on[c.j] | p.on[c.k]),
    "minimum_lot": lambda c, p, d: implies(p.on[c.i], p.q[c.i] >= c.amount),
    "cap_if_used": lambda c, p, d: implies(p.on[c.i], p.q[c.j] <= c.amount),
    "either_floor": lambda c, p, d: (p.q[c.i] >= c.amount) | (p.q[c.j] >= c.other),
    "either_cap": lambda c, p, d: ~((p.q[c.i] > c.amount) & (p.q[c.j] > c.other)),
    "if_above": lambda c, p, d: implies(p.q[c.i] > c.amount, p.q[c.j] >= c.other),
    "apart": lambda c, p, d: abs(p.q[c.i] - p.q[c.j]) >= c.margin,
    "two_values": lambda c, p, d: np.isin(p.q[c.i] - p.q[c.j], [c.low, c.high]),
    "even": lambda c, p, d: sum(p.on) % 2 == 0,
    "loads": lambda c, p, d: p.q[c.i] % c.load == 0,
    "rivals": lambda c, p, d: ~(p.on[c.i] & p.on[c.j]),
    "only_with": lambda c, p, d: implies(p.on[c.i], p.on[c.j]),
    "both_or_neither": lambda c, p, d: p.on[c.i] == p.on[c.j],
    "half": lambda c, p, d: p.q[c.i] + p.q[c.j] + p.q[c.k] >= sum(p.q) / 2,
    "balanced": lambda c, p, d: abs(sum(x if i in (c.i, c.j, c.k) else -x for i, x in enumerate(p.q))) <= 1,
    "mean": lambda c, p, d: dot(d.costs, p.q) / np.maximum(sum(p.q), 1) <= c.amount,
    "odd": lambda c, p, d: sum(p.q) % 2 == 1,
    "separate": lambda c, p, d: p.q[c.i] != p.q[c.j],
    "same": lambda c, p, d: p.q[c.i] == p.q[c.j],
    "not_next": lambda c, p, d: abs(p.q[c.i] - p.q[c.j]) != 1,
    "not_behind": lambda c, p, d: p.q[c.i] <= p.q[c.j],
    "few": lambda c, p, d: every(sum(place == k for place in p.q) <= c.count for k in (1, 2, 3)),
    "even_loads": lambda c, p, d: every(abs(np.diff(p.loads, axis=0)) <= c.margin),
    "lag": lambda c, p, d: p.q[c.j] - p.ends[c.i] >= c.margin,
    "soon": lambda c, p, d: p.q[c.j] - p.ends[c.i] <= c.margin,
    "deadline": lambda c, p, d: p.ends[c.i] <= c.amount,
    "release": lambda c, p, d: p.q[c.i] >= c.amount,
}
COSTS = {
    "step": lambda c, p, d: c.price * (sum(p.q) > c.count),
    "each_more": lambda c, p, d: c.price * np.maximum(sum(p.q) - c.count, 0),
    "overtime": lambda c, p, d: c.price * np.maximum(np.max(p.ends, axis=0) - c.amount, 0),
    "surcharge": lambda c, p, d: c.price * np.maximum(p.q[c.i] - c.amount, 0),
    "change": lambda c, p, d: c.price * abs(p.q[c.i] - p.q[c.i - 1]),
    "fee": lambda c, p, d: c.price * (p.on[c.i] & p.on[c.j]),
}


def judged(data, pick):
    """The plans, and for each condition which of them it allows and what it charges them."""
    d = Plans(**numbers(data))
    plans = (STORIES.get(d.setting) or STORIES[d.family])(d, pick)
    verdicts = []
    for one in d.conditions:
        items = {
            letter: one[name] - 1
            for letter, name in zip("ijk", ("first", "second", "third"), strict=True)
            if name in one
        }
        given, nothing = (Plans(**one, **items), plans, d), 0 * plans.value
        priced = one["type"] in COSTS
        verdicts.append(
            (nothing == 0, COSTS[one["type"]](*given)) if priced else (ALLOWS[one["type"]](*given), nothing)
        )
    return plans, verdicts
