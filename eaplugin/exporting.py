"""`export`: a provider's weather as a file of any format."""

import calendar
import dataclasses
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from eaplugin import periods
from eaplugin.errors import InputError, check_choice
from eaplugin.formats.ea.layout import KINDS
from eaplugin.formats.ea.writer import ea_chunks, ea_file_name
from eaplugin.formats.own_tables import csv_chunks, parquet_chunks
from eaplugin.formats.radiance import radiance_chunks
from eaplugin.formats.sam import sam_chunks
from eaplugin.minutes.curve import resample
from eaplugin.periods import When
from eaplugin.physics.sun import sun_by_minute
from eaplugin.physics.surfaces import SKY_MODELS, Surface, on_surface
from eaplugin.provenance import write_marked
from eaplugin.provider import WeatherProvider, check_provider
from eaplugin.sources.stations import by_nearness
from eaplugin.trnsys import writers
from eaplugin.weather import Remark, Weather
from eaplugin.writing import ExportJob

_ONE_FILE: Mapping[str, Callable[[ExportJob], Iterable[bytes]]] = {
    "csv": csv_chunks,
    "parquet": parquet_chunks,
    "radiance": radiance_chunks,
    "sam": sam_chunks,
}
_TRNSYS = {"trnsys99": writers.type_99, "trnsys9": writers.type_9, "trnsys3157": writers.type_3157}
FORMATS = ("epw", *_ONE_FILE, *_TRNSYS, *KINDS)
_BY_ENDING = {
    ".epw": "epw",
    ".csv": "csv",
    ".parquet": "parquet",
    ".wea": "radiance",
    ".99": "trnsys99",
    ".109": "trnsys99",
    ".py": "trnsys3157",
}
_AT_STATION_KM = 5


def format_of(path: Path, name: str | None) -> str:
    """Return the format that is named, or else the one that a file's ending tells."""
    if name is None and path.suffix.lower() not in _BY_ENDING:
        raise InputError(
            f"The format cannot be told from the name {path.name}. End it in {', '.join(_BY_ENDING)}, or add one "
            "such as --format epw."
        )
    name = _BY_ENDING[path.suffix.lower()] if name is None else name
    check_choice("format", name, FORMATS)
    return name


def export(
    weather: WeatherProvider,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    start: When | None = None,
    end: When | None = None,
    surfaces: Sequence[tuple[float, float]] = (),
    sky_model: str = "perez",
    wind_height: float | None = None,
) -> list[Path]:
    """Write whole days, and return the files. They replace unchanged files that eaplugin wrote, and no others.

    `surfaces` are pairs of tilt and azimuth, for csv and parquet. `wind_height` [m] is for the EA formats, which take
    the method's file name if `path` is a folder or has no ending.
    """
    check_provider(weather)
    target = Path(path)
    name = format_of(target, format)
    planes = _planes(surfaces, sky_model, name)
    if wind_height is not None and (name not in KINDS or not 0.1 <= wind_height < 1000):
        raise InputError(
            "A wind height is for the EA formats, and lies between 0.1 and 999.9 m. Other formats have 10 m."
        )
    if name == "epw":
        return [weather.to_epw(target, start, end)]

    source, days, statement = weather.source, weather._whole_days(start, end), weather._statement
    if name == "sam":
        common = [day for day in days if f"{periods.date_of(source, day):%m%d}" != "0229"]
        statement += "; 29 February is left out, as SAM needs" * (common != days)
        if not (days := common):
            raise InputError("SAM takes no 29 February. Choose other days.")
    if planes:
        statement += f"; tilted planes (poa_..._TILT_AZIMUTH) by the {sky_model} sky"

    def blocks(days: Sequence[int], centred: bool) -> Iterator[Weather]:
        if not planes:
            return (block for (block,) in weather._blocks_at(days, [weather.step], centred=centred or name in KINDS))
        return (
            _with_planes(block, minutes, planes, sky_model)
            for block, minutes in weather._blocks_at(days, [weather.step, 1])
        )

    origin = source.origin.noting(*cautions(weather, name, start, end))
    job = ExportJob(source, origin, days, weather.step, statement, weather._mark, blocks)
    if name in KINDS:
        files = _ea_file(job, name, target, wind_height or 10.0)
    else:
        files = _TRNSYS[name](job, target) if name in _TRNSYS else {target: _ONE_FILE[name](job)}
    write_marked(files, source.origin.files)
    return list(files)


