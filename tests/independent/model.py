"""`model`: the optimum of its programme. That the programme means what the story says is tested with the kind."""

from .algebra import denominator
from .fields import agree, expect
from .programme import check_result


def check(problem, solution, data, answer, order):
    check_result(problem, answer, solution)
    agree(answer, status="optimal")
    most = {"site": 2, "curve": 10}.get(data["setting"].removesuffix("-minimax"), 1)
    expect(denominator(answer["x"]) <= most, f"the optimum has denominators up to {most}")
    if order:
        agree(order, constraints=len(data["conditions"]), sense=problem.sense)
        expect(all(order["options"][name] in ("any", data[name]) for name in ("family", "setting")), "the setting")
