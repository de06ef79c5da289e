"""`eaplugin inspect`: what a source holds."""

from pathlib import Path
from typing import Annotated

from eaplugin.cli import output
from eaplugin.cli.parameters import Option
from eaplugin.cli.weather_options import WeatherFlags, with_weather_flags
from eaplugin.errors import InputError
from eaplugin.messages import Message

_DEFAULT_PAGE = Path("weather.html")


@with_weather_flags
def inspect(
    weather_flags: WeatherFlags,
    plot: Annotated[bool, Option("--plot", help=Message("help.plot"))] = False,
    out: Annotated[Path | None, Option(metavar="FILE", help=Message("help.inspect_out"))] = None,
) -> None:
    """Print the facts and the elements of a source. One that cannot be completed is shown too, before the error."""
    from eaplugin.pipeline import complete_if_possible, read_sources
    from eaplugin.studies.inspection import Inspection

    if out is not None and out.suffix.lower() not in (".html", ".htm"):
        raise InputError(Message("cli.plot_is_a_page", name=out.name))
    options = weather_flags.options()
    sources = read_sources(options)
    source, obstacle = complete_if_possible(sources, options)
    inspection = Inspection(source, obstacle, sources.files)
    output.labelled(inspection.facts())
    for table in inspection.column_tables():
        output.columns(table, left=len(table[0]))
        output.say("")
    output.columns(inspection.elements(), left=2)
    if plot or out:
        page = out or _DEFAULT_PAGE
        inspection.draw(page)
        output.labelled([(Message("label.written"), str(page))])
    if obstacle:
        raise InputError(obstacle)
