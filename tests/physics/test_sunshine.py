import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from eaplugin.files import packaged_json
from eaplugin.physics import sunshine


@pytest.mark.parametrize(
    ("transmittance", "share"), [(0, 0), (0.1, 0.4345), (0.3, 0.8749), (0.5, 0.9737), (0.65, 0.996875), (0.651, 1)]
)
def test_sunshine_from_direct_by_hand(transmittance, share):
    assert_allclose(sunshine.sunshine_from_direct(np.array(transmittance)), share)


def three_days():
    """A frosty, a cold and a warm day. The sun is up from 8:30 to 13:00, and one hour's sunshine is missing."""
    up = np.zeros((3, 24))
    up[:, 8:13] = [0.5, 1, 1, 1, 1]
    share = np.zeros((3, 24))
    share[1, 8:13] = [1, 0.2, 0.5, np.nan, 0.1]
    share[2, 8:13] = 1
    temp_air = np.repeat([[-6.0], [1], [15]], 24, axis=1)
    temp_air[1, 9:13] = [2, 2.5, -0.5, 0]  # the mean stays 1
    precipitation = np.zeros((3, 24))
    precipitation[1, [9, 10, 12]] = 0.5
    ghi_extra = 1367 * 0.64 * up
    return [values.ravel() for values in (share, up, ghi_extra, temp_air, precipitation)]


def test_the_terms_of_a_partly_sunny_hour_by_hand():
    """The second day's hour from 9:00, with a fifth of sunshine and with snow at 2 C."""
    predictors = {
        "constant": 1,
        "sun_height": 0.64,
        "root_of_sun_height": 0.8,
        "root_of_daily_sunshine": math.sqrt(1.3 / 3.5),
        "root_of_adjacent_sunshine": math.sqrt(1 / 1.5),
        "daily_temperature": 1 / 30,
        "snow_cover": 2 / 3,
    }
    expected = {"sunless_rain": 0, "sunless_snowfall": 0.8, "sunless_nearby_precipitation": 0.4, "partly_sunny": 0.4}
    for name, value in predictors.items():
        expected[f"sunless_{name}"] = 0.8 * value
        expected[f"sunny_{name}"] = 0.2 * value
    terms = sunshine.sunshine_terms(*three_days())
    assert {name: term[24 + 9] for name, term in terms.items()} == pytest.approx(expected)

    coefficients = packaged_json("physics/sunshine.json")
    assert coefficients.keys() == expected.keys()
    clearness = sum(coefficients[name] * expected[name] for name in expected)
    assert sunshine.global_from_sunshine(*three_days())[24 + 9] == pytest.approx(1367 * 0.64 * clearness)


def test_snow_cover_is_between_0_and_1():
    assert_allclose(sunshine.sunshine_terms(*three_days())["sunless_snow_cover"][::24], [1, 2 / 3, 0])


def test_a_missing_hour_has_no_irradiance_and_does_not_count_for_its_neighbours():
    assert np.flatnonzero(np.isnan(sunshine.global_from_sunshine(*three_days()))).tolist() == [24 + 11]
    adjacent = sunshine.sunshine_terms(*three_days())["sunless_root_of_adjacent_sunshine"]
    assert_allclose(adjacent[[24 + 10, 24 + 12]], [0.5 * math.sqrt(0.2), 0])


def test_a_short_polar_day_counts_in_full_and_a_polar_night_is_dark():
    up = np.zeros(48)
    up[12] = 0.25
    share = np.where(up > 0, 0.36, 0)
    hours = (share, up, 10 * up, np.zeros(48), np.zeros(48))
    terms = sunshine.sunshine_terms(*hours)
    assert_allclose(terms["sunless_root_of_daily_sunshine"][[11, 36]], [0.6, 0])
    assert_allclose(terms["sunless_root_of_adjacent_sunshine"][10:15], [0, 0.6, 0, 0.6, 0])
    assert (sunshine.global_from_sunshine(*hours)[24:] == 0).all()


def test_the_precipitation_terms_of_a_sunless_day():
    precipitation = np.zeros(24)
    precipitation[[3, 10, 11, 13]] = 0.5
    temp_air = np.full(24, 2.5)
    temp_air[[0, 10, 11]] = [-1, 2, -1]
    terms = sunshine.sunshine_terms(np.zeros(24), np.ones(24), np.ones(24), temp_air, precipitation)
    assert terms["sunless_rain"].tolist() == [1 if hour in (3, 13) else 0 for hour in range(24)]
    assert terms["sunless_snowfall"].tolist() == [1 if hour in (10, 11) else 0 for hour in range(24)]
    wet_hours_nearby = [0, 1, 1, 0, 1, 1, 0, 0, 1, 2, 1, 2, 2, 1, 1, 1, 0]  # counted up to two
    assert_allclose(terms["sunless_nearby_precipitation"][:17], np.array(wet_hours_nearby) / 2)


@pytest.mark.parametrize(("coefficient", "clearness"), [(-1, 0.02), (1, 0.85)])
def test_the_clearness_index_stays_between_its_limits(monkeypatch, coefficient, clearness):
    wild = dict.fromkeys(packaged_json("physics/sunshine.json"), coefficient)
    monkeypatch.setattr(sunshine, "packaged_json", lambda name: wild)
    assert sunshine.global_from_sunshine(*three_days())[10] == pytest.approx(1367 * 0.64 * clearness)


def test_the_fit_gives_usual_clearness_to_a_sunless_and_a_sunny_day():
    """Angstrom's formula with FAO's coefficients (Allen et al. 1998) gives 0.25 and 0.75."""
    clearness = sunshine.global_from_sunshine(*three_days()) / (1367 * 0.64)
    assert_allclose(clearness[[10, 48 + 10]], [0.25, 0.75], atol=0.05)
