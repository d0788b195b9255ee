"""`chiro draw`."""

import json
import os

import pytest
from support import chiro
from support.pictures import BODIES, texts


def test_a_title_stays_text():
    title = r"$\frac{a$ </text><script>&amp; 群" + "\x01"
    done = chiro("draw", "-o", "-", "--no-labels", "--title", title, input="C04(1,2,3)")
    assert (done.returncode, done.stderr) == (0, "")
    assert texts(done.stdout) == [title[:-1] + "\ufffd"]


def test_a_bad_record_costs_only_its_own_picture(tmp_path):
    done = chiro("draw", "-o", tmp_path / "a.svg", input="C04(1,2,3).\nC99(1,2,3).\nC64(1,2,3).")
    assert done.returncode == 2 and "line 2" in done.stderr
    assert [text for text in texts((tmp_path / "a.partial.svg").read_text()) if text[0] == "C"] == ["C04", "C64"]
    assert not (tmp_path / "a.svg").exists()


@pytest.mark.parametrize("text", ["0 0 1\n3 0 1\n1 4", json.dumps({"bodies": BODIES})])
def test_the_command_recognises_bodies(text):
    assert texts(chiro("draw", "-o", "-", input=text).stdout) == ["1", "2", "3"]


def test_an_unknown_ending_is_refused(tmp_path):
    done = chiro("draw", "-o", tmp_path / "a.jpg", input="C04(1,2,3)")
    assert done.returncode == 2 and ".svg, .pdf or .png" in done.stderr and not list(tmp_path.iterdir())


def test_tikz_at_a_given_size(tmp_path):
    out = tmp_path / "figure.tex"
    done = chiro(
        "draw", "--size", "5.08cm", "--title", r"50% of \input{x}", "--strip", 1, "-o", out, input="N01(1,2,3)"
    )
    text = out.read_text()
    assert done.returncode == 0 and r"rectangle (144.00,162.00);" in text and text.count("controls") > 50
    assert r"{50\% of \textbackslash{}input\{x\}};" in text and text.count("{") == text.count("}")
    assert "no size" in chiro("draw", "--size", "big", "-o", out, input="C04(1,2,3)").stderr


def test_bodies_that_were_not_found_cost_no_other_picture():
    assert "<svg" in chiro("draw", "-o", "-", input='not found\n{"bodies": [{"point": [0, 0]}]}').stdout


@pytest.mark.slow
def test_the_settings_of_jupyter_and_of_the_user_do_not_reach_a_picture(tmp_path):
    (tmp_path / "matplotlibrc").write_text("savefig.facecolor: red\nsavefig.bbox: tight\n")
    environment = os.environ | {"MPLBACKEND": "inline-that-is-not-installed"}
    done = chiro("draw", "-o", "-", input="0 0 1", env=environment, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "") and "#ff0000" not in done.stdout
