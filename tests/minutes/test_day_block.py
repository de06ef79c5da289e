import datetime as dt

import numpy as np
from day_blocks import FIRST_DAY, SITE, block_of, source_of
from numpy.testing import assert_allclose

from eaplugin.minutes.day_block import DayBlock, RandomStream
from eaplugin.physics.noise import normal_quantiles, uniform_noise
from eaplugin.provenance import Origin
from eaplugin.weather import Remark, assemble


def test_beyond_the_ends_states_are_held_and_fluxes_repeat_their_day():
    hours = np.arange(48.0)
    block = block_of(days=2, temp_air=hours, ghi=hours)
    assert (block.first_day, block.days) == (dt.date(2021, 4, 29), 6)
    assert block.states("temp_air").tolist() == [0] * 48 + list(hours) + [47] * 48
    assert block.fluxes("ghi").tolist() == list(hours[:24]) * 3 + list(hours[24:]) * 3


def test_only_a_whole_typical_year_goes_on_with_its_other_end():
    def first_values(typical, days):
        origin = Origin("year", "given", "", typical=typical)
        source = assemble(SITE, origin, FIRST_DAY, 60, {"ghi": np.arange(days).repeat(24)}, Remark.OBSERVED)
        return DayBlock(source, range(1), 0).fluxes("ghi")[::24].tolist()

    assert first_values(True, 365) == [363, 364, 0, 1, 2]
    assert first_values(False, 365) == first_values(True, 300) == [0, 0, 0, 1, 2]


def test_noise_is_the_convolution_of_numbers_keyed_by_seed_stream_and_date():
    block = DayBlock(source_of(days=2), range(1, 2), seed=5)
    white = normal_quantiles(
        np.concatenate([uniform_noise((5, 4, FIRST_DAY.toordinal() + day), 1440) for day in range(-1, 4)])
    )
    filters = np.random.default_rng(0).normal(size=(2, 360))
    expected = [np.convolve(white, each)[: len(white)] for each in filters]
    assert_allclose(block.filtered_noise(RandomStream.TEMPERATURE, filters), expected, atol=1e-9)


def test_the_streams_keep_their_numbers_so_that_a_seed_keeps_its_weather():
    names = [
        "CLOUD",
        "DIFFUSE",
        "WIND_SPEED",
        "WIND_DIRECTION",
        "TEMPERATURE",
        "HUMIDITY",
        "LATENT_NOISE",
        "DONOR",
        "GUST",
    ]
    assert [RandomStream[name] for name in names] == list(range(9))
