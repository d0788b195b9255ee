"""Each invariant holds of a sound array and fails on a damaged one, and the run with bounds checks asserts them."""

import ast
import os
import subprocess
import sys
from contextlib import nullcontext

import numpy as np
import pytest
from support import ROOT

from chiro import Arrangement
from chiro.enumerate.counting.knots import check_knots, find_knots, vertex_sets
from chiro.enumerate.insertion import crossing_automaton as automata
from chiro.enumerate.insertion.crossing_automaton import ARC, NEXT_STATE, check_automaton, crossing_automaton
from chiro.enumerate.insertion.curve_insertion import END, arc_of, check_path, offset_of, paths, point_at
from chiro.enumerate.insertion.dual_graph import (
    CROSSINGS,
    FACE_IN,
    SITE,
    SLOPE_IN,
    SOURCE,
    SPAN,
    TARGET,
    WIDTH,
    check_arcs,
    dual_arcs,
)
from chiro.enumerate.representation.canonical_labelling import check_group, group_of
from chiro.enumerate.representation.classes import (
    AGAINST,
    ALL_VIEWS,
    SYMMETRIES,
    TABLE,
    VIEW,
    View,
    batch_of,
    check_classes,
)
from chiro.enumerate.representation.faces import check_turns, find_turns
from chiro.enumerate.representation.simple_cycles import check_cycles, find_cycles, new_cycles
from chiro.enumerate.representation.tables import ABSENT, check_naming, check_table, rename, to_table
from chiro.enumerate.representation.workspace import new_workspace
from chiro.enumerate.selecting.lookup import check_lookup, new_lookup
from chiro.enumerate.selecting.subarrangements import restrict
from chiro.runtime.jit import CHECKING

pytestmark = pytest.mark.bounds


@pytest.fixture
def table():
    """Three curves, with 24 automorphisms and 4 triangles."""
    return to_table(Arrangement.parse("C04(1,2,3)"))


@pytest.fixture
def cycles(table):
    found = new_cycles(1, 3)[0]
    find_cycles(table, found)
    return found


def changed(array, where, value):
    copy = array.copy()
    copy[where] = value
    return copy


def fails(reason, check, *arguments):
    with pytest.raises(AssertionError, match=reason):
        check(*arguments)


def test_table(table):
    check_table(table)
    fails("four columns", check_table, table[:, :-1].copy())
    fails("all four crossings or none", check_table, changed(table, (0, 5), ABSENT))
    fails("lies on its curve", check_table, changed(table, (0, 5), 8))
    fails("once around", check_table, changed(table, (0, [5, 6]), table[0, [6, 5]]))
    fails("every place", check_table, changed(table, (0, -1), 9))


def test_cycles(table, cycles):
    check_cycles(table, cycles)
    fails("one crossing", check_cycles, table, cycles[:, :-1].copy())
    fails("inverse", check_cycles, table, changed(cycles, (1, 0), cycles[1, 1]))


def test_turns(table):
    turns = new_workspace(3).turns
    find_turns(table, 0, turns)
    check_turns(table, 0, turns)
    fails("have a turn", check_turns, table, 0, changed(turns, 0, ABSENT))
    fails("another curve", check_turns, table, 0, changed(turns, 0, 4))
    fails("retraces", check_turns, table, 0, changed(turns, 0, turns[4]))


def test_naming():
    check_naming(np.array([2, 1, 4]))
    fails("numbers of curves", check_naming, np.array([2, 1, 6]))
    fails("each number once", check_naming, np.array([2, 3, 4]))


def test_group(table):
    group = group_of(table, 0, new_workspace(3))
    check_group(table, group)
    fails("identity", check_group, table, group[1:])
    fails("twice", check_group, table, changed(group, 2, group[1]))
    fails("keeps the table", check_group, to_table(Arrangement.parse("C36(1,2,3)")), group)
    fails("product", check_group, table, group[:-1])


def test_classes(table):
    tables, classes, _, _ = batch_of(table[None], 0, ALL_VIEWS)
    mobius = classes[:, VIEW] == View.MOBIUS
    check_classes(tables, classes)
    fails("order of their tables", check_classes, tables, changed(classes, (-1, TABLE), 1))
    fails("has a view", check_classes, tables, changed(classes, (0, VIEW), len(View)))
    fails("set of curves", check_classes, tables, changed(classes, (mobius, AGAINST), 8))
    fails("only Möbius and acyclic", check_classes, tables, changed(classes, (0, AGAINST), 2))
    fails("lacks curve 0", check_classes, tables, changed(classes, (mobius, AGAINST), 1))
    fails("has an element", check_classes, tables, changed(classes, (0, SYMMETRIES), 0))


@pytest.mark.parametrize("ties", [False, True])
def test_arcs(table, ties):
    arcs = dual_arcs(table, 0, ties)
    check_arcs(arcs)
    fails("order of their nodes", check_arcs, arcs[::-1].copy())
    fails("copy of its face", check_arcs, changed(arcs, (0, FACE_IN), 1))
    fails("slope", check_arcs, changed(arcs, (0, SLOPE_IN), 0))
    fails("crosses one curve", check_arcs, changed(arcs, (0, WIDTH), 2))
    fails("way back", check_arcs, arcs[:-1])


