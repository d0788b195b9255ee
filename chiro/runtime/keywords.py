"""Keywords that several public functions take, each described in one place."""

import inspect
import re
import textwrap
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


class Keyword(NamedTuple):
    """A keyword in Python, and the option of the same name on the command line."""

    name: str
    annotation: object
    default: object
    description: str

    @property
    def option(self) -> str:
        return option_for(self.name)


def option_for(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def taking(*keywords: Keyword) -> Callable[[Function], Function]:
    """The function's last parameter, `**keywords`, stands for just these.

    The signature lists them in place of `**keywords`, and so does the docstring.
    """

    def decorate(function: Function) -> Function:
        signature, only = inspect.signature(function), inspect.Parameter.KEYWORD_ONLY
        *own, _ = signature.parameters.values()
        shared = (inspect.Parameter(one.name, only, default=one.default, annotation=one.annotation) for one in keywords)
        positional = sum(parameter.kind != only for parameter in own)
        signature = signature.replace(parameters=[*own[:positional], *shared, *own[positional:]])

        @wraps(function)
        def with_keywords(*given: Any, **named: Any) -> Any:
            if unknown := named.keys() - signature.parameters.keys():
                raise TypeError(f"{function.__qualname__}() got an unexpected keyword argument {min(unknown)!r}")
            return function(*given, **named)

        def described(line: re.Match[str]) -> str:
            wrapper = textwrap.TextWrapper(116, line[1], f"{line[1]}    ", break_on_hyphens=False)
            return "\n".join(wrapper.fill(f"{one.name}: {one.description}") for one in keywords)

        vars(with_keywords)["__signature__"] = signature
        with_keywords.__doc__ = re.sub(r"^( *)\*\*keywords.*", described, function.__doc__ or "", flags=re.MULTILINE)
        return cast(Function, with_keywords)

    return decorate
