"""The search for bodies."""

import random
import signal
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from support import CHIRO, case, chiro, database, discs, shuffled

from chiro import data, dual
from chiro.geometry.bodies import Polygon, side_of_infinity
from chiro.model.arrangement import Arrangement
from chiro.model.faces import outer_faces
from chiro.realization.numerical import cholesky, relaxation
from chiro.realization.numerical.attempts import Problem
from chiro.realization.polygons.tidying import visibility
from chiro.realization.search import realizability, realize
from chiro.runtime.errors import InputError

TYPES = [Arrangement.parse(line.split("=")[1]) for line in data.lines("triple-types.txt")]

PAPPUS = "0 0\n2 0\n7 0\n0 1\n1 1\n5 1\n2/3 2/3\n35/12 7/12\n11/3 5/9"


def realized(arrangement):
    """The bodies, once their text has given the arrangement back."""
    bodies = realize(arrangement, time_limit=60)
    assert dual(str(bodies)) == arrangement
    assert all(map(side_of_infinity, bodies)) != arrangement.full
    if arrangement.acyclic and not arrangement.infinity:
        corners = (body.corners if isinstance(body, Polygon) else [body.coordinates] for body in bodies)
        assert {len(corner) for some in corners for corner in some} <= {2}
    return bodies


def not_pappus():
    """Pappus's nine points with one of the nine collinear triples opened, which no plane of numbers allows."""
    text = chiro("dual", "--to", "signs", input=PAPPUS).stdout.strip()
    assert text.count("0") == 9
    return text[:-1] + "+"


def test_all_classes_of_order_3_under_any_names():
    assert len(TYPES) == 46
    for seed, arrangement in enumerate(TYPES):
        realized(shuffled(arrangement.relabel({1: 0, 2: 17}), seed))


def test_a_sample_of_order_4():
    for seed, arrangement in enumerate(random.Random(0).sample(database(4), 25)):
        realized(shuffled(arrangement, seed))


def test_every_face_at_infinity_of_order_3():
    for arrangement in TYPES[:13]:
        for face in outer_faces(arrangement):
            realized(replace(arrangement, infinity=face))
            acyclic = arrangement.relabel(reverse=[arrangement.names[curve] for curve in face])
            realized(acyclic)
            realized(replace(acyclic, infinity=frozenset(), directed=True))


@pytest.mark.parametrize(
    "text",
    [
        "empty",
        "empty >",
        "5:",
        "5: *",
        "5: pseudoline",
        "1: +2 -2; 2: +1 -1",
        "1: +2 -2; 2: +1 +1 -1 -1",
        "1: +2 +2 -2 -2; 2: +1 +1 -1 -1",
        "++0+",
    ],
)
def test_the_smallest(text):
    realized(Arrangement.parse(text))


def test_points_among_bodies_with_ties():
    realized(dual("0 0\n3 3\n1 1\n2 2"))
    for seed in range(15):
        chance = random.Random(seed)
        places = chance.sample([(3 * x, 3 * y) for x in range(3) for y in range(3)], 5)
        bodies = [{"disc": [x, y, 1]} if chance.random() < 0.4 else {"point": [x, y + 1]} for x, y in places]
        realized(shuffled(dual(bodies), seed))


def test_the_seed_decides():
    arrangement = database(4)[1000]
    assert realize(arrangement, seed=1) == realize(arrangement, seed=1) != realize(arrangement, seed=2)


def test_what_cannot_be_searched():
    with pytest.raises(InputError, match="marked"):
        realize("1: +2 +2 -2 -2; 2: +1 +m +1 -1 -m -1; m: +2 +2 -2 -2")
    assert realize(dual([{"disc": [9 * k, k**3, 1]} for k in range(25)]), time_limit=None) is None


def test_the_kernels_of_a_step_against_finite_differences():
    system = Problem(dual("0 0 1\n5 0 1\n2 7\n9 9")).system
    vectors = np.random.default_rng(0).normal(size=(system.size, 3))

    def values(shift):
        moved = vectors + shift.reshape(-1, 3)
        return np.r_[np.linalg.det(moved[system.triples]) - 1, 3 * moved[system.pairs].prod(axis=1).sum(axis=1)]

    steps = 1e-6 * np.eye(vectors.size)
    jacobian, value = np.array([(values(step) - values(-step)) / 2e-6 for step in steps]).T, values(0 * steps[0])
    is_met = (value >= 0) & (np.arange(len(value)) < len(system.triples))
    expected = jacobian.T @ (jacobian * np.where(is_met, 0.1 / (value + 1) ** 2, 1)[:, None])
    slopes, (matrix, lower), gradient = np.zeros((len(value), 3, 3)), np.zeros((2, *steps.shape)), np.zeros(len(steps))
    relaxation.linearize(system, vectors, slopes, matrix)
    assert np.isclose(relaxation.error_at(system, vectors, slopes, gradient), (value[~is_met] ** 2).sum())
    assert np.allclose(np.tril(matrix), np.tril(expected), atol=1e-4)
    assert np.allclose(gradient, jacobian.T @ np.where(is_met, 0, value), atol=1e-4)
    step = gradient.copy()
    cholesky.factor(matrix, 2.0, lower)
    cholesky.solve(lower, step)
    assert np.allclose(step, np.linalg.solve(expected + 2 * np.eye(len(steps)), gradient), atol=1e-4)


def test_the_starts_are_near_the_eigenvectors():
    """For points in convex position, the start is a solution already; for tangents, it has most signs right."""
    for arrangement, share in ((dual([{"point": [k, k * k]} for k in range(6)]), 1), (database(4)[99], 0.8)):
        system = Problem(arrangement).system
        assert np.mean(np.linalg.det(relaxation.start(system, 0)[system.triples]) > 0) >= share


@pytest.mark.compiles
def test_the_hard_cases():
    answers = [realizability(text, time_limit=120).realizable for text in case("hard-to-realize")]
    assert answers == [True] * 5 + [False] + [True] * 2


@pytest.mark.slow
def test_the_command_prints_what_dual_reads_whatever_the_jobs():
    text = "".join(f"{shuffled(arrangement, 1)}\n" for arrangement in TYPES[10:16])
    alone, together = (chiro("realize", "--json", "--jobs", jobs, input=text) for jobs in (1, 2))
    assert (alone.returncode, alone.stdout) == (0, together.stdout)
    assert chiro("dual", input=alone.stdout).stdout == text
    assert chiro("dual", input=chiro("realize", "--jobs", 1, input=text).stdout).stdout == text


@pytest.mark.slow
def test_not_found_is_undecided():
    done = chiro("realize", "--json", "--jobs", 1, "--time-limit", 1, input=f"{discs(19)}\n+\n")
    assert done.returncode == 3
    assert [(record["realizable"], record["bodies"] is None) for record in done.records()] == [
        (None, True),
        (True, False),
    ]
    assert "line 1: no bodies were found" in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_ends_a_search():
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    with subprocess.Popen([*CHIRO, "realize", "--json", "--jobs", "1", "--time-limit", "60"], **pipes) as process:
        process.stdin.write(f"+\n{discs(19)}\n".encode())
        process.stdin.close()
        assert b"point" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130


@pytest.mark.compiles
def test_no_body_of_a_sample_is_a_speck():
    found = [realize(one, time_limit=None) for one in database(4)[::300] if not one.full]
    assert min(map(visibility, found)) > 0.005 and np.median(list(map(visibility, found))) > 0.04
