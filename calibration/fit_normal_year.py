"""Fit the structure of the normal year, and write eaplugin/sources/normal/structure.json.

    python calibration/fit_normal_year.py DATA

DATA holds jma_hourly/. The autoregression of the anomalies and the daily cycles are taken straight from the observed
years. The seed is the one whose own correlations come nearest theirs. The parameters are then fitted so that each
station's normal year has the statistics of its observed years, in units of their spread from year to year.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from jma_years import STATIONS, common_year, observed_years
from scipy.optimize import differential_evolution, least_squares
from scipy.special import ndtri

from eaplugin.physics import air
from eaplugin.sources.normal.monthly import MONTH, monthly
from eaplugin.sources.normal.normals import monthly_normals
from eaplugin.sources.normal.radiation import MJ_A_DAY, daily_irradiance, year_sun
from eaplugin.sources.normal.structure import SEASON, DailyAnomalies, Parameters, Structure, standardized
from eaplugin.sources.normal.temperature import solar_hour
from eaplugin.sources.normal.year import hours_of_year
from eaplugin.sources.stations import Station, find_station
from eaplugin.weather import Array

TARGET = Path(__file__).parents[1] / "eaplugin" / "sources" / "normal" / "structure.json"
GUESS = Parameters(
    dullest_day=0.07,
    clearest_day=0.92,
    johnson_factor=0.9,
    johnson_factor_by_warmth=-0.1,
    sunless_days=1.0,
    sun_persistence=0.0,
    passing_clouds=0.9,
    temperature_spread=2.5,
    temperature_spread_by_warmth=-0.15,
    temperature_spread_in_spring=0.2,
    temperature_persistence=0.1,
    temperature_by_hour=0.7,
    range_by_sun=0.7,
    range_by_sun_and_warmth=0.05,
    range_by_sun_and_sunshine=0.5,
    range_spread=0.2,
    dew_follows_air=0.2,
    dryness_spread=0.8,
    dryness_by_hour=0.5,
    moistening_by_rain=0.6,
    rain=0.65,
    rain_by_warmth=0.3,
    rain_by_total=0.3,
    rain_by_day=1.0,
    rain_skew=0.9,
    pressure_spread=560,
    pressure_spread_by_warmth=-120,
    wind_by_day=0.6,
    wind_cycle=0.55,
    wind_cycle_by_warmth=0.1,
    wind_shape=2.0,
    wind_wander=30,
)
#: The parameters that shape the days' radiation, and their bounds.
DAILY_RADIATION = {
    "dullest_day": (0.03, 0.16),
    "clearest_day": (0.85, 1.05),
    "johnson_factor": (0.6, 1.4),
    "johnson_factor_by_warmth": (-0.25, 0.15),
    "sunless_days": (0.4, 1.6),
    "sun_persistence": (-0.15, 0.15),
}
SEEDS = 1500
Year = dict[str, Array]


def anomaly(days: Array) -> Array:
    """Return days less their mean and their first two harmonics."""
    spectrum = np.fft.rfft(days)
    spectrum[:3] = 0
    return np.fft.irfft(spectrum, len(days))


def correlation(a: Array, b: Array) -> float:
    return float(np.corrcoef(a, b)[0, 1])


def radiation_statistics(ghi: Array) -> dict[str, float]:
    energy = ghi.reshape(365, 24).mean(axis=1) * MJ_A_DAY
    sun = anomaly(energy)
    return {
        "radiation spread": sun.std(),
        "radiation persistence": correlation(sun[1:], sun[:-1]),
        **{f"days above {level}000 kcal/m2": (energy >= 4.1868 * level).sum() for level in range(1, 7)},
    }


def main_statistics(year: Year) -> dict[str, float]:
    """Return the statistics that docs/accuracy.md lists."""
    hours = year["temp_air"].reshape(365, 24)
    warmth, sun = anomaly(hours.mean(axis=1)), anomaly(year["ghi"].reshape(365, 24).mean(axis=1))
    return {
        "temperature spread": warmth.std(),
        "temperature persistence": correlation(warmth[1:], warmth[:-1]),
        "radiation with range": correlation(sun, anomaly(np.ptp(hours, axis=1))),
        "wet hours": (year["precipitation"] >= 0.5).sum(),
        **radiation_statistics(year["ghi"]),
    }


def clearest_days(ghi: Array, station: Station) -> float:
    """Return the share of a clear sky's energy that one day in twenty passes."""
    return float(
        np.quantile(ghi.reshape(365, 24).sum(axis=1) / year_sun(station.site).clear.reshape(365, 24).sum(axis=1), 0.95)
    )


