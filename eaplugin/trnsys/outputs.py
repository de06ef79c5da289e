"""The quantities that TRNSYS is given, and the data file of Types 9 and 99."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np
import polars as pl

from eaplugin.ingest.csv_output import csv_bytes
from eaplugin.physics.air import KELVIN
from eaplugin.physics.longwave import STEFAN_BOLTZMANN
from eaplugin.weather import Array, Weather
from eaplugin.writing import ExportJob, rounded

#: TRNSYS's unit of power is kJ/h.
KJ_H_PER_WATT = 3.6


class Output(NamedTuple):
    """One column of the data."""

    name: str
    #: A "mean" holds over the interval that ends at its row. A "state" holds at the row's time, and is interpolated
    #: between rows. An "angle" is a state that wraps round at 360 degrees.
    kind: Literal["mean", "state", "angle"]
    meaning: str
    #: TRNSYS's unit, and the factor from our unit to that.
    unit: str
    factor: float = 1.0


#: module_template.py relies on the places of the two angles.
OUTPUTS = (
    Output("temp_air", "state", "Dry bulb temperature", "C"),
    Output("relative_humidity", "state", "Relative humidity", "%"),
    Output("wind_speed", "state", "Wind speed at 10 m", "m/s"),
    Output("wind_direction", "angle", "Wind direction, clockwise from north", "degrees"),
    Output("pressure", "state", "Pressure", "Pa"),
    Output("ghi", "mean", "Total radiation on the horizontal", "kJ/h.m2", KJ_H_PER_WATT),
    Output("beam_horizontal", "mean", "Beam radiation on the horizontal", "kJ/h.m2", KJ_H_PER_WATT),
    Output("dhi", "mean", "Sky diffuse radiation on the horizontal", "kJ/h.m2", KJ_H_PER_WATT),
    Output("dni", "mean", "Direct normal radiation", "kJ/h.m2", KJ_H_PER_WATT),
    Output("sky_temperature", "mean", "Effective sky temperature", "C"),
    Output("temp_dew", "state", "Dew point", "C"),
    Output("global_illuminance", "mean", "Illuminance on the horizontal", "lx"),
    Output("rain_rate", "mean", "Precipitation rate", "mm/h"),
    Output("solar_zenith", "state", "Solar zenith angle", "degrees"),
    Output("azimuth_from_south", "angle", "Solar azimuth, 0 at south and east negative", "degrees"),
)
#: Each output's number, meaning and unit, as a deck fragment lists them.
NUMBERED_OUTPUTS = tuple((number, output.meaning, output.unit) for number, output in enumerate(OUTPUTS, 1))


def sky_temperature(longwave_down: Array) -> Array:
    """Return the temperature [C] of a black body that gives the sky's long-wave irradiance [W/m2]."""
    return (longwave_down / STEFAN_BOLTZMANN) ** 0.25 - KELVIN


def output_values(block: Weather) -> dict[str, Array]:
    """Return the columns of `OUTPUTS` in our units, that is, before their factors."""
    values = {str(name): column.to_numpy() for name, column in block.table.items()}
    values["beam_horizontal"] = np.maximum(values["ghi"] - values["dhi"], 0)
    values["sky_temperature"] = sky_temperature(values["longwave_down"])
    values["rain_rate"] = values["precipitation"] * 60 / block.step
    values["solar_zenith"] = 90 - values["solar_elevation"]
    values["azimuth_from_south"] = values["solar_azimuth"] - 180
    return {output.name: values[output.name] for output in OUTPUTS}


def data_file(job: ExportJob, header: bytes, names: Sequence[str]) -> Iterator[bytes]:
    """Yield a header, and then the named outputs in our units, separated by spaces."""
    yield header
    for block in job.blocks():
        values = output_values(block)
        yield csv_bytes(pl.DataFrame({name: rounded(values[name], 3) for name in names}), " ", "\r\n")
