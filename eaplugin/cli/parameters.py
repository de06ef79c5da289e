"""What a command takes. Its function's signature says so, with an `Option` or an `Argument` on each parameter."""

import inspect
from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple, get_args, get_origin


class Argument(NamedTuple):
    """Declares a value that is given by its position."""

    help: str


class Option:
    """Declares a value that is given by a flag. Without `flags`, the flag is made from the parameter's name.

    `metavar` is the word that stands for the value in the help, and `heading` the section that lists the option.
    An option without `help` is not listed.
    """

    def __init__(
        self,
        *flags: str,
        help: str | None,
        metavar: str | None = None,
        heading: str | None = None,
        shows_default: bool = True,
    ) -> None:
        self.flags = flags
        self.help = help
        self.metavar = metavar
        self.heading = heading
        self.shows_default = shows_default


class Parameter(NamedTuple):
    """An option, such as --step, or an argument, such as MODEL."""

    name: str
    #: The type of one value.
    kind: type
    takes_several: bool
    default: Any
    declared: Option | Argument

    @property
    def is_required(self) -> bool:
        """Whether the command cannot do without it."""
        return self.default is inspect.Parameter.empty

    @property
    def flags(self) -> list[str]:
        """The spellings of an option. An argument has none."""
        if isinstance(self.declared, Argument):
            return []
        return list(self.declared.flags) or [f"--{self.name.replace('_', '-')}"]

    @property
    def spelling(self) -> str:
        """The main flag, or the word that stands for an argument."""
        return self.flags[0] if self.flags else self.name.upper()

    @property
    def choices(self) -> list[str]:
        """The only words that it takes, if it is a choice."""
        return [member.value for member in self.kind] if issubclass(self.kind, Enum) else []


def parameters_of(command: Callable[..., None]) -> list[Parameter]:
    """Return the parameters in the order of the signature."""
    found = []
    for parameter in inspect.signature(command).parameters.values():
        kind, declared = get_args(parameter.annotation)
        takes_several = False
        while get_args(kind):  # as in list[Path] | None
            takes_several |= get_origin(kind) is list
            kind = get_args(kind)[0]
        found.append(Parameter(parameter.name, kind, takes_several, parameter.default, declared))
    return found
