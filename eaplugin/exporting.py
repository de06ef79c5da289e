"""`export`: a provider's weather as a file of any format in formats/registry.py."""

import dataclasses
import datetime as dt
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from eaplugin import periods
from eaplugin.errors import InputError, check_choice
from eaplugin.formats import registry
from eaplugin.messages import Message
from eaplugin.minutes.resampling import resample
from eaplugin.periods import When
from eaplugin.physics.sun import sun_by_minute
from eaplugin.physics.surfaces import SKY_MODELS, Surface, on_surface
from eaplugin.pipeline import Pipeline
from eaplugin.provider import WeatherProvider, pipeline_of
from eaplugin.sources.station_history import period_on
from eaplugin.sources.stations import Station, by_nearness
from eaplugin.weather import Remark, Site, Weather
from eaplugin.writing import ExportJob

#: A site this near to a listed station is taken to be that station.
_AT_STATION_KM = 5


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
    pipeline = pipeline_of(weather)
    name = format_of(Path(path), format)
    check_choice(Message("common.sky_model"), sky_model, SKY_MODELS)
    planes = _checked_surfaces(surfaces, name)
    if wind_height is not None:
        _check_wind_height(wind_height, name)

    pipeline = pipeline.with_step(step_for(name, pipeline.step))
    job = pipeline.export_job(pipeline.whole_days(start, end))
    writer = registry.writer_named(name)
    if writer.takes_wind_height:  # only these formats state a station and its anemometer
        station = _station_at(weather.site, None if job.origin.typical else job.dates[0])
        job = dataclasses.replace(job, station=station, wind_height=wind_height or job.wind_height)
    if planes:
        job = _job_with_surfaces(job, pipeline, planes, sky_model)
    return writer.write(job, Path(path))


def format_of(path: Path, name: str | None) -> str:
    """Return the format that is named, or else the one that a file's ending tells."""
    if name is not None:
        check_choice(Message("common.format"), name, [row.name for row in registry.writable()])
        return name
    by_ending = {ending: row.name for row in registry.writable() for ending in row.endings}
    ending = path.suffix.lower()
    if ending not in by_ending:
        raise InputError(Message("export.unknown_ending", name=path.name, endings=list(by_ending)))
    return by_ending[ending]


def step_for(name: str, step: int) -> int:
    """Return the step at which a format is written: the one that is asked for, unless the format has only one."""
    return registry.writer_named(name).only_step or step


def cautions(weather: WeatherProvider, name: str, start: When | None, end: When | None) -> list[str]:
    """Return the troubles that the program which reads a format may have with these days."""
    dates = periods.dates_of(weather.source, pipeline_of(weather).whole_days(start, end))
    writer = registry.writer_named(name)
    basis = [writer.basis(weather.source)] if writer.basis else []
    return [*basis, *writer.cautions(dates)]


def _station_at(site: Site, day: dt.date | None) -> Station | None:
    """Return the station at a site, with the heights of a day, or else with the present ones."""
    distance, nearest = by_nearness(site.latitude, site.longitude)[0]
    if distance >= _AT_STATION_KM:
        return None
    return period_on(nearest, day).station if day else nearest


def _check_wind_height(height: float, name: str) -> None:
    if not registry.writer_named(name).takes_wind_height:
        formats = [row.name for row in registry.writable() if row.load_writer().takes_wind_height]
        raise InputError(Message("export.no_wind_height", name=name, formats=formats))
    if not 0.1 <= height < 1000:  # an EA file's name gives it in four digits of 0.1 m
        raise InputError(Message("export.bad_wind_height", height=height))


def _checked_surfaces(surfaces: Sequence[tuple[float, float]], name: str) -> list[Surface]:
    try:
        planes = [Surface(*map(float, surface)) for surface in surfaces]
    except (TypeError, ValueError):
        raise InputError(Message("export.bad_surfaces")) from None
    if planes and not registry.writer_named(name).takes_surfaces:
        formats = [row.name for row in registry.writable() if row.load_writer().takes_surfaces]
        raise InputError(Message("export.no_surfaces", name=name, formats=formats))
    if not all(0 <= tilt <= 180 and 0 <= azimuth <= 360 for tilt, azimuth in planes):
        raise InputError(Message("export.bad_surface_angles"))
    return planes


def _job_with_surfaces(job: ExportJob, pipeline: Pipeline, planes: Sequence[Surface], sky_model: str) -> ExportJob:
    def make_blocks(days: Sequence[int], centred: bool) -> Iterator[Weather]:
        for block, minutes in pipeline.blocks_at(days, [job.step, 1], centred):
            yield _block_with_surfaces(block, minutes, planes, sky_model)

    statement = f"{job.statement}; tilted planes (poa_..._TILT_AZIMUTH) by the {sky_model} sky"
    return dataclasses.replace(job, statement=statement, make_blocks=make_blocks)


def _block_with_surfaces(block: Weather, minutes: Weather, planes: Sequence[Surface], sky_model: str) -> Weather:
    """Add each plane's irradiance and illuminance, worked out for each minute and then averaged over the step."""
    sun = sun_by_minute(block.site, block.first_day, block.days)
    values = {str(name): column.to_numpy() for name, column in minutes.table.items()}
    added = {}
    for plane in planes:
        for name, by_minute in on_surface(plane, sky_model, sun, values).items():
            added[f"{name}_{plane.tilt:g}_{plane.azimuth:g}"] = resample(by_minute, "mean", block.step).round(2)
    # A plane's values are at best estimated, and are no better than the irradiance that they come from.
    remark = block.remarks[["ghi", "dni"]].max(axis=1).clip(lower=Remark.ESTIMATED.value).astype("int8")
    return dataclasses.replace(block, table=block.table.assign(**added), remarks=block.remarks.assign(poa=remark))
