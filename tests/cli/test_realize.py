"""`chiro realize`."""

import signal
import subprocess
import sys
from collections import Counter

import pytest
from support import CHIRO, PAIR, chiro, discs, shuffled
from support.realizations import EXAMPLE, TYPES


@pytest.mark.exhaustive
def test_realize_decides_each_class_of_nine_pseudolines():
    done = chiro("realize", "--json", "--time-limit", 120, input=chiro("enumerate", 0, "--pseudolines", 9).stdout)
    assert Counter(row["realizable"] for row in done.records()) == {True: 4381, False: 1}
    assert chiro("verify", input=done.stdout).returncode == 0


@pytest.mark.slow
def test_the_command_prints_what_dual_reads_whatever_the_jobs():
    text = "".join(f"{shuffled(arrangement, 1)}\n" for arrangement in TYPES[10:16])
    alone, together = (chiro("realize", "--json", "--jobs", jobs, input=text) for jobs in (1, 2))
    assert (alone.returncode, alone.stdout) == (0, together.stdout)
    assert chiro("dual", input=alone.stdout).stdout == text
    assert chiro("dual", input=chiro("realize", "--jobs", 1, input=text).stdout).stdout == text


@pytest.mark.slow
def test_not_found_is_undecided():
    done = chiro("realize", "--json", "--jobs", 1, "--time-limit", 1, input=f"{discs(21)}\n+\n")
    assert done.returncode == 3
    assert [(record["realizable"], record["bodies"] is None) for record in done.records()] == [
        (None, True),
        (True, False),
    ]
    assert "line 1: no bodies were found" in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_ends_a_search():
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    with subprocess.Popen([*CHIRO, "realize", "--json", "--jobs", "1", "--time-limit", "60"], **pipes) as process:
        process.stdin.write(f"+\n{discs(21)}\n".encode())
        process.stdin.close()
        assert b"point" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130


@pytest.mark.parametrize("options", [(), pytest.param(("--json",), marks=pytest.mark.slow)])
def test_what_realize_prints_is_verified_and_dual_keeps_the_bodies(options):
    done = chiro("realize", "--jobs", 1, "--time-limit", 120, *options, input=f"{EXAMPLE}\n{PAIR}\n")
    assert done.returncode == 1
    assert chiro("verify", input=done.stdout).stdout.count("valid: ") == 2
    back = chiro("dual", input=done.stdout)
    assert back.stdout == f"{PAIR}\n" and "not realizable" in back.stderr
