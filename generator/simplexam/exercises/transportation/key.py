"""The worked key: the balance, the first plan, a table for each step, and the conclusion."""

from collections.abc import Iterator

from simplexam.document.blocks import Block, Boxed, Items, Keep, Paragraph
from simplexam.document.text import NBSP, Math, Text, bold, joined, text
from simplexam.exercises.transportation import layout
from simplexam.exercises.transportation.drawing import drawn
from simplexam.exercises.transportation.solve import LoopShift, TestedPlan
from simplexam.exercises.transportation.starts import Allocation, Cost, Shipments
from simplexam.exercises.transportation.worked import WorkedTable
from simplexam.exercises.transportation.writing import SIDES, TransportWriting
from simplexam.explain.style import prose


class TransportKey:
    """The passages of one key. With a `story`, the conclusion has its units."""

    def __init__(self, worked: WorkedTable, write: TransportWriting, story: str | None) -> None:
        self.worked, self.write, self.say, self.story = worked, write, write.say, story

    def to_the_start(self) -> list[Block]:
        plan, cost = self.worked.first.plan, self.worked.first_cost
        result = self.say("result.start", value=self._money(cost), plan=self.write.shipments(plan))
        return [*self._start(drawn=True), Boxed((prose(result, *self._left_over(plan)),))]

    def to_the_end(self) -> list[Block]:
        worked, say = self.worked, self.say
        blocks = [*self._start(drawn=worked.start == "vogel"), prose(say.once("legend.test"), say.once("legend.loop"))]
        for number, one in enumerate(worked.tables, 1):
            reasons = self._step(one, one.shift, number) if one.shift else self._end(one)
            lead = prose(bold(say("title.table", number=number)), *reasons)
            blocks.append(Keep((lead, layout.tested(worked, one, self.write))))
        if worked.another:
            figure = drawn(layout.bare(worked, worked.another, self.write))
            blocks.append(Keep((prose(bold(say("title.another"))), figure)))
        return [*blocks, Boxed(tuple(self._conclusion()))]

    def _start(self, *, drawn: bool) -> Iterator[Block]:
        worked, say, first = self.worked, self.say, self.worked.first
        yield prose(self._balance(), say.once("legend.cells"))
        title = bold(say("title.start"))
        if worked.start == "vogel":
            rounds = ((f"{k}.", self._round(one)) for k, one in enumerate(first.allocations, 1) if one.differences)
            rest = [self._filled(one) for one in first.allocations if not one.differences]
            yield prose(title, say("start.vogel"), say.once("legend.vogel"))
            yield from [Items(items)] if (items := tuple(rounds)) else []
            told = [say("start.rest", cells=joined(self.write.comma, rest))] if rest else []
        elif first.allocations:
            told = [title, say(f"start.{worked.start}", cells=joined("; ", map(self._allocation, first.allocations)))]
        else:
            told = [title]
        if first.zeros:
            counts = {"used": len(first.plan) - len(first.zeros), "needed": len(first.plan)}
            zeros = self.write.cells(sorted(first.zeros))
            told += [say("start.degenerate", **counts), say("start.zeros", count=len(first.zeros), cells=zeros)]
        cost = prose(*told, say("start.cost", sum=self._sum(first.plan)))
        yield Keep((cost, layout.first(worked, self.write))) if drawn else cost

    def _balance(self) -> Text:
        table, number = self.write.table, self.write.number
        totals = {"supply": number(sum(table.supply)), "demand": number(sum(table.demand))}
        if not table.surplus:
            return self.say("balance.equal", **totals)
        side = int(table.surplus > 0)
        dummy = self.write.letter(side, table.size[side])
        return self.say(f"balance.{SIDES[side]}", dummy=dummy, amount=number(abs(table.surplus)), **totals)

    def _filled(self, one: Allocation) -> Math:
        return Math(f"{self.write.x(one.route)} = {self.write.tex(one.amount)}")

    def _allocation(self, one: Allocation) -> Text:
        write = self.write
        made = Math(f"{write.x(one.route)} = {write.least((one.supply, one.demand))} = {write.tex(one.amount)}")
        return self.say("start.tied", allocation=made) if one.tied else text(made)

    def _round(self, one: Allocation) -> Text:
        assert one.differences
        gaps, (side, k) = one.differences
        return self.say(
            f"start.round.{SIDES[side]}",
            gap=self.write.number(gaps[side, k]),
            line=self.write.letter(side, k),
            cost=self.write.number(self.worked.balanced.cost(one.route)),
            allocation=self._allocation(one),
        )

    def _sum(self, plan: Shipments) -> Math:
        """The cost of a plan, written out."""
        write, table = self.write, self.worked.balanced
        terms = [write.product(table.cost(at), plan[at]) for at in write.in_use(plan)]
        return Math(" = ".join(filter(None, ("z", " + ".join(terms), write.tex(table.total(plan))))))

    def _step(self, one: TestedPlan, shift: LoopShift, number: int) -> Iterator[Text]:
        write, say, test = self.write, self.say, one.tests[shift.loop[0]]
        if one.by_bland and not self.worked.tables[number - 2].by_bland:
            yield say("step.cycle")
        choice = "first" if one.by_bland else "tied" if one.is_tied else "best"
        yield say(f"step.{choice}", value=write.number(write.sign * test), cell=write.cell(shift.loop[0]))
        yield say("step.loop", loop=self._loop(shift), theta=self._theta(shift, one.plan))
        leaving, *staying = shift.emptied
        if staying:
            yield say("step.several", cell=write.cell(leaving), others=write.cells(staying), count=len(staying))
        else:
            yield say("step.leaves", cell=write.cell(leaving))
        saving = test * shift.theta
        product = Math(f"{write.product(test, shift.theta)} = {write.tex(saving)}")
        after = write.number(self.worked.balanced.total(one.plan) - saving)
        yield say("step.saving", saving=product, value=after) if shift.theta else say("step.still")

    def _loop(self, shift: LoopShift) -> Text:
        return joined(" – ", map(self.write.cell, shift.loop))

    def _theta(self, shift: LoopShift, plan: Shipments) -> Math:
        least = self.write.least(plan[route] for route in shift.loop[1::2])
        return Math(rf"\theta = {least} = {self.write.tex(shift.theta)}")

    def _end(self, last: TestedPlan) -> Iterator[Text]:
        worked, write, say = self.worked, self.write, self.say
        if not last.tests:
            yield say("end.only")
        elif not worked.is_feasible:
            yield say("end.stuck")
        else:
            yield say("end.optimal" if 0 in last.tests.values() else "end.strict")
        if not worked.is_feasible:
            return
        if shift := worked.onward:
            yield say(
                "end.another",
                cell=write.cell(shift.loop[0]),
                loop=self._loop(shift),
                theta=self._theta(shift, last.plan),
            )
        elif zeros := [route for route, test in last.tests.items() if test == 0]:
            yield say("end.blocked", cells=write.cells(zeros), count=len(zeros))
        if worked.shifts:
            yield say("end.check", sum=self._sum(last.plan))

    def _conclusion(self) -> Iterator[Paragraph]:
        worked, write, say = self.worked, self.write, self.say
        if not worked.is_feasible:
            used = [(i, j) for i, j in write.in_use(worked.optimum) if write.table.costs[i][j] is None]
            yield prose(say("result.infeasible", cells=write.cells(used), count=len(used)))
            return
        result = say("result.optimal", value=self._money(worked.least_cost), plan=write.shipments(worked.optimum))
        yield prose(result, *self._left_over(worked.optimum), () if worked.another else say("result.unique"))
        if other := worked.another:
            yield prose(say("result.another", plan=write.shipments(other)), *self._left_over(other))

    def _money(self, cost: Cost) -> Text:
        value = Math(f"z = {self.write.tex(cost)}")
        return self.say("euros", value=value) if self.story else text(value)

    def _left_over(self, plan: Shipments) -> Iterator[Text]:
        """What the dummy line holds."""
        write = self.write
        if write.table.surplus:
            side = int(write.table.surplus < 0)
            dummy = [route for route in sorted(plan) if plan[route] and route not in write.in_use(plan)]
            items = (text(write.name(side, route[side]), f"{NBSP}(", write.number(plan[route]), ")") for route in dummy)
            yield self.say(f"result.left.{SIDES[side]}", lines=write.style.listing(items), count=len(dummy))
