"""The `eaplugin` command. Each command imports what it needs itself, so that --help answers at once."""

import io
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from eaplugin._version import __version__
from eaplugin.cli import output
from eaplugin.cli.weather_options import WeatherOptions, pairs, whole_numbers, with_weather
from eaplugin.errors import InputError, SimulationError
from eaplugin.messages import Message

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


class Mode(StrEnum):
    AUTO = "auto"
    EPW = "epw"
    INJECT = "inject"


class Illuminance(StrEnum):
    ENGINE = "engine"
    WEATHER = "weather"


Model = Annotated[Path, typer.Argument(help="An IDF, IMF or epJSON file. It is never changed.")]
Step = Annotated[int, typer.Option(metavar="MIN", help="Minutes between values: any divisor of 60.")]
WayIn = Annotated[Mode, typer.Option(help="A sub-hourly EPW, injection, or whichever suits the model.")]
Light = Annotated[Illuminance, typer.Option(help="Whose illuminance the daylighting controls follow.")]
Engine = Annotated[Path | None, typer.Option(metavar="DIR", help="Use this EnergyPlus: its folder, or its program.")]
Start = Annotated[str | None, typer.Option(metavar="MM-DD", help="The first day to run. Default: the model's own.")]
End = Annotated[str | None, typer.Option(metavar="MM-DD", help="The last day to run. Default: the model's own.")]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Simulations at once. Default: one for each core.")]


def _show_version(asked: bool) -> None:
    if asked:
        output.say(f"eaplugin {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Minute weather for EnergyPlus and TRNSYS, made by Japan's Expanded AMeDAS method."""


@app.command()
@with_weather
def run(
    model: Model,
    source: WeatherOptions,
    step: Step = 5,
    mode: WayIn = Mode.AUTO,
    illuminance: Light = Illuminance.ENGINE,
    start: Start = None,
    end: End = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="For the results. Default: a new MODEL-run.")] = None,
    energyplus: Engine = None,
) -> None:
    """Run an EnergyPlus model on minute weather."""
    from eaplugin.energyplus import runner

    with output.progress_bar() as progress:
        weather = source.provider(step)
        result = runner.run(
            model,
            weather,
            mode=mode.value,
            illuminance=illuminance.value,
            start=start,
            end=end,
            out=out,
            energyplus=energyplus,
            progress=progress,
        )
    output.run_summary(result.record, result.directory)


@app.command()
@with_weather
def export(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write; for the EA formats, a folder will do.")],
    source: WeatherOptions,
    step: Step = 5,
    file_format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="NAME",
            help="epw, csv, parquet, radiance, sam, trnsys99, trnsys9, trnsys3157, ea-standard, ea-extended or "
            "ea-detailed. Default: by the file's ending.",
        ),
    ] = None,
    start: Annotated[str | None, typer.Option(metavar="MM-DD", help="The first day.")] = None,
    end: Annotated[str | None, typer.Option(metavar="MM-DD", help="The last day.")] = None,
    surface: Annotated[
        list[str] | None, typer.Option(metavar="TILT,AZIMUTH", help="Add a plane to csv or parquet. South is 180.")
    ] = None,
    sky_model: Annotated[str, typer.Option(metavar="perez|isotropic", help="For the planes.")] = "perez",
    wind_height: Annotated[float | None, typer.Option(metavar="M", help="For the EA formats. Default: 10.")] = None,
) -> None:
    """Write minute weather to a file."""
    from eaplugin import exporting

    name, planes = exporting.format_of(out, file_format), [_plane(text) for text in surface or ()]
    weather = source.provider(step)
    files = exporting.export(
        weather,
        out,
        format=name,
        start=start,
        end=end,
        surfaces=planes,
        sky_model=sky_model.lower(),
        wind_height=wind_height,
    )
    written = [("Written", f"{path}, for Timestep {60 // step}" if name == "epw" else str(path)) for path in files]
    notes = [("Note", note) for note in (*weather.notes, *exporting.cautions(weather, name, start, end))]
    output.labelled([("Weather", weather.description), *notes, *written])


def _plane(text: str) -> tuple[float, float]:
    try:
        tilt, azimuth = map(float, text.split(","))
    except ValueError:
        raise InputError(Message("cli.bad_surface", given=text)) from None
    return tilt, azimuth


@app.command()
@with_weather
def compare(
    model: Model,
    source: WeatherOptions,
    step: Step = 5,
    seeds: Annotated[
        int, typer.Option(metavar="N", help="Run this many draws of the minutes, to show their spread.")
    ] = 1,
    mode: WayIn = Mode.AUTO,
    illuminance: Light = Illuminance.ENGINE,
    start: Start = None,
    end: End = None,
    min_air_changes: Annotated[float, typer.Option(metavar="ACH", help="The threshold of ventilation.")] = 0.5,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="For the results. Default: a new MODEL-compare.")
    ] = None,
    jobs: Jobs = None,
    energyplus: Engine = None,
) -> None:
    """Run a model on hourly and on minute weather, and report what changes."""
    from eaplugin.studies import comparison

    with output.progress_bar() as progress:
        table = comparison.compare(
            model,
            source.provider(step),
            seeds=seeds,
            mode=mode.value,
            illuminance=illuminance.value,
            start=start,
            end=end,
            min_air_changes=min_air_changes,
            out=out,
            jobs=jobs,
            energyplus=energyplus,
            progress=progress,
        )
    output.comparison_summary(table)


