"""Breaking symmetry loses no class, is refused where it is unsound, and is declared.

Symmetry is broken only where the user's clauses treat all curves alike, or the proof says that this is unchecked.
"""

from itertools import combinations, permutations, product
from math import factorial

import pytest
from pysat.solvers import Solver
from support import chiro, database
from support.examples import counterclockwise
from support.proofs import proves

from chiro import Arrangement, Formula, InputError, TripleMap, arrangements, count, generate
from chiro.model.triple_types import all_types, namings
from chiro.sat.clauses.encoding import flat


@pytest.mark.parametrize("acyclic", [False, True])
@pytest.mark.parametrize(
    ("order", "non_simple"),
    [(1, False), (2, False), (3, False), (3, True), pytest.param(4, False, marks=pytest.mark.exhaustive)],
)
def test_the_models_hold_every_class(order, non_simple, acyclic):
    family = {"non_simple": non_simple, "acyclic": acyclic}
    found = list(generate(order, break_symmetry=True, **family))
    classes = {directed(one).canonical() if acyclic else one.canonical() for one in found}
    assert classes == {one.canonical() for one in arrangements(order, **family)}
    assert order < 3 or len(found) < count(order, **family).chirotopes


@pytest.mark.parametrize("order", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_the_naming_for_questions_about_lines_keeps_every_class(order):
    formula = Formula(order, plane=True)
    formula.separable(1, 2)
    formula.break_symmetry()
    with Solver("minisat22", formula.clauses) as solver:
        fixing = formula._builder.encoding.fixing
        for one in map(counterclockwise, arrangements(order, plane=True, sample=3000 if order > 3 else None)):
            images = (one.renamed(naming).cycles for naming in namings(order)[: factorial(order)])
            assert any(solver.solve([x for i, c in enumerate(cycles) for x in fixing(i, flat(c))]) for cycles in images)


def directed(one):
    return Arrangement(one.names, one.cycles, one.pseudolines, frozenset(), True)


@pytest.mark.slow
@pytest.mark.parametrize("acyclic", [False, True])
@pytest.mark.parametrize(
    ("non_simple", "sample"),
    [
        (False, 600),
        (True, 100),
        pytest.param(False, None, marks=pytest.mark.exhaustive),
        pytest.param(True, 400, marks=pytest.mark.exhaustive),
    ],
)
def test_every_class_of_order_four_has_a_naming_that_is_kept(non_simple, sample, acyclic):
    formula = Formula(4, non_simple=non_simple)
    formula.require(acyclic=acyclic)
    formula.break_symmetry()
    allowed = [naming for naming in namings(4) if not (acyclic and any(entry % 2 for entry in naming))]
    with Solver("minisat22") as solver:
        loaded = 0
        for one in arrangements(4, non_simple=non_simple, acyclic=acyclic, sample=sample):
            for triples in ((counterclockwise(one) if acyclic else one).renamed(n).chirotope() for n in allowed):
                types = [formula.has_type(triples[triple]) for triple in triples]
                solver.append_formula(formula.clauses[loaded:])
                loaded = len(formula.clauses)
                if solver.solve(types):
                    break
            else:
                raise AssertionError(f"{one} is lost")


def test_it_is_refused_where_it_is_unsound(tmp_path, caplog):
    with pytest.raises(InputError, match="given triples"):
        generate(4, given="C04(1,2,3)", break_symmetry=True)
    formula = Formula(4)
    formula.break_symmetry()
    with pytest.raises(InputError, match="given triples"):
        formula.require(given="C04(1,2,3)")
    with pytest.raises(InputError, match="before breaking symmetry"):
        formula.require(acyclic=True)
    formula.add_clause([formula.has_transversal([1, 2, 3])])
    next(formula.arrangements())
    assert "symmetry is left unbroken" in caplog.text
    (tmp_path / "given").write_text("C04(1,2,3)")
    assert chiro("generate", 4, "--given", tmp_path / "given", "--break-symmetry").returncode == 2


@pytest.mark.slow
def test_classes_beside_given_triples_are_found_without_it():
    found = {one.canonical() for one in generate(4, given="C64(2,3,4)", up_to_isomorphism=True)}
    assert found == {one for one in database(4) if "C64" in str(one.chirotope())}


def test_formulas_and_proofs_say_so(tmp_path):
    for flags in ((), ("--break-symmetry",)):
        chiro("generate", 4, "--dimacs", tmp_path / "f.cnf", *flags)
        done = chiro("generate", 3, "--triangles", "9..", "--proof", tmp_path, *flags)
        for text in ((tmp_path / "f.cnf").read_text(), (tmp_path / "formula.cnf").read_text(), done.stderr):
            assert ("symmetry" in text.replace(str(tmp_path), "")) == bool(flags)
        assert proves(tmp_path)


@pytest.mark.slow
def test_five_curves_have_no_nine_transversals():
    assert chiro("generate", 5, "--transversals", "9..", "--break-symmetry").returncode == 1
    assert next(generate(5, transversals="8..", break_symmetry=True)).transversals == 8


LOPSIDED = "C15(-2,-1,3) C15(-2,-1,4) C32(4,3,-1) C22(4,2,3)"
PAIRS, TRIPLES = (list(combinations((1, 2, 3, 4), size)) for size in (2, 3))
ROWS = list(permutations((1, 2, 3, 4), 3))
LEFT, HIDDEN = "symmetry is left unbroken", "kept chiro from checking"


def comments(formula, tmp_path):
    formula.write_dimacs(tmp_path / "f.cnf")
    return (tmp_path / "f.cnf").read_text().partition("p cnf")[0]


@pytest.mark.parametrize("early", [False, True])
def test_a_lopsided_question_gets_the_right_answer(early, tmp_path, caplog):
    formula = Formula(4)
    if early:
        formula.break_symmetry()
    for term in LOPSIDED.split():
        formula.add_clause([formula.has_type(term)])
    formula.break_symmetry()
    assert [one.chirotope() for one in formula.arrangements()] == [TripleMap.parse(LOPSIDED)]
    assert formula.solve() and "symmetry" not in comments(formula, tmp_path) and caplog.text.count(LEFT) == 1
    formula.break_symmetry(trust=True)
    assert not formula.solve(tmp_path / "proof")
    assert "the user insists" in (tmp_path / "proof" / "formula.cnf").read_text()


def test_clauses_that_come_during_a_listing_lose_no_model(caplog):
    formula = Formula(3)
    formula.break_symmetry()
    found = [next(listing := formula.arrangements())]
    formula.add_clause([-formula.has_type(str(found[0].chirotope()).rstrip("."))])
    found += listing
    assert len(found) == len(set(found)) == 216 and LEFT in caplog.text


ALIKE = {
    "types": (False, lambda f: [[f.has_type(t.term(x)) for t in all_types(False) if t.name == "C04"] for x in TRIPLES]),
    "cuts": (False, lambda f: [[f.cuts(i, (j, p), k) for p in range(4)] for i, j, k in ROWS if i < j]),
    "patterns": (False, lambda f: [[-f.has_subarrangement("C64", three)] for three in TRIPLES]),
    "transversals": (False, lambda f: [[f.has_transversal(three)] for three in TRIPLES]),
    "separation": (True, lambda f: [[-f.separable(i, {1, 2, 3, 4} - {i})] for i in (1, 2, 3, 4)]),
    "halving": (True, lambda f: [[f.separable([1, i], {2, 3, 4} - {i})] for i in (2, 3, 4)]),
    "orders": (True, lambda f: [[f.has_transversal(p, True) for p in permutations(t) if p[0] < p[2]] for t in TRIPLES]),
    "hulls": (True, lambda f: [[f.on_hull(i, three)] for three in TRIPLES for i in three]),
    "sight": (True, lambda f: [[f.sees(*pair)] for pair in PAIRS]),
    "free": (True, lambda f: [[f.is_free(i, (j, 0)), f.is_free(i, (j, 3))] for i, j in PAIRS]),
}  # fmt: skip


@pytest.mark.parametrize("name", ALIKE)
@pytest.mark.parametrize("whole", [True, False])
def test_each_kind_of_literal_is_renamed(name, whole, tmp_path, caplog):
    plane, clauses = ALIKE[name]
    formula = Formula(4, plane=plane)
    found = clauses(formula)
    for clause in (clause for clause in found if whole or set(clause) != set(found[0])):
        formula.add_clause(clause)
    formula.break_symmetry()
    assert ("That is sound" in comments(formula, tmp_path), LEFT in caplog.text) == (whole, not whole)


@pytest.mark.parametrize("plane", [False, True])
def test_a_renamed_meaning_holds_in_the_renamed_arrangement(plane):
    formula = Formula(3, plane=plane)
    for i, j, k in permutations((1, 2, 3)):
        for p, q in product(range(4), repeat=2):
            formula.cuts(i, (j, p), k), formula.cyclic(i, (j, p), (k, q), (j, (p + 1) % 4))
            if plane:
                formula.is_free(i, (j, p)), formula.has_line(i, (), (j, k), True), formula.has_line(i, j, k)
    types = {one: formula.has_type(str(one.chirotope()).rstrip(".")) for one in generate(3, acyclic=plane)}
    same, handed = namings(3)[0], formula._instance.user.literals
    literals = {meaning.renamed(same): literal for meaning, literal in handed.items()}
    with Solver("minisat22", formula.clauses) as solver:
        true = {one: solver.solve([literal]) and set(solver.get_model()) for one, literal in types.items()}
    for naming in namings(3)[:6] if plane else namings(3)[::5]:
        images = [(literal, literals[meaning.renamed(naming)]) for meaning, literal in handed.items()]
        for one in types:
            there = true[one.renamed(naming)]
            assert all((literal in true[one]) == (image in there) for literal, image in images)


def test_reversal_counts_outside_the_plane(caplog):
    for plane in (True, False):
        formula = Formula(3, plane=plane)
        for i, j, k in permutations((1, 2, 3)):
            formula.add_clause([formula.cuts(i, (j, 0), k)])
        formula.break_symmetry()
        formula.solve()
        assert (LEFT in caplog.text) != plane


def test_counts_are_compared_with_their_bounds(caplog):
    for bounds in ("..1", "..2"):
        formula = Formula(3, plane=True)
        for i in (1, 2, 3):
            formula.add_count([formula.sees(i, j) for j in {1, 2, 3} - {i}], bounds if i == 1 else "..1")
        formula.break_symmetry()
        formula.solve()
        assert (LEFT in caplog.text) == (bounds == "..2")


def test_a_literal_without_a_known_meaning_leaves_the_symmetry_unbroken(caplog):
    formula = Formula(3)
    formula.add_clause([5])
    formula.break_symmetry()
    assert formula.solve() and LEFT in caplog.text


def with_own_variables(bodies):
    formula = Formula(4, plane=True)
    chosen = {body: formula.new_variable() for body in bodies}
    hulls = {body: formula.on_hull(body, formula.names) for body in formula.names}
    formula.add_clause(chosen.values())
    for body, variable in chosen.items():
        formula.add_clause([-variable, -hulls[body]])
    formula.break_symmetry()
    return formula


def test_the_users_own_variables_are_renamed_with_the_curves(tmp_path, caplog):
    assert "That is sound" in comments(with_own_variables([1, 2, 3, 4]), tmp_path) and not caplog.text
    assert not with_own_variables([1]).solve().arrangement.on_hull(1, [1, 2, 3, 4]) and LEFT in caplog.text


def test_where_they_hide_the_answer_the_proof_says_so(tmp_path, caplog):
    """Colour refinement cannot tell a ring of six from two rings of three."""
    formula = Formula(3, plane=True)
    for body, rings in ((1, [6]), (2, [3, 3]), (3, [6])):
        for size in rings:
            ring = [formula.new_variable() for _ in range(size)]
            for k in range(size):
                formula.add_clause([ring[k - 1], ring[k], formula.on_hull(body, formula.names)])
    formula.break_symmetry()
    assert "own variables hide it" in comments(formula, tmp_path) and HIDDEN in caplog.text
