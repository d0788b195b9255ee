"""The encoding by sweeps: it has every arrangement of the plane, no other, and each word's value."""

from itertools import combinations, permutations

import pytest
from pysat.solvers import Solver
from support import discs
from support.statements import FOR_EACH_WORD, random_statement

import chiro
from chiro.model.cycles import numbered
from chiro.model.plane.sweep import double_sequence
from chiro.model.statistics import ENCODED
from chiro.model.vocabulary import Word
from chiro.runtime.errors import Deadline
from chiro.sat.sweeps.question import arrangement_of, literals_of
from chiro.sat.sweeps.sweep import Sweep, rises_among
from chiro.statements.evaluation import Evaluation
from chiro.statements.reading import statement_of


def assumed(sweep, one):
    """The literals of chiro's own double permutation sequence of an arrangement, in which the lower end rises."""
    return [sweep.soon[two] for two in combinations(double_sequence(one).switches, 2)]


def all_arrangements(sweep):
    along = [sweep.in_turn(*three) for end in range(1, 2 * sweep.order, 2) for three in on_one_end(sweep, end)]
    found = set()
    with Solver("minisat22", sweep.clauses) as solver:
        while solver.solve():
            found.add(arrangement_of(sweep, model := solver.get_model()))
            solver.add_clause([-model[abs(x) - 1] for x in along])
    return found


def on_one_end(sweep, end):
    rises = [rise for rise in rises_among(range(sweep.order)) if end in rise]
    return [(rises[0], *two) for two in combinations(rises[1:], 2)]


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("for_lines", [False, True])
def test_the_models_are_the_arrangements(order, for_lines):
    sweep = Sweep(order, Deadline())
    assert all_arrangements(sweep) == {
        one.renamed(naming)
        for one in chiro.arrangements(order, plane=True)
        for naming in permutations(range(0, 2 * order, 2))
    }
    sweep.name_the_bodies(for_lines)
    assert {one.canonical() for one in all_arrangements(sweep)} == {
        one.canonical() for one in chiro.arrangements(order, plane=True)
    }


@pytest.mark.exhaustive
@pytest.mark.parametrize("for_lines", [False, True])
def test_naming_the_bodies_loses_no_class_of_order_four(for_lines):
    (sweep := Sweep(4, Deadline())).name_the_bodies(for_lines)
    assert len({one.canonical() for one in all_arrangements(sweep)}) == chiro.count(4, plane=True).arrangements


def check_all_nodes(texts, some):
    """Each node of each circuit has its value."""
    order = some[0].order
    sweep, circuits = Sweep(order, Deadline()), []
    for text in texts:
        unfolded = statement_of(text).on(numbered(order), ">")
        nodes = [number for number, node in unfolded.nodes.items() if not isinstance(node, str)]
        for roots in nodes, [-node for node in nodes]:  # an atom's literal may depend on whether it is wanted
            circuits.append((unfolded, roots, literals_of(sweep, unfolded, roots)))
    with Solver("minisat22", sweep.clauses) as solver:
        for one in some:
            assert solver.solve(assumed(sweep, one))
            assert arrangement_of(sweep, model := solver.get_model()) == one
            for unfolded, nodes, literals in circuits:
                truth = Evaluation(unfolded, one).truth
                assert [model[abs(x) - 1] == x for x in literals] == list(map(truth, nodes)), (unfolded.statement, one)
    return {type(node) for unfolded, _, _ in circuits for node in unfolded.nodes.values()}


STATISTICS = [f"{name} % 2" for name in ENCODED]


@pytest.mark.parametrize(
    ("order", "sample"),
    [(4, 60), pytest.param(4, 500, marks=pytest.mark.slow), pytest.param(5, 50, marks=pytest.mark.slow)],
)
def test_each_word_and_statistic(order, sample):
    texts = [text.replace("(bodies)", "(bodies, 4)") for text in FOR_EACH_WORD.values()]
    texts += ["sum(has_transversal(S) for k in range(6) for S in combinations(bodies, k)) >= 13"]
    texts += ["has_transversal(bodies)"]
    kinds = check_all_nodes([*texts, *STATISTICS], list(chiro.arrangements(order, plane=True, sample=sample)))
    assert kinds >= set(Word.__subclasses__())


@pytest.mark.parametrize("order", [1, 2, 3])
def test_the_statistics_of_few_bodies(order):
    check_all_nodes(STATISTICS, list(chiro.arrangements(order, plane=True)))


def test_real_discs_and_random_statements():
    texts = [text for text in map(random_statement, range(60)) if "//" not in text]
    texts = [text for text in texts if not statement_of(text).on(numbered(4), ">").faults]
    check_all_nodes([*texts, "1000 * hull - 3 * digons >= 2995"], [discs(4, seed).in_plane() for seed in range(6)])
