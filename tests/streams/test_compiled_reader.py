"""The compiled path for long input gives the bytes of the plain one."""

import random
import subprocess
import sys

import pytest
from support import CHIRO, PAIR, case, chiro, database, discs, notes
from support.examples import simple_examples

from chiro.formats.arrangements.writing import written
from chiro.streams.compiled_reader import LONG


def untidy_text(with_faults):
    chance = random.Random(1)
    lines = [
        written(one, chance.choice(("cycles", "triples"))) for n in (3, 4, 5, 6) for one in simple_examples(n)[-30:]
    ]
    tidy, triples = str(simple_examples(4)[0]), written(simple_examples(5)[0], "triples")
    odd = ["", "# a comment", f"{tidy}  # a remark", f"  {tidy}", f"{tidy}\r", tidy.replace("; ", ";\n"), PAIR]
    odd += [
        triples.lower(),
        triples.replace(" ", "\n"),
        str(discs(4)),
        "N01(1,2,3).",
        str(simple_examples(3)[0].relabel({1: 11, 2: 12, 3: 13})),
        written(simple_examples(4)[1], "json"),
    ]
    if with_faults:
        odd += [*case("valid-on-four-only")[:2], *case("wrong-surface")[:2], triples[triples.index(" ") + 1 :]]
    for line in odd:
        lines.insert(chance.randrange(1, len(lines)), line)
    return "\n".join(lines * 2)


@pytest.mark.parametrize(
    "command",
    [
        "check",
        "select --unique --triangles 4..",
        *(
            pytest.param(command, marks=pytest.mark.slow)
            for command in (
                "info",
                "convert --to triples",
                "check --json",
                "check --from triples",
                "info --json",
                "convert",
                "convert --json",
                "convert --inflate",
                "convert --to signs",
                "select --automorphisms 2.. --to triples",
                "select --contain C04 --avoid C64 --json",
                "select --unique --by digons,automorphisms,transversals",
            )
        ),
    ],
)
def test_both_paths_print_the_same_for_untidy_text(command, tmp_path, monkeypatch):
    def with_threshold(long):
        monkeypatch.setattr("chiro.streams.compiled_reader.LONG", long)
        return chiro(*command.split(), path)

    for with_faults in (False, True):
        (path := tmp_path / "mixed.txt").write_bytes(untidy_text(with_faults).encode())
        plain, fast = with_threshold(10**9), with_threshold(0)
        assert (fast.returncode, fast.stdout, notes(fast.stderr)) == (
            plain.returncode,
            plain.stdout,
            notes(plain.stderr),
        )
        assert plain.stdout or with_faults or "--from" in command or "signs" in command
        assert "Traceback" not in plain.stderr


@pytest.mark.parametrize(("lines", "loads"), [(LONG // 10, False), (LONG + 1, True)])
def test_only_long_input_loads_numba(lines, loads):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "chiro", "convert"],
        input="C04(1,2,3).\n" * lines, capture_output=True, text=True,
    )  # fmt: skip
    assert len(done.stdout.splitlines()) == lines
    assert (" numba\n" in done.stderr) == loads


@pytest.mark.parametrize(
    "command",
    [
        "check",
        pytest.param("convert", marks=pytest.mark.slow),
        pytest.param("select", marks=pytest.mark.slow),
        pytest.param("info --json", marks=pytest.mark.slow),
    ],
)
def test_a_record_that_arrives_alone_is_answered_at_once(command):
    line = f"{database(3)[0]}\n"
    with subprocess.Popen(
        [*CHIRO, *command.split()], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as running:
        for count in (1, *[100] * (LONG // 100 + 1), 1, 1):
            running.stdin.write(line * count)
            running.stdin.flush()
            assert all(running.stdout.readline() for _ in range(count))
