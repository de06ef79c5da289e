"""The soil against the heat equation's analytical solutions, and the surface against its full heat balance."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq
from scipy.special import erfc

from eaplugin.physics.ground import Exchange, ground_temperatures, soil_temperatures, surface_exchange

DAYS = np.arange(365)
DIFFUSIVITY = 1.5 / (1800 * 1290) * 86400  # m2 a day
MILD = {
    "temp_air": 15,
    "temp_dew": 9,
    "pressure": 101_000,
    "ghi": 160,
    "longwave_down": 330,
    "wind_speed": 3,
    "snow_depth": 0,
    "precipitation": 4,
}


def year_of(**changes):
    return {name: np.broadcast_to(value, 365).astype(float) for name, value in (MILD | changes).items()}


@pytest.mark.parametrize("conductance", [1, 25])
@pytest.mark.parametrize(("cycles", "tolerance"), [(1, 0.05), (3, 0.1)])
def test_a_wave_is_damped_and_delayed_as_in_a_half_space(conductance, cycles, tolerance):
    """Carslaw and Jaeger's periodic solution with heat transfer at the surface, for an amplitude of 12 K."""
    depths = np.array([0, 0.5, 2, 4, 10])
    speed = 2 * np.pi * cycles / 365
    wave_number = (1 + 1j) * np.sqrt(speed / (2 * DIFFUSIVITY))
    wave = 12 * np.exp(1j * speed * (DAYS - 200))
    exact = 14 + np.outer(wave, np.exp(-wave_number * depths) / (1 + 1.5 * wave_number / conductance)).real
    made = soil_temperatures(Exchange(14 + wave.real, np.full(365, conductance)), depths)
    assert_allclose(made, exact, atol=tolerance)


def test_a_warmer_second_year_spreads_down_as_the_error_function():
    made = soil_temperatures(Exchange(np.repeat([10.0, 15.0], 365), np.full(730, 1e6)), [0.5, 2, 4])
    assert_allclose(made[:365], 10)
    assert_allclose(made[365 + 99], 10 + 5 * erfc(np.array([0.5, 2, 4]) / np.sqrt(4 * DIFFUSIVITY * 100)), atol=0.02)


def balance(surface, weather, efficiency):
    """Return the heat that is left over [W/m2] and the evaporation [mm a day], with Tetens' vapour pressures."""
    saturated, in_air = (610.8 * np.exp(17.27 * t / (t + 237.3)) for t in (surface, weather["temp_dew"]))
    convection = 5.8 + 3.9 * weather["wind_speed"] * 0.2**0.25
    latent = efficiency * convection * (saturated - in_air) / (0.665e-3 * weather["pressure"])
    radiation = 0.77 * weather["ghi"] + 0.95 * (weather["longwave_down"] - 5.67e-8 * (surface + 273.15) ** 4)
    return radiation - convection * (surface - weather["temp_air"]) - latent, latent * 86400 / 2.45e6


@pytest.mark.parametrize("changes", [{}, {"precipitation": 0}, {"ghi": 40, "wind_speed": 0}, {"pressure": 70_000}])
def test_in_steady_weather_the_ground_is_where_the_balance_closes(changes):
    """Making the losses linear costs 0.07 K where the surface is 3 K from the air."""
    expected = brentq(lambda surface: balance(surface, MILD | changes, 0.3)[0], 0, 40)
    assert_allclose(ground_temperatures(year_of(**changes), [0.5, 4]), expected, atol=0.1)


def test_a_desert_evaporates_only_its_rain():
    desert = MILD | {"temp_air": 24, "temp_dew": 3, "ghi": 240, "longwave_down": 340, "precipitation": 0.5}
    expected = brentq(lambda surface: balance(surface, desert, 0)[0] - 0.5 * 2.45e6 / 86400, 0, 50)
    assert expected > 27
    assert_allclose(ground_temperatures(year_of(**desert), [2]), expected, atol=0.1)


def test_snow_reflects_insulates_and_stays_frozen():
    bare, snowy = (
        surface_exchange(year_of(temp_air=-10, temp_dew=-13, longwave_down=220, snow_depth=d)) for d in (0, 40)
    )
    assert_allclose(1 / snowy.conductance - 1 / bare.conductance, 0.4 / 0.2)
    assert_allclose((bare.sol_air - snowy.sol_air) * bare.conductance, (0.7 - 0.23) * 160)
    assert_allclose(surface_exchange(year_of(snow_depth=40)).sol_air, 0)


def test_under_deep_snow_the_soil_stays_just_above_freezing_and_under_little_snow_it_freezes():
    winter = DAYS < 100
    cold = {"temp_air": np.where(winter, -8, 15), "temp_dew": np.where(winter, -11, 9)}
    cold |= {"longwave_down": np.where(winter, 230, 330)}
    deep, thin = (ground_temperatures(year_of(**cold, snow_depth=d * winter), [0])[60:100] for d in (80, 6))
    assert 0 < deep.min() < deep.max() < 1.5
    assert thin.max() < -1
