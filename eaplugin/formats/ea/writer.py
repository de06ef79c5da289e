"""Writing the minute CSVs of table 11.1 (Akasaka 2023), in CP932 so that Japanese Excel opens them."""

import datetime as dt
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.formats.ea.layout import COLUMNS, KINDS, TIME_LABELS, Kind
from eaplugin.formats.epw.header import japanese_holidays
from eaplugin.ingest.csv_output import as_field, csv_bytes
from eaplugin.messages import Message
from eaplugin.physics import air, spectrum, sun
from eaplugin.physics.longwave import black_body
from eaplugin.physics.wind import DEGREES_A_POINT, STANDARD_HEIGHT, nearest_point, wind_at_height
from eaplugin.weather import JAPAN_UTC_OFFSET, Array, Weather
from eaplugin.writing import ExportJob, Files, Writer, rounded, row_starts

#: The solar constant of the EA minute formats over that of the EA EPW, as their printed rows show it.
_SOLAR_CONSTANT_RATIO = 1.001
#: A slower wind [m/s] is written as 0.0, and so has no direction.
_CALM = 0.05
_HOLIDAY_CODE = 0


class _Station(NamedTuple):
    """What line 2 says of the station. Its number is 0 if it has none."""

    number: int
    name: str
    anemometer_height: float
    #: Stands in the file's name if the EA number is not known, so that two stations' files differ.
    amedas_number: int = 0


def _files(kind: Kind, job: ExportJob, path: Path) -> Files:
    """A path that is a folder, or has no ending, is given a file with the method's name in it."""
    if job.site.utc_offset != JAPAN_UTC_OFFSET:
        raise InputError(Message("ea.other_time_zone", place=job.site.name))
    if len({(date.month, date.day) for date in job.dates}) < len(job.dates):
        raise InputError(Message("ea.more_than_a_year"))
    station = _station_of(job)
    if path.is_dir() or not path.suffix:
        path = path / _file_name(job, kind, station)
    return {path: _chunks(job, kind, station)}


def _station_of(job: ExportJob) -> _Station:
    """Take the listed station at the site, unless the weather is of another EA station or of a bare position."""
    listed = job.station
    is_bare_position = job.site.name[:1].isdigit()  # such a site is named like "35.690N 139.750E"
    if listed and job.origin.ea_number in (0, listed.ea_number) and not is_bare_position:
        return _Station(listed.ea_number, listed.kanji, listed.anemometer_height, listed.number)
    return _Station(job.origin.ea_number, job.site.name, STANDARD_HEIGHT)


def _year_code(job: ExportJob) -> str:
    """A real year is EAD and its number. PRY1120 is the vendor's standard year, so ours have other codes."""
    if not job.origin.typical:
        return f"EAD{job.dates[0].year}"
    return "SYN0000" if job.origin.nature == "synthetic" else "TYP0000"


def _file_name(job: ExportJob, kind: Kind, station: _Station) -> str:
    """Return the method's name for a file, such as StnEA_EAD2020_0460_4_0200_001_366.csv."""
    per_hour = 60 // job.step
    decimetres = round(10 * job.wind_height)
    first_day = job.dates[0].timetuple().tm_yday
    last_day = job.dates[-1].timetuple().tm_yday
    number = station.number or station.amedas_number
    numbers = f"{number:04}_{per_hour}_{decimetres:04}_{first_day:03}_{last_day:03}"
    return f"{kind.prefix}_{_year_code(job)}_{numbers}.csv"


def _chunks(job: ExportJob, kind: Kind, station: _Station) -> Iterator[bytes]:
    yield "".join(f"{line}\r\n" for line in _header_lines(job, kind, station)).encode("cp932", "replace")
    days_off: list[dt.date] = []
    if job.origin.japanese_holidays:
        days_off = list(japanese_holidays(date.year for date in job.dates))
    for block in job.blocks(centred=True):
        values = _column_values(block, job.wind_height)
        if kind.has_spectrum:
            values |= _spectral_bands(block)
        numbers = {
            column.name: rounded(values[column.name] * column.factor, column.decimals)
            for column in COLUMNS[: kind.columns]
        }
        yield csv_bytes(_time_columns(block, days_off).with_columns(**numbers), line_end="\r\n")


