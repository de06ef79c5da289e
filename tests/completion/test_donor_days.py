"""Choosing a donor day, and adding its fluctuations to the smooth curve. The rows are 15 minutes apart."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from small_sources import NAN, STEADY, column, columns_of, source, square_sun

from eaplugin.completion.donor_days import DonorDays, choose_donors

GAP = slice(40, 44)  # 10:00 to 11:00 on the first of two days
DONOR = slice(136, 140)
#: It has no mean and no slope, so it is what remains of a donor's hour.
WIGGLE = np.array([1, -1, -1, 1])


@pytest.mark.parametrize(
    ("pressures", "donor_day"),
    [
        ({20: 3, 22: -3, 41: 2}, 41),
        ({20: 3, 22: -3, 1: -2}, 1),
        ({20: 3, 22: -3, 42: 0, 0: 0}, 20),
        ({19: 3, 22: 3}, 22),
        ({0: 0, 42: 0}, None),
    ],
)
def test_the_donor_is_nearest_in_pressure_within_20_days(pressures, donor_day):
    pressure = np.full(43 * 24, 1000.0)
    whole = np.arange(43 * 24) % 24 != 5
    for day, difference in pressures.items():
        pressure[day * 24 + 5] += difference
        whole[day * 24 + 5] = True
    served, donors = choose_donors(np.array([21 * 24 + 5]), whole, pressure)
    assert (served.tolist(), donors.tolist()) == (([], []) if donor_day is None else ([509], [donor_day * 24 + 5]))


def test_the_first_and_last_hours_are_donors_only_for_their_own_time_of_day():
    whole = np.isin(np.arange(48), (0, 47))
    served, donors = choose_donors(np.array([5, 23, 24]), whole, np.zeros(48))
    assert (served.tolist(), donors.tolist()) == ([23, 24], [47, 0])


def donor_days(on_donor_day, in_gap=None, hourly=None, **options):
    """Steady weather with a gap, and other values in the same hour of the next day."""
    elements = {name: column(usual, {}, 192) for name, usual in STEADY.items()}
    for name, values in elements.items():
        values[GAP] = (in_gap or {}).get(name, NAN)
        values[DONOR] = on_donor_day.get(name, STEADY[name])
    columns = columns_of(step=15, days=2, **(elements | options))
    gap = column(0, {41: 1}, 192) > 0
    return DonorDays(columns, source(days=2, **(STEADY | (hourly or {}))), gap), columns


def borrowed(on_donor_day, smooth=(400, 400, 200), direct_measured=True, sun=None, **options):
    donors, columns = donor_days(on_donor_day, **options)
    curves = {name: np.full(192, float(value)) for name, value in zip(("ghi", "dni", "dhi"), smooth, strict=True)}
    values = donors.borrow(curves, square_sun(columns, **(sun or {})), np.full(192, direct_measured))
    return {name: each[GAP] for name, each in values.items()}


@pytest.mark.parametrize(("remark", "rows"), [(0, [40, 41, 42, 43]), (1, []), (2, []), (3, [40, 41, 42, 43])])
def test_an_hour_with_a_filled_row_is_no_donor(remark, rows):
    donors, _ = donor_days({}, remarks={"wind_speed": column(0, {137: remark}, 192)})
    assert np.flatnonzero(donors.has_donor).tolist() == rows


def test_a_donor_must_have_every_element_that_the_source_has():
    assert not donor_days({"pressure": [1e5, NAN, 1e5, 1e5]})[0].has_donor.any()
    assert not donor_days({}, **dict.fromkeys(STEADY), albedo=0.2)[0].has_donor.any()
    values = borrowed({}, pressure=None, relative_humidity=None, wind_direction=None, ghi=None)
    assert set(values) == {"temp_air"}
    only_wind = borrowed({}, pressure=None, temp_air=None, relative_humidity=None, ghi=None)
    assert set(only_wind) == {"wind_speed", "wind_direction"}


def test_the_donor_s_mean_and_trend_are_removed_and_the_hourly_trend_is_added():
    ramp = 10 + 0.4 * np.arange(48)
    values = borrowed(
        {"temp_air": 5 + 2 * np.arange(4) + WIGGLE, "pressure": 9e4 + 10 * WIGGLE}, hourly={"temp_air": ramp}
    )
    assert_allclose(values["temp_air"], np.array([13.7, 13.8, 13.9, 14.0]) + WIGGLE, atol=0.003)
    assert_allclose(values["pressure"], 100_000 + 10 * WIGGLE)


def test_wind_fluctuates_as_a_vector():
    """The donor's wind is from the north, and the gap's from the east."""
    values = borrowed({"wind_speed": 5 + 2 * WIGGLE, "wind_direction": 0})
    assert_allclose(values["wind_speed"], 8**0.5)
    assert_allclose(values["wind_direction"], [45, 135, 135, 45])


@pytest.mark.parametrize(
    ("hourly", "in_gap", "expected"),
    [
        (50, {}, [60, 40, 40, 60]),
        (95, {}, [100, 85, 85, 100]),
        (5, {}, [15, 1, 1, 15]),
        (30, {"temp_air": 10}, np.array([40, 20, 20, 40]) * 2338.8 / 1228.0),
        (50, {"pressure": 50_000}, [30, 20, 20, 30]),
    ],
)
def test_humidity_fluctuates_as_the_humidity_ratio(hourly, in_gap, expected):
    """The ratio is not quite proportional to relative humidity, hence the tolerance."""
    values = borrowed({"relative_humidity": 50 + 10 * WIGGLE}, in_gap=in_gap, hourly={"relative_humidity": hourly})
    assert_allclose(values["relative_humidity"], expected, atol=0.3)


@pytest.mark.parametrize(
    ("swing", "smooth", "ghi", "dni"),
    [
        (100, (400, 400, 200), [500, 300], [600, 200]),
        # The dark rows keep 10 % of the curve; [800, 40] is then scaled to 400. They keep 0.1 % as direct.
        (400, (400, 100, 350), [16000 / 21, 800 / 21], np.array([8650, 0.8]) * 200 / 8650.8),
        # [800, 600] is below the ceiling; the dark rows take what it cut off. Direct stops at the extraterrestrial.
        (150, (750, 1380, 60), [800, 700], [1400, 1358]),
    ],
)
def test_irradiance_keeps_the_hour_s_energy_within_the_limits(swing, smooth, ghi, dni):
    values = borrowed({"ghi": 400 + swing * WIGGLE}, smooth)
    assert_allclose(values["ghi"][:2], ghi)
    assert_allclose(values["dni"][:2], dni)
    assert_allclose(values["dhi"], values["ghi"] - values["dni"] / 2)


def test_direct_irradiance_that_was_not_measured_is_left_to_the_separation_model():
    values = borrowed({"ghi": 400 + WIGGLE}, direct_measured=False)
    assert np.isnan([values["dni"], values["dhi"]]).all()
