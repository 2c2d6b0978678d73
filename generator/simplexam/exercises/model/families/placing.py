"""Stories in symbols in which every item gets a place: a crate in a wagon, or a job in the time of one machine."""

from functools import partial
from itertools import combinations, pairwise
from typing import Annotated, Self

from simplexam.exercises.model import limits
from simplexam.exercises.model.builder import ModelBuilder, Slot, name_of, named
from simplexam.exercises.model.plans import PlanSample, PlanValues
from simplexam.exercises.model.scenario import (
    IndexedScenario,
    Item,
    NewVariable,
    PerItem,
    Scenario,
    StoryCondition,
    Translation,
)
from simplexam.exercises.model.sums import LinearSum, total, weighted
from simplexam.model.stream import Stream

WAGONS = range(3)
_EACH_ITEM, _EACH_WAGON = r"i = 1, \dots, n", r"k = 1, \dots, m"
_Time = Annotated[int, tuple(range(2, 13))]


def _in(crate: int, wagon: int) -> LinearSum:
    return named("x", crate, wagon)


class _Crates(StoryCondition[Scenario]):
    first: Item
    second: Item
    symmetric = True


class OtherWagons(_Crates):
    name = "separate"
    general = (rf"x_{{ik}} + x_{{jk}} \le 1, \quad (i, j) \in K,\; {_EACH_WAGON}",)

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([_in(self.first, k) + _in(self.second, k) <= 1 for k in WAGONS])


class SameWagon(_Crates):
    name = "same"
    general = (rf"x_{{ik}} = x_{{jk}}, \quad (i, j) \in Q,\; {_EACH_WAGON}",)

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([_in(self.first, k).equals(_in(self.second, k)) for k in WAGONS])


class NotNextWagon(_Crates):
    name = "not_next"
    general = tuple(
        rf"x_{{{one}k}} + x_{{{other},k+1}} \le 1, \quad (i, j) \in R,\; {_EACH_WAGON} - 1"
        for one, other in ("ij", "ji")
    )

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        orders = (self.first, self.second), (self.second, self.first)
        return Translation([_in(i, k) + _in(j, k + 1) <= 1 for i, j in orders for k in WAGONS[:-1]])


class NotBehind(_Crates):
    name = "not_behind"
    symmetric = False
    general = (r"\sum_{k=1}^{m} k x_{ik} \le \sum_{k=1}^{m} k x_{jk}, \quad (i, j) \in P",)

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        first, second = (total((k + 1) * _in(i, k) for k in WAGONS) for i in (self.first, self.second))
        return Translation([first <= second])


class FewCrates(StoryCondition[Scenario]):
    count: Annotated[int, (2, 3)]
    name = "few"
    general = (rf"\sum_{{i=1}}^{{n}} x_{{ik}} \le r, \quad {_EACH_WAGON}",)

    def translated(self, story: Scenario, new: NewVariable) -> Translation:
        return Translation([total(_in(i, k) for i in story.items) <= self.count for k in WAGONS])


class EvenLoads(StoryCondition["LoadedTrain"]):
    margin: Annotated[int, (3, 4, 5, 6, 8)]
    name = "even_loads"
    general = (rf"-d \le \sum_{{i=1}}^{{n}} a_i (x_{{ik}} - x_{{i,k+1}}) \le d, \quad {_EACH_WAGON} - 1",)

    def translated(self, story: "LoadedTrain", new: NewVariable) -> Translation:
        return Translation([(one - other).within(self.margin) for one, other in pairwise(story.loads)])


class LoadedTrain(IndexedScenario):
    masses: PerItem

    setting = "wagons"
    sizes = range(4, 6)
    size = (4, 2)
    lines = ("masses",)
    letters = "a"
    pools = ((OtherWagons, SameWagon, FewCrates), (NotNextWagon, EvenLoads), (NotBehind, OtherWagons, FewCrates))

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        return cls(tuple(range(size)), tuple(stream.shuffled(range(3, 16))[:size]))

    @property
    def loads(self) -> list[LinearSum]:
        return [weighted(self.masses, (_in(i, k) for i in self.items)) for k in WAGONS]

    def facts(self) -> dict[str, Slot]:
        return {"wagons": len(WAGONS)}

    def write(self, model: ModelBuilder) -> None:
        def placed(i: int, k: int, plans: PlanSample) -> PlanValues:
            waiting = plans.of(1 - total(_in(i, earlier) for earlier in range(k)))
            return plans.largest(waiting - plans.between(0, WAGONS[-1] - k))

        places = [
            [model.variable(name_of("x", i, k), "binary", partial(placed, i, k)) for k in WAGONS] for i in self.items
        ]
        model.goal = most = model.above_all("w", self.loads)
        model.define("x_{ik}", "placed")
        model.define("w", "heaviest")
        model.general_goal = "w"
        model.general_domains += [r"x_{ik} \in \{0, 1\}", r"w \ge 0"]
        once = rf"\sum_{{k=1}}^{{m}} x_{{ik}} = 1, \quad {_EACH_ITEM}"
        model.rows("once", (total(x).equals(1) for x in places), tying=True, general=[once])
        limit = rf"\sum_{{i=1}}^{{n}} a_i x_{{ik}} \le w, \quad {_EACH_WAGON}"
        model.rows("heaviest", (load <= most for load in self.loads), tying=True, general=[limit])


