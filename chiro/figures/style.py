"""What all pictures share: colours, plain text, and files that are the same on every run."""

import io
import os
import re
import warnings
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chiro.figures.ipe import ipe
from chiro.figures.tikz import tikz
from chiro.runtime.errors import InputError
from chiro.runtime.files import ending_of, whole_file
from chiro.runtime.lines import printable

PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#999933", "#56B4E9", "#000000", "#882255")
"""Okabe and Ito's colours for colour-blind readers, with olive for their second orange and wine red for yellow."""

INK, FAINT, SHADE = "#222222", "#8A8A8A", "#DCDCDC"

_DASHES = ("solid", (0, (7, 1, 1, 1)), (0, (1, 1)))
_WRITERS = {"tex": tikz, "tikz": tikz, "ipe": ipe}
_INCHES = {"": 1, "in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1 / 72}
_NO_DATE: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_SETTINGS: Any = {"svg.fonttype": "none", "svg.hashsalt": "chiro", "pdf.fonttype": 42}


@dataclass(frozen=True)
class Details:
    """What a picture shows, as `draw` describes it."""

    transversals: bool = False
    labels: bool = True
    bitangents: bool = True
    strips: tuple[int, ...] = ()


class Picture(Figure):
    """A figure that a notebook shows without pyplot."""

    def _repr_svg_(self) -> str:
        return rendered(self, "svg").decode()


def forget_user_settings() -> None:
    """For a command, whose pictures are not to depend on a `matplotlibrc`. A program in Python keeps its own."""
    matplotlib.rcdefaults()


def colour(number: int) -> str:
    return PALETTE[number % len(PALETTE)]


def dashes(number: int) -> Any:
    """The style of line that tells curves of one colour apart."""
    return _DASHES[number // len(PALETTE) % len(_DASHES)]


def inches_in(size: float | str) -> float:
    """A length such as `"6cm"`. A bare number is in inches."""
    length = re.fullmatch(r"([0-9]*\.?[0-9]+) *(in|cm|mm|pt|)", str(size).strip())
    if not length or not 1 <= (inches := float(length[1]) * _INCHES[length[2]]) <= 50:
        raise InputError(f"{size!r} is no size; give 1 to 50 inches, or a length such as 6cm, 60mm or 200pt")
    return inches


def frame(axes: Axes, reach: float) -> None:
    """Shows the square about the origin that reaches this far, with no axes."""
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.set_axis_off()


def write(axes: Axes, spot: complex, text: str, **style: Any) -> None:
    """Centres a text on a point. None of its characters is read as mathematics or markup."""
    axes.text(spot.real, spot.imag, printable(text), ha="center", va="center", parse_math=False, usetex=False, **style)


def picture_format(path: str | os.PathLike[str]) -> str:
    """The format that a file's name asks for."""
    if (form := ending_of(path)) not in (*_NO_DATE, *_WRITERS):
        raise InputError(
            f"{os.fspath(path)}: the name of a picture must end in .svg, .pdf or .png, in .tex for TikZ, or in .ipe"
        )
    return form


def rendered(figure: Figure, form: str) -> bytes:
    if form in _WRITERS:
        return _WRITERS[form](figure).encode()
    stream = io.BytesIO()
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        if form == "svg":  # the viewer's fonts draw the text
            warnings.filterwarnings("ignore", "Glyph .* missing")
        dots = min(300, 6000 / max(figure.get_size_inches()))
        figure.savefig(stream, format=form, dpi=dots, metadata=_NO_DATE[form])
    return stream.getvalue()


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    content = rendered(figure, picture_format(path))
    with whole_file(path) as stream:
        stream.write(content)
