"""Makes the figures of the manual, in `docs/images/`: python docs/figures.py"""

import json
from collections.abc import Iterable
from itertools import combinations, islice, product
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

import chiro
from chiro import data
from chiro.figures.bodies import touching_points
from chiro.figures.layout.splines import layout
from chiro.figures.style import FAINT, INK, colour, frame, save, write
from chiro.formats.evidence import realization_in
from chiro.sat.clauses.axioms import SURFACE_PATTERN

IMAGES = Path(__file__).parent / "images"
TAG = {"fontsize": 7, "zorder": 5, "bbox": {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.5}}


def side_by_side(*widths: float) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(sum(widths), min(widths)))
    figure.subplots_adjust(0, 0, 1, 1, 0, 0)
    return figure, list(figure.subplots(1, len(widths), width_ratios=widths))


def arrow(axes: Axes, start: complex, end: complex, ink: str) -> None:
    style = {"arrowstyle": "-|>", "color": ink, "linewidth": 0.8, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=style)


def rim_names(axes: Axes, names: str) -> None:
    for text in axes.texts:
        text.set_text(names[int(text.get_text()) - 1])


def phases() -> Figure:
    figure, (left, right) = side_by_side(4.2, 2.6)
    discs = chiro.Bodies.parse("-1 0 0.45 \n 1 0 0.45")
    left.set(xlim=(-2.1, 2.1), ylim=(-1.3, 1.3), aspect="equal")
    left.set_axis_off()
    for number, (x, name) in enumerate(((-1, "i"), (1, "j"))):
        left.add_patch(Circle((x, 0), 0.45, facecolor=(colour(number), 0.3), edgecolor=colour(number)))
        write(left, x, name, color=colour(number))
    for phase, ends in enumerate(touching_points(discs)):
        here, there = (complex(x / w, y / w) for x, y, w in ends)
        start, end = (here, there) if phase < 2 else (there, here)
        arrow(left, start - 0.3 * (end - start), end + 0.3 * (end - start), INK)
        write(left, there + 0.4 * (there - here), str(phase), **TAG)
    chiro.draw(pair := chiro.dual(discs), ax=right, strips=2)
    rim_names(right, "ij")
    for phase in range(4):
        write(right, layout(pair).spots()[0, 4 + phase], str(phase), **TAG)
    return figure


def surface() -> Figure:
    figure, (left, right) = side_by_side(3.6, 3.6)
    statements = [(part.strip()[0], part.strip()[2:].split()) for part in SURFACE_PATTERN.split("]")[:-1]]
    frame(left, 2.2)
    for centre, (curve, crossings) in zip((-1 + 1j, 1 + 1j, -1 - 1j, 1 - 1j), statements, strict=True):
        ink = colour("abcd".index(curve))
        left.add_patch(Circle((centre.real, centre.imag), 0.6, fill=False, edgecolor=ink, linewidth=1.3))
        write(left, centre, curve, color=ink)
        arrow(left, centre - 0.6j - 0.01, centre - 0.6j + 0.1, ink)
        for step, crossing in enumerate(crossings):
            write(left, centre + 0.6j * np.exp(2j * np.pi * step / 3), crossing, **TAG)

    def numbers(crossing: str) -> tuple[int, int]:
        return "abcd".index(crossing[0]) + 1, int(crossing[2])

    formula = chiro.Formula(4)
    for curve, crossings in statements[:3]:
        formula.add_clause([formula.cyclic("abcd".index(curve) + 1, *map(numbers, crossings))])
    example = min(islice(formula.arrangements(), 30), key=lambda one: one.digons)
    chiro.draw(example, ax=right)
    rim_names(right, "abcd")
    spots = layout(example).spots()
    for crossing in statements[3][1]:
        other, phase = numbers(crossing)
        write(right, spots[2, 4 * (other - 1) + phase], crossing, **TAG)
    return figure


def recorded_bodies(titles: dict[str, str], **options: Any) -> Figure:
    """The polygons of some theorems, side by side. Each title leads to the name of its theorem."""
    rows = [line for name in dict.fromkeys(titles.values()) for line in data.lines(f"theorems/{name}.bodies.jsonl")]
    families = list(map(chiro.Bodies.parse, rows))
    return chiro.draw(families, titles=list(titles), bitangents=False, **options)


def separation() -> Figure:
    return recorded_bodies({f"k = {k}": f"separation-{k}" for k in (2, 3, 4)}, size=4, labels=False, explain=False)


def convex_position() -> Figure:
    cases = (3, 5), (4, 5), (4, 6), (4, 7), (4, 8), (5, 6), (5, 7), (5, 8), (5, 9), (6, 7), (6, 8), (6, 9)
    return recorded_bodies(
        {f"k = {k}, n = {n}": f"convex-{k}-{n}" for k, n in cases}, labels=False, explain=False, hull=True, columns=4
    )


def free_bitangents() -> Figure:
    return recorded_bodies({f"{4 * n - 4} are free": "free-bitangents" for n in (3, 4, 5)}, labels=False)


