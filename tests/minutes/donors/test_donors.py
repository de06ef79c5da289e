import numpy as np
import pytest
from day_blocks import block_of, clear_sky, rows, source_of, wanted
from numpy.testing import assert_allclose
from scipy.stats import norm

from eaplugin import InputError
from eaplugin.minutes.air.states import Air, source_states
from eaplugin.minutes.day_block import RandomStream
from eaplugin.minutes.donors import Donor
from eaplugin.minutes.donors.air_donor import air_features
from eaplugin.minutes.donors.similar_hours import SimilarHours, hourly_random_shares
from eaplugin.minutes.donors.sky_donor import cross_fade, sky_features
from eaplugin.minutes.irradiance.daytime import Daytime, Profiles

WAVE = np.sin(2 * np.pi * np.arange(1, 1441) / 6)  # 0 at each full hour
NOTHING = dict.fromkeys(["ghi", "dni", "temp_air", "wind_speed", "wind_direction"], np.nan)


def test_the_seed_chooses_among_the_four_nearest_usable_hours():
    features = np.array([[0], [0.01], [np.nan], [0.02], [0.03], [0.04], [0.05]])
    hours = SimilarHours(features, np.arange(7) != 1)
    found, chosen = hours.choose(np.array([[0], [0], [0], [0.299], [0.301]]), np.array([0, 0.3, 0.99, 0.9, 0]))
    assert (found.tolist(), chosen.tolist()) == ([True, True, True, True, False], [0, 3, 5, 6])
    assert not SimilarHours(features, np.zeros(7, bool)).choose(np.zeros((1, 1)), np.zeros(1))[0].any()


def test_the_random_shares_are_the_normal_probabilities_of_each_hour_s_first_number():
    block = block_of()
    noise = block.filtered_noise(RandomStream.DONOR, np.array([[1.0]]))[0]
    assert_allclose(hourly_random_shares(block), 0.999 * norm.cdf(rows(noise)[:, 0]))


def test_the_features_of_the_sky():
    limit, clear, sine = np.repeat([[0.5, 500, 800], [0.5, 800, 1000], [0.05, 0.4, 0.6]], 60, axis=1)
    features = sky_features(np.array([0.2, 250, 600]), np.array([0.1, 200, 900]), limit, clear, sine - 1e-9)
    expected = [[0.2, 0.1, 0.015, 0.165, 0.09], [0.5, 0.25, 0.12, 0, 0.075], [0.75, 0.9, 0.18, -0.075, 0]]
    assert_allclose(features, expected, atol=1e-8)


def test_the_features_of_the_air():
    hourly = Air(np.array([10.0, 8, 9]), None, np.array([-1.0, 4, 9]), None)
    features = air_features(np.array([0.0, 400, 800]), hourly, use_irradiance=True)
    assert_allclose(features.temperature, [[0, 0], [0.2, 0.2], [0.4, 0.1]])
    assert_allclose(features.wind_speed, [[0, 0, 0.6], [0.1, 0.4, 0], [0.2, 0.6, 0.4]])
    steady = Air(*np.ones((4, 26)))
    assert_allclose(air_features(np.zeros(26), steady, False).temperature[23:, 0], [23 / 48, 0, 1 / 48])


def test_borrowed_hours_fade_into_each_other_over_eight_minutes():
    minutes = cross_fade(np.repeat([[16.0], [32]], 68, axis=1), np.array([1, 2]), 4).ravel()
    rise = np.arange(1, 16, 2)
    assert_allclose(minutes, [*[0] * 56, *rise, *[16] * 52, *(16 + rise), *[32] * 52, *(32 - 2 * rise), *[0] * 56])


def sky_profiles(donor, **indices):
    """Return the beam index and the diffuse index from 11:00 to 12:00. The model's are 7 and 9."""
    block = block_of(**indices)
    daytime = Daytime.of(block)
    made = donor.sky.profiles(block, daytime, Profiles(7 * daytime.clear_sky_dni, 9 * daytime.ghi_limit, None))
    return made.beam[37] / daytime.clear_sky_dni[37], made.diffuse[37] / daytime.ghi_limit[37]


def test_a_similar_sky_gives_its_course_scaled_to_the_source_s_indices():
    donor = Donor(source_of(1, beam_index=0.5 + 0.1 * WAVE, dhi_over_ghi_limit=0.2 - 0.05 * WAVE))
    beam, diffuse = sky_profiles(donor, beam_index=0.55, dhi_over_ghi_limit=0.18)
    assert_allclose(beam, (0.501 + 0.1 * WAVE[:60]) * 0.5501 / 0.501)
    assert_allclose(diffuse, (0.201 - 0.05 * WAVE[:60]) * 0.1801 / 0.201)
    assert_allclose(sky_profiles(donor, beam_index=0.1), np.repeat([[7], [9]], 60, axis=1))


def test_a_record_without_direct_irradiance_is_separated():
    beam, _ = sky_profiles(Donor(source_of(1, beam_index=0.5 + 0.1 * WAVE, dni=np.nan)))
    assert np.corrcoef(beam, WAVE[:60])[0, 1] > 0.8


def test_similar_air_gives_its_fluctuations():
    waves = {"temp_air": 20 + WAVE, "wind_speed": 4 + WAVE / 2, "wind_direction": 30 * WAVE % 360}
    donor = Donor(source_of(1, **waves))

    def borrowed(**options):
        block = block_of(**options)
        made = donor.air.fluctuations(block, Air.of(source_states(block)).smooth_curve(60), Air(*np.ones((4, 7200))))
        return Air(*(wanted(block, minutes).ravel() for minutes in made))

    assert_allclose(borrowed().temperature, WAVE, atol=1e-9)
    assert_allclose(borrowed().wind_speed, WAVE / 2, atol=1e-9)
    assert_allclose(borrowed().wind_direction, 30 * WAVE, atol=1e-9)
    assert_allclose(borrowed(wind_speed=16).wind_speed, 1)


def only(name, values, first, last, gap=0):
    """A record that has one element in some minutes, with a gap in their middle."""
    column = np.full(1440, np.nan)
    column[first:last] = (np.zeros(1440) + values)[first:last]
    column[first + 30 : first + 30 + gap] = np.nan
    return source_of(1, **(NOTHING | ({"dni": 0} if name == "ghi" else {}) | {name: column}))


def test_a_donor_needs_a_whole_hour_with_what_joins_it_to_its_neighbours():
    ghi = clear_sky()[2] / 2
    assert Donor(only("temp_air", 20, 600, 720, gap=2)).sky.is_empty
    assert Donor(only("ghi", ghi, 540, 720)).air.is_empty
    too_little = [
        only("temp_air", 20, 600, 720, gap=3),
        only("temp_air", 20, 601, 720),
        only("ghi", ghi, 597, 720),
        only("ghi", ghi, 0, 390),  # the sun is too low
    ]
    for record in too_little:
        with pytest.raises(InputError, match="no whole hour"):
            Donor(record)
    with pytest.raises(InputError, match="a step of 5 minutes"):
        Donor(source_of(5))


def test_the_digest_tells_records_apart_to_six_decimals():
    first, same, other = (Donor(source_of(1, temp_air=20 + change)).digest for change in (0, 3e-7, 3e-6))
    assert first == same != other
