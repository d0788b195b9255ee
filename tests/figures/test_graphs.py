"""Pictures of graphs."""

import pytest

from chiro import mutation_graph


@pytest.mark.parametrize(
    "family",
    [
        {"order": 2, "full": True},
        {"order": 1},
        {"order": 3, "full": True, "non_simple": True},
        {"order": 3, "marked": True, "acyclic": True},
    ],
    ids=str,
)
def test_graphs_of_any_size_have_a_picture(family):
    from chiro.figures.graphs import draw_graph

    graph = mutation_graph(**family)
    edges, nodes = draw_graph(graph).axes[0].collections
    assert len(edges.get_segments()) == len(graph.edges)
    assert len({tuple(place) for place in nodes.get_offsets() if abs(place).max() < 1.01}) == len(graph)
