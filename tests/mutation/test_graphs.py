"""Mutation graphs, against the paper and the enumerator."""

from collections import Counter

import networkx
import pytest
from support import PAIR, database

import chiro
from chiro import Arrangement, InputError, extension_graph, mutation_graph, mutations
from chiro.model import symmetry
from chiro.mutation import graphs

# The appendix of Ferté, Pilaud and Pocchiola: group order, digons and triangles, and neighbours of each node.
APPENDIX = {
    0: (24, "04", [1]),
    1: (6, "06", [0, 2, 3]),
    2: (6, "07", [1, 4, 5]),
    3: (4, "16", [1, 5, 6]),
    4: (2, "15", [2, 7, 8, 9]),
    5: (2, "17", [2, 3, 9, 10, 11]),
    6: (6, "34", [3, 11, 12]),
    7: (2, "15", [4, 13, 14]),
    8: (2, "24", [4, 13, 15, 16]),
    9: (1, "25", [4, 5, 14, 16, 17, 18]),
    10: (4, "18", [5, 17, 19]),
    11: (2, "35", [5, 6, 18, 19, 20]),
    12: (24, "60", [6, 20]),
    13: (1, "24", [7, 8, 21, 22, 23]),
    14: (1, "24", [7, 9, 23, 24, 25]),
    15: (6, "34", [8, 22]),
    16: (2, "34", [8, 9, 23, 26]),
    17: (1, "26", [9, 10, 24, 26, 27, 28]),
    18: (2, "43", [9, 11, 25, 28]),
    19: (2, "36", [10, 11, 28, 29, 30]),
    20: (6, "61", [11, 12, 30]),
    21: (2, "25", [13, 31, 32, 33]),
    22: (2, "34", [13, 15, 31]),
    23: (1, "33", [13, 14, 16, 33, 34]),
    24: (1, "25", [14, 17, 34, 35, 36]),
    25: (2, "41", [14, 18, 36]),
    26: (2, "34", [16, 17, 34]),
    27: (2, "34", [17, 35]),
    28: (1, "44", [17, 18, 19, 36, 37]),
    29: (6, "37", [19, 37, 38]),
    30: (4, "62", [19, 20, 38]),
    31: (2, "35", [21, 22, 39, 40]),
    32: (2, "24", [21, 40, 41]),
    33: (2, "33", [21, 23, 42]),
    34: (1, "33", [23, 24, 26, 42]),
    35: (1, "33", [24, 27, 43]),
    36: (1, "42", [24, 25, 28, 44]),
    37: (2, "45", [28, 29, 44]),
    38: (6, "63", [29, 30, 45]),
    39: (12, "36", [31]),
    40: (4, "34", [31, 32]),
    41: (4, "22", [32]),
    42: (2, "33", [33, 34]),
    43: (2, "32", [35]),
    44: (2, "43", [36, 37]),
    45: (24, "64", [38]),
}
# Their table for order 4, from 1 to 16.
DEGREES = [6, 28, 69, 149, 317, 655, 951, 1288, 1228, 959, 587, 240, 79, 13, 1, 0]
TRIANGLES = [0, 0, 9, 69, 219, 566, 942, 1336, 1306, 1056, 649, 289, 102, 22, 3, 2]


def test_the_graph_with_ties_is_the_printed_one():
    printed = networkx.Graph({node: neighbours for node, (_, _, neighbours) in APPENDIX.items()})
    networkx.set_node_attributes(printed, {node: row[:2] for node, row in APPENDIX.items()}, "facts")
    graph = mutation_graph(3, non_simple=True)
    for node in graph:
        graph.nodes[node]["facts"] = (node.automorphisms().order, f"{node.digons}{node.triangles}")
    assert (len(graph), len(graph.edges)) == (46, 76)
    assert networkx.is_isomorphic(graph, printed, node_match=dict.__eq__)


@pytest.mark.slow
def test_order_4_has_the_printed_degrees_and_triangles():
    graph = mutation_graph(4, jobs=1)
    assert (len(graph), len(graph.edges)) == (6570, 27272)
    assert set(graph) == {arrangement.canonical() for arrangement in database(4)}
    degrees, triangles = Counter(degree for _, degree in graph.degree), Counter(n.triangles for n in graph)
    assert [degrees[n] for n in range(1, 17)] == DEGREES
    assert [triangles[n] for n in range(1, 17)] == TRIANGLES
    assert networkx.is_bipartite(graph)


@pytest.mark.parametrize(
    ("order", "family"),
    [
        (0, {}),
        (1, {"marked": True}),
        (2, {"full": True}),
        (3, {"full": True, "non_simple": True}),
        (3, {"mobius": True}),
        (3, {"acyclic": True, "non_simple": True}),
        (3, {"marked": True, "non_simple": True}),
        (3, {"marked": True, "full": True}),
        (2, {"marked": True, "mobius": True, "pseudolines": 1}),
        (2, {"pseudolines": 2, "non_simple": True}),
        (1, {"pseudolines": 3, "acyclic": True, "non_simple": True}),
        (0, {"pseudolines": 6, "non_simple": True}),
        (0, {"pseudolines": 5, "mobius": True, "non_simple": True}),
    ],
    ids=str,
)
def test_the_nodes_are_the_classes_of_the_fast_enumerator(order, family):
    graph = mutation_graph(order, **family)
    assert set(graph) == {arrangement.canonical() for arrangement in chiro.arrangements(order, **family)}


def test_edges_are_the_mutations_that_change_the_class():
    graph = mutation_graph(0, pseudolines=7)
    reached = {node: {mutant.canonical() for mutant in mutations(node)} for node in graph}
    assert any(node in reached[node] for node in graph)
    assert all(set(graph[node]) == reached[node] - {node} for node in graph)


def test_the_graph_does_not_depend_on_the_jobs(monkeypatch):
    alone = mutation_graph(3, marked=True, jobs=1)
    monkeypatch.setattr(graphs, "_BATCH", 2)
    shared = mutation_graph(3, marked=True, jobs=2)
    assert list(alone) == list(shared) and list(alone.edges) == list(shared.edges)


@pytest.mark.parametrize("non_simple", [False, True])
def test_the_extension_graph_holds_all_extensions(non_simple):
    base = Arrangement.parse(PAIR).relabel({2: 7})
    graph = extension_graph(base, non_simple=non_simple)
    expected = [symmetry.canonical(one, 2) for one in chiro.extensions(base, non_simple=non_simple)]
    assert Counter(symmetry.canonical(node, 2) for node in graph) == Counter(expected)
    assert all(node.names == (1, 7, 8) and node.restrict([1, 7]) == base for node in graph)
    assert networkx.is_connected(graph)


def test_extensions_of_a_base_with_ties():
    base = Arrangement.parse("1: (+2 +3) (-2 -3); 2: (+1 -3) (-1 +3); 3: (+1 +2) (-1 -2)")
    assert len(extension_graph(base)) == len(list(chiro.extensions(base))) > 1


def test_large_graphs_are_refused():
    with pytest.raises(InputError, match="limit is order 4"):
        mutation_graph(5)
    with pytest.raises(InputError, match="limit is order 3"):
        mutation_graph(4, marked=True)
    with pytest.raises(InputError, match="limit is --pseudolines 9"):
        mutation_graph(0, pseudolines=10**9)
    with pytest.raises(InputError, match="base of 3"):
        extension_graph(database(4)[0], non_simple=True)
