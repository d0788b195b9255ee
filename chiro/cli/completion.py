"""`chiro completion`."""

import click
from click.shell_completion import get_completion_class

from chiro.cli.output import output

VARIABLE = "_CHIRO_COMPLETE"
"""The scripts run chiro with this set, to ask what may follow."""


@click.command("completion")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
def command(shell: str) -> None:
    """Print a script that lets the shell complete chiro's commands.

    The Tab key then completes commands, options, formats and statistics. Put one of these lines into ~/.bashrc, into
    ~/.zshrc after compinit, or into ~/.config/fish/config.fish.

    \b
    Example:
      eval "$(chiro completion bash)"
      eval "$(chiro completion zsh)"
      chiro completion fish | source
    """
    script = get_completion_class(shell)
    assert script
    with output(None) as results:
        results.line(script(click.get_current_context().find_root().command, {}, "chiro", VARIABLE).source())
