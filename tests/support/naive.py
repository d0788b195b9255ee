"""Slow, obvious twins of the fast code."""

from collections import defaultdict
from itertools import combinations

from chiro.model.triple_types import namings


def images(arrangement):
    """The arrangement under every signed permutation that keeps the kinds, and a direction if it has one."""
    for naming in namings(len(arrangement.names)):
        image = arrangement.renamed(naming)
        keeps_mark = not arrangement.marked or naming[-1] >> 1 == arrangement.order
        keeps_direction = not arrangement.directed or not any(new & 1 for new in naming)
        if image.pseudolines == arrangement.pseudolines and keeps_mark and keeps_direction:
            yield image


def group_order(arrangement):
    return sum(image == arrangement for image in images(arrangement))


def least_image(arrangement):
    return min(map(str, images(arrangement)))


def maps_valid_on_fours(base, extensions_of):
    """The ways to give types to the triples with curve 5 so that every four curves are an arrangement.

    `extensions_of(triple)` gives the labelled extensions of three curves by curve 5.
    """
    options = {}
    for triple in combinations(base.names, 3):
        maps = (child.chirotope().types for child in extensions_of(base.restrict(triple)))
        options[triple] = {tuple(types[(*pair, 5)] for pair in combinations(triple, 2)) for types in maps}
    by_12, last_of_134, last_of_234 = defaultdict(list), defaultdict(set), defaultdict(set)
    for t12, t14, t24 in options[1, 2, 4]:
        by_12[t12].append((t14, t24))
    for last, triple in ((last_of_134, (1, 3, 4)), (last_of_234, (2, 3, 4))):
        for one, other, t34 in options[triple]:
            last[one, other].add(t34)
    return sum(
        len(last_of_134[t13, t14] & last_of_234[t23, t24])
        for t12, t13, t23 in options[1, 2, 3]
        for t14, t24 in by_12[t12]
    )
