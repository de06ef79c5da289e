"""The ground temperatures that EPW, CSV and Parquet files hold. They always come from the whole source."""

import numpy as np

from eaplugin.periods import daily_means, is_one_year
from eaplugin.physics import ground
from eaplugin.weather import DAYS_A_YEAR, MINUTES_A_DAY, Array, Weather

#: In metres. EnergyPlus's weather converter gives the same depths.
DEPTHS = (0.5, 2, 4)
METHOD = "estimated for an open lawn from the heat balance of its surface"


def daily_ground(source: Weather) -> Array | None:
    """Return the mean [C] of each of the source's days, with a column for each of `DEPTHS`.

    It is None for a source shorter than a year, because the ground remembers the seasons that are missing.
    """
    if source.days < DAYS_A_YEAR:
        return None
    daily = {name: daily_means(source, source.table[name]) for name in ground.NEEDED}
    daily["precipitation"] = np.nan_to_num(daily["precipitation"]) * MINUTES_A_DAY / source.step
    daily["snow_depth"] = np.nan_to_num(daily["snow_depth"])
    if any(np.isnan(daily[name]).any() for name in ground.NEEDED):
        return None
    return ground.ground_temperatures(daily, DEPTHS, source.days if is_one_year(source) else DAYS_A_YEAR)


def ground_columns(source: Weather, daily: Array | None, block: Weather) -> dict[str, Array]:
    """Return the temperatures at a block's stamps, on straight lines between the noons of `daily`. None gives NaN."""
    rows = len(block.table)
    names = [f"temp_ground_{depth:g}" for depth in DEPTHS]
    if daily is None:
        return dict.fromkeys(names, np.full(rows, np.nan))
    stamps = (block.first_day - source.first_day).days + np.arange(1, rows + 1) * block.step / MINUTES_A_DAY
    padded = np.pad(daily, ((1, 1), (0, 0)), "wrap" if is_one_year(source) else "edge")
    noons = np.arange(len(padded)) - 0.5
    at_stamps = (np.interp(stamps, noons, column) for column in padded.T)
    return {name: np.round(values, 2) + 0.0 for name, values in zip(names, at_stamps, strict=True)}
