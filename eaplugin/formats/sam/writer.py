"""The System Advisor Model's CSV. SAM puts the sun at a row's stamp, so the stamp is the middle of the interval."""

import dataclasses
import datetime as dt
from collections.abc import Iterator, Sequence
from pathlib import Path

import polars as pl

from eaplugin.errors import InputError
from eaplugin.ingest.csv_output import as_field, csv_bytes
from eaplugin.messages import Message
from eaplugin.periods import is_leap_day
from eaplugin.weather import Weather
from eaplugin.writing import ExportJob, Files, Writer, ascii_only, rounded, row_starts

#: SAM's label, our name, and the factor from our unit to SAM's.
_COLUMNS = (
    ("GHI", "ghi", 1),
    ("DNI", "dni", 1),
    ("DHI", "dhi", 1),
    ("Temperature", "temp_air", 1),
    ("Wind Speed", "wind_speed", 1),
    ("Wind Direction", "wind_direction", 1),
    ("Dew Point", "temp_dew", 1),
    ("Relative Humidity", "relative_humidity", 1),
    ("Pressure", "pressure", 0.01),  # Pa to mbar
    ("Snow Depth", "snow_depth", 1),
)
_LONGEST_CREDIT = 200  # letters


def _cell(text: str) -> str:
    return as_field(ascii_only(text)) or "-"


def _header(job: ExportJob) -> bytes:
    site = job.site
    source = _cell(f"{job.statement}. Credit: {job.origin.credit[:_LONGEST_CREDIT]}")
    facts = {
        "Source": f"{source} {job.mark.text('sam')}",
        "Location ID": _cell(site.wmo),
        "City": _cell(site.name),
        "State": _cell(site.region),
        "Country": _cell(site.country),
        "Latitude": str(site.latitude),
        "Longitude": str(site.longitude),
        "Time Zone": f"{site.utc_offset:g}",
        "Elevation": str(site.elevation),
    }
    labels = ["Year", "Month", "Day", "Hour", "Minute", *(label for label, _, _ in _COLUMNS)]
    return "".join(",".join(cells) + "\n" for cells in (facts.keys(), facts.values(), labels)).encode()


def _rows(block: Weather) -> bytes:
    dates, start_minutes = row_starts(block)
    # An even step has its middle at a whole minute, which is written without a decimal point.
    half_step = block.step // 2 if block.step % 2 == 0 else block.step / 2
    stamp = {
        "Year": dates.year.to_numpy(),
        "Month": dates.month.to_numpy(),
        "Day": dates.day.to_numpy(),
        "Hour": start_minutes // 60,
        "Minute": start_minutes % 60 + half_step,
    }
    values = {label: rounded(block.table[name].to_numpy() * factor, 3) for label, name, factor in _COLUMNS}
    return csv_bytes(pl.DataFrame(stamp | values))


def _chunks(job: ExportJob) -> Iterator[bytes]:
    yield _header(job)
    for block in job.blocks():
        yield _rows(block)


def _without_leap_days(job: ExportJob) -> ExportJob:
    """SAM refuses a file that has 29 February."""
    days = [day for day, date in zip(job.days, job.dates, strict=True) if not is_leap_day(date)]
    if not days:
        raise InputError(Message("export.sam_only_leap_day"))
    if len(days) == len(job.days):
        return job
    return dataclasses.replace(job, days=days, statement=f"{job.statement}; 29 February is left out, as SAM needs")


def _files(job: ExportJob, path: Path) -> Files:
    return {path: _chunks(_without_leap_days(job))}


def _cautions(dates: Sequence[dt.date]) -> Iterator[Message]:
    starts_at_new_year = (dates[0].month, dates[0].day) == (1, 1)
    written = [date for date in dates if not is_leap_day(date)]
    if not starts_at_new_year or len(written) != 365:
        yield Message("export.sam_needs_whole_year")


WRITER = Writer(_files, _cautions)
