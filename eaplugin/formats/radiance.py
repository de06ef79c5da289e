"""Radiance's .wea, which counts longitude and time zone westward and stamps the middle of each interval."""

from collections.abc import Iterator

import polars as pl

from eaplugin.ingest.text import csv_bytes
from eaplugin.writing import ExportJob, ascii_only, rounded, row_starts

_LONGEST_PLACE = 180  # letters; gendaymtx keeps the line in a buffer of 256


def radiance_chunks(job: ExportJob) -> Iterator[bytes]:
    """Yield the file. It has no comments, so the place's line says what the weather is."""
    site = job.site
    said = ascii_only(f"{site.name[:40]} - {job.mark.words} - {job.origin.credit}")[:_LONGEST_PLACE]
    header = {
        "place": f"{said} {job.mark.text('wea')}",
        "latitude": site.latitude,
        "longitude": -site.longitude + 0.0,
        "time_zone": f"{-15 * site.utc_offset + 0.0:g}",
        "site_elevation": site.elevation,
        "weather_data_file_units": 1,
    }
    yield "".join(f"{key} {value}\n" for key, value in header.items()).encode()
    for block in job.blocks():
        dates, minutes = row_starts(block)
        columns = [dates.dt.month(), dates.dt.day(), rounded((minutes + block.step / 2) / 60, 5)]
        columns += [rounded(block.table[name].to_numpy(), 3) for name in ("dni", "dhi")]
        yield csv_bytes(pl.DataFrame({str(place): column for place, column in enumerate(columns)}), " ")
