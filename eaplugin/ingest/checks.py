"""What is suspicious about a source, though not impossible."""

from collections.abc import Iterator

import numpy as np

from eaplugin.ingest.sun_check import minutes_late
from eaplugin.ingest.timeline import midnight
from eaplugin.physics import air, sun
from eaplugin.weather import ELEMENTS, Array, Mask, Weather

_LATE = 25  # minutes
_LEAP = 15  # K from one row to the next
#: Loggers' codes for a missing value that could also be measured, and the elements in which they would stand out.
_CODES, _CODED = (99.9, 999, 999.9), ("ghi", "dni", "dhi", "precipitation", "wind_speed")
_STUCK = 48 * 60  # minutes without a change


def doubts(source: Weather) -> Iterator[str]:
    """Yield a sentence for each sign of a wrong clock, a wrong unit or a faulty sensor."""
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
    yield from _wrong_clock(source, columns)
    yield from _faults(source, columns)


def _wrong_clock(source: Weather, columns: dict[str, Array]) -> Iterator[str]:
    """Without irradiance, the hour of the mean day's warmth tells of a zone that is far off."""
    if "ghi" in columns or "temp_air" not in columns:
        return
    days = columns["temp_air"].reshape(source.days, -1)
    days = days[~np.isnan(days).any(axis=1)]
    if len(days) < 5:
        return
    site, wave = source.site, np.fft.rfft(days.mean(axis=0))[1] * 2 / days.shape[1]
    hour = (source.step / 60 - np.angle(wave) * 12 / np.pi + site.longitude / 15 - site.utc_offset) % 24
    if abs(wave) > 0.7 and not 10 < hour < 19:
        yield (
            f"The days of {source.origin.name} are warmest at about {hour:.0f} h by the sun, not in the afternoon. "
            "Check the time zone."
        )


def _faults(source: Weather, columns: dict[str, Array]) -> Iterator[str]:
    name, step = source.origin.name, source.step

    def first(rows: Mask) -> str:
        return str(source.table.index[int(rows.argmax())])[:16]

    blank = "If that is no measurement, empty those cells, and they will be filled."
    for key, values in columns.items():
        if key in _CODED and (coded := np.isin(values, _CODES)).sum() > 1:
            leaps = np.abs(np.diff(values, prepend=values[0])) > 0.2 * np.abs(values)
            if (rows := coded & leaps & (np.diff(values, append=np.nan) == 0)).any():
                yield f"In {name}, {key} leaps to {values[rows][0]:g} at {first(rows)} and stays there. {blank}"
    if "temp_air" in columns and (rows := np.abs(np.diff(columns["temp_air"], prepend=np.nan)) > _LEAP).any():
        yield f"In {name}, temp_air leaps by more than {_LEAP} K at {first(rows)}. {blank}"
    if "relative_humidity" in columns and (rows := columns["relative_humidity"] == 0).any():
        yield f"In {name}, relative_humidity is 0 at {first(rows)}. {blank}"
    if "ghi" in columns and source.days >= 2 and abs(source.site.latitude) < 63:
        dark = (columns["ghi"].reshape(source.days, -1) <= 0).all(axis=1)
        if dark.any() and not (dark.all() and "dni" in columns):  # a column left unused is rebuilt from its parts
            day = first(dark.repeat(1440 // step))[:10]
            yield f"In {name}, ghi is 0 throughout {dark.sum()} day(s), first on {day}. {blank}"
    for key in ("temp_air", "relative_humidity", "wind_speed"):
        if key in columns:
            changes = np.flatnonzero(np.diff(columns[key], prepend=np.nan, append=np.nan) != 0)
            if (longest := int(np.diff(changes).max()) * step) >= _STUCK:
                yield (
                    f"In {name}, {key} does not change for {longest / 1440:.0f} days. The sensor may be stuck "
                    "or absent."
                )
