"""Every command keeps the plane with --plane, and says so where it would be lost."""

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from support import chiro, notes

import chiro as library
from chiro.streams.compiled_reader import LONG

DISCS = "0 0 1\n8 0 1\n4 0.5 1\n"
POINTS = "0 0\n9 1\n4 8\n5 3\n"
ACYCLIC = "C22(2,1,3)."


def told(done):
    return [note for note in notes(done.stderr) if "--plane" in note]


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("dual", DISCS),
        ("convert", DISCS),
        ("select", DISCS),
        ("extend --count", DISCS),
        ("realize", DISCS),
        ("check", POINTS),
        ("info", ACYCLIC),
        ("select --unique", ACYCLIC),
        ("select --by automorphisms", ACYCLIC),
        ("generate 3 --acyclic --limit 2", ""),
        ("generate 4 --given -", DISCS),
        ("generate 4 --given -", str(library.dual(DISCS, plane=True))),
    ],
)
def test_a_lost_plane_is_told_once_and_the_option_keeps_it(command, text):
    without, kept = (chiro(*command.split(), *flags, input=text) for flags in ([], ["--plane"]))
    assert (without.returncode, len(told(without))) == (0, 1)
    assert (kept.returncode, notes(kept.stderr)) == (0, []) and kept.stdout != without.stdout


def test_bodies_as_a_pattern_lose_their_plane_and_that_is_told():
    loose = chiro("enumerate", 3, "--plane", "--contain", "-", input=DISCS)
    exact = chiro("enumerate", 3, "--plane", "--contain", "-", input=chiro("dual", "--plane", input=DISCS).stdout)
    assert (len(told(loose)), told(exact)) == (1, []) and loose.stdout.count("\n") > exact.stdout.count("\n") == 1


def test_no_note_where_there_is_no_plane_to_lose():
    for command in (["info"], ["select", "--unique"], ["convert"]):
        assert notes(chiro(*command, input="C64(1,2,3)").stderr) == []
    assert notes(chiro("info", input=DISCS).stderr) == notes(chiro("dual", "--mobius", input=DISCS).stderr) == []


@pytest.mark.parametrize("command", [["info"], ["select", "--unique"]])
def test_the_compiled_reader_tells_too_and_yields_to_the_option(command):
    full, acyclic = (f"{library.Arrangement.parse(term)}\n" for term in ("C64(1,2,3)", ACYCLIC))
    assert len(told(chiro(*command, input=full * 2 * LONG + acyclic + full))) == 1
    assert chiro(*command, "--plane", input=acyclic * (LONG + 5)).stdout.count(">") in (1, LONG + 5)


def test_a_permutation_that_is_only_cyclic_looks_so():
    def permutations(text, *flags):
        return chiro("info", *flags, input=text).stdout.split("permutations")[1].splitlines()[0].strip()

    assert permutations(chiro("dual", input=DISCS).stdout) == "cyclic (1 2 3)"
    assert permutations(DISCS) == permutations(chiro("dual", "--plane", input=DISCS).stdout) == "[1 3 2]"
    assert permutations(chiro("dual", input=DISCS).stdout, "--plane") == "[1 3 2]"


def test_classes_of_the_plane_stay_apart():
    plain, kept = (
        chiro("generate", 3, flag, "--all", "--up-to-isomorphism").stdout for flag in ("--acyclic", "--plane")
    )
    assert ">" not in plain and all(">" in line for line in kept.splitlines()) and kept.count("\n") == 22
    assert chiro("select", "--unique", "--plane", input=plain + kept).stdout.count("\n") == 22
    unique = [chiro("select", "--unique", *flags, input=plain).stdout.count("\n") for flags in ([], ["--plane"])]
    assert unique == [12, 22]
    order_types = "[(0, 0), (9, 1), (4, 8), (5, 3)]\n[(0, 0), (9, 1), (4, 8), (8, 7)]\n"
    unique = [chiro("select", "--unique", *flags, input=order_types).stdout.count("\n") for flags in ([], ["--plane"])]
    assert unique == [1, 2]


@pytest.mark.parametrize("command", ["count 3", "enumerate 3", "graph 3", "crosscheck 3", "dual"])
def test_plane_is_another_word_for_acyclic(command):
    plane, acyclic = (chiro(*command.split(), flag, input=DISCS).stdout for flag in ("--plane", "--acyclic"))
    assert plane == acyclic != chiro(*command.split(), input=DISCS).stdout


@pytest.mark.parametrize("command", ["info", "select", "convert", "realize", "extend", "draw -o -"])
def test_a_record_that_is_not_acyclic_is_refused_and_costs_no_other(command):
    done = chiro(*command.split(), "--plane", input=f"C64(1,2,3).\n{ACYCLIC}")
    assert done.returncode == 2 and done.stdout and "line 1: this arrangement is not acyclic" in done.stderr


def test_check_says_no_to_it():
    done = chiro("check", "--plane", input=f"C64(1,2,3).\n{ACYCLIC}")
    assert done.returncode == 1 and [">" in line for line in done.stdout.splitlines()] == [False, True]


@pytest.mark.parametrize(
    "command",
    [
        "count 3 --hull 3",
        "count 3 --mobius --by free-bitangents",
        "enumerate 3 --free-bitangents 8",
        "generate 3 --hull 3",
        "search 3 --maximize hull",
        "select --hull 3",
        "select --by hull",
    ],
)
def test_a_statistic_of_the_plane_asks_for_it(command):
    refused, done = (chiro(*command.split(), *flags, input=ACYCLIC) for flags in ([], ["--plane"]))
    assert (refused.returncode, done.returncode) == (2, 0) and "needs the plane" in told(refused)[0]


def test_an_exported_formula_keeps_the_plane(tmp_path):
    def decoded(flag, *more):
        chiro("generate", 3, flag, "--dimacs", cnf := tmp_path / "f.cnf")
        with Solver("glucose4", CNF(from_file=str(cnf)).clauses) as solver:
            assert solver.solve()
            done = chiro("decode", cnf, *more, input=" ".join(map(str, solver.get_model())))
        return ">" in done.stdout, len(told(done))

    assert [decoded("--plane"), decoded("--acyclic"), decoded("--acyclic", "--plane")] == [(1, 0), (0, 1), (1, 0)]


def test_in_python(tmp_path):
    (path := tmp_path / "discs").write_text(DISCS)
    one = library.dual(DISCS, plane=True)
    assert list(library.read(path, plane=True)) == [one] == [library.check(one.chirotope(), plane=True).arrangement]
    assert library.count(3, plane=True) == library.count(3, acyclic=True)
    assert next(library.batches(3)).hull is None
    assert library.dual(library.realize(one.chirotope(), plane=True)) == one
    assert library.realizability(one.chirotope(), plane=True).arrangement == one
    assert library.count_extensions(one.chirotope(), plane=True) == library.count_extensions(one)
    assert next(library.extensions(one.chirotope(), plane=True)).directed
    with pytest.raises(library.InputError, match="not acyclic"):
        library.draw("C64(1,2,3)", plane=True)


def test_the_format_of_sequences_implies_the_plane():
    for command in ("dual", "convert", "select", "generate 3 --acyclic"):
        done = chiro(*command.split(), "--to", "wiring", input=DISCS)
        assert (done.stdout[:6], notes(done.stderr)) == ("wiring", [])
    assert all("--plane" in chiro(name, 3, "--to", "wiring").stderr for name in ("generate", "enumerate"))
