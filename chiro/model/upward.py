"""The only imports that point upward, for the conveniences of the model's classes: reading texts, and pictures.

Each is made when it is called, so that importing the model loads nothing above it.
"""

import html
from base64 import b64encode
from typing import Any

from chiro.runtime.errors import InputError


def parsed_arrangement(given: object) -> Any:
    from chiro.formats.inputs import as_arrangement, as_subject

    return as_arrangement(as_subject(given))


def parsed_triple_map(given: object) -> Any:
    from chiro.formats.inputs import as_subject, as_triple_map

    return as_triple_map(as_subject(given))


def parsed_bodies(given: object) -> Any:
    from chiro.formats.inputs import as_bodies

    return as_bodies(given)


def parsed_patterns(given: Any, from_files: bool = True) -> Any:
    from chiro.formats.patterns import patterns_of

    return patterns_of(given, from_files)


def value(statement: Any, let: Any, arrangement: Any) -> Any:
    from chiro.statements.evaluation import value_of
    from chiro.statements.reading import statement_of

    return value_of(statement_of(statement, let), arrangement)


def line_among(family: Any, *arguments: Any) -> Any:
    from chiro.geometry import witnesses

    return witnesses.line_among(family, *arguments)


def picture(subject: Any) -> str | None:
    """The text of an SVG file, unless the subject cannot be drawn."""
    from chiro.figures.gallery import svg

    try:
        return svg(subject)
    except InputError:
        return None


def captioned(text: str, subject: Any = None) -> str:
    """HTML with a text, and below it the picture of a subject, if there is one."""
    drawn = subject is not None and picture(subject)
    image = f'<img src="data:image/svg+xml;base64,{b64encode(drawn.encode()).decode()}">' if drawn else ""
    return f"<p>{html.escape(text)}</p>{image}"
