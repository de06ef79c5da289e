"""Writing `Weather` as an EPW, a block of days at a time."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import polars as pl

from eaplugin.formats.epw.fields import FIELDS, REMARKS_FIELD, WIDTH
from eaplugin.ingest.text import csv_bytes
from eaplugin.weather import Array, Remark, Weather
from eaplugin.writing import row_starts

_WEATHER_OBSERVED, _WEATHER_CODES, _DAYS_SINCE_SNOW, _RAIN_HOURS = 26, 27, 31, 34
_RAINY_HOUR = 0.8  # mm, from which EnergyPlus counts an hour of an hourly file as rain
_TRACE = 1e-6  # mm


def epw_chunks(header: list[str], blocks: Iterable[Weather]) -> Iterator[bytes]:
    """Yield the file in UTF-8."""
    yield "".join(f"{line}\n" for line in header).encode()
    for block in blocks:
        yield csv_bytes(_records(block))


def _rain_with_traces(weather: Weather, depths: Array) -> Array:
    """Keep a rainy hour wet between the synthesized tips of its gauge, as it is in an hourly run."""
    per_hour = 60 // weather.step
    rainy = (depths.reshape(-1, per_hour).sum(axis=1) >= _RAINY_HOUR).repeat(per_hour)
    between_tips = rainy & (depths == 0) & (weather.remarks["precipitation"].to_numpy() == Remark.SYNTHESIZED)
    return np.where(between_tips, _TRACE, depths)


def _records(weather: Weather) -> pl.DataFrame:
    rows = len(weather.table)
    dates, minutes = row_starts(weather)
    stamp = (dates.dt.year(), dates.dt.month(), dates.dt.day(), minutes // 60 + 1, minutes % 60 + weather.step)
    columns: dict[int, Any] = dict(enumerate(stamp))

    digits = np.full((rows, len(FIELDS) + 1), ord("R"), dtype=np.uint8)
    digits[:, 1:] = weather.remarks[list(FIELDS)].to_numpy() + ord("0")
    columns[REMARKS_FIELD] = pl.Series(digits.view(f"S{len(FIELDS) + 1}").ravel()).cast(pl.String)

    for name, field in FIELDS.items():
        values = np.round(weather.table[name].to_numpy() * field.factor, field.decimals) + 0.0  # no "-0.0"
        if name == "zenith_luminance":
            values[values == field.missing] -= 1
        absent = np.isnan(values)
        values[absent] = field.missing
        whole = field.decimals == 0 or (absent.all() and field.missing % 1 == 0)
        columns[field.position] = values.astype(np.int64) if whole else values

    # EnergyPlus takes rain status from the codes alone, and turns a code without a depth into 2 mm.
    rain = FIELDS["precipitation"].position
    columns[rain] = _rain_with_traces(weather, columns[rain])
    wet = columns[rain] > 0
    columns[_WEATHER_OBSERVED] = np.where(wet, 0, 9)
    columns[_WEATHER_CODES] = np.where(wet, 919999999, 999999999)
    columns[_DAYS_SINCE_SNOW] = np.full(rows, 99)
    columns[_RAIN_HOURS] = np.full(rows, round(weather.step / 60, 4))
    return pl.DataFrame({str(position): columns[position] for position in range(WIDTH)})
