"""The join of arrangements of four curves."""

from support import database, naive

import chiro
from chiro.enumerate.representation.tables import to_table
from chiro.model.triple_types import type_of
from chiro.sat.join import fours_from, join
from chiro.validation import comparison
from chiro.validation.comparison import Comparison


def test_the_join_against_a_plain_one():
    outcomes = {type_of(a, 0, 1, 2): Comparison(a, 4, False, False, keep_models=True).outcome() for a in database(3)}
    fours = fours_from({kind: outcome.tables[:, :, :16] for kind, outcome in outcomes.items()})
    base = next(a for a in database(4) if len(set(join(fours, a, to_table(a)))) == 2)

    def extensions_of(triple):
        tables = Comparison(
            triple.relabel(dict(zip(triple.names, (1, 2, 3), strict=True))), 4, False, False
        )._inserted()
        return (comparison.from_table(table, (*triple.names, 5)) for batch in tables for table in batch)

    assert join(fours, base, to_table(base)) == (
        naive.maps_valid_on_fours(base, extensions_of),
        2 * chiro.count_extensions(base).curves,
    )
