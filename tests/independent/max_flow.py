"""`max-flow`: the paths by the rule on the sheet, the cuts by enumeration, and the maximum by networkx."""

from itertools import combinations, pairwise

import networkx as nx

from .fields import agree, expect, same


class Network:
    def __init__(self, given):
        self.arcs = [(str(tail), str(head)) for tail, head, _ in given["arcs"]]
        self.upper = [capacity for _, _, capacity in given["arcs"]]
        self.lower, self.start = (given.get(name, [0] * len(self.arcs)) for name in ("lower", "flow"))
        self.source, self.sink = str(given["from"]), str(given["to"])
        self.inner = sorted({node for arc in self.arcs for node in arc} - {self.source, self.sink})

    def outflow(self, flow, node):
        return sum(x * ((tail == node) - (head == node)) for (tail, head), x in zip(self.arcs, flow, strict=True))

    def residual(self, flow, upper=None, backward=True):
        """An edge has the room of all the `moves` between its ends, each an arc and its direction."""
        graph = nx.DiGraph()
        graph.add_nodes_from([self.source, self.sink])
        for k, (tail, head) in enumerate(self.arcs):
            ways = (tail, head, 1, (upper or self.upper)[k] - flow[k]), (head, tail, -1, flow[k] - self.lower[k])
            for start, end, sign, room in ways[: 1 + backward]:
                if room and start != end:
                    edge = graph.get_edge_data(start, end, {"capacity": 0, "moves": []})
                    graph.add_edge(start, end, capacity=edge["capacity"] + room, moves=[*edge["moves"], (k, sign)])
        return graph

    def maximum(self, **changes):
        more = nx.maximum_flow_value(self.residual(self.start, **changes), self.source, self.sink)
        return self.outflow(self.start, self.source) + more

    def capacity(self, side):
        arcs = zip(self.arcs, self.lower, self.upper, strict=True)
        return sum(
            high if tail in side else -low for (tail, head), low, high in arcs if (tail in side) != (head in side)
        )

    def augmented(self):
        """The paths, the last flow and whether an arc was used backwards. None if parallel arcs leave a choice."""
        flow, paths, backward = list(self.start), [], False
        while nx.has_path(graph := self.residual(flow), self.source, self.sink):
            nodes = min(nx.all_shortest_paths(graph, self.source, self.sink))
            edges = [graph.edges[ends] for ends in pairwise(nodes)]
            if any(len(edge["moves"]) > 1 for edge in edges):
                return None
            paths.append((nodes, min(edge["capacity"] for edge in edges)))
            for k, sign in (edge["moves"][0] for edge in edges):
                flow[k] += sign * paths[-1][1]
                backward |= sign < 0
        return paths, flow, backward


def check(problem, solution, data, answer, order):
    net = Network(data["network"])
    value, flow = net.maximum(), answer["flow"]
    agree(solution, status="optimal", value=value)
    agree(answer, status="optimal", value=value)
    same(problem.bounds, list(zip(net.lower, net.upper, strict=True)), "the programme's bounds")
    expect(problem.contains(flow) and not any(net.outflow(flow, node) for node in net.inner), "the flow is feasible")
    same(net.outflow(flow, net.source), value, "the flow's value")
    paths = [(list(map(str, path["nodes"])), path["increment"]) for path in answer["paths"]]
    same(net.outflow(net.start, net.source) + sum(more for _, more in paths), value, "the sum of the increments")
    if run := net.augmented():
        same((paths, flow), run[:2], "the run")
    labelled = nx.descendants(net.residual(flow), net.source) | {net.source}
    same(sorted(map(str, answer["cut"])), sorted(labelled), "the cut")
    same(net.capacity(labelled), value, "the cut's capacity")
    sides = ({net.source, *more} for k in range(len(net.inner) + 1) for more in combinations(net.inner, k))
    unique = sum(net.capacity(side) == value for side in sides) == 1
    if data["ask"] in ("unique", "both"):
        agree(answer, unique_cut=unique)
    if data["ask"] in ("raise", "both"):
        raised = ([c + (k == j) for j, c in enumerate(net.upper)] for k in range(len(net.arcs)))
        agree(answer, raising=[k for k, upper in enumerate(raised, 1) if net.maximum(upper=upper) > value])
    if order:
        _check_promises(net, run, unique, labelled, order)


def _check_promises(net, run, unique, labelled, order):
    (paths, _, backward), options = run, order["options"]
    agree(order, constraints=len(net.inner), variables=len(net.arcs), pivots=len(paths))
    agree(options, start="bounded" if any(net.lower) else "given" if any(net.start) else "zero")
    expect(all(capacity in range(2, 17) for capacity in net.upper), "the capacities are from 2 to 16")
    expect(unique == {"none": True, "raise": False}.get(options["ask"], unique), "the cut is as unique as promised")
    expect(options["backward"] in ("any", "yes" if backward else "no"), "a backward arc is used as ordered")
    if options["start"] == "bounded":
        entering = (low for (a, b), low in zip(net.arcs, net.lower, strict=True) if b in labelled and a not in labelled)
        expect(any(entering), "a lower bound counts in the cut")
