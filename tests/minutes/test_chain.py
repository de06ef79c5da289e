import numpy as np
import pytest
from day_blocks import FIRST_DAY, SITE, block_of, rows, source_of
from numpy.testing import assert_allclose

from eaplugin import InputError, Remark
from eaplugin.minutes import chain
from eaplugin.minutes.donors import Donor
from eaplugin.minutes.step_remarks import remarks_at_step
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.physics.sun import sun_position


def made(source, steps, centred=False, **choices):
    (at_steps,) = chain.blocks(source, range(source.days), steps, Synthesis(**choices), centred)
    return [weather.table for weather in at_steps]


def test_only_radiation_and_sunshine_are_centred():
    source = source_of(precipitation=7)
    minutes, before = made(source, [1, 10])
    (centred,) = made(source, [10], centred=True)
    assert_allclose(before.ghi, rows(minutes.ghi, 10).mean(axis=1))
    assert_allclose(centred.ghi[:-1], rows(minutes.ghi[4:-6], 10).mean(axis=1))
    assert_allclose(centred.sunshine_duration[:-1], rows(minutes.sunshine_duration[4:-6], 10).sum(axis=1))
    assert centred[["temp_air", "precipitation"]].equals(before[["temp_air", "precipitation"]])


@pytest.mark.parametrize("step", [1, 12, 60])
def test_the_suns_position_is_that_at_each_stamp(step):
    ((weather,),) = chain.blocks(source_of(), range(1), [step], Synthesis())
    at_stamps = sun_position(SITE, FIRST_DAY, 1, np.arange(step, 1441.0, step))
    assert_allclose(weather.table.solar_elevation, at_stamps.elevation, atol=0.0005)
    assert_allclose(weather.table.solar_azimuth, at_stamps.azimuth, atol=0.0005)
    assert (weather.remarks[["solar_elevation", "solar_azimuth"]] == Remark.ESTIMATED).all(axis=None)


def test_blocks_come_in_order_and_a_finished_source_is_only_cut():
    source = source_of(30, days=9, origin={"finished": True}, temp_air=np.arange(432) / 7)
    days = [block.table.temp_air.tolist() for (block,) in chain.blocks(source, [1, 2, 4, 6, 8], [30], Synthesis())]
    spans = [(48, 144), (192, 240), (288, 336), (384, 432)]
    assert days == [list(np.arange(*span) / 7) for span in spans]


def test_a_finished_source_is_worked_on_for_another_step_or_a_centred_window():
    source = source_of(origin={"finished": True})
    assert len(made(source, [30])[0]) == 48
    assert not np.allclose(made(source, [60], centred=True)[0].ghi, source.table.ghi, atol=1)


def test_there_is_some_diffuse_irradiance_wherever_there_is_sun():
    (table,) = made(source_of(1, dni=np.tile([0, 0.5], 720), dhi=0, temp_air=-0.001), [1])
    assert table.dhi[:2].tolist() == [0, 0.05]
    assert not np.signbit(table.temp_air).any()


def test_a_sub_hourly_source_keeps_components_that_do_not_add_up():
    source = source_of(15, beam_index=0.9, dhi_over_ghi_limit=0.1)
    source.table["ghi"] *= 0.8
    (table,) = made(source, [15])
    assert_allclose(table[["dni", "dhi"]][30:65], source.table[["dni", "dhi"]][30:65], atol=0.01)


def test_values_between_the_source_s_stamps_are_synthesized():
    block = block_of(30, remarks={"temp_air": np.tile([1, 2], 24), "ghi": np.tile([2, 1], 24)})

    def first(name, step):
        remarks = remarks_at_step(block, name, np.zeros(7200), None, step)
        assert len(remarks) == 1440 // step
        return remarks[:4].tolist()

    assert (first("temp_air", 15), first("temp_air", 60)) == ([6, 1, 6, 2], [2, 2, 2, 2])
    assert (first("ghi", 15), first("ghi", 30), first("ghi", 60)) == ([6] * 4, [2, 1, 2, 1], [2] * 4)
    assert first("ghi_extra", 15) == [Remark.ESTIMATED] * 4


def test_modelled_and_changed_values_are_remarked():
    block = block_of(dni=10, remarks={"temp_dew": Remark.SYNTHESIZED})
    modelled = np.tile([True, False], 60)
    assert remarks_at_step(block, "precipitable_water", np.zeros(7200), modelled, 60)[:2].tolist() == [6, 0]
    assert remarks_at_step(block, "zenith_luminance", np.zeros(7200), modelled, 60)[:2].tolist() == [5, 0]
    assert remarks_at_step(block, "dni", np.tile([11, 8.9], 60).repeat(60), None, 60)[:2].tolist() == [0, 3]


def test_the_choices_are_checked():
    assert Synthesis().seed == 0 and type(Synthesis(np.int64(3)).seed) is int
    with pytest.raises(AttributeError):
        Synthesis().seed = 1
    for seed in (-1, 1.5):
        with pytest.raises(InputError, match=f"seed must be .* not {seed}"):
            Synthesis(seed)
    with pytest.raises(InputError, match="Leave out one"):
        Synthesis(fluctuation="none", donor=object())


def test_a_donor_s_fluctuations_reach_the_minutes():
    wave = np.sin(2 * np.pi * np.arange(1, 1441) / 6)
    donor = Donor(source_of(1, beam_index=0.5 + 0.1 * wave, temp_air=20 + wave))
    (minutes,) = made(source_of(), [1], donor=donor)
    assert_allclose(minutes.temp_air, 20 + wave, atol=0.006)
    assert np.corrcoef(minutes.dni[660:720], wave[660:720])[0, 1] > 0.99
