"""Writing `Weather` as an EPW, a block of days at a time."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from eaplugin.files import written_whole
from eaplugin.formats.epw.fields import FIELDS, MARK, REMARKS_FIELD, WIDTH
from eaplugin.weather import MINUTES_A_DAY, Weather

_WEATHER_OBSERVED, _WEATHER_CODES, _DAYS_SINCE_SNOW, _RAIN_HOURS = 26, 27, 31, 34


def write_epw(path: Path, header: list[str], blocks: Iterable[Weather]) -> None:
    """Write the file in UTF-8, whole or not at all."""
    with written_whole(path) as stream:
        stream.write("".join(f"{line}\n" for line in header).encode())
        for block in blocks:
            stream.write(_records(block).write_csv(include_header=False, float_scientific=False).encode())


def is_ours(path: Path) -> bool:
    """Say whether eaplugin wrote a file."""
    with path.open("rb") as stream:
        lines = stream.read(1 << 16).decode(errors="replace").splitlines()
    return len(lines) > 5 and MARK.search(lines[5]) is not None


def _records(weather: Weather) -> pl.DataFrame:
    rows = len(weather.table)
    starts = np.arange(rows) * weather.step
    dates = pl.Series(np.datetime64(weather.first_day) + starts // MINUTES_A_DAY)
    stamp = (dates.dt.year(), dates.dt.month(), dates.dt.day(), starts // 60 % 24 + 1, starts % 60 + weather.step)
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
    wet = columns[FIELDS["precipitation"].position] > 0
    columns[_WEATHER_OBSERVED] = np.where(wet, 0, 9)
    columns[_WEATHER_CODES] = np.where(wet, 919999999, 999999999)
    columns[_DAYS_SINCE_SNOW] = np.full(rows, 99)
    columns[_RAIN_HOURS] = np.full(rows, round(weather.step / 60, 4))
    return pl.DataFrame({str(position): columns[position] for position in range(WIDTH)})
