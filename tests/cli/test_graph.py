"""`chiro graph`."""

import gzip
import io
from collections import Counter
from xml.etree import ElementTree

import networkx
import pytest
from support import PAIR, chiro, posix

from chiro import Arrangement, mutation_graph


@posix
def test_a_graph_is_not_written_under_the_name_of_a_picture(tmp_path):
    done = chiro("graph", 3, "-o", tmp_path / "g.jpg")
    assert done.returncode == 2 and ".svg, .pdf or .png" in done.stderr and not list(tmp_path.iterdir())


def test_the_command_counts_and_writes_graphml(tmp_path):
    done = chiro("graph", 3, "--json", "-o", tmp_path / "three.graphml.gz")
    (record,) = done.records()
    written = networkx.read_graphml(io.BytesIO(gzip.decompress((tmp_path / "three.graphml.gz").read_bytes())))
    assert (record["nodes"], record["edges"]) == (len(written), len(written.edges)) == (13, 15)
    assert record["degrees"] == Counter(str(degree) for _, degree in written.degree)
    named = networkx.relabel_nodes(written, lambda node: Arrangement.parse(written.nodes[node]["cycles"]))
    assert set(map(frozenset, named.edges)) == set(map(frozenset, mutation_graph(3).edges))


def test_the_command_draws_the_graph(tmp_path):
    assert chiro("graph", 3, "-o", tmp_path / "three.svg").returncode == 0
    texts = [text.text for text in ElementTree.parse(tmp_path / "three.svg").findall(".//{*}text")]
    assert len(set(texts)) == 13 and "C25*" in texts


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "either N or --extensions"),
        ([5], "too large"),
        ([3, "--full", "--mobius"], "both full and"),
        (["--extensions", "-", "--full"], "only --non-simple"),
        (["--extensions", "-"], "exactly one"),
    ],
)
def test_bad_requests_leave_no_file(tmp_path, arguments, message):
    done = chiro("graph", *arguments, "-o", tmp_path / "out.graphml", input=f"{PAIR}\n{PAIR}")
    assert done.returncode == 2 and message in done.stderr and not list(tmp_path.iterdir())
