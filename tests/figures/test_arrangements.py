"""A picture reads back as its arrangement."""

from dataclasses import replace
from itertools import combinations

import matplotlib.figure
import matplotlib.transforms
import numpy as np
import pytest
from scipy.spatial.distance import pdist
from support import shuffled, wandered
from support.examples import EVERY_KIND, SMALLEST, TRIPLES
from support.pictures import labelled

from chiro import Arrangement, InputError, draw
from chiro.figures.layout import splines as layout
from chiro.figures.layout.reading import outer_face_at, read_cycles, sampled, way_round
from chiro.model.cycles import name_text
from chiro.model.faces import outer_faces
from chiro.model.family import Family


def patches(axes, label):
    return [patch.get_path().vertices @ [1, 1j] for patch in axes.patches if patch.get_label() == label]


def drawn_curves(axes, arrangement):
    return [patches(axes, name_text(name)) for name in arrangement.names]


def check(arrangement):
    (axes,) = draw(arrangement).axes
    curves = drawn_curves(axes, arrangement)
    assert read_cycles(curves) == arrangement.cycles
    stars = [complex(*text.get_position()) for text in axes.texts if text.get_text() == "∞"]
    assert [outer_face_at(star, curves) for star in stars] == [arrangement.infinity] * (
        arrangement.infinity is not None
    )
    return curves


@pytest.mark.parametrize("step", [16, pytest.param(1, marks=pytest.mark.slow)])
def test_classes_of_order_3_read_back_and_show_their_transversals(step):
    arrangements = [shuffled(one, seed) for seed, one in enumerate(TRIPLES[::step])]
    for axes, arrangement in zip(draw(arrangements, transversals=True).axes, arrangements, strict=True):
        assert read_cycles(drawn_curves(axes, arrangement)) == arrangement.cycles
        # A face that the rim cuts comes in two parts, each with one stretch of the rim.
        outlines = patches(axes, "transversals")
        halves = sum(np.abs(outline[::3]).max() > 1 - 1e-9 for outline in outlines)
        assert len(outlines) - halves / 2 == arrangement.transversals


@pytest.mark.parametrize("family", EVERY_KIND[1:4] + EVERY_KIND[5:8], ids=str)
def test_any_kind_of_arrangement_reads_back(family):
    check(shuffled(wandered(family), 2))


@pytest.mark.parametrize("text", [*SMALLEST, "1: (+2 +3) (-2 -3); 2: (+1 -3) (-1 +3); 3: (+1 +2) (-1 -2)"])
def test_the_smallest_arrangements_read_back(text):
    check(Arrangement.parse(text))


def test_the_sign_of_infinity_stands_in_the_right_face():
    plain = Arrangement.parse("C04(1,2,3)")
    assert len(outer_faces(plain)) == 4
    for face in outer_faces(plain):
        arrangement = replace(plain, infinity=face)
        (axes,) = draw(arrangement, labels=False).axes
        curves, star = drawn_curves(axes, arrangement), complex(*axes.texts[0].get_position())
        # Seen from that face, the curves run the same way round exactly when they are not in `infinity`.
        ways = []
        for curve in curves:
            arc = min(map(sampled, curve), key=lambda arc: np.abs(arc - star).min())
            k = np.abs(arc[:-1] - star).argmin()
            ways.append(((star - arc[k]) / (arc[k + 1] - arc[k])).imag > 0)
        assert {curve for curve, way in enumerate(ways) if way != ways[0]} == arrangement.infinity


def crossings(curves):
    nodes = [np.concatenate([arc[::3] for arc in curve]) for curve in curves]
    common = {spot for one, other in combinations(nodes, 2) for spot in np.intersect1d(one, other)}
    return np.array([[spot.real, spot.imag] for spot in common])


@pytest.mark.slow
def test_crossings_of_order_8_are_far_apart():
    spots = crossings(check(wandered(Family(8), 0, 200)))
    assert len(spots) == 112 and pdist(spots).min() > 0.04


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    "family", [Family(8), Family(8, non_simple=True), Family(5, True, pseudolines=3, mobius=True)], ids=str
)
def test_many_large_arrangements(family):
    for seed, steps in enumerate((0, 100, 1000, 1000, 2000)):
        assert pdist(crossings(check(wandered(family, seed, steps)))).min() > 0.025


def test_arrowheads_point_along_their_curves():
    arrangement = Arrangement.parse("C33(1,-2,3)")
    (axes,) = draw(arrangement).axes
    heads = [patch.get_xy() @ [1, 1j] for patch in axes.patches if hasattr(patch, "get_xy")]
    arcs = [sampled(arc) for curve in drawn_curves(axes, arrangement) for arc in curve]
    for (tip, _, notch, *_), arc in zip(heads, arcs, strict=True):
        assert np.abs(arc - tip).argmin() > np.abs(arc - notch).argmin()


def test_a_tinted_strip_holds_just_the_points_of_the_strip():
    arrangement = Arrangement.parse("C25*(1,5,3)")
    (patch,) = labelled(draw(arrangement, strips=5).axes[0], "strip")
    arcs, chance = layout.layout(arrangement).curves[2], np.random.default_rng(0)
    spots = 0.97 * np.sqrt(chance.random(200)) * np.exp(2j * np.pi * chance.random(200))
    outline = patch.get_path().transformed(matplotlib.transforms.Affine2D().scale(1000))
    inside = [outline.contains_point((1000 * z.real, 1000 * z.imag)) for z in spots]
    assert inside == [way_round(z, arcs) is None for z in spots] and 0 < sum(inside) < 200
    with pytest.raises(InputError, match="no double pseudoline is named 2"):
        draw(arrangement, strips=[2])


@pytest.mark.parametrize(("text", "dots"), [("C04(1,2,3)", 0), ("N01(1,2,3)", 1), ("N12(1,2,3)", 4), ("0+++", 1)])
def test_each_tie_has_a_dot(text, dots):
    assert len(labelled(draw(text).axes[0], "tie")) == dots
