"""The normal year of a place that is not a station, or of a user's own normals."""

from pathlib import Path

import numpy as np

from eaplugin.errors import InputError
from eaplugin.physics import air
from eaplugin.physics.wind import wind_at_height
from eaplugin.sources.normal.mesh import normals_at, radiation_from_sunshine
from eaplugin.sources.normal.monthly import LENGTHS, monthly
from eaplugin.sources.normal.normals import CREDIT, Normals, monthly_normals, read_normals
from eaplugin.sources.normal.radiation import MJ_A_DAY, year_sun
from eaplugin.sources.normal.year import normal_year
from eaplugin.sources.place import FARTHEST_KM
from eaplugin.sources.stations import Station, by_nearness
from eaplugin.weather import Array, Site, Weather

_NEEDED = ("temp_mean", "temp_max", "temp_min", "relative_humidity", "daily_mj", "precipitation", "wind_speed")


def site_year(site: Site) -> Weather:
    """Return a year moved from the nearest stations."""
    away, nearest = by_nearness(site.latitude, site.longitude)[0]
    if site.country != "JPN":
        raise InputError(
            f"{site.name} is {away:.0f} km from the nearest station, {nearest}. A year is made only for places in "
            f"Japan within {FARTHEST_KM} km of one. Check the order LAT,LON, or give the place's own --normals or "
            "--weather."
        )
    note = (
        f"The normals of {site.name} are estimated, not observed. The nearest station is {nearest}, {away:.0f} km away "
        f"and {site.elevation - nearest.site.elevation:+.0f} m in height. Humidity and wind are the nearest stations'."
    )
    return normal_year(site, normals_at(site), f"{site.name}, {site.elevation:.0f} m", notes=(note,))


def own_year(path: Path, site: Site, station: Station | None, anemometer: float | None) -> Weather:
    """Return the year of a user's normals. In Japan, those that the file lacks are the place's own."""
    given = read_normals(path)
    if "wind_speed" in given:
        given["wind_speed"] = wind_at_height(given["wind_speed"], anemometer or 10)
    light = year_sun(site)
    most = monthly(light.extraterrestrial) * MJ_A_DAY
    if station or site.country == "JPN":
        others = station.to_standard_heights(monthly_normals(station)) if station else normals_at(site)
        if "temp_mean" in given:
            warmer = given["temp_mean"] - others["temp_mean"]
            others |= {name: others[name] + warmer for name in ("temp_max", "temp_min")}
        notes: tuple[str, ...] = ()
        if "sunshine" in given and "daily_mj" not in given:
            own, usual = (radiation_from_sunshine(site, each["sunshine"]) for each in (given, others))
            given["daily_mj"] = others["daily_mj"] * own / usual
            notes += (f"Radiation is estimated from the sunshine in {path.name}.",)
        if lacking := [name for name in others if name not in given]:
            notes += (f"{path.name} lacks {', '.join(lacking)}, which are therefore those of the place.",)
    else:
        if lacking := [name for name in (*_NEEDED, "wind_direction") if name not in given]:
            raise InputError(f"{path.name} lacks {', '.join(lacking)}, which outside Japan cannot be estimated.")
        sunshine = (given["daily_mj"] / np.maximum(most, 0.1) - 0.2).clip(0) / 0.55 * monthly(light.daylight) * LENGTHS
        others = {"pressure": np.full(12, air.standard_pressure(site.elevation)), "sunshine": sunshine}
        notes = (f"The spells and daily cycles of this year are Japan's, but {site.name} is not in Japan.",)
    normals = others | given
    _check(path.name, normals, most)
    year = normal_year(site, normals, f"{site.name} by {path.name}", f"the user's own normals; {CREDIT}", notes)
    _check_met(path.name, normals, year)
    return year


def _check(name: str, normals: Normals, most: Array) -> None:
    causes = {
        "the mean temperature should lie between the mean daily minimum and maximum": (
            (normals["temp_min"] >= normals["temp_mean"]) | (normals["temp_mean"] >= normals["temp_max"])
        ),
        "radiation, in MJ/m2 a day, should be 10 to 75 % of the extraterrestrial there": (
            (normals["daily_mj"] < 0.1 * most) | (normals["daily_mj"] > 0.75 * most)
        ),
        "pressure should be in hPa or Pa": normals["pressure"] < 50_000,
    }
    for cause, wrong in causes.items():
        if wrong.any():
            raise InputError(f"{name}, month {wrong.argmax() + 1}: {cause}.")


def _check_met(name: str, normals: Normals, year: Weather) -> None:
    """Refuse normals that the structure cannot reach, rather than give a year that misses them."""
    days = year.table["temp_air"].to_numpy().reshape(365, 24)
    misses = {
        "temp_max": monthly(days.max(axis=1)) - normals["temp_max"],
        "temp_min": monthly(days.min(axis=1)) - normals["temp_min"],
        "daily_mj": 50 * (monthly(year.table["ghi"].to_numpy()) * MJ_A_DAY / normals["daily_mj"] - 1),
        "relative_humidity": (monthly(year.table["relative_humidity"].to_numpy()) - normals["relative_humidity"]) / 3,
    }
    for column, miss in misses.items():
        if np.abs(miss).max() > 1:
            raise InputError(
                f"{name}, month {np.abs(miss).argmax() + 1}: no year could be made that has this {column}."
            )
