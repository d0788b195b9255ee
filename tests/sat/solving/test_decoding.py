"""Exported formulas count rightly, and a list of models that may be incomplete never looks complete."""

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

import chiro
from chiro.cli import run


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    """A formula with a counter, and its models as lines."""
    cnf = tmp_path_factory.mktemp("exported") / "f.cnf"
    assert run(["generate", "3", "--digons", "2..3", "--dimacs", str(cnf)]) == 0
    with Solver("glucose4", CNF(from_file=str(cnf)).clauses) as solver:
        return cnf, list(solver.enum_models())


@pytest.fixture
def decode(exported, tmp_path, capsys, caplog):
    def decoded(*answers, options=()):
        paths = [tmp_path / f"answer-{k}" for k in range(len(answers))]
        for path, answer in zip(paths, answers, strict=True):
            path.write_text(answer)
        caplog.clear()
        status = run(["decode", *map(str, (exported[0], *paths, *options))])
        printed = capsys.readouterr()
        return status, printed.out.splitlines(), printed.err + caplog.text

    return decoded


def listing(models):
    return "".join(f"s SATISFIABLE\nv {' '.join(map(str, model))} 0\n" for model in models)


def shown(cnf):
    (line,) = (line for line in cnf.read_text().splitlines() if line.startswith("c p show "))
    *variables, end = map(int, line.split()[3:])
    assert end == 0
    return variables


def test_the_projected_models_are_the_arrangements(exported):
    cnf, models = exported
    assert len(models) == 856
    assert len({tuple(model[v - 1] for v in shown(cnf)) for model in models}) == 144
    assert len(list(chiro.generate(3, digons="2..3"))) == 144


def test_the_projection_has_the_ties_and_not_the_users_variables(tmp_path):
    formula = chiro.Formula(3, non_simple=True)
    formula.add_clause([formula.new_variable(), formula.new_variable()])
    formula.write_dimacs(cnf := tmp_path / "f.cnf")
    with Solver("glucose4", formula.clauses) as solver:
        models, variables = list(solver.enum_models()), shown(cnf)
    assert len(models) == 3 * 1086 and len({tuple(model[v - 1] for v in variables) for model in models}) == 1086


def test_each_arrangement_is_printed_once(exported, decode):
    status, lines, told = decode(listing(exported[1]) + "s SOLUTIONS 856\n")
    assert (status, len(lines), len(set(lines))) == (0, 144, 144) and "856 models are of 144" in told


def test_projected_models_are_extended(exported, decode):
    cnf, models = exported
    projected = {tuple(model[: len(shown(cnf))]) for model in models}
    assert sorted(decode(listing(projected))[1]) == sorted(decode(listing(models))[1])
    status, lines, told = decode(listing([shown(cnf)]))
    assert (status, lines) == (2, []) and "projection of no model" in told


@pytest.mark.parametrize(
    ("models", "ending", "status", "words"),
    [
        (0, "s SOLUTIONS 216", 2, "reports 216 models and lists none"),
        (0, "s SATISFIABLE\nc s exact arb int 144", 2, "reports 144 models and lists none"),
        (0, "s mc 144", 2, "reports 144 models and lists none"),
        (0, "s SATISFIABLE", 2, "does not list it"),
        (0, "s SOLUTIONS 0", 1, "no such arrangement"),
        (0, "s UNKNOWN", 3, "undecided"),
        (2, "s SOLUTIONS 3", 2, "line 5: the solver reports 3 models and lists 2"),
        (2, "s SOLUTIONS 1", 2, "reports 1 models and lists 2"),
        (2, "s SATISFIABLE", 2, "does not list it"),
        (2, "s UNKNOWN", 3, "undecided after 2 models; there may be more"),
        (2, "", 0, "does not say that these are all"),
        (2, "s SOLUTIONS 2", 0, ""),
        (2, "s UNSATISFIABLE", 0, ""),
        (1, "", 0, ""),
    ],
)
def test_how_a_list_ends(models, ending, status, words, exported, decode):
    different = list({tuple(model[:63]): model for model in exported[1]}.values())[:models]
    found, lines, told = decode(listing(different) + ending)
    assert (found, len(lines)) == (status, models) and words in told and bool(told) == bool(words)


def test_an_undecided_part_costs_no_model_of_another(exported, decode):
    status, lines, _ = decode("s UNKNOWN", listing(exported[1][:1]), "s UNSATISFIABLE")
    assert (status, len(lines)) == (3, 1)


def test_a_no_leaves_no_older_arrangement_in_the_output(decode, tmp_path):
    (out := tmp_path / "out").write_text("old")
    assert decode("s UNKNOWN", options=("-o", out))[0] == 3 and out.read_text() == "old"
    assert decode("s UNSATISFIABLE", options=("-o", out))[0] == 1 and out.read_text() == ""
