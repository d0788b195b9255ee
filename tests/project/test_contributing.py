"""The worked examples of `docs/contributing.md`, applied to a copy of the source."""

import ast
import json
import re
import shutil
import subprocess
import sys
import textwrap
from collections import Counter

import pytest
from support import ROOT

PAGE = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")
PIECES = re.findall(r"^```python\n# (\S+), (.*?)\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
NAME, OPTION = "pierced_triples", "--pierced-triples"


def defined_by(statement):
    match statement:
        case ast.ClassDef(name=name) | ast.Assign(targets=[ast.Name(id=name)]):
            return name
        case ast.AnnAssign(target=ast.Name(id=name)):
            return name


def inserted(source, place, code):
    """The place is `among the imports`, `before NAME` or `at the end of NAME`."""
    statements, lines = ast.parse(source).body, source.splitlines(keepends=True)
    if place == "among the imports":
        line = max(one.end_lineno for one in statements if isinstance(one, ast.Import | ast.ImportFrom))
    else:
        relation, _, name = place.rpartition(" ")
        (named,) = (one for one in statements if defined_by(one) == name)
        end = named.end_lineno if isinstance(named, ast.ClassDef) else named.end_lineno - 1  # inside the bracket
        line, indent = {"before": (named.lineno - 1, ""), "at the end of": (end, "    ")}[relation]
        code = textwrap.indent(code, indent)
    return "".join([*lines[:line], code, *lines[line:]])


def pierced(triples):
    """From the terms of a chirotope: these are the types that have no transversal."""
    types = re.findall(r"([CN]\d\d)\*?\(", triples)
    assert types
    return sum(kind not in ("C04", "N01", "N03", "N06", "N12") for kind in types)


def test_each_piece_has_its_place():
    for path, place, code in PIECES:
        source = (ROOT / path).read_text(encoding="utf-8")
        assert ast.dump(ast.parse(inserted(source, place, code))) != ast.dump(ast.parse(source))


@pytest.mark.exhaustive
def test_the_pieces_make_a_statistic_and_a_word(tmp_path):
    for folder in ("chiro", "enumerate", "sat", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    assert len(PIECES) == PAGE.count("```python\n") and len({path for path, _, _ in PIECES}) == 4 + 3
    for path, place, code in PIECES:
        file = tmp_path / path
        file.write_text(inserted(file.read_text(encoding="utf-8"), place, code), encoding="utf-8")

    def python(*arguments, given=()):
        """Python looks in its working folder first, so it imports the copy."""
        done = subprocess.run(
            [sys.executable, *arguments], input="\n".join(given), cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0 and "excluded" not in done.stderr, done.stderr
        return done.stdout.splitlines()

    def chiro(command, given=()):
        return python("-m", "chiro", *command.split(), given=given)

    def records(command, given=()):
        return [json.loads(line) for line in chiro(f"{command} --json", given)]

    def table(family):
        return {row[NAME]: row["arrangements"] for row in records(f"count {family} --by {NAME} --jobs 1")}

    command, shown = re.search(r"^\$ chiro (.*?)\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL).groups()
    assert chiro(command) == shown.splitlines()

    exposed = "all(is_exposed(a)for(a)in(bodies))"
    (found,) = records(f"crosscheck 4 --plane --where {exposed} --jobs 1")
    assert found["agree"] and 0 < found["sat"] < records("count 4 --plane")[0]["chirotopes"]
    assert chiro(f"generate 4 --plane --where not({exposed})")

    classes = chiro("enumerate 4 --to triples --jobs 1")
    values = [pierced(one) for one in classes]
    assert table("4") == Counter(values) and set(values) == {0, 1, 2, 3, 4}
    assert chiro(f"enumerate 4 {OPTION} 1..2 --to triples --jobs 1") == [
        one for one in classes if pierced(one) in (1, 2)
    ]
    assert [row[NAME] for row in records("info", classes[:1500])] == values[:1500]  # plain at first, then compiled
    batches = f"import chiro; print([int(k) for batch in chiro.batches(4, jobs=1) for k in batch.{NAME}])"
    assert python("-c", batches) == [str(values)]

    for family in ("3 --non-simple", "3 --marked", "3 --pseudolines 1"):
        members = chiro(f"enumerate {family} --jobs 1")
        assert table(family) == Counter(row[NAME] for row in records("info", members))

    generated = chiro(f"generate 4 {OPTION} 1 --all --up-to-isomorphism --to triples")
    assert [pierced(one) for one in generated] == [1] * values.count(1)
    for row in records(f"count 3 --non-simple --by {NAME}"):
        generated = chiro(f"generate 3 --non-simple {OPTION} {row[NAME]} --all --to triples")
        assert [pierced(one) for one in generated] == [row[NAME]] * row["chirotopes"]

    (most,) = records(f"search 4 --maximize {NAME} --jobs 1")
    assert (most["value"], most["classes"]) == (4, values.count(4))
    (most,) = records(f"search 5 --maximize {NAME} --target 10 --time-limit 600 --jobs 1")
    assert most["value"] == 10
