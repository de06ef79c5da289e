"""Each doubt, just below and just above its limit."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
from ingest_inputs import NAN, ORIGIN, TOKYO, minutes, sine_of_sun

from eaplugin import Remark
from eaplugin.ingest.checks import doubts
from eaplugin.weather import assemble

FIRST = minutes("2021-05-13")
SINE = sine_of_sun(FIRST + 60 * np.arange(240), 60)


def doubt(code, step=60, site=TOKYO, **columns):
    """The values of the note with a code, or None."""
    values = {name: np.array(column, dtype=float) for name, column in columns.items()}
    weather = assemble(site, ORIGIN, dt.date(2021, 5, 13), step, values, Remark.OBSERVED)
    return next((note.values for note in doubts(weather) if note.code == f"checks.{code}"), None)


def day(*first_values, rest=1):
    return [*first_values, *[rest] * (24 - len(first_values))]


def test_faint_irradiance():
    """The limit is 0.3 x 1367 = 410 W/m2 times the sine of the highest sun."""
    assert doubt("faint_irradiance", ghi=408 * SINE)["peak"] == 408 * SINE.max()
    assert doubt("faint_irradiance", ghi=0.9 * SINE)
    for ghi in (413 * SINE, 0 * SINE, SINE[: 9 * 24]):
        assert doubt("faint_irradiance", ghi=ghi) is None


def test_pressure_of_another_height():
    """The standard atmosphere has 898.75 hPa at 1000 m."""
    high = replace(TOKYO, elevation=1000)
    values = doubt("unusual_pressure", site=high, pressure=day(rest=93400))
    assert (values["mean"], values["usual"]) == (934, pytest.approx(898.75, abs=0.1))
    assert doubt("unusual_pressure", site=high, pressure=day(rest=86350))
    assert doubt("unusual_pressure", site=high, pressure=day(rest=93350)) is None


@pytest.mark.parametrize(("element", "limit", "impossible"), [("temp_air", 40, 70.5), ("wind_speed", 12, 90.5)])
def test_high_means(element, limit, impossible):
    assert doubt("high_mean", **{element: day(impossible, rest=limit)}) is None
    values = doubt("high_mean", **{element: day(-100, rest=limit + 0.5)})
    assert (values["element"], values["mean"]) == (element, limit + 0.5)
    assert doubt("high_mean", **{element: day(rest=impossible - 0.5)})


def test_much_rain():
    assert doubt("much_rain", 30, precipitation=[1.26] * 480)["daily"] == pytest.approx(60.48)
    assert doubt("much_rain", 30, precipitation=[1.25] * 480) is None
    assert doubt("much_rain", precipitation=[0, *[9] * 215]) is None
    assert doubt("much_rain", precipitation=[9] * 48), "rain that never stops needs no long record"


def warmest_at(solar_hour, amplitude=3, days=5):
    """In Tokyo the mean sun is 19 minutes ahead of the clock."""
    clock = np.arange(1, 48 * days + 1) / 2
    return 15 + amplitude * np.cos(2 * np.pi * (clock + 19 / 60 - solar_hour) / 24)


def test_the_warmest_hour():
    for hour in (3, 9.9, 19.1, 23.5):
        assert doubt("warm_at_wrong_hour", 30, temp_air=warmest_at(hour, 0.71))["hour"] == pytest.approx(hour)
    with_a_gap = np.append(warmest_at(3)[:-1], NAN)
    for temperature in (warmest_at(10.1), warmest_at(18.9), warmest_at(3, 0.69), with_a_gap):
        assert doubt("warm_at_wrong_hour", 30, temp_air=temperature) is None
    assert doubt("warm_at_wrong_hour", 30, temp_air=warmest_at(3), ghi=np.zeros(240)) is None


@pytest.mark.parametrize("code", [99.9, 999, 999.9])
def test_a_code_for_a_missing_value(code):
    values = doubt("code", dni=day(0, 0.79 * code, code, code, 0, 999, 999))
    assert (values["element"], values["value"], values["time"]) == ("dni", code, "2021-05-13 03:00")
    for dni in (day(0, 0.81 * code, code, code), day(0, code, 0, code), day(code, code), day(0, 500, 500)):
        assert doubt("code", dni=dni) is None
    assert doubt("code", snow_depth=day(0, 99.9, 99.9)) is None


def test_a_leap_of_temperature():
    assert doubt("temperature_leap", temp_air=day(20, 20, 4.5))["time"] == "2021-05-13 03:00"
    assert doubt("temperature_leap", temp_air=day(16, 1)) is None


def test_zero_humidity():
    assert doubt("zero_humidity", relative_humidity=day(1, 0))["time"] == "2021-05-13 02:00"
    assert doubt("zero_humidity", relative_humidity=day(0.1, -1)) is None


def test_dark_days():
    ghi = day(0) + day(rest=0)
    values = doubt("dark_days", site=replace(TOKYO, latitude=62.9), ghi=ghi, dni=ghi)
    assert (values["days"], values["first"]) == (1, dt.date(2021, 5, 14))
    assert doubt("dark_days", ghi=[0] * 48)["days"] == 2
    assert doubt("dark_days", ghi=[0] * 48, dni=ghi) is None
    assert doubt("dark_days", ghi=[0] * 24) is None
    assert doubt("dark_days", site=replace(TOKYO, latitude=-63), ghi=ghi) is None


@pytest.mark.parametrize("element", ["temp_air", "relative_humidity", "wind_speed"])
def test_a_stuck_sensor(element):
    def stuck_for(count):
        return doubt("stuck", 1, **{element: [5] * count + [6] + [NAN] * (3 * 1440 - count - 1)})

    assert (stuck_for(2880)["element"], stuck_for(2880)["days"]) == (element, 2)
    assert stuck_for(2879) is None
    assert doubt("constant_kept", **{element: [0] * 24})["value"] == 0
