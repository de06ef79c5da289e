"""Make the normal year of every station, and look for hours that cannot happen and months that miss their normals.

    python benchmarks/every_station.py

It ends with status 1 if it finds an impossible hour. It also compares design temperatures with ASHRAE's.
"""

import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

from eaplugin.physics import air
from eaplugin.sources.normal.monthly import LENGTHS, by_day, monthly
from eaplugin.sources.normal.normals import Normals
from eaplugin.sources.normal.radiation import MJ_A_DAY, YearSun, year_sun
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.normal.year import station_year
from eaplugin.sources.stations import all_stations
from eaplugin.weather import ELEMENTS, Array, Mask

sys.path.append(str(Path(__file__).parents[1] / "calibration"))
from design_temperatures import DESIGN_PERCENTS, design_temperatures, is_for_fitting
from year_statistics import Year

HIGHEST_DEW_POINT, HIGHEST_TEMPERATURE = 29.5, 41  # C
ROUNDING = 0.01


def change(hours: Array) -> Array:
    """Return each hour's change. New Year's is among them."""
    return hours - np.roll(hours, 1)


def impossible_hours(year: Year, dew_point: Array, sun: YearSun) -> dict[str, Mask]:
    outside = [
        ~((values >= ELEMENTS[name].lowest) & (values <= ELEMENTS[name].highest)) for name, values in year.items()
    ]
    snow_growth = change(year["snow_depth"])
    return {
        "missing, or outside its element's range": np.any(outside, axis=0),
        f"dew point above {HIGHEST_DEW_POINT} C": dew_point > HIGHEST_DEW_POINT,
        f"temperature above {HIGHEST_TEMPERATURE} C": year["temp_air"] > HIGHEST_TEMPERATURE,
        "humidity above 100 % or below 3 %": (year["relative_humidity"] > 100) | (year["relative_humidity"] < 3),
        "negative irradiance": year["ghi"] < 0,
        "more irradiance than above the atmosphere": year["ghi"] > sun.extraterrestrial + ROUNDING,
        "more irradiance than 1.2 clear skies": year["ghi"] > 1.2 * sun.clear + ROUNDING,
        "temperature changes by 10 K": np.abs(change(year["temp_air"])) > 10,
        "pressure changes by 5 hPa": np.abs(change(year["pressure"])) > 500,
        "rain above Japan's record of 153 mm": year["precipitation"] > 153,
        "1 mm of rain in air below 50 %": (year["precipitation"] >= 1) & (year["relative_humidity"] < 50),
        "snow grows without precipitation": (snow_growth > 0) & (year["precipitation"] == 0),
        "snow grows above 4 C": (snow_growth > 0) & (year["temp_air"] > 4),
        "snow loses 15 cm": snow_growth < -15,
    }


def monthly_errors(year: Year, normals: Normals) -> dict[str, float]:
    temperatures = by_day(year["temp_air"])
    errors = {
        "mean temperature [K]": monthly(temperatures) - normals["temp_mean"],
        "daily maximum [K]": monthly(temperatures.max(axis=1)) - normals["temp_max"],
        "daily minimum [K]": monthly(temperatures.min(axis=1)) - normals["temp_min"],
        "radiation [%]": 100 * (monthly(year["ghi"]) * MJ_A_DAY / normals["daily_mj"] - 1),
        "humidity [points]": monthly(year["relative_humidity"]) - normals["relative_humidity"],
        "precipitation [mm]": monthly(year["precipitation"]) * 24 * LENGTHS - normals["precipitation"],
        "wind [%]": 100 * (monthly(year["wind_speed"]) / normals["wind_speed"] - 1),
    }
    return {name: np.abs(months).max() for name, months in errors.items()}


def extremes(year: Year, dew_point: Array) -> dict[str, float]:
    return {
        "highest temperature": year["temp_air"].max(),
        "lowest temperature": year["temp_air"].min(),
        "highest dew point": dew_point.max(),
        "lowest humidity": year["relative_humidity"].min(),
        "brightest hour": year["ghi"].max(),
        "strongest wind": year["wind_speed"].max(),
        "heaviest rain": year["precipitation"].max(),
        "deepest snow": year["snow_depth"].max(),
    }


def summary(table: pd.DataFrame) -> str:
    parts = {"least": table.min(), "at": table.idxmin(), "median": table.median(), "most": table.max()}
    return pd.DataFrame(parts | {"at ": table.idxmax()}).round(2).to_string()


def main() -> int:
    published = design_temperatures()
    impossible, errors, found, snow = {}, {}, {}, {}
    design = {"fitted": {}, "other observatories": {}, "other stations": {}}
    seconds = 0.0
    for station in all_stations():
        started = time.process_time()
        table = station_year(station).table
        seconds += time.process_time() - started
        year = {name: column.to_numpy() for name, column in table.items()}
        normals = station.to_standard_heights(monthly_normals(station))
        dew_point = air.dew_point(air.vapour_pressure(year["temp_air"], year["relative_humidity"]))
        hours = impossible_hours(year, dew_point, year_sun(station.site))
        name = str(station)
        impossible[name] = {kind: wrong.sum() for kind, wrong in hours.items()}
        errors[name] = monthly_errors(year, normals)
        found[name] = extremes(year, dew_point)
        if "deepest_snow_of_year" in normals:
            snow[name] = {"deepest snow [cm]": year["snow_depth"].max() - normals["deepest_snow_of_year"][0]}
        if station in published:
            off = np.percentile(year["temp_air"], DESIGN_PERCENTS) - published[station]
            unfitted = "other observatories" if station.is_observatory else "other stations"
            group = "fitted" if is_for_fitting(station) else unfitted
            design[group][name] = {"heating 99 % [K]": off[0], "cooling 1 % [K]": off[1]}

    counts = pd.DataFrame(impossible).T
    print(f"{len(counts)} stations, {1000 * seconds / len(counts):.0f} ms of CPU for a year")
    print("\nImpossible hours", counts.sum().to_string(), sep="\n")
    for kind in counts.columns[counts.any()]:
        print(f"{kind}: {counts[kind][counts[kind] > 0].nlargest(8).to_dict()}")
    print("\nExtremes", summary(pd.DataFrame(found).T), sep="\n")
    print("\nLargest error of a month", summary(pd.DataFrame(errors).T), sep="\n")
    for title, rows in [("Snow", snow), *((f"ASHRAE, {group}", rows) for group, rows in design.items())]:
        if rows:
            table = pd.DataFrame(rows).T
            print(f"\n{title}: {len(table)} stations", summary(table), sep="\n")
            print("rms", ((table**2).mean() ** 0.5).round(2).to_dict())
    return 1 if counts.any(axis=None) else 0


if __name__ == "__main__":
    sys.exit(main())
