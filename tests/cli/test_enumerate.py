"""`chiro enumerate`."""

import gzip
import subprocess

import pytest
from support import CHIRO, chiro


@pytest.mark.exhaustive
def test_all_of_order_five_is_listed():
    with subprocess.Popen([*CHIRO, "enumerate", "5"], stdout=subprocess.PIPE) as process:
        assert sum(block.count(b"\n") for block in iter(lambda: process.stdout.read(1 << 20), b"")) == 181_403_533


def test_shards_of_many_parents():
    parts = [
        chiro("enumerate", 3, "--pseudolines", 2, "--shard", f"{index}/3").stdout.splitlines() for index in range(3)
    ]
    assert len(set().union(*parts)) == sum(map(len, parts)) == 86_715
    assert max(map(len, parts)) < 1.3 * min(map(len, parts))


def test_compressed_output(tmp_path):
    for flags, lines in (([], 6570), (["--sample", "0"], 0)):
        assert chiro("enumerate", 4, *flags, "-o", tmp_path / "out.gz").returncode == 0
        assert len(gzip.decompress((tmp_path / "out.gz").read_bytes()).splitlines()) == lines
