"""A network solved, with every part of the answer checked otherwise than it was found."""

from fractions import Fraction

from simplexam.exercises.max_flow.solve import Digraph, Ends, FlowRun
from simplexam.model.errors import verify
from simplexam.model.network import Network
from simplexam.model.numbers import ONE, ZERO

Run = FlowRun[Fraction]


def ends_of(network: Network) -> tuple[Ends, ...]:
    number = {name: k for k, name in enumerate(network.nodes)}
    return tuple((number[arc.tail], number[arc.head]) for arc in network.arcs)


def solved(network: Network) -> Run:
    """A feasible flow as great as the capacity of a cut proves both of them optimal."""
    lower, upper = [arc.lower for arc in network.arcs], [arc.capacity for arc in network.arcs]
    run = FlowRun(Digraph(len(network.nodes), ends_of(network)), lower, network.start, upper)
    verify(network.fault_of(run.flow) is None, "the flow is feasible")
    _verify_minimum(network, run, run.source_side)
    return run


def verify_uniqueness(network: Network, run: Run) -> None:
    """Two different minimum cuts; or else tying any node to the other side lets more through."""
    if run.undecided:
        _verify_minimum(network, run, run.source_side | run.undecided)
        return
    sink = run.graph.sink
    ties = [(node, sink) if node in run.source_side else (0, node) for node in range(1, sink)]
    verify(all(_gains_by(run, ends) for ends in ties), "no node can change sides in a minimum cut")


def verify_bottlenecks(run: Run) -> None:
    """More capacity is one more arc beside the old one."""
    helping = [arc for arc, ends in enumerate(run.graph.ends) if _gains_by(run, ends)]
    verify(helping == run.bottlenecks, "exactly these arcs raise the maximum")


def _verify_minimum(network: Network, run: Run, side: frozenset[int]) -> None:
    names = {network.nodes[node] for node in side}
    verify(network.source in names and network.sink not in names, "the cut parts the source from the sink")
    capacity = sum(
        arc.capacity if arc.tail in names else -arc.lower
        for arc in network.arcs
        if (arc.tail in names) != (arc.head in names)
    )
    verify(capacity == network.value(run.flow), "the cut's capacity is the flow's value")


def _gains_by(run: Run, ends: Ends) -> bool:
    """Whether one more arc would open an augmenting path."""
    graph = Digraph(run.graph.sink + 1, [*run.graph.ends, ends])
    return graph.sink in graph.labels([*run.lower, ZERO], [*run.flow, ZERO], [*run.upper, ONE])
