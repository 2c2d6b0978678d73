"""The five questions for a report. Some of them, and never all, go beyond its ranges."""

from fractions import Fraction
from math import ceil, floor

from simplexam.exercises.formulation.search import Cast
from simplexam.exercises.sensitivity import search
from simplexam.exercises.sensitivity.what_if import spares
from simplexam.exercises.sensitivity.what_if.printout import Printout, ReportLine
from simplexam.exercises.sensitivity.what_if.products import Newcomer, Repricing, Unused
from simplexam.exercises.sensitivity.what_if.questions import WhatIf
from simplexam.exercises.sensitivity.what_if.resources import Offer, Setback
from simplexam.exercises.sensitivity.what_if.words import is_decimal
from simplexam.model.stream import Stream

# Whether the offer, the setback and the new cost go beyond their ranges.
PATTERNS = tuple((bool(k & 1), bool(k & 2), bool(k & 4)) for k in (1, 2, 4, 1, 2, 4, 3, 5, 6))
# The most by which a cost changes, and by which a change passes its range.
REACH = 5


def questions(report: Printout, cast: Cast, beyond: tuple[bool, ...], stream: Stream) -> tuple[WhatIf, ...] | None:
    """`beyond` is one of PATTERNS. None if the report leaves no room for one of the questions."""
    problem = report.trace.problem
    rows = stream.shuffled(spares.traded(problem, cast))
    offer = next(filter(None, (_offer(report, cast, i, beyond[0], stream) for i in rows)), None)
    if not offer:
        return None
    setbacks = [
        Setback(report, cast, i, Fraction(stream.choice(amounts)))
        for i in rows
        if (amounts := _amounts(report.rows[i], -problem.sign, beyond[1], least=2))
    ]
    costs = [
        Repricing(report, cast, j, line.found.current + way * stream.choice(steps))
        for j, line in enumerate(report.products)
        for way in (-1, 1)
        if line.value and (steps := [a for a in _amounts(line, way, beyond[2], least=1) if a <= REACH])
    ]
    unused = [Unused(report, cast, j) for j, line in enumerate(report.products) if not line.value]
    unused = [one for one in unused if one.even > 0]
    new = search.variable(spares.StoryProposals(report.trace, stream, cast))
    if not (setbacks and costs and unused and new.cost > 0 and new.worth(report.trace) > 0):
        return None
    newcomer = Newcomer(report, cast, spares.product_for(problem, cast, new.cost, stream), new)
    setback = min(setbacks, key=lambda one: one.row == offer.row)
    return offer, setback, stream.choice(costs), stream.choice(unused), newcomer


def _offer(report: Printout, cast: Cast, row: int, beyond: bool, stream: Stream) -> Offer | None:
    """Beyond the range, most prices lie between the least and the most that the amount can bring."""
    line, sign = report.rows[row], report.trace.problem.sign
    if not (line.price and (amounts := _amounts(line, sign, beyond, least=2))):
        return None
    amount = Fraction(stream.choice(amounts))
    free = Offer(report, cast, row, amount, Fraction(0))
    low, high = free.gains
    if not (is_decimal(free.sure) and is_decimal(low)):
        return None
    spread = max(2, ceil(high / 3))
    cheap, dear = range(max(1, ceil(low) - spread), ceil(low)), range(floor(high) + 1, floor(high) + 1 + spread)
    prices = range(floor(low) + 1, ceil(high)) if beyond and stream.chance(2, 3) else stream.choice((cheap, dear))
    return Offer(report, cast, row, amount, Fraction(stream.choice(prices))) if prices else None


def _amounts(line: ReportLine, way: int, beyond: bool, least: int) -> range:
    """Whole changes in this direction, clear of the end of the range. None takes the number to zero or doubles it."""
    allowed, most = line.allowance(Fraction(way)), int(line.found.current) * 2 // 3
    if beyond:
        return (
            range(0)
            if allowed is None
            else range(max(least, floor(allowed) + 1), min(most, floor(allowed) + 2 * REACH) + 1)
        )
    return range(least, min(most, 3 * REACH, most if allowed is None else ceil(allowed) - 1) + 1)
