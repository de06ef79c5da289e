"""`eaplugin run`: one model on minute weather."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from eaplugin.cli import output
from eaplugin.cli.parameters import Option
from eaplugin.cli.simulation_options import (
    DesignDays,
    DesignDaysOption,
    EndOption,
    EngineOption,
    Illuminance,
    IlluminanceOption,
    Mode,
    ModelArgument,
    ModeOption,
    SeriesFormat,
    StartOption,
)
from eaplugin.cli.weather_options import StepOption, WeatherFlags, with_weather_flags
from eaplugin.messages import Message

if TYPE_CHECKING:
    from eaplugin.studies.single_run import RunResult

_MOST_EDIT_LINES = 6
_MOST_METRIC_LINES = 10


@with_weather_flags
def run(
    model: ModelArgument,
    weather_flags: WeatherFlags,
    step: StepOption = 5,
    mode: ModeOption = Mode.AUTO,
    illuminance: IlluminanceOption = Illuminance.ENGINE,
    design_days: DesignDaysOption = DesignDays.MODEL,
    start: StartOption = None,
    end: EndOption = None,
    metrics: Annotated[bool, Option("--metrics", help=Message("results.help_metrics"))] = False,
    series: Annotated[SeriesFormat | None, Option(help=Message("results.help_series"))] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help=Message("help.run_out"))] = None,
    energyplus: EngineOption = None,
) -> None:
    """Run the model, and print what its record says and its main results."""
    from eaplugin.energyplus.engine.installation import finding_engine_meanwhile

    with finding_engine_meanwhile(energyplus):
        from eaplugin.studies import single_run

    with output.progress_bar() as progress:
        result = single_run.run(
            model,
            weather_flags.provider(step),
            mode=mode.value,
            illuminance=illuminance.value,
            design_days=design_days.value,
            start=start,
            end=end,
            metrics=metrics,
            series=series.value if series else None,
            out=out,
            energyplus=energyplus,
            progress=progress,
        )
    output.labelled(_summary(result.record))
    output.labelled(_metric_lines(result, all_were_asked_for=metrics))
    output.labelled([*_series_lines(result), (Message("label.results"), str(result.directory))])


def _metric_lines(result: "RunResult", all_were_asked_for: bool) -> list[output.Line]:
    """Return the whole building's main metrics, taking the subjects in turn so that each of them is told."""
    from eaplugin.studies.report.number_text import figure
    from eaplugin.studies.single_run import measured

    found = measured(result)
    metrics = found.metrics if found else []
    main = [each for each in metrics if each.subject != "sun" and not (each.zone or each.part_of or each.repeats)]
    main = [each for each in main if each.value != 0] or main
    turns = [sum(other.subject == each.subject for other in main[:place]) for place, each in enumerate(main)]
    chosen = sorted(sorted(range(len(main)), key=turns.__getitem__)[:_MOST_METRIC_LINES])
    shown = [main[place] for place in chosen]
    texts = [
        Message("results.metric", metric=each.title, value=figure(each.value), unit=output.unit(each.unit))
        for each in shown
    ]
    if not all_were_asked_for:
        texts.append(Message("results.more_metrics") if texts else Message("results.no_metrics"))
    return [(Message("results.label_metric"), text) for text in texts]


def _series_lines(result: "RunResult") -> list[output.Line]:
    from eaplugin.energyplus.results.series import frequencies_in

    written = [result.directory / name for name in result.record["files"] if name.startswith("series_")]
    if written or not frequencies_in(result.directory):
        return [(Message("results.label_series"), str(path)) for path in written]
    return [(Message("results.label_series"), Message("results.series_hint"))]


def _summary(record: dict[str, Any]) -> list[output.Line]:
    shares = record["shares"]
    values = Message(
        "cli.shares",
        observed=shares["observed"],
        filled=shares["filled"],
        synthesized=shares["synthesized"],
        step=record["step"],
    )
    engine = Message(
        "cli.engine_result",
        version=record["versions"]["energyplus"],
        warnings=record["warnings"],
        severe_errors=record["severe_errors"],
        seconds=record["seconds"],
    )
    lines: list[output.Line] = [
        (Message("label.weather"), record["source"]["description"]),
        (Message("label.values"), values),
        (Message("label.mode"), Message("cli.mode", mode=record["mode"], reason=record["mode_reason"])),
    ]
    if record["upgrade"]:
        lines.append(output.upgrade_line(record["model"]["name"], record["upgrade"]))
    lines += [(Message("label.edit"), text) for text in _edit_texts(record["edits"])]
    lines += output.note_lines(record["notes"])
    lines.append((Message("label.engine"), engine))
    return lines


def _edit_texts(edits: Sequence[dict[str, Any]]) -> list[Message]:
    """Return a few lines about the edits of the model's copy. Edits with the same reason share a line."""
    by_reason: dict[str, list[dict[str, Any]]] = {}
    for edit in edits:
        by_reason.setdefault(edit["reason"], []).append(edit)
    groups = list(by_reason.values())
    if len(groups) <= _MOST_EDIT_LINES:
        return [_group_text(group) for group in groups]
    shown = groups[: _MOST_EDIT_LINES - 1]
    left_out = sum(len(group) for group in groups[len(shown) :])
    return [*map(_group_text, shown), Message("cli.more_edits", count=left_out)]


def _group_text(edits: Sequence[dict[str, Any]]) -> Message:
    edit = edits[0]
    if len(edits) > 1:
        return Message("cli.edits_for_one_reason", count=len(edits), reason=edit["reason"])
    place = " ".join(part for part in (edit["object"], edit["name"], edit["field"].replace("_", " ")) if part)
    return Message("cli.edit", place=place, old=edit["old"] or Message("cli.no_value"), new=edit["new"])
