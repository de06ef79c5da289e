"""The EA document's printed rows. They cover one winter morning in Sapporo, with the sun below 24 degrees."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from eaplugin.physics import air, longwave
from eaplugin.physics.all_sky import sky_of_irradiance
from eaplugin.physics.daylight import igawa
from eaplugin.physics.separation import Sky, dirint
from eaplugin.physics.sun import sine, sun_position
from eaplugin.weather import Site

SAPPORO = Site("Sapporo", 43.06, 141.328, 17, 9)
PRINTED = {
    "global_illuminance": "illum_global_lx",
    "direct_illuminance": "illum_direct_lx",
    "diffuse_illuminance": "illum_diffuse_lx",
    "zenith_luminance": "zenith_luminance_cd_m2",
}


def load(number):
    """Return table 11.3 or 11.5 with `pressure` [Pa] and irradiance [W/m2], and the sun in the middle of each row."""
    table = pd.read_csv(Path(__file__).parents[1] / "published" / f"table_11_{number}.csv", dtype={"remark": str})
    minutes = (table.hour * 60 + table.minute).to_numpy(float)
    if number == 3:  # centred on the stamp
        day = pd.Timestamp("2020-01-01")
        table["pressure"] = table.pressure_hPa * 100
        for name in ("ghi", "dni", "dhi"):
            table[name] = table[f"{name}_kJ_m2h"] / 3.6
    else:  # the mean of the 15 minutes before clock time H:M
        day = pd.Timestamp("2015-01-01")
        minutes = minutes - 7.5
        table["pressure"] = table.pressure_Pa
        for name in ("ghi", "dni", "dhi"):
            table[name] = table[f"{name}_W_m2"].astype(float)
    table.index = (day + pd.to_timedelta(minutes, "min")).tz_localize("Etc/GMT-9")
    return table, sun_position(SAPPORO, day.date(), 1, minutes)


def test_sun_position_is_within_a_tenth_of_a_degree():
    table, sun = load(3)
    up = table.solar_altitude_deg.to_numpy() > 0
    assert up.sum() == 15
    assert (sun.elevation[~up] <= 0).all()
    assert_allclose(sun.elevation[up], table.solar_altitude_deg[up], atol=0.1)
    assert_allclose(sun.azimuth[up] - 180, table.solar_azimuth_deg[up], atol=0.1)


def test_sun_gives_the_extraterrestrial_irradiance_of_the_epw_table():
    table, _ = load(5)
    # The table prints no angles, but the mean over its last 15 minutes' stamps (section 10) of this irradiance.
    stamps = (table.hour * 60 + table.minute).to_numpy()[:, None] - np.arange(15.0)
    sun = sun_position(SAPPORO, table.index[0].date(), 1, stamps.ravel())
    horizontal = (sun.dni_extra * sine(sun.elevation)).reshape(-1, 15).mean(axis=1)
    assert_allclose(sun.dni_extra[::15], table.etr_normal_W_m2, atol=1)
    assert_allclose(horizontal, table.etr_horizontal_W_m2, atol=1414 * np.radians(0.1) * np.cos(np.radians(24)))


@pytest.mark.parametrize("number", [3, 5])
def test_direct_irradiance_is_within_5_w(number):
    table, sun = load(number)
    pressure, temp_dew = table.pressure.to_numpy(), table.dew_point_C.to_numpy()
    sky = Sky(table.ghi.to_numpy(), sun.elevation, sun.dni_extra, table.index, pressure, temp_dew)
    dni = np.nan_to_num(dirint(sky))
    assert_allclose(dni, table.dni, atol=5)


@pytest.mark.parametrize("number", [3, 5])
@pytest.mark.parametrize("name", PRINTED)
def test_daylight_is_within_1_percent_above_5_degrees(number, name):
    table, sun = load(number)
    parts = (table[part].to_numpy() for part in ("ghi", "dni", "dhi"))
    water = air.precipitable_water(table.dew_point_C.to_numpy())
    made = getattr(igawa(*parts, sun.elevation, sun.dni_extra, water), name)
    rows = (sun.elevation > 5) & ((table.dni.to_numpy() > 15) | (name != "direct_illuminance"))
    assert rows.sum() >= 2
    assert_allclose(made[rows], table[PRINTED[name]][rows], rtol=0.01)


def test_the_top_patch_of_the_sky_has_the_printed_zenith_luminance():
    table, sun = load(3)
    high = sun.elevation > 5
    sky = sky_of_irradiance(table.ghi.to_numpy(), table.dhi.to_numpy(), sun)
    assert high.sum() >= 12
    assert_allclose((sky[-1] * table.illum_diffuse_lx)[high], table.zenith_luminance_cd_m2[high], rtol=0.02)


def test_dew_point_and_precipitable_water():
    table, _ = load(5)
    dew = air.dew_point(air.vapour_pressure(table.temp_C.to_numpy(), table.rh_pct.to_numpy()))
    assert_allclose(dew, table.dew_point_C, atol=0.11)
    assert_allclose(10 * air.precipitable_water(dew), table.precipitable_water_mm, atol=0.1)


def test_relative_humidity_is_over_water_and_the_ea_formats_dew_point_over_ice():
    table, _ = load(3)
    temp = table.temp_C.to_numpy()
    humidity = air.relative_humidity(temp, table.humidity_ratio_g_kg.to_numpy(), table.pressure.to_numpy())
    assert_allclose(humidity, table.rh_pct, atol=0.12)  # ours is a little higher, beyond the printed rounding
    assert_allclose(air.frost_point(air.vapour_pressure(temp, humidity)), table.dew_point_C, atol=0.1)


def test_kondo_lies_well_under_the_measured_longwave_of_the_table():
    table, _ = load(5)
    temp, dew = table.temp_C.to_numpy(), table.dew_point_C.to_numpy()
    factor = longwave.cloud_factor_of_cover(table.total_cloud_tenths.to_numpy(), dew, table.precip_mm.to_numpy() > 0)
    shortfall = np.mean(table.longwave_down_W_m2 - longwave.kondo(temp, dew, factor))
    assert 25 < shortfall < 50
