"""Seeded property tests, over all kinds of arrangements and over damaged texts."""

from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st
from support import shuffled, wandered

from chiro import Arrangement, InputError, check, mutations
from chiro.formats.arrangements.writing import written
from chiro.formats.subjects import records
from chiro.model.family import Family
from chiro.runtime.lines import text_lines

quick = settings(derandomize=True, deadline=None, max_examples=40, database=None)


@st.composite
def arrangements(draw):
    order = draw(st.integers(0, 4))
    affine = draw(st.sampled_from(["", "", "mobius", "acyclic"]))
    family = Family(
        order,
        non_simple=draw(st.booleans()),
        mobius=affine == "mobius",
        acyclic=affine == "acyclic",
        marked=bool(order) and draw(st.integers(0, 3)) == 0,
        pseudolines=draw(st.integers(max(0, 2 - order), 5 - order)),
    )
    return wandered(family, draw(st.integers(0, 99)), steps=25)


@quick
@given(arrangements())
def test_every_format_round_trips(arrangement):
    forms = ["cycles", "json"]
    if arrangement.infinity is None and not arrangement.marked:
        forms += ["triples"] * (not arrangement.pseudolines)
        forms += ["signs"] * (len(arrangement.pseudolines) == arrangement.order > 2)
    for form in forms:
        assert Arrangement.parse(written(arrangement, form)) == arrangement
    assert Arrangement.parse(str(arrangement).replace("; ", "\n")) == arrangement


@quick
@given(arrangements(), st.integers())
def test_relabelling_changes_no_invariant(arrangement, seed):
    def invariants(a):
        return a.canonical(), a.automorphisms().order, a.face_sizes, a.transversals, a.full, a.simple

    assert invariants(shuffled(arrangement, seed)) == invariants(arrangement) == invariants(arrangement.canonical())


@quick
@given(arrangements())
def test_mutations_keep_an_arrangement_valid(arrangement):
    assert all(check(str(mutant)).arrangement == mutant for mutant in list(mutations(arrangement, non_simple=True))[:8])


def answers(text):
    for record in records(text_lines(text)):
        if not isinstance(record.value, InputError):
            with suppress(InputError):
                verdict = check(record.value)
                assert verdict.reason or Arrangement.parse(str(verdict.arrangement)) == verdict.arrangement


@settings(quick, max_examples=60)
@given(arrangements(), st.randoms(use_true_random=False))
def test_a_damaged_text_gets_an_answer_or_an_input_error(arrangement, chance):
    words = str(arrangement).split()
    for _ in range(10):
        damaged, i = list(words), chance.randrange(len(words) - 1)
        damaged[i : i + 2] = chance.choice(
            [[words[i + 1], words[i]], [f"({words[i]}", f"{words[i + 1]})"], words[i : i + 1]]
        )
        answers(" ".join(damaged))
