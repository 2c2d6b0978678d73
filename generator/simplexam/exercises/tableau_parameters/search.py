"""A tableau with parameters in which every property asked about occurs."""

from fractions import Fraction

from simplexam.exercises.tableau_parameters.solve import PARAMETERS, PROPERTIES, Affine, Family
from simplexam.model.errors import SearchError
from simplexam.model.stream import Stream
from simplexam.search import promises
from simplexam.search.by_solution import from_basis
from simplexam.search.shape import Shape
from simplexam.simplex.basis import Position, entry
from simplexam.simplex.trace import Trace

TRIES = 40
TABLEAUX = 2_000
MAX_LIMIT = 12


def family(shape: Shape, stream: Stream) -> tuple[Trace, Family, dict[str, Fraction]]:
    """A tableau with parameters in which every property occurs, and the values at which it is the problem's."""
    for _ in range(TABLEAUX):
        trace, tableau = from_basis.draw(shape._replace(numbers="integer"), "optimal", stream)
        positive = {j: [i for i, a in enumerate(tableau.column(j)) if a > 0] for j in tableau.non_basic()}
        pairs = [(p, q) for p in positive for q in positive if p != q and len(positive[p]) < 3 <= len(positive[q]) + 1]
        for _ in range(TRIES if pairs else 0):
            open_column, column = stream.choice(pairs)
            values = {name: Fraction(stream.between(-2, 5)) for name in PARAMETERS}
            rows = stream.shuffled(range(shape.constraints))[:2]
            positions = {
                "alpha": [Position(i, None) for i in rows],
                "beta": [Position(None, j) for j in stream.shuffled([open_column, column])],
                "gamma": [Position(i, open_column) for i in positive[open_column] or rows[:1]],
            }
            unknowns = {}
            for name, own in positions.items():
                way = stream.choice((1, -1))
                # Opposite slopes close an interval. The entries of the column must fall together instead.
                for sign, position in zip((way, way if name == "gamma" else -way), own, strict=False):
                    number = entry(trace.form, tableau, position)
                    sizes = [size for size in (1, 1, 2, 2, 3) if shape.numbers == "fractions" or number % size == 0]
                    slope = Fraction(sign * stream.choice(sizes))
                    unknowns[position] = Affine(number - slope * values[name], slope, name)
            found = Family(trace.form, tableau, unknowns, stream.choice(positive[column]), column)
            if found.singular_at is None and _is_worth_asking(shape.numbers, found):
                return trace, found, values
    raise SearchError.saying("found no tableau in which every property occurs; try other `variables` and `constraints`")


def _is_worth_asking(level: str, found: Family) -> bool:
    conditions = [condition for name in PROPERTIES for condition in found.conditions(name)]
    limits = [condition.expression.root for condition in conditions if condition.expression.slope]
    largest = max(limit.denominator for limit in limits)
    if not (1 < largest <= promises.MAX_DENOMINATOR[level] if level == "fractions" else largest == 1):
        return False
    if any(abs(limit) > MAX_LIMIT or abs(limit.numerator) > promises.MAX_NUMERATOR for limit in limits):
        return False
    # Two entries that change sign together would state one condition twice.
    if len({(e.parameter, e.root) for e in found.unknowns.values()}) < len(found.unknowns):
        return False
    feasible, pivot = found.region("feasible"), found.region("pivot")
    if not (feasible and pivot and found.region("unbounded")):
        return False
    # The ratio test must cut something off.
    return feasible["alpha"][0].ends != pivot["alpha"][0].ends
