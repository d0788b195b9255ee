"""How far the angles of a figure are from meeting the needs, as one number that can be lowered: the *strain*.

An order holds by some *margin*, the least angle between its crossings, which is negative if it fails. Its strain is
about 1 / margin. Below a margin of `softness` that gives way to a straight line, so that orders may fail, at a price.
As the softness goes to 0, the strain becomes a barrier. Garanzha and Kaporin (1999) untangle meshes in this way.

The strain of a gate is the sum of those of its parts, where it may choose the cheapest parts that are enough. So only
the orders that the bodies need have any pull on them.
"""

from math import floor, inf, pi, sqrt
from typing import NamedTuple

import numpy as np

from chiro.model.cycles import TWIN
from chiro.realization.numerical.vectors import Floats
from chiro.realization.placing.angles import Angles
from chiro.realization.placing.needs import ALL, Needs, Numbers
from chiro.runtime.jit import Booleans, float_kernel, inline, unsigned, widened

_TURN = 2 * pi


class Strains(NamedTuple):
    """Room for the work on some needs."""

    of_nodes: Floats
    uses: Floats
    """How often each node counts in the whole."""
    slopes: Floats
    """Of each order, the derivative of its strain in its margin."""
    narrowest: Numbers
    """Of each order, after which of its three crossings the margin lies. Of a gate with the bound 1, the best part."""
    is_chosen: Booleans
    """For each part of a gate with another bound."""
    apart: Floats
    """For two bodies, the margin by which they are disjoint."""

    @classmethod
    def of(cls, needs: Needs, bodies: int) -> "Strains":
        nodes = len(needs.orders) + len(needs.bounds)
        one, two, three = np.zeros((3, nodes))
        is_chosen = np.zeros(len(needs.parts), np.bool_)
        return cls(one, two, three, np.zeros(nodes, np.uint32), is_chosen, np.zeros((bodies, bodies)))


@float_kernel
def strain(needs: Needs, softness: float, angles: Angles, pulls: Angles, work: Strains) -> tuple[float, int]:
    """The strain, and how many of the orders that count in it fail. `pulls` gets derivatives to `gather`.

    That two bodies are disjoint is one more order. The angles are completed, for `i > j` too, and reduced to one turn.
    """
    total, failures = 1.0, 0
    pulls[:] = 0
    for i in range(len(angles)):
        for j in range(i + 1, len(angles)):
            margin = angles[i, 4 * j + 2] - angles[i, 4 * j + 1]
            total, failures = total + _priced(margin, softness)[0], failures + (not margin > 0)
            work.apart[i, j] = margin
            if margin <= 0:  # the inner bitangents must not pass each other, which would make orders jump
                angles[i, 4 * j + 1] += margin / 2 - 1e-12
                angles[i, 4 * j + 2] -= margin / 2
            for phase in range(4):
                angles[j, 4 * i + TWIN[phase]] = _reduced(angles[i, 4 * j + phase] + pi * (phase == TWIN[phase]))
                angles[i, 4 * j + phase] = _reduced(angles[i, 4 * j + phase])
    _strain_orders(needs, softness, angles, work)
    _strain_gates(needs, work)
    _count_uses(needs, work)
    for k in range(len(needs.orders)):
        if work.uses[k]:
            curve, gap = needs.orders[k, 0], work.narrowest[k]
            pulls[curve, needs.orders[k, 1 + gap]] -= work.uses[k] * work.slopes[k]
            pulls[curve, needs.orders[k, 1 + (gap + 1) % 3]] += work.uses[k] * work.slopes[k]
            failures += not work.of_nodes[k] * softness < 2
    return total + work.of_nodes[-1], failures + (not work.of_nodes[-1] < inf)


@float_kernel
def slack(needs: Needs, angles: Angles, stiffness: float, pulls: Angles) -> float:
    """The sum of the squared angles by which the ties are open. The derivatives, times `stiffness`, are added."""
    total = 0.0
    for k in range(len(needs.ties)):
        curve, x, y = needs.ties[k, 0], needs.ties[k, 1], needs.ties[k, 2]
        angle = _reduced(angles[curve, y] - angles[curve, x] + pi) - pi
        total += angle * angle
        pulls[curve, y] += 2 * stiffness * angle
        pulls[curve, x] -= 2 * stiffness * angle
    return total


