"""A graph of arrangements as GraphML."""

from dataclasses import replace
from typing import IO, Any

import networkx

from chiro.model.symmetry import automorphisms
from chiro.runtime.lines import printable


def write_graphml(graph: Any, name: str, stream: IO[bytes]) -> None:
    """The nodes are numbered from 0, and carry their cycles and invariants."""
    plain = networkx.Graph(name=printable(name))
    numbers = {node: number for number, node in enumerate(graph)}
    for node, number in numbers.items():
        copy = replace(node)  # it takes its caches with it when it goes
        plain.add_node(
            number,
            cycles=str(copy),
            simple=copy.simple,
            automorphisms=len(automorphisms(copy)),
            digons=copy.digons,
            triangles=copy.triangles,
        )
    plain.add_edges_from((numbers[one], numbers[other]) for one, other in graph.edges)
    networkx.write_graphml_xml(plain, stream, named_key_ids=True)
