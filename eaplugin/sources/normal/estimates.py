"""Monthly normals that few stations observe, from those that nearly all do."""

import numpy as np

from eaplugin.physics import air
from eaplugin.sources.normal.monthly import monthly
from eaplugin.sources.normal.radiation import MJ_A_DAY, THIN_AIR_GAIN, year_sun
from eaplugin.weather import Array, Site

#: Table 4 of JMA's mesh normals 2020, by month: clearness is d0 + d1 x the share of sunshine + d2 x the sine of the
#: sun's elevation at noon.
_SOUTH_OF = 29  # degrees north
_NORTH = (
    (0.409, 0.537, 0.619, 0.509, 0.491, 0.844, 0.721, 0.411, 0.281, 0.225, 0.218, 0.305),
    (0.520, 0.527, 0.564, 0.556, 0.544, 0.599, 0.562, 0.534, 0.566, 0.545, 0.542, 0.535),
    (-0.334, -0.461, -0.524, -0.335, -0.287, -0.660, -0.526, -0.201, -0.090, -0.028, -0.033, -0.193),
)
_SOUTH = (
    (0.180, 0.179, 0.177, 0.207, 0.224, 0.221, 0.245, 0.231, 0.216, 0.202, 0.207, 0.191),
    (0.694, 0.706, 0.691, 0.626, 0.588, 0.577, 0.517, 0.532, 0.569, 0.613, 0.624, 0.650),
    (0.0,) * 12,
)
_MOST_CLEARNESS = 0.68
_AUGUST = 7


def radiation_from_sunshine(site: Site, sunshine: Array) -> Array:
    """Return each month's radiation [MJ/m2 a day] from its hours of sunshine."""
    sun = year_sun(site)
    d0, d1, d2 = np.array(_SOUTH if site.latitude < _SOUTH_OF else _NORTH)
    clearness = d0 + d1 * sun.sunshine_share(sunshine) + d2 * np.sin(np.radians(monthly(sun.noon_elevation)))
    thin_air = 1 + THIN_AIR_GAIN * (1 - air.standard_pressure(site.elevation) / 100_000)
    return np.asarray(np.minimum(clearness * thin_air, _MOST_CLEARNESS) * monthly(sun.extraterrestrial) * MJ_A_DAY)


def deepest_snow(temp_mean: Array, precipitation: Array, parameters: dict[str, float]) -> Array:
    """Return each month's deepest snow [cm] from its temperature [C] and precipitation [mm], in the last axis.

        pack = precipitation x share(falls_below, falls_width) + last month's pack x share(lasts_below, lasts_width)
        depth = scale x pack ^ exponent

    A share is a logistic curve of the temperature. calibration/fit_mesh.py fits the parameters.
    """

    def share(half_at: float, width: float) -> Array:
        return np.asarray(1 / (1 + np.exp((temp_mean - half_at) / width)))

    pack = precipitation * share(parameters["falls_below"], parameters["falls_width"])
    lasting = share(parameters["lasts_below"], parameters["lasts_width"])
    for month in np.arange(_AUGUST + 1, _AUGUST + 12) % 12:
        pack[..., month] += pack[..., month - 1] * lasting[..., month]
    return np.asarray(parameters["scale"] * pack ** parameters["exponent"])


def deepest_snow_of_year(months: Array, excess: float) -> Array:
    """Return twelve times a winter's deepest snow [cm]: that of its snowiest month + `excess` x its square root."""
    return np.full(12, np.round(months.max() + excess * np.sqrt(months.max())))
