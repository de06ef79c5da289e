"""`eaplugin stations`: the stations that have a normal year."""

from typing import Annotated

import typer

from eaplugin.cli import output
from eaplugin.messages import Message


def stations(
    text: Annotated[str, typer.Argument(help=Message("help.stations_text"))] = "",
    near: Annotated[str | None, typer.Option("--near", "--site", metavar="LAT,LON", help=Message("help.near"))] = None,
) -> None:
    """Print a row for each station found, with its distance if a position is given."""
    from eaplugin.sources.place import stations_found

    found = stations_found(text, near)
    first_distance, first_station = found[0]
    by_distance = first_distance is not None
    if not by_distance and not first_station.matches(text):
        output.say(Message("cli.no_station_but_close", text=text))

    header = [
        Message("label.number"),
        Message("label.latitude"),
        Message("label.longitude"),
        Message("label.elevation"),
    ]
    if by_distance:
        header.append(Message("label.distance"))
    rows: list[list[str]] = [[*header, Message("label.name")]]
    for distance, station in found:
        site = station.site
        row = [str(station.number), f"{site.latitude:.3f}", f"{site.longitude:.3f}", f"{site.elevation:.0f} m"]
        if by_distance:
            row.append(f"{distance:.0f} km")
        rows.append([*row, f"{site.name} {station.kanji} {station.kana}"])
    output.columns(rows, last_is_text=True)
