"""Calling one format's reader or writer directly, so that nothing is checked, filled or interpolated on the way."""

import datetime as dt
from pathlib import Path

import numpy as np
import pytest

from eaplugin import InputError
from eaplugin.ingest.reading import InputFile, Layout, Request
from eaplugin.provenance import Mark, Origin
from eaplugin.sources.place import Place
from eaplugin.sources.station_lookup import station_called
from eaplugin.weather import ELEMENTS, Remark, Site, assemble
from eaplugin.writing import ExportJob

SITE = Site("Testville", 35.69, 139.75, 25.0, 9.0, country="JPN")
ORIGIN = Origin("test", "observed", "Somebody")


def file_of(content, name="a.txt"):
    """`content` is a path, bytes, a text, or a list of lines."""
    if isinstance(content, Path):
        return InputFile.on_disk(content)
    if isinstance(content, list):
        content = "\n".join(content)
    return InputFile.in_memory(name, content.encode() if isinstance(content, str) else content)


def request_of(station=None, site=None, anemometer=None):
    return Request(Place(station, site, anemometer), Layout(), station_called, Place)


def read(reader, content, name="a.txt", **place):
    return reader.read(file_of(content, name), request_of(**place))


def refusal(reader, content, **place):
    """Return the `Message` with which a file is refused."""
    with pytest.raises(InputError) as caught:
        read(reader, content, **place)
    return caught.value.message


def wrong_line(reader, content, **place):
    """Return the number of the line for which a file is refused, and the code of the cause."""
    message = refusal(reader, content, **place)
    cause = message.values["cause"]
    return message.values["line"], cause.values.get("cause", cause).code


def stamps_of(reading):
    """Return the end of each row's interval, as in 2020-01-01 01:00."""
    return [str(end).replace("T", " ") for end in (reading.starts + reading.step).astype("datetime64[m]")]


def codes_of(notes):
    return [note.code for note in notes]


def weather_of(first_day, days, step=60, site=SITE, origin=ORIGIN, remark=Remark.OBSERVED, **columns):
    """Weather with every column. Each is a number or an array, and those not given are NaN."""
    rows = days * 1440 // step
    values = {name: np.broadcast_to(columns.get(name, np.nan), rows).astype(float) for name in ELEMENTS}
    return assemble(site, origin, dt.date.fromisoformat(first_day), step, values, remark)


def job_of(weather, **options):
    """A job that writes all of some weather as it is."""
    mark = Mark(weather.origin.nature, weather.origin.typical)
    days = range(weather.days)
    return ExportJob(weather, weather.origin, days, weather.step, "Test", mark, lambda *_: iter([weather]), **options)
