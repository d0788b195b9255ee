"""Patterns, against the subarrangements in plain Python."""

import dataclasses

from support import database, shuffled
from support.filters import classes, families, parts

from chiro import arrangements, count


def projective(arrangement):
    return dataclasses.replace(arrangement, infinity=None, directed=False)


@families(slow=lambda family: family["order"] + family.get("pseudolines", 0) > 4)
def test_a_pattern_splits_the_classes_by_their_subarrangements(family):
    every = classes(family)
    for view in {projective, lambda one: one} if every[0].infinity is not None else {projective}:
        for size in range(2, every[0].order + 1):
            patterns = sorted(parts(view(every[len(every) // 2]), size) | parts(view(every[-1]), size), key=str)
            for pattern in patterns[:2]:
                inside = [one for one in every if pattern in parts(view(one), size)]
                assert list(arrangements(**family, contain=shuffled(pattern, 1))) == inside
                outside = [one for one in every if pattern not in parts(view(one), size)]
                assert list(arrangements(**family, avoid=pattern)) == outside
            both = [one for one in every if {patterns[0], patterns[-1]} <= parts(view(one), size)]
            assert count(**family, contain=[patterns[0], patterns[-1]]).arrangements == len(both)


def test_a_file_of_patterns_needs_one_and_forbids_all(tmp_path):
    (path := tmp_path / "patterns.txt").write_text("C04(1,2,3).\nC64(1,2,3).\n")
    neither = count(4, avoid=["C04", "C64"]).arrangements
    assert 0 < neither == count(4, avoid=path).arrangements == 6570 - count(4, contain=str(path)).arrangements
    assert count(4, contain=["C04", "C64"]).arrangements < count(4, contain=path).arrangements
    assert count(3, contain=database(4)[0]).arrangements == 0
