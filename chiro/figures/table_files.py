"""The file that a table's name asks for: text for another program, or a chart."""

from collections.abc import Iterable, Sequence

from chiro.formats.sheets import WRITERS, Sheet
from chiro.runtime.errors import InputError
from chiro.runtime.files import Location, ending_of

CHARTS = ("svg", "pdf", "png")
ENDINGS = (*WRITERS, *CHARTS)


def require_ending(path: Location, by: Sequence[str]) -> None:
    """Refuses a name under which a table by these statistics cannot be written."""
    if (ending := ending_of(path)) not in ENDINGS:
        raise InputError(f"{path}: the name of a table must end in one of {', '.join(f'.{one}' for one in ENDINGS)}")
    if ending in CHARTS and len(by) not in (1, 2):
        raise InputError(
            f"{path}: a chart shows a count by one statistic or two, as with --by digons; other tables can be written"
            " as .csv, .tsv, .tex or .json"
        )


def content(sheet: Sheet, ending: str) -> Iterable[bytes]:
    if ending in WRITERS:
        return map(str.encode, WRITERS[ending](sheet))
    from chiro.figures.charts import chart
    from chiro.figures.style import rendered

    return [rendered(chart(sheet), ending)]
