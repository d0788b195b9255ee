"""Files and texts in the formats of other programs, and ways to read them."""

from fractions import Fraction

from chiro import Bodies, InputError, read
from chiro.formats.arrangements.writing import written
from chiro.formats.parsing.reading import Reading
from chiro.formats.subjects import records
from chiro.geometry.bodies import Disc, Point
from chiro.runtime.lines import text_lines
from support.paths import CASES

TWO_DISCS_AND_A_POINT = Bodies(
    (1, 2, 3),
    (
        Disc(Fraction(0), Fraction(0), Fraction(3, 2)),
        Disc(Fraction(21, 4), Fraction(-1), Fraction(1)),
        Point((Fraction(2), Fraction(9, 2))),
    ),
)
DISCS = "0 0 1\n4 0 1.5\n9 1 1\n"

FILES = CASES / "files"
FIVE = [(0, 0), (9, 1), (4, 8), (5, 3), (8, 7)]
SIGNS = "+++--++--+"

POLYMAKE_ROWS = "".join(f"1 {x} {y}\n" for x, y in FIVE)
CDD = f"V-representation\nbegin\n5 3 integer\n{POLYMAKE_ROWS}end\n"


def signs_in(path, *arguments, **options):
    return [written(one, "signs") for one in read(path, *arguments, **options)]


def ipe(*pages, head=""):
    style = '<ipestyle name="basic"><symbol name="mark/disk(sx)"><path>0.6 0 0 0.6 0 0 e</path></symbol></ipestyle>'
    body = "".join(f"<page>\n{page}\n</page>\n" for page in pages)
    return f'<?xml version="1.0"?>\n<!DOCTYPE ipe SYSTEM "ipe.dtd"{head}>\n<ipe version="70218">{style}\n{body}</ipe>\n'


def only_record(text, form=None, reader=records):
    (record,) = reader(text_lines(text), Reading(form))
    return record


def accepted(text):
    return [not isinstance(record.value, InputError) for record in records(text_lines(text))]
