"""Whole families, and their checkpoints."""

import json
import shutil

import pytest
from support import ROOT, chiro
from support.realizations import recorded_classification

from chiro import data


@pytest.mark.exhaustive
def test_order_4_with_ties():
    (found,) = chiro("classify", 4, "--non-simple", "--json").records()
    assert found == {"order": 4} | recorded_classification("classify 4 --non-simple") and found["realized"] == 153_528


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
