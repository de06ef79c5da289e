"""Small inputs for the tests of ingest/ and of the logger reader."""

from contextlib import contextmanager

import numpy as np
import pandas as pd
import pvlib
import pytest

from eaplugin import InputError
from eaplugin.ingest.cells import FrameCells
from eaplugin.provenance import Origin
from eaplugin.weather import Site

TOKYO = Site("Tokyo", 35.69, 139.75, 25, 9, country="JPN")
ORIGIN = Origin("a.csv", "observed", "a credit")
NAN = np.nan
#: Raises an error that names the first wrong row, counted from 0.
refuse = FrameCells(pd.DataFrame({"any": np.zeros(200_000)}), "table").refuse


def minutes(time):
    """Minutes from 1970 to a time that is written as text."""
    return int(np.datetime64(time, "m").astype(np.int64))


def seconds(time):
    return pd.Timestamp(time).value / 1e9


def array(*numbers):
    return np.array(numbers, dtype=float)


@contextmanager
def refused(code, words=""):
    """Expect an error that has this code, or whose cause has it, and that matches some words."""
    with pytest.raises(InputError, match=words or None) as caught:
        yield
    message = caught.value.message
    while "cause" in message.values and message.code != code:
        message = message.values["cause"]
    assert message.code == code


def sine_of_sun(starts, step, site=TOKYO):
    """The mean sine of pvlib's sun in some intervals."""
    middles = (np.asarray(starts)[:, None] + np.arange(step) + 0.5).ravel()
    times = pd.to_datetime((middles - 60 * site.utc_offset) * 60, unit="s", utc=True)
    elevation = pvlib.solarposition.ephemeris(times, site.latitude, site.longitude).elevation.to_numpy()
    return np.sin(np.radians(elevation)).clip(0).reshape(-1, step).mean(axis=1)
