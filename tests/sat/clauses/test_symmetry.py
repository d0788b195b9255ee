"""Breaking symmetry loses no class, is refused where it is unsound, and is declared."""

from math import factorial

import pytest
from pysat.solvers import Solver
from support import chiro, database
from support.examples import counterclockwise
from support.proofs import proves

from chiro import Arrangement, Formula, InputError, arrangements, count, generate
from chiro.model.triple_types import namings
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
@pytest.mark.parametrize(("non_simple", "sample"), [(False, None), (True, 400)])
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
