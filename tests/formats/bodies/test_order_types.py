"""Binary files of order types."""

import gzip
import struct

from support import chiro
from support.files import FILES, SIGNS, signs_in

from chiro import dual, read


def test_check_takes_order_types_and_no_other_bodies():
    assert chiro("check", FILES / "otypes05.b08").stdout.count("yes") == 2
    assert "these are bodies" in chiro("check", input="1 2 3").stderr


def test_the_size_of_a_binary_record(saved):
    content = (FILES / "otypes05.b16").read_bytes()
    assert signs_in(saved(content * 2, "ord5_03.b16")) == [SIGNS] * 2
    assert signs_in(saved(gzip.compress(content), "otypes05.b16.gz")) == [SIGNS]
    assert signs_in(saved(content, "points"), "b16", points=5) == [SIGNS]
    assert signs_in(saved(struct.pack("6B", 0x1F, 0x8B, 0, 0, 9, 0), "otypes03.b08")) == ["+"]  # as gzip starts
    assert chiro("dual", "--from", "b16", "--points", 5, "--to", "signs", input=content).stdout == f"{SIGNS}\n"
    assert "--points" in chiro("dual", "--from", "b16", input=content).stderr
    done = chiro("convert", saved(content + content[:-3], "otypes05.b16"), "--to", "signs")
    assert (done.returncode, done.stdout) == (2, f"{SIGNS}\n")
    assert "otypes05.b16: record 2: the file is cut short: it has 17 of the 20 bytes" in done.stderr


def test_a_number_with_two_digits_comes_first_in_a_name(tmp_path, caplog):
    path = FILES / "hull3_sets06.b08"
    assert [found.order for found in read(path, points=3)] == [3, 3] and not caplog.text
    assert [found.order for found in read(path)] == [6] and "--points 3" in caplog.text
    (tmp_path / "hull3_06.b08.gz").write_bytes(gzip.compress(path.read_bytes()))
    assert list(read(tmp_path / "hull3_06.b08.gz")) == list(read(path))
    caplog.clear()
    (tmp_path / "hull5_06.b08").write_bytes(path.read_bytes())
    assert dual(tmp_path / "hull5_06.b08").order == 6 and not caplog.text