def other_statistics(year: Year, station: Station) -> dict[str, float]:
    days = {
        name: year[name].reshape(365, 24)
        for name in ("temp_air", "relative_humidity", "pressure", "wind_speed", "precipitation")
    }
    place_sun, wet, wind = (
        year_sun(station.site),
        year["precipitation"] >= 0.5,
        days["wind_speed"] / year["wind_speed"].mean(),
    )
    high = place_sun.clear > 300
    prevailing = monthly_normals(station)["wind_direction"][MONTH].repeat(24)
    found = {
        "clearness by hour": np.abs(np.diff(year["ghi"] / np.maximum(place_sun.clear, 1)))[high[1:] & high[:-1]].mean(),
        "clearest days": clearest_days(year["ghi"], station),
        "temperature by hour": np.abs(np.diff(year["temp_air"])).mean(),
        "range spread": anomaly(np.ptp(days["temp_air"], axis=1)).std(),
        "humidity spread": anomaly(days["relative_humidity"].mean(axis=1)).std(),
        "humidity cycle": np.ptp(days["relative_humidity"].mean(axis=0)),
        "humidity by hour": np.abs(np.diff(year["relative_humidity"])).mean(),
        "humidity in rain": (year["relative_humidity"] - monthly(year["relative_humidity"])[MONTH].repeat(24))[
            wet
        ].mean(),
        "wet days": (days["precipitation"].sum(axis=1) >= 1).sum(),
        "light rain": (year["precipitation"][wet] < 0.75).mean(),
        "wind spread": wind.std(),
        "wind by day": anomaly(wind.mean(axis=1)).std(),
        "prevailing wind": (np.abs((year["wind_direction"] - prevailing + 180) % 360 - 180) < 33.75).mean(),
    }
    for season in range(4):
        inside = season == SEASON
        found |= {
            f"temperature spread {season}": anomaly(days["temp_air"].mean(axis=1))[inside].std(),
            f"pressure spread {season}": anomaly(days["pressure"].mean(axis=1))[inside].std(),
            f"wet hours {season}": wet.reshape(365, 24)[inside].sum(),
            f"wind cycle {season}": np.ptp(wind[inside].mean(axis=0)),
        }
    return found


def scores(years: list[Year]) -> Array:
    """Return the normal scores of `DailyAnomalies`, by year, day and element, within each calendar month."""

    def daily(name: str) -> Array:
        return np.array([year[name].reshape(365, 24).mean(axis=1) for year in years])

    def normal(values: Array) -> Array:
        ranks = pd.Series(values.ravel()).groupby(np.tile(MONTH, len(years))).rank(pct=True)
        return ndtri(ranks.to_numpy() - 0.5 / 280).reshape(values.shape)

    sun, ranges = daily("ghi"), np.array([np.ptp(year["temp_air"].reshape(365, 24), axis=1) for year in years])
    for month in range(12):
        inside = month == MONTH
        ranges[:, inside] -= np.polyfit(sun[:, inside].ravel(), ranges[:, inside].ravel(), 1)[0] * sun[:, inside]
    dew = air.dew_point(air.vapour_pressure(daily("temp_air"), daily("relative_humidity")))
    warmth, pressure = (np.array([anomaly(year) for year in daily(name)]) for name in ("temp_air", "pressure"))
    elements = DailyAnomalies(
        sun, warmth, ranges, daily("temp_air") - dew, daily("precipitation"), pressure, daily("wind_speed")
    )
    return np.stack([normal(values) for values in elements], axis=2)


def correlations(days: Array, inside: Array) -> tuple[Array, Array]:
    """Return the correlations of some days' elements with each other, and with those of the day before."""
    pairs = np.concatenate([days, np.roll(days, 1, axis=1)], axis=2)[:, inside]
    together, count = np.corrcoef(pairs.reshape(-1, pairs.shape[2]).T), days.shape[2]
    return together[:count, :count], together[:count, count:]


def daily_cycles(observed: dict[Station, list[Year]]) -> Array:
    rows = []
    for station, years in observed.items():
        place_sun = year_sun(station.site)
        time = np.round(solar_hour(place_sun.noon, place_sun.daylight)) % 24
        for year in years:
            off = pd.Series(year["temp_air"]) - pd.Series(year["temp_air"]).rolling(24, center=True).mean()
            rows.append(pd.DataFrame({"season": SEASON.repeat(24), "time": time, "off": off}))
    cycles = (
        pd.concat(rows)
        .groupby(["season", "time"])["off"]
        .mean()
        .unstack()
        .interpolate(axis=1, limit_direction="both")
        .to_numpy()
    )
    return (cycles - cycles.mean(axis=1, keepdims=True)) / np.ptp(cycles, axis=1, keepdims=True)


