"""The tasks on a game that need no tableaux, judged from their JSON by HiGHS and by the definitions."""

import json
import pickle
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import permutations, product

import pytest

import simplexam
from exams import built
from faults import spoil
from oracle import agrees_with_highs, highs
from printed import is_told, questions, sentences
from simplexam.document.blocks import walk
from simplexam.document.figure import Dot, Figure, Line
from simplexam.document.notation import presets
from simplexam.exercises.game import dominance, envelope, stories, unknown
from simplexam.exercises.game.equalising import Equaliser
from simplexam.exercises.game.kind import KIND, TASKS
from simplexam.exercises.game.solve import Game
from simplexam.exercises.game.tasks import check, general, programme, saddle, symmetric
from simplexam.exercises.serial import exercise_from_json
from simplexam.exercises.steps import work
from simplexam.explain.style import Style
from simplexam.model.errors import MismatchError, Place, VerificationError
from simplexam.model.numbers import dot, vector
from simplexam.model.order import Order
from simplexam.model.problem import Problem
from simplexam.simplex.methods import solve

STYLE = Style("en")
PENCIL = [task for task in TASKS if task != "solve"]


@cache
def drawn(task, count=1, m=None, n=None, **options):
    return simplexam.generate(count, seed=1, kind="game", constraints=m, variables=n, options={"task": task, **options})


def stored(exercise):
    return json.loads(json.dumps(exercise.to_json()))


def payoffs(exercise):
    return [vector(row) for row in exercise.data()["payoffs"]]


def columns_of(rows):
    return list(zip(*rows, strict=True))


def value_by_highs(rows):
    n = len(rows[0])
    limits = [*(([*row, -1], "<=", 0) for row in rows), ([1] * n + [0], "=", 1)]
    return highs(Problem.of("min", [0] * n + [1], limits, [(0, None)] * n + [(None, None)]))[1]


def is_optimal(rows, p, q, value):
    guarantees = min(dot(p, column) for column in columns_of(rows)) == value == max(dot(row, q) for row in rows)
    return guarantees and sum(p) == sum(q) == 1 and min(*p, *q) >= 0


def is_unique(rows, q, value):
    """Whether no probability of the column player can grow."""
    limits = [*((row, "<=", value) for row in rows), ([1] * len(q), "=", 1)]
    return all(
        highs(Problem.of("max", [int(k == j) for k in range(len(q))], limits))[1] < share + 1e-7
        for j, share in enumerate(q)
    )


@pytest.mark.parametrize("task", PENCIL)
def test_every_size_is_drawn_told_and_recorded(task):
    sizes, notations = TASKS[task].sizes.allowed, presets()
    for k, (m, n) in enumerate(sizes):
        (exercise,) = drawn(task, 1, m, n)
        data = stored(exercise)
        assert exercise.game.size == (m, n) and is_told(exercise, notations[k % len(notations)])
        assert agrees_with_highs(exercise.problem, data["solution"]["status"], data["solution"]["value"])
        assert exercise_from_json(data, Place()) == exercise == pickle.loads(pickle.dumps(exercise))
        assert work(exercise.plain_steps) > 0


@pytest.mark.parametrize(
    ("task", "size", "options"),
    [
        *((task, (), {}) for task in ("reduce", "graphical", "equations", "symmetric", "general", "programme")),
        ("reduce", (2, 7), {}),
        ("reduce", (5, 5), {"dominance": "pure"}),
        ("graphical", (5, 2), {}),
        ("symmetric", (5, 5), {}),
        ("rules", (3, 4), {}),
        ("rules", (), {"story": "guessing"}),
    ],
)
def test_a_solved_game_has_one_solution_with_small_denominators(task, size, options):
    for exercise in drawn(task, 4, *size, **options):
        rows, answer = payoffs(exercise), exercise.answer()
        p, q, value = vector(answer["row_strategy"]), vector(answer["column_strategy"]), Fraction(answer["value"])
        assert is_optimal(rows, p, q, value) and value_by_highs(rows) == pytest.approx(value)
        assert is_unique(rows, q, value) and is_unique([[-a for a in line] for line in columns_of(rows)], p, -value)
        assert max(map(min, rows)) < min(map(max, columns_of(rows)))
        assert max(share.denominator for share in p + q) <= 12


