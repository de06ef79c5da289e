"""`eaplugin compare`: one model on hourly and on minute weather."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from eaplugin.cli import output
from eaplugin.cli.parameters import Option
from eaplugin.cli.simulation_options import (
    DesignDays,
    DesignDaysOption,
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

_CAUSES = {
    "due_to_sun": Message("results.column_sun"),
    "due_to_wind": Message("results.column_wind"),
    "due_to_air": Message("results.column_air"),
    "interaction": Message("results.column_interaction"),
}
_LEAST_SHARE = 1e-3
_LEAST_AMOUNT = 1e-6


@with_weather_flags
def compare(
    model: ModelArgument,
    weather_flags: WeatherFlags,
    step: StepOption = 5,
    seeds: Annotated[int, Option(metavar="N", help=Message("help.compare_seeds"))] = 1,
    causes: Annotated[bool, Option("--causes", help=Message("results.help_causes"))] = False,
    mode: ModeOption = Mode.AUTO,
    illuminance: IlluminanceOption = Illuminance.ENGINE,
    design_days: DesignDaysOption = DesignDays.MODEL,
    start: StartOption = None,
    end: EndOption = None,
    min_air_changes: Annotated[float, Option(metavar="ACH", help=Message("help.min_air_changes"))] = 0.5,
    out: Annotated[Path | None, Option(metavar="DIR", help=Message("help.compare_out"))] = None,
    jobs: JobsOption = None,
    energyplus: EngineOption = None,
) -> None:
    """Run the comparison, and print its table and its findings."""
    from eaplugin.energyplus.engine.installation import finding_engine_meanwhile

    with finding_engine_meanwhile(energyplus):
        from eaplugin.studies import comparison

    with output.progress_bar() as progress:
        table = comparison.compare(
            model,
            weather_flags.provider(step),
            seeds=seeds,
            causes=causes,
            mode=mode.value,
            illuminance=illuminance.value,
            design_days=design_days.value,
            start=start,
            end=end,
            min_air_changes=min_air_changes,
            out=out,
            jobs=jobs,
            energyplus=energyplus,
            progress=progress,
        )
    output.columns(_metric_rows(table), left=2)
    for line in ("", *table.attrs["findings"], ""):
        output.say(line)
    output.labelled(_summary(table))


def _metric_rows(table: "pd.DataFrame") -> list[list[str]]:
    from eaplugin.studies.report.number_text import figure, percent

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
    causes = {name: label for name, label in _CAUSES.items() if name in table}
    rows = [[*header, *causes.values()]]
    by_name = {metric["metric"]: metric for metric in table.to_dict("records")}
    for title in table.attrs["titles"]:  # the rows of the zones are only in the file
        metric = by_name[title]
        row = [title, output.unit(metric["unit"]), figure(metric["hourly"]), figure(metric["minute"])]
        row.append(percent(metric["difference_percent"]))
        if has_several_seeds:
            row.append(Message("cli.range", lowest=figure(metric["minute_min"]), highest=figure(metric["minute_max"])))
        change = metric["minute"] - metric["hourly"]
        rows.append([*row, *(_part(metric[name], change) for name in causes)])
    return rows


def _part(amount: float, whole: float) -> str:
    """Show the part of a difference that has one cause, and 0 for what is only rounding."""
    from eaplugin.studies.report.number_text import figure

    is_rounding = abs(amount) < max(_LEAST_SHARE * abs(whole), _LEAST_AMOUNT)
    return figure(0 if is_rounding else amount)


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
