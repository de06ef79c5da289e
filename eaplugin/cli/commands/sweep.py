"""`eaplugin sweep`: every combination of models, weathers, steps, seeds and field values."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from eaplugin.cli import output
from eaplugin.cli.arguments import pairs, whole_numbers
from eaplugin.cli.parameters import Argument, Option
from eaplugin.cli.simulation_options import (
    DesignDays,
    DesignDaysOption,
    EndOption,
    EngineOption,
    Illuminance,
    IlluminanceOption,
    JobsOption,
    Mode,
    ModeOption,
    StartOption,
)
from eaplugin.cli.weather_options import WeatherFlags, with_weather_flags
from eaplugin.errors import SimulationError
from eaplugin.messages import Message, translated
from eaplugin.options import WeatherOptions

if TYPE_CHECKING:
    import pandas as pd

_HEADINGS = {
    "case": Message("sweep.case_column"),
    "model": Message("sweep.model_column"),
    "station": Message("sweep.station_column"),
    "year": Message("sweep.year_column"),
    "source": Message("sweep.source_column"),
    "step": Message("sweep.step_column"),
    "seed": Message("sweep.seed_column"),
    "status": Message("sweep.status_column"),
}


@with_weather_flags
def sweep(
    models: Annotated[list[Path], Argument(help=Message("help.models"))],
    weather_flags: WeatherFlags,
    step: Annotated[str, Option(metavar="MIN,MIN", help=Message("help.steps"))] = "5",
    seeds: Annotated[int, Option(metavar="N", help=Message("help.sweep_seeds"))] = 1,
    vary: Annotated[list[str] | None, Option(metavar="TYPE.NAME.FIELD=A,B", help=Message("help.vary"))] = None,
    mode: ModeOption = Mode.AUTO,
    illuminance: IlluminanceOption = Illuminance.ENGINE,
    design_days: DesignDaysOption = DesignDays.MODEL,
    start: StartOption = None,
    end: EndOption = None,
    out: Annotated[Path, Option(metavar="DIR", help=Message("help.sweep_out"))] = Path("sweep"),
    jobs: JobsOption = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help=Message("help.scheduler"))] = None,
    idd: Annotated[Path | None, Option(help=None)] = None,
    energyplus: EngineOption = None,
) -> None:
    """Run the cases, and print a row for each."""
    from eaplugin.energyplus.engine.installation import finding_engine_meanwhile

    with finding_engine_meanwhile(energyplus):
        from eaplugin.studies.sweep import sweeping

    field_values = {
        field: [value.strip() for value in values.split(",")] for field, values in pairs("--vary", vary or ()).items()
    }
    all_seeds = [first + offset for first in weather_flags.seeds() for offset in range(seeds)]
    steps = whole_numbers("--step", step)
    with output.progress_bar() as progress:
        weathers = [_checked(each, steps[0]) for each in each_weather(weather_flags.options_without_seed())]
        table = sweeping.sweep(
            models,
            weathers,
            steps=steps,
            seeds=all_seeds,
            vary=field_values,
            mode=mode.value,
            illuminance=illuminance.value,
            design_days=design_days.value,
            start=start,
            end=end,
            out=out,
            jobs=jobs,
            scheduler=scheduler,
            idd=idd,
            energyplus=energyplus,
            progress=progress,
        )
    _print_cases(table)
    failed = int((table["status"] == "failed").sum())
    if failed:
        raise SimulationError(Message("sweep.cases_failed", count=failed))


def each_weather(options: WeatherOptions) -> list[WeatherOptions]:
    """Split options with lists into one weather for each station, year, and file or folder.

    The years and files of a standard year stay together.
    """
    from eaplugin.sources.choice import parse_years

    stations: Sequence[str | None] = [None]
    if options.station:
        stations = [name.strip() for name in str(options.station).replace("、", ",").split(",")]
    years = [options.year]
    if options.year and not options.standard_year:
        years = list(parse_years(options.year))
    file_sets = [options.files]
    if isinstance(options.files, list) and not options.standard_year:
        file_sets = [[path] for path in options.files]
    return [
        replace(options, station=station, year=year, files=files)
        for station in stations
        for year in years
        for files in file_sets
    ]


def _checked(options: WeatherOptions, step: int) -> Any:
    """Return a provider, so that errors in a user's own files come before any run.

    A known station stays as its options. The sweep makes its weather when its turn comes.
    """
    from eaplugin.provider import provider_for
    from eaplugin.sources.station_lookup import station_called

    is_station = options.files is None and options.station and station_called(options.station)
    return options if is_station else provider_for(options, step)


def _print_cases(table: "pd.DataFrame") -> None:
    from eaplugin.studies.report.sweep_plots import varied_columns
    from eaplugin.studies.sweep.sweeping import PAGE, TABLE

    cases = table.attrs["cases"]
    names = ["case", *varied_columns(table), "status"]
    rows = [[str(translated(case[name])) for name in names] for case in cases]
    output.columns([[_HEADINGS.get(name, name) for name in names], *rows], left=len(names))

    folder = table.attrs["directory"]
    failures = [f"{case['case']}: {' '.join(translated(case['error']).split())}" for case in cases if case["error"]]
    weathers = dict.fromkeys(case["weather"] for case in cases)
    lines: list[output.Line] = [(Message("label.weather"), words) for words in weathers]
    lines += [output.upgrade_line(upgrade["model"], upgrade) for upgrade in table.attrs["upgrades"]]
    lines += output.note_lines(_note_text(note, len(cases)) for note in table.attrs["notes"])
    lines += [(Message("label.failed"), failure) for failure in failures]
    lines += [
        (Message("label.cases"), Message("cli.case_counts", ran=table.attrs["ran"], kept=table.attrs["kept"])),
        (Message("label.table"), str(folder / TABLE)),
        (Message("label.summary"), str(folder / PAGE)),
    ]
    output.labelled(lines)


def _note_text(note: dict[str, Any], total: int) -> str:
    """Return a note, and how many cases it is about unless it is about all of them."""
    text: str = note["note"]
    count = len(note["cases"])
    if count == total:
        return text
    return Message("cli.note_of_cases", model=note["model"], count=count, total=total, note=text)
