"""The System Advisor Model's CSV. SAM puts the sun at a row's stamp, so that is the middle of the interval."""

from collections.abc import Iterator

import polars as pl

from eaplugin.ingest.text import as_field, csv_bytes
from eaplugin.writing import ExportJob, ascii_only, rounded, row_starts

#: SAM's name, our name, and SAM's units for each of ours.
_COLUMNS = (
    ("GHI", "ghi", 1),
    ("DNI", "dni", 1),
    ("DHI", "dhi", 1),
    ("Temperature", "temp_air", 1),
    ("Wind Speed", "wind_speed", 1),
    ("Wind Direction", "wind_direction", 1),
    ("Dew Point", "temp_dew", 1),
    ("Relative Humidity", "relative_humidity", 1),
    ("Pressure", "pressure", 0.01),
    ("Snow Depth", "snow_depth", 1),
)


def sam_chunks(job: ExportJob) -> Iterator[bytes]:
    """Yield the file. The job must not hold 29 February, which SAM refuses."""
    site = job.site
    source = f"{job.statement}. Credit: {job.origin.credit[:200]}"
    source, *names = (
        as_field(ascii_only(text)) or "-" for text in (source, site.wmo, site.name, site.region, site.country)
    )
    position = (site.latitude, site.longitude, f"{site.utc_offset:g}", site.elevation)
    place = [f"{source} {job.mark.text('sam')}", *names, *position]
    header = (
        "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation",
        ",".join(map(str, place)),
        ",".join(["Year,Month,Day,Hour,Minute", *(label for label, _, _ in _COLUMNS)]),
    )
    yield "".join(f"{line}\n" for line in header).encode()
    for block in job.blocks():
        dates, minutes = row_starts(block)
        middle = minutes % 60 + (block.step / 2 if block.step % 2 else block.step // 2)
        columns = {
            "year": dates.dt.year(),
            "month": dates.dt.month(),
            "day": dates.dt.day(),
            "hour": minutes // 60,
            "minute": middle,
        }
        values = {label: rounded(block.table[name].to_numpy() * factor, 3) for label, name, factor in _COLUMNS}
        yield csv_bytes(pl.DataFrame(columns | values))