@pytest.mark.parametrize(("m", "n", "option", "mixtures"), [(4, 3, "any", 1), (2, 7, "mixtures", 2), (4, 4, "pure", 0)])
def test_each_discard_is_dominated_among_what_is_left(m, n, option, mixtures):
    for exercise in drawn("reduce", 10, m, n, dominance=option):
        rows, discards = payoffs(exercise), exercise.answer()["discarded"]
        left = {"row": set(range(m)), "column": set(range(n))}
        for one in discards:
            is_row = one["side"] == "row"
            lines = rows if is_row else [[-a for a in column] for column in columns_of(rows)]
            left[one["side"]].remove(one["line"] - 1)
            assert {k - 1 for k in one["by"]} <= left[one["side"]] and sum(vector(one["shares"])) == 1
            for place in left["column" if is_row else "row"]:
                better = dot(vector(one["shares"]), [lines[k - 1][place] for k in one["by"]])
                assert lines[one["line"] - 1][place] <= better
        assert [*map(len, left.values())] == [2, 2] and sum(len(one["by"]) - 1 for one in discards) == mixtures
        assert ("mixture" in sentences(exercise.statement(STYLE))) == bool(mixtures)


@pytest.mark.parametrize(("m", "n"), [(2, 4), (4, 2)])
def test_the_picture_marks_the_solution_on_the_envelope(m, n):
    for exercise in drawn("graphical", 6, m, n):
        rows, (p, q, value) = payoffs(exercise), exercise.equilibrium
        lines, worst, share = (columns_of(rows), min, p[0]) if m == 2 else (rows, max, q[0])
        (figure,) = (block for block in walk(exercise.solution(STYLE)) if isinstance(block, Figure))
        (dot_,) = (shape.centre for shape in figure.shapes if isinstance(shape, Dot))
        (bold,) = (shape.points for shape in figure.shapes if isinstance(shape, Line) and shape.width > 1)
        # The picture is 5 cm wide, and a unit of payoff is half a centimetre.
        left, zero = bold[0][0], bold[0][1] - worst(second for _, second in lines) / 2
        assert dot_ == pytest.approx((left + 5 * share, zero + value / 2)) and len(bold) > 3
        for x, y in ((x - left, y - zero) for x, y in bold):
            assert 2 * y == pytest.approx(worst(b + (a - b) * x / 5 for a, b in lines), abs=1e-9)
        assert not any(isinstance(shape, Dot) for shape in exercise.paper(STYLE)[0].shapes)


def test_a_claim_is_judged_by_the_definition():
    cases = Counter()
    for exercise in drawn("check", 40):
        rows, data, answer = payoffs(exercise), exercise.data(), exercise.answer()
        p, q = vector(data["row_strategy"]), vector(data["column_strategy"])
        losses, gains = [dot(row, q) for row in rows], [dot(p, column) for column in columns_of(rows)]
        payoff = dot(p, losses)
        assert Fraction(answer["payoff"]) == payoff and payoff.denominator <= 12
        assert answer["equilibrium"] == is_optimal(rows, p, q, payoff) == ("value" in answer)
        assert answer["best_rows"] == [i for i, a in enumerate(losses, 1) if a == max(losses)]
        assert answer["best_columns"] == [j for j, a in enumerate(gains, 1) if a == min(gains)]
        told = sentences(exercise.solution(STYLE))
        assert ("the row player would win" in told) == (max(losses) > payoff)
        assert ("would bring the payoff down" in told) == (min(gains) < payoff)
        assert ("are not an equilibrium" in told) != answer["equilibrium"]
        equalises = all(a == payoff for share, a in zip(p + q, losses + gains, strict=True) if share)
        cases[answer["equilibrium"], equalises] += 1
    # Some wrong claims fail only in a line that they do not use.
    assert len(cases) == 3 and min(cases.values()) > 3


