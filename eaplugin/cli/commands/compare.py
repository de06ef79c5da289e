"""`eaplugin compare`: one model on hourly and on minute weather."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eaplugin.cli import output
from eaplugin.cli.simulation_options import (
    EndOption,
    EngineOption,
    Illuminance,
    IlluminanceOption,
    JobsOption,
    Mode,
    ModelArgument,
    ModeOption,
    StartOption,
)
from eaplugin.cli.weather_options import StepOption, WeatherFlags, with_weather_flags
from eaplugin.messages import Message

if TYPE_CHECKING:
    import pandas as pd


@with_weather_flags
def compare(
    model: ModelArgument,
    weather_flags: WeatherFlags,
    step: StepOption = 5,
    seeds: Annotated[int, typer.Option(metavar="N", help=Message("help.compare_seeds"))] = 1,
    mode: ModeOption = Mode.AUTO,
    illuminance: IlluminanceOption = Illuminance.ENGINE,
    start: StartOption = None,
    end: EndOption = None,
    min_air_changes: Annotated[float, typer.Option(metavar="ACH", help=Message("help.min_air_changes"))] = 0.5,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help=Message("help.compare_out"))] = None,
    jobs: JobsOption = None,
    energyplus: EngineOption = None,
) -> None:
    """Run the comparison, and print its table."""
    from eaplugin.studies import comparison

    with output.progress_bar() as progress:
        table = comparison.compare(
            model,
            weather_flags.provider(step),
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
    output.columns(_metric_rows(table), left=2)
    output.labelled(_summary(table))


def _metric_rows(table: "pd.DataFrame") -> list[list[str]]:
    from eaplugin.studies.report.output import figure, percent

    has_several_seeds = "minute_min" in table
    header: list[str] = [
        Message("label.metric"),
        Message("label.unit"),
        Message("label.hourly"),
        Message("label.minute"),
        Message("label.difference"),
    ]
    if has_several_seeds:
        header.append(Message("label.range_of_seeds"))
    rows = [header]
    for metric in table.to_dict("records"):
        row = [metric["metric"], metric["unit"], figure(metric["hourly"]), figure(metric["minute"])]
        row.append(percent(metric["difference_percent"]))
        if has_several_seeds:
            row.append(Message("cli.range", lowest=figure(metric["minute_min"]), highest=figure(metric["minute_max"])))
        rows.append(row)
    return rows


def _summary(table: "pd.DataFrame") -> list[output.Line]:
    from eaplugin.studies.comparison import PAGE, TABLE

    folder = table.attrs["directory"]
    upgrade = table.attrs["upgrade"]
    lines: list[output.Line] = [(Message("label.weather"), table.attrs["description"])]
    if upgrade:
        lines.append(output.upgrade_line(upgrade["model"], upgrade))
    lines += output.note_lines(table.attrs["notes"])
    lines += [(Message("label.table"), str(folder / TABLE)), (Message("label.report"), str(folder / PAGE))]
    return lines
