"""Users' text, made safe for SVG and GraphML. Escaping is the writers' job; this is what they cannot escape."""

import re

_UNFIT_FOR_XML = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text, with a replacement character for each control character and each undecodable byte."""
    return _UNFIT_FOR_XML.sub("\ufffd", text)
