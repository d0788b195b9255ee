"""Exact signs."""

import math
import random

from chiro.geometry.exact import double_surd_sign


def test_signs_of_two_square_roots():
    chance = random.Random(0)
    for _ in range(5000):
        a, b, c, e = (chance.randint(-4, 4) for _ in range(4))
        d, f = chance.randint(0, 9), chance.randint(0, 9)
        value = a + b * math.sqrt(d) + (c + e * math.sqrt(d)) * math.sqrt(f)
        assert double_surd_sign(a, b, c, e, d, f) == (value > 1e-9) - (value < -1e-9)
