"""What the stories of the kind `model` say, written from their words and a record's data, with none of their rows.

Each story takes the data and the decisions, with an array of values for each. It returns the quantity of each item,
whether the facts of the story allow each plan, its cost or profit, and what its own conditions look at.
"""

from itertools import combinations, product
from types import SimpleNamespace as Plans

import numpy as np

# The periods that one shift lasts.
SHIFT = {"day": 8 // 4, "week": 5}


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


def production(d, decisions):
    x, rented = decisions[: len(d.names)], decisions[len(d.names) :]
    allowed = _within_rented(x, d.limits, rented) & (dot(d.needs, x) <= d.hours)
    return Plans(q=x, allowed=allowed, value=dot(d.profits, x) - dot(d.rents, rented), on=[y == 1 for y in rented])


def depots(d, decisions):
    sent, rented = decisions[: -len(d.names)], decisions[-len(d.names) :]
    received = sent[::2], sent[1::2]
    q = [first + second for first, second in zip(*received, strict=True)]
    allowed = _within_rented(q, d.limits, rented)
    allowed &= every(sum(loads) >= demand for loads, demand in zip(received, d.demands, strict=True))
    cost = sum(map(dot, d.rates, received)) + dot(d.rents, rented)
    return Plans(q=q, allowed=allowed, value=cost, on=[y == 1 for y in rented])


def _within_rented(amounts, limits, rented):
    return every((x <= limit) & ((x == 0) | (y == 1)) for x, limit, y in zip(amounts, limits, rented, strict=True))


def blend(d, x):
    return Plans(q=x, allowed=sum(x) >= d.mass, value=dot(d.costs, x))


def shifts(d, x):
    present = [sum(x[period - ago] for ago in range(SHIFT[d.setting])) for period in range(len(d.needs))]
    allowed = every(there >= need for there, need in zip(present, d.needs, strict=True))
    return Plans(q=x, allowed=allowed, value=dot(d.wages, present), present=present)


def patterns(d):
    counts = (range(d.stock // length, -1, -1) for length in d.lengths)
    return [way for way in product(*counts) if 0 <= d.stock - dot(way, d.lengths) < min(d.lengths)]


def cutting(d, x):
    ways = patterns(d)
    pieces = [dot(counts, x) for counts in zip(*ways, strict=True)]
    allowed = every(cut >= demand for cut, demand in zip(pieces, d.demands, strict=True))
    return Plans(q=pieces, allowed=allowed, value=sum(x), bars=lambda test: dot(map(test, ways), x))


def periods(d, x):
    stock = [d.opening + sum(x[:month]) - sum(d.demands[:month]) for month in range(1, len(x) + 1)]
    allowed = every((made <= most) & (left >= 0) for made, most, left in zip(x, d.capacities, stock, strict=True))
    return Plans(q=x, allowed=allowed, value=dot(d.costs, x) + d.holding * sum(stock), stock=stock)


def site(d, decisions):
    x, y = decisions
    distances = [abs(x - a) + abs(y - b) for a, b in zip(d.east, d.north, strict=True)]
    value = dot(d.trips, distances) if d.setting == "site" else np.max(distances, axis=0)
    return Plans(q=distances, allowed=x == x, value=value, x=x, y=y)


def curve(d, decisions):
    a, b, c = decisions

    def f(t):
        return a * t**2 + b * t + c

    errors = [abs(f(t) - y) for t, y in zip(d.times, d.values, strict=True)]
    value = sum(errors) if d.setting == "curve" else np.max(errors, axis=0)
    return Plans(q=list(map(f, d.times)), allowed=a == a, value=value, f=f)


def festival(d, x):
    fees = dot(d.costs, x)
    return Plans(q=x, allowed=fees <= d.budget, value=dot(d.takings, x) - fees, on=[y == 1 for y in x])


def committee(d, x):
    groups = [np.array([x[i - 1] == 1 for i in group]) for group in d.groups]
    allowed = every(group.any(axis=0) & ~group.all(axis=0) for group in groups)
    return Plans(q=x, allowed=allowed, value=dot(d.costs, x), on=[y == 1 for y in x])


def wagons(d, x):
    crates = [x[k : k + 3] for k in range(0, len(x), 3)]
    loads = [dot(d.masses, x[k::3]) for k in range(3)]
    places, allowed = [dot((1, 2, 3), crate) for crate in crates], every(sum(crate) == 1 for crate in crates)
    return Plans(q=places, allowed=allowed, value=np.max(loads, axis=0), loads=loads)


def jobs(d, starts):
    ends = [start + duration for start, duration in zip(starts, d.durations, strict=True)]
    in_turn = every((ends[i] <= starts[j]) | (ends[j] <= starts[i]) for i, j in combinations(range(len(ends)), 2))
    return Plans(q=starts, allowed=in_turn & (np.max(ends, axis=0) <= d.horizon), value=dot(d.weights, ends), ends=ends)


STORIES = {one.__name__: one for one in (production, depots, blend, shifts, cutting, periods, site, curve)}
STORIES |= {one.__name__: one for one in (festival, committee, wagons, jobs)}


def story_of(d):
    return next(name for name in (d.setting.removesuffix("-minimax"), d.family) if name in STORIES)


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
    "same_total": lambda c, p, d: sum(p.q) == sum(d.values),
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


def judged(data, decisions):
    """The plans, and for each condition which of them it allows and what it charges them."""
    d = Plans(**numbers(data))
    plans = STORIES[story_of(d)](d, list(decisions))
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
