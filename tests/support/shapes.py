"""Random families of every shape."""

import random

from chiro import Bodies, InputError, dual

MIXED = ("disc", "polygon", "segment", "point")


def _body(kind, chance, side):
    x, y, reach = chance.randrange(side), chance.randrange(side), chance.choice([1 + side // 8, side // 3])
    corners = [[x + chance.randint(-reach, reach), y + chance.randint(-reach, reach)] for _ in range(3)]
    values = {"disc": [x, y, chance.randint(1, reach)], "polygon": corners, "segment": corners[:2], "point": [x, y]}
    return {kind: values[kind]}


def random_family(count, seed, kinds=MIXED, side=1000):
    """Disjoint bodies in the plane. On a small grid there are many ties."""
    chance, rows = random.Random(seed), []
    while len(rows) < count:
        body = _body(chance.choice(kinds), chance, side)
        try:
            dual([*rows, body])
        except InputError:
            continue
        rows.append(body)
    return Bodies.parse({"bodies": rows, "infinity": ">"})
