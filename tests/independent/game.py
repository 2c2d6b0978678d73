"""`game`: the minimax inequalities, and the matrices that the stories describe."""

from fractions import Fraction
from itertools import pairwise, permutations, product

from .algebra import check_range, columns, dot, samples, times
from .fields import agree, expect, same
from .programme import Programme

WINS = {
    "even": lambda a, b: (a + b) % 2 == 0,
    "odd": lambda a, b: (a + b) % 2 == 1,
    "thirds": lambda a, b: (a + b) % 3 == 0,
    "near": lambda a, b: abs(a - b) <= 1,
    "far": lambda a, b: abs(a - b) >= 2,
}


def _is_mixture(shares):
    return min(shares) >= 0 and sum(shares) == 1


def _replies(matrix, p, q):
    """What each row earns against q, and what each column pays against p."""
    expect(_is_mixture(p) and _is_mixture(q), "the strategies are probabilities")
    return [dot(row, q) for row in matrix], [dot(column, p) for column in columns(matrix)]


def _check_solved(matrix, p, q, value):
    earned, paid = _replies(matrix, p, q)
    same((min(paid), max(earned)), (value, value), "what the strategies guarantee")


def _programme(matrix, player):
    lines, sense, relation = (columns(matrix), "max", ">=") if player == "row" else (matrix, "min", "<=")
    n = len(lines[0])
    rows = [*(([*line, -1], relation, 0) for line in lines), ([1] * n + [0], "=", 1)]
    return Programme(sense, [0] * n + [1], rows, [(0, None)] * n + [(None, None)])


def _gains(matrix, side):
    return matrix if side == "row" else [times(-1, column) for column in columns(matrix)]


def _saddles(matrix):
    cells = product(enumerate(matrix, 1), enumerate(columns(matrix), 1))
    return [[i, j] for (i, row), (j, column) in cells if min(row) == max(column)]


def check(exercise, problem, data, answer):
    matrix, task = data["payoffs"], data.get("task", "solve")
    if task == "parameter":
        return _check_parameter(matrix, data["unknown"], answer)
    if task == "saddle":
        agree(answer, lower=max(map(min, matrix)), upper=min(map(max, columns(matrix))), saddle_points=_saddles(matrix))
    elif task == "check":
        earned, paid = _replies(matrix, data["row_strategy"], data["column_strategy"])
        agree(answer, lower=min(paid), upper=max(earned), equilibrium=min(paid) == max(earned))
        agree(answer, payoff=dot(earned, data["row_strategy"]))
        agree(answer, best_rows=[i for i, value in enumerate(earned, 1) if value == max(earned)])
        agree(answer, best_columns=[j for j, value in enumerate(paid, 1) if value == min(paid)])
    else:
        expect(all(_programme(matrix, side).has_one_optimum() for side in ("row", "column")), "one strategy each")
    if task not in ("saddle", "check") or answer["lower"] == answer["upper"]:
        _check_solved(matrix, answer["row_strategy"], answer["column_strategy"], answer["value"])
    if task == "reduce":
        _check_discarded(matrix, answer["discarded"])
    elif task == "programme":
        agree(answer, player=data["player"])
        same(Programme.of(answer["programme"]), _programme(matrix, data["player"]), "the programme")
        letter, count = ("p", len(matrix)) if data["player"] == "row" else ("q", len(matrix[0]))
        agree(answer["programme"], names=[*(f"{letter}{k}" for k in range(1, count + 1)), "v"])
    elif task == "rules":
        same([matrix, answer["payoffs"]], [_told(data["story"])] * 2, "the matrix")
    elif task == "general":
        _check_general(matrix, data["story"], answer)


def _check_discarded(matrix, steps):
    left = {"row": set(range(1, len(matrix) + 1)), "column": set(range(1, len(matrix[0]) + 1))}
    for step in steps:
        side, lines = step["side"], _gains(matrix, step["side"])
        left[side].remove(step["line"])
        expect(set(step["by"]) <= left[side] and _is_mixture(step["shares"]), "a mixture of lines that are left")
        for k in left["column" if side == "row" else "row"]:
            mixed = dot(step["shares"], [lines[i - 1][k - 1] for i in step["by"]])
            expect(mixed >= lines[step["line"] - 1][k - 1], "the discarded line is dominated")
    same(list(map(len, left.values())), [2, 2], "the size that is left")


def _told(story):
    if story["name"] == "guessing":
        boxes = range(len(story["prizes"]))
        return [[story["prizes"][i] if i == j else -story["fine"] for j in boxes] for i in boxes]

    def payoff(a, b):
        sign, winner, loser = (1, a, b) if WINS[story["wins"]](a, b) else (-1, b, a)
        stakes = {"sum": a + b, "product": a * b, "larger": max(a, b), "smaller": min(a, b)}
        return sign * (stakes | {"winner": winner, "loser": loser})[story["stake"]]

    return [[payoff(a, b) for b in story["columns"]] for a in story["rows"]]


def _check_general(matrix, story, answer):
    def circle(n):
        return [
            [{0: story["hit"], 1: story["near"]}.get((j - i) % n, -story["fine"]) for j in range(n)] for i in range(n)
        ]

    def value(n):
        return answer["general_value"]["over_n"] / n + answer["general_value"]["constant"]

    same(matrix, circle(len(matrix)), "the matrix")
    for n in (3, 4, 7):
        _check_solved(circle(n), *[[Fraction(1, n)] * n] * 2, value(n))
    expect(value(answer["last_favourable"]) > 0 >= value(answer["last_favourable"] + 1), "the last favourable n")


def _check_parameter(matrix, unknown, answer):
    def at(t):
        return [[t if [i, j] == unknown else a for j, a in enumerate(row, 1)] for i, row in enumerate(matrix, 1)]

    pieces = answer["pieces"]
    same((pieces[0]["from"], pieces[-1]["to"]), (None, None), "the range of the pieces")
    expect(all(a["to"] == b["from"] is not None for a, b in pairwise(pieces)), "the pieces join")
    for piece in pieces:
        ends, inside = samples(piece["from"], piece["to"])
        expect(ends[0] < ends[1], "the pieces are in order")
        for t in inside:
            scaled = times(1 / dot(piece["denominator"], [1, t]), [1, t])
            p, q = ([dot(line, scaled) for line in piece[name]] for name in ("row_strategy", "column_strategy"))
            _check_solved(at(t), p, q, dot(piece["value"], scaled))
            same([piece["saddle_point"]], _saddles(at(t)) or [None], "the list of saddle points")
    listed = {(found["side"], found["line"], found["by"]): found for found in answer["dominated"]}
    trials = {*samples(None, None)[0], *(a for row in matrix for a in row)}
    for side in ("row", "column"):
        for line, by in permutations(range(1, len(_gains(matrix, side)) + 1), 2):

            def dominated(t, side=side, line=line, by=by):
                lines = _gains(at(t), side)
                return all(a <= b for a, b in zip(lines[line - 1], lines[by - 1], strict=True))

            if found := listed.pop((side, line, by), None):
                check_range(dominated, found["from"], found["to"])
            else:
                expect(not any(map(dominated, trials)), f"{side} {line} is never dominated by {by}")
    same(listed, {}, "the rest of the dominated lines")
