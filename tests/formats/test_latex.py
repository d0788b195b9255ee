"""Any text can stand in a figure or a table for LaTeX."""

import subprocess

import pytest
from support import chiro

from chiro.formats.latex import escaped


def test_mathematics_and_accents_become_commands(caplog):
    assert escaped("χ ≤ 3 \u2212 é ő") == r"$\chi$ $\leq$ 3 $-$ é \H{o}" and not caplog.text
    assert "Umathchar 凸" in escaped("凸") and "lualatex" in caplog.text


@pytest.mark.slow
def test_pdflatex_takes_every_figure_and_character(tmp_path):
    for name, command in {
        "curves": ["C22(2,1,3)"],
        "wires": ["C22(2,1,3)", "--wiring"],
        "discs": ["0 0 1\n4 0 1\n2 3", "--explain", "separable([3], [1, 2])", "--hull", "--free-bitangents"],
    }.items():
        assert chiro("draw", *command, "--title", "χ ≤ 3, P₅(7) & 100%", "-o", tmp_path / f"{name}.tex").returncode == 0
    codes = [*range(0x20, 0x7F), *range(0xA0, 0x460), *range(0x1D00, 0x2400), 0x2A7D, 0x51F8, 0xFB01, 0x1D538, 0x1F600]
    text = "\n".join(escaped(chr(code)) for code in codes)
    figures = r"\input{curves}\par\input{wires}\par\input{discs}\par "
    source = rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{figures}{text}\end{{document}}"
    (tmp_path / "paper.tex").write_text(source, encoding="utf-8")
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, [line for line in done.stdout.splitlines() if line.startswith(b"!")]
