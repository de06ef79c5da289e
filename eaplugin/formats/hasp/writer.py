"""Writing HASP cards under NewHASP's header line. Without that line, they are the cards that WEBPRO has."""

import datetime as dt
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from eaplugin.errors import InputError
from eaplugin.formats.epw.header import japanese_holidays
from eaplugin.formats.hasp import cards
from eaplugin.formats.hasp.cards import CARDS, HOURS
from eaplugin.ingest.units import WATTS_A_KCAL_AN_HOUR
from eaplugin.messages import Message
from eaplugin.periods import is_common_year
from eaplugin.physics import air
from eaplugin.physics.longwave import black_body
from eaplugin.physics.wind import nearest_point
from eaplugin.weather import Integers, Weather
from eaplugin.writing import ExportJob, Files, Writer, ascii_only

_HOLIDAY_CODE = 0
_CALM = 0  # in place of a point of the compass
_YEARS = range(1951, 2051)  # that NewHASP gives to two digits


def _integers(block: Weather) -> Integers:
    """Return the values by day, card and hour."""
    values = {str(name): column.to_numpy() for name, column in block.table.items()}
    vapour_pressure = air.vapour_pressure(values["temp_air"], values["relative_humidity"])
    speed = np.round(10 * values["wind_speed"])
    by_card = [
        10 * values["temp_air"] + cards.TEMPERATURE_OFFSET,
        10 * air.humidity_ratio(vapour_pressure, values["pressure"]),
        values["dni"] / WATTS_A_KCAL_AN_HOUR,
        values["dhi"] / WATTS_A_KCAL_AN_HOUR,
        (black_body(values["temp_air"]) - values["longwave_down"]) / WATTS_A_KCAL_AN_HOUR,
        np.where(speed == 0, _CALM, nearest_point(values["wind_direction"])),
        speed,
    ]
    return np.round(np.stack(by_card)).astype(np.int64).reshape(CARDS, -1, HOURS).transpose(1, 0, 2)


def _angle(angle: float, hemispheres: str) -> str:
    degrees, tenths = divmod(round(abs(angle) * cards.TENTHS_OF_A_MINUTE), cards.TENTHS_OF_A_MINUTE)
    return f"{degrees}{tenths:03}{hemispheres[0] if angle >= 0 else hemispheres[1]}"


def _header(job: ExportJob, width: int) -> str:
    """NewHASP reads 83 columns. What must be said of the weather follows them."""
    site = job.site
    line = list("* eaplugin".ljust(cards.ZONE.stop))
    for place, word in (
        (cards.UNIT, "kcal"),
        (cards.FIFTH_CARD, "LNR"),
        (cards.WIDTH, str(width)),
        (cards.LATITUDE, _angle(site.latitude, "NS")),
        (cards.LONGITUDE, _angle(site.longitude, "EW")),
        (cards.ZONE, f"{site.utc_offset:.2f}"),
    ):
        line[place] = word.rjust(place.stop - place.start)
    words = ascii_only(f"{job.statement}. {job.lost_facts} Credit: {job.origin.credit}")
    return f"{''.join(line)} {words} {job.mark.text('hasp')}"


def _chunks(job: ExportJob) -> Iterator[bytes]:
    values = np.concatenate([_integers(block) for block in job.blocks(centred=True)])
    width = max(cards.USUAL_WIDTH, len(str(values.min())), len(str(values.max())))
    days_off = japanese_holidays(date.year for date in job.dates) if job.origin.japanese_holidays else {}
    lines = [_header(job, width)]
    for date, day in zip(job.dates, values.tolist(), strict=True):
        year = 0 if job.origin.typical else date.year % 100
        for card, hours in enumerate(day, 1):
            weekday = _HOLIDAY_CODE if card == 1 and date in days_off else date.isoweekday() % 7 + 1
            numbers = "".join(f"{value:{width}}" for value in hours)
            lines.append(f"{numbers}{year:2}{date.month:2}{date.day:2}{weekday}{card}")
    yield "".join(f"{line}\r\n" for line in lines).encode()


def _files(job: ExportJob, path: Path) -> Files:
    if not job.origin.typical and any(date.year not in _YEARS for date in job.dates):
        raise InputError(Message("hasp.year_out_of_range", first=_YEARS[0], last=_YEARS[-1]))
    return {path: _chunks(job)}


def _cautions(dates: Sequence[dt.date]) -> Iterator[Message]:
    if not is_common_year(dates):
        yield Message("hasp.not_a_common_year")


WRITER = Writer(_files, _cautions, only_step=60)
