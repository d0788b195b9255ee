"""Tables for other programs, which read them back."""

import csv
import io
import json
import re
import subprocess

import pytest
from support import chiro

from chiro.formats.sheets import WRITERS, Sheet, html_text

HUGE = 3_749_648_948_052_833_301
TEXTS = ["=1+1", "-x", "+1", "@a", "1/3", "3:4", 'a "b", c\td', r"[50%] & #1_{~}^\ <$>| --z", "*", "Möbius"]


def written(ending, rows, **how):
    return "".join(WRITERS[ending](Sheet(rows, **how)))


@pytest.mark.parametrize(("ending", "separator"), [("csv", ","), ("tsv", "\t")])
def test_numbers_stay_exact_and_texts_stay_texts(ending, separator, caplog):
    text = written(ending, [{"text": text, "number": HUGE, "less": -1} for text in TEXTS])
    rows = list(csv.DictReader(io.StringIO(text), delimiter=separator))
    assert [row["text"] for row in rows] == [f"'{text}" for text in TEXTS[:6]] + TEXTS[6:]
    assert {(row["number"], row["less"]) for row in rows} == {(str(HUGE), "-1")} and "15 digits" in caplog.text


def test_the_columns_are_those_of_all_rows():
    rows = [{"faces": {10: 1, 3: 2}, "list": [(1, 2), (3,)]}, {"faces": {2: 5}, "list": [], "hull": 4}]
    assert written("csv", rows) == 'faces_2,faces_3,faces_10,list,hull\n0,2,1,"[1 2], [3]",\n5,0,0,,4\n'
    assert json.loads(written("json", rows)) == json.loads(json.dumps(rows))
    assert written("csv", [], headings=("digons", "arrangements")) == "digons,arrangements\n"
    assert json.loads(written("json", [])) == []


def test_html_is_escaped():
    assert "<td>&lt;b&gt;</td><td>yes</td>" in html_text(Sheet([{"a": "<b>", "b": True}]))


@pytest.mark.slow
def test_latex_compiles_and_shows_the_texts(tmp_path):
    rows = [{"text": text, "arrangements": HUGE} for text in TEXTS * 9]
    (tmp_path / "texts.tex").write_text(written("tex", rows, by=("text",)), encoding="utf-8")
    (tmp_path / "none.tex").write_text(written("tex", [], by=("free_bitangents",), headings=("free_bitangents",)))
    commands = {
        "count": ["count", 3, "--shard", "1/2"],
        "by": ["count", 3, "--plane", "--by", "free-bitangents,hull"],
        "info": ["info", "C04(1,2,3)", "0 0 1\n5 0 1\n9 1 1"],
        "table": ["table", "--max-seconds", 0],
    }
    for name, command in commands.items():
        assert chiro(*command, "-o", tmp_path / f"{name}.tex").returncode == 0
    parts = "".join(rf"\input{{{name}}}\par " for name in ("texts", "none", *commands))
    main = rf"\documentclass{{article}}\usepackage{{booktabs}}\showoutput\begin{{document}}{parts}\end{{document}}"
    (tmp_path / "main.tex").write_text(main)
    done = subprocess.run(["pdflatex", "-halt-on-error", "main"], cwd=tmp_path, capture_output=True, input=b"")
    log = (tmp_path / "main.log").read_text(errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    shown = "".join(re.findall(r"^\.+\\OT1/cmr/m/n/10 (\S+)", log, re.MULTILINE))
    assert shown.count(str(HUGE)) == len(rows) and shown.count("[50%]&#1") == shown.count("--z") == 9
    assert r"Overfull \vbox" not in log
