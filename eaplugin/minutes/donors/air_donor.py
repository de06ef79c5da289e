"""Borrowing the fluctuations of temperature, humidity and wind from observed hours with similar weather."""

import numpy as np

from eaplugin.minutes.air.states import Air
from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.donors.similar_hours import SimilarHours, hourly_random_shares
from eaplugin.minutes.gaps import bridge
from eaplugin.minutes.resampling import at_stamps, interval_means
from eaplugin.weather import Array

# Each feature is divided by its scale. Similar means within a quarter of a scale, if the other features are equal:
# for example within 500 W/m2, or within 2.5 K of hourly change.
_GHI_SCALE = 2000  # W/m2
_HOUR_OF_DAY_SCALE = 48  # hours; the time of day stands in for irradiance if the record has none
_TEMPERATURE_CHANGE_SCALE = 10  # K in the hour
_ROOT_OF_SPEED_SCALE = 5  # square root of m/s


class AirDonor:
    """A record's fluctuations: its minutes less the smooth curve through its own values at the full hours."""

    def __init__(self, columns: dict[str, Array]) -> None:
        observed = Air.of(columns)
        hourly = Air(*(_at_full_hours(minutes) for minutes in observed))
        fluctuations = observed.minus(hourly.smooth_curve(60))
        shortest_turn = (fluctuations.wind_direction + 180) % 360 - 180
        fluctuations = fluctuations._replace(wind_direction=shortest_turn)
        # Both lists have one entry for each quantity of `Air`.
        self._fluctuations = [minutes.reshape(-1, 60) for minutes in fluctuations]
        self._hours: list[SimilarHours] = []

        ghi = interval_means(columns["ghi"], 60)
        self._has_irradiance = not np.isnan(ghi).all()
        for features, rows in zip(air_features(ghi, hourly, self._has_irradiance), self._fluctuations, strict=True):
            is_whole = np.isfinite(rows).all(axis=1)
            previous_is_whole = np.roll(is_whole, 1)  # the hour starts from that one's last value
            self._hours.append(SimilarHours(features, is_whole & previous_is_whole))
        self.is_empty = all(hours.is_empty for hours in self._hours)

    def fluctuations(self, block: DayBlock, smooth: Air, modelled: Air) -> Air:
        """Return observed fluctuations for the hours that have a similar observed hour, and else the `modelled`."""
        hourly = Air(*(at_stamps(minutes, 60) for minutes in smooth))
        all_features = air_features(block.fluxes("ghi"), hourly, self._has_irradiance)
        random_shares = hourly_random_shares(block)
        quantities = []
        for model, observed, hours, features in zip(
            modelled, self._fluctuations, self._hours, all_features, strict=True
        ):
            found, donor_hours = hours.choose(features, random_shares)
            rows = model.reshape(-1, 60).copy()
            rows[found] = observed[donor_hours]
            quantities.append(rows.ravel())
        return Air(*quantities)


def air_features(ghi: Array, hourly: Air, use_irradiance: bool) -> Air:
    """Return what hours are compared by, for each quantity of the air: one row of features for each hour.

    Temperature and humidity have the same features, so they borrow from the same hour. So do speed and direction.
    """
    hour_of_day = np.arange(len(ghi)) % 24
    sunlight = ghi / _GHI_SCALE if use_irradiance else hour_of_day / _HOUR_OF_DAY_SCALE
    temperature_change = np.abs(np.diff(hourly.temperature, prepend=hourly.temperature[0]))
    thermal = np.stack([sunlight, temperature_change / _TEMPERATURE_CHANGE_SCALE], axis=1)

    speed_at_end = np.sqrt(np.maximum(hourly.wind_speed, 0)) / _ROOT_OF_SPEED_SCALE
    speed_at_start = np.roll(speed_at_end, 1)
    wind = np.stack([sunlight / 2, speed_at_end, speed_at_start], axis=1)  # sunlight matters less for the wind
    return Air(temperature=thermal, log_vapour_pressure=thermal, wind_speed=wind, wind_direction=wind)


def _at_full_hours(minutes: Array) -> Array:
    """Return the value at each full hour, interpolated linearly across gaps. It is 0 if there is no value at all."""
    return np.nan_to_num(at_stamps(bridge(minutes), 60))
