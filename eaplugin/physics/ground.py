"""Undisturbed ground temperature from the heat balance of the surface, day by day.

The surface takes in sunlight and longwave radiation, and gives off longwave, sensible heat and the heat of evaporation.
With the losses made linear around the air's temperature, the heat that goes into the soil is

    conductance (sol-air temperature - temperature of the soil's surface)

Snow reflects the sun and insulates the soil, and neither its top nor its base is warmer than 0 C. In the soil, heat is
only conducted: water in it neither moves nor freezes. Nothing is fitted. The constants are usual values for a lawn.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from eaplugin.physics.air import KELVIN, saturation_pressure
from eaplugin.physics.longwave import black_body
from eaplugin.physics.snow import snow_cover
from eaplugin.physics.wind import STANDARD_HEIGHT, wind_at_height
from eaplugin.weather import SECONDS_A_DAY, Array, Mask

#: The elements whose daily means `surface_exchange` takes. For precipitation it takes the daily sum.
NEEDED = ("temp_air", "temp_dew", "pressure", "ghi", "longwave_down", "wind_speed", "snow_depth", "precipitation")

# The soil. Its diffusivity, 0.056 m2 a day, is the one that EnergyPlus's weather converter assumes.
CONDUCTIVITY = 1.5  # W/m K
DENSITY = 1800  # kg/m3
SPECIFIC_HEAT = 1290  # J/kg K

_GRASS_ALBEDO = 0.23  # as for FAO's reference grass
_SNOW_ALBEDO = 0.7
_EMISSIVITY = 0.95
_SNOW_CONDUCTIVITY = 0.2  # W/m K, of settled snow
_GRASS_CONDUCTANCE = 10  # W/m2 K, of the flattened grass between the soil and the snow
#: How often the days on which the snow's base melts are sought anew. At Sapporo, more passes change nothing.
_MELTING_PASSES = 2
#: Evaporation over that of a wet surface at the same temperature, where there is enough rain.
_EVAPORATION_EFFICIENCY = 0.3
# Juerges' convection coefficient [W/m2 K] in still air, its rise with each m/s of wind, and that wind's height [m].
_STILL_CONVECTION = 5.8
_CONVECTION_BY_WIND = 3.9
_WIND_HEIGHT = 2
_PSYCHROMETRIC_FACTOR = 0.665e-3  # 1/K; times the pressure, it is the psychrometric constant (FAO 56, equation 8)
_LATENT_HEAT = 2.45e6  # J/kg

#: The depths [m] at which the soil's temperature is solved. No heat passes the last, which the seasons do not reach.
_NODES = np.concatenate([[0], 0.5 * 2 ** (np.arange(-7, 22) / 4)])


class Exchange(NamedTuple):
    """What heats the soil's surface on each day."""

    sol_air: Array  # C; the temperature of the surface if no heat went into the soil
    conductance: Array  # W/m2 K


def ground_temperatures(daily: Mapping[str, Array], depths: Sequence[float], year_days: int = 365) -> Array:
    """Return each day's mean temperature [C], with a column for each depth [m]. See `surface_exchange` for `daily`.

    Under snow, the soil loses heat through the snow or by melting its base at 0 C, whichever takes more.
    """
    exchange = surface_exchange(daily)
    to_snow_base = _GRASS_CONDUCTANCE * snow_cover(daily["snow_depth"])
    is_insulated = to_snow_base > exchange.conductance

    def solved(melts: Mask) -> Array:
        on_each_day = Exchange(
            np.where(melts, 0, exchange.sol_air), np.where(melts, to_snow_base, exchange.conductance)
        )
        return soil_temperatures(on_each_day, [0, *depths], year_days)

    temperatures = solved(is_insulated)
    for _ in range(_MELTING_PASSES if is_insulated.any() else 0):
        surface = temperatures[:, 0]
        through_snow = exchange.conductance * (surface - exchange.sol_air)
        temperatures = solved(is_insulated & (to_snow_base * surface > through_snow))
    return temperatures[:, 1:]


