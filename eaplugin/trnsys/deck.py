"""What the three Types' files share: TRNSYS's clock, the columns, and the form of a deck fragment."""

import datetime as dt
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.physics.air import KELVIN
from eaplugin.physics.longwave import STEFAN_BOLTZMANN
from eaplugin.weather import Array, Weather
from eaplugin.writing import ExportJob

MEAN, STATE, ANGLE = "mean", "state", "angle"
KJ_H = 3.6  # for each W


class Output(NamedTuple):
    """A column: its name, how it is read between rows, what it is, and TRNSYS's unit and its size in ours."""

    name: str
    kind: str
    meaning: str
    unit: str
    factor: float = 1.0


OUTPUTS = (
    Output("temp_air", STATE, "Dry bulb temperature", "C"),
    Output("relative_humidity", STATE, "Relative humidity", "%"),
    Output("wind_speed", STATE, "Wind speed at 10 m", "m/s"),
    Output("wind_direction", ANGLE, "Wind direction, clockwise from north", "degrees"),
    Output("pressure", STATE, "Pressure", "Pa"),
    Output("ghi", MEAN, "Total radiation on the horizontal", "kJ/h.m2", KJ_H),
    Output("beam_horizontal", MEAN, "Beam radiation on the horizontal", "kJ/h.m2", KJ_H),
    Output("dhi", MEAN, "Sky diffuse radiation on the horizontal", "kJ/h.m2", KJ_H),
    Output("dni", MEAN, "Direct normal radiation", "kJ/h.m2", KJ_H),
    Output("sky_temperature", MEAN, "Effective sky temperature", "C"),
    Output("temp_dew", STATE, "Dew point", "C"),
    Output("global_illuminance", MEAN, "Illuminance on the horizontal", "lx"),
    Output("rain_rate", MEAN, "Precipitation rate", "mm/h"),
    Output("solar_zenith", STATE, "Solar zenith angle", "degrees"),
    Output("azimuth_from_south", ANGLE, "Solar azimuth, 0 at south and east negative", "degrees"),
)


def columns(block: Weather) -> dict[str, Array]:
    """Return the values of `OUTPUTS` before their factors."""
    v = {str(name): column.to_numpy() for name, column in block.table.items()}
    v |= {
        "beam_horizontal": np.maximum(v["ghi"] - v["dhi"], 0),
        "sky_temperature": (v["longwave_down"] / STEFAN_BOLTZMANN) ** 0.25 - KELVIN,
        "rain_rate": v["precipitation"] * 60 / block.step,
        "solar_zenith": 90 - v["solar_elevation"],
        "azimuth_from_south": v["solar_azimuth"] - 180,
    }
    return {output.name: v[output.name] for output in OUTPUTS}


def start_hour(job: ExportJob) -> int:
    """Return TRNSYS's time at the start of the first day. Its hour 0 begins that day's year."""
    return 24 * (job.dates[0] - dt.date(job.dates[0].year, 1, 1)).days


def plain_lines(job: ExportJob) -> list[str]:
    """Return what must be said of the weather, in short lines that hold nothing a reader takes for a keyword."""
    printable = ("".join(c if c.isprintable() and c not in "<>" else " " for c in text) for text in job.sentences)
    return [line for text in printable for line in textwrap.wrap(text, 100)]


def encoded(lines: Sequence[str]) -> bytes:
    """Return lines as TRNSYS on Japanese Windows reads them."""
    return "".join(f"{line}\r\n" for line in lines).encode("cp932", "replace")


def check_name(path: Path) -> None:
    """Refuse a name that a deck cannot hold."""
    if any(sign in path.name for sign in '"!') or not path.name.isprintable() or b"?" in encoded([path.name]):
        raise InputError(f"A TRNSYS deck cannot name the file {path.name}. Choose a plainer name.")
    if path.suffix.lower() == ".dck":
        raise InputError(f"The deck fragment is written beside the data, so {path.name} cannot be the data's name.")


def fragment(job: ExportJob, unit: Sequence[str], outputs: Sequence[tuple[int, str, str]]) -> Iterator[bytes]:
    """Yield a deck fragment: the SIMULATION line, a unit, and its numbered outputs with their meanings and units."""
    start = start_hour(job)
    yield encoded(
        [
            *(f"* {line}" for line in plain_lines(job)),
            f"* {job.mark.text('deck')}",
            "*",
            f"* The weather runs from {job.dates[0]:%m-%d} to {job.dates[-1]:%m-%d} in steps of {job.step} min. Use "
            "this SIMULATION line, or a",
            "* step that divides it. Change the unit number and the logical unit if your deck has them already.",
            f"SIMULATION {start} {start + 24 * len(job.dates)} {job.step / 60!r}",
            *unit,
            "* OUTPUTS",
            *(f"* {number:2}  {meaning} [{measure}]" for number, meaning, measure in outputs),
        ]
    )


def parameters(*pairs: tuple[object, str]) -> list[str]:
    """Return a PARAMETERS statement from values and their meanings."""
    return [
        f"PARAMETERS {len(pairs)}",
        *(f"{value}\t\t! {index} {what}" for index, (value, what) in enumerate(pairs, 1)),
    ]
