"""ASHRAE's clear-sky model (Fundamentals 2017, chapter 14, equations 17 to 20), fitted to the clearest hours.

    dni = dni_extra exp(-beam m^ab)        dhi = dni_extra exp(-diffuse m^ad)

m is the air mass, and the exponents ab and ad follow from the two optical depths. EnergyPlus calls it ASHRAETau2017.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from eaplugin.physics.sun import air_mass

#: The loads peak under a high sun, so only hours in which it has this share of its greatest elevation are used.
_HIGH_SUN = 0.6
_LEAST_ELEVATION = 5  # degrees
#: This share of those hours counts as clear. Even Japan's cloudy months have about so many hours of full sun.
_CLEAR_SHARE = 0.1
_ITERATIONS = 10
#: The optical depths that a cloudless sky can have. The upper limits are those of EnergyPlus.
_BEAM_RANGE = (0.15, 1.2)
_DIFFUSE_RANGE = (1.0, 3.0)
_LEAST_IRRADIANCE = 1.0  # W/m2; zero has no logarithm


class OpticalDepths(NamedTuple):
    """ASHRAE's pseudo-optical depths, tau_b and tau_d."""

    beam: float
    diffuse: float

    @property
    def exponents(self) -> tuple[float, float]:
        """The exponents of the air mass, ab and ad."""
        beam, diffuse = self
        return (
            1.454 - 0.406 * beam - 0.268 * diffuse + 0.021 * beam * diffuse,
            0.507 + 0.205 * beam - 0.080 * diffuse - 0.190 * beam * diffuse,
        )


#: Usual in the middle latitudes. The fit starts here, and stays here if the sun hardly rises.
_USUAL = OpticalDepths(0.4, 2.3)


def fit_optical_depths(hours: pd.DataFrame) -> OpticalDepths:
    """Return the optical depths with which the model gives the direct and diffuse irradiance of the clearest hours."""
    elevation = hours["solar_elevation"]
    sunlit = hours[elevation > max(_HIGH_SUN * elevation.max(), _LEAST_ELEVATION)]
    if sunlit.empty:
        return _USUAL
    mass = air_mass(sunlit["solar_elevation"].to_numpy())
    beam_loss, diffuse_loss = (
        np.log(sunlit["dni_extra"] / sunlit[name].clip(lower=_LEAST_IRRADIANCE)).to_numpy() for name in ("dni", "dhi")
    )

    depths = _USUAL
    for _ in range(_ITERATIONS):
        beam_exponent, diffuse_exponent = depths.exponents
        beam = beam_loss / mass**beam_exponent
        diffuse = diffuse_loss / mass**diffuse_exponent
        clear = beam <= np.quantile(beam, _CLEAR_SHARE)
        depths = OpticalDepths(
            float(np.clip(np.median(beam[clear]), *_BEAM_RANGE)),
            float(np.clip(np.median(diffuse[clear]), *_DIFFUSE_RANGE)),
        )
    return depths
