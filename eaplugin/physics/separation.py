"""Separating global irradiance into direct and diffuse."""

import numpy as np
import pandas as pd

from eaplugin.weather import Array


def dirint(ghi: Array, elevation: Array, times: pd.DatetimeIndex, pressure: Array, temp_dew: Array) -> Array:
    """Return direct normal irradiance [W/m2] by DIRINT (Perez et al. 1992), the EA method's "Perez" model.

    The rows must follow each other in time, because the model looks at each one's neighbours. Use it at the
    interval of the observations: it was fitted on hours, and reads too high on single minutes.
    """
    from pvlib import irradiance

    day = elevation > 0
    # Night must be no neighbour, or the first and last hours of a clear day would look changeable.
    global_, zenith = pd.Series(np.where(day, ghi, np.nan), times), pd.Series(90 - elevation, times)
    direct = irradiance.dirint(global_, zenith, times, pressure, use_delta_kt_prime=True, temp_dew=temp_dew)
    return np.where(day, np.nan_to_num(np.asarray(direct, dtype=np.float64)), 0.0)
