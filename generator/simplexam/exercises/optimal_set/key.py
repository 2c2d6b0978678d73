"""The key: the given solution is optimal, and the reduced costs tell which others are."""

from simplexam.document.blocks import Block
from simplexam.explain import all_optima
from simplexam.explain.conclusion import conclusion
from simplexam.explain.given_tableau import GivenView


def tell(view: GivenView) -> list[Block]:
    """`view` is of a trace that ends at the given tableau."""
    optimal = view.tell("optimal", point=view.solution(view.trace.last))
    return [*all_optima.argument(view, optimal, view.tell("place")), conclusion(view.trace, view.style)]
