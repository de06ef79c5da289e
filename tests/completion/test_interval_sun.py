"""The sun over each interval, against pvlib's sun of every minute."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from numpy.testing import assert_allclose
from small_sources import source

from eaplugin.completion.interval_sun import IntervalSun


@pytest.mark.parametrize("step", [60, 10])
def test_the_sun_is_the_mean_of_its_minutes(step):
    def mean(minutes):
        return np.reshape(minutes, (-1, step)).mean(axis=1)

    times = pd.date_range("2021-06-01 00:00:30+09:00", periods=1440, freq="min")
    elevation = pvlib.solarposition.spa_python(times, 35.69, 139.75).elevation.to_numpy().clip(0)
    extra = pvlib.irradiance.get_extra_radiation(times, 1367, "nrel").to_numpy()
    sine = np.sin(np.radians(elevation))
    mass = pvlib.atmosphere.get_relative_airmass(90 - elevation)
    clear_direct = np.where(sine > 0, 0.76**mass**0.678, 0)
    limit = np.minimum(1.1 * extra * sine, 1.2 * 0.84 * extra / mass * np.exp(-0.054 * mass))
    up = mean(sine > 0)
    day = up > 0

    # The day that is checked is the last of 50, so that the sun is calculated in two parts.
    every_day = IntervalSun.of(source(step, days=50, first="2021-04-13", temp_air=20))
    sun = IntervalSun(*(values[-1440 // step :] for values in every_day))
    assert_allclose(sun.up, up)
    assert_allclose(sun.night, ~day)
    assert_allclose(sun.dni_extra, mean(extra), atol=0.05)
    assert_allclose(sun.dni_limit, mean(extra) * up, atol=0.05)
    assert_allclose(sun.ghi_extra, mean(extra * sine), atol=0.2)
    assert_allclose(sun.ghi_limit, mean(limit), atol=0.2)
    assert_allclose(sun.sine[day], mean(clear_direct * sine)[day] / mean(clear_direct)[day], atol=2e-4)
    assert_allclose(sun.elevation[day], np.degrees(np.arcsin(mean(sine)[day] / up[day])), atol=0.02)
    assert not sun.elevation[~day].any()
    assert not sun.sine[~day].any()
