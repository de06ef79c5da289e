"""Writing `Weather` as an EPW, a block of days at a time."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from eaplugin.formats.epw import fields
from eaplugin.formats.epw.fields import FIELDS
from eaplugin.formats.epw.header import Calendar, header_lines
from eaplugin.formats.epw.number_text import digits_field, lines_of, number_field
from eaplugin.weather import Array, Remark, Weather
from eaplugin.writing import ExportJob, Files, Writer, row_starts

#: The present weather observation: whether the weather codes in the next field are to be used.
_CODES_OBSERVED = 0
_CODES_MISSING = 9
#: The nine digits of the present weather codes. The second is rain, where 1 is "moderate"; 9 is "none".
_RAIN_CODES = 919999999
_DRY_CODES = 999999999
_DAYS_SINCE_SNOW_MISSING = 99
_RAINY_HOUR = 0.8  # mm, from which EnergyPlus counts an hour of an hourly file as rain
_TRACE_DECIMALS = 6
_TRACE = 10.0**-_TRACE_DECIMALS  # mm, which is rain to EnergyPlus but adds nothing to a total
_RAIN_HOURS_DECIMALS = 4


def epw_of(job: ExportJob, calendar: Calendar) -> Iterator[bytes]:
    """Return the EPW of a job's days, under a header that describes them as `calendar` does."""
    header = header_lines(job.source, calendar, job.step, f"{job.statement}; wind is at 10 m.")
    return epw_chunks(header, job.blocks())


def epw_chunks(header: list[str], blocks: Iterable[Weather]) -> Iterator[bytes]:
    """Yield the file in UTF-8."""
    yield "".join(f"{line}\n" for line in header).encode()
    for block in blocks:
        yield from _records(block)


def _records(weather: Weather) -> Iterator[bytes]:
    dates, start_minutes = row_starts(weather)
    has_rain_value = weather.table["precipitation"].notna().to_numpy()
    rain = _field_values(weather, "precipitation").round(FIELDS["precipitation"].decimals)
    known_depths = _rain_with_traces(weather, np.where(has_rain_value, rain, 0.0))
    # EnergyPlus takes rain status from the codes alone, and turns a code without a depth into 2 mm.
    is_raining = has_rain_value & (known_depths > 0)
    texts = {
        fields.YEAR_FIELD: number_field(dates.year.to_numpy(), separator=""),
        fields.MONTH_FIELD: number_field(dates.month.to_numpy()),
        fields.DAY_FIELD: number_field(dates.day.to_numpy()),
        fields.HOUR_FIELD: number_field(start_minutes // 60 + 1),
        fields.MINUTE_FIELD: number_field(start_minutes % 60 + weather.step),
        fields.REMARKS_FIELD: digits_field("R", weather.remarks[list(FIELDS)].to_numpy()),
        fields.WEATHER_OBSERVATION_FIELD: number_field(np.where(is_raining, _CODES_OBSERVED, _CODES_MISSING)),
        fields.WEATHER_CODES_FIELD: number_field(np.where(is_raining, _RAIN_CODES, _DRY_CODES)),
        fields.DAYS_SINCE_SNOW_FIELD: number_field(np.array([_DAYS_SINCE_SNOW_MISSING])),
        fields.RAIN_HOURS_FIELD: number_field(np.array([weather.step / 60]), _RAIN_HOURS_DECIMALS),
        FIELDS["precipitation"].position: number_field(np.where(has_rain_value, known_depths, rain), _TRACE_DECIMALS),
    }
    for name, field in FIELDS.items():
        if field.position not in texts:
            texts[field.position] = number_field(_field_values(weather, name), field.decimals)
    return lines_of([texts[position] for position in range(fields.WIDTH)], len(weather.table))


def _field_values(weather: Weather, name: str) -> Array:
    """Return a column in the EPW's unit, with the missing code for NaN."""
    field = FIELDS[name]
    values: Array = weather.table[name].to_numpy() * field.factor
    if name == "zenith_luminance":
        values[np.round(values) == field.missing] = field.missing - 1  # a luminance must not read as the missing code
    values[np.isnan(values)] = field.missing
    return values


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
