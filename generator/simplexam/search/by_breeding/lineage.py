"""One line of descent: from a drawn matrix, through ever fewer faults, to problems that seem to have none."""

from collections.abc import Iterator

import numpy as np

from simplexam.model.outline import Range
from simplexam.model.problem import Problem
from simplexam.model.stream import Stream
from simplexam.search.by_breeding.brood import Brood, Ints
from simplexam.search.by_breeding.rehearsal import Places, rehearsed
from simplexam.search.open_problem import OpenProblem
from simplexam.search.shape import Shape

PARENTS = 64
CHILDREN = 768
# A line ends after so many generations without progress.
STALE = 12
SHORT = 4
LARGEST_ENTRY, LARGEST_COST, LARGEST_RHS, LARGEST_WIDTH = 9, 60, 90, 20
# A path without a fault scores so much below zero, less one for each row that plainly does not matter.
SOUND = -8


def generations(shape: Shape, drawn: OpenProblem, stream: Stream) -> Iterator[Problem | None]:
    """For each generation, one of its faultless problems, if it has any. All have the drawn relations and bounds."""
    frame = drawn._replace(shape=shape._replace(negative_rhs=drawn.shape.negative_rhs))
    low, high = _ranges(frame)
    genes = _founders(frame, stream)
    equations = stream.shuffled(i for i, relation in enumerate(frame.relations) if relation == "=")
    hashes = stream.raw(low.size) >> 16
    parents, scores = genes[..., :0], np.zeros(0)
    record, stale = np.inf, 0
    while stale < STALE:
        brood = Brood(frame, genes.clip(low, high))
        if shape.outcome == "redundant":
            turned = brood.genes[equations[1:3]] * brood.turns[equations[1:3], None]
            brood.genes[equations[0]] = turned.sum(axis=0) * brood.turns[equations[0]]
        worst = scores.max(initial=0) if len(scores) == PARENTS else np.inf
        faults = (brood.faults() + (brood.genes.clip(low, high) != brood.genes).any(axis=(0, 1))).astype(np.float32)
        hopeful = (faults <= worst).nonzero()[0]
        alive, faults = rehearsed(brood.take(hopeful), faults[hopeful], worst)
        brood = brood.take(hopeful[alive])
        if (sound := (faults == 0).nonzero()[0]).size:
            faults[sound] = np.minimum(SOUND + brood.take(sound).idle_rows(), 0)
        yield next((brood.problem(k) for k in (faults == SOUND).nonzero()[0]), None)

        parents, scores = np.concatenate((parents, brood.genes), axis=-1), np.concatenate((scores, faults))
        record, stale = (scores.min(), 0) if scores.min() < record - 0.05 else (record, stale + 1)
        distinct = np.unique(hashes @ parents.reshape(low.size, -1), return_index=True)[1]
        # Chance decides among those with about as many faults, so that the line keeps moving. Where the path is short
        # enough for small numbers, it favours them; but in a look, the outcome that takes longer would show by that.
        luck = stream.raw(len(distinct)) % 1024 / 1024
        if shape.pivots <= SHORT and not shape.outline:
            sizes = np.abs(parents).sum(axis=(0, 1))[distinct]
            luck = (luck + (sizes - sizes.min()) / (np.ptp(sizes) + 1)) / 2
        kept = distinct[(scores[distinct] + 0.9 * luck).argsort(kind="stable")[:PARENTS]]
        parents, scores = parents.take(kept, axis=-1), scores[kept]
        genes = _children(parents, (low < high).ravel().nonzero()[0], stream)


