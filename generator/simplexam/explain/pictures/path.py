"""The path of a simplex method through the plane, for the key to a problem in two variables."""

from fractions import Fraction
from math import floor

from simplexam.document.blocks import Block, Keep
from simplexam.document.text import Text, bold
from simplexam.explain.pictures.axes import Window
from simplexam.explain.pictures.canvas import Illegible
from simplexam.explain.pictures.scene import MAX_LINES, SIDE, Scene, chord, drawn, is_axis, numbered, windows
from simplexam.explain.style import Style, prose
from simplexam.explain.view import PhaseView
from simplexam.model.numbers import ONE, ZERO, BigM, dot, substitute, vector
from simplexam.model.problem import Constraint
from simplexam.simplex import plane
from simplexam.simplex.certificates import Farkas, Optimum, Ray
from simplexam.simplex.optimal_set import alternative_step
from simplexam.simplex.trace import Trace

# The sentences that say how to read any such picture, and nothing about this one.
_LEGEND = ("path.", "shared", "region", "hollow", "level.optimal")


def path_plot(trace: Trace, style: Style) -> list[Block]:
    """A paragraph and the figure, kept together; nothing unless there are two variables and it can be read."""
    problem, result = trace.problem, trace.result
    if problem.n != 2 or problem.m > MAX_LINES:
        return []
    # The same tableaux, and so the same numbers, as in the key.
    tableaux = [*trace.tableaux, *(step.after for step in [alternative_step(trace)] if step)]
    m, cap = _cap(trace)
    path = [trace.form.point([substitute(value, m or ZERO) for value in tableau.values()]) for tableau in tableaux]
    scene = Scene(problem, numbered(path), path, cap=cap)
    if isinstance(result, Optimum):
        scene = scene._replace(level=result.value, optimal=True)
    elif isinstance(result, Ray):
        start = path[-1] if problem.allows(path[-1]) else result.point
        scene = scene._replace(level=problem.value(start), ray=(start, result.direction))
    candidates = windows(problem, [*path, *(scene.ray or ())[:1]], SIDE)
    try:
        window, figure = drawn(scene, (one for one in candidates if _shows_the_conflict(trace, one)), style)
    except Illegible:
        return []
    return [Keep((prose(*_caption(trace, scene, window, m, style)), figure))]


def _shows_the_conflict(trace: Trace, window: Window) -> bool:
    """Without the lines that contradict each other, an infeasible problem would look feasible."""
    if not isinstance(trace.result, Farkas):
        return True
    lines = [line for line in plane.boundaries(trace.problem) if not is_axis(line)]
    multipliers = trace.result.multipliers
    return all(chord(line.row, window) for line in lines if not line.number or multipliers[line.number - 1])


def _cap(trace: Trace) -> tuple[Fraction | None, Constraint | None]:
    """An M at which every tableau keeps its signs and no vertex is cut off; and the artificial constraint's line."""
    form = trace.form
    moving = [b for tableau in trace.tableaux for b in tableau.rhs if isinstance(b, BigM)]
    if not moving:
        return None, None
    own = [(j, variable) for j, variable in enumerate(form.variables) if variable.structural]
    signs = vector(variable.direction for _, variable in own)
    is_line = [variable.source for j, variable in own if j not in form.start] == [0, 1] and len(own) == 2
    shift = dot(signs, form.offsets) if is_line else ZERO
    sums = [dot(signs, vertex) - shift for vertex in plane.region(trace.problem).vertices] if is_line else []
    least = max([ZERO, *sums, *(-b.constant / b.m for b in moving)])
    m = ONE * (floor(least * 5 / 4) + 2)
    return m, Constraint(signs, "<=", m + shift) if is_line else None


def _caption(trace: Trace, scene: Scene, window: Window, m: Fraction | None, style: Style) -> list[Text]:
    problem, keys = scene.problem, [f"path.{PhaseView(trace, style).unit}"]
    if any("," in name for _, name in scene.points):
        keys.append("shared")
    region = plane.region(problem)
    keys.append("empty" if trace.status == "infeasible" else "point" if region.is_point else "region")
    if trace.status != "infeasible" and not all(problem.allows(point) for point in scene.path):
        keys.append("hollow")
    if scene.level is not None and any(problem.objective):
        keys.append("level.optimal" if scene.optimal else "level.endless")
    lines = [line.row for line in plane.boundaries(problem) if line.number]
    if not all(map(window.shows, region.vertices)):
        keys.append("part")
    elif not all(chord(row, window) for row in lines):
        keys.append("far")
    if m is not None:
        keys += ["cap", "cap_line"] if scene.cap and chord(scene.cap, window) else ["cap"]
    say = style.topic("plot", m=m or ZERO)
    return [bold(say("title")), *((say.once if key.startswith(_LEGEND) else say)(key) for key in keys)]
