"""Reading HASP cards, with or without the header line."""

import re
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.formats.common.columns import FileColumn, Meaning, degrees_of_points
from eaplugin.formats.common.dates import Times, days_of, full_years, hours_of_days
from eaplugin.formats.common.lines import fixed_columns, line_matching, wrong_line
from eaplugin.formats.common.own_exports import own_export
from eaplugin.formats.common.place import StatedPlace, site_of
from eaplugin.formats.common.records import Records
from eaplugin.formats.hasp import cards
from eaplugin.formats.hasp.cards import CARDS, HOURS
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.text import Rows, Text
from eaplugin.ingest.timeline import Reading
from eaplugin.ingest.units import WATTS_A_KCAL_AN_HOUR, plain_spelling
from eaplugin.messages import Message
from eaplugin.weather import Array

#: 24 values of 3 to 9 columns, the date and the weekday, and the card's number.
_CARD = r"(?:[ \d.-]{24}){3,9}[ \d]{2}[ 01]\d[ 0-3]\d[ \d][1-7]\s*$"
_UNITS = {"kcal": "kcal/m2h", "10kj": "10kJ/m2h", "kj": "kJ/m2h"}
#: Cards, counted from 0.
_DIRECT, _DIFFUSE, _CLOUD_OR_NOCTURNAL = 2, 3, 4
_OVERCAST = 10  # tenths

#: An hour's direct normal irradiance stays below this [W/m2], and reaches the lower one in any four weeks' sunshine.
_HIGHEST_PEAK = 1150
_FEWEST_DAYS_TO_PEAK = 28
_LOWEST_PEAK = 350
_PEAK_PERCENTILE = 99.9  # leaves out a few spikes
#: Values count as kJ only if, read as kcal, they pass the highest peak by this factor.
_FAR_ABOVE = 1.2
_WATTS_A_10_KJ_AN_HOUR = 10 / 3.6


class _Header(NamedTuple):
    unit: str
    has_cloud: bool
    place: StatedPlace
    line: str


def _read(file: InputFile, request: Request) -> Reading:
    text = file.text
    first = line_matching(text, _CARD)
    assert first is not None
    header = _read_header(text, first)
    width = (len(text.lines[first].rstrip()) - cards.DATE_WIDTH) // HOURS
    own = own_export(text.name, header.line) if header else None
    values, times = _read_cards(text, first, width, is_dated=own is not None and not own.mark.typical)
    if not values[[_DIRECT, _DIFFUSE, _CLOUD_OR_NOCTURNAL]].any():
        raise InputError(Message("hasp.no_radiation", name=text.name))

    users_unit = None
    if header:
        place = header.place._replace(elevation=own.elevation if own else None)
        site, notes = site_of(text.name, place, request)
        unit = header.unit
    else:
        site, notes = request.place.locate(text.name)
        users_unit = _users_unit(request)
        unit = users_unit or _unit_by_size(text.name, values[_DIRECT])
        if not users_unit:
            notes = (*notes, Message("hasp.unit_taken", name=text.name, unit=unit))

    has_cloud = header.has_cloud if header else bool(values[_CLOUD_OR_NOCTURNAL].max() <= _OVERCAST)
    series = _series(values, unit, has_cloud)
    reading = Records(text.name, Message("hasp.credit"), series, times, "centre", own=own).reading(site, notes)
    reading = reading.described(options=["--unit"] if users_unit else [])
    return reading if own else request.with_wind_at_10_m(reading)


def _read_header(text: Text, first_card: int) -> _Header | None:
    index = next((line for line in range(first_card) if text.lines[line].startswith("*")), None)
    if index is None:
        return None
    # The columns count bytes, and a Japanese letter has two in CP932.
    line = text.lines[index].encode("cp932", "replace").decode("latin-1").lower()
    unit = _UNITS.get(line[cards.UNIT].strip())
    fifth_card = line[cards.FIFTH_CARD].strip()
    latitude = _angle(line[cards.LATITUDE], "ns")
    longitude = _angle(line[cards.LONGITUDE], "ew")
    zone = text.number(line[cards.ZONE])
    if unit is None or fifth_card not in ("ca", "lnr") or np.isnan([latitude, longitude, zone]).any():
        raise wrong_line(text, index, Message("hasp.bad_header"))
    return _Header(unit, fifth_card == "ca", StatedPlace(latitude, longitude, zone=zone), text.lines[index])


