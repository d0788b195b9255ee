"""A status, a proof or an agreement says only what was shown, and input is honoured or else spoken of."""

import csv
import os
import subprocess
import tempfile
from dataclasses import replace

import pytest
from support import CASES, CHIRO, PAIR, notes, posix
from support import chiro as run
from test_certificates import proves

import chiro
from chiro import Arrangement, data
from chiro.enumerate.representation import classes
from chiro.model.family import Family
from chiro.runtime.jobs.runs import Run
from chiro.sat.proofs.drat import ends_in_conflict
from chiro.sat.solving.sessions import SOLVERS, Session
from chiro.validation import published

NO = "C04(1,2,3) C07(1,-4,2) C15(1,3,4) C22(2,3,4).\n"
MOBIUS = "1: +2 +2 -2 -2 *; 2: +1 +1 -1 -1"
DISCS = "0 0 1\n4 0 1.5\n9 1 1\n"
FILES = CASES / "files"


@pytest.mark.parametrize("kept", [0, 0.5, 0.9])
def test_a_proof_that_is_cut_short_is_not_written(kept, tmp_path, monkeypatch):
    whole = Session.proof
    # PySAT itself adds the empty clause to a log that ends just after a step has begun.
    monkeypatch.setattr(Session, "proof", lambda self: [*whole(self)[: int(kept * len(whole(self)))], "0"])
    with pytest.raises(chiro.RunError, match="cut short"):
        list(chiro.generate(3, triangles="9..", proof=tmp_path / "proof"))
    assert not list(tmp_path.glob("*/*"))


def test_a_deleted_clause_does_not_help_to_end_a_proof():
    assert ends_in_conflict([[1, 2], [1, -2], [-1, 2], [-1, -2]], ["1 0"])
    assert not ends_in_conflict([[1, 2], [1, -2], [-1, 2], [-1, -2]], ["1 0", "d 2 -1 0"])


@pytest.mark.skipif(not hasattr(os, "memfd_create") or not os.path.exists("/dev/full"), reason="needs Linux")
def test_a_full_temporary_folder_does_not_touch_a_proof(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda: open("/dev/full", "w+b"))  # noqa: SIM115
    assert not list(chiro.generate(3, triangles="9..", proof=tmp_path)) and proves(tmp_path)


@pytest.mark.slow
def test_a_shard_says_that_it_is_a_part_and_an_empty_one_does_not_agree():
    empty = run("crosscheck", 3, "--shard", "0/2", "--without", "triple")
    assert (empty.returncode, empty.stdout) == (2, "") and "no base" in empty.stderr
    assert "on shard 1/2 only" in run("crosscheck", 3, "--shard", "1/2").stdout
    assert [chiro.crosscheck(3, shard=shard).shard for shard in ((0, 1), (1, 2))] == [None, "1/2"]


def test_leaving_out_an_axiom_that_has_no_clause_is_told(caplog):
    assert chiro.crosscheck(3, without=["surface"]).agree and "shows nothing" in caplog.text


@pytest.mark.slow
@posix
@pytest.mark.parametrize(
    ("command", "text", "status"),
    [
        ("check", NO * 2, 1),
        ("check", f"{PAIR}\n{NO}", 141),
        ("info", f"C99(1,2,3).\n{PAIR}", 2),
        ("info", PAIR, 0),
        ("realize --time-limit 0", PAIR, 3),
        ("search 3 --maximize digons --target 7", "", 1),
        ("crosscheck 3 --without triple", "", 1),
    ],
    ids=range(7),
)
def test_a_reader_that_has_left_does_not_turn_a_no_into_a_yes(command, text, status):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*CHIRO, *command.split()], input=text.encode(), stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.returncode == status


@pytest.mark.parametrize("text", ["empty", "empty >", "1:", "1: *", "1: >", "1: pseudoline", "1:; m:", "1: >; m:"])
@pytest.mark.parametrize("pseudoline", [False, True])
def test_there_are_at_least_as_many_curves_as_classes_of_them(text, pseudoline):
    base = Arrangement.parse(text)
    found = chiro.count_extensions(base, pseudoline=pseudoline)
    assert 1 <= found.extensions <= found.curves <= found.extensions * base.automorphisms().order


def test_one_curve_can_be_added_to_one_curve_in_one_way():
    assert chiro.count_extensions(Arrangement.parse("1:")) == (1, 1)


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_takes_a_formula_without_variables(solver):
    assert [len(list(chiro.generate(1, solver=solver, digons=digons))) for digons in (0, 1)] == [1, 0]


@pytest.mark.parametrize("name", ["header-with-space.tsv", "comment-header.txt", "label-with-space.tsv"])
def test_tables_of_three_discs(name):
    assert str(chiro.dual((FILES / name).read_text())) == str(chiro.dual(DISCS))


@pytest.mark.parametrize(
    ("command", "name", "status", "answers", "told"),
    [
        ("check", "two-headers.txt", 0, 2, ""),
        ("check", "topcom-no-symmetries.chiro", 0, 1, ""),
        ("check", "topcom-symmetries.chiro", 0, 1, ""),
        ("check", "three-elements.txt", 0, 1, ""),
        ("check --from colex", "topcom-no-symmetries.chiro", 1, 1, "though the header says lex"),
        ("dual", "empty-x.tsv", 2, 0, "line 2: this row lacks a coordinate: it has no x"),
        ("dual", "size-line.txt", 0, 1, "line 1 is read as a point, but may be a dimension and a count"),
        ("dual", "numbered-points.txt", 0, 1, "runs from 1 and may be names"),
        ("dual", "dented.json", 2, 0, "at corner 2; the dent is slight and may be a rounding error"),
    ],
)
def test_files_that_are_easily_misread(command, name, status, answers, told):
    done = run(*command.split(), FILES / name)
    assert (done.returncode, len(done.stdout.splitlines())) == (status, answers)
    assert told in done.stderr and bool(told) == bool(done.stderr)


