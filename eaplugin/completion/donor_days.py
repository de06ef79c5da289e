"""The random part of a long gap in observed minutes, borrowed from another day (Akasaka 2023, 6.5(3) and 6.6)."""

import numpy as np

from eaplugin.completion.columns import Columns
from eaplugin.completion.sunlight import IntervalSun
from eaplugin.minutes.curve import exactly, harmonic, means
from eaplugin.physics import air, wind
from eaplugin.weather import Array, Mask, Remark, Weather

_REACH = 20  # days
_OBSERVED = ("pressure", "temp_air", "relative_humidity", "ghi", "wind_speed", "wind_direction")


class DonorDays:
    """For each hour with a gap: the same hour, without one, of the day within 20 that is nearest in pressure."""

    def __init__(self, work: Columns, hours: Weather, gap: Mask) -> None:
        self._work, self._hours, self._per_hour = work, hours, 60 // work.step
        self._names = [name for name in _OBSERVED if work.has(name)]
        filled = (Remark.SHORT_GAP, Remark.LONG_GAP)
        holed = np.any([work.missing(name) | np.isin(work.remarks[name], filled) for name in self._names], axis=0)
        whole = ~np.broadcast_to(holed | (not self._names), gap.shape).reshape(-1, self._per_hour).max(axis=1)
        needy = np.flatnonzero(gap.reshape(-1, self._per_hour).any(axis=1))
        # Nearer days come first, and so win where pressures are equal.
        candidates = needy[:, None] + 24 * np.outer(np.arange(1, _REACH + 1), (-1, 1)).ravel()
        inside = candidates.clip(0, len(whole) - 1)
        pressure = hours.table["pressure"].to_numpy()
        unlike = np.where(
            whole[inside] & (inside == candidates), np.abs(pressure[inside] - pressure[needy, None]), np.inf
        )
        served = np.isfinite(unlike).any(axis=1)
        self._needy, self._donors = needy[served], inside[served, unlike[served].argmin(axis=1)]
        #: The rows of the hours that have a donor.
        self.found: Mask = np.isin(np.arange(len(whole)), self._needy).repeat(self._per_hour)

    def _random(self, observed: Array) -> Array:
        """Return the donors' rows less their regression line, in the hours that they serve, and 0 elsewhere."""
        rows = observed.reshape(-1, self._per_hour)[self._donors]
        time = np.arange(self._per_hour) - (self._per_hour - 1) / 2
        random = np.zeros((len(observed) // self._per_hour, self._per_hour))
        random[self._needy] = rows - rows.mean(axis=1, keepdims=True) - np.outer(rows @ time / (time @ time), time)
        return random.ravel()

    def borrow(self, smooth: dict[str, Array], light: IntervalSun, direct_known: Mask) -> dict[str, Array]:
        """Return the smooth part plus the random part, for those of the six elements that the source has."""
        v, step, table = self._work.values, self._work.step, self._hours.table

        def whole(hourly: Array, observed: Array) -> Array:
            return harmonic(hourly, 60)[step - 1 :: step] + self._random(observed)

        at_hours = {name: table[name].to_numpy() for name in _OBSERVED}
        made: dict[str, Array] = {
            name: whole(at_hours[name], v[name]) for name in ("pressure", "temp_air") if name in self._names
        }
        if {"temp_air", "relative_humidity"} <= set(self._names):
            pressure = np.where(
                self._work.missing("pressure"), at_hours["pressure"].repeat(self._per_hour), v["pressure"]
            )
            ratios = (
                air.humidity_ratio(air.vapour_pressure(x["temp_air"], x["relative_humidity"]), p)
                for x, p in ((at_hours, at_hours["pressure"]), (v, pressure))
            )
            temp_air = np.where(self._work.missing("temp_air"), made["temp_air"], v["temp_air"])
            made["relative_humidity"] = air.relative_humidity(temp_air, whole(*ratios), pressure).clip(1, 100)
        if {"wind_speed", "wind_direction"} <= set(self._names):
            parts = (wind.components(x["wind_speed"], x["wind_direction"]) for x in (at_hours, v))
            eastward, northward = map(whole, *parts)
            made["wind_speed"] = np.hypot(eastward, northward)
            made["wind_direction"] = wind.direction_of(eastward, northward)
        if "ghi" in self._names:
            made |= self._irradiance(smooth, light, direct_known)
        return made

    def _irradiance(self, smooth: dict[str, Array], light: IntervalSun, direct_known: Mask) -> dict[str, Array]:
        """Keep the hour's energy within the limits. A known hourly beam goes to the rows that outshine the sky."""

        def fitted(shape: Array, name: str, ceiling: Array) -> Array:
            rows, top = (values.reshape(-1, self._per_hour) for values in (np.minimum(shape, ceiling), ceiling))
            return exactly(rows, means(smooth[name], self._per_hour), top).ravel()

        shape = np.maximum(smooth["ghi"] + self._random(self._work.values["ghi"]), 0.1 * smooth["ghi"])
        ghi, sine = fitted(shape, "ghi", light.limit), np.maximum(light.sine, 1e-9)
        most = np.minimum(0.97 * ghi / sine, light.dni_extra * light.up)
        dni = fitted(np.maximum(ghi - smooth["dhi"], 1e-3 * ghi) / sine, "dni", most)
        dni = np.where(direct_known, dni, np.nan)
        return {"ghi": ghi, "dni": dni, "dhi": ghi - dni * light.sine}
