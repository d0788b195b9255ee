"""Plain text in LaTeX, such that pdflatex sets it with no package loaded."""

import re
import unicodedata

from chiro.runtime.notes import notes

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "\ufffd": "?"}
)
_LIGATURE = re.compile(r"-(?=-)|[!?`](?=`)|'(?=')")

_KNOWN = re.compile(r"[ -~\n¡£§©®°¶¿À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿŁłŒœ\u0131\u2013\u2014\u2018\u2019“”†‡•…€]")
"""What pdflatex reads by itself."""

_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0323"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvcd", strict=True))

_GREEK = (
    r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma"
    r" \sigma \tau \upsilon \varphi \chi \psi \omega"
)
_CAPITALS = r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega"
_SYMBOLS = (
    r"≤\leq ⩽\leq ≥\geq ⩾\geq ≠\neq ≈\approx ≡\equiv ≅\cong ≃\simeq ≺\prec ≻\succ ≪\ll ≫\gg ∝\propto ±\pm ∓\mp ÷\div"
    r" ·\cdot ⋅\cdot ⋯\cdots ∘\circ ∞\infty ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ∩\cap ∅\emptyset"
    r" ∀\forall ∃\exists ¬\neg ∧\wedge →\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ⇒\Rightarrow"
    r" ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto ∑\sum ∏\prod ∫\int √\surd ∂\partial ∇\nabla ⊥\perp ∥\parallel ∠\angle"
    r" △\triangle ⊕\oplus ⊗\otimes ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle ϕ\phi ϵ\epsilon ϑ\vartheta"
    " \u2212- \u2032' \u2033'' \u00d7\\times \u2217\\ast \u222a\\cup \u2228\\vee \u223c\\sim \u2216\\setminus"
    " \u2223\\mid \u2113\\ell \u2044/"
)
_MATHEMATICS = (
    dict(zip(map(chr, range(0x3B1, 0x3CA)), _GREEK.split(), strict=True))
    | dict(zip(map(chr, range(0x391, 0x3AA)), (rf"\mathrm{{{one}}}" for one in _CAPITALS.split()), strict=True))
    | {entry[0]: entry[1:] for entry in _SYMBOLS.split()}
)
_RAISED = {"<super>": "^", "<sub>": "_"}


def escaped(text: str) -> str:
    """No character is a command, and no two melt into another, as `--` would into a dash."""
    plain = _LIGATURE.sub(r"\g<0>{}", unicodedata.normalize("NFC", text).translate(_ESCAPES))
    return "".join(_set(character) or _only_with_unicode(character) for character in plain)


def _set(character: str) -> str | None:
    """The character for pdflatex, if that has it or something like it."""
    if _KNOWN.match(character):
        return character
    if character.isspace():
        return " "
    if character in _MATHEMATICS:
        return f"${_MATHEMATICS[character]}$"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and marks and set(marks) <= _ACCENTS.keys():
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}"
        return base
    if (simpler := unicodedata.normalize("NFKC", character)) == character:
        return None
    parts = [_set(one) if not one.isascii() else one.translate(_ESCAPES) for one in simpler]
    if None in parts:
        return None
    text, place = "".join(map(str, parts)), _RAISED.get(unicodedata.decomposition(character).partition(" ")[0])
    return rf"${{}}{place}{{\mbox{{\scriptsize {text}}}}}$" if place else text


def _only_with_unicode(character: str) -> str:
    notes.warning(f"pdflatex lacks the character {character!r} and sets a question mark; lualatex and xelatex keep it")
    return rf"\ifdefined\Umathchar {character}\else?\fi{{}}"
