"""Writing the minute CSVs of table 11.1, in CP932 so that Japanese Excel opens them."""

import datetime as dt
from collections.abc import Iterator

import numpy as np
import polars as pl

from eaplugin.formats.ea.layout import COLUMNS, TIME_LABELS, Kind
from eaplugin.ingest.text import as_field, csv_bytes
from eaplugin.physics import air, spectrum, sun
from eaplugin.physics.daylight import cloudless_index
from eaplugin.physics.longwave import STEFAN_BOLTZMANN
from eaplugin.physics.wind import wind_at_height
from eaplugin.weather import Array, Weather
from eaplugin.writing import ExportJob, rounded, row_starts

_EXTRA_FACTOR = 1.001  # the EA formats' solar constant over that of the EA EPW


def _year_code(job: ExportJob) -> str:
    """A real year is EAD and its number. PRY1120 is the vendor's standard year, so ours have other codes."""
    if not job.origin.typical:
        return f"EAD{job.dates[0].year}"
    return "SYN0000" if job.origin.nature == "synthetic" else "TYP0000"


def ea_file_name(job: ExportJob, kind: Kind, wind_height: float) -> str:
    """Return the method's name for a file, such as StnEA_EAD2020_0460_4_0200_001_366.csv."""
    first, last = (date.timetuple().tm_yday for date in (job.dates[0], job.dates[-1]))
    numbers = f"{job.origin.ea_number:04}_{60 // job.step}_{round(10 * wind_height):04}_{first:03}_{last:03}"
    return f"{kind.prefix}_{_year_code(job)}_{numbers}.csv"


def ea_chunks(job: ExportJob, kind: Kind, wind_height: float, name: str, anemometer: float) -> Iterator[bytes]:
    """Yield the file, from blocks whose radiation is centred on the stamps."""
    import holidays

    site, columns, (first, last) = job.site, COLUMNS[: kind.columns], (job.dates[0], job.dates[-1])
    models = f" PAR and UV: {spectrum.NAME}." * (columns == COLUMNS)
    title = f"eaplugin weather in the EA {kind.title} Format.{models} {' '.join(job.sentences)}"
    station = {
        "EA_StN=": f"{job.origin.ea_number},{as_field(name) or '-'}",
        "DType=": _year_code(job),
        "LatiN(deg.)=": site.latitude,
        "LongiE(deg.)=": site.longitude,
        "StH(m)=": site.elevation,
        "AnemoH(m)=": anemometer,
        "WvH(m)=": wind_height,
        "SDate(M:D)=": f"{first.month},{first.day}",
        "EDate(M:D)=": f"{last.month},{last.day}",
        "Records(/h)=": 60 // job.step,
    }
    header = (
        f"{as_field(title)} {job.mark.text('ea')}",
        ",".join(f"{label},{value}" for label, value in station.items()),
        ",".join([*TIME_LABELS, *(column.label for column in columns)]),
        ",".join(["" for _ in TIME_LABELS] + [column.unit for column in columns]),
    )
    yield "".join(f"{line}\r\n" for line in header).encode("cp932", "replace")
    days_off = (
        holidays.country_holidays("JP", years={date.year for date in job.dates}) if job.origin.japanese_holidays else {}
    )
    for block in job.blocks():
        values = _values(block, wind_height, with_spectrum=columns == COLUMNS)
        numbers = {column.name: rounded(values[column.name] * column.factor, column.decimals) for column in columns}
        yield csv_bytes(_times(block, list(days_off)).with_columns(**numbers), line_end="\r\n")


def _times(block: Weather, days_off: list[dt.date]) -> pl.DataFrame:
    """The weekday is 1 on Sunday. As in the method's printed rows, a holiday's first hour has 0 instead."""
    dates, minutes = row_starts(block)
    ends = minutes + block.step
    code = np.where(dates.is_in(days_off).to_numpy() & (ends <= 60), 0, dates.dt.weekday().to_numpy() % 7 + 1)
    return pl.DataFrame(
        {"month": dates.dt.month(), "day": dates.dt.day(), "hour": ends // 60, "minute": ends % 60, "code": code}
    )


def _values(block: Weather, wind_height: float, with_spectrum: bool) -> dict[str, Array]:
    """Return the glossary's columns and the format's own, in the glossary's units."""
    v = {str(name): column.to_numpy() for name, column in block.table.items()}
    elevation, vapour = v["solar_elevation"], air.vapour_pressure(v["temp_air"], v["relative_humidity"])
    speed, frost_point = wind_at_height(v["wind_speed"], 10, wind_height), air.frost_point(vapour)
    v |= {
        "altitude": np.maximum(elevation, 0),
        "azimuth": np.where(elevation > 0, v["solar_azimuth"] - 180, 0),
        "humidity_ratio": air.humidity_ratio(vapour, v["pressure"]),
        "nocturnal": STEFAN_BOLTZMANN * (v["temp_air"] + air.KELVIN) ** 4 - v["longwave_down"],
        "wind_direction": np.where(speed < 0.05, 0, 22.5 * ((np.round(v["wind_direction"] / 22.5) - 1) % 16 + 1)),
        "wind_speed": speed,
        "extra_normal": _EXTRA_FACTOR * v["dni_extra"],
        "extra_horizontal": _EXTRA_FACTOR * v["dni_extra"] * sun.sine(elevation),
        "frost_point": frost_point,
        "precipitable_water": air.precipitable_water(frost_point),
    }
    if with_spectrum:
        ozone = spectrum.ozone(block.site, np.asarray(row_starts(block)[0].dt.ordinal_day(), dtype=np.float64))
        total, direct, diffuse = (v[f"{part}_illuminance"] for part in ("global", "direct", "diffuse"))
        v |= spectrum.bands(total, direct, diffuse, elevation, cloudless_index(v["ghi"], v["dhi"], elevation), ozone)
    return v
