"""The public names, arguments, options and JSON keys. A release may add to them, and may take nothing away."""

import inspect
import json

import pytest
from support import CASES, PAIR, ROOT
from support import chiro as run

import chiro
from chiro.cli import cli

PROMISED = json.loads((ROOT / "tests" / "stored" / "promises.json").read_text())


def parameters(function):
    """The arguments in order. One that must be named has a star, and a default follows `=`."""
    return [
        "*" * (p.kind == p.KEYWORD_ONLY) + p.name + (f"={p.default!r}" if p.default is not p.empty else "")
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]


def find(name):
    """A public object, or the class of one of the results that public functions give."""
    head, _, attribute = name.partition(".")
    pair = chiro.Arrangement.parse(PAIR)
    results = {
        "Answer": lambda: chiro.prove(2, "True"),
        "ClassArrays": lambda: next(chiro.batches(2)),
        "Classification": lambda: chiro.classify(2),
        "Decoded": lambda: chiro.decode(CASES / "others" / "two.cnf", CASES / "others" / "model-before-status.txt"),
        "Estimate": lambda: chiro.estimate(4, sample=2),
        "PublishedFigure": lambda: next(chiro.table(0)),
        "Solution": chiro.Formula(2).solve,
        "Verification": lambda: chiro.verify("not found"),
        "Count": lambda: chiro.count(2),
        "Crosscheck": lambda: chiro.crosscheck(3),
        "ExtensionCount": lambda: chiro.count_extensions(pair),
        "Extreme": lambda: chiro.search(2, maximize="digons"),
        "Group": pair.automorphisms,
        "Linearization": lambda: chiro.linearize(pair),
        "Realizability": lambda: chiro.realizability(pair),
        "Relabelling": lambda: pair.automorphisms().elements[0],
        "Verdict": lambda: chiro.check(PAIR),
        "Arrangement": pair.in_plane,
        "Bodies": lambda: chiro.realize(pair),
        "Formula": lambda: chiro.Formula(2),
        "InputError": lambda: chiro.InputError("cause", 1),
        "TripleMap": pair.chirotope,
    }
    return getattr(results[head](), attribute) if attribute else getattr(chiro, head)


def test_the_public_names():
    assert sorted(chiro.__all__) == [name for name in sorted(PROMISED["python"]) if "." not in name]


@pytest.mark.parametrize("name", PROMISED["python"])
def test_python(name):
    found, promised = find(name), PROMISED["python"][name]
    if promised is not None:
        now = parameters(found)
        positional = [p for p in promised if not p.startswith("*")]
        assert now[: len(positional)] == positional and set(promised) <= set(now)
        assert all("=" in p for p in set(now) - set(promised)), "a new argument needs a default"


def test_commands_and_options():
    options = {
        name: {opt for p in command.params for opt in p.opts + p.secondary_opts}
        for name, command in cli.commands.items()
    }
    assert all(set(promised) <= options[name] for name, promised in PROMISED["options"].items())


@pytest.mark.parametrize(("command", "text", "keys"), PROMISED["json"], ids=[row[0] for row in PROMISED["json"]])
def test_json_keys(command, text, keys):
    assert set(keys) <= run(*command.split(), "--json", input=text).records()[0].keys()
