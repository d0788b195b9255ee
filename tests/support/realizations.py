"""Bodies and certificates to try things on, and plain checks of them."""

import json
from fractions import Fraction
from itertools import combinations

from chiro import Arrangement, data, realizability
from chiro.formats.evidence import evidence_in
from chiro.geometry.exact import dot, negated
from chiro.model.plane.transversals import least_turn
from chiro.realization.checker import check_bodies, check_certificate
from support import plain_bodies as plain

TYPES = [Arrangement.parse(line.split("=")[1]) for line in data.lines("triple-types.txt")]


RINGEL = "-------+++++++++++-+--+-+--++++++-+-++--+--++----++++++++++-+-+++-++---+++-+-++--++-"
"""The one simple class of nine pseudolines that comes from no points."""

SHORTEST = json.loads(data.text("shortest-certificate.json"))
EXAMPLE, _, _, PROOF, _ = evidence_in(SHORTEST)

SHAPES = [
    [(0, 0)],
    [(0, 0), (1, 0), (0, 1)],
    [(0, 0), (1, 0), (1, 1), (0, 1)],
    [(0, 0), (3, 1), (2, 1)],
    [(0, 0), (1, 0), (2, 1), (2, 2), (1, 2), (0, 1)],
    [(-2, -1), (-1, -2), (1, -2), (2, -1), (2, 1), (1, 2), (-1, 2), (-2, 1)],
]
TRIANGLES = [{"polygon": [[0, 0], [1, 0], [0, 1]]}, {"polygon": [[5, 0], [6, 0], [5, 2]]}]


def recorded_classification(command):
    rows = {row.pop("command"): row for row in map(json.loads, data.lines("classifications.jsonl"))}
    return rows[f"chiro {command}"]


def checked(arrangement, bodies):
    check_bodies(arrangement, bodies.names, [body.rays for body in bodies])


def refuted(arrangement):
    found = realizability(arrangement, time_limit=120)
    assert found.realizable is False and not found and found.bodies is None
    check_certificate(arrangement, evidence_in(json.loads(json.dumps(found.as_json()))).certificate)
    return found.certificate


def place_on(line, body):
    """How far along a line it meets the interior of a body, or `None`."""
    a, b, c = line
    if "disc" in body:
        x, y, radius = body["disc"]
        return a * y - b * x if (a * x + b * y + c) ** 2 < radius**2 * (a * a + b * b) else None
    corners = [(a * x + b * y + c, a * y - b * x) for x, y in body["polygon"]]
    sides = (pair for pair in combinations(corners, 2) if pair[0][0] * pair[1][0] < 0)
    return next((Fraction(h * t - k * s) / Fraction(h - k) for (h, s), (k, t) in sides), None)


def order_on(line, bodies):
    places = [place_on(line, body) for body in bodies]
    if None not in places:
        return least_turn(sorted(range(1, len(bodies) + 1), key=lambda name: places[name - 1]), cyclic=False)


def random_family(chance, count, width):
    """Shapes on a small grid, of either orientation, after a projective map that may take them across infinity."""
    rows = [[chance.randint(-3, 3) for _ in range(3)] for _ in range(3)]
    if not plain.is_convex(rows):
        rows = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    family = []
    for shape in chance.choices(SHAPES, k=count):
        x, y, start = chance.randrange(width), chance.randrange(width), chance.randrange(len(shape))
        body = [tuple(dot(row, (x + u, y + v, 1)) for row in rows) for u, v in shape[start:] + shape[:start]]
        family.append(body if chance.random() < 0.5 else [negated(p) for p in reversed(body)])
    return family


def finish(pausing):
    while True:
        try:
            next(pausing)
        except StopIteration as end:
            return end.value
