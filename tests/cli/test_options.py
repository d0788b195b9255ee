"""What is not honoured is told."""

import pytest
from support import PAIR, chiro, notes
from support.examples import MOBIUS
from support.files import DISCS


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
        ("graph 2 -o out.txt", "", "written as GraphML"),
    ],
)
def test_what_is_not_honoured_is_told_once(command, text, told, tmp_path):
    done = chiro(*command.split(), input=text, cwd=tmp_path)
    (note,) = notes(done.stderr)
    assert done.returncode == 0 and told in note


@pytest.mark.parametrize(
    ("command", "told"),
    [
        (["generate", 3, "--proof", ""], "--proof has no effect"),
        (["generate", 3, "--dimacs", ""], "--dimacs has no effect"),
        (["count", 3, "--scheduler", ""], "--scheduler has no effect"),
        (["count", 2, "--checkpoint", "saved"], "has no effect on so few curves"),
        (["extend", "--jobs", 1], "--jobs has no effect"),
        (["search", 3, "--maximize", "digons", "--seed", 1], "--seed has no effect"),
        (["search", 6, "--maximize", "transversals", "--time-limit", 1], "--time-limit has no effect"),
    ],
)
def test_an_option_with_no_effect_is_told(command, told, tmp_path):
    done = chiro(*command, input="1:", cwd=tmp_path)
    (note,) = notes(done.stderr)
    assert done.returncode == 0 and told in note
