"""`eaplugin stations`: the AMeDAS stations that observe temperature."""

from typing import Annotated

from eaplugin.cli import output
from eaplugin.cli.parameters import Argument, Option
from eaplugin.errors import InputError
from eaplugin.messages import Message


def stations(
    text: Annotated[str, Argument(help=Message("help.stations_text"))] = "",
    near: Annotated[str | None, Option("--near", "--site", metavar="LAT,LON", help=Message("help.near"))] = None,
) -> None:
    """Print a row for each station found, with its distance if a position is given."""
    from eaplugin.sources.station_listing import stations_found
    from eaplugin.sources.station_lookup import closest

    found, distances = stations_found(text, near)
    if not found:
        found = closest(text)
        if not found:
            raise InputError(Message("place.no_match", text=text))
        output.say(Message("cli.no_station_but_close", text=text))

    header = [
        Message("label.number"),
        Message("place.amedas_column"),
        Message("place.block_column"),
        Message("place.ea_column"),
        Message("label.latitude"),
        Message("label.longitude"),
        Message("label.elevation"),
    ]
    if distances:
        header.append(Message("label.distance"))
    rows: list[list[str]] = [[*header, Message("label.name")]]
    for index, station in enumerate(found):
        site = station.site
        row = [str(station.number), str(station.amedas), station.block]
        row.append(f"{station.ea_number:04}" if station.ea_number else "-")
        row += [f"{site.latitude:.3f}", f"{site.longitude:.3f}", f"{site.elevation:.0f} m"]
        if distances:
            row.append(f"{distances[index]:.0f} km")
        names = Message(
            "place.station_row",
            latin=str(site.name),
            kanji=station.kanji,
            kana=station.kana,
            prefecture=station.prefecture,
            prefecture_kanji=station.prefecture_kanji,
        )
        rows.append([*row, names])
    output.columns(rows, last_is_text=True)
