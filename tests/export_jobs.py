"""An `ExportJob` of hand-made weather, with which a writer is tested without a provider."""

import datetime as dt

import numpy as np

from eaplugin.provenance import Mark, Origin
from eaplugin.weather import Site, assemble
from eaplugin.writing import ExportJob

SITE = Site("Testville", 35.5, 139.25, 25.0, 9.0, "Kanto", "JPN", "47662")
VALUES = {
    "temp_air": 20.12345,
    "temp_dew": 10.0,
    "relative_humidity": 52.0,
    "pressure": 101325.0,
    "wind_speed": 2.0,
    "wind_direction": 90.0,
    "ghi": 500.0,
    "dni": 600.12345,
    "dhi": 200.12345,
    "longwave_down": 5.670374419e-8 * 280**4,
    "global_illuminance": 50000.0,
    "precipitation": 0.5,
    "snow_depth": 3.0,
    "solar_elevation": 30.0,
    "solar_azimuth": 135.0,
}


def job_of(first="2021-03-04", days=1, step=30, site=SITE, origin=None, order=None, **values):
    """Each block is one day. A keyword gives an element another value, or one value for each row of a day."""
    origin = origin or Origin("made up", "observed", "the test")
    first_day = dt.date.fromisoformat(first)

    def weather(day, count):
        rows = count * 1440 // step
        columns = {name: np.resize(np.asarray(value, float), rows) for name, value in (VALUES | values).items()}
        remarks = {name: np.zeros(rows, np.int8) for name in columns}
        return assemble(site, origin, first_day + dt.timedelta(days=day), step, columns, remarks)

    def make_blocks(days, centred):
        return (weather(day, 1) for day in days)

    mark = Mark(origin.nature, origin.typical)
    return ExportJob(weather(0, days), origin, order or range(days), step, "Made up", mark, make_blocks)


def dates_from(first, days):
    return [dt.date.fromisoformat(first) + dt.timedelta(days=day) for day in range(days)]


def lines_of(writer, job, path, encoding="utf-8"):
    """Write a job, and return the lines of its first file."""
    return writer.write(job, path)[0].read_text(encoding=encoding).splitlines()
