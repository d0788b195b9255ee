"""Why a minimal failing triple map fails, in words."""

from itertools import combinations, permutations, product

from chiro.model.cycles import SideCycles, from_positions, listed
from chiro.model.faces import fault
from chiro.model.notation import cycle_tokens
from chiro.model.triple_map import TripleMap
from chiro.recognition.reconstruction import gluings, orders_among_four, reconstruct, shuffles_by_curve

_PHASES = (
    "enters {}'s strip at +{}",
    "leaves {}'s strip at +{}",
    "enters {}'s strip at -{}",
    "leaves {}'s strip at -{}",
)


def explain(witness: TripleMap) -> str:
    """The reason for a map on four or five indices that is a chirotope on any fewer."""
    return _on_four(witness) if len(witness.names) == 4 else _on_five(witness)


def _on_four(four: TripleMap) -> str:
    names = four.names
    for curve, shuffles in enumerate(shuffles_by_curve(four)):
        if not orders_among_four(curve, shuffles):
            demands = []
            for (j, k), shuffle in sorted(shuffles.items()):
                crossings = (*range(4 * j, 4 * j + 4), *range(4 * k, 4 * k + 4))
                tokens = cycle_tokens(from_positions(zip(crossings, shuffle, strict=True)), names, frozenset())
                demands.append(f"{four[names[curve], names[j], names[k]]} has it meet {' '.join(tokens)}")
            return f"no cyclic order on curve {names[curve]} suits its three triples: {'; '.join(demands)}"
    faults = [fault(cycles) for cycles in gluings(four)]
    if not all(faults):
        raise AssertionError(f"the map {four} was taken to fail, and is a chirotope")
    if len(faults) == 1:
        return f"the triples fix the cyclic order on each curve, and then {faults[0]}"
    return f"the triples allow {len(faults)} choices of cyclic orders, all wrong; in the first, {faults[0]}"


def _on_five(five: TripleMap) -> str:
    """Four crossings on one curve whose order the arrangements of four curves cannot agree on."""
    fours = {frozenset(four): reconstruct(five.restrict(four)) for four in combinations(five.names, 4)}

    def distance(cycles: SideCycles, name: int, start: tuple[int, int], end: tuple[int, int]) -> int:
        curve = cycles.names.index(name)
        first, last = (cycles.places[curve][4 * cycles.names.index(n) + phase] for n, phase in (start, end))
        return (last - first) % len(cycles.cycles[curve])

    for (name, *others), phases in product(permutations(five.names), product(range(4), repeat=4)):
        start, x, y, z = zip(others, phases, strict=True)
        steps = []
        for one, other in ((x, y), (y, z), (z, x)):
            cycles = fours[frozenset((name, start[0], one[0], other[0]))]
            gap = distance(cycles, name, start, other) - distance(cycles, name, start, one)
            steps.append((gap, cycles.names, one, other))
        if min(steps)[0] >= 0 < max(steps)[0]:
            demands = "; ".join(
                f"among {listed(names)} it {_event(one)} {'before' if gap else 'just where'} it {_event(other)}"
                for gap, names, one, other in steps
            )
            return (
                f"every four of these curves are an arrangement, but they order curve {name} in a circle."
                f" From where it {_event(start)}: {demands}"
            )
    raise AssertionError(f"the map {five} fails, though its orders agree")


def _event(crossing: tuple[int, int]) -> str:
    name, phase = crossing
    return _PHASES[phase].format(name, name)
