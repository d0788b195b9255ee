"""What chiro does not read, but knows by sight. It is named, with what to convert it to."""

import re
from collections.abc import Sequence

from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line

_TO_BODIES = "write its shapes as rows x y or x y r, or as JSON bodies"
_GEOGEBRA = "copy the coordinates from GeoGebra's spreadsheet view, as rows x y or x y r"
_POLYMAKE = "this is polymake's {}, which chiro does not read; save what `print $p->POINTS` shows, for --from polymake"
_SHAPE = "(?:Multi)?(?:Point|LineString|Polygon)|GeometryCollection"
_SIGN = r"""["']?(?:[-+]?1|[-+0?]|None|null)["']?"""

_FILES = {
    r"<svg\b|<!DOCTYPE svg\b": f"this is SVG, which chiro does not read; convert it to Ipe, or {_TO_BODIES}",
    r"<geogebra\b": f"this is GeoGebra's XML, which chiro does not read; {_GEOGEBRA}",
    r"PK\x03\x04": "this is a ZIP archive, such as GeoGebra's .ggb or a spreadsheet's .xlsx, which chiro does not read;"
    f" {_GEOGEBRA}, or save the spreadsheet as CSV",
    r"%PDF-": "this is PDF, which chiro does not read; if Ipe has made it, convert it by `ipetoipe -xml`",
    r"p +cnf +[0-9]|c Arrangements of double": "this is a formula in the DIMACS format; `chiro verify FORMULA"
    " PROOF` checks a proof for it, and `chiro decode FORMULA ANSWER` reads a solver's models",
    r"<object\b.*polymake": _POLYMAKE.format("XML"),
}
_RECORDS = {
    rf"(?i)\b(?:{_SHAPE}) *+z?m? *+\([(\sa-z]{{0,40}}+[-+.0-9e]++ ++[-.0-9]": (
        f"this is WKT, which chiro does not read; {_TO_BODIES}"
    ),
    rf"""["']type["'] *+: *+["'](?:Feature|FeatureCollection|{_SHAPE})["']""": (
        f"this is GeoJSON, which chiro does not read; {_TO_BODIES}"
    ),
    r'"_ns" *+: *+\{\s*+"polymake"': _POLYMAKE.format("JSON"),
    rf"^[\[(]? *+{_SIGN}(?:[ ,]++{_SIGN}){{3,}}+[ ,]*+[\])]?$": (
        "this seems to be a list of signs; write them as one string, such as +-0+, with ? for one that is not known"
    ),
    r"""(?i)^\[\s*+["']?[CN][0-9]{2}\*?\(""": "this is a list of triples; write them without its brackets and quotes",
    r"^[^:]*[0-9][)\] ]*+(?:--?>|[→⟶]|\\(?:to|x?(?:long)?rightarrow|overset|stackrel)\b)[^:]*$": (
        "this seems to be a sequence of permutations; --from wiring reads it"
    ),
}


def refuse_file(start: str, line: int) -> None:
    """Raises if a file starts as one of another program's, or an XML file has such a root."""
    for pattern, cause in _FILES.items():
        if re.match(pattern, start):
            raise InputError(cause, line)


def explained(error: InputError, lines: Sequence[Line]) -> InputError:
    """The error for a record that has been refused, or a better one if the record is known by sight."""
    text = "\n".join(text for _, text in lines)
    return next((InputError(cause) for pattern, cause in _RECORDS.items() if re.search(pattern, text)), error)