def test_saddle_points_are_found_by_the_definition():
    counts = Counter()
    for exercise in drawn("saddle", 60):
        rows, answer = payoffs(exercise), exercise.answer()
        cells = product(enumerate(rows), enumerate(columns_of(rows)))
        points = [[i + 1, j + 1] for (i, row), (j, column) in cells if min(row) == row[j] == max(column)]
        assert answer["saddle_points"] == points and (answer["lower"] == answer["upper"]) == bool(points)
        assert not points or Fraction(answer["value"]) == pytest.approx(value_by_highs(rows))
        assert len(points) < 2 or is_told(exercise)
        counts[min(len(points), 2)] += 1
    assert len(counts) == 3 and 20 < counts[0] < 40


@pytest.mark.parametrize(("task", "verdict"), [*product(("check", "saddle"), ("yes", "no"))])
def test_a_verdict_can_be_ordered(task, verdict):
    assert {"value" in exercise.answer() for exercise in drawn(task, 6, verdict=verdict)} == {verdict == "yes"}


@pytest.mark.parametrize("task", [task for task in PENCIL if task not in ("programme", "general")])
def test_the_wording_and_the_prompts_are_the_same_for_every_answer(task):
    exercises = drawn(task, 8)
    assert len({(e.wording(STYLE), e.work_space(), *(q.prompt for q in questions(e, STYLE))) for e in exercises}) == 1


@pytest.mark.parametrize("player", ["row", "column"])
def test_a_players_programme_has_the_value_of_the_game(player):
    for exercise in drawn("programme", 4, player=player):
        problem, rows = exercise.problem, payoffs(exercise)
        assert problem.sense == {"row": "max", "column": "min"}[player] and problem.bounds[-1] == (None, None)
        assert [row[:-1] for row in problem.matrix[:-1]] == (columns_of(rows) if player == "row" else rows)
        assert highs(problem)[1] == pytest.approx(value_by_highs(rows))


@pytest.mark.parametrize(
    ("wins", "stake", "words", "expected"),
    [
        ("even", "sum", "even, and the second", [[-3, 6], [6, -9]]),
        ("odd", "product", "odd, and the second", [[2, -5], [-8, 20]]),
        ("thirds", "larger", "maximum", [[2, 5], [4, 5]]),
        ("near", "smaller", "at most 1", [[1, -1], [-2, 4]]),
        ("far", "winner", "the winner called", [[-2, 1], [4, -5]]),
        ("near", "loser", "the loser called", [[2, -1], [-4, 5]]),
    ],
)
def test_the_payoffs_follow_the_words(wins, stake, words, expected):
    story = stories.NumberCalling((1, 4), (2, 5), wins, stake)
    told = "".join(story.told(STYLE)).replace("\u00a0", " ")
    assert story.payoffs() == expected and words in told and "from 1 and 4, and the second from 2 and 5" in told


def test_the_guessing_games_pay_as_they_say():
    assert stories.BoxGuessing((5, 2), 3).payoffs() == [[5, -3], [-3, 2]]
    assert general.CircleGuessing(5, 2, 3).payoffs(3) == [[5, 2, -3], [-3, 5, 2], [2, -3, 5]]


def test_the_general_value_holds_at_every_size():
    for exercise in drawn("general", 3):
        answer = exercise.answer()
        over_n, constant = vector(answer["general_value"].values())
        for n in range(3, 27, 2):
            value = value_by_highs(exercise.story.payoffs(n))
            assert value == pytest.approx(over_n / n + constant, abs=1e-9)
            assert (value > 1e-9) == (n <= answer["last_favourable"])


