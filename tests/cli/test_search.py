"""`chiro search`."""

from support import chiro


def test_exit_statuses():
    assert chiro("search", 4, "--maximize", "transversals", "--target", 7).returncode == 1
    assert chiro("search", 6, "--minimize", "digons").returncode == 0
    late = chiro("search", 9, "--maximize", "triangles", "--time-limit", 0.1, "--json")
    assert late.returncode == 3 and late.records()[0]["optimal"] is False
    assert chiro("search", 4).returncode == 2