def one_more_transversal() -> Figure:
    return recorded_bodies({f"k = {k}": f"transversal-{k}" for k in (3, 4, 5, 6)}, size=4.4, columns=2)


def explained() -> Figure:
    figure, (left, right) = side_by_side(3.2, 3.2)
    discs = [(0, 0, 1), (8, 0, 1), (4, 0.5, 1), (3, 4, 1.5)]
    chiro.draw(discs, ax=left, bitangents=False, explain="separable([4], [1, 2, 3]) and has_transversal([1, 2, 3])")
    chiro.draw(discs, ax=right, bitangents=False, pseudotriangulation=0)
    return figure


def pseudotriangulations() -> Figure:
    rows = [line.split("  # ") for line in data.lines("pseudotriangulations-4.txt.gz")]
    ends = [pick(rows, key=lambda row: int(row[1])) for pick in (min, max)]
    families = [chiro.realize(text) for text, _ in ends]
    return chiro.draw(
        families, titles=[f"One of {count}" for _, count in ends], bitangents=False, pseudotriangulation=0
    )


def bodies_and_curves() -> Figure:
    figure, (left, right) = side_by_side(3.4, 3)
    bodies = [(0, 0, 1), [(7, -1.2), (9, -0.6), (8.6, 1.1), (7.2, 0.8)], [(3, 0.4), (5.2, 0.6), (3.8, 2.8)]]
    chiro.draw(chiro.Bodies.parse(bodies), ax=left, transversals=True)
    chiro.draw(chiro.dual(bodies), ax=right, transversals=True)
    return figure


def four_discs() -> Figure:
    return chiro.draw([(0, 0, 1), (8, 0, 1), (4, 0.5, 1), (3, 4, 1.5)])


def four_inseparable() -> Figure:
    return chiro.draw(chiro.prove(4, data.text("theorems/separation-2.txt")).bodies, bitangents=False, explain=False)


def wiring() -> Figure:
    figure, (left, right) = side_by_side(2.4, 2.8)
    row = [(0, 0, 1), (8, 0, 1), (4, 0.5, 1)]
    chiro.draw(row, ax=left)
    chiro.draw(row, ax=right, wiring=True, transversals=True)
    return figure


def smallest_example() -> Figure:
    """The tangents have the letters of `realizability.md`."""
    arrangement, _, _, proof, _ = realization_in(json.loads(data.text("shortest-certificate.json")))
    nine = sorted({vector for row in proof.inequalities for vector in row[1:]})
    letters = dict(zip(nine, "abcdefghi", strict=True))
    figure, (left, right) = side_by_side(5, 5)
    chiro.draw(arrangement, ax=left)
    spots = layout(arrangement).spots()
    for vector, letter in letters.items():
        write(left, spots[proof.tangents[vector]], letter, **TAG | {"fontsize": 10})

    points, lines = pappus()
    choices = product(*([(a, b, c), (a, d, e)] for _, a, b, c, d, e in proof.inequalities))
    place = next(filter(None, (nx.vf2pp_isomorphism(incidences(some), incidences(lines)) for some in choices)))
    frame(right, 1.15)
    for line in lines:
        right.plot(points[list(line)].real, points[list(line)].imag, color=FAINT, linewidth=0.9)
    for vector, letter in letters.items():
        write(right, points[place[vector]], letter, **TAG | {"fontsize": 10})
    return figure


def pappus() -> tuple[np.ndarray, list[tuple[int, ...]]]:
    """Nine points of the complex plane, and the triples that are collinear."""
    upper, lower = ([(x, way * (0.55 + 0.15 * x), 1) for x in (-0.95, way * 0.1, 0.95)] for way in (1, -1))
    between = [
        np.cross(np.cross(upper[i], lower[j]), np.cross(upper[j], lower[i])) for i, j in combinations(range(3), 2)
    ]
    rays = np.array(upper + lower + between)
    lines = [triple for triple in combinations(range(9), 3) if abs(np.linalg.det(rays[list(triple)])) < 1e-9]
    return rays @ [1, 1j, 0] / rays[:, 2], lines


def incidences(triples: Iterable[tuple[int, ...]]) -> nx.Graph:
    """A loop tells a point from a triple."""
    return nx.Graph((point, end) for triple in triples for point in triple for end in (point, frozenset(triple)))


if __name__ == "__main__":
    simple = [line.split()[0] for line in data.lines("triple-types.txt") if line.startswith("C")]
    save(chiro.draw([f"{name}(1,2,3)" for name in simple], transversals=True), IMAGES / "order-3.svg")
    chiro.count(4, by="digons,triangles").save(IMAGES / "heat-map.svg")
    for make in (
        bodies_and_curves,
        explained,
        pseudotriangulations,
        phases,
        surface,
        separation,
        convex_position,
        free_bitangents,
        one_more_transversal,
        smallest_example,
        four_discs,
        four_inseparable,
        wiring,
    ):
        save(make(), IMAGES / f"{make.__name__.replace('_', '-')}.svg")