def _header_lines(job: ExportJob, kind: Kind, station: _Station) -> list[str]:
    """Return the title, the station's line, the columns' labels and their units."""
    title = [f"eaplugin weather in the EA {kind.title} Format."]
    if kind.has_spectrum:
        title.append(f"PAR and UV: {spectrum.NAME}.")
    first = job.dates[0]
    last = job.dates[-1]
    station_line = {
        "EA_StN=": f"{station.number},{as_field(station.name) or '-'}",
        "DType=": _year_code(job),
        "LatiN(deg.)=": job.site.latitude,
        "LongiE(deg.)=": job.site.longitude,
        "StH(m)=": job.site.elevation,
        "AnemoH(m)=": station.anemometer_height,
        "WvH(m)=": job.wind_height,
        "SDate(M:D)=": f"{first.month},{first.day}",
        "EDate(M:D)=": f"{last.month},{last.day}",
        "Records(/h)=": 60 // job.step,
    }
    columns = COLUMNS[: kind.columns]
    return [
        f"{as_field(' '.join([*title, *job.sentences]))} {job.mark.text('ea')}",
        ",".join(f"{label},{value}" for label, value in station_line.items()),
        ",".join([*TIME_LABELS, *(column.label for column in columns)]),
        ",".join(["" for _ in TIME_LABELS] + [column.unit for column in columns]),
    ]


def _time_columns(block: Weather, days_off: list[dt.date]) -> pl.DataFrame:
    """The weekday is 1 on Sunday and 7 on Saturday. As in the printed rows, a holiday's first hour has 0 instead."""
    dates, start_minutes = row_starts(block)
    end_minutes = start_minutes + block.step
    weekday = (dates.day_of_week.to_numpy() + 1) % 7 + 1  # pandas has 0 on Monday and 6 on Sunday
    is_first_hour_of_holiday = dates.isin(np.array(days_off, dtype="datetime64[s]")) & (end_minutes <= 60)
    return pl.DataFrame(
        {
            "month": dates.month.to_numpy(),
            "day": dates.day.to_numpy(),
            "hour": end_minutes // 60,
            "minute": end_minutes % 60,
            "weekday": np.where(is_first_hour_of_holiday, _HOLIDAY_CODE, weekday),
        }
    )


def _column_values(block: Weather, wind_height: float) -> dict[str, Array]:
    """Return the columns of `Weather` and those that only these formats have, all in the units of `Weather`."""
    values = {str(name): column.to_numpy() for name, column in block.table.items()}
    elevation = values["solar_elevation"]
    vapour_pressure = air.vapour_pressure(values["temp_air"], values["relative_humidity"])
    frost_point = air.frost_point(vapour_pressure)
    wind_speed = wind_at_height(values["wind_speed"], STANDARD_HEIGHT, wind_height)
    extra_normal = _SOLAR_CONSTANT_RATIO * values["dni_extra"]
    return values | {
        "altitude": np.maximum(elevation, 0),
        "azimuth": np.where(elevation > 0, values["solar_azimuth"] - 180, 0),  # from south, with west positive
        "humidity_ratio": air.humidity_ratio(vapour_pressure, values["pressure"]),
        "nocturnal_radiation": black_body(values["temp_air"]) - values["longwave_down"],
        "wind_direction": np.where(wind_speed < _CALM, 0, DEGREES_A_POINT * nearest_point(values["wind_direction"])),
        "wind_speed": wind_speed,
        "extra_normal": extra_normal,
        "extra_horizontal": extra_normal * sun.sine(elevation),
        "frost_point": frost_point,
        "precipitable_water": air.precipitable_water(frost_point),
    }


def _spectral_bands(block: Weather) -> dict[str, Array]:
    """Return PAR, UV-A and UV-B, which are estimated from the irradiances."""
    values = {str(name): column.to_numpy() for name, column in block.table.items()}
    dates, _ = row_starts(block)
    return spectrum.bands(values, spectrum.ozone(block.site, dates.day_of_year.to_numpy(np.float64)))


STANDARD_WRITER = Writer(partial(_files, KINDS["ea-standard"]), takes_wind_height=True)
EXTENDED_WRITER = Writer(partial(_files, KINDS["ea-extended"]), takes_wind_height=True)
DETAILED_WRITER = Writer(partial(_files, KINDS["ea-detailed"]), takes_wind_height=True)
