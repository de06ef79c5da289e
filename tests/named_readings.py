"""Reading the texts of named_formats.py, and comparing the result with the weather that they were made of."""

import numpy as np
import pandas as pd
from named_formats import Truth

from eaplugin.ingest.reading import InputFile, Layout
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import read_input

TOKYO = Truth()
#: What the formats' rounding, and moving a value by half an hour, may cost. Radiation that is a quarter of an hour
#: off errs by up to 60 W/m2, and a temperature that is half an hour off by 1 K.
_TOLERANCES = {
    "temp_air": 0.15,
    "relative_humidity": 3.5,
    "pressure": 55,
    "ghi": 12,
    "dni": 45,
    "dhi": 4,
    "longwave_down": 3,
    "wind_speed": 0.08,
    "wind_direction": 11.3,
    "precipitation": 0.06,
}


def read(text, site=None, name="a.txt", encoding="utf-8", anemometer=None, **layout):
    return read_input(InputFile.in_memory(name, text.encode(encoding)), Place(None, site, anemometer), Layout(**layout))


def table_of(reading):
    """The values by the ends of their intervals."""
    return pd.DataFrame(dict(reading.values), index=pd.to_datetime(reading.starts + reading.step, unit="m"))


def codes(reading):
    return [getattr(note, "code", "") for note in reading.origin.notes]


def assert_is(reading, truth, elements):
    """All but the first and the last hours must be those of the truth. A typical year has dates of its own."""
    hours = truth.hours[2:-2]
    wanted = truth.rows(hours)
    if reading.origin.typical:
        hours = pd.DatetimeIndex([hour.replace(year=2017) for hour in hours])
    table = table_of(reading).loc[hours]
    for element in elements.split():
        np.testing.assert_allclose(table[element], wanted[element], atol=_TOLERANCES[element], err_msg=element)