@pytest.mark.parametrize(("m", "n"), [(2, 2), (2, 3), (3, 2)])
def test_the_pieces_solve_the_game_for_every_t(m, n):
    def covers(span, t):
        return Fraction(span["from"] or t) <= t <= Fraction(span["to"] or t)

    for exercise in drawn("parameter", 6, m, n):
        (i, j), answer = exercise.data()["unknown"], exercise.answer()
        for t in (Fraction(k, 2) for k in range(-50, 50)):
            rows = [list(row) for row in payoffs(exercise)]
            rows[i - 1][j - 1] = t
            pieces = [piece for piece in answer["pieces"] if covers(piece, t)]
            for piece in pieces:
                parts = piece["row_strategy"], piece["column_strategy"], [piece["value"]]
                below = dot(vector(piece["denominator"]), (1, t))
                p, q, (value,) = ([dot(vector(pair), (1, t)) / below for pair in part] for part in parts)
                assert is_optimal(rows, p, q, value)
            has_saddle = max(map(min, rows)) == min(map(max, columns_of(rows)))
            assert pieces and any(piece["saddle_point"] for piece in pieces) == has_saddle
            beaten = {
                (side, k + 1, by + 1)
                for side, lines in (("row", rows), ("column", [[-a for a in c] for c in columns_of(rows)]))
                for k, by in permutations(range(len(lines)), 2)
                if all(a <= b for a, b in zip(lines[k], lines[by], strict=True))
            }
            assert beaten == {(one["side"], one["line"], one["by"]) for one in answer["dominated"] if covers(one, t)}


def test_the_formulas_of_a_known_game_with_an_unknown():
    # For t ≥ 6 the equations t·p + 2(1 − p) = 6p + 9(1 − p) give p = 7/(t + 1).
    brief = TASKS["parameter"].on([[0, 6], [2, 9]], (0, 0)).brief(STYLE)
    formulas = [span.tex for span in brief if not isinstance(span, str)]
    assert formulas[::4] == [r"t \le 2", r"2 \le t \le 6", r"t \ge 6"]
    assert formulas[3::4] == ["v = 2", "v = t", r"v = \frac{9 t - 12}{t + 1}"]
    assert formulas[9] == r"p = \left(\frac{7}{t + 1},\, \frac{t - 6}{t + 1}\right)"


@pytest.mark.parametrize("task", PENCIL)
def test_only_a_reordered_game_has_the_same_fingerprint(task):
    exercise = drawn(task)[0]
    (m, n), rows = exercise.game.size, exercise.game.payoffs
    changes = {"game": Game(tuple(row[1:] + row[:1] for row in rows[::-1]))}
    if task == "check":
        changes |= {"row": exercise.row[::-1], "column": exercise.column[1:] + exercise.column[:1]}
    if task == "parameter":
        changes |= {"place": (m - 1 - exercise.place[0], (exercise.place[1] - 1) % n)}
    doubled = Game(tuple(tuple(2 * a for a in row) for row in rows))
    same, other = (
        replace(exercise, **fields, trace=solve(fields["game"].programme())) for fields in (changes, {"game": doubled})
    )
    assert same.fingerprint() == exercise.fingerprint() != other.fingerprint()


def test_an_exam_settles_the_player_and_the_story_and_deals_both_verdicts(tmp_path):
    tasks = ("programme", "rules", "saddle")
    spec = "".join(f'[[problem]]\nkind = "game"\noptions = {{ task = "{task}" }}\n' for task in tasks)
    _, record = built(tmp_path, spec, variants=10, seed=1)
    programmes, rules, saddles = columns_of(variant["exercises"] for variant in record["variants"])
    assert {one["data"]["player"] for one in programmes} == {"row"}
    assert {one["data"]["story"]["name"] for one in rules} == {"calling"}
    assert {bool(one["answer"]["saddle_points"]) for one in saddles} == {True, False}


