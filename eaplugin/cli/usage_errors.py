"""Saying in the user's language what Click found wrong with a command line."""

from collections.abc import Callable

import click

from eaplugin.cli.parameters import Parameter, parameters_of
from eaplugin.messages import Message


def explained(error: click.UsageError, name: str, command: Callable[..., None]) -> Message:
    """Return the cause of an error in the command of some name, and where to find help."""
    return Message("usage.see_help", cause=_cause(error, parameters_of(command)), command=name)


def _cause(error: click.UsageError, parameters: list[Parameter]) -> Message:
    if isinstance(error, click.NoSuchOption) and error.possibilities:
        return Message("usage.near_options", flag=error.option_name, near=sorted(error.possibilities))
    if isinstance(error, click.NoSuchOption):
        return Message("usage.no_such_option", flag=error.option_name)
    if isinstance(error, click.BadOptionUsage):
        if any(each.spelling == error.option_name and each.kind is bool for each in parameters):
            return Message("usage.takes_no_value", flag=error.option_name)
        return Message("usage.needs_a_value", flag=error.option_name)
    if isinstance(error, click.BadParameter) and error.param is not None:
        parameter = next(each for each in parameters if each.name == error.param.name)
        if isinstance(error, click.MissingParameter):
            return Message("usage.missing", name=parameter.spelling)
        if parameter.choices:
            return Message("usage.not_a_choice", flag=parameter.spelling, choices=parameter.choices)
        if parameter.kind is int:
            return Message("usage.not_a_whole_number", flag=parameter.spelling)
        if parameter.kind is float:
            return Message("usage.not_a_number", flag=parameter.spelling)
    return Message("usage.not_understood", detail=error.format_message())
