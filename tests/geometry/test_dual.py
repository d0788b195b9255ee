"""The dual of bodies, against the formula for discs, determinants of points, and projective maps."""

import math
import random
from fractions import Fraction
from itertools import combinations

import pytest

from chiro import Arrangement, InputError, dual
from chiro.model.cycles import normal
from chiro.model.faces import fault
from chiro.model.oriented_matroids import SignMap

SQUARE = {"polygon": [[0, 0], [4, 0], [4, 4], [0, 4]]}


def random_discs(count, chance):
    discs = []
    while len(discs) < count:
        x, y, r = chance.uniform(-50, 50), chance.uniform(-50, 50), chance.uniform(0.1, 20)
        if all(math.hypot(x - a, y - b) > r + s + 0.01 for a, b, s in discs):
            discs.append((x, y, r))
    return discs


def inscribed(disc, angles):
    x, y, r = disc
    return [[x + r * math.cos(angle), y + r * math.sin(angle)] for angle in angles]


def random_polygons(count, chance):
    """Polygons, and now and then a point, as lists of exact homogeneous corners."""
    shapes = [
        inscribed(disc, sorted(chance.uniform(0, math.tau) for _ in range(chance.choice([1, 3, 3, 4, 7]))))
        for disc in random_discs(count, chance)
    ]
    return [[[Fraction(x), Fraction(y), 1] for x, y in shape] for shape in shapes]


def entry(corners):
    return {"polygon": corners} if len(corners) > 1 else {"point": corners[0]}


def determinant(a, b, c):
    return sum(a[k] * (b[k - 2] * c[k - 1] - b[k - 1] * c[k - 2]) for k in range(3))


def cycles_by_formula(discs):
    cycles = []
    for x, y, r in discs:
        normals = {}
        for j, (a, b, s) in enumerate(discs):
            if distance := math.hypot(a - x, b - y):
                angle = math.atan2(b - y, a - x)
                u, v = math.acos((r - s) / distance), math.acos((r + s) / distance)
                normals |= {4 * j + p: (angle + turn) % math.tau for p, turn in enumerate((-u, -v, v, u))}
        cycles.append(normal((crossing,) for crossing in sorted(normals, key=normals.get)))
    return tuple(cycles)


