"""A split question has the answer of one solver, wherever it runs and however often it is stopped."""

import errno
import json
import os
import subprocess

import pytest
from support import CHIRO, chiro, posix, wait_for
from support.cluster import QUIET, running
from support.proofs import against, pigeons, status
from support.runs import units_done

from chiro import Formula, InputError, RunError, TimeLimit, generate
from chiro.sat.proofs import cube_and_conquer
from chiro.sat.proofs.cubes import Cube
from chiro.sat.proofs.saved_cubes import saved_cubes

slow = pytest.mark.slow
HARD = ["generate", "5", "--transversals", "9..", "--break-symmetry"]


@pytest.fixture
def attempts(monkeypatch):
    """The cubes that were attempted. The attempt after `most` of them is interrupted."""

    class Attempts(list):
        most = None

    def counted(work, task, whole=cube_and_conquer.Work.__call__):
        if len(seen) == seen.most:
            raise KeyboardInterrupt
        seen.append(task.literals)
        return whole(work, task)

    seen = Attempts()
    monkeypatch.setattr(cube_and_conquer.Work, "__call__", counted)
    return seen


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}


def test_a_cube_that_takes_too_long_is_cut_again(tmp_path, small_cubes):
    found = pigeons(6).solve(tmp_path / "proof", checkpoint=tmp_path / "saved", jobs=1)
    assert (found.satisfiable, found.arrangement, status(tmp_path / "proof")) == (False, None, 0)
    assert any(cube.smaller for cube in saved_cubes(tmp_path / "saved").smaller)
    assert {path.name for path in (tmp_path / "proof").iterdir()} == {"formula.cnf", "cubes.txt", "cover.lrat", "parts"}


@pytest.mark.parametrize("split", [False, True])
@pytest.mark.parametrize(("kind", "most"), [("separation-2", 4), pytest.param("convex-4-5", 5, marks=slow)])
def test_a_model_is_found_and_leaves_no_proof(kind, most, split, tmp_path, small_cubes):
    how = {"split": True, "jobs": 1} if split else {}
    found = against(kind, most).solve(tmp_path / "proof", **how)
    assert found.satisfiable and found.arrangement.directed and not list(tmp_path.iterdir())
    assert not against(kind, most + 1).solve(**how)


def test_a_model_is_verified(monkeypatch):
    monkeypatch.setattr("chiro.model.plane.lines.has_line", lambda *_: True)
    with pytest.raises(RunError, match="no such arrangement"):
        against("separation-2", 4).solve(split=True, jobs=1)
    formula = Formula(4, plane=True)
    formula.add_clause(~formula.separable([1], [2, 3]))
    with pytest.raises(AssertionError, match="wrong value in the model"):
        formula.solve(split=True, jobs=1)


def test_a_stopped_run_goes_on_and_gives_the_same_files(tmp_path, small_cubes, attempts):
    pigeons(5).solve(tmp_path / "straight", split=True, jobs=1)
    straight, attempts[:], attempts.most = list(attempts), [], 4
    how = {"proof": tmp_path / "proof", "checkpoint": tmp_path / "saved", "jobs": 1}
    with pytest.raises(KeyboardInterrupt):
        pigeons(5).solve(**how)
    assert not (tmp_path / "proof").exists()
    attempts.most = None
    for _ in range(2):
        assert not pigeons(5).solve(**how)
        assert sorted(attempts) == sorted(straight) and files(tmp_path / "proof") == files(tmp_path / "straight")


def test_a_saved_cube_without_its_proof_is_done_again(tmp_path, small_cubes, attempts, caplog):
    how = {"checkpoint": tmp_path / "saved", "jobs": 1}
    pigeons(5).solve(**how)
    pigeons(5).solve(tmp_path / "proof", **how)
    assert "are done again" in caplog.text and status(tmp_path / "proof") == 0
    attempts.clear()
    next((tmp_path / "saved" / "cubes").iterdir()).write_bytes(b"other")
    pigeons(5).solve(tmp_path / "proof", **how)
    assert len(attempts) == 1 and "1 of the" in caplog.text and status(tmp_path / "proof") == 0


def test_a_checkpoint_of_something_else_is_refused_and_kept(tmp_path):
    pigeons(3).solve(checkpoint=tmp_path, jobs=1)
    before = files(tmp_path)
    with pytest.raises(InputError, match="belongs to another formula"):
        pigeons(3, seats=3).solve(checkpoint=tmp_path, jobs=1)
    assert chiro("count", 3, "--checkpoint", tmp_path).returncode == 2 and files(tmp_path) == before
    state = json.loads((tmp_path / "checkpoint.json").read_text())
    (tmp_path / "checkpoint.json").write_text(json.dumps(state | {"details": [[], 0, [], True, None]}))
    with pytest.raises(InputError, match="damaged"):
        pigeons(3).solve(checkpoint=tmp_path, jobs=1)


