"""Writing `Weather` as an EPW, a block of days at a time."""

import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from eaplugin.files import written_whole
from eaplugin.formats.epw.fields import FIELDS, MARK, REMARKS_FIELD, UNSIGNED, WIDTH
from eaplugin.weather import MINUTES_A_DAY, Array, Remark, Weather

_WEATHER_OBSERVED, _WEATHER_CODES, _DAYS_SINCE_SNOW, _RAIN_HOURS = 26, 27, 31, 34
_MARKED_LINES = 6  # the mark ends the sixth
_RAINY_HOUR = 0.8  # mm, from which EnergyPlus counts an hour of an hourly file as rain
_TRACE = 1e-6  # mm


def write_epw(path: Path, header: list[str], blocks: Iterable[Weather]) -> None:
    """Write the file in UTF-8, whole or not at all."""
    head = "".join(f"{line}\n" for line in header).encode()
    checksum = zlib.crc32(head)
    with written_whole(path) as stream:
        stream.write(head)
        for block in blocks:
            records = _records(block).write_csv(include_header=False, float_scientific=False).encode()
            checksum = zlib.crc32(records, checksum)
            stream.write(records)
        stream.seek(len("\n".join(header[:_MARKED_LINES]).encode()) - len(f"{UNSIGNED}]"))
        stream.write(f"{checksum:08x}".encode())


def is_as_written(path: Path) -> bool:
    """Say whether eaplugin wrote a file, and nobody has changed it since."""
    with path.open("rb") as stream:
        head = b"".join(stream.readline(1 << 20) for _ in range(_MARKED_LINES)).decode("latin-1")
        mark = MARK.search(head)
        if not mark:
            return False
        checksum = zlib.crc32((head[: mark.start(4)] + UNSIGNED + head[mark.end(4) :]).encode("latin-1"))
        while chunk := stream.read(1 << 24):
            checksum = zlib.crc32(chunk, checksum)
    return checksum == int(mark[4], 16)


def _rain_with_traces(weather: Weather, depths: Array) -> Array:
    """Keep a rainy hour wet between the synthesized tips of its gauge, as it is in an hourly run."""
    per_hour = 60 // weather.step
    rainy = (depths.reshape(-1, per_hour).sum(axis=1) >= _RAINY_HOUR).repeat(per_hour)
    between_tips = rainy & (depths == 0) & (weather.remarks["precipitation"].to_numpy() == Remark.SYNTHESIZED)
    return np.where(between_tips, _TRACE, depths)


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
    rain = FIELDS["precipitation"].position
    columns[rain] = _rain_with_traces(weather, columns[rain])
    wet = columns[rain] > 0
    columns[_WEATHER_OBSERVED] = np.where(wet, 0, 9)
    columns[_WEATHER_CODES] = np.where(wet, 919999999, 999999999)
    columns[_DAYS_SINCE_SNOW] = np.full(rows, 99)
    columns[_RAIN_HOURS] = np.full(rows, round(weather.step / 60, 4))
    return pl.DataFrame({str(position): columns[position] for position in range(WIDTH)})