@app.command()
@with_weather
def sweep(
    models: Annotated[list[Path], typer.Argument(help="IDF, IMF or epJSON files.")],
    source: WeatherOptions,
    step: Annotated[str, typer.Option(metavar="MIN,MIN", help="The steps.")] = "5",
    seeds: Annotated[int, typer.Option(metavar="N", help="This many seeds, counted on from each --seed.")] = 1,
    vary: Annotated[list[str] | None, typer.Option(metavar="TYPE.NAME.FIELD=A,B", help="Values for a field.")] = None,
    mode: WayIn = Mode.AUTO,
    illuminance: Light = Illuminance.ENGINE,
    start: Start = None,
    end: End = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="For the results. The same command again resumes there.")
    ] = Path("sweep"),
    jobs: Jobs = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    idd: Annotated[Path | None, typer.Option(hidden=True)] = None,
    energyplus: Engine = None,
) -> None:
    """Run every combination of models, weathers, steps, seeds and field values.

    --station, --year and --seed take lists, as in --station Tokyo,Sapporo. Each --weather is a weather of its own.
    """
    from eaplugin.studies.sweep import sweeping

    values = {
        key: [value.strip() for value in listed.split(",")] for key, listed in pairs("--vary", vary or ()).items()
    }
    draws = [first + more for first in whole_numbers("--seed", source.seed) for more in range(seeds)]
    with output.progress_bar() as progress:
        table = sweeping.sweep(
            models,
            source.providers(),
            steps=whole_numbers("--step", step),
            seeds=draws,
            vary=values,
            mode=mode.value,
            illuminance=illuminance.value,
            start=start,
            end=end,
            out=out,
            jobs=jobs,
            scheduler=scheduler,
            idd=idd,
            energyplus=energyplus,
            progress=progress,
        )
    output.sweep_summary(table)
    if failed := int((table["status"] == "failed").sum()):
        raise SimulationError(Message("sweep.cases_failed", count=failed))


@app.command()
@with_weather
def inspect(
    source: WeatherOptions,
    plot: Annotated[
        bool, typer.Option("--plot", help="Draw it on a page: weather.html, or the file named next.")
    ] = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="The page to write.")] = None,
) -> None:
    """Say what a source holds, how much of it is observed, and what is suspicious."""
    from eaplugin.studies.inspection import Inspection

    if out is not None and out.suffix.lower() not in (".html", ".htm"):
        raise InputError(Message("cli.plot_is_a_page", name=out.name))
    found = Inspection.of(source.choice(), source.options())
    output.labelled(found.facts())
    output.columns(found.elements(), left=2)
    if plot or out:
        found.draw(out or Path("weather.html"))
        output.labelled([("Written", str(out or "weather.html"))])
    if found.obstacle:
        raise InputError(found.obstacle)


@app.command()
def stations(
    text: Annotated[
        str, typer.Argument(help="Part of a number or name, in any script; or LAT,LON for the nearest.")
    ] = "",
    near: Annotated[
        str | None, typer.Option("--near", "--site", metavar="LAT,LON", help="List the nearest first.")
    ] = None,
) -> None:
    """List or search the stations that have a normal year."""
    from eaplugin.sources.place import stations_found

    rows, found = [["Number", "Latitude", "Longitude", "Elevation", "Distance", "Name"]], stations_found(text, near)
    if found[0][0] is None and not found[0][1].matches(text):
        output.say(Message("cli.no_station_but_close", text=text))
    for away, each in found:
        site, distance = each.site, "" if away is None else f"{away:.0f} km"
        position = [f"{site.latitude:.3f}", f"{site.longitude:.3f}", f"{site.elevation:.0f} m"]
        rows.append([str(each.number), *position, distance, f"{site.name} {each.kanji} {each.kana}"])
    output.columns([row if rows[1][4] else [*row[:4], row[5]] for row in rows], last_is_text=True)


@app.command()
def template(
    name: Annotated[str | None, typer.Argument(help="daylighting, pv or ventilation. Default: list them.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The copy, or its folder. Default: NAME.idf here.")
    ] = None,
) -> None:
    """Copy an example model."""
    from eaplugin.energyplus.model import examples

    if name is not None:
        output.labelled([("Written", str(examples.copy_model(name, out)))])
    for each, path in examples.packaged_models().items() if name is None else ():
        output.say(f"{each:<13}{path.read_text(encoding='utf-8').splitlines()[0].removeprefix('! ')}")


def _as_options(arguments: list[str]) -> list[str]:
    """Let --weather and --fill-from take several files, as a shell's * gives them, and --plot a name."""
    has_model = arguments[:1] not in (["run"], ["compare"], ["sweep"]) or not "".join(arguments[1:2]).startswith("-")
    spread: list[str] = []
    for word in (word for argument in arguments for word in _matches(argument)):
        if not word.startswith("-") and spread[-1:] == ["--plot"]:
            spread.append("--out")
        elif not word.startswith("-") and spread[-2:-1] in (["--weather"], ["--fill-from"]):
            is_model = word.lower().endswith((".idf", ".imf", ".epjson")) or not (
                has_model or word.lower().endswith((".csv", ".epw"))
            )
            if not is_model:
                spread.append(spread[-2])
        spread.append(word)
    return spread


def _matches(argument: str) -> list[str]:
    """Windows leaves a * in a file's name to the program."""
    path = Path(argument)
    found = sorted(path.parent.glob(path.name)) if sys.platform == "win32" and path.name.count("*") == 1 else []
    return [str(each) for each in found] or [argument]


def main() -> None:
    """Run the command line. Exit with 2 for bad input, 1 for a failed simulation, and 130 after Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack some of the letters in a user's names
    try:
        app(_as_options(sys.argv[1:]), prog_name="eaplugin")
    except (InputError, SimulationError) as error:
        output.say(f"Error: {error}", error=True)
        sys.exit(2 if isinstance(error, InputError) else 1)