def test_one_kind_of_proof_replaces_the_other(tmp_path, small_cubes):
    (tmp_path / "mine.txt").write_text("kept")
    for holes, split in ((5, True), (2, True), (3, False), (4, True)):
        pigeons(holes).solve(tmp_path, split=split, jobs=1 if split else None)
        cubes = (tmp_path / "cubes.txt").read_text().count("\n") if split else 0
        assert status(tmp_path) == 0 and len(files(tmp_path)) == 4 + cubes


@pytest.mark.parametrize("checkpoint", [False, True])
def test_a_full_disk_leaves_nothing_that_looks_like_a_proof(checkpoint, tmp_path, small_cubes, monkeypatch):
    how = {"proof": tmp_path / "proof", "split": True, "checkpoint": tmp_path / "saved" if checkpoint else None}
    writes = iter(range(5))

    def filling(descriptor):
        if next(writes, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(RunError, match="No space left"):
        patch.setattr(os, "fsync", filling)
        pigeons(5).solve(jobs=1, **how)
    assert not (tmp_path / "proof").exists()
    assert not pigeons(5).solve(jobs=1, **how) and status(tmp_path / "proof") == 0


def test_a_time_limit_tells_how_far_the_run_got(tmp_path):
    with pytest.raises(TimeLimit, match=r"time limit of 0.3 s; \d+ of \d+ cubes are refuted"):
        pigeons(12).solve(tmp_path / "proof", split=True, jobs=1, time_limit=0.3)
    assert not list(tmp_path.iterdir())


def test_the_estimate_is_exact_for_a_whole_tree_and_scales_a_sample():
    done, waiting = Cube((1,), 3, is_refuted=True), Cube((-1,))
    root = Cube((), 1, [done, waiting])
    assert (root.seconds_spent, root.seconds_in_all, root.share_refuted) == (4, 7, 0.5)
    waiting.seconds, waiting.is_refuted = 10, True
    assert root.seconds_in_all == root.seconds_spent == 14


def test_generate_splits_for_one_arrangement(caplog):
    assert [one.digons for one in generate(4, digons=0, split=True, jobs=1, seed=3)] == [0]
    assert "seed" in caplog.text and Formula(3).solve(jobs=2) and "jobs has no effect" in caplog.text
    assert chiro("generate", 4, "--split", "--all").returncode == 2


@posix
@slow
@pytest.mark.parametrize("split", [[], ["--split"]])
@pytest.mark.parametrize("size", [10**4, 10**6])
def test_a_limit_on_the_size_of_files_gives_status_3(split, size, tmp_path):
    import resource

    pigeons(2).write_proof(tmp_path / "to compile")

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    done = chiro("generate", 4, "--transversals", "7..", *split, "--proof", tmp_path / "proof", preexec_fn=limit)
    assert done.returncode == 3 and "Traceback" not in done.stderr and not (tmp_path / "proof").exists()


@slow
def test_a_killed_run_on_two_processes_keeps_its_cubes(tmp_path):
    command = [*CHIRO, *HARD, "--jobs", "2", "--proof", tmp_path / "proof", "--checkpoint", tmp_path / "saved"]
    with running(*command, **QUIET):
        wait_for(lambda: units_done(tmp_path / "saved") >= 2)
    assert status(tmp_path / "proof") == 2
    kept = {path: path.stat().st_mtime_ns for path in (tmp_path / "saved" / "cubes").glob("*.gz")}
    assert subprocess.run(command, **QUIET).returncode == 1 and status(tmp_path / "proof") == 0
    assert sum(path.stat().st_mtime_ns == time for path, time in kept.items()) >= 2
    assert not list((tmp_path / "proof").glob(".*"))


@posix
@slow
def test_a_cluster_gives_the_files_of_one_process(cluster, tmp_path, small_cubes):
    _, address, worker = cluster
    worker(), worker()
    assert not pigeons(5).solve(tmp_path / "far", scheduler=address)
    assert not pigeons(5).solve(tmp_path / "near", split=True, jobs=1)
    assert files(tmp_path / "far") == files(tmp_path / "near") and status(tmp_path / "far") == 0
    assert next(generate(5, digons=0, scheduler=address)).digons == 0
