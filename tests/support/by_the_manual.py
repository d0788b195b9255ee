"""A checker of certificates that follows the words of `docs/realizability.md`, and uses nothing of chiro.

A crossing is a pair of a name and a phase. A cycle is a list of vertices, each a list of crossings.
"""

import re
from collections import Counter
from functools import cmp_to_key
from itertools import permutations

ON_THE_OTHER = (3, 1, 2, 0)


def curves_of(text, names):
    """The cycles of the curves with these names, and the names of the pseudolines."""
    cycles, points = {}, set()
    for name, row in (part.split(":") for part in text.split(";")):
        vertices = [token.strip("()").split() for token in re.findall(r"\(.*?\)|[+-]\d+", row)]
        cycle = [[] for _ in vertices]
        for j in set(names) - {int(name)}:
            met = [(v, symbol[0]) for v, vertex in enumerate(vertices) for symbol in vertex if int(symbol[1:]) == j]
            if len(met) == 2:
                met = sorted(2 * met)
                points.add(j)
            while [sign for _, sign in met] != list("++--"):
                met.append(met.pop(0))
            for phase, (v, _) in enumerate(met):
                cycle[v].append((j, phase))
        cycles[int(name)] = list(filter(None, cycle))
    return {name: cycles[name] for name in names}, points


def place(cycle, crossing):
    return next(v for v, vertex in enumerate(cycle) if crossing in vertex)


def grown(cycles):
    listed = list(cycles).index

    def comes_first(i, x, y):
        (j, p), (k, q) = x, y
        if j == k:
            return p % 2 == 0
        if listed(k) < listed(j):
            return not comes_first(i, y, x)
        if listed(k) > listed(i):
            return q % 2 == 1
        there = cycles[j][place(cycles[j], (i, ON_THE_OTHER[p]))]
        is_same_symbol = any(other == k and phase // 2 == q // 2 for other, phase in there)
        return is_same_symbol == (p % 2 == 1)

    def opened(i, vertex):
        return sorted(vertex, key=cmp_to_key(lambda x, y: -1 if comes_first(i, x, y) else 1))

    return {i: [[crossing] for vertex in cycle for crossing in opened(i, vertex)] for i, cycle in cycles.items()}


def has_tie(cycle, among):
    return any(len({j for j, _ in vertex if j in among}) > 1 for vertex in cycle)


def signs_of_tangents(cycles, points, tangents):
    """Rules 1 and 2, or `None` if one of their conditions is broken."""
    own = {name: [] for name in cycles}
    for number, (i, j, p) in enumerate(tangents):
        own[i].append((number, place(cycles[i], (j, p)), 1))
        own[j].append((number, place(cycles[j], (i, ON_THE_OTHER[p])), 1 if p in (0, 3) else -1))

    def side(k, i, j, p):
        if i == k:
            return 0
        start, end, here = (place(cycles[i], crossing) for crossing in ((k, 2), (k, 0), (j, p)))
        walk = [(start + v) % len(cycles[i]) for v in range((end - start) % len(cycles[i]))]
        return 0 if here in (start, end) else 1 if here in walk else -1

    given = []
    for k, cycle in cycles.items():
        if len({v for _, v, _ in own[k]}) < len(own[k]) or (k not in points and has_tie(cycle, cycles)):
            return None
        for (a, u, r), (b, v, s) in permutations(own[k], 2):
            if k not in points:
                given += [(a, b, c, r * s * t) for c, w, t in own[k] if u < v < w]
            elif (v - u) % len(cycle) < len(cycle) // 2:
                given += [(a, b, c, r * s * side(k, *row)) for c, row in enumerate(tangents) if c not in (a, b)]
    return given


def passes(cycle, j, k):
    """Whether a curve passes `j` before `k`."""
    symbols = [(other, phase // 2) for vertex in cycle for other, phase in vertex if other in (j, k)]
    wanted = [symbol for symbol in ((j, 0), (k, 0), (j, 1), (k, 1)) for _ in range(2)]
    return not has_tie(cycle, (j, k)) and any(symbols[v:] + symbols[:v] == wanted for v in range(8))


def signs_of_points(cycles, points):
    """Rule 3. A minus is a plus for another order."""

    def is_plus(i, j, k):
        return passes(cycles[i], j, k) and passes(cycles[j], k, i) and passes(cycles[k], i, j)

    return [
        (a, b, c, int(is_plus(i, j, k)))
        for (a, i), (b, j), (c, k) in permutations(enumerate(cycles), 3)
        if is_plus(i, j, k) or ({i, j, k} <= points and not is_plus(i, k, j))
    ]


def given_signs(text, certificate):
    cycles, points = curves_of(text, certificate["curves"])
    if certificate["grown"]:
        cycles, points = grown(cycles), set()
    tangents = certificate["tangents"]
    return signs_of_points(cycles, points) if tangents is None else signs_of_tangents(cycles, points, tangents)


def in_every_order(given):
    known = {}
    for a, b, c, sign in given:
        known |= dict.fromkeys([(a, b, c), (b, c, a), (c, a, b)], sign)
        known |= dict.fromkeys([(b, a, c), (a, c, b), (c, b, a)], -sign)
    return known


def follows(given, steps, inequalities):
    """Whether the rows lead from the given signs to a contradiction."""
    known = in_every_order(given)

    def term(one, other):
        x, y = known.get(one), known.get(other)
        return 0 if 0 in (x, y) else None if None in (x, y) else x * y

    for a, b, c, d, e in steps:
        first, second = term((a, b, d), (a, c, e)), term((b, a, e), (a, c, d))
        if None in (first, second) or first * second < 0 or not known.get((a, d, e)):
            return False
        sign = (first or second) * known[a, d, e]
        if known.get((a, b, c)) not in (None, sign):
            return True
        known |= in_every_order([(a, b, c, sign)])
    left, right, is_strict = Counter(), Counter(), False
    for w, a, b, c, d, e in inequalities:
        sign, difference = term((a, b, d), (a, c, e)), term((a, b, c), (a, d, e))
        if w < 1 or not sign or term((a, b, e), (a, c, d)) != sign or difference not in (sign, 0):
            return False
        is_strict |= difference != 0
        left.update({frozenset((a, b, d)): w, frozenset((a, c, e)): w})
        right.update({frozenset((a, b, e)): w, frozenset((a, c, d)): w})
    return is_strict and left == right


def holds(record):
    """Whether the certificate of a record holds. It must be well formed, and name curves of the arrangement."""
    certificate = record["certificate"]
    given = given_signs(record["arrangement"], certificate)
    return given is not None and follows(given, certificate["steps"], certificate["inequalities"])
