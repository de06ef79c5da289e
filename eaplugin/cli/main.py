"""The `eaplugin` command. To add a command, write a module in `commands/` and a row of `COMMANDS`."""

import io
import sys

import click

from eaplugin._version import __version__
from eaplugin.cli import output
from eaplugin.cli.arguments import prepare_arguments, take_language
from eaplugin.cli.commands import compare, export, inspect, run, stations, sweep, template
from eaplugin.cli.help_pages import Command, page_of_command, page_of_program
from eaplugin.cli.parsing import parser_of
from eaplugin.cli.process_settings import tuned_process
from eaplugin.cli.usage_errors import explained
from eaplugin.errors import InputError, SimulationError
from eaplugin.messages import Message
from eaplugin.messages.languages import choose_language

_STATUS_FAILED_SIMULATION = 1
_STATUS_BAD_INPUT = 2
_STATUS_INTERRUPTED = 130

COMMANDS = {
    "run": Command(run.run, Message("help.run")),
    "export": Command(export.export, Message("help.export")),
    "compare": Command(compare.compare, Message("help.compare")),
    "sweep": Command(sweep.sweep, Message("help.sweep")),
    "inspect": Command(inspect.inspect, Message("help.inspect")),
    "stations": Command(stations.stations, Message("help.stations")),
    "template": Command(template.template, Message("help.template")),
}


def main() -> None:
    """Run the command line. Exit with 2 for bad input, 1 for a failed simulation, and 130 after Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack some of the letters in a user's names
    try:
        language, arguments = take_language(sys.argv[1:])
        choose_language(language)
        with tuned_process(), output.showing_log():
            sys.exit(_obey(arguments))
    except (InputError, SimulationError) as error:
        output.say(Message("cli.error", error=error.message), error=True)
        sys.exit(_STATUS_BAD_INPUT if isinstance(error, InputError) else _STATUS_FAILED_SIMULATION)
    finally:
        choose_language(None)


def _obey(arguments: list[str]) -> int:
    """Return the exit status."""
    if not arguments or arguments[0] == "--help":
        output.say(page_of_program(COMMANDS))
        return 0 if arguments else _STATUS_BAD_INPUT
    name = arguments[0]
    if name == "--version":
        output.say(f"eaplugin {__version__}")
        return 0
    if name not in COMMANDS:
        raise InputError(Message("usage.no_such_command", given=name, commands=list(COMMANDS)))
    if "--help" in arguments:
        output.say(page_of_command(name, COMMANDS[name]))
        return 0
    function = COMMANDS[name].function
    try:
        parser_of(function).main(prepare_arguments(arguments)[1:], standalone_mode=False)
    except click.UsageError as error:
        raise InputError(explained(error, name, function)) from None
    except click.Abort as error:  # which Click makes of Ctrl-C, but also of an EOFError
        if not isinstance(error.__context__, KeyboardInterrupt):
            raise
        return _STATUS_INTERRUPTED
    return 0
