"""The observed hourly years that the fits for Japan use."""

from pathlib import Path

import numpy as np

from eaplugin.completion.complete import complete
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.timeline import lay_out
from eaplugin.sources.file_sets import read_paths
from eaplugin.sources.normal.monthly import by_hour, monthly
from eaplugin.sources.place import Place
from eaplugin.weather import Array, Weather

STATIONS = ("tokyo", "sapporo", "sendai")
YEARS = range(2016, 2025)


def observed_years(data: Path, station: str) -> list[Weather]:
    """Return a station's years as they were observed."""
    files = (data / "jma_hourly" / f"{station}_{year}.csv" for year in YEARS)
    return [lay_out(read_paths(file, Place(), Layout())) for file in files]


def common_year(year: Weather) -> dict[str, Array]:
    """Return the completed columns without 29 February."""
    year = complete(year)
    leap_day = np.arange(59 * 24, 60 * 24) if year.days == 366 else []
    return {str(name): np.delete(column.to_numpy(), leap_day) for name, column in year.table.items()}


def without_warming(years: list[dict[str, Array]], temp_mean: Array) -> list[dict[str, Array]]:
    """Lower the years by their mean excess over each month's normal temperature, at the same relative humidity."""
    excess = by_hour(np.mean([monthly(year["temp_air"]) for year in years], axis=0) - temp_mean)
    return [year | {"temp_air": year["temp_air"] - excess} for year in years]
