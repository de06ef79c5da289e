"""The tables that pvlib.iotools makes of the NSRDB, PVGIS, NASA POWER and CAMS. Each has labels that only it has."""

import dataclasses
import re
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
#: `get_nasa_power` renames the other parameters. It has no name for the wind's direction.
_POWER_DIRECTIONS = {"WD10M", "WD2M", "WD50M"}
_POWER_RENAMED = {
    *("ghi", "dni", "dhi", "ghi_clear", "dni_clear", "dhi_clear", "ghi_extra", "albedo", "longwave_down", "pressure"),
    *("temp_air", "temp_dew", "relative_humidity", "precipitable_water", "wind_speed", "wind_speed_2m"),
}
_POWER_DECIMALS = 2
#: Words of a table's name, title or labels that are said only of modelled data.
_OF_A_MODEL = re.compile(
    r"(?i)(?<![a-z])(?:era-?5|merra-?2|jra-?(?:55|3q)|msm|gpv|solcast|solargis|solaranywhere|meteonorm|meteoblue"
    r"|reanalysis|satellite[ -](?:derived|based)|cloud_opacity|ssrd|swgdn)(?![a-z])"
    r"|再解析|数値予報|推計気象分布|衛星推定"
)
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
    if present & _POWER_LABELS or (present & _POWER_DIRECTIONS and _has_only_power_labels(present)):
        return "power"
    if any(label.startswith(_OPEN_METEO_NAMES) for label in labels):
        return "open-meteo"
    return "cams" if present >= _CAMS_LABELS else None


def _has_only_power_labels(labels: set[str]) -> bool:
    """Say whether the labels could be those of `get_nasa_power`, whose index has none."""
    return "" in labels and bool(labels & _POWER_RENAMED) and labels - {""} <= _POWER_RENAMED | _POWER_DIRECTIONS


def _may_be_of_power(table: Table) -> bool:
    """Without the wind's direction, only the form is POWER's: whole days of hours in UTC, with two decimals."""
    if not _has_only_power_labels(set(table.labels)) or table.labels[0]:
        return False
    stamps = table.cells.strings(0)
    if len(stamps) % 24 or not stamps.str.contains(r":00:00\.000\+00:00$").all():
        return False
    cells = (
        table.cells.strings(position) for position, label in enumerate(table.labels) if label in ("ghi", "temp_air")
    )
    return not any(column.str.contains(rf"\.\d{{{_POWER_DECIMALS + 1}}}").any() for column in cells)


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


def as_modelled(reading: Reading, table: Table) -> Reading:
    """Mark what the general reader made of a table as modelled, if it has a service's labels or names a model."""
    service = _service(table.labels)
    words = _OF_A_MODEL.search(" ".join([table.name, *map(" ".join, table.title), *table.labels]))
    if service:
        origin = dataclasses.replace(reading.origin, nature="modelled", credit=_credit(service))
    elif words and reading.origin.nature == "observed":
        origin = dataclasses.replace(reading.origin, nature="modelled", credit=Message("logger.credit_of_table"))
        origin = origin.noting(Message("logger.names_a_model", name=table.name, words=words[0]))
    elif _may_be_of_power(table):
        origin = dataclasses.replace(reading.origin, nature="given", credit=Message("logger.credit_of_table"))
        return dataclasses.replace(reading, origin=origin.noting(Message("logger.may_be_power", name=table.name)))
    else:
        return reading
    estimated = np.full(len(reading.starts), Remark.ESTIMATED, dtype=np.int8)
    remarks = {element: np.maximum(reading.remarks.get(element, estimated), estimated) for element in reading.values}
    return dataclasses.replace(reading, origin=origin, remarks=remarks)
