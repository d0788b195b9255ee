"""Checks of the evidence for a no: a proof, and a minimal witness."""

import gzip
import shutil
import subprocess
from importlib.resources import files
from itertools import combinations

import dratify
import pytest

from chiro import Formula, check
from chiro.sat.proofs import cube_and_conquer
from chiro.validation.theorems import theorems
from support.commands import chiro


def proves(folder, damage=lambda proof: proof):
    """By another's checker of DRAT, and by chiro's own of LRAT."""
    formula = dratify.parse_dimacs((folder / "formula.cnf").read_text())
    return dratify.check_proof(formula, damage((folder / "proof.drat").read_text())).ok and status(folder) == 0


def status(folder):
    return chiro("verify", folder).returncode


def lean_accepts(folder):
    assert shutil.which("lean"), "this test needs the program lean; docs/contributing.md says how to get it"
    done = subprocess.run(["lean", "--run", files("chiro.data") / "check_proof.lean", folder], capture_output=True)
    assert (done.returncode == 0) == (done.stdout == b"accepted\n")
    return done.returncode == 0


def plainly_refutes(clauses, text):
    """The slow and obvious twin of the checker."""
    known = dict(enumerate(clauses, start=1))
    for step, *words in map(str.split, text.splitlines()):
        if words[0] == "d":
            known = {k: clause for k, clause in known.items() if k <= len(clauses) or str(k) not in words[1:-1]}
            continue
        numbers = list(map(int, words))
        added, hints = numbers[: numbers.index(0)], numbers[numbers.index(0) + 1 : -1]
        false = set(added)
        for hint in hints:
            if hint not in known or len(left := set(known[hint]) - false) > 1:
                return False
            if not left:
                break
            false.add(-left.pop())
        else:
            return False
        if not added:
            return True
        known[int(step)] = added
    return False


def pigeons(holes, seats=None):
    """One pigeon more than there are holes, unless so many `seats` are given. The curves play no part."""
    formula = Formula(2)
    sits = [[formula.new_variable() for _ in range(holes)] for _ in range(seats or holes + 1)]
    for pigeon in sits:
        formula.add_clause(pigeon)
    for hole in zip(*sits, strict=True):
        for one, other in combinations(hole, 2):
            formula.add_clause([-one, -other])
    return formula


@pytest.fixture
def small_cubes(monkeypatch):
    """Even easy questions are cut, and cut again."""
    monkeypatch.setattr(cube_and_conquer, "FIRST_CONFLICTS", 20)
    monkeypatch.setattr(cube_and_conquer, "CONFLICTS", 60)


def edit(path, change):
    """Replaces the lines of a file, which may be compressed, by what `change` makes of them."""
    opener = gzip.open if path.suffix == ".gz" else open
    with opener(path, "rt") as stream:
        lines = change(stream.read().splitlines())
    path.unlink()  # a checkpoint may have a link to it
    with opener(path, "wt") as stream:
        stream.writelines(f"{line}\n" for line in lines)


def with_a_wrong_hint(lines):
    """The last hint of the last step becomes the one before it."""
    *words, _, zero = lines[-1].split()
    return [*lines[:-1], " ".join([*words, words[-1] if words[-1] != "0" else "1", zero])]


def assert_minimal(triples, verdict, **options):
    assert not verdict.valid and len(verdict.witness) <= 5 and verdict.reason
    assert not check(triples.restrict(verdict.witness), **options)
    for fewer in combinations(verdict.witness, len(verdict.witness) - 1):
        assert check(triples.restrict(fewer), **options)


def against(theorem, order):
    """The formula for the counterexamples to a shipped theorem, with so many bodies."""
    formula = Formula(order, plane=True)
    formula.require(where=theorems()[theorem].statement.within("not {}").text)
    formula.break_symmetry()
    return formula
