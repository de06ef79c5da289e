"""The `eaplugin` command. To add a command, write a module in `commands/` and register it here."""

import io
import sys
from typing import Annotated

import typer

from eaplugin._version import __version__
from eaplugin.cli import output
from eaplugin.cli.arguments import prepare_arguments
from eaplugin.cli.commands import compare, export, inspect, run, stations, sweep, template
from eaplugin.errors import InputError, SimulationError
from eaplugin.messages import Message

_STATUS_FAILED_SIMULATION = 1
_STATUS_BAD_INPUT = 2

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
app.command(help=Message("help.run"))(run.run)
app.command(help=Message("help.export"))(export.export)
app.command(help=Message("help.compare"))(compare.compare)
app.command(help=Message("help.sweep"))(sweep.sweep)
app.command(help=Message("help.inspect"))(inspect.inspect)
app.command(help=Message("help.stations"))(stations.stations)
app.command(help=Message("help.template"))(template.template)


def _show_version(asked: bool) -> None:
    if asked:
        output.say(f"eaplugin {__version__}")
        raise typer.Exit


@app.callback(help=Message("help.eaplugin"))
def _before_any_command(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help=Message("help.version"))] = False,
) -> None:
    """Take the options that come before a command's name."""


def main() -> None:
    """Run the command line. Exit with 2 for bad input, 1 for a failed simulation, and 130 after Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack some of the letters in a user's names
    try:
        app(prepare_arguments(sys.argv[1:]), prog_name="eaplugin")
    except (InputError, SimulationError) as error:
        output.say(Message("cli.error", error=error.message), error=True)
        sys.exit(_STATUS_BAD_INPUT if isinstance(error, InputError) else _STATUS_FAILED_SIMULATION)
