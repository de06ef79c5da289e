"""The fluctuations in a long gap of observed minutes, borrowed from another day (Akasaka 2023, 6.5(3) and 6.6)."""

import numpy as np

from eaplugin.completion.columns import Columns
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.numerics import ratio
from eaplugin.minutes.resampling import interval_means
from eaplugin.minutes.scaling import scale_rows_exactly
from eaplugin.minutes.smooth_curve import fourier_curve
from eaplugin.physics import air, wind
from eaplugin.weather import Array, Integers, Mask, Remark, Weather

#: The donor is at most this many days before or after the gap (Akasaka 2023, 6.5(3)).
_SEARCH_DAYS = 20
#: One donor gives the fluctuations of all of these, so that they fit each other.
_BORROWED = ("pressure", "temp_air", "relative_humidity", "ghi", "wind_speed", "wind_direction")

# The limits below are eaplugin's own. They keep the donor's fluctuations possible under another day's sky.

#: The least relative humidity [%].
_LEAST_HUMIDITY = 1
#: Global irradiance keeps at least this share of its smooth curve.
_LEAST_SHARE_OF_SMOOTH = 0.1
#: The largest share of global irradiance that is direct.
_MOST_DIRECT = 0.97
#: Direct irradiance starts from at least this share of global, so that every hour has something to scale.
_LEAST_DIRECT = 1e-3


