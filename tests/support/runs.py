"""A count that is long enough to be interrupted."""

import json

COUNT = ["count", "4", "--pseudolines", "1", "--json"]
CLASSES = 4_822_394


def units_done(folder):
    path = folder / "checkpoint.json"
    return json.loads(path.read_text())["done"] if path.exists() else 0
