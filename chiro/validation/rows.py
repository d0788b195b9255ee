"""The rows of a record, as the text of its file."""

import json
from collections.abc import Iterable
from typing import Any

Row = dict[str, Any]


def json_lines(rows: Iterable[Row]) -> str:
    return "".join(json.dumps(row) + "\n" for row in rows)