class DonorDays:
    """The donor of each hour with a gap: the same hour, without a gap, on the day that is nearest in pressure."""

    def __init__(self, columns: Columns, hours: Weather, gap: Mask) -> None:
        """`hours` is the source at a step of one hour, completed. `gap` is the rows that must be filled."""
        self._columns = columns
        self._per_hour = columns.rows_per_hour
        self._hourly = {name: hours.table[name].to_numpy() for name in _BORROWED}
        self._observed = {name for name in _BORROWED if columns.has(name)}

        gap_hours = np.flatnonzero(gap.reshape(-1, self._per_hour).any(axis=1))
        self._gap_hours, self._donor_hours = choose_donors(gap_hours, self._whole_hours(), self._hourly["pressure"])
        #: The rows of the hours that have a donor.
        self.has_donor: Mask = np.isin(np.arange(len(hours.table)), self._gap_hours).repeat(self._per_hour)

    def borrow(self, smooth: dict[str, Array], sun: IntervalSun, direct_measured: Mask) -> dict[str, Array]:
        """Return the smooth curve plus the donors' fluctuations, for the elements that the source has.

        `smooth` is the smooth curve of irradiance. Direct and diffuse are NaN outside the rows `direct_measured`.
        """
        values: dict[str, Array] = {}
        for name in ("pressure", "temp_air"):
            if name in self._observed:
                values[name] = self._smooth_plus_fluctuations(self._hourly[name], self._columns[name])
        if {"temp_air", "relative_humidity"} <= self._observed:
            values["relative_humidity"] = self._relative_humidity(values["temp_air"])
        if {"wind_speed", "wind_direction"} <= self._observed:
            values |= self._wind()
        if "ghi" in self._observed:
            values |= self._irradiance(smooth, sun, direct_measured)
        return values

    def _by_hour(self, rows: Array) -> Array:
        return rows.reshape(-1, self._per_hour)

    def _whole_hours(self) -> Mask:
        """Return the hours that can be donors: no element that the source has is missing or filled in them."""
        whole = np.full(len(self._columns.source.table), bool(self._observed))
        for name in self._observed:
            was_filled = np.isin(self._columns.remarks[name], (Remark.SHORT_GAP, Remark.LONG_GAP))
            whole &= ~self._columns.missing(name) & ~was_filled
        return np.asarray(whole.reshape(-1, self._per_hour).all(axis=1))

    def _fluctuations(self, observed: Array) -> Array:
        """Return the donors' rows less their regression lines, in the hours that they fill. Elsewhere return 0."""
        donors = self._by_hour(observed)[self._donor_hours]
        from_middle = np.arange(self._per_hour) - (self._per_hour - 1) / 2
        slopes = donors @ from_middle / (from_middle @ from_middle)
        fluctuations = self._by_hour(np.zeros(len(observed)))
        fluctuations[self._gap_hours] = donors - donors.mean(axis=1, keepdims=True) - np.outer(slopes, from_middle)
        return fluctuations.ravel()

    def _smooth_plus_fluctuations(self, hourly: Array, observed: Array) -> Array:
        """Return a state as the Fourier series through its hourly values, plus the donors' fluctuations."""
        step = self._columns.step
        at_row_ends = fourier_curve(hourly, 60)[step - 1 :: step]
        return at_row_ends + self._fluctuations(observed)

    def _relative_humidity(self, borrowed_temperature: Array) -> Array:
        """Fill the humidity ratio, which does not depend on temperature, and convert it to relative humidity [%]."""
        columns = self._columns
        hourly = self._hourly
        pressure = np.where(columns.missing("pressure"), hourly["pressure"].repeat(self._per_hour), columns["pressure"])
        humidity_ratio = self._smooth_plus_fluctuations(
            hourly=_humidity_ratio(hourly["temp_air"], hourly["relative_humidity"], hourly["pressure"]),
            observed=_humidity_ratio(columns["temp_air"], columns["relative_humidity"], pressure),
        )
        temp_air = np.where(columns.missing("temp_air"), borrowed_temperature, columns["temp_air"])
        return air.relative_humidity(temp_air, humidity_ratio, pressure).clip(_LEAST_HUMIDITY, 100)

    def _wind(self) -> dict[str, Array]:
        """Fill the wind as its eastward and northward components (Akasaka 2023, 6.3)."""
        hourly_east, hourly_north = wind.components(self._hourly["wind_speed"], self._hourly["wind_direction"])
        observed_east, observed_north = wind.components(self._columns["wind_speed"], self._columns["wind_direction"])
        eastward = self._smooth_plus_fluctuations(hourly_east, observed_east)
        northward = self._smooth_plus_fluctuations(hourly_north, observed_north)
        return {"wind_speed": np.hypot(eastward, northward), "wind_direction": wind.direction_of(eastward, northward)}

    def _irradiance(self, smooth: dict[str, Array], sun: IntervalSun, direct_measured: Mask) -> dict[str, Array]:
        """Add the fluctuations to global irradiance. The hour's direct irradiance goes to its brightest rows."""
        ghi_shape = smooth["ghi"] + self._fluctuations(self._columns["ghi"])
        ghi_shape = np.maximum(ghi_shape, _LEAST_SHARE_OF_SMOOTH * smooth["ghi"])
        ghi = self._with_hourly_means(ghi_shape, like=smooth["ghi"], ceiling=sun.ghi_limit)

        above_diffuse = np.maximum(ghi - smooth["dhi"], _LEAST_DIRECT * ghi)
        highest_dni = np.minimum(ratio(_MOST_DIRECT * ghi, sun.sine), sun.dni_limit)
        dni = self._with_hourly_means(ratio(above_diffuse, sun.sine), like=smooth["dni"], ceiling=highest_dni)
        dni = np.where(direct_measured, dni, np.nan)
        return {"ghi": ghi, "dni": dni, "dhi": ghi - dni * sun.sine}

    def _with_hourly_means(self, shape: Array, like: Array, ceiling: Array) -> Array:
        """Scale `shape` so that each hour has the same mean as in `like`, and no row passes `ceiling`."""
        below_ceiling = np.minimum(shape, ceiling)
        wanted = interval_means(like, self._per_hour)
        return scale_rows_exactly(self._by_hour(below_ceiling), wanted, self._by_hour(ceiling)).ravel()


def choose_donors(gap_hours: Integers, whole: Mask, pressure: Array) -> tuple[Integers, Integers]:
    """Return those of `gap_hours` that have a donor, and their donors, as positions among a source's hours.

    `whole` says which hours can be donors. Where pressures are equally near, the nearer day wins, and then the earlier.
    """
    day_offsets = np.array([offset for days in range(1, _SEARCH_DAYS + 1) for offset in (-days, days)])
    same_hours = gap_hours[:, None] + 24 * day_offsets  # a row for each hour with a gap, a column for each day
    candidates = same_hours.clip(0, len(whole) - 1)
    within_source = candidates == same_hours
    difference = np.abs(pressure[candidates] - pressure[gap_hours, None])
    difference = np.where(within_source & whole[candidates], difference, np.inf)
    found = np.isfinite(difference).any(axis=1)
    return gap_hours[found], candidates[found, difference[found].argmin(axis=1)]


def _humidity_ratio(temp_air: Array, relative_humidity: Array, pressure: Array) -> Array:
    return air.humidity_ratio(air.vapour_pressure(temp_air, relative_humidity), pressure)
