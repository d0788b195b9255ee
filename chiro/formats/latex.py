"""Plain text in LaTeX."""

import re

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "∞": r"$\infty$", "\N{PRIME}": "$'$", "\ufffd": "?"}
)
_LIGATURE = re.compile(r"-(?=-)|[!?`](?=`)|'(?=')")


def escaped(text: str) -> str:
    """No character is a command, and no two melt into another, as `--` would into a dash."""
    return _LIGATURE.sub(r"\g<0>{}", text.translate(_ESCAPES))
