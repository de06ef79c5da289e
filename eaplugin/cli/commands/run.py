"""`eaplugin run`: one model on minute weather."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from eaplugin.cli import output
from eaplugin.cli.simulation_options import (
    EndOption,
    EngineOption,
    Illuminance,
    IlluminanceOption,
    Mode,
    ModelArgument,
    ModeOption,
    StartOption,
)
from eaplugin.cli.weather_options import StepOption, WeatherFlags, with_weather_flags
from eaplugin.messages import Message

_MOST_EDIT_LINES = 6


@with_weather_flags
def run(
    model: ModelArgument,
    weather_flags: WeatherFlags,
    step: StepOption = 5,
    mode: ModeOption = Mode.AUTO,
    illuminance: IlluminanceOption = Illuminance.ENGINE,
    start: StartOption = None,
    end: EndOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help=Message("help.run_out"))] = None,
    energyplus: EngineOption = None,
) -> None:
    """Run the model, and print what its record says."""
    from eaplugin.energyplus import runner

    with output.progress_bar() as progress:
        result = runner.run(
            model,
            weather_flags.provider(step),
            mode=mode.value,
            illuminance=illuminance.value,
            start=start,
            end=end,
            out=out,
            energyplus=energyplus,
            progress=progress,
        )
    output.labelled(_summary(result.record, result.directory))


def _summary(record: dict[str, Any], directory: Path) -> list[output.Line]:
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
    lines += [(Message("label.engine"), engine), (Message("label.results"), str(directory))]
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
