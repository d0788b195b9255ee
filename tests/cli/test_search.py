"""`chiro search`."""

from support import chiro, notes


def test_exit_statuses():
    assert chiro("search", 4, "--maximize", "transversals", "--target", 7).returncode == 1
    assert chiro("search", 6, "--minimize", "digons").returncode == 0
    late = chiro("search", 9, "--maximize", "triangles", "--time-limit", 0.1, "--json")
    assert late.returncode == 3 and late.records()[0]["optimal"] is False
    assert chiro("search", 4).returncode == 2


def test_what_search_prints_can_be_read():
    found = chiro("search", 3, "--maximize", "digons").stdout
    done = chiro("info", "--json", input=found * 2)
    assert done.returncode == 0 and [row["digons"] for row in done.records()] == [6, 6] and not notes(done.stderr)