def test_automaton(table):
    automaton = crossing_automaton(table)
    arcs, firsts, transitions, _ = automaton
    check_automaton(automaton)

    def fails_with(reason, **parts):
        fails(reason, check_automaton, automaton._replace(**parts))

    nodes = arcs[transitions[:, ARC], TARGET]
    elsewhere = transitions[np.argmax(nodes != nodes[0]), NEXT_STATE]
    fails_with("leaves one state", transitions=transitions[:-1])
    fails_with("one node", transitions=changed(transitions, (0, NEXT_STATE), elsewhere))
    fails_with("leaves the node", arcs=changed(arcs, np.s_[:, SOURCE], arcs[:, SOURCE] ^ 1))
    fails_with("only new crossings", arcs=changed(arcs, np.s_[:, CROSSINGS], 1))
    last = firsts[firsts < firsts[-1]].max()  # the last state with transitions loses them, and is a dead end
    fails_with("at an end", firsts=np.minimum(firsts, last), transitions=transitions[:last])


def test_path(table):
    automaton = crossing_automaton(table)
    arcs, found = automaton.arcs, next(paths(automaton, 3))
    path = next(path for path in found if len(set(arcs[arc_of(path[:-1]), SITE])) < len(path) - 1)
    check_path(arcs, path)
    fails("inside its edge", check_path, arcs, changed(path, 0, point_at(arc_of(path[0]), 0)))
    fails("has an end", check_path, arcs, path[:-1])
    fails("closed walk", check_path, arcs, changed(path, -2, END))
    mirrored = point_at(arc_of(path[:-1]), SPAN - offset_of(path[:-1]))  # the points on each edge, in reverse order
    fails("cross itself", check_path, arcs, changed(path, np.s_[:-1], mirrored))


def test_knots(table, cycles):
    vertices, room = vertex_sets(3), np.empty(64, np.int64)
    knots = room[: find_knots(table, cycles, vertices, room)]
    check_knots(cycles, vertices, knots)
    fails("three curves or more", check_knots, cycles, vertices, changed(knots, 0, 1))
    fails("one run", check_knots, cycles, vertices, changed(knots, 0, knots[0] & knots[0] - 1))
    fails("in a disc", check_knots, cycles, vertices._replace(in_a_disc=0 * vertices.in_a_disc), knots)
    fails("twice", check_knots, cycles, vertices, changed(knots, 0, knots[1]))


def test_lookup(table):
    known = new_lookup(np.array([table] * 3), np.array([0, 1, 1]), np.array([1, 2, 4]))
    check_lookup(known)

    def fails_with(reason, **parts):
        fails(reason, check_lookup, known._replace(**parts))

    fails_with("empty or holds a key", slots=changed(known.slots, 0, 3))
    fails_with("power of two", slots=known.slots[:-1])
    fails_with("at most half", slots=np.zeros_like(known.slots))
    fails_with("every key is found", slots=changed(known.slots, known.slots == 0, -1))
    fails_with("union", values=np.array([1, 2, 4]))


def test_the_makers_check_just_in_the_run_with_bounds_checks(table, monkeypatch):
    """No damage here leads out of bounds, so the other run gives some nonsense."""

    def refusal(reason):
        return pytest.raises(AssertionError, match=reason) if CHECKING else nullcontext()

    assert (os.environ.get("NUMBA_BOUNDSCHECK") == "1") == CHECKING
    damaged = changed(table, (0, [5, 6]), table[0, [6, 5]])
    with refusal("each number once"):
        rename(table, np.array([0, 0, 4]), table.copy())
    with refusal("once around"):
        restrict(damaged, 0b111, table.copy())
    with refusal("once around"):
        find_cycles(damaged, new_cycles(1, 3)[0])
    with refusal("have a turn"):
        find_turns(changed(table, (0, 5), table[0, 6]), 0, new_workspace(3).turns)
    checked = []
    monkeypatch.setattr(automata, "check_automaton", checked.append)
    crossing_automaton(table)
    assert len(checked) == CHECKING


def test_every_check_is_called_and_only_under_the_switch():
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "enumerate").rglob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    checks = {node.name: node for node in nodes if isinstance(node, ast.FunctionDef) and node.name.startswith("check_")}

    def calls(roots):
        inside = (node for root in roots for node in ast.walk(root))
        return {node for node in inside if isinstance(node, ast.Name) and node.id in checks}

    switched = calls(node for node in nodes if isinstance(node, ast.If) and "CHECKING" in ast.unparse(node.test))
    assert {node.id for node in switched} == checks.keys() <= globals().keys()
    assert calls(trees) == switched | calls(checks.values())


@pytest.mark.parametrize("switch", ["0", "1"])
def test_a_check_is_compiled_into_a_kernel_only_under_the_switch(switch, tmp_path):
    program = """
import numpy as np
from chiro.enumerate.representation.tables import rename
table = np.array([[-1, -1, -1, -1, 0]], np.int8)
rename(table, np.array([0]), table.copy())
print("check_table" in rename.inspect_llvm(rename.signatures[0]))
"""
    environment = os.environ | {"NUMBA_BOUNDSCHECK": switch, "NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == str(switch == "1")
