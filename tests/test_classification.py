"""Shrinking and opening, the compiled sieve, and whole families."""

import json
import shutil
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from support import ROOT, chiro, database, discs, shuffled, wandered
from test_refutation import EXAMPLE, RINGEL, checked
from test_shortcuts import knots_of

from chiro import Arrangement, arrangements, data, dual
from chiro.enumerate.representation.tables import from_table, to_table
from chiro.model.cycles import curve_of
from chiro.model.family import Family
from chiro.realization.numerical import sieve
from chiro.realization.numerical.attempts import Problem
from chiro.realization.numerical.relaxation import holds_in_integers
from chiro.realization.polygons.body_search import rough_bodies
from chiro.realization.polygons.shrinking import disjoint_ones, knots, shrunk
from chiro.runtime.errors import Deadline

pytestmark = pytest.mark.compiles


def finish(pausing):
    while True:
        try:
            next(pausing)
        except StopIteration as end:
            return end.value


@pytest.fixture(scope="module")
def sample():
    return [shuffled(one, seed) for seed, one in enumerate([*database(4)[::400], *arrangements(5, sample=60)])]


def test_the_plain_knots_are_the_compiled_ones(sample):
    for one in sample:
        compiled = [frozenset(v for v in knot if v[0] < curve_of(v[1])) for knot in knots_of(to_table(one))]
        assert Counter(knots(one)) == Counter(compiled)


def test_a_solution_of_the_shrunk_arrangement_opens_to_bodies_with_the_right_dual(sample):
    sizes = Counter()
    for one in [*sample, wandered(Family(6)), discs(6)]:
        some = disjoint_ones(knots(one))
        bodies = finish(rough_bodies(one, some, 0, 300, Deadline()))
        assert dual(bodies) == one
        checked(one, bodies)
        sizes.update(map(len, some))
    assert sizes.keys() == {3, 6, 10}


@pytest.mark.slow
def test_a_point_on_five_curves_opens_in_all_62_ways():
    from chiro import mutations

    start = next(one for one in arrangements(5, sample=200) if len(next(knots(one))) == 10)
    knot = next(knots(start))
    tied, seen, due = shrunk(start, [knot]), {start}, [start]
    while due:
        for other in mutations(due.pop()):
            if other not in seen and knot in set(knots(other)) and shrunk(other, [knot]) == tied:
                seen.add(other)
                due.append(other)
    assert len(seen) == 62
    assert all(dual(finish(rough_bodies(one, [knot], 0, 300, Deadline()))) == one for one in seen)


@pytest.mark.bounds
@pytest.mark.parametrize("way", [0, 1, 7])
def test_a_form_is_that_of_the_arrangement_with_a_maximal_set_of_knots_shrunk(way):
    for one in [*database(3)[::3], *database(4)[::700]]:
        (form,) = sieve.shrunk_forms(to_table(one)[None], np.arange(1), way)
        found = Arrangement.verified(from_table(sieve.unpacked([form], one.order)[0], one.names))
        every = list(knots(one))
        sets = (list(some) for size in range(9) for some in combinations(every, size))
        maximal = (some for some in sets if disjoint_ones(some + every) == some)
        assert any(Arrangement.trusted(shrunk(one, some)).canonical() == found.canonical() for some in maximal)


def test_equal_forms_are_equal_classes():
    tables = np.array([to_table(one) for one in database(4)])
    forms = list(set(sieve.shrunk_forms(tables, np.arange(len(tables)), 0)))
    assert len({from_table(table, (1, 2, 3, 4)).canonical() for table in sieve.unpacked(forms, 4)}) == len(forms) < 1000


def determinants(system):
    return sorted(min(t, t[1:] + t[:1], t[2:] + t[:2]) for t in map(tuple, system.triples.tolist()))


@pytest.mark.bounds
def test_the_compiled_systems_are_the_plain_ones():
    for one in arrangements(0, pseudolines=6):
        one = shuffled(one, 1)
        assert determinants(sieve.point_system(to_table(one))) == determinants(Problem(one).system)
    for one in [*arrangements(3, non_simple=True), shrunk(EXAMPLE, disjoint_ones(knots(EXAMPLE)))]:
        compiled, plain = sieve.tangent_system(to_table(one)), Problem(one).system
        renaming = dict(zip(compiled.springs[:, 1].tolist(), plain.springs[:, 1].tolist(), strict=True))
        assert len(renaming) == compiled.size == plain.size
        assert determinants(compiled._replace(triples=np.vectorize(renaming.get)(compiled.triples))) == determinants(
            plain
        )


def test_the_check_in_integers_can_fail():
    triples = np.array([[0, 1, 2]])
    for last, holds in ((1, True), (-1, False), (0, False), (1e-9, False), (np.nan, False), (np.inf, False)):
        assert holds_in_integers(triples, np.array([[1.0, 0, 0], [0, 1, 0], [1, 1, last]])) is holds


