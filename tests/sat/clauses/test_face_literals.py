"""The clauses for properties, against the faces."""

from itertools import islice

import pytest
from support import database, shuffled

import chiro
from chiro import Formula, generate
from chiro.sat.clauses import face_literals
from chiro.sat.solving.sessions import Session


@pytest.mark.parametrize(
    ("ties", "size"),
    [
        (False, 100),
        (True, 40),
        pytest.param(False, 6570, marks=pytest.mark.slow),
        pytest.param(True, 1500, marks=pytest.mark.slow),
        pytest.param(True, 153_528, marks=pytest.mark.exhaustive),
    ],
)
def test_the_literals_of_faces_count_the_faces(ties, size):
    """Each class of order 4, under a random labelling, is a model, and all that the properties count is right."""
    formula = Formula(4, non_simple=ties)
    encoding, shrinking = formula._builder.encoding, formula._builder.ties
    groups = [list(face_literals.small_faces(encoding, shrinking, edges)) for edges in (2, 3)]
    groups.append(list(face_literals.transversal_turns(encoding)))
    groups += [list(face_literals.outer_edges(encoding, shrinking, acyclic)) for acyclic in (False, True)]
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
    turns = list(face_literals.transversal_turns(formula._builder.encoding))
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
        pytest.param(
            {"avoid": ["C04", "c07", "C15", "C25*", "C33"]},
            lambda a: not {"C04", "C07", "C15", "C25*", "C33"} & {kind.name for kind in a.chirotope().types.values()},
            marks=pytest.mark.exhaustive,
        ),
    ],
    ids=lambda value: str(value) if isinstance(value, dict) else "",
)
def test_properties_against_a_filter_on_the_database(demands, wanted, caplog):
    found = [a.canonical() for a in generate(4, up_to_isomorphism=True, **demands)]
    assert sorted(map(str, found)) == sorted(str(a) for a in database(4) if wanted(a))
    assert not caplog.records, "the clauses let a model through that its faces had to exclude"
