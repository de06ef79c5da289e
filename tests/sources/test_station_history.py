"""Expected values are from JMA's histories of the stations."""

import datetime as dt

import pytest

from eaplugin.sources.station_history import period_on, periods_of
from eaplugin.sources.station_lookup import find_station


@pytest.mark.parametrize(
    ("day", "elevation", "anemometer", "barometer"),
    [("2007-10-31", 6.1, 74.5, 36.5), ("2007-11-01", 6.1, 35.1, 36.5), ("2014-12-02", 25.2, 35.3, 24.2)],
)
def test_tokyo_moved(day, elevation, anemometer, barometer):
    then = period_on(find_station("Tokyo"), dt.date.fromisoformat(day)).station
    assert (then.site.elevation, then.anemometer_height, then.barometer_elevation) == (elevation, anemometer, barometer)


def test_a_small_station_gained_humidity_and_lost_its_sunshine_recorder():
    fuchu = find_station(44116)
    before, after = (period_on(fuchu, dt.date(year, 1, 1)) for year in (2020, 2025))
    assert before.elements == {"temp_air", "precipitation", "wind_speed", "sunshine_duration"}
    assert after.elements - before.elements == {"relative_humidity"}
    assert after.sunshine_is_estimated and not before.sunshine_is_estimated
    assert period_on(fuchu, dt.date(1950, 1, 1)).first_day == dt.date(1976, 12, 15)


def test_a_station_keeps_the_periods_of_its_former_number():
    assert periods_of(find_station(54012))[0].first_day.year < 1980  # Awashima was 54011 until 2016