def surface_exchange(daily: Mapping[str, Array]) -> Exchange:
    """Return the exchange on each day of a year or more, from the elements in `NEEDED`.

    In a dry climate, the evaporation efficiency is lowered until no more water evaporates than falls. Weather without
    any precipitation is taken to lack that element.
    """
    efficiencies = np.linspace(0, _EVAPORATION_EFFICIENCY, 7)
    efficiency = _EVAPORATION_EFFICIENCY
    precipitation = daily["precipitation"].sum()
    if precipitation > 0:
        evaporation = [_balance(daily, each)[1].sum() for each in efficiencies]
        efficiency = float(np.interp(precipitation, np.maximum.accumulate(evaporation), efficiencies))
    surface, _ = _balance(daily, efficiency)

    cover = snow_cover(daily["snow_depth"])
    sol_air = surface.sol_air - cover * np.maximum(surface.sol_air, 0)  # the excess melts snow
    snow_resistance = daily["snow_depth"] / 100 / _SNOW_CONDUCTIVITY
    return Exchange(sol_air, 1 / (1 / surface.conductance + snow_resistance))


def _balance(daily: Mapping[str, Array], efficiency: float) -> tuple[Exchange, Array]:
    """Return the exchange at the top of the grass or the snow, and each day's evaporation [mm]."""
    temp_air = daily["temp_air"]
    albedo = _GRASS_ALBEDO + (_SNOW_ALBEDO - _GRASS_ALBEDO) * snow_cover(daily["snow_depth"])
    emitted = _EMISSIVITY * black_body(temp_air)
    net_radiation = (1 - albedo) * daily["ghi"] + _EMISSIVITY * daily["longwave_down"] - emitted
    by_radiation = 4 * emitted / (temp_air + KELVIN)
    by_convection = _STILL_CONVECTION + _CONVECTION_BY_WIND * wind_at_height(
        daily["wind_speed"], STANDARD_HEIGHT, _WIND_HEIGHT
    )

    latent_transfer = efficiency * by_convection / (_PSYCHROMETRIC_FACTOR * daily["pressure"])  # W/m2 Pa
    latent_heat = latent_transfer * (saturation_pressure(temp_air) - saturation_pressure(daily["temp_dew"]))
    by_evaporation = latent_transfer * (saturation_pressure(temp_air + 0.5) - saturation_pressure(temp_air - 0.5))

    conductance = by_radiation + by_convection + by_evaporation
    above_air = (net_radiation - latent_heat) / conductance
    evaporation = (latent_heat + by_evaporation * above_air) * SECONDS_A_DAY / _LATENT_HEAT
    return Exchange(temp_air + above_air, conductance), evaporation


def soil_temperatures(exchange: Exchange, depths: Sequence[float], year_days: int = 365) -> Array:
    """Return each day's mean temperature [C], with a column for each depth [m].

    The soil starts in the state that it would reach if the first `year_days` came again for ever. The heat equation is
    solved by finite volumes, with one implicit step a day.
    """
    carried, response = _daily_step()
    # The surface's own warming lessens the heat that it takes in. This conductance allows for that.
    conductances = exchange.conductance / (1 + exchange.conductance * response[0])

    # A year turns a state T into M T + c. The columns of `year` are M and then c, and the start solves T = M T + c.
    nodes = len(_NODES)
    year = np.eye(nodes, nodes + 1)
    for sol_air, conductance in zip(exchange.sol_air[:year_days], conductances, strict=False):
        year = carried @ year
        difference = -year[0]
        difference[-1] += sol_air
        year += np.outer(conductance * response, difference)
    state = np.linalg.solve(np.eye(nodes) - year[:, :-1], year[:, -1])

    states = np.empty((len(conductances), nodes))
    for day, (sol_air, conductance) in enumerate(zip(exchange.sol_air, conductances, strict=True)):
        state = carried @ state
        state += conductance * (sol_air - state[0]) * response
        states[day] = state
    weights_of_nodes = np.array([np.interp(depths, _NODES, unit) for unit in np.eye(nodes)])
    return states @ weights_of_nodes


def _daily_step() -> tuple[Array, Array]:
    """Return the matrix that carries an insulated soil's temperatures to the next day, and their rise for 1 W/m2."""
    spacing = np.diff(_NODES)
    thickness = (np.append(spacing, 0) + np.insert(spacing, 0, 0)) / 2
    storage = np.diag(DENSITY * SPECIFIC_HEAT * thickness / SECONDS_A_DAY)
    differences = np.diff(np.eye(len(_NODES)), axis=0)
    conduction = differences.T @ np.diag(CONDUCTIVITY / spacing) @ differences
    inverse = np.linalg.inv(storage + conduction)
    return inverse @ storage, inverse[:, 0]
