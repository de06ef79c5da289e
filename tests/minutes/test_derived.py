import numpy as np
import pytest
from day_blocks import block_of, wanted
from numpy.testing import assert_allclose

from eaplugin.minutes.derived import derived_elements, longwave_by_minute, source_to_model_ratio
from eaplugin.physics.daylight import igawa

WATER = np.exp(0.07 * 10 - 0.075)  # cm at a dew point of 10 C


def derive(block, dni=300.0):
    steady = np.ones(7200)
    minutes = {"temp_air": 20 * steady, "temp_dew": 10 * steady, "dni": dni * steady, "dhi": 100 * steady}
    minutes["ghi"] = dni * block.sine_elevation + 100
    water = WATER * steady
    model = igawa(minutes["ghi"], minutes["dni"], minutes["dhi"], block.sun.elevation, block.sun.dni_extra, water)
    return *derived_elements(block, minutes), model


def test_without_values_in_the_source_the_models_stand():
    block = block_of(total_sky_cover=np.arange(24) % 2 * 6, albedo=np.arange(24) / 100)
    values, modelled, model = derive(block)
    assert all(rows.all() for rows in modelled.values())
    assert_allclose(values["precipitable_water"], WATER)
    assert_allclose(values["zenith_luminance"], model.zenith_luminance)
    assert_allclose(wanted(block, values["total_sky_cover"])[1], np.linspace(0.1, 6, 60))
    assert_allclose(wanted(block, values["albedo"])[3], 0.03)
    assert_allclose(values["ghi_extra"], block.sun.dni_extra * np.sin(np.radians(block.sun.elevation)).clip(0))


def test_the_source_s_water_is_kept_and_its_global_illuminance_scales_the_other_light():
    *_, model = derive(block_of())
    measured = 1.5 * wanted(block_of(), model.global_illuminance).mean(axis=1)
    block = block_of(global_illuminance=measured, precipitable_water=np.tile([0.5, 0], 12))
    values, modelled, _ = derive(block)
    assert_allclose(wanted(block, values["precipitable_water"])[:2, -1], [0.5, WATER])
    assert modelled["precipitable_water"][48:50].tolist() == [False, True]
    assert_allclose(wanted(block, values["zenith_luminance"])[10], 1.5 * wanted(block, model.zenith_luminance)[10])
    assert modelled["zenith_luminance"][58] and not modelled["global_illuminance"][58]


def test_a_faint_measured_beam_follows_the_clear_sky_where_the_model_has_none():
    block = block_of(direct_illuminance=20)
    clear = wanted(block, block.clear_sky_dni)[7]
    assert_allclose(wanted(block, derive(block, dni=0.0)[0]["direct_illuminance"])[7], 20 * clear / clear.mean())


@pytest.mark.parametrize(("given", "plausible"), [(174.9, False), (175.1, True), (4974, True), (4976, False)])
def test_a_day_s_light_must_be_within_a_factor_of_five_of_the_model(given, plausible):
    ratio = source_to_model_ratio(block_of(zenith_luminance=given), "zenith_luminance", np.full(7200, 975.0))
    assert_allclose(ratio, given / 975 if plausible else np.nan)


@pytest.mark.parametrize(("model", "expected"), [(999.5, 0), (1000, np.nan)])
def test_zero_in_bright_light_means_unknown(model, expected):
    block = block_of(zenith_luminance=np.tile([0, 0.5, 2000], 8))
    ratio = source_to_model_ratio(block, "zenith_luminance", np.full(7200, float(model)))
    assert_allclose(ratio[:2], [expected, 0.5 / model])


def test_longwave_keeps_the_means_and_rises_with_the_air_s_temperature():
    block = block_of()
    longwave = wanted(block, longwave_by_minute(block, np.tile([19.0, 21], 3600), np.full(7200, 10.0)))
    assert_allclose(longwave.mean(axis=1), 330)
    assert_allclose(longwave[:, 1] / longwave[:, 0], (294.15 / 292.15) ** 4, rtol=1e-4)
