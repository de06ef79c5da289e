"""The parts of the normal year's structure that come straight from observed years: autoregression and daily cycles."""

import numpy as np
import pandas as pd
from scipy.special import ndtri
from year_statistics import Year, anomaly

from eaplugin.physics import air
from eaplugin.sources.normal.monthly import MONTH
from eaplugin.sources.normal.parameters import Parameters
from eaplugin.sources.normal.radiation import year_sun
from eaplugin.sources.normal.structure import SEASON, DailyAnomalies, Structure
from eaplugin.sources.normal.temperature import solar_hour
from eaplugin.sources.stations import Station
from eaplugin.weather import Array

SEEDS = 1500  # that are tried
#: Taken off each rank's share, to keep the highest below 1. A month has about 280 days in nine years.
HALF_A_RANK = 0.5 / 280
#: In the choice of the seed, the whole year's correlations count as much as those of the four seasons together.
WEIGHTS_OF_YEAR_AND_SEASONS = (4, 1, 1, 1, 1)


def scores(years: list[Year]) -> Array:
    """Return the normal scores of `DailyAnomalies`, by year, day and element, within each calendar month."""

    def daily(name: str) -> Array:
        return np.array([year[name].reshape(365, 24).mean(axis=1) for year in years])

    def normal(values: Array) -> Array:
        ranks = pd.Series(values.ravel()).groupby(np.tile(MONTH, len(years))).rank(pct=True)
        return ndtri(ranks.to_numpy() - HALF_A_RANK).reshape(values.shape)

    sun = daily("ghi")
    ranges = np.array([np.ptp(year["temp_air"].reshape(365, 24), axis=1) for year in years])
    for month in range(12):  # leave the part of the daily range that the sun does not explain
        inside = month == MONTH
        slope, _ = np.polyfit(sun[:, inside].ravel(), ranges[:, inside].ravel(), 1)
        ranges[:, inside] -= slope * sun[:, inside]
    dew = air.dew_point(air.vapour_pressure(daily("temp_air"), daily("relative_humidity")))
    warmth, pressure = (np.array([anomaly(year) for year in daily(name)]) for name in ("temp_air", "pressure"))
    elements = DailyAnomalies(
        sun, warmth, ranges, daily("temp_air") - dew, daily("precipitation"), pressure, daily("wind_speed")
    )
    return np.stack([normal(values) for values in elements], axis=2)


def correlations(days: Array, inside: Array) -> tuple[Array, Array]:
    """Return the correlations of some days' elements with each other, and with those of the day before."""
    pairs = np.concatenate([days, np.roll(days, 1, axis=1)], axis=2)[:, inside]
    together = np.corrcoef(pairs.reshape(-1, pairs.shape[2]).T)
    count = days.shape[2]
    return together[:count, :count], together[:count, count:]


def daily_cycles(observed: dict[Station, list[Year]]) -> Array:
    """Return each season's mean cycle of temperature by solar hour, with a mean of 0 and a range of 1."""
    rows = []
    for station, years in observed.items():
        place_sun = year_sun(station.site)
        time = np.round(solar_hour(place_sun.noon, place_sun.daylight)) % 24
        for year in years:
            departure = pd.Series(year["temp_air"]) - pd.Series(year["temp_air"]).rolling(24, center=True).mean()
            rows.append(pd.DataFrame({"season": SEASON.repeat(24), "time": time, "departure": departure}))
    cycles = (
        pd.concat(rows)
        .groupby(["season", "time"])["departure"]
        .mean()
        .unstack()
        .interpolate(axis=1, limit_direction="both")
        .to_numpy()
    )
    return (cycles - cycles.mean(axis=1, keepdims=True)) / np.ptp(cycles, axis=1, keepdims=True)


def fit_anomalies_and_cycles(
    observed: dict[Station, list[Year]], parameters: Parameters, seed: int | None
) -> Structure:
    """Without a seed, take the one whose own correlations come nearest to the observed ones."""
    days = np.concatenate([scores(years) for years in observed.values()])
    seasons = [correlations(days, season == SEASON) for season in range(4)]
    lag_matrices = np.array([before @ np.linalg.inv(same) for same, before in seasons])
    noise_matrices = np.array(
        [np.linalg.cholesky(same - each @ before.T) for each, (same, before) in zip(lag_matrices, seasons, strict=True)]
    )
    structure = Structure(
        parameters, lag_matrices.round(3), noise_matrices.round(3), daily_cycles(observed).round(3), 0
    )
    if seed is not None:
        return structure._replace(seed=seed)
    wanted = np.array([correlations(days, SEASON >= 0), *seasons])

    def misfit(seed: int) -> float:
        drawn = np.array(structure._replace(seed=seed).daily_anomalies()).T[None]
        ours = np.array(
            [correlations(drawn, SEASON >= 0), *(correlations(drawn, season == SEASON) for season in range(4))]
        )
        return float(((ours - wanted) ** 2).sum(axis=(1, 2, 3)) @ WEIGHTS_OF_YEAR_AND_SEASONS)

    return structure._replace(seed=min(range(SEEDS), key=misfit))
