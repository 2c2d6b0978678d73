"""Every story by its name. The first that fits an order is the one that an exam gets."""

from simplexam.exercises.model.families import blend, choosing, curves, cutting, logic, periods, placing, shifts, sites
from simplexam.exercises.model.scenario import Scenario

FAMILIES = ("blend", "shifts", "cutting", "periods", "deviations", "logic")
_ALL: tuple[type[Scenario], ...] = (
    logic.RentedLines,
    logic.RentedDepots,
    blend.FeedMixture,
    blend.AlloyMixture,
    shifts.DayRota,
    shifts.WeekRota,
    cutting.BarOrder,
    cutting.RollOrder,
    periods.StockPlan,
    sites.CentralSite,
    sites.RescueSite,
    curves.FittedCurve,
    curves.MinimaxCurve,
    choosing.FestivalBands,
    choosing.Committee,
    placing.LoadedTrain,
    placing.OneMachine,
)
SETTINGS = {one.setting: one for one in _ALL}