class JobAfter(StoryCondition["OneMachine"]):
    first: Item
    second: Item
    margin: Annotated[int, (1, 2, 3)]
    name = "lag"
    general = (r"s_j \ge s_i + p_i + \ell, \quad (i, j) \in P",)

    def translated(self, story: "OneMachine", new: NewVariable) -> Translation:
        return Translation([story.quantity(self.second) >= story.end(self.first) + self.margin])


class JobSoonAfter(JobAfter):
    name = "soon"
    general = (r"s_j \le s_i + p_i + g, \quad (i, j) \in Q",)

    def translated(self, story: "OneMachine", new: NewVariable) -> Translation:
        return Translation([story.quantity(self.second) <= story.end(self.first) + self.margin])


class JobDeadline(StoryCondition["OneMachine"]):
    first: Item
    amount: _Time
    name = "deadline"
    general = (r"s_i + p_i \le d_i, \quad i \in D",)

    def translated(self, story: "OneMachine", new: NewVariable) -> Translation:
        return Translation([story.end(self.first) <= self.amount])


class JobRelease(JobDeadline):
    name = "release"
    general = (r"s_i \ge r_i, \quad i \in R",)

    def translated(self, story: "OneMachine", new: NewVariable) -> Translation:
        return Translation([story.quantity(self.first) >= self.amount])


class LateFinish(StoryCondition["OneMachine"]):
    """Each hour by which the last job ends after a time is paid for."""

    amount: _Time
    price: Annotated[int, (2, 3, 4, 5)]
    name = "overtime"
    general = (rf"e \ge s_i + p_i - H, \quad {_EACH_ITEM}",)
    general_cost = "f e"
    general_domain = r"e \ge 0"

    def translated(self, story: "OneMachine", new: NewVariable) -> Translation:
        return limits.paid_excess(new, "e", self.price, [story.end(i) - self.amount for i in story.items])


class OneMachine(IndexedScenario):
    """Each hour until a job ends costs its weight."""

    durations: PerItem
    weights: PerItem
    horizon: int

    setting = "jobs"
    sizes = range(3, 5)
    size = (3, 3)
    lines = ("durations", "weights")
    letters = "pc"
    pools = ((JobAfter, JobSoonAfter), (JobDeadline, JobRelease), (LateFinish, JobSoonAfter, JobDeadline, JobRelease))

    @classmethod
    def drawn(cls, size: int, stream: Stream) -> Self:
        durations, weights = (tuple(stream.shuffled(range(1, 7))[:size]) for _ in range(2))
        return cls(tuple(range(size)), durations, weights, sum(durations) + stream.between(5, 8))

    def is_sound(self) -> bool:
        return super().is_sound() and min(self.durations) > 0

    def quantity(self, item: int) -> LinearSum:
        return named("s", item)

    def end(self, job: int) -> LinearSum:
        return self.quantity(job) + self.durations[job]

    def write(self, model: ModelBuilder) -> None:
        for i in self.items:
            latest = self.horizon - self.durations[i]
            model.variable(name_of("s", i), "amount", partial(PlanSample.between, low=0, high=latest + 1))
        rows = []
        for i, j in combinations(self.items, 2):
            gap = self.quantity(j) - self.quantity(i)
            first = model.variable(name_of("y", i, j), "binary", partial(PlanSample.above, expression=gap, limit=0))
            rows.append(self.end(i) <= self.quantity(j) + self.horizon * (1 - first))
            rows.append(self.end(j) <= self.quantity(i) + self.horizon * first)
        model.define("s_{i}", "start")
        model.define("y_{ij}", "before")
        model.goal = weighted(self.weights, map(self.end, self.items))
        model.general_goal = r"\sum_{i=1}^{n} c_i (s_i + p_i)"
        model.general_domains += [r"s_i \ge 0", r"y_{ij} \in \{0, 1\}"]
        in_time = rf"s_i + p_i \le T, \quad {_EACH_ITEM}"
        model.rows("horizon", (self.end(i) <= self.horizon for i in self.items), general=[in_time])
        pairs = r", \quad 1 \le i < j \le n"
        general = [r"s_i + p_i \le s_j + T (1 - y_{ij})" + pairs, r"s_j + p_j \le s_i + T y_{ij}" + pairs]
        model.rows("order", rows, tying=True, general=general)
