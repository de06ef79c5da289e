"""What --help shows. Click's own pages are English only, and cut off Japanese text, which has no spaces to break at."""

import shutil
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from eaplugin.cli.parameters import Option, Parameter, parameters_of
from eaplugin.cli.widths import padding, width, wrapped
from eaplugin.messages import Message, translated
from eaplugin.messages.languages import LANGUAGES

_NARROWEST_PAGE = 60
_WIDEST_PAGE = 110
#: The column at which each explanation begins.
_MARGIN = 28
_LANGUAGE_ROW = (f"--lang {'|'.join(LANGUAGES)}", Message("usage.lang"))
_HELP_ROW = ("--help", Message("usage.help"))

Row = tuple[str, str]


class Command(NamedTuple):
    """A command's function, and what it is for. The first line of that is its summary."""

    function: Callable[..., None]
    help: Message


def page_of_program(commands: Mapping[str, Command]) -> str:
    """List the commands."""
    sections: dict[str, list[Row]] = {
        Message("usage.commands"): [(name, translated(each.help).splitlines()[0]) for name, each in commands.items()],
        Message("usage.options"): [_LANGUAGE_ROW, ("--version", Message("help.version")), _HELP_ROW],
    }
    return "\n".join(_lines(Message("usage.of_program"), Message("help.eaplugin"), sections))


def page_of_command(name: str, command: Command) -> str:
    """List a command's arguments and options under their headings."""
    parameters = parameters_of(command.function)
    arguments = [parameter for parameter in parameters if not parameter.flags]
    options = Message("usage.options")
    sections: dict[str, list[Row]] = {
        Message("usage.arguments"): [(each.spelling, each.declared.help or "") for each in arguments],
        options: [],
    }
    for parameter in parameters:
        option = parameter.declared
        if isinstance(option, Option) and option.help:
            sections.setdefault(option.heading or options, []).append(_row(parameter, option, option.help))
    sections[options] += [_LANGUAGE_ROW, _HELP_ROW]
    words = [name, *(each.spelling if each.is_required else f"[{each.spelling}]" for each in arguments)]
    return "\n".join(_lines(Message("usage.of_command", command=" ".join(words)), command.help, sections))


def _row(parameter: Parameter, option: Option, explanation: str) -> Row:
    if parameter.kind is bool:
        return parameter.spelling, explanation
    if parameter.is_required:
        explanation = Message("usage.required", explanation=explanation)
    elif parameter.default is not None and option.shows_default:
        explanation = Message("usage.with_default", explanation=explanation, default=parameter.default)
    value = option.metavar or "|".join(parameter.choices) or parameter.name.upper()
    return f"{', '.join(parameter.flags)} {value}", explanation


def _lines(usage: Message, purpose: Message, sections: Mapping[str, list[Row]]) -> Iterator[str]:
    columns = min(max(shutil.get_terminal_size().columns - 1, _NARROWEST_PAGE), _WIDEST_PAGE)
    yield from (translated(usage), "")
    for paragraph in translated(purpose).splitlines():
        yield from wrapped(paragraph, columns)
    for heading, rows in sections.items():
        if rows:
            yield from ("", translated(heading))
        for spelling, explanation in rows:
            start = f"  {spelling}  "
            if width(start) > _MARGIN:
                yield start.rstrip()
                start = ""
            for line in wrapped(translated(explanation), columns - _MARGIN):
                yield start + padding(start, _MARGIN) + line
                start = ""
