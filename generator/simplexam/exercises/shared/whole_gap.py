"""The key of an integer programme that divisibility shows to have no feasible point."""

from simplexam.document import maths
from simplexam.document.blocks import Block, Keep, formula
from simplexam.exercises.shared.weighted_sum import summed
from simplexam.explain.style import Style, prose
from simplexam.explain.symbols import Symbols
from simplexam.model.problem import Constraint, Problem
from simplexam.simplex.divisibility import WholeGap


def told(problem: Problem, gap: WholeGap, style: Style) -> Block:
    say, names = style.topic("integer.gap"), Symbols(problem, style.notation).own
    rows = [i for i, weights in enumerate(zip(gap.below, gap.above, strict=True)) if any(weights)]
    is_sum = sum(map(bool, gap.below)) > 1
    if is_sum:
        shown: Block = summed(problem, gap.below, Constraint(gap.left, "=", gap.low), style)
    else:
        left, low, high = maths.linear(zip(gap.left, names, strict=True)), *map(maths.number, (gap.low, gap.high))
        shown = formula(f"{left} = {low}" if low == high else rf"{low} \le {left} \le {high}")
    lead = say("sum") if is_sum else say("rows", rows=style.listing(str(i + 1) for i in rows), count=len(rows))
    end = say("fraction" if gap.low == gap.high else "between")
    return Keep((prose(say("lead"), lead), shown, prose(end)))
