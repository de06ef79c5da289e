"""The tables that pvlib.iotools makes of the NSRDB, PVGIS, NASA POWER and CAMS. Each has labels that only it has."""

import dataclasses
from collections.abc import Callable, Collection, Mapping
from typing import Literal

import numpy as np

from eaplugin.formats import nasa_power, pvgis
from eaplugin.formats.common.columns import Meaning, read_columns
from eaplugin.formats.common.dates import times_of_stamps
from eaplugin.formats.common.records import Records
from eaplugin.formats.sam import reader as sam_reader
from eaplugin.ingest.reading import Layout, Request
from eaplugin.ingest.stamps import parse_stamps
from eaplugin.ingest.table import Table
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.weather import Remark, Site

_NSRDB_TIME = {"Year", "Month", "Day", "Hour", "Minute"}
_NSRDB_LABELS = {"ghi", "dni", "Cloud Type", "Fill Flag", "Surface Albedo", "Clearsky GHI"}
_PVGIS_YEAR_LABELS = {"IR(h)", "G(h)", "Gb(n)"}
_PVGIS_SERIES_LABELS = {"poa_global", "poa_direct", "G(i)", "Gb(i)"}
_POWER_LABELS = {"ALLSKY_SFC_SW_DWN", "ALLSKY_SFC_SW_DNI", "PRECTOTCORR", "T2MDEW"}
_CAMS_LABELS = {"Observation period"}
#: Open-Meteo's own client makes tables with these, and so does a user who removes the first lines of its CSV.
_OPEN_METEO_NAMES = ("temperature_2m", "relative_humidity_2m")
#: pvlib's names, which are the glossary's and have its units.
_ELEMENTS = "ghi dni dhi longwave_down temp_air temp_dew relative_humidity pressure wind_speed wind_direction"
_RENAMED = {element: Meaning(element) for element in _ELEMENTS.split()}


def _service(labels: Collection[str]) -> Literal["nsrdb", "pvgis", "power", "cams", "open-meteo"] | None:
    present = set(labels)
    if present >= _NSRDB_TIME and present & _NSRDB_LABELS and not next(iter(labels)):
        return "nsrdb"
    if present & _PVGIS_YEAR_LABELS or ("Int" in present and present & _PVGIS_SERIES_LABELS):
        return "pvgis"
    if present & _POWER_LABELS:
        return "power"
    if any(label.startswith(_OPEN_METEO_NAMES) for label in labels):
        return "open-meteo"
    return "cams" if present >= _CAMS_LABELS else None


def _credit(service: str) -> Message:
    return {
        "nsrdb": Message("formats.credit_nsrdb"),
        "pvgis": Message("formats.credit_pvgis"),
        "power": Message("formats.credit_power"),
        "cams": Message("formats.credit_cams"),
        "open-meteo": Message("formats.credit_open_meteo"),
    }[service]


def read_service_table(table: Table, request: Request, find_site: Callable[[float | None], Site]) -> Reading | None:
    """Read one of these tables, which must still have its index of times with their zone. Return None for any other.

    A user who says what the clock, the units or the columns are gets the general reader, which obeys that.
    """
    service = _service(table.labels)
    if service not in ("nsrdb", "pvgis", "power") or table.labels[0] or request.layout != Layout():
        return None
    stamps = parse_stamps(table.cells.strings(0), table.cells.refuse)
    if stamps.ahead is None:
        return None
    site = find_site(stamps.local_offset)
    zone = float(stamps.ahead.min())
    times = times_of_stamps(table.name, 60 * stamps.standard_minutes(zone), table.cells.refuse)

    def records(meanings: Mapping[str, Meaning]) -> Records:
        series = read_columns(table, meanings)
        return Records(table.name, _credit(service), series, times, "centre", zone, nature="modelled")

    if service == "nsrdb":
        return sam_reader.with_nsrdb_wind(records(sam_reader.meanings({})).reading(site), request)
    if service == "pvgis":
        return pvgis.with_offset_from_sun(records(pvgis.MEANINGS | _RENAMED), site)
    means = dataclasses.replace(records(_RENAMED | nasa_power.MEANINGS), stamps="start")
    return nasa_power.reading_of_means(means, site)


def as_modelled(reading: Reading, labels: Collection[str]) -> Reading:
    """Mark what the general reader made of a table as modelled, if its labels are those of one of the services."""
    service = _service(labels)
    if service is None:
        return reading
    origin = dataclasses.replace(reading.origin, nature="modelled", credit=_credit(service))
    estimated = np.full(len(reading.starts), Remark.ESTIMATED, dtype=np.int8)
    remarks = {element: np.maximum(reading.remarks.get(element, estimated), estimated) for element in reading.values}
    return dataclasses.replace(reading, origin=origin, remarks=remarks)
