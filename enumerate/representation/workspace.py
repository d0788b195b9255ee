"""Room for the kernels to work in, so that they need not allocate."""

from typing import NamedTuple

import numpy as np

from chiro.enumerate.representation.faces import EDGES, FLAGS, FaceSizes, Regions, Turns
from chiro.enumerate.representation.tables import Namings, Tables, new_tables
from chiro.runtime.jit import Integers


class Workspace(NamedTuple):
    """For tables of one size, and for one thread."""

    namings: Namings
    """Only the identity keeps a flag, so a group has no more elements than there are flags on disc
    sides. That is half of the rows, and each element is tried with at most two orientations of a new curve."""
    tables: Tables
    """Two tables."""
    turns: Turns
    sizes: FaceSizes
    listed: Integers
    """Some flags, or the names of some faces."""
    per_curve: Integers
    """Three rows with an entry for each curve: its weight, a walker's first crossing with it, and how far that is."""
    regions: Regions


def new_workspace(curves: int) -> Workspace:
    flags = FLAGS * curves
    return Workspace(
        namings=np.empty((flags, curves), np.int64),
        tables=new_tables(2, curves),
        turns=np.empty(flags, np.int16),
        sizes=np.empty(flags, np.int16),
        listed=np.empty(flags, np.int64),
        per_curve=np.empty((3, curves), np.int64),
        regions=np.empty(EDGES, np.int64),
    )
