"""What a command takes, read from its function's signature, for the help and for errors in what was typed."""

import inspect
from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple, get_args

from typer.models import OptionInfo, ParameterInfo


class Parameter(NamedTuple):
    """An option, such as --step, or an argument, such as MODEL."""

    name: str
    #: The type of one value.
    kind: type
    default: Any
    #: What the signature tells Typer: the help, the heading, and the word that stands for the value.
    declared: ParameterInfo

    @property
    def is_option(self) -> bool:
        """Whether it is given by a flag, and not by its position."""
        return isinstance(self.declared, OptionInfo)

    @property
    def is_required(self) -> bool:
        """Whether the command cannot do without it."""
        return self.default is inspect.Parameter.empty

    @property
    def spelling(self) -> str:
        """The flag, or the word that stands for an argument."""
        if not self.is_option:
            return self.declared.metavar or self.name.upper()
        # Within Annotated, Typer keeps the first spelling of a flag in `default`.
        flag = self.declared.default
        return flag if isinstance(flag, str) else f"--{self.name.replace('_', '-')}"

    @property
    def choices(self) -> list[str]:
        """The only words that it takes, if it is a choice."""
        return [member.value for member in self.kind] if issubclass(self.kind, Enum) else []


def parameters_of(command: Callable[..., None]) -> list[Parameter]:
    """Return the parameters in the order of the signature."""
    found = []
    for parameter in inspect.signature(command).parameters.values():
        kind, declared = get_args(parameter.annotation)
        while get_args(kind):  # as in list[Path] | None
            kind = get_args(kind)[0]
        found.append(Parameter(parameter.name, kind, parameter.default, declared))
    return found
