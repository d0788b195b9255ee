"""The axioms, the properties and the solvers, by counting models against what enumeration knows."""

import os
import signal
import subprocess
import sys
from itertools import islice
from math import factorial

import pycard
import pysolvers
import pytest
from support import database, shuffled

import chiro
from chiro import Formula, InputError, TimeLimit, TripleMap, generate
from chiro.model.bounds import Bounds
from chiro.model.cycles import numbered
from chiro.runtime.errors import Deadline
from chiro.sat import interrupts
from chiro.sat.clauses import axioms, properties
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import Encoding
from chiro.sat.solving.models import verified_models
from chiro.sat.solving.sessions import SOLVERS, Session


def models(encoding):
    found = 0
    with Session(encoding.clauses, "minisat22") as session:
        while session.solve():
            session.add([-literal for literal in session.model(encoding.variables)])
            found += 1
    return found


def test_order_alone_gives_the_cyclic_orders():
    encoding = Encoding(3)
    axioms.order(encoding)
    for curve in (1, 2):
        encoding.clauses += [[literal] for literal in encoding.in_order(curve, encoding.crossings[curve])]
    assert models(encoding) == factorial(7) // factorial(3) ** 2


@pytest.mark.parametrize(("ties", "acyclic", "number"), [(0, 0, 216), (0, 1, 118), (1, 0, 1086), (1, 1, 531)])
def test_each_chirotope_of_order_three_is_one_model(ties, acyclic, number):
    formula = Formula(3, non_simple=bool(ties))
    formula.require(acyclic=bool(acyclic))
    assert models(formula._builder.encoding) == len(set(formula.arrangements())) == number


@pytest.mark.slow
def test_a_quarter_of_surface_implies_all_of_it():
    encoding = Formula(4)._builder.encoding
    everything = axioms.forbidding(encoding, axioms.SURFACE_PATTERN, range(4))
    assert len({frozenset(clause) for clause in everything}) == 384
    with Session(encoding.clauses) as session:
        assert not any(session.solve([-literal for literal in clause]) for clause in everything)


def test_the_encoding_is_under_half_the_plain_one():
    assert len(Formula(10).clauses) <= 1_081_361 // 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ties", "size"),
    [(False, 6570), (True, 1500), pytest.param(True, 153_528, marks=pytest.mark.exhaustive)],
)
def test_the_literals_of_faces_count_the_faces(ties, size):
    """Each class of order 4, under a random labelling, is a model, and all that the properties count is right."""
    formula = Formula(4, non_simple=ties)
    encoding, shrinking = formula._builder.encoding, formula._builder.ties
    groups = [list(properties.small_faces(encoding, shrinking, edges)) for edges in (2, 3)]
    groups.append(list(properties.transversal_turns(encoding)))
    groups += [list(properties.outer_edges(encoding, shrinking, acyclic)) for acyclic in (False, True)]
    with Session(encoding.clauses, "minisat22") as session:
        for seed, arrangement in enumerate(chiro.arrangements(4, non_simple=ties, sample=size)):
            a = shuffled(arrangement, seed)
            types = a.chirotope().types.items()
            assert session.solve(
                [v for t, k in types for v in formula._builder.type_literals(tuple(n - 1 for n in t), k)]
            )
            true = set(session.model(encoding.variables))
            digons, triangles, turns, outer, acyclic = (sum(v in true for v in group) for group in groups)
            assert (digons, triangles, turns) == (a.digons, a.triangles, 2 * a.transversals)
            assert (not outer, bool(acyclic)) == (a.full, a.acyclic)


@pytest.mark.slow
@pytest.mark.parametrize("ties", [False, True])
def test_transversals_are_counted_right_beyond_order_four(ties):
    formula = Formula(6, non_simple=ties)
    formula.require(transversals="3..")
    turns = list(properties.transversal_turns(formula._builder.encoding))
    with Session(formula._builder.encoding.clauses) as session:
        for a in islice(generate(6, transversals="3..", non_simple=ties), 8):
            assert session.solve([formula.has_type(str(a.chirotope()))])
            assert (
                len(set(session.model(formula._builder.encoding.variables)).intersection(turns)) == 2 * a.transversals
            )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("demands", "wanted"),
    [
        ({"digons": 0}, lambda a: a.digons == 0),
        ({"digons": "10.."}, lambda a: a.digons >= 10),
        ({"triangles": "..3"}, lambda a: a.triangles <= 3),
        ({"triangles": (15, None)}, lambda a: a.triangles >= 15),
        ({"transversals": "5..6"}, lambda a: a.transversals >= 5),
        ({"full": True, "transversals": 0}, lambda a: a.full and not a.transversals),
        (
            {"full": True, "digons": range(4), "triangles": "11.."},
            lambda a: a.full and a.digons < 4 and a.triangles > 10,
        ),
        (
            {"avoid": ["C04", "c07", "C15", "C25*", "C33"]},
            lambda a: not {"C04", "C07", "C15", "C25*", "C33"} & {kind.name for kind in a.chirotope().types.values()},
        ),
    ],
    ids=lambda value: str(value) if isinstance(value, dict) else "",
)
def test_properties_against_a_filter_on_the_database(demands, wanted, caplog):
    found = [a.canonical() for a in generate(4, up_to_isomorphism=True, **demands)]
    assert sorted(map(str, found)) == sorted(str(a) for a in database(4) if wanted(a))
    assert not caplog.records, "the clauses let a model through that its faces had to exclude"


