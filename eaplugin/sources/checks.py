"""What is suspicious about a source, though not impossible."""

from collections.abc import Iterator

import numpy as np

from eaplugin.formats.sun_check import minutes_late
from eaplugin.formats.timeline import midnight
from eaplugin.physics import air, sun
from eaplugin.weather import ELEMENTS, Array, Weather

_LATE = 25  # minutes
_STUCK = 48 * 60  # minutes without a change


def doubts(source: Weather) -> Iterator[str]:
    """Yield a sentence for each sign of a wrong clock, a wrong unit or a stuck sensor."""
    name, step, site = source.origin.name, source.step, source.site
    columns: dict[str, Array] = {}
    for key in source.table.columns:
        values = source.table[key].to_numpy()
        values = np.where((values < ELEMENTS[key].lowest) | (values > ELEMENTS[key].highest), np.nan, values)
        if not np.isnan(values).all():
            columns[key] = values

    if "ghi" in columns:
        starts = midnight(source.first_day) + step * np.arange(len(source.table))
        late = minutes_late(site, starts, step, columns["ghi"])
        if late is not None and abs(late) >= _LATE:
            yield (
                f"The irradiance in {name} is shifted: it comes about {abs(late)} minutes "
                f"{'after' if late > 0 else 'before'} the sun. Check the time zone, the longitude, and whether stamps "
                "open or close their intervals."
            )
        noons = sun.sun_position(site, source.first_day, source.days, np.arange(30.0, 1440, 60)).elevation
        if source.days >= 10 and 0 < np.nanmax(columns["ghi"]) < 0.3 * 1367 * sun.sine(noons).max():
            yield f"The irradiance in {name} never passes {np.nanmax(columns['ghi']):.4g} W/m2. Check its unit."
    usual = air.standard_pressure(site.elevation)
    if "pressure" in columns and abs((mean := np.nanmean(columns["pressure"])) - usual) > 3500:
        yield (
            f"Pressure in {name} averages {mean / 100:.0f} hPa, but {usual / 100:.0f} is usual at "
            f"{site.elevation:.0f} m. Check the elevation, and that it is not reduced to sea level."
        )
    for key, highest, what in (("temp_air", 40, "C"), ("wind_speed", 12, "m/s")):
        if key in columns and (mean := np.nanmean(columns[key])) > highest:
            yield f"The mean of {key} in {name} is {mean:.1f} {what}. Check its unit."
    if (
        "precipitation" in columns
        and source.days >= 10
        and (mean := np.nanmean(columns["precipitation"])) * 1440 / step > 60
    ):
        yield (
            f"Precipitation in {name} averages {mean * 1440 / step:.0f} mm a day. Check that it is no running "
            "total or rate."
        )
    for key in ("temp_air", "relative_humidity", "wind_speed"):
        if key in columns:
            changes = np.flatnonzero(np.diff(columns[key], prepend=np.nan, append=np.nan) != 0)
            if (longest := int(np.diff(changes).max()) * step) >= _STUCK:
                yield (
                    f"In {name}, {key} does not change for {longest / 1440:.0f} days. The sensor may be stuck "
                    "or absent."
                )
