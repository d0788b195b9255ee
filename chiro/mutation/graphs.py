"""Mutation graphs, whose nodes are isomorphism classes.

Among simple arrangements, an edge is an inverted triangle. Where ties are allowed, an edge is a fan destroyed or
created, and inverting it takes two. Parallel edges are merged, and a mutation that stays in its class gives none.

A family is found by walking its graph from any one member, as pumping joins each to a thin one. The full
arrangements need not be connected among themselves, so they are picked from the graph of all.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from chiro.model import symmetry
from chiro.model.arrangement import Arrangement, ArrangementLike, arrangement_of
from chiro.model.cycles import is_tie
from chiro.model.family import FLAGS, Family
from chiro.mutation import triangles
from chiro.mutation.fans import passing, reaching
from chiro.mutation.pumping import grown, with_double_pseudoline
from chiro.mutation.triangles import Packed
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.progress import with_progress
from chiro.runtime.jobs.runs import Run
from chiro.runtime.keywords import taking
from chiro.runtime.machine import cores

if TYPE_CHECKING:
    import networkx

MOST_PSEUDOLINES = {
    # (non-simple, with a face at infinity): the most pseudolines beside 0, 1, 2, ... double pseudolines
    (False, False): (9, 6, 4, 2, 0),
    (False, True): (8, 6, 3, 1, 0),
    (True, False): (8, 5, 3, 1, 0),
    (True, True): (7, 5, 3, 1),
}
"""The families whose graphs are built, with up to about 200,000 nodes. A mark counts as a pseudoline."""

HEAVIEST_BASE = {False: 8, True: 6}
"""Without and with ties, the most that a base may weigh: 2 for a double pseudoline, 1 for any other curve."""

_BATCH = 100


class _Step(NamedTuple):
    """Where a mutation leads. With ties, an inversion is no edge, but it finds the simple nodes cheaply."""

    form: Arrangement | Packed
    node: Arrangement | Packed
    is_edge: bool


@checked
@taking(*FLAGS.values())
def mutation_graph(
    order: int,
    *,
    jobs: int | None = None,
    **keywords: Any,
) -> "networkx.Graph":
    """The mutation graph of a family. Its nodes are the canonical arrangements, one for each class.

    Two simple arrangements are adjacent if inverting a triangle turns one into the other. With `non_simple`, two
    arrangements are adjacent if moving a curve onto a vertex does. There are no loops. A family that is too
    large raises `InputError` at once.

    Args:
        order: The number of double pseudolines.
        **keywords: The flags of the family.
        jobs: The cores to use; by default, all.

    >>> graph = mutation_graph(3)
    >>> graph.number_of_nodes(), graph.number_of_edges()
    (13, 15)
    >>> [neighbour.triangles for neighbour in graph[Arrangement.parse("C04(1,2,3)").canonical()]]
    [7]
    """
    return family_graph(Family.of(order, keywords), jobs)


@checked
def extension_graph(
    arrangement: ArrangementLike, *, non_simple: bool = False, plane: bool = False, jobs: int | None = None
) -> "networkx.Graph":
    """The ways to add a double pseudoline, joined by the mutations of that curve. It is always connected.

    There is one node for each class with the new curve distinguished. In it, the old curves keep their names and
    orientations, and the new one has the next name. Edges are as in `mutation_graph`.

    Args:
        arrangement: The base. One that is too large raises `InputError`.
        non_simple: Let the new curve pass through vertices, as it always may if the base has ties.
        plane: Give the base, which must be acyclic, its face at infinity.
        jobs: The cores to use; by default, all.

    >>> extension_graph(Arrangement.parse("1: +2 +2 -2 -2; 2: +1 +1 -1 -1")).number_of_nodes()
    23
    """
    arrangement = arrangement_of(arrangement, plane)
    return graph_of_extensions(arrangement, non_simple, jobs)


def family_graph(family: Family, jobs: int | None = None, label: str | None = None) -> "networkx.Graph":
    """`mutation_graph`, with a progress bar if there is a `label`."""
    import networkx

    _refuse_if_large(family)
    if family.marked and not family.order:
        return networkx.Graph()
    graph = _explored(grown(family).canonical(), None, family.non_simple, cores(jobs), label)
    if family.full:
        graph.remove_nodes_from([node for node in graph if not replace(node).full])
    return graph


def graph_of_extensions(
    base: Arrangement, non_simple: bool, jobs: int | None = None, label: str | None = None
) -> "networkx.Graph":
    """`extension_graph`, with a progress bar if there is a `label`."""
    non_simple = non_simple or not base.simple
    if 2 * len(base.cycles) - len(base.pseudolines) > (limit := HEAVIEST_BASE[non_simple]):
        raise InputError(
            f"the graph of these one-extensions is too large to build: the limit is a base of {limit // 2}"
            " double pseudolines, where two pseudolines count as one"
        )
    return _explored(with_double_pseudoline(base), base.order, non_simple, cores(jobs), label)


def _refuse_if_large(family: Family) -> None:
    most = MOST_PSEUDOLINES[family.non_simple, family.affine]
    if family.order < len(most) and family.pseudolines + family.marked <= most[family.order]:
        return
    spare = [number - family.marked for number in most if number >= family.marked]
    limit = f"order {len(spare) - 1}"
    if family.order < len(spare):
        limit = f"--pseudolines {spare[family.order]}"
    raise InputError(f"the mutation graph of {family} is too large to build: the limit is {limit}")


def _explored(
    start: Arrangement, moving: int | None, non_simple: bool, jobs: int, label: str | None
) -> "networkx.Graph":
    """The graph of all that mutations reach, breadth first. The order of its nodes does not depend on `jobs`."""
    import networkx

    graph = networkx.Graph()
    graph.add_node(start)
    form, shared = symmetry.canonical(start, moving), dict[Any, Any]()
    is_packed = triangles.suits(start) and not non_simple
    nodes: dict[Arrangement | Packed, Arrangement] = {triangles.packed(form) if is_packed else form: start}
    work = partial(_inversions, moving=moving) if is_packed else partial(_steps, moving=moving, non_simple=non_simple)
    joined = set[int]()  # the nodes that have all their edges, since an inversion is found from both its ends
    size = 10 * _BATCH if is_packed else _BATCH

    def visit(layer: list[Arrangement]) -> Iterator[Arrangement]:
        batches = [layer[first : first + size] for first in range(0, len(layer), size)]
        results = chain.from_iterable(Run(jobs if len(batches) > 5 else 1).results(work, batches, holds_lock=True))
        for steps, node in zip(with_progress(results, len(layer), label), layer, strict=True):
            for step in steps:
                if (neighbour := nodes.get(step.form)) is None:
                    key, neighbour = _to_keep(step, start, shared)
                    nodes[key] = neighbour
                    graph.add_node(neighbour)
                    yield neighbour
                if step.is_edge and neighbour is not node and id(neighbour) not in joined:
                    graph.add_edge(node, neighbour)
            if not non_simple:
                joined.add(id(node))

    layer = [start]
    while layer:
        layer = list(visit(layer))
    return graph


def _steps(batch: list[Arrangement], moving: int | None, non_simple: bool) -> list[list[_Step]]:
    found = []
    for node in map(replace, batch):  # a copy takes its caches with it when it goes
        curves = node.curves if moving is None else [moving]
        untied = not any(is_tie(v) for curve in curves for v in node.cycles[curve])
        mutants = [(mutant, not non_simple) for mutant in (passing(node, curves) if untied else ())]
        mutants += [(mutant, True) for mutant in (reaching(node, curves) if non_simple else ())]
        forms = (symmetry.canonical(mutant, moving) for mutant, _ in mutants)
        found.append(
            [
                _Step(form, form if moving is None else replace(mutant), is_edge)
                for form, (mutant, is_edge) in zip(forms, mutants, strict=True)
            ]
        )
    return found


def _inversions(batch: list[Arrangement], moving: int | None) -> list[list[_Step]]:
    """As `_steps`, among simple arrangements of double pseudolines."""

    def step(mutant: Packed) -> _Step:
        form = triangles.canonical(mutant, moving, batch[0].directed)
        return _Step(form, form if moving is None else mutant, True)

    return [list(map(step, triangles.inversions(node, node.curves if moving is None else [moving]))) for node in batch]


def _to_keep(step: _Step, start: Arrangement, shared: dict[Any, Any]) -> tuple[Arrangement | Packed, Arrangement]:
    """The canonical form of a new node, and the node."""
    node = step.node.like(start) if isinstance(step.node, Packed) else _compact(step.node, shared)
    if isinstance(step.form, Packed):
        return step.form, node
    return (node if step.form == node else _compact(step.form, shared)), node


def _compact(arrangement: Arrangement, shared: dict[Any, Any]) -> Arrangement:
    """The same arrangement, made of parts that other nodes have already, which saves most of the memory."""

    def share(part: Any) -> Any:
        return shared.setdefault(part, part)

    cycles = tuple(share(tuple(map(share, cycle))) for cycle in arrangement.cycles)
    return replace(arrangement, cycles=cycles, pseudolines=share(arrangement.pseudolines))
