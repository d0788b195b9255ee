"""Files in any encoding and packing."""

import gzip

import pytest
from support import chiro
from support.examples import C07
from support.files import TWO_DISCS_AND_A_POINT

from chiro import Arrangement, InputError, dual, read
from chiro.runtime import limits

TEXT = f"# café\n{C07}\nC15(1,-2,3).\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_saved_files(tmp_path, encoding):
    path = tmp_path / "discs.csv.gz"
    path.write_bytes(gzip.compress("Données\r\nx;y;r\r\n0;0;1,5\r\n5,25;-1;1\r\n2;4,5;\r\n".encode(encoding)))
    assert chiro("dual", path).stdout == f"{dual(TWO_DISCS_AND_A_POINT)}\n"


@pytest.mark.parametrize(
    "saved",
    [
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp437")),
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", "\n\n \t\n;;\n")),
        *(TEXT.replace(" ", space).encode() for space in ("\t", "\u00a0", "  ")),
        TEXT.replace(" ", "\u00a0").replace("-", "\u2013").encode("cp1252"),
        TEXT.replace("-", "\u2212").encode(),
        TEXT.replace("+", "").encode(),
        TEXT.replace("; ", "\n").encode(),
        TEXT.replace(",", " ").lower().encode(),
        TEXT.rstrip(".\n").encode(),
        gzip.compress(TEXT.encode("utf-16")),
    ],
    ids=range(20),
)
def test_a_file_as_it_is_saved_or_typed_gives_the_clean_result(saved, tmp_path):
    (tmp_path / "input").write_bytes(saved)
    assert list(read(tmp_path / "input")) == [Arrangement.parse(C07), Arrangement.parse("C15(1,-2,3)")]


def test_a_compressed_file_past_the_limit_is_refused(tmp_path):
    with gzip.open(tmp_path / "bomb.gz", "wb", 1) as stream:
        stream.write(b"1: " + b" " * (2 * limits.RECORD_CHARACTERS))
    with pytest.raises(InputError, match="line 1: a line may have at most"):
        list(read(tmp_path / "bomb.gz"))


def test_a_cut_compressed_file_is_refused(tmp_path):
    (tmp_path / "cut.gz").write_bytes(gzip.compress(TEXT.encode())[:-6])
    with pytest.raises(InputError, match="damaged or cut short"):
        list(read(tmp_path / "cut.gz"))


def test_a_failed_spreadsheet_cell_is_no_comment():
    done = chiro("dual", input="0,0,1\n5,0,#N/A\n")
    assert done.returncode == 2 and "line 2" in done.stderr
