"""The numbers of a method that never divides: decimal data stay decimal, and all stays exact."""

from collections.abc import Iterable
from fractions import Fraction

from simplexam.document.text import Math
from simplexam.explain.style import Style

_PLACES = 6


class Numerals:
    """Decimals if some of the data have decimal places, and none has more than six."""

    def __init__(self, data: Iterable[Fraction | None], style: Style) -> None:
        denominators = {one.denominator for one in data if one}
        self.are_decimal = max(denominators, default=1) > 1 and all(10**_PLACES % one == 0 for one in denominators)
        self._mark = style.settings["decimal_mark"].replace(",", "{,}")

    def tex(self, number: Fraction | int) -> str:
        """On one line, so that the rows of a table are equally high. A product of two data is still exact."""
        if number.denominator == 1 or not self.are_decimal:
            return str(number)
        whole, rest = divmod(int(abs(number) * 10 ** (2 * _PLACES)), 10 ** (2 * _PLACES))
        return f"{'-' * (number < 0)}{whole}{self._mark}{rest:0{2 * _PLACES}}".rstrip("0")

    def factor(self, number: Fraction | int) -> str:
        return f"({self.tex(number)})" if number < 0 else self.tex(number)

    def math(self, number: Fraction) -> Math:
        return Math(self.tex(number))
