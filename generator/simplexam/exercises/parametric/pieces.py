"""The answer piece by piece, and its proof against the problem as stated. Nothing here knows of tableaux.

A number a + b·t is kept as the `Number` a + b·M, which the pivoting core can carry. It is never compared as such.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from simplexam.exercises.shared.spans import allowed, inside, is_point
from simplexam.model.errors import verify
from simplexam.model.numbers import ONE, ZERO, Number, Vector, dot, split, strings, strings_or_nulls, substitute, with_m
from simplexam.model.parameter import ParametricProblem, nearest
from simplexam.model.problem import Bound, Problem
from simplexam.model.serial import Json
from simplexam.simplex.certificates import Farkas, Optimum, Ray, check, combination, least


class ParameterPiece(NamedTuple):
    """An interval of t with one status. An optimum has `x`, `value` and `duals`; `proof` shows that there is none.

    Where two pieces meet, the point belongs to the one that has a solution.
    """

    span: Bound
    status: str = "optimal"
    x: tuple[Number, ...] = ()
    value: Number = ZERO
    duals: tuple[Number, ...] = ()
    proof: Ray | Farkas | None = None

    def to_json(self) -> Json:
        low, high = strings_or_nulls(self.span)
        value = strings(split(self.value)) if self.status == "optimal" else None
        return {"from": low, "to": high, "status": self.status, "value": value}


def at(numbers: Iterable[Number], t: Fraction) -> Vector:
    return tuple(substitute(number, t) for number in numbers)


def slopes_of(numbers: Iterable[Number]) -> Vector:
    return tuple(split(number)[1] for number in numbers)


def root(number: Number) -> Fraction:
    """Where a number that depends on t is zero."""
    constant, slope = split(number)
    return -constant / slope


def where_non_negative(numbers: Iterable[Number], within: Bound) -> Bound | None:
    """The values of t for which none of the numbers is negative; None if there are none."""
    return allowed(list(map(split, numbers)), within)


def merged(pieces: Sequence[ParameterPiece], same: Callable[[ParameterPiece], object]) -> list[ParameterPiece]:
    """With neighbours of one status joined where they are the `same`, and no point that a neighbour covers."""
    found: list[ParameterPiece] = []
    for piece in pieces:
        last = found[-1] if found else None
        if last is None or last.status != piece.status:
            found.append(piece)
        elif is_point(last.span):
            found[-1] = piece
        elif is_point(piece.span) or same(last) == same(piece):
            found[-1] = last._replace(span=Bound(last.span.lower, piece.span.upper))
        else:
            found.append(piece)
    return [_constant(piece, inside(piece.span)) if is_point(piece.span) else piece for piece in found]


def _constant(piece: ParameterPiece, t: Fraction) -> ParameterPiece:
    return piece._replace(x=at(piece.x, t), value=substitute(piece.value, t), duals=at(piece.duals, t))


def margin(posed: ParametricProblem, proof: Ray | Farkas) -> Number:
    """What must be positive for the proof to hold: the gain along the ray, or the size of the contradiction."""

    def of(problem: Problem) -> Fraction:
        if isinstance(proof, Ray):
            return problem.sign * dot(problem.objective, proof.direction)
        if any(bound.is_empty for bound in problem.bounds):
            return ONE
        left, right = combination(problem, proof.multipliers)
        floor = least(problem, left)
        verify(floor is not None, "the multipliers bound their sum")
        return (floor or ZERO) - right

    return with_m(first := of(posed.base), of(posed.at(ONE)) - first)


def prove(posed: ParametricProblem, pieces: Sequence[ParameterPiece]) -> None:
    """Raise VerificationError unless the pieces cover the range, and each holds at its ends and so between them."""
    spans = [piece.span for piece in pieces]
    joins = all(left.upper is not None and left.upper == right.lower for left, right in pairwise(spans))
    ordered = joins and not any(span.is_empty for span in spans)
    verify(ordered and (spans[0].lower, spans[-1].upper) == posed.span, "the pieces cover the range in order")
    for piece in pieces:
        if piece.proof is None:
            _prove_optimum(posed, piece)
        else:
            _prove_none(posed, piece.span, piece.proof)
    for t in {end for span in spans for end in span if end is not None}:
        proofs = [piece.proof for piece in pieces if piece.span.allows(t)]
        holds = any(proof is None or substitute(margin(posed, proof), t) > 0 for proof in proofs)
        verify(holds, "the end of an interval has an optimum, or a proof that there is none")


def _prove_optimum(posed: ParametricProblem, piece: ParameterPiece) -> None:
    for t in {nearest(piece.span, ZERO) if end is None else end for end in piece.span}:
        check(posed.at(t), Optimum(at(piece.x, t), substitute(piece.value, t), at(piece.duals, t)))
    for way, end in zip((-ONE, ONE), piece.span, strict=True):
        if end is None:
            check(*_far_out(posed, piece, way))


def _far_out(posed: ParametricProblem, piece: ParameterPiece, way: Fraction) -> tuple[Problem, Optimum]:
    """An infinite end: the problem and its optimum divided by |t|, in the limit."""

    def rates(numbers: Iterable[Number]) -> Vector:
        return tuple(way * slope for slope in slopes_of(numbers))

    base, moved, value = posed.base, tuple(way * d for d in posed.slopes), way * split(piece.value)[1]
    if posed.moving == "objective":
        return replace(base, objective=moved, constant=ZERO), Optimum(at(piece.x, ZERO), value, rates(piece.duals))
    rows = tuple(row._replace(rhs=d) for row, d in zip(base.constraints, moved, strict=True))
    bounds = tuple(Bound(*(None if end is None else ZERO for end in bound)) for bound in base.bounds)
    limit = replace(base, constraints=rows, bounds=bounds, constant=ZERO)
    return limit, Optimum(rates(piece.x), value, at(piece.duals, ZERO))


def _prove_none(posed: ParametricProblem, span: Bound, proof: Ray | Farkas) -> None:
    check(posed.at(inside(span)), proof)
    verify(where_non_negative([margin(posed, proof)], span) == span, "the proof holds on the whole interval")