def wrong_weights(found):
    return found._replace(row=found.row[1:] + found.row[:1], value=found.value + 1)


def wrong_discard(reduction):
    first, *others = reduction.discards
    return reduction._replace(discards=[first._replace(line=first.by[0], by=(first.line,)), *others])


def wider(pieces):
    first, second, *others = pieces
    end = first.span.upper + Fraction(1, 2)
    moved = first._replace(span=first.span._replace(upper=end)), second._replace(span=second.span._replace(lower=end))
    return [*moved, *others]


FAULTS = [
    *((task, "minimax", spoil(Equaliser, "normalised", wrong_weights)) for task in ("reduce", "equations", "rules")),
    ("graphical", "the picture shows", spoil(Equaliser, "normalised", wrong_weights)),
    ("reduce", "is dominated", lambda patch: patch.setattr(dominance, "reduction", spoilt_reduction)),
    ("saddle", "the lower and the upper", spoil(saddle, "pure_play", lambda one: one._replace(lower=one.lower - 1))),
    ("saddle", "pure equilibria", spoil(saddle, "pure_play", lambda one: one._replace(points=[*one.points, (0, 0)]))),
    ("check", "the best replies", spoil(check, "best_replies", lambda two: (two[0]._replace(lines=[]), two[1]))),
    ("general", "minimax", spoil(general.CircleGuessing, "solved", wrong_weights)),
    ("general", "changes sides", lambda patch: patch.setattr(general.CircleGuessing, "last_favourable", 24)),
    ("parameter", "minimax|distributions", spoil(unknown.OpenGame, "pieces", wider)),
    ("parameter", "ranges of dominance", spoil(unknown.OpenGame, "dominances", lambda found: found[1:])),
    (
        "symmetric",
        "distributions",
        spoil(symmetric, "Equilibrium", lambda one: one._replace(row=tuple(2 * a for a in one.row))),
    ),
    ("programme", "minimax", spoil(programme, "Equilibrium", wrong_weights)),
]
SOUND_REDUCTION = dominance.reduction


def spoilt_reduction(game, mixtures):
    return wrong_discard(SOUND_REDUCTION(game, mixtures=mixtures))


@pytest.mark.parametrize(("task", "claim", "fault"), FAULTS)
def test_a_wrong_answer_is_not_printed(task, claim, fault, monkeypatch):
    (exercise,) = drawn(task)
    fault(monkeypatch)
    for output in (lambda e: e.answer(), lambda e: e.solution(STYLE), lambda e: e.brief(STYLE)):
        with pytest.raises(VerificationError, match=claim):
            output(replace(exercise))