@pytest.mark.slow
def test_all_classes_of_order_four():
    assert sorted(str(a.canonical()) for a in generate(4, up_to_isomorphism=True)) == sorted(map(str, database(4)))


@pytest.mark.parametrize(("ties", "acyclic", "number"), [(0, 0, 13), (0, 1, 22), (1, 0, 46), (1, 1, 92)])
def test_classes_of_order_three(ties, acyclic, number):
    assert len(list(generate(3, non_simple=bool(ties), acyclic=bool(acyclic), up_to_isomorphism=True))) == number


def test_symmetry_is_never_broken_against_given_triples():
    base = chiro.Arrangement.parse("C64(-9,0,4)")
    found = list(generate(4, given=base, up_to_isomorphism=True, digons="9.."))
    assert all(a.names == (0, 1, 4, 9) and a.restrict(base.names) == base for a in found)
    assert {a.canonical() for a in found} == {a.canonical() for a in chiro.extensions(base) if a.digons >= 9} != set()


def test_the_smallest_orders():
    assert [len(list(generate(order))) for order in range(3)] == [1, 1, 1]
    assert [len(list(generate(2, **demand))) for demand in ({"digons": 2}, {"digons": 1}, {"full": True})] == [1, 0, 0]


def test_seeds_repeat_and_differ():
    first = [next(generate(6, seed=seed)) for seed in range(8)]
    assert len({a.canonical() for a in first}) == 8
    assert next(generate(6, seed=3, time_limit=1000)) == first[3]


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver(solver):
    assert len(set(generate(3, solver=solver, digons=6))) == 2
    assert next(generate(5, solver=solver)).order == 5
    assert not list(generate(4, solver=solver, digons=13))
    assert chiro.check("C04(1,2,3) C07(1,-4,2) C15(1,3,4) C22(2,3,4)", solver=solver).witness == (1, 2, 3, 4)


def test_a_model_that_is_no_arrangement_is_excluded_and_the_search_goes_on(caplog):
    weak = Builder(numbered(4), False, without=["surface"])
    weak.require(given="C22(1,2,3) C22(1,2,4)")
    found = set(verified_models(weak, 0, Deadline(), "cadical195"))
    assert caplog.records and found == set(generate(4, given="C22(1,2,3) C22(1,2,4)"))


@pytest.mark.slow
@pytest.mark.parametrize("ties", [False, True])
def test_named_literals_mean_what_they_say(ties):
    def between(a, x, y, z):
        x, y, z = (a.places[0][4 * (name - 1) + phase] for name, phase in (x, y, z))
        return x < y < z or y < z < x or z < x < y

    everything = set(generate(3, non_simple=ties))
    for literal, holds in [
        (lambda f: f.has_type("C07(3,-1,2)"), lambda a: a.chirotope() == TripleMap.parse("C07(3,-1,2)")),
        (lambda f: f.cyclic(1, (2, 1), (3, 0), (3, 2)), lambda a: between(a, (2, 1), (3, 0), (3, 2))),
        (
            lambda f: f.cuts(1, (2, 3), 3),
            lambda a: any(between(a, (3, p), (2, 3), (3, p + 1)) for p in (0, 2)),
        ),
    ]:
        for sign in (1, -1):
            formula = Formula(3, non_simple=ties)
            formula.add_clause([sign * literal(formula)])
            assert set(formula.arrangements()) == {a for a in everything if holds(a) == (sign > 0)}


def test_a_time_limit_is_never_a_no():
    with pytest.raises(TimeLimit):
        next(generate(6, transversals="11..", time_limit=1))


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_in_the_solver_leaves_ctrl_c_working():
    script = """
import os, signal, subprocess, time, chiro
signal.signal(signal.SIGINT, signal.default_int_handler)
found = chiro.generate(6, transversals="11..")
for wait in (lambda: next(found), lambda: time.sleep(60)):
    subprocess.Popen(["sh", "-c", f"sleep 2; kill -INT {os.getpid()}"])
    try:
        wait()
    except KeyboardInterrupt:
        print("stopped")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=50)
    assert (done.returncode, done.stdout) == (0, "stopped\nstopped\n")


def test_a_short_call_is_made_without_the_handler_of_pysat(monkeypatch):
    """That handler can hang the process, by jumping out of `malloc`."""
    handled = []
    for module, name in ((pysolvers, "cadical195_solve_lim"), (pycard, "encode_atleast")):
        call = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given, call=call: handled.append(given[-1]) or call(*given))
    assert next(generate(4, triangles="5..")).triangles >= 5
    assert set(handled) == {0} and interrupts.MainThread.check()


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_is_unblocked_after_a_jump_out_of_a_long_call():
    with pytest.raises(KeyboardInterrupt), interrupts.interrupted_at_once():
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        raise pysolvers.error
    assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, ())


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: generate(10**12), "memory"),
        (lambda: generate(3, given="C04(1,2,3) C04(1,2,4)"), "more than the order"),
        (lambda: generate(4, full=True, acyclic=True), "both full and"),
        (lambda: generate(4, avoid=["C99"]), "unknown type"),
        (lambda: generate(4, solver="x"), "unknown solver"),
        (lambda: Formula(3).add_clause([10**6]), "no literal"),
        (lambda: Formula(3).has_type("N01(1,2,3)"), "has a tie"),
        (lambda: Formula([1, 1]), "different names"),
        *[(lambda text=text: Bounds.of(text), "range") for text in ("", "..", "5..3", "-1", "1...2", 2.5)],
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
