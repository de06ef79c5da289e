"""Writing a table of `read_series` as CSV or Parquet. Every row says what its weather was."""

import codecs
import json
from pathlib import Path

import pandas as pd
import polars as pl

from eaplugin.ingest.csv_output import as_cell

FORMATS = ("csv", "parquet")
_FORMAT = {"format": "eaplugin-series", "format_version": 1}


def write_series(table: pd.DataFrame, path: Path) -> None:
    """Write in the format that the path's ending names."""
    times = pd.DatetimeIndex(table.index)
    zone = pd.Timestamp("2000-01-01", tz=times.tz).isoformat()[-len("+09:00") :]
    rows = pl.from_numpy(table.to_numpy(), schema=list(table.columns), orient="row").fill_nan(None)
    rows = rows.with_columns(weather=pl.lit(table.attrs["weather"]))
    if path.suffix == ".parquet":
        utc = pl.Series("time", times.tz_convert(None).to_numpy()).dt.replace_time_zone("UTC")
        hours, minutes = zone.split(":")
        if minutes == "00":  # Parquet needs a zone's name, which only whole hours have. These names count westward.
            utc = utc.dt.convert_time_zone(f"Etc/GMT{-int(hours):+}")
        rows.insert_column(0, utc).write_parquet(path, metadata={"eaplugin": json.dumps(_FORMAT | table.attrs)})
        return
    local = pl.Series("time", times.tz_localize(None).to_numpy()).dt.strftime(f"%Y-%m-%d %H:%M:%S{zone}")
    rows = rows.insert_column(0, local).rename(as_cell)
    with path.open("wb") as stream:
        if not "".join(rows.columns).isascii():
            stream.write(codecs.BOM_UTF8)  # without it, Excel does not read UTF-8
            stream.flush()
        rows.write_csv(stream)