def test_rows_that_spell_an_order_hold_only_for_strings_of_their_length(tmp_path):
    (tmp_path / "signs").write_text("1112\n2233\n3444\n++++\n-+---+--++\n")
    assert list(chiro.read(tmp_path / "signs"))[1] == Arrangement.parse("5,3:\n-+---+--++")


def test_python_hears_the_notes_too(caplog):
    chiro.dual("2 3\n0 0\n6 0\n7 5")
    chiro.dual({"bodies": [], "infinty": "*"})
    next(chiro.generate(3, given=Arrangement.parse(MOBIUS)))
    assert all(words in caplog.text for words in ("dimension", "is it 'infinity'?", "not its face at infinity"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "text", "told"),
    [
        ("generate 3 --given -", MOBIUS, "not its face at infinity"),
        ("enumerate 3 --mobius --to triples", "", "does not show the face at infinity"),
        ("extend --to triples", MOBIUS, "does not show the face at infinity"),
        ("dual --mobius --to triples", DISCS, "does not show the face at infinity"),
        ("convert --to signs", "4: +7 +9 -7 -9; 7: +4 -9 -4 +9; 9: +4 +7 -4 -7", "has no names"),
        ("convert --to triples --json", PAIR, "--to has no effect beside --json"),
        ("generate 3 --to triples --json", "", "--to has no effect beside --json"),
        ("generate 3 --dimacs - --seed 1", "", "--seed has no effect"),
        ("check --time-limit 1", PAIR, "--time-limit has no effect"),
        ("enumerate 3 --index 5 --shard 0/2", "", "goes to shard 1/2"),
        ("dual", '{"bodies": [], "infinty": "*"}', "the key 'infinty' is not used"),
        ("convert", '{"cycles": {"1": []}, "infinity": "*"}', "the key 'infinity' is not used"),
        ("convert -o out.xz", PAIR, "uncompressed"),
        ("graph 2 -o out.dot", "", "written as GraphML"),
    ],
)
def test_what_is_not_honoured_is_told_once(command, text, told, tmp_path):
    done = run(*command.split(), input=text, cwd=tmp_path)
    (note,) = notes(done.stderr)
    assert done.returncode == 0 and told in note


@pytest.mark.parametrize("missing", ["not found", '{"bodies": null}'])
def test_bodies_that_were_not_found_cost_no_others(missing):
    found = '{"bodies": [\n{"point": [0, 0]}]}'
    done = run("dual", input=f"{missing}\n{found}\n{missing}\n{found}\n")
    assert (done.returncode, done.stdout, len(notes(done.stderr))) == (2, "1: pseudoline\n" * 2, 2)


def test_bodies_that_were_not_found_cost_no_other_picture():
    assert "<svg" in run("draw", "-o", "-", input='not found\n{"bodies": [{"point": [0, 0]}]}').stdout


@pytest.mark.slow
def test_the_default_sample_of_an_estimate_fits_a_small_order():
    (found,) = run("estimate", 4, "--json").records()
    assert (found["sample"], round(found["chirotopes"])) == (13, 2_415_112)


@pytest.mark.slow
def test_counts_agree_with_the_oeis():
    recorded = {row["command"]: row["arrangements"] for row in published.recorded_counts()}
    rows = list(csv.DictReader(data.lines("published-oeis.csv")))
    for row in rows:
        flags = {flag: True for flag in ("non_simple", "mobius", "acyclic") if row[flag] == "yes"}
        family = Family(0, pseudolines=int(row["pseudolines"]), **flags)
        if family.pseudolines < 9:
            assert chiro.count(0, pseudolines=family.pseudolines, **flags).arrangements == int(row["classes"])
        else:
            assert recorded[f"chiro count {family}"] == int(row["classes"])
    assert len(rows) > 12


def test_recorded_mobius_and_acyclic_classes_have_the_same_chirotopes():
    chirotopes = {row["command"]: row["chirotopes"] for row in published.recorded_counts()}
    mobius = [command for command in chirotopes if "--mobius" in command]
    assert len(mobius) > 12
    assert all(chirotopes[command] == chirotopes[command.replace("--mobius", "--acyclic")] for command in mobius)


def test_a_lost_mobius_class_stops_a_count(monkeypatch):
    whole = classes.Batch.tally
    monkeypatch.setattr(classes.Batch, "tally", lambda self: whole(self._replace(classes=self.classes[:-1])))
    with pytest.raises(AssertionError, match="Möbius and the acyclic"):
        chiro.count(3, mobius=True)


def test_the_table_computes_its_figures_for_two_curves(monkeypatch):
    monkeypatch.setattr(published, "family_graph", lambda family, jobs: [])
    first = next(published.Recomputation(0, Run(1)).figures())
    assert (first.family, first.agrees, replace(first, computed=1).agrees) == ("2", False, True)
