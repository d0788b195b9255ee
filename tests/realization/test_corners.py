"""What the corners tell is what the arrangement tells, also with ties and points."""

import pytest
from support.plain_plane import arrangement_of, random_bodies
from support.shapes import MIXED, random_family
from support.statements import FOR_EACH_WORD

from chiro import dual
from chiro.queries.answers import _outlines
from chiro.realization.bearings import Outline
from chiro.realization.corners import FromCorners
from chiro.statements.evaluation import Evaluation
from chiro.statements.reading import statement_of

TEXTS = [text.replace("(bodies)", "(bodies, 4)") for text in FOR_EACH_WORD.values() if "C22" not in text]
TEXTS += ["hull + free_bitangents + transversals", "sum(is_free(a, (b, 3)) for a, b in permutations(bodies, 2))"]


class Blind(FromCorners):
    """It has no arrangement to fall back on."""

    def __init__(self, unfolded, bodies):
        super().__init__(unfolded, None, [Outline([(x, y, 1) for x, y in corners]) for corners in bodies])


def counterclockwise(corners):
    if len(corners) == 1:
        return corners
    (a, b), (c, d), (e, f) = corners
    return corners if (c - a) * (f - b) > (d - b) * (e - a) else corners[::-1]


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 80), marks=pytest.mark.slow)], ids=str)
def test_each_atom(seeds):
    has_ties = False
    for seed in seeds:
        bodies = random_bodies(4, seed, side=[40, 4][seed % 2], points=[0, 0, 0.4][seed % 3])
        one = arrangement_of(bodies)
        has_ties |= not one.simple
        for text in TEXTS:
            unfolded = statement_of(text).on(one.names, ">")
            told = (
                Blind(unfolded, [counterclockwise(bodies[name]) for name in one.names]),
                Evaluation(unfolded, one),
            )
            for node in unfolded.nodes:
                assert told[0]._of_node(node) == told[1]._of_node(node), (bodies, unfolded.nodes[node])
    assert has_ties


@pytest.mark.parametrize("seeds", [range(4), pytest.param(range(4, 40), marks=pytest.mark.slow)], ids=str)
def test_each_atom_among_discs_and_segments(seeds):
    for seed in seeds:
        family = random_family(4, seed, [("disc",), MIXED][seed // 2 % 2], side=[40, 6][seed % 2])
        unfolded = statement_of(" + ".join(f"({text})" for text in TEXTS)).on(family.names, ">")
        told = FromCorners(unfolded, None, _outlines(family)), Evaluation(unfolded, dual(family))
        for node in unfolded.nodes:
            assert told[0]._of_node(node) == told[1]._of_node(node), (family, unfolded.nodes[node])
