"""Photosynthetically active radiation (PAR) and ultraviolet radiation from irradiance.

The EA method uses Igawa's models, whose coefficients were not available. This is a substitute.
calibration/spectrum_table.py calculates each band, and all sunlight, under a clear sky and under clouds of several
optical depths. A band is then

    direct  = dni r(beam)
    diffuse = clear r(clear sky) + (dhi - clear) r(cloud)

where r is the band over all sunlight in that light. The sky counts as clear for the share f = dni / clear-sky dni,
which gives `clear` = f clear-sky dhi. The rest comes from the cloud that lets just so much light through.
Nothing in UV is fitted. PAR has one fitted factor. benchmarks/radiation.py measures the errors.
"""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files

import numpy as np

from eaplugin.physics.snow import snow_cover
from eaplugin.weather import Array, Site

NAME = "eaplugin's table of clear and cloudy spectra by DISORT (not Igawa's own PAR and UV models)"
BANDS = ("par", "uva", "uvb")

# The lights in the table: a clear sky's beam and diffuse light, and global light under ever thicker clouds.
_BEAM = 0
_CLEAR_SKY = 1
_CLOUDS = slice(2, None)
_TINY = 1e-6  # avoids a division by zero
#: Measured over calculated sums. PAR's is that of Brasilia's minutes, where benchmarks/radiation.py then finds no bias.
_FITTED_FACTORS = {"par": 0.90}


def ozone(site: Site, day_of_year: Array) -> Array:
    """Return the usual ozone column [atm-cm] at a site (van Heuklon 1979).

    It is 235 Dobson units at the equator. The excess towards each pole varies with the season and the longitude.
    """
    season_speed = 0.9865  # degrees a day
    if site.latitude >= 0:
        longitude_shift = 20 if site.longitude > 0 else 0
        by_season = 150 + 40 * _sin_degrees(season_speed * (day_of_year - 30))
        by_longitude = 20 * _sin_degrees(3 * (site.longitude + longitude_shift))
        by_latitude = _sin_degrees(1.28 * site.latitude) ** 2
    else:
        by_season = 100 + 30 * _sin_degrees(season_speed * (day_of_year + 152.625))
        by_longitude = 20 * _sin_degrees(2 * (site.longitude - 75))
        by_latitude = _sin_degrees(1.5 * site.latitude) ** 2
    dobson_units = 235 + (by_season + by_longitude) * by_latitude
    return np.asarray(dobson_units / 1000)


def _sin_degrees(angle: Array | float) -> Array:
    return np.sin(np.radians(angle))


def bands(weather: Mapping[str, Array], ozone_column: Array, names: Sequence[str] = BANDS) -> dict[str, Array]:
    """Return PAR [umol/m2 s], UV-A and UV-B [W/m2], under names such as "par_global", "uva_direct", "uvb_diffuse".

    `weather` has ghi, dni, dhi, dni_extra, solar_elevation, precipitable_water and snow_depth. The ozone column is in
    atm-cm. The direct part is normal to the beam.
    """
    lit = (weather["ghi"] > 0) | (weather["dni"] > 0)
    when_lit = {name: column[lit] for name, column in weather.items()}
    values = {}
    for name, amounts in _bands_of_lit_rows(when_lit, ozone_column[lit], names).items():
        values[name] = np.zeros(len(lit))
        values[name][lit] = amounts
    return values


def _bands_of_lit_rows(weather: Mapping[str, Array], ozone_column: Array, names: Sequence[str]) -> dict[str, Array]:
    ghi, dni, dhi = weather["ghi"], weather["dni"], weather["dhi"]
    snow = snow_cover(weather["snow_depth"])
    elevation = np.maximum(weather["solar_elevation"], _table()["elevation"][0])
    sunlight = _looked_up("all", "water", snow, weather["precipitable_water"], elevation)
    irradiance = weather["dni_extra"][:, None] * sunlight

    clear_share = np.minimum(dni * np.sin(np.radians(elevation)) / irradiance[:, _BEAM], 1)
    from_clear_sky = np.minimum(clear_share * irradiance[:, _CLEAR_SKY], dhi)
    from_cloud = dhi - from_clear_sky
    under_cloud = from_cloud / np.maximum(1 - clear_share, _TINY)
    cloud_weights = _weights_of_clouds(irradiance[:, _CLOUDS], under_cloud)

    values = {}
    for name in names:
        ratio = _looked_up(name, "ozone", snow, ozone_column, elevation) / sunlight
        ratio *= _FITTED_FACTORS.get(name, 1)
        diffuse = from_clear_sky * ratio[:, _CLEAR_SKY] + from_cloud * (cloud_weights * ratio[:, _CLOUDS]).sum(axis=1)
        values[f"{name}_global"] = diffuse + np.maximum(ghi - dhi, 0) * ratio[:, _BEAM]
        values[f"{name}_direct"] = dni * ratio[:, _BEAM]
        values[f"{name}_diffuse"] = diffuse
    return values


def _weights_of_clouds(tabulated: Array, irradiance: Array) -> Array:
    """Return the weights that interpolate each row's `tabulated` irradiances to its own. They add up to 1."""
    falling = np.minimum.accumulate(tabulated, axis=1)  # at sunrise, a thin cloud can add light
    brighter, darker = falling[:, :-1], falling[:, 1:]
    place = np.clip((brighter - irradiance[:, None]) / (brighter - darker + _TINY), 0, 1).sum(axis=1)
    return np.asarray(np.maximum(1 - np.abs(place[:, None] - np.arange(tabulated.shape[1])), 0))


def _looked_up(band: str, gas: str, snow: Array, gas_column: Array, elevation: Array) -> Array:
    """Return a band on the horizontal for 1 W/m2 of `dni_extra`, with a column for each light.

    Its logarithm is interpolated over the logarithms of the gas's column and of the sine of the elevation.
    """
    from scipy.interpolate import RegularGridInterpolator

    def scaled(snow: Array, gas_column: Array, elevation: Array) -> tuple[Array, Array, Array]:
        return snow, np.log(gas_column), np.log(np.sin(np.radians(elevation)))

    table = _table()
    axes = scaled(np.array([0.0, 1.0]), table[gas], table["elevation"])
    points = scaled(snow, np.clip(gas_column, table[gas][0], table[gas][-1]), elevation)
    logarithm = RegularGridInterpolator(axes, table[band], bounds_error=False, fill_value=None)
    return np.asarray(np.exp(logarithm(np.column_stack(points))))


@cache
def _table() -> dict[str, Array]:
    listed = json.loads(files("eaplugin.physics").joinpath("spectrum.json").read_text(encoding="utf-8"))
    return {name: np.array(values, dtype=np.float64) for name, values in listed.items()}