def test_the_sieve_passes_no_refuted_class():
    refuted = [Arrangement.parse(text) for text in data.lines("not-realizable-5.txt")[::100]]
    tables = np.array([to_table(shuffled(one, 2)) for one in [*refuted, discs(5)]])
    assert sieve.unrealized(Family(5), tables).tolist() == list(range(len(refuted)))


def recorded(command):
    rows = {row.pop("command"): row for row in map(json.loads, data.lines("classifications.jsonl"))}
    return rows[f"chiro {command}"]


def test_of_nine_pseudolines_one_class_is_refuted(tmp_path):
    done = chiro("classify", 0, "--pseudolines", 9, "--json", "--exceptions", tmp_path / "no.jsonl")
    expected = {"arrangements": 4382, "realized": 4381, "refuted": 1, "undecided": 0}
    assert done.records() == [{"order": 0} | expected] and recorded("classify 0 --pseudolines 9") == expected
    assert chiro("verify", tmp_path / "no.jsonl").returncode == 0
    assert json.loads((tmp_path / "no.jsonl").read_text())["arrangement"] == str(Arrangement.parse(RINGEL).canonical())
    assert recorded("classify 0 --pseudolines 10")["refuted"] == 242  # A006248 less A018242


@pytest.mark.slow
def test_realize_decides_each_class_of_nine_pseudolines():
    done = chiro("realize", "--json", "--time-limit", 120, input=chiro("enumerate", 0, "--pseudolines", 9).stdout)
    assert Counter(row["realizable"] for row in done.records()) == {True: 4381, False: 1}
    assert chiro("verify", input=done.stdout).returncode == 0


@pytest.mark.parametrize(
    ("family", "classes"), [("0", 1), ("2", 1), ("3 --non-simple", 46), ("4", 6570), ("1 --pseudolines 3", 5)]
)
def test_small_families(family, classes):
    (found,) = chiro("classify", *family.split(), "--json").records()
    assert found["realized"] == found["arrangements"] == classes


@pytest.mark.slow
def test_order_4_with_ties():
    (found,) = chiro("classify", 4, "--non-simple", "--json").records()
    assert found == {"order": 4} | recorded("classify 4 --non-simple") and found["realized"] == 153_528


def test_no_time_leaves_a_class_undecided_and_a_checkpoint_goes_on(tmp_path):
    def run(*more, order=9):
        return chiro("classify", 0, "--pseudolines", order, "--checkpoint", tmp_path, "--json", *more)

    hurried = run("--time-limit", 0)
    assert (hurried.returncode, hurried.records()[0]["undecided"], hurried.records()[0]["realized"]) == (3, 1, 4381)
    assert run().records()[0]["refuted"] == 1
    assert "belongs to `chiro classify 0 --pseudolines 9" in run(order=8).stderr
    lines = (tmp_path / "sieve.jsonl").read_text().splitlines(keepends=True)
    (tmp_path / "sieve.jsonl").write_text("".join(lines[:-1]))
    assert "damaged" in run().stderr


@pytest.mark.parametrize("is_old", [False, True])
def test_a_saved_stage_is_checked_before_it_is_believed(is_old, tmp_path):
    def run():
        return chiro("classify", 4, "--shard", "0/20", "--checkpoint", tmp_path, "--json")

    if is_old:
        shutil.copytree(ROOT / "tests" / "stored" / "classification-1", tmp_path, dirs_exist_ok=True)
    assert run().records()[0]["realized"] == 330 and ("another source" in run().stderr) == is_old
    sound = (path := tmp_path / "sieve.jsonl").read_text()
    for damaged in (sound.replace('"classes": 37', '"classes": 127'), sound.replace("37", "73"), f"{sound} "):
        path.write_text(damaged)
        refused = run()
        assert (refused.returncode, refused.stdout) == (2, "") and f"{path}, which is damaged" in refused.stderr
    path.unlink()
    assert run().records()[0]["realized"] == 330
    shutil.rmtree(tmp_path / "sieve")
    assert "sieve.jsonl cannot be checked" in run().stderr


@pytest.mark.slow
def test_a_shard_of_order_5_has_just_its_listed_classes(tmp_path):
    first = data.lines("not-realizable-5.txt")[0]
    (numbered,) = chiro("info", "--index", "--json", input=first).records()
    shard = f"{numbered['index'] * 5000 // 181_403_533}/5000"
    (found,) = chiro("classify", 5, "--shard", shard, "--json", "--exceptions", tmp_path / "no").records()
    listed = [json.loads(line)["arrangement"] for line in (tmp_path / "no").read_text().splitlines()]
    assert listed == data.lines("not-realizable-5.txt")[: found["refuted"]] and first in listed
    assert (found["undecided"], found["shard"]) == (0, shard)