def cautions(weather: WeatherProvider, name: str, start: When | None, end: When | None) -> Iterator[str]:
    """Yield what the program that reads a format may make of these days."""
    dates = periods.dates_of(weather.source, weather._whole_days(start, end))
    days, first = [(date.month, date.day) for date in dates], dates[0]
    if name == "sam" and (days[0] != (1, 1) or len(days) - days.count((2, 29)) != 365):
        yield "SAM's models take only one whole year from 1 January, which this file is not."
    if name in _TRNSYS and ((2, 29) in days or (calendar.isleap(first.year) and first.month > 2)):
        yield "The hours count 29 February. After it, schedules on a calendar of 365 days run a day ahead."


def _planes(surfaces: Sequence[tuple[float, float]], sky_model: str, name: str) -> list[Surface]:
    check_choice("sky model", sky_model, SKY_MODELS)
    try:
        planes = [Surface(*map(float, surface)) for surface in surfaces]
    except (TypeError, ValueError):
        raise InputError("The surfaces must be a list of tilts and azimuths, as in [(90, 180)].") from None
    if planes and name not in ("csv", "parquet"):
        raise InputError(f"The format {name} has no columns for surfaces. Use csv or parquet.")
    if not all(0 <= tilt <= 180 and 0 <= azimuth <= 360 for tilt, azimuth in planes):
        raise InputError(
            "A surface's tilt is 0 to 180 degrees, and its azimuth 0 to 360 clockwise from north: south is 180."
        )
    return planes


def _with_planes(block: Weather, minutes: Weather, planes: Sequence[Surface], sky_model: str) -> Weather:
    """Add each plane's columns, as the means of its minutes."""
    sun = sun_by_minute(block.site, block.first_day, block.days)
    values = {str(name): column.to_numpy() for name, column in minutes.table.items()}
    added = {
        f"{name}_{plane.tilt:g}_{plane.azimuth:g}": resample(column, "mean", block.step).round(2)
        for plane in planes
        for name, column in on_surface(plane, sky_model, sun, values).items()
    }
    remark = block.remarks[["ghi", "dni"]].max(axis=1).clip(lower=Remark.ESTIMATED.value).astype("int8")
    return dataclasses.replace(block, table=block.table.assign(**added), remarks=block.remarks.assign(poa=remark))


def _ea_file(job: ExportJob, name: str, target: Path, wind_height: float) -> dict[Path, Iterable[bytes]]:
    if job.site.utc_offset != 9:
        raise InputError(f"The EA formats have no time zone but Japan's, and {job.site.name} has another. Use csv.")
    if len({(date.month, date.day) for date in job.dates}) < len(job.dates):
        raise InputError("The EA formats hold one year at most. Choose it with --start and --end, as in 2020-01-01.")
    away, station = by_nearness(job.site.latitude, job.site.longitude)[0]
    here = away < _AT_STATION_KM and job.origin.ea_number in (0, station.number) and not job.site.name[:1].isdigit()
    if here:
        job = dataclasses.replace(job, origin=dataclasses.replace(job.origin, ea_number=station.number))
    if target.is_dir() or not target.suffix:
        target = target / ea_file_name(job, KINDS[name], wind_height)
    called, mast = (station.kanji, station.anemometer_height) if here else (job.site.name, 10.0)
    return {target: ea_chunks(job, KINDS[name], wind_height, called, mast)}
