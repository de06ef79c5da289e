"""The `eaplugin` command. Each command imports what it needs itself, so that --help answers at once."""

import io
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eaplugin._version import __version__
from eaplugin.cli import output
from eaplugin.errors import InputError, SimulationError

if TYPE_CHECKING:
    from eaplugin.provider import WeatherProvider

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


class Mode(StrEnum):
    AUTO = "auto"
    EPW = "epw"
    INJECT = "inject"


class Format(StrEnum):
    EPW = "epw"


Station = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="A station's number or name (3630, Tokyo, 東京). Alone, its synthetic normal year. "
        "Beside --weather, the place of a file that does not give one.",
    ),
]
WeatherFile = Annotated[Path | None, typer.Option(metavar="FILE", help="An EPW, or an hourly CSV from JMA.")]
Step = Annotated[int, typer.Option(metavar="MIN", help="Minutes between values: any divisor of 60.")]
Seed = Annotated[int, typer.Option(metavar="N", help="Selects the random fluctuations.")]


def _show_version(asked: bool) -> None:
    if asked:
        output.say(f"eaplugin {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Minute weather for EnergyPlus, made by Japan's Expanded AMeDAS method."""


@app.command()
def run(
    model: Annotated[Path, typer.Argument(help="An IDF or epJSON file. It is never changed.")],
    station: Station = None,
    weather: WeatherFile = None,
    step: Step = 5,
    seed: Seed = 0,
    mode: Annotated[Mode, typer.Option(help="A sub-hourly EPW, injection, or whichever suits the model.")] = Mode.AUTO,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="For the results. Default: a new MODEL-run.")] = None,
    energyplus: Annotated[Path | None, typer.Option(metavar="DIR", help="Use this EnergyPlus installation.")] = None,
) -> None:
    """Run an EnergyPlus model on minute weather."""
    from eaplugin.energyplus import runner

    with output.progress_bar() as progress:
        provider = _provider(station, weather, step, seed)
        result = runner.run(model, provider, mode=mode.value, out=out, energyplus=energyplus, progress=progress)
    output.run_summary(result.record, result.directory)


@app.command()
def export(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write.")],
    station: Station = None,
    weather: WeatherFile = None,
    step: Step = 5,
    seed: Seed = 0,
    file_format: Annotated[Format | None, typer.Option("--format", help="Default: by the file's ending.")] = None,
    start: Annotated[str | None, typer.Option(metavar="MM-DD", help="The first day.")] = None,
    end: Annotated[str | None, typer.Option(metavar="MM-DD", help="The last day.")] = None,
) -> None:
    """Write minute weather to a file."""
    if file_format is None and out.suffix.lower() != ".epw":
        raise InputError(f"The format cannot be told from the name {out.name}. End it in .epw, or add --format epw.")
    provider = _provider(station, weather, step, seed)
    provider.to_epw(out, start, end)
    rows = [("Weather", provider.description), *(("Note", note) for note in provider.notes)]
    output.labelled([*rows, ("Written", f"{out}, for Timestep {60 // step}")])


@app.command()
def stations(text: Annotated[str, typer.Argument(help="Part of a number or name, in any script.")] = "") -> None:
    """List the stations that have a normal year."""
    from eaplugin.sources.stations import search

    found = search(text)
    if not found:
        raise InputError(f"No station matches {text!r}. `eaplugin stations` lists them all.")
    output.say("Number  Latitude  Longitude  Elevation  Name")
    for each in found:
        site = each.site
        position = f"{site.latitude:8.3f}  {site.longitude:9.3f}  {site.elevation:7.0f} m"
        output.say(f"{each.number:6}  {position}  {site.name} {each.kanji}")


def _provider(station: str | None, weather: Path | None, step: int, seed: int) -> "WeatherProvider":
    from eaplugin.provider import WeatherProvider

    if weather is not None:
        return WeatherProvider.from_file(weather, step, station=station, seed=seed)
    if station is not None:
        return WeatherProvider.from_station(station, step, seed=seed)
    raise InputError("Say which weather to use: --station 3630, or --weather FILE.")


def main() -> None:
    """Run the command line. Exit with 2 for bad input, 1 for a failed simulation, and 130 after Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack some of the letters in a user's names
    try:
        app(prog_name="eaplugin")
    except (InputError, SimulationError) as error:
        output.say(f"Error: {error}", error=True)
        sys.exit(2 if isinstance(error, InputError) else 1)
