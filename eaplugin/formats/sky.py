"""Radiance's sky matrix, which `dctimestep` reads: a row for the ground and for each of 145 patches, a column a step.

The file runs through all the times of one patch before it comes to the next. So the skies are first put into a
temporary file in the order of time, and then read from it one patch at a time.
"""

import datetime as dt
import errno
import tempfile
import textwrap
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from eaplugin.errors import system_cause
from eaplugin.ingest.csv_output import as_cell, csv_bytes
from eaplugin.messages import Message
from eaplugin.physics import sky_patches
from eaplugin.physics.all_sky import sky_of_irradiance
from eaplugin.physics.sun import Sun, sun_of_steps
from eaplugin.physics.surfaces import ground_albedo
from eaplugin.weather import MINUTES_A_DAY, Array, Weather
from eaplugin.writing import ExportJob, Files, Writer, negated

_ROWS = 1 + sky_patches.COUNT
_STEPS_AT_ONCE = 8192  # bounds the memory
_STORED = np.dtype(np.float32)
_SIGNIFICANT_DIGITS = 4
_COMMENT_WIDTH = 200  # letters; Radiance reads a header's line in pieces of 2048 bytes
_RADIANCE_EFFICACY = 179  # lm/W, by which Radiance turns its values into luminance


class _Quantity(NamedTuple):
    """What the patches hold: the weather's columns that they come from, and one unit of the file in those units."""

    total: str
    direct: str
    diffuse: str
    unit: float
    meaning: str


_LUMINANCE = _Quantity(
    "global_illuminance",
    "direct_illuminance",
    "diffuse_illuminance",
    _RADIANCE_EFFICACY,
    f"luminance: multiply by {_RADIANCE_EFFICACY} for cd/m2",
)
_RADIANCE = _Quantity("ghi", "dni", "dhi", 1, "solar radiance in W/m2 sr")


def _header(job: ExportJob, quantity: _Quantity, with_sun: bool) -> bytes:
    sun = "The sun is shared among the four patches around it." if with_sun else "Direct sunlight is NOT in the sky."
    comments = [
        *job.sentences,
        f"Site: {job.site.name}",
        f"Igawa's improved All Sky Model (2014). The values are {quantity.meaning}. {sun}",
        "Rows: the ground, and then Tregenza's 145 patches upward, each band from north towards the east.",
        f"Columns: steps of {job.step} minutes from the start of {job.dates[0]} to the end of {job.dates[-1]}, "
        f"in standard time (UTC{job.site.utc_offset:+g}).",
    ]
    lines = [
        "#?RADIANCE",
        *(f"# {line}" for comment in comments for line in textwrap.wrap(as_cell(comment), _COMMENT_WIDTH)),
        f"# {job.mark.words} {job.mark.text('sky')}",
        f"LATLONG= {job.site.latitude} {negated(job.site.longitude)}",
        f"NROWS={_ROWS}",
        f"NCOLS={len(job.days) * MINUTES_A_DAY // job.step}",
        "NCOMP=3",
        "FORMAT=ascii",
        "",
    ]
    return "".join(f"{line}\n" for line in lines).encode()


def _skies(block: Weather, quantity: _Quantity, with_sun: bool) -> Iterator[Array]:
    """Yield the matrix of a block, some columns at a time."""
    values = {str(name): column.to_numpy() for name, column in block.table.items()}
    total, direct, diffuse = values[quantity.total], values[quantity.direct], values[quantity.diffuse]
    sun = sun_of_steps(block.site, block.first_day, block.step, total - diffuse, direct)
    ground = ground_albedo(values["albedo"]) * total / np.pi
    is_lit = (diffuse > 0) | (direct > 0)
    for start in range(0, len(ground), _STEPS_AT_ONCE):
        steps = slice(start, start + _STEPS_AT_ONCE)
        lit = start + np.flatnonzero(is_lit[steps])
        sun_when_lit = Sun(*(part[lit] for part in sun))
        sky = diffuse[lit] * sky_of_irradiance(values["ghi"][lit], values["dhi"][lit], sun_when_lit)
        if with_sun:
            sky += sky_patches.spread_sun(direct[lit], sun_when_lit.elevation, sun_when_lit.azimuth)
        matrix = np.zeros((_ROWS, len(ground[steps])))
        matrix[0] = ground[steps]
        matrix[1:, is_lit[steps]] = sky
        yield matrix / quantity.unit


def _lines(stored: bytes) -> bytes:
    """Return a line for each value. The sky is grey, so red, green and blue are the same."""
    values = pl.Series(np.frombuffer(stored, _STORED)).round_sig_figs(_SIGNIFICANT_DIGITS)
    texts = values.cast(pl.String).str.strip_suffix(".0")
    return csv_bytes(pl.DataFrame(dict.fromkeys("rgb", texts)), " ")


def _chunks(job: ExportJob, quantity: _Quantity, with_sun: bool) -> Iterator[bytes]:
    yield _header(job, quantity, with_sun)
    with tempfile.TemporaryFile() as spool:
        pieces = []  # where each starts, and the bytes in one of its rows
        for block in job.blocks():
            for matrix in _skies(block, quantity, with_sun):
                pieces.append((spool.tell(), matrix.shape[1] * _STORED.itemsize))
                try:
                    spool.write(matrix.astype(_STORED).tobytes())
                    spool.flush()
                except OSError as error:
                    cause = Message("own_tables.temporary_folder_failed", cause=system_cause(error))
                    raise OSError(errno.EIO, cause) from None
        for row in range(_ROWS):
            for start, row_bytes in pieces:
                spool.seek(start + row * row_bytes)
                yield _lines(spool.read(row_bytes))
            yield b"\n"


def _files(quantity: _Quantity, with_sun: bool, job: ExportJob, path: Path) -> Files:
    return {path: _chunks(job, quantity, with_sun)}


def _sun_is_left_out(format_with_sun: str, dates: Sequence[dt.date]) -> list[str]:
    return [Message("sky.without_sun", name=format_with_sun)]


LUMINANCE_WRITER = Writer(partial(_files, _LUMINANCE, False), partial(_sun_is_left_out, "sky-with-sun"))
RADIANCE_WRITER = Writer(partial(_files, _RADIANCE, False), partial(_sun_is_left_out, "sky-radiance-with-sun"))
LUMINANCE_WITH_SUN_WRITER = Writer(partial(_files, _LUMINANCE, True))
RADIANCE_WITH_SUN_WRITER = Writer(partial(_files, _RADIANCE, True))
