"""`chiro completion`, and what the shell is offered."""

import os
import subprocess
import sys
from pathlib import Path

import click
import pytest
from click.shell_completion import ShellComplete
from support import chiro

from chiro.cli import cli


def offered(line):
    *words, last = line.split(" ")
    found = ShellComplete(cli, {}, "chiro", "").get_completions(words, last)
    return [item.value if item.type == "plain" else f"<{item.type}>" for item in found]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("cr", ["crosscheck"]),
        ("count 3 --non", ["--non-simple"]),
        ("convert --to tr", ["triples"]),
        ("count 3 --by tr", ["triangles", "transversals"]),
        ("count 3 --by triangles,tr", ["triangles,transversals"]),
        ("search 5 --maximize free", ["free-bitangents"]),
        ("count 3 --avoid C2", ["C22", "C25", "C25*"]),
        ("count 3 --avoid my", ["<file>"]),
        ("crosscheck 3 --without s", ["surface"]),
        ("generate 3 --solver cadical19", ["cadical195"]),
        ("check a", ["<file>"]),
    ],
)
def test_offers(line, words):
    assert offered(line) == words


def test_every_file_and_folder_is_completed():
    for command in cli.commands.values():
        for option in (one for one in command.params if isinstance(one, click.Option)):
            if kind := {"FILE": "<file>", "OUT": "<file>", "DIR": "<dir>"}.get(option.metavar):
                assert offered(f"{command.name} {option.opts[0]} ") == [kind], option
    assert "_CHIRO_COMPLETE=zsh_complete" in chiro("completion", "zsh").stdout


SCRIPTS = {
    "bash": 'eval "$(chiro completion bash)"; COMP_WORDS=(chiro count --by dig) COMP_CWORD=3;'
    ' _chiro_completion chiro; echo "${COMPREPLY[@]}"',
    "zsh": 'compdef() { }; compadd() { print -r -- ${(P)@[-1]} }; eval "$(chiro completion zsh)";'
    " words=(chiro count --by dig) CURRENT=4; _chiro_completion",
    "fish": "chiro completion fish | source; complete -C 'chiro count --by dig'",
}


@pytest.mark.slow
@pytest.mark.parametrize("shell", SCRIPTS)
def test_in_the_shell_itself(shell, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "HOME": str(tmp_path)}
    done = subprocess.run([shell, "-c", SCRIPTS[shell]], env=environment, capture_output=True, text=True)
    assert done.stdout.split() == ["digons"], done
