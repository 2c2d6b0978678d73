"""The sums of the modelling languages, whose terms may hold brackets, quotients and named constants."""

from fractions import Fraction

from simplexam.model.numbers import MAX_EXPONENT, ONE, ZERO
from simplexam.readers.builder import Limit
from simplexam.readers.solvers.algebraic import AlgebraicParser, Sum
from simplexam.readers.tokens import SEVERAL, Source, Token

MAX_DEPTH = 12


class FormulaParser(AlgebraicParser):
    """`constants` are the names that stand for numbers. With `bare_products`, `2 x` means `2*x`."""

    bare_products = True

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.constants: dict[str, Limit] = {}
        self.has_objective = False
        self._depth = 0

    def variable(self, token: Token) -> str:
        return self.builder.variable(token)

    def start_objective(self, sense: Token) -> None:
        if self.has_objective:
            self.source.refuse(sense.at, SEVERAL)
        self.has_objective = True
        self.builder.set_sense(sense)

    def rows(self) -> int:
        """Read a constraint, and tell how many rows it makes."""
        at = self.peek().at
        rows, _ = self.comparison()
        for terms, relation, rhs in rows:
            self.builder.row(terms, relation, rhs, at)
        return len(rows)

    def value(self) -> Limit:
        """A sum without variables."""
        first = self.peek()
        terms, constant, _ = self.sum()
        if terms:
            self.source.misfit(first.at, f"expected a number, but this depends on the variable {next(iter(terms))}")
        return constant

    def term(self) -> Sum:
        """A product in which at most one factor has variables."""
        first = self.peek()
        product, scale = self._power(), ONE
        while (joint := self.accept("times", "over")) or self._is_bare_product():
            sign, token = self.signs(), self.peek()
            factor, divides = self._power(), joint is not None and joint.kind == "over"
            if factor.terms and (product.terms or divides):
                self.source.misfit(token.at, "a problem that multiplies or divides by a variable is not linear")
            if factor.terms:
                product, factor = factor, product
            number = sign * self.finite(factor.constant, token)
            if divides and not number:
                self.source.misfit(token.at, "this divides by zero")
            scale = self.source.checked(scale / number if divides else scale * number, token.at)
        if scale == 1:
            return product

        def scaled(value: Limit) -> Fraction:
            return self.source.checked(scale * self.finite(value, first), first.at) if value else ZERO

        return Sum({name: scaled(a) for name, a in product.terms.items()}, scaled(product.constant), product.written)

    def _is_bare_product(self) -> bool:
        """On one line only, as a missing semicolon must not join two rows."""
        last, following = self.peek(-1), self.peek()
        if last.kind != "number" or following.kind not in ("name", "open") or not self.same_line(last, following):
            return False
        if not self.bare_products:
            self.fail("* between a number and what it multiplies")
        return True

    def _power(self) -> Sum:
        start, first = self.position, self.peek()
        base = self._factor()
        if not (joint := self.accept("power")):
            return base
        sign, exponent = self.signs(), self._factor()
        if base.terms or exponent.terms:
            self.source.misfit(joint.at, "a power of a variable is not linear")
        number, power = self.finite(base.constant, first), sign * self.finite(exponent.constant, joint)
        if power.denominator != 1 or abs(power) > MAX_EXPONENT or (power < 0 and not number):
            self.source.misfit(joint.at, f"expected a whole exponent within ±{MAX_EXPONENT}, and no division by zero")
        before = [token.kind for token in self.tokens[max(start - 2, 0) : start]]
        if before[-1:] == ["sign"] and before[0] not in ("number", "name", "close") and power % 2 == 0:
            self.source.misfit(first.at, "solvers differ on a sign before a power; write -(2^2) or (-2)^2")
        return Sum({}, self.source.checked(number ** int(power), joint.at), 0)

    def _factor(self) -> Sum:
        token = self.peek()
        if token.kind in ("number", "infinity"):
            return Sum({}, self.limit(), 0)
        if self.accept("name"):
            if token.text in self.constants:
                return Sum({}, self.constants[token.text], 0)
            return Sum({self.variable(token): ONE}, ZERO, 1)
        self.expect("open", "a number or a variable")
        if self._depth == MAX_DEPTH:
            self.source.refuse(token.at, f"brackets may be nested at most {MAX_DEPTH} deep")
        self._depth += 1
        inner = self.sum()
        self._depth -= 1
        self.expect("close", "+, - or ')'")
        return inner