def _founders(frame: OpenProblem, stream: Stream) -> Ints:
    """The frame's coefficients in any order. A long path needs the room of larger costs and right-hand sides.

    In an outline the numbers come from their ranges, and the frame's matrix is changed only a little.
    """
    m, n = len(frame.matrix), len(frame.costs)
    if outline := frame.shape.outline:
        low, high = _ranges(frame)
        genes = low + stream.raw(m + 2, n + 1, CHILDREN) % (high - low + 1)
        # Few matrices drawn from these ranges have the zeros and minus signs of a look. A story's all have.
        genes[:m, :n, :: 1 + bool(outline.cells)] = np.array(frame.matrix)[..., None]
        return _children(np.asarray(genes, np.int16), (low < high).ravel().nonzero()[0], stream)
    ends = _laid_out([[(0, 0)] * n] * m, frame.costs, frame.data) * min(max(frame.shape.pivots // 2, 1), 3)
    genes = ends[0] + stream.raw(m + 2, n + 1, CHILDREN) % (ends[1] - ends[0] + 1)
    genes[:m, :n] = np.array(frame.matrix).ravel()[stream.raw(m, n, CHILDREN) % (m * n)]
    return np.asarray(genes, np.int16)


def _children(parents: Ints, places: Places, stream: Stream) -> Ints:
    """Some have a row added to another or taken from it, and some a column. Most have a few numbers changed a little.

    A sum of two lines keeps many determinants, and so the denominators.
    """
    each = np.arange(CHILDREN)
    genes: Ints = parents.take(stream.raw(CHILDREN) % parents.shape[-1], axis=-1)
    m, n = len(genes) - 2, genes.shape[1] - 1
    for turn, lines in enumerate((genes[:-1], genes[:-1].transpose(1, 0, 2))):
        chosen = each[each % 8 // 3 == turn]
        first, second, sign = stream.raw(3, len(chosen))
        source = first % (len(lines) - 1)
        target = (source + 1 + second % (len(lines) - 1)) % len(lines)
        lines[target, :, chosen] += lines[source, :, chosen] * (sign % 2 * 2 - 1).astype(np.int16)[:, None]
    for turn in range(1, 5):
        place, length, sign = stream.raw(3, CHILDREN * turn // 4 - (turn == 4) * CHILDREN // 8)
        row, column = np.divmod(places[place % len(places)], n + 1)
        length = 1 + np.minimum(length % 6, (length >> 8) % 6) * np.where((row < m) & (column < n), 2, 8) // 5
        genes[row, column, each[: len(row)]] += (length * (sign % 2 * 2 - 1)).astype(np.int16)
    return genes


def _ranges(frame: OpenProblem) -> Ints:
    """The lowest and the highest value of each gene. Signs that the method or a story needs are kept."""
    shape, m = frame.shape, len(frame.matrix)
    if outline := shape.outline:
        largest = max(map(abs, outline.palette), default=0)
        cells = outline.cells or [[(-largest, largest)] * shape.variables] * m
        return _laid_out([list(row) for row in cells], frame.costs, frame.data)
    entries = [[(0 if shape.non_negative else -LARGEST_ENTRY, LARGEST_ENTRY)] * shape.variables] * m
    costs = [(-LARGEST_COST, LARGEST_COST)] * shape.variables
    if shape.non_negative or (shape.dual and not shape.forced):
        costs = [(1, LARGEST_COST) if low > 0 else (-LARGEST_COST, -1) for low, _ in frame.costs]
    rhs = [(1, LARGEST_RHS) if low > 0 else (-LARGEST_RHS, -1) for low, _ in frame.data[:m]]
    widths = [(low, high and LARGEST_WIDTH) for low, high in frame.data[m:]]
    return _laid_out(entries, costs, rhs + widths)


def _laid_out(matrix: list[list[Range]], costs: list[Range], data: list[Range]) -> Ints:
    """The lower ends and the upper ends, each as the genes of one problem."""
    m = len(matrix)
    rows = [[*row, last] for row, last in zip((*matrix, costs, data[m:]), (*data[:m], (0, 0), (0, 0)), strict=True)]
    return np.array(rows, np.int16).transpose(2, 0, 1)[..., None]
