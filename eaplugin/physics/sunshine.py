"""Between an hour's sunshine and its irradiance."""

import numpy as np

from eaplugin.files import packaged_json
from eaplugin.weather import Array


def sunshine_from_direct(transmittance: Array) -> Array:
    """Return the sunny share of an hour from its direct over extraterrestrial irradiance (EA hourly method, note 7)."""
    t = np.minimum(transmittance, 0.65)
    return np.where(transmittance > 0.65, 1, np.clip(-0.0038 + t * (5.29 + t * (-9.67 + 6.0 * t)), 0, 1))


def global_from_sunshine(share: Array, up: Array, ghi_extra: Array, temp_air: Array, precipitation: Array) -> Array:
    """Return global irradiance [W/m2] for whole days of hours, from the sunny `share` of the part that the sun is `up`.

    As in the EA hourly method (note 10), the share weighs a sunless and a sunny hour's regressions. Their
    coefficients are eaplugin's own, fitted by calibration/fit_sunshine.py, because the method's are not published.
    """
    terms = sunshine_terms(share, up, ghi_extra, temp_air, precipitation)
    coefficients = packaged_json("physics/sunshine.json")
    return np.asarray(ghi_extra * np.clip(sum(coefficients[name] * term for name, term in terms.items()), 0.02, 0.85))


def sunshine_terms(
    share: Array, up: Array, ghi_extra: Array, temp_air: Array, precipitation: Array
) -> dict[str, Array]:
    """Return the terms whose weighted sum is the clearness index."""

    def daily(values: Array) -> Array:
        return np.asarray(values.reshape(-1, 24).sum(axis=1).repeat(24))

    weight, sunny = np.where(np.isnan(share), 0, up), np.nan_to_num(share)
    beside = np.convolve(weight * sunny, [1, 0, 1], "same") / np.maximum(np.convolve(weight, [1, 0, 1], "same"), 1e-9)
    wet = precipitation > 0
    height = ghi_extra / 1367
    either = {
        "base": np.ones_like(share),
        "height": height,
        "root_of_height": np.sqrt(height),
        "day": np.sqrt(daily(weight * sunny) / np.maximum(daily(weight), 1e-9)),
        "beside": np.sqrt(beside),
        "warmth": daily(temp_air) / 24 / 30,
        "frost": np.clip(1 - daily(temp_air) / 24 / 3, 0, 1),  # stands for snow on the ground
    }
    sunless = either | {
        "rain": wet * (temp_air > 2.0),
        "snow": wet * (temp_air <= 2.0),
        "wet_beside": np.minimum(np.convolve(wet, [1, 1, 0, 1, 1], "same"), 2) / 2,
    }
    return {
        **{f"sunless_{name}": (1 - share) * term for name, term in sunless.items()},
        **{f"sunny_{name}": share * term for name, term in either.items()},
        "partly_sunny": np.sqrt(share * (1 - share)),
    }
