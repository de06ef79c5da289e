"""Radiance's .wea, which counts longitude and time zone westward and stamps the middle of each interval."""

from collections.abc import Iterator

import polars as pl

from eaplugin.ingest.csv_output import csv_bytes
from eaplugin.weather import Weather
from eaplugin.writing import ExportJob, Writer, ascii_only, negated, rounded, row_starts

#: In letters. gendaymtx keeps the line `place` in a buffer of 256, which must also hold the mark.
_LONGEST_PLACE = 180
_LONGEST_SITE_NAME = 40
_DEGREES_AN_HOUR = 15
#: Radiance's code for direct normal and diffuse horizontal irradiance in W/m2.
_IRRADIANCE_UNITS = 1


def _header(job: ExportJob) -> bytes:
    """The format has no comments, so the line `place` says what the weather is."""
    site = job.site
    place = ascii_only(f"{site.name[:_LONGEST_SITE_NAME]} - {job.mark.words} - {job.origin.credit}")
    lines = {
        "place": f"{place[:_LONGEST_PLACE]} {job.mark.text('wea')}",
        "latitude": site.latitude,
        "longitude": negated(site.longitude),
        "time_zone": f"{negated(_DEGREES_AN_HOUR * site.utc_offset):g}",
        "site_elevation": site.elevation,
        "weather_data_file_units": _IRRADIANCE_UNITS,
    }
    return "".join(f"{key} {value}\n" for key, value in lines.items()).encode()


def _rows(block: Weather) -> bytes:
    dates, start_minutes = row_starts(block)
    middle_hours = (start_minutes + block.step / 2) / 60
    columns = {
        "month": dates.month.to_numpy(),
        "day": dates.day.to_numpy(),
        "hour": rounded(middle_hours, 5),
        "dni": rounded(block.table["dni"].to_numpy(), 3),
        "dhi": rounded(block.table["dhi"].to_numpy(), 3),
    }
    return csv_bytes(pl.DataFrame(columns), " ")


def _chunks(job: ExportJob) -> Iterator[bytes]:
    yield _header(job)
    for block in job.blocks():
        yield _rows(block)


WRITER = Writer(lambda job, path: {path: _chunks(job)})
