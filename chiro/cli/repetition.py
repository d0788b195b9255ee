"""Options that are typed more than once. Those that can add up do so; of any other, the last counts, with a note."""

from typing import Any

import click

from chiro.cli.outcome import note


def tell_of_dropped_values(command: click.Command, arguments: list[str]) -> None:
    """click keeps only an option's last value. So the arguments are read again, by a twin that keeps them all."""
    options = [one for one in command.params if isinstance(one, click.Option)]
    twin = click.Command(command.name, params=list(map(_keeping_all, options)), add_help_option=False)
    typed = twin.make_context(command.name, list(arguments), resilient_parsing=True).params
    for option in options:
        if not option.multiple:
            *earlier, last = [_as_typed(option, value) for value in typed.get(option.name or "") or [None]]
            for dropped in dict.fromkeys(one for one in earlier if one != last):
                note(f"{dropped} is dropped: of a repeated option, only the last counts, here {last}")


def _keeping_all(option: click.Option) -> click.Option:
    names = ["/".join([*option.opts, *option.secondary_opts])] if option.secondary_opts else option.opts
    return click.Option([*names, option.name or ""], is_flag=option.is_flag or None, multiple=True, default=())


def _as_typed(option: click.Option, value: Any) -> str:
    if option.is_flag:
        return (option.opts if value else option.secondary_opts or option.opts)[-1]
    return f"{option.opts[-1]} {value}"
