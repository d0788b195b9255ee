"""CPU time and memory as shares of those of an earlier chiro, which must print the same. It takes about an hour.

python benchmarks/beside_release.py PROGRAM [COMMAND...]   # only these rows

PROGRAM is the earlier `chiro`, for instance from `git worktree add ../old 8ccea52` and a virtual environment there.
"""

import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from measuring import Cost, chiro, measure

RECORDS = 200_000
BY_ALL = "--by digons,triangles,transversals,automorphisms"

FIRST_RUN = "count 4"
"""It is measured with nothing compiled."""

FREE_TO_DIFFER = ("info", "realize", "generate", "check --partial")
"""`info` may show more, and the others may find other bodies or another model."""


def rows(
    cycles: Path, triples: Path, whole: Path, partial: Path, sample: Path
) -> Iterator[tuple[str, Path | None, str | None]]:
    """A command, its input, and the earlier command that it is held against."""
    for command, source in (("check", triples), ("info", cycles), ("convert --to triples", cycles)):
        yield command, source, command
    yield FIRST_RUN, None, FIRST_RUN
    yield "realize --jobs 1", sample, "realize --jobs 1"
    for command in ("count 0 --pseudolines 10 --mobius", "count 5", "enumerate 5 --shard 7/20", "enumerate 5"):
        yield command, None, command
    yield f"count 5 {BY_ALL}", None, "enumerate 5"
    yield "count 5 --plane --by hull,free-bitangents", None, None
    yield "enumerate 5 --automorphisms 2..", None, None
    for command, source in (("check --method sat", whole), ("check --partial", partial)):
        yield command, source, command
    for command in ("generate 16 --digons 0", "generate 20", "graph 4"):
        yield command, None, command
    for command in ("crosscheck 4", "crosscheck 5 --shard 0/200", "crosscheck 4 --non-simple --sample 2"):
        yield command, None, command
    yield "generate 30", None, None
    yield "count 5 --non-simple", None, None


def main(folder: Path, program: str, chosen: list[str]) -> None:
    def setting(command: str) -> dict[str, str]:
        return {"NUMBA_CACHE_DIR": tempfile.mkdtemp(dir=folder)} if command == FIRST_RUN else {}

    @cache
    def earlier(command: str, source: Path | None) -> Cost:
        return measure(program, *command.split(), source=source, **setting(command))

    cycles, triples, whole, partial = (folder / name for name in ("cycles", "triples", "whole", "partial"))
    sample = folder / "sample"
    chiro(f"enumerate 4 --sample 200 -o {sample}")
    wanted = [row for row in rows(cycles, triples, whole, partial, sample) if not chosen or row[0] in chosen]
    chiro("compile")
    if any(source not in (None, sample) for _, source, _ in wanted):
        chiro(f"generate 16 --to triples -o {whole}")
        partial.write_text(" ".join(whole.read_text().split()[::5]))
        chiro(f"enumerate 5 --sample {RECORDS} -o {cycles}")
        chiro(f"convert {cycles} --to triples -o {triples}")
    measure(program, "compile")

    for command, source, rival in wanted:
        now, remark = chiro(command, source, **setting(command)), ""
        if rival:
            then = earlier(rival, source)
            remark = (
                f"{now.cpu / then.cpu:.4f} of {then.cpu:.1f} CPU s, {now.megabytes / then.megabytes:.2f} of its memory"
            )
            if rival == command and not command.startswith(FREE_TO_DIFFER) and now.checksum != then.checksum:
                raise SystemExit(f"`{command}` prints something else now")
        print(f"{command:60} {now.wall:7.1f} s {now.cpu:7.1f} CPU s {now.megabytes:5.0f} MB  {remark}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1], sys.argv[2:])
