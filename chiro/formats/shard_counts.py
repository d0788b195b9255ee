"""Adding up the answers of `count --chirotopes --shard I/M --json`. Each shard must be there exactly once."""

import re
from collections.abc import Iterator
from itertools import islice

from chiro.formats.arrangements.jsonl import load_json
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line

_SHOWN = 10


def sum_of_shards(lines: Iterator[Line], order: int) -> int:
    found: dict[int, tuple[int, int]] = {}
    parts = None
    for number, text in lines:
        if text.strip():
            index, of, chirotopes = _shard_in((number, text), order)
            if parts not in (None, of):
                raise InputError(f"this is a shard of {of} parts, and the first is one of {parts}", number)
            if index in found:
                raise InputError(f"shard {index}/{of} is there already, on line {found[index][0]}", number)
            parts, found[index] = of, (number, chirotopes)
    if parts is None:
        raise InputError("no shard found")
    if len(found) < parts:
        missing = ", ".join(map(str, islice((index for index in range(parts) if index not in found), _SHOWN)))
        more = ", ..." if parts - len(found) > _SHOWN else ""
        raise InputError(f"{parts - len(found):,} of the {parts:,} shards are missing: {missing}{more}")
    return sum(chirotopes for _, chirotopes in found.values())


def _shard_in(line: Line, order: int) -> tuple[int, int, int]:
    """Its number, the number of parts, and its chirotopes."""
    record = load_json([line], lambda text: int(text) if re.fullmatch(r"[0-9]{1,99}", text) else None)
    match {"shard": "0/1"} | record if isinstance(record, dict) else None:  # the whole is printed without its shard
        case {"order": int(its_order), "chirotopes": int(chirotopes), "shard": str(shard), **others} if not others:
            written = re.fullmatch(r"([0-9]{1,18})/([0-9]{1,18})", shard)
            if its_order != order:
                raise InputError(f"this shard is of order {its_order}, not {order}", line[0])
            if written and int(written[1]) < int(written[2]) and type(chirotopes) is int:
                return int(written[1]), int(written[2]), chirotopes
    raise InputError("expected what `count --chirotopes --shard I/M --json` prints, with whole numbers", line[0])