def fit_anomalies_and_cycles(observed: dict[Station, list[Year]]) -> Structure:
    days = np.concatenate([scores(years) for years in observed.values()])
    seasons = [correlations(days, season == SEASON) for season in range(4)]
    lag_matrices = np.array([before @ np.linalg.inv(same) for same, before in seasons])
    noise_matrices = np.array(
        [np.linalg.cholesky(same - each @ before.T) for each, (same, before) in zip(lag_matrices, seasons, strict=True)]
    )
    structure = Structure(GUESS, lag_matrices.round(3), noise_matrices.round(3), daily_cycles(observed).round(3), 0)
    wanted = np.array([correlations(days, SEASON >= 0), *seasons])

    def misfit(seed: int) -> float:
        drawn = np.array(structure._replace(seed=seed).daily_anomalies()).T[None]
        ours = np.array(
            [correlations(drawn, SEASON >= 0), *(correlations(drawn, season == SEASON) for season in range(4))]
        )
        return float(((ours - wanted) ** 2).sum(axis=(1, 2, 3)) @ [4, 1, 1, 1, 1])

    return structure._replace(seed=min(range(SEEDS), key=misfit))


def fit_daily_radiation(structure: Structure, seen: dict[Station, pd.DataFrame]) -> Parameters:
    """Counts of days move in whole numbers, so these parameters are searched for without slopes."""
    anomalies, normals = structure.daily_anomalies(), {station: monthly_normals(station) for station in seen}

    def parameters(numbers: Array) -> Parameters:
        return structure.parameters._replace(**dict(zip(DAILY_RADIATION, numbers, strict=True)))

    def misfit(numbers: Array) -> float:
        total, tried = 0.0, parameters(numbers)
        for station, table in seen.items():
            sunny = standardized(anomalies.sun, tried.sun_persistence)
            ghi = daily_irradiance(normals[station], year_sun(station.site), tried, sunny).repeat(24)
            made = radiation_statistics(ghi)
            total += ((clearest_days(ghi, station) - table["clearest days"].mean()) / 0.05) ** 2
            least, most = (function(table[list(made)].to_numpy(), axis=0) for function in (np.min, np.max))
            total += (((2 * np.array(list(made.values())) - least - most) / (most - least)) ** 6).sum()
        return total

    return parameters(
        differential_evolution(misfit, list(DAILY_RADIATION.values()), rng=0, maxiter=40, popsize=12, polish=False).x
    )


def main(data: Path) -> None:
    observed = {find_station(name): list(map(common_year, observed_years(data, name))) for name in STATIONS}
    structure = fit_anomalies_and_cycles(observed)
    seen = {
        station: pd.DataFrame(main_statistics(year) | other_statistics(year, station) for year in years)
        for station, years in observed.items()
    }
    listed = list(main_statistics(observed[find_station(STATIONS[0])][0]))

    def made(station: Station, numbers: Array) -> pd.Series:
        normals = station.to_standard_heights(monthly_normals(station))
        year = hours_of_year(station.site, normals, structure._replace(parameters=Parameters(*numbers)))
        return pd.Series(main_statistics(year) | other_statistics(year, station))

    start = fit_daily_radiation(structure, seen)
    scale = np.maximum(np.abs(start), 0.3) * ~np.isin(Parameters._fields, list(DAILY_RADIATION))

    def residuals(steps: Array) -> Array:
        parts = [steps]  # a weak pull towards the first guess settles what the statistics leave open
        for station, table in seen.items():
            middle = (table.max() + table.min()) / 2
            off = (made(station, start + scale * steps) - middle) / (table.std() + 0.02 * table.abs().mean())
            parts.append((off * np.where(off.index.isin(listed), 3, 0.7)).to_numpy())
        return np.concatenate(parts)

    def slopes(steps: Array) -> Array:
        """Counts move in whole numbers, so the differences must be wide."""
        here = residuals(steps)
        return np.array([(residuals(steps + 0.04 * way) - here) / 0.04 for way in np.eye(len(steps))]).T

    result = least_squares(residuals, np.zeros(len(GUESS)), slopes, max_nfev=10)
    parameters = Parameters(*(float(f"{number:.4g}") for number in start + scale * result.x))
    for station, table in seen.items():
        print(
            pd.DataFrame(
                {"least": table.min(), str(station): made(station, np.array(parameters)), "most": table.max()}
            ).round(2)
        )
    stored = {
        name: part.tolist() if isinstance(part, np.ndarray) else part for name, part in structure._asdict().items()
    }
    TARGET.write_text(
        json.dumps(stored | {"parameters": parameters._asdict()}).replace("], ", "],\n") + "\n", encoding="utf-8"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
