"""`eaplugin export`: minute weather as a file."""

from pathlib import Path
from typing import Annotated

from eaplugin.cli import output
from eaplugin.cli.parameters import Option
from eaplugin.cli.weather_options import StepOption, WeatherFlags, with_weather_flags
from eaplugin.errors import InputError
from eaplugin.formats import registry
from eaplugin.messages import Message

_FORMAT_HELP = Message("help.format", names=[row.name for row in registry.writable()])


@with_weather_flags
def export(
    out: Annotated[Path, Option(metavar="FILE", help=Message("help.export_out"))],
    weather_flags: WeatherFlags,
    step: StepOption = 5,
    file_format: Annotated[str | None, Option("--format", metavar="NAME", help=_FORMAT_HELP)] = None,
    start: Annotated[str | None, Option(metavar="MM-DD", help=Message("help.export_start"))] = None,
    end: Annotated[str | None, Option(metavar="MM-DD", help=Message("help.export_end"))] = None,
    surface: Annotated[list[str] | None, Option(metavar="TILT,AZIMUTH", help=Message("help.surface"))] = None,
    sky_model: Annotated[str, Option(metavar="perez|isotropic", help=Message("help.sky_model"))] = "perez",
    wind_height: Annotated[float | None, Option(metavar="M", help=Message("help.wind_height"))] = None,
) -> None:
    """Write the files, and print their names with the notes on the weather."""
    from eaplugin import exporting
    from eaplugin.weather import check_step

    # These two are checked first, because reading the weather may take a while.
    format_name = exporting.format_of(out, file_format)
    surfaces = [_tilt_and_azimuth(text) for text in surface or ()]
    weather = weather_flags.provider(exporting.step_for(format_name, check_step(step)))
    files = exporting.export(
        weather,
        out,
        format=format_name,
        start=start,
        end=end,
        surfaces=surfaces,
        sky_model=sky_model.lower(),
        wind_height=wind_height,
    )
    lines: list[output.Line] = [(Message("label.weather"), weather.description)]
    lines += output.note_lines([*weather.notes, *exporting.cautions(weather, format_name, start, end)])
    if weather.step != step:
        lines += output.note_lines([Message("export.only_step", name=format_name, step=weather.step)])
    for path in files:
        written = Message("cli.epw_written", path=path, timestep=60 // step) if format_name == "epw" else str(path)
        lines.append((Message("label.written"), written))
    output.labelled(lines)


def _tilt_and_azimuth(text: str) -> tuple[float, float]:
    try:
        tilt, azimuth = map(float, text.split(","))
    except ValueError:
        raise InputError(Message("cli.bad_surface", given=text)) from None
    return tilt, azimuth