@pytest.mark.parametrize("count", [2, 3, 4, 7, pytest.param(100, marks=pytest.mark.slow)])
def test_discs_follow_the_formula(count):
    for seed in range(100 // count):
        discs = random_discs(count, random.Random(seed))
        arrangement = dual([{"disc": disc} for disc in discs])
        assert arrangement.cycles == cycles_by_formula(discs)
        assert arrangement.acyclic


def test_fine_polygons_stand_in_for_discs():
    for seed in range(10):
        chance = random.Random(seed)
        discs = random_discs(4, chance)
        angles = [math.tau * k / 200 for k in range(200)]
        mixed = [{"polygon": inscribed(d, angles)} if chance.random() < 0.6 else {"disc": d} for d in discs]
        assert dual(mixed).cycles == cycles_by_formula(discs)


def test_projective_maps_change_nothing_but_may_reverse_all():
    for seed in range(60):
        chance = random.Random(seed)
        shapes = random_polygons(5, chance)
        matrix = [[chance.randint(-99, 99) for _ in range(3)] for _ in range(3)]
        moved = [
            [
                [scale * sum(a * b for a, b in zip(row, corner, strict=True)) for row in matrix]
                for corner, scale in pairs
            ]
            for pairs in ([(corner, chance.randint(1, 9)) for corner in shape] for shape in shapes)
        ]
        before = dual([entry([corner[:2] for corner in shape]) for shape in shapes])
        assert fault(before) is None
        reverse = before.names if determinant(*matrix) < 0 else ()
        assert dual(map(entry, moved)) == before.relabel(reverse=reverse)


def test_negating_a_body_reverses_it_and_the_order_of_corners_does_not():
    for seed in range(30):
        shapes = random_polygons(4, random.Random(seed))
        before = dual(map(entry, shapes))
        assert dual(entry(shape[::-1]) for shape in shapes) == before
        shapes[1] = [[-value for value in corner] for corner in shapes[1]]
        assert dual(map(entry, shapes)) == before.relabel(reverse=[2])


def test_points_have_the_signs_of_their_determinants():
    for seed in range(40):
        chance = random.Random(seed)
        grid = [(x, y, 1) for x in range(3) for y in range(3)] + [(1, 0, 0), (1, 1, 0), (-1, 2, 0)]
        points = [[sign * v for v in p] for p in chance.sample(grid, 6) for sign in [chance.choice([1, -1])]]
        arrangement = dual({"point": point} for point in points)
        assert fault(arrangement) is None
        signs = SignMap.of(arrangement)
        for i, j, k in combinations(range(6), 3):
            value = determinant(points[i], points[j], points[k])
            assert signs(i + 1, j + 1, k + 1) == (value > 0) - (value < 0)


def test_crowded_bodies_on_a_grid_give_arrangements_with_many_ties():
    tied = 0
    for seed in range(60):
        chance = random.Random(seed)
        bodies = [
            chance.choice(
                [
                    {"disc": [x, y, 1]},
                    {"point": [x + chance.randint(-1, 1), y + 1]},
                    {"point": [-x, -y - 1, -1]},
                    {"polygon": [[x - 1, y - 1], [x + 1, y - 1], [x + 1, y + 1], [x - 1, y + 1]]},
                    {"polygon": [[1 - x, 1 - y, -1], [-x - 1, 1 - y, -1], [-x, -y - 1, -1]]},
                ]
            )
            for x, y in chance.sample([(3 * a, 3 * b) for a in range(3) for b in range(3)], 5)
        ]
        arrangement = dual(bodies)
        assert fault(arrangement) is None
        assert Arrangement.parse(str(arrangement)) == arrangement
        tied += not arrangement.simple
    assert tied > 40


def test_ties_are_exact_at_any_precision():
    def ties(radius):
        arrangement = dual(f"0 0 0.1\n1 1 0.2\n2 2 {radius}")
        return sum(len(vertex) > 1 for vertex in arrangement.cycles[0]), arrangement

    assert ties("0.3")[0] == 2
    assert ties("0.3" + "0" * 300 + "1") == ties("0.301")
    assert ties("0.2" + "9" * 300) == ties("0.299")
    assert ties("0.301")[0] == 0
    assert ties("0.301") != ties("0.299")


def test_the_scale_does_not_matter():
    rows = [(0, 0, 1), (5, 1, 2), (11, 0, 1), (3, 9, 0)]
    scaled = [dual("\n".join(" ".join(f"{v}e{e}" for v in row) for row in rows)) for e in (0, 900, -900)]
    assert scaled[0] == scaled[1] == scaled[2]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"disc": [0, 0, 0.1]}, {"disc": [0.3, 0.4, 0.4]}),
        ({"disc": [0, 0, 5]}, {"disc": [1, 0, 1]}),
        ({"disc": [0, 0, 5]}, {"point": [3, 4]}),
        ({"disc": [0, 0, 5]}, {"point": [-1, -1, -1]}),
        ({"disc": [2, 2, 9]}, SQUARE),
        ({"disc": [2, 2, 1]}, SQUARE),
        ({"disc": [2, 5, 1]}, SQUARE),
        ({"disc": [7, 8, 5]}, SQUARE),
        ({"disc": [9, 0, 1]}, {"polygon": [[1, 0, 1], [1, 1, -1], [1, -1, -1]]}),
        ({"disc": [-9, 0, 1]}, {"polygon": [[1, 0, 1], [1, 1, -1], [1, -1, -1]]}),
        ({"point": [1, 2]}, {"point": [-2, -4, -2]}),
        ({"point": [4, 2]}, SQUARE),
        ({"point": [-1, -1, -1]}, SQUARE),
        ({"polygon": [[4, 4], [5, 9], [9, 5]]}, SQUARE),
        ({"polygon": [[1, 1], [1, 2], [2, 1]]}, SQUARE),
        ({"polygon": [[-1, 1], [9, 2], [-1, 3]]}, SQUARE),
        ({"polygon": [[-1, -1, -1], [-1, -2, -1], [-2, -1, -1]]}, SQUARE),
    ],
)
def test_bodies_that_meet_are_refused_by_name(one, other):
    for first, second in ((one, other), (other, one)):
        with pytest.raises(InputError, match="bodies 4 and 7 touch or overlap"):
            dual([{"name": 7, **first}, {"name": 4, **second}])


@pytest.mark.parametrize(
    "other",
    [
        {"disc": [2, 5, "0.999999999999999999999"]},
        {"disc": [7, 8, "4.999999999999999999999"]},
        {"polygon": [[5, "3.000000000000000000001"], [3, 5], [9, 9]]},
    ],
)
def test_bodies_that_nearly_meet_are_disjoint(other):
    assert str(dual([SQUARE, other])) == "1: +2 +2 -2 -2; 2: +1 +1 -1 -1"


def test_the_smallest_families():
    assert str(dual([])) == "empty"
    assert dual("0 0 1") == Arrangement.parse("1:")
    assert dual("0 0") == Arrangement.parse("1: pseudoline")
    assert dual("0 0 1\n5 5") == Arrangement.parse("1: +2 -2; 2: +1 +1 -1 -1")


def test_the_face_at_infinity():
    bodies = [{"disc": [0, 0, 1]}, {"disc": [5, 0, 1]}, {"point": [-2, -7, -1]}]
    assert dual({"bodies": bodies, "infinity": "*"}).infinity == {2}
    with pytest.raises(InputError, match="bodies 1 and 3 run opposite ways"):
        dual({"bodies": bodies, "infinity": ">"})
    with pytest.raises(InputError, match="body 1 meets the line at infinity"):
        dual({"bodies": [{"point": [1, 0, 0]}], "infinity": "*"})
