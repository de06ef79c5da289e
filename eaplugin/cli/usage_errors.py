"""Saying in the user's language what Typer found wrong with a command line."""

from collections.abc import Callable
from typing import Any

import typer

from eaplugin.cli.parameters import Parameter, parameters_of
from eaplugin.messages import Message

#: Some versions of Typer take their errors from Click, and others have their own, which they do not export.
UsageError: type[Exception] = typer.BadParameter.__mro__[1]


def explained(error: Any, name: str, command: Callable[..., None]) -> Message:
    """Return the cause of a `UsageError` in the command of some name, and where to find help."""
    return Message("usage.see_help", cause=_cause(error, parameters_of(command)), command=name)


def _cause(error: Any, parameters: list[Parameter]) -> Message:
    kind = type(error).__name__
    if kind == "NoSuchOption" and error.possibilities:
        return Message("usage.near_options", flag=error.option_name, near=sorted(error.possibilities))
    if kind == "NoSuchOption":
        return Message("usage.no_such_option", flag=error.option_name)
    if kind == "BadOptionUsage":
        if any(each.spelling == error.option_name and each.kind is bool for each in parameters):
            return Message("usage.takes_no_value", flag=error.option_name)
        return Message("usage.needs_a_value", flag=error.option_name)
    if isinstance(error, typer.BadParameter) and error.param is not None:
        parameter = next(each for each in parameters if each.name == error.param.name)
        if kind == "MissingParameter":
            return Message("usage.missing", name=parameter.spelling)
        if parameter.choices:
            return Message("usage.not_a_choice", flag=parameter.spelling, choices=parameter.choices)
        if parameter.kind is int:
            return Message("usage.not_a_whole_number", flag=parameter.spelling)
        if parameter.kind is float:
            return Message("usage.not_a_number", flag=parameter.spelling)
    return Message("usage.not_understood", detail=error.format_message())
