"""The tables that pvlib.iotools makes of the NSRDB, PVGIS and NASA POWER. Each is known by labels that only it has."""

import dataclasses
from collections.abc import Callable, Mapping

from eaplugin.formats import nasa_power, pvgis, sam_reader
from eaplugin.formats.common.columns import Meaning, read_series
from eaplugin.formats.common.dates import Times, times_of_stamps
from eaplugin.formats.common.records import Records
from eaplugin.formats.logger.table import Table
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.stamps import parse_stamps
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.weather import Site

_NSRDB_TIME = {"Year", "Month", "Day", "Hour", "Minute"}
_NSRDB_LABELS = {"ghi", "dni", "dhi", "GHI", "DNI", "DHI"}
_PVGIS_LABELS = {"IR(h)", "G(h)", "Gb(n)"}
_POWER_LABELS = {*nasa_power.MEANINGS, "wind_speed_2m"} - {"PS"}
#: pvlib's names, which are the glossary's and have its units.
_RENAMED = {
    element: Meaning(element)
    for element in ("ghi", "dni", "dhi", "longwave_down", "temp_air", "temp_dew", "relative_humidity", "pressure")
    + ("wind_speed", "wind_direction")
}


def read_service_table(table: Table, layout: Layout, find_site: Callable[[float | None], Site]) -> Reading | None:
    """Read one of these tables, which must still have its index of times with their zone. Return None for any other.

    A user who says what the clock, the units or the columns are gets the general reader, which obeys that.
    """
    labels = set(table.labels)
    is_nsrdb = labels >= _NSRDB_TIME and bool(labels & _NSRDB_LABELS)
    if table.labels[0] or layout != Layout() or not (is_nsrdb or labels & (_PVGIS_LABELS | _POWER_LABELS)):
        return None
    stamps = parse_stamps(table.cells.strings(0), table.cells.refuse)
    if stamps.ahead is None:
        return None
    site = find_site(stamps.local_offset)
    zone = float(stamps.ahead.min())
    times = times_of_stamps(table.name, 60 * stamps.standard_minutes(zone), table.cells.refuse)

    if is_nsrdb:
        return _records(table, sam_reader.meanings({}), times, zone, Message("formats.credit_nsrdb")).reading(site)
    if labels & _PVGIS_LABELS:
        records = _records(table, pvgis.MEANINGS | _RENAMED, times, zone, Message("formats.credit_pvgis"))
        return pvgis.with_offset_from_sun(records, site)
    records = _records(table, _RENAMED | nasa_power.MEANINGS, times, zone, Message("formats.credit_power"))
    return nasa_power.reading_of_means(dataclasses.replace(records, stamps="start"), site)


def _records(table: Table, meanings: Mapping[str, Meaning], times: Times, zone: float, credit: str) -> Records:
    return Records(table.name, credit, read_series(table, meanings), times, "centre", zone, nature="modelled")