def _angle(field: str, hemispheres: str) -> float:
    """Read "35414n" as 35 degrees 41.4 minutes. The second of the hemispheres' letters makes it negative."""
    found = re.fullmatch(rf"([ 0-9]{{2,3}})([ 0-9]{{3}})([{hemispheres}])", field)
    if found is None:
        return np.nan
    degrees, tenths = (int(part.replace(" ", "") or 0) for part in found.groups()[:2])
    angle = round(degrees + tenths / cards.TENTHS_OF_A_MINUTE, 4)
    return angle if found[3] == hemispheres[0] else -angle


def _read_cards(text: Text, first: int, width: int, is_dated: bool) -> tuple[Array, Times]:
    """Return each card's values for all hours (seven rows), and the times of those hours.

    The year 0 is a typical year, but it is 2000 in a file that is known to be dated.
    """
    end = HOURS * width
    spans = [(hour * width + 1, (hour + 1) * width) for hour in range(HOURS)]
    spans += [(end + 1, end + 2), (end + 3, end + 4), (end + 5, end + 6), (end + 8, end + 12)]
    rows = fixed_columns(text, first, spans)
    what = Message("hasp.value")
    year, month, day, card = (rows.numbers(HOURS + place, what) for place in range(4))
    _check_order(rows, month * 100 + day, card)
    values = np.column_stack([rows.numbers(hour, what) for hour in range(HOURS)])
    rows.refuse(np.isnan(values.sum(axis=1)), Message("hasp.blank_value"))

    year = np.nan_to_num(year)
    days, typical = days_of(full_years(year) if is_dated or year.any() else None, month, day, rows.refuse)
    rows.refuse((card == 1) & (np.diff(days, prepend=days[0] - 1) <= 0), Message("text.rows_out_of_order"))
    by_card = values.reshape(-1, CARDS, HOURS).transpose(1, 0, 2).reshape(CARDS, -1)
    return by_card, hours_of_days(days[::CARDS], typical)


def _check_order(rows: Rows, date: Array, card: Array) -> None:
    position = np.arange(len(rows))
    date_of_first_card = date[position - position % CARDS]
    rows.refuse((card != position % CARDS + 1) | (date != date_of_first_card), Message("hasp.card_out_of_order"))
    rows.refuse((position == position[-1]) & (card != CARDS), Message("hasp.ends_within_a_day"))


def _users_unit(request: Request) -> str | None:
    """Return the unit that --unit gives for any of the radiation. All three cards have the same."""
    for element in ("dni", "dhi", "ghi"):
        if written := request.layout.units.get(element):
            return _UNITS.get(plain_spelling(written), written)
    return None


def _unit_by_size(name: str, direct: Array) -> str:
    """Tell the unit from the brightest hours, if only one unit makes them possible."""
    peak = float(np.percentile(direct, _PEAK_PERCENTILE))
    if peak * WATTS_A_KCAL_AN_HOUR > _FAR_ABOVE * _HIGHEST_PEAK:
        return _UNITS["kj"]
    if peak * _WATTS_A_10_KJ_AN_HOUR > _HIGHEST_PEAK:
        return _UNITS["kcal"]
    if len(direct) >= _FEWEST_DAYS_TO_PEAK * HOURS and peak * _WATTS_A_10_KJ_AN_HOUR > _LOWEST_PEAK:
        return _UNITS["10kj"]
    raise InputError(Message("hasp.unit_in_doubt", name=name))


def _series(values: Array, unit: str, has_cloud: bool) -> list[FileColumn]:
    temperature, humidity, direct, diffuse, fifth, points, speed = values
    columns = [
        (Meaning("temp_air", "C", 0.1), temperature - cards.TEMPERATURE_OFFSET),
        (Meaning("humidity_ratio", "g/kg", 0.1), humidity),
        (Meaning("dni", unit), direct),
        (Meaning("dhi", unit), diffuse),
        (Meaning("total_sky_cover") if has_cloud else Meaning("nocturnal", unit), fifth),
        (Meaning("wind_direction"), degrees_of_points(points)),
        (Meaning("wind_speed", "m/s", 0.1), speed),
    ]
    return [FileColumn(Message("hasp.card", number=card), *column) for card, column in enumerate(columns, 1)]


READER = Reader(recognises=lambda file: line_matching(file.text, _CARD) is not None, read=_read)