@float_kernel
def gather(pulls: Angles, softness: float, factor: float, work: Strains) -> None:
    """Turns the derivatives in the completed angles into those in the angles as they were given, times a factor."""
    for i in range(len(pulls)):
        for j in range(i + 1, len(pulls)):
            own = pulls[i, 4 * j : 4 * j + 4]
            for phase in range(4):
                own[phase] = factor * (own[phase] + pulls[j, 4 * i + TWIN[phase]])
            if work.apart[i, j] <= 0:
                own[1] = own[2] = (own[1] + own[2]) / 2
            slope = factor * _priced(work.apart[i, j], softness)[1]
            own[1], own[2] = own[1] - slope, own[2] + slope


@inline
def _reduced(angle: float) -> float:
    return angle - _TURN * floor(angle / _TURN)


@inline
def _priced(margin: float, softness: float) -> tuple[float, float]:
    """The strain of a margin, and its derivative. The two forms are equal, and each is accurate on its side."""
    root = sqrt(margin * margin + softness * softness)
    price = 2 / (root + margin) if margin > 0 else 2 * (root - margin) / (softness * softness)
    return price, -price / root


@inline
def _strain_orders(needs: Needs, softness: float, angles: Angles, work: Strains) -> None:
    for k in range(len(needs.orders)):
        curve, x, y, z = needs.orders[k, 0], needs.orders[k, 1], needs.orders[k, 2], needs.orders[k, 3]
        second, third = angles[curve, y] - angles[curve, x], angles[curve, z] - angles[curve, x]
        second, third = second + _TURN * (second < 0), third + _TURN * (third < 0)
        holds = second < third
        gaps = (second, third - second, _TURN - third) if holds else (_TURN - second, second - third, third)
        narrowest, least = (0, gaps[0]) if gaps[0] < gaps[1] else (1, gaps[1])
        if gaps[2] < least and x >> 2 != z >> 2:  # two crossings with one curve cannot change places
            narrowest, least = 2, gaps[2]
        price, work.slopes[k] = _priced(least if holds else -least, softness)
        work.of_nodes[k], work.narrowest[k] = price if needs.is_usable[k] else inf, narrowest


@inline
def _strain_gates(needs: Needs, work: Strains) -> None:
    for gate in range(len(needs.bounds)):
        start, end, missing = needs.starts[gate], needs.starts[gate + 1], needs.bounds[gate]
        node, total = len(needs.orders) + gate, 0.0
        if missing == ALL:
            for k in range(start, end):
                total += work.of_nodes[needs.parts[k]]
        elif missing == 1:
            total, best = inf, unsigned(node)
            for k in range(start, end):
                if work.of_nodes[needs.parts[k]] < total:
                    total, best = work.of_nodes[needs.parts[k]], needs.parts[k]
            work.narrowest[node] = best
        else:
            total = _choose(needs, widened(start), widened(end), missing, work)
        work.of_nodes[node] = total


@inline
def _choose(needs: Needs, start: int, end: int, missing: int, work: Strains) -> float:
    """Takes the parts with the least strain for their weight, until their weights are enough."""
    total = 0.0
    work.is_chosen[start:end] = False
    while missing > 0:
        least, best = inf, -1
        for k in range(start, end):
            if not work.is_chosen[k] and work.of_nodes[needs.parts[k]] < least * needs.weights[k]:
                least, best = work.of_nodes[needs.parts[k]] / needs.weights[k], k
        if best < 0:
            return inf
        work.is_chosen[best], total, missing = True, total + least * needs.weights[best], missing - needs.weights[best]
    return total


@inline
def _count_uses(needs: Needs, work: Strains) -> None:
    work.uses[:] = 0
    work.uses[-1] = 1
    for gate in range(len(needs.bounds) - 1, -1, -1):
        node = len(needs.orders) + gate
        uses = work.uses[node]
        if uses and needs.bounds[gate] == 1:
            work.uses[work.narrowest[node]] += uses
        elif uses:
            for k in range(needs.starts[gate], needs.starts[gate + 1]):
                work.uses[needs.parts[k]] += uses * (needs.bounds[gate] == ALL or work.is_chosen[k])
