"""Writing `Weather` as an EPW, a block of days at a time."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import polars as pl

from eaplugin.formats.epw import fields
from eaplugin.formats.epw.fields import FIELDS
from eaplugin.formats.epw.header import Calendar, header_lines
from eaplugin.ingest.csv_output import csv_bytes
from eaplugin.weather import Array, Integers, Remark, Weather
from eaplugin.writing import ExportJob, Files, Writer, row_starts

#: The present weather observation: whether the weather codes in the next field are to be used.
_CODES_OBSERVED = 0
_CODES_MISSING = 9
#: The nine digits of the present weather codes. The second is rain, where 1 is "moderate"; 9 is "none".
_RAIN_CODES = 919999999
_DRY_CODES = 999999999
_DAYS_SINCE_SNOW_MISSING = 99
_RAINY_HOUR = 0.8  # mm, from which EnergyPlus counts an hour of an hourly file as rain
_TRACE = 1e-6  # mm, which is rain to EnergyPlus but adds nothing to a total
_RECORDS_AT_ONCE = 12_000  # bounds the memory that their text takes


def epw_of(job: ExportJob, calendar: Calendar) -> Iterator[bytes]:
    """Return the EPW of a job's days, under a header that describes them as `calendar` does."""
    header = header_lines(job.source, calendar, job.step, f"{job.statement}; wind is at 10 m.")
    return epw_chunks(header, job.blocks())


def epw_chunks(header: list[str], blocks: Iterable[Weather]) -> Iterator[bytes]:
    """Yield the file in UTF-8."""
    yield "".join(f"{line}\n" for line in header).encode()
    for block in blocks:
        yield from map(_lines, _records(block).iter_slices(_RECORDS_AT_ONCE))


def _records(weather: Weather) -> pl.DataFrame:
    rows = len(weather.table)
    dates, start_minutes = row_starts(weather)
    values = {name: _field_values(weather, name) for name in FIELDS}
    has_rain_value = weather.table["precipitation"].notna().to_numpy()
    known_depths = _rain_with_traces(weather, np.where(has_rain_value, values["precipitation"], 0.0))
    values["precipitation"] = np.where(has_rain_value, known_depths, values["precipitation"])
    # EnergyPlus takes rain status from the codes alone, and turns a code without a depth into 2 mm.
    is_raining = has_rain_value & (known_depths > 0)
    columns = {
        fields.YEAR_FIELD: dates.dt.year(),
        fields.MONTH_FIELD: dates.dt.month(),
        fields.DAY_FIELD: dates.dt.day(),
        fields.HOUR_FIELD: start_minutes // 60 + 1,
        fields.MINUTE_FIELD: start_minutes % 60 + weather.step,
        fields.REMARKS_FIELD: _remarks_field(weather),
        fields.WEATHER_OBSERVATION_FIELD: np.where(is_raining, _CODES_OBSERVED, _CODES_MISSING),
        fields.WEATHER_CODES_FIELD: np.where(is_raining, _RAIN_CODES, _DRY_CODES),
        fields.DAYS_SINCE_SNOW_FIELD: np.full(rows, _DAYS_SINCE_SNOW_MISSING),
        fields.RAIN_HOURS_FIELD: np.full(rows, round(weather.step / 60, 4)),
        **{FIELDS[name].position: column for name, column in values.items()},
    }
    return pl.DataFrame({str(position): columns[position] for position in range(fields.WIDTH)})


def _lines(records: pl.DataFrame) -> bytes:
    # This gives the same text as `csv_bytes` would, in half the time. But a trace of rain would get an exponent.
    decimal_numbers = pl.col(pl.Float64).exclude(str(FIELDS["precipitation"].position))
    return csv_bytes(records.with_columns(decimal_numbers.cast(pl.String).str.strip_suffix(".0")))


def _field_values(weather: Weather, name: str) -> Array | Integers:
    """Return a column in the EPW's unit, rounded, with the missing code for NaN. Whole numbers print without ".0"."""
    field = FIELDS[name]
    values: Array = np.round(weather.table[name].to_numpy() * field.factor, field.decimals)
    values += 0.0  # turns -0.0 into 0.0
    if name == "zenith_luminance":
        values[values == field.missing] -= 1  # a real luminance must not read as the missing code
    is_missing = np.isnan(values)
    values[is_missing] = field.missing
    only_whole_codes = is_missing.all() and float(field.missing).is_integer()
    return values.astype(np.int64) if field.decimals == 0 or only_whole_codes else values


def _remarks_field(weather: Weather) -> pl.Series:
    """Return "R" and one digit for each of FIELDS. The text is put together as bytes, which is quick."""
    length = 1 + len(FIELDS)
    characters = np.full((len(weather.table), length), ord("R"), dtype=np.uint8)
    characters[:, 1:] = weather.remarks[list(FIELDS)].to_numpy() + ord("0")
    return pl.Series(characters.view(f"S{length}").ravel()).cast(pl.String)


def _rain_with_traces(weather: Weather, depths: Array) -> Array:
    """Give the dry records of a rainy hour a trace of rain, if they are synthesized.

    Synthesized rain falls in the steps of a tipping-bucket gauge, with dry records between them. With a trace in those,
    EnergyPlus keeps outside surfaces wet for the whole hour, as it does with an hourly file.
    """
    per_hour = 60 // weather.step
    hourly_depths = depths.reshape(-1, per_hour).sum(axis=1)
    in_rainy_hour = (hourly_depths >= _RAINY_HOUR).repeat(per_hour)
    is_synthesized = weather.remarks["precipitation"].to_numpy() == Remark.SYNTHESIZED
    return np.where(in_rainy_hour & is_synthesized & (depths == 0), _TRACE, depths)


def _files(job: ExportJob, path: Path) -> Files:
    longer_than_a_year = len(job.days) > 366
    return {path: epw_of(job, Calendar(job.days, with_years=longer_than_a_year))}


WRITER = Writer(_files)
