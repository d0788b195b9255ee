"""`chiro extend`."""

import gzip

from support import PAIR, chiro


def test_a_fault_of_the_file_loses_no_earlier_answer():
    done = chiro("extend", "--count", input=gzip.compress(f"{PAIR}\n".encode() * 3) + b"\x1f\x8b\x08")
    assert done.returncode == 2 and done.stdout.count("23 extensions") == 3
