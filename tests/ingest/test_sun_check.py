from dataclasses import replace

import numpy as np
import pytest
from ingest_inputs import NAN, ORIGIN, TOKYO, minutes, refused, sine_of_sun

from eaplugin.ingest.sun_check import lateness_of, minutes_late, refuse_wrong_clock, stamps_open_intervals
from eaplugin.ingest.timeline import Reading

HOURS = minutes("2021-05-13") + 60 * np.arange(48)


def irradiance(starts=HOURS, step=60, late=0, site=TOKYO):
    return 400 * sine_of_sun(starts - late, step, site)


@pytest.mark.parametrize("step", [10, 60])
@pytest.mark.parametrize("late", [0, 5, -10, 15, 45, -60, -540, 700])
def test_a_shift_is_found_to_five_minutes(step, late):
    starts = HOURS[0] + np.arange(0, 2880, step)
    assert minutes_late(TOKYO, starts, step, irradiance(starts, step, late)) == late


def test_cloudy_afternoons_are_no_shift():
    ghi = irradiance()
    ghi = np.where(np.arange(48) % 24 >= 12, ghi.clip(0, 41), ghi)
    assert minutes_late(TOKYO, HOURS, 60, ghi) == 0


def test_the_sun_is_taken_from_the_whole_record():
    """Noon is half an hour earlier in November than in February."""
    starts = np.concatenate([minutes(day) + 60 * np.arange(24) for day in ("2021-02-11", "2021-11-03")])
    assert minutes_late(TOKYO, starts, 60, irradiance(starts)) == 0


def test_three_quarters_of_the_day_are_needed():
    def with_hours(count):
        return minutes_late(TOKYO, HOURS, 60, np.where((np.arange(48) - 3) % 24 < count, irradiance(), NAN))

    assert (with_hours(18), with_hours(17)) == (0, None)


def test_day_and_night_are_needed():
    assert minutes_late(TOKYO, HOURS, 60, irradiance().clip(0, 19.9)) is None
    assert minutes_late(TOKYO, HOURS, 60, irradiance().clip(0, 20)) is not None
    assert minutes_late(replace(TOKYO, latitude=85), HOURS, 60, irradiance()) is None


def test_a_reading_needs_its_global_or_diffuse_irradiance():
    assert lateness_of(Reading(TOKYO, ORIGIN, 60, HOURS, {"ghi": irradiance(late=60)})) == 60
    assert lateness_of(Reading(TOKYO, ORIGIN, 60, HOURS, {"dhi": irradiance(late=60)})) == 60
    assert lateness_of(Reading(TOKYO, ORIGIN, 60, HOURS, {"dni": irradiance(late=60)})) is None


def test_irradiance_that_is_one_interval_early_shows_stamps_at_the_start():
    assert [late for late in range(-120, 120) if stamps_open_intervals(late, 60)] == list(range(-83, -36))
    assert stamps_open_intervals(-30, 30) and not stamps_open_intervals(-29, 29)


def test_45_minutes_are_a_wrong_clock():
    reading = Reading(TOKYO, ORIGIN, 60, HOURS, {})
    refuse_wrong_clock(reading, 44)
    for late, side in ((45, "after"), (-45, "before")):
        with refused("checks.wrong_clock", rf"a.csv comes about 45 minutes {side} the sun of Tokyo.* \+9\)"):
            refuse_wrong_clock(reading, late)
