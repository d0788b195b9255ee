"""Compiling all kernels ahead. numba compiles a kernel for the types that it is called with, so each is put to work.

`.ci/compiled` fails if one is left out.
"""

import tempfile
from operator import call
from pathlib import Path

import chiro
from chiro.enumerate.census import count
from chiro.enumerate.counting.mass_formula import tied_masses
from chiro.enumerate.distributions import survey
from chiro.enumerate.listing import Listing
from chiro.enumerate.numbering import family_and_index
from chiro.enumerate.representation.classes import ALL_VIEWS, View, batch_of
from chiro.enumerate.tree.generation_tree import Level
from chiro.enumerate.tree.symmetric import searches
from chiro.model.arrangement import Arrangement
from chiro.model.family import Family
from chiro.model.statistics import meaningful
from chiro.realization.classification import classify
from chiro.realization.search import compile_kernels
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.progress import with_progress
from chiro.runtime.jobs.runs import Run
from chiro.runtime.kernel_cache import is_kept
from chiro.streams.line_reader import read_lines
from chiro.streams.simple_records import SimpleRecords

_RUN = Run(jobs=1)
_TRIPLE = "C22(2,1,3)"


def compile_all(jobs: int | None) -> None:
    """The enumerator comes first, beside work that does not need it, so that little is compiled twice."""
    if not is_kept(compile_all):
        raise InputError("there is no folder in which kernels can be kept; name one in the variable NUMBA_CACHE_DIR")
    tasks = (_enumerate, _realize, _prove, _read, _count, _write, _select, _classify, _compare, _search)
    for _ in with_progress(Run(jobs).results(call, tasks, holds_lock=True), len(tasks), "compiling"):
        pass


def _enumerate() -> None:
    for family in (Family(3), Family(3, non_simple=True, mobius=True), Family(2, pseudolines=1, marked=True)):
        list(Listing(family).arrangements(_RUN))
    list(chiro.extensions(_TRIPLE))
    next(Listing(Family(5), index=0).arrangements(_RUN))


def _realize() -> None:
    compile_kernels(True)
    for text in (_TRIPLE, "C64(1,2,3)", "N12(1,2,3)"):
        chiro.realizability(text, time_limit=1)


def _prove() -> None:
    formula = chiro.Formula(4)
    formula.add_clause([formula.has_type("C64(1,2,3)")])
    formula.add_clause([formula.has_type("C04(1,2,3)")])
    with tempfile.TemporaryDirectory() as folder:
        formula.solve(folder)
        chiro.verify(folder)
        Path(folder, "proof.lrat").write_bytes(b"d\0")  # in binary
        chiro.verify(folder)


def _read() -> None:
    records = SimpleRecords(*read_lines(f"{_TRIPLE}.\n".encode(), 3, True, True)[1:])
    list(records.facts())
    records.has_acyclic()
    records.lines("triples")


def _count() -> None:
    chiro.count_extensions(_TRIPLE)
    count(0, pseudolines=7, mobius=True, jobs=1)
    for search in searches(Level("ddddd", False).all_parents(1)[:8]):
        batch_of(search(), 0, ALL_VIEWS)
    tied_masses(Level("ddd", False), ALL_VIEWS, Level("ddd", False).all_parents(1))


def _write() -> None:
    for listing in (Listing(Family(3)), Listing(Family(3, non_simple=True))):
        for unit in listing.job(_RUN).units:
            for form in ("cycles", "triples", "json"):
                list(listing.text(form, False, unit))
    list(chiro.batches(3, jobs=1))


def _select() -> None:
    count(4, plane=True, by=meaningful(in_plane=True), contain="C04", avoid="C64", shard=(0, 13), jobs=1)
    count(3, non_simple=True, by="digons", jobs=1)
    words = "sum(sees(i, j) + is_free(i, (j, 1)) for i, j in permutations(bodies, 2)) + has_subarrangement('C04')"
    count(3, plane=True, where=words, jobs=1)
    survey(3, ["digons"], [View.PROJECTIVE], _RUN)
    family_and_index(Arrangement.parse(_TRIPLE))


def _classify() -> None:
    for family in (Family(3), Family(3, non_simple=True), Family(0, pseudolines=5)):
        classify(family.order, non_simple=family.non_simple, pseudolines=family.pseudolines, time_limit=1, jobs=1)


def _compare() -> None:
    chiro.crosscheck(5, shard=(0, 6570), jobs=1)


def _search() -> None:
    chiro.search(6, maximize="triangles", target=1, jobs=1)
