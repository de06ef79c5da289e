"""Whether a source's daylight comes when its sun does."""

import datetime as dt

import numpy as np

from eaplugin.ingest.timeline import EPOCH
from eaplugin.physics import sun
from eaplugin.weather import MINUTES_A_DAY, Array, Integers, Site

_DAYLIGHT = 40  # W/m2; only dawn and dusk below this count, so that cloudy mornings or afternoons do not


def minutes_late(site: Site, starts: Integers, step: int, ghi: Array) -> int | None:
    """Return how much later than the sun the irradiance is stamped, to five minutes; None if the data cannot tell."""
    known = ~np.isnan(ghi)
    days = starts[known] // MINUTES_A_DAY
    slots = starts[known] % MINUTES_A_DAY // step
    counts = np.bincount(slots, minlength=MINUTES_A_DAY // step)
    if (counts > 0).mean() < 0.75:
        return None
    seen = np.bincount(slots, ghi[known].clip(0, _DAYLIGHT), len(counts))[counts > 0] / counts[counts > 0]
    sampled = [EPOCH + dt.timedelta(days=int(day)) for day in days[np.linspace(0, len(days) - 1, 12).astype(int)]]
    suns = (sun.sun_by_minute(site, day, 1) for day in sampled)
    typical = np.stack([0.3 * each.dni_extra * sun.sine(each.elevation) for each in suns])
    if np.ptp(seen) < _DAYLIGHT / 2 or np.ptp(typical.clip(0, _DAYLIGHT).mean(axis=0)) < _DAYLIGHT / 2:
        return None

    def misfit(shift: int) -> float:
        rows = np.roll(typical, shift, axis=1).reshape(len(sampled), -1, step).mean(axis=2)
        return float(((rows.clip(0, _DAYLIGHT).mean(axis=0)[counts > 0] - seen) ** 2).sum())

    rough = min(range(-720, 720, 30), key=misfit)
    return min(range(rough - 25, rough + 30, 5), key=misfit)