@pytest.mark.parametrize(
    ("task", "rows", "fields", "claim"),
    [
        ("reduce", [[1, 0, 5], [0, 1, 5], [3, -3, 9], [-3, 3, 9]], [False], "leaves a square game"),
        ("reduce", [[1, -1, 1], [-1, 1, -1]], [False], "one optimal strategy"),
        ("equations", [[-2, 5, -3], [0, -3, 3], [3, 3, 2]], [], "every remaining strategy is in use"),
        ("equations", [[1, 2], [3, 4]], [], "no strategy is dominated"),
        ("equations", [["1/2", 0], [0, 1]], [], "whole payoffs"),
        ("graphical", [[1, 0, 2], [0, 1, 2]], [], "no strategy is dominated"),
        ("graphical", [[envelope.MAX_SPAN + 1, 0], [0, 1]], [], "legible"),
        ("graphical", [[2, 0, 1], [0, 2, 1]], [], "two segments meet"),
        ("graphical", [[1, 3, 0], [1, 0, 9]], [], "one optimal strategy"),
        ("graphical", [[1, 0, 0], [0, 1, 0], [0, 0, 1]], [], "2 rows and 2 to 6 columns"),
        ("check", [[1, 0], [0, 1]], [vector([1, 1]), vector([1, 0])], "two mixed strategies"),
        ("check", [[1, 0], [0, 1]], [vector([1]), vector([1, 0])], "two mixed strategies"),
        ("rules", [[1, -1], [-1, 1]], [stories.BoxGuessing((1, 2), 1)], "follow from the rules"),
        ("general", [[1, 0, 0], [0, 1, 0], [0, 0, 1]], [general.CircleGuessing(3, 2, 1)], "follow from the rules"),
        ("general", [[90, 2, -1], [-1, 90, 2], [2, -1, 90]], [general.CircleGuessing(90, 2, 1)], "a small size"),
        ("symmetric", [[0, 1, -1], [-1, 0, 1], [1, -2, 0]], [], "skew-symmetric"),
        ("symmetric", [[0, 0, -1], [0, 0, 1], [1, -1, 0]], [], "no zero off the diagonal"),
        ("symmetric", [[0, 1, 1], [-1, 0, 1], [-1, -1, 0]], [], "mixes three lines"),
        ("symmetric", [[0, 1, -1, 1], [-1, 0, 1, 1], [1, -1, 0, -2], [-1, -1, 2, 0]], [], "one optimal strategy"),
        ("parameter", [[1, 6], [2, 9]], [(0, 0)], "stored as 0"),
        ("parameter", [[0, 1], [1, 1]], [(0, 0)], "one solution on each range"),
    ],
)
def test_data_that_do_not_suit_the_task_are_refused(task, rows, fields, claim):
    with pytest.raises(MismatchError, match=claim):
        TASKS[task].on(rows, *fields).answer()


@pytest.mark.parametrize("task", PENCIL)
def test_a_damaged_record_is_refused_with_its_place(task):
    sound = stored(drawn(task)[0])
    for field, value in product(sound["data"], (None, "x", [], [["1"]], [7, 7], {"name": "calling"})):
        with pytest.raises(simplexam.InputError, match=r"^record"):
            exercise_from_json(sound | {"data": sound["data"] | {field: value}}, Place("record"))
    sound["data"]["payoffs"][0][1] = "40"
    with pytest.raises(simplexam.InputError, match="the programme belongs to the game"):
        exercise_from_json(sound, Place("record"))


def test_an_option_orders_its_task_and_a_size_is_completed():
    for name, values in KIND.options.items():
        for value in values[1:]:
            order = KIND.resolve(Order("game", options={name: value}))
            assert order.options["task"] != "solve" and KIND.resolve(order) == order
    assert drawn("graphical", 1, 5)[0].game.size == (5, 2) and drawn("symmetric", 1, None, 5)[0].game.size == (5, 5)


@pytest.mark.parametrize(
    ("options", "order", "reason"),
    [
        ({"task": "graphical"}, {"variables": 3, "constraints": 3}, "2 rows and 2 to 6 columns.*not 3×3"),
        ({"task": "reduce"}, {"variables": 2, "constraints": 2}, "5 to 10"),
        ({"task": "symmetric"}, {"constraints": 6}, "square matrix of 3 to 5 rows, not 6"),
        ({"story": "guessing"}, {"variables": 2, "constraints": 3}, "as many"),
        ({"task": "solve", "player": "row"}, {}, "needs.*programme"),
        ({"verdict": "no", "story": "calling"}, {}, "needs.*rules"),
        ({"task": "check"}, {"pivots": 2}, "no pivots"),
        ({"task": "check"}, {"rule": "bland"}, "no pivots"),
        ({"task": "check"}, {"ties": "row"}, "no pivots"),
        ({"task": "saddle"}, {"numbers": "nice"}, "only fractions"),
    ],
)
def test_refusals(options, order, reason):
    with pytest.raises(simplexam.InputError, match=reason):
        simplexam.generate(seed=1, kind="game", options=options, **order)
