"""Graphs as GraphML."""

import networkx
from support import PAIR, chiro


def test_a_file_name_stays_text_in_graphml(tmp_path):
    file = tmp_path / "<b>&amp;]]>\x01.txt"
    file.write_text(PAIR)
    done = chiro("graph", "--extensions", file, "-o", "-")
    written = networkx.parse_graphml(done.stdout)
    assert len(written) == 23 and written.name.endswith("<b>&amp;]]>\ufffd.txt")
