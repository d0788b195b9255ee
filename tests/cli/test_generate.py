"""`chiro generate`."""

from itertools import combinations, islice

from support import chiro, database

from chiro import Arrangement, generate


def test_given_files_add_up(tmp_path):
    for name, text in {"a": "C64(1,2,3)", "b": "C04(1,4,5)", "c": "C15(1,2,3)"}.items():
        (tmp_path / name).write_text(text)
    found = Arrangement.parse(chiro("generate", 5, "--given", "a", "--given", "b", cwd=tmp_path).stdout).chirotope()
    assert (found[1, 2, 3], found[1, 4, 5]) == ("C64(1,2,3)", "C04(1,4,5)")
    clash = chiro("generate", 5, "--given", "a", "--given", "c", cwd=tmp_path)
    assert clash.returncode == 2 and "C64(1,2,3) in a, and C15(1,2,3) in c" in clash.stderr


def test_a_file_of_patterns_on_the_command_line(tmp_path):
    (tmp_path / "pattern").write_text(f"{database(4)[1234]}\n")
    done = chiro("generate", 5, "--contain", tmp_path / "pattern", "--avoid", "C64", "--limit", 2)
    for one in map(Arrangement.parse, done.stdout.splitlines()):
        assert database(4)[1234] in {one.restrict(some).canonical() for some in combinations(one.names, 4)}
    assert done.stdout.count("\n") == 2
    assert chiro("generate", 4, "--contain", "C64", "--avoid", "C64").returncode == 1
    assert list(islice(generate(3, contain=database(4)[0]), 1)) == []
