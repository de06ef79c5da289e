"""Reading a command's options with Click, and calling its function."""

import re
from collections.abc import Callable
from typing import Any

import click

from eaplugin.cli.parameters import Parameter, parameters_of


def parser_of(command: Callable[..., None]) -> click.Command:
    """Return what reads the parameters of a command's function, and calls it."""
    parameters = parameters_of(command)

    def call(**given: Any) -> None:
        for parameter in parameters:
            if parameter.takes_several:  # Click gives a tuple, also an empty one
                given[parameter.name] = list(given[parameter.name]) or None
        command(**given)

    return click.Command(command.__name__, callback=call, params=[_declared_to_click(each) for each in parameters])


def _declared_to_click(parameter: Parameter) -> click.Parameter:
    settings: dict[str, Any] = {"required": parameter.is_required}
    if not parameter.is_required and parameter.default is not None:
        settings["default"] = parameter.default
    if parameter.kind is bool:
        return click.Option([*parameter.flags, parameter.name], is_flag=True, **settings)
    settings["type"] = _whole_number if parameter.kind is int else parameter.kind
    if parameter.flags:
        return click.Option([*parameter.flags, parameter.name], multiple=parameter.takes_several, **settings)
    return click.Argument([parameter.name], nargs=-1 if parameter.takes_several else 1, **settings)


def _whole_number(typed: str | int) -> int:
    """Read 5, or 5.0 as a program may write it."""
    return int(re.sub(r"\.0+\s*$", "", str(typed)))
