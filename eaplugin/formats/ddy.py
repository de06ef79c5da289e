"""A DDY file: the weather's Site:Location and design days, as IDF text that can be pasted into a model."""

from collections.abc import Iterable
from pathlib import Path

from eaplugin._version import __version__
from eaplugin.design.days import MAIN_PURPOSES, DesignWeather, Fields
from eaplugin.design.hours import basis, synthesized_share
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.writing import ExportJob, Files, Writer

#: The fields of SizingPeriod:DesignDay in their order, which is the same in EnergyPlus 9.0 and later.
_DAY_FIELDS = (
    "name",
    "month",
    "day_of_month",
    "day_type",
    "maximum_dry_bulb_temperature",
    "daily_dry_bulb_temperature_range",
    "dry_bulb_temperature_range_modifier_type",
    "dry_bulb_temperature_range_modifier_day_schedule_name",
    "humidity_condition_type",
    "wetbulb_or_dewpoint_at_maximum_dry_bulb",
    "humidity_condition_day_schedule_name",
    "humidity_ratio_at_maximum_dry_bulb",
    "enthalpy_at_maximum_dry_bulb",
    "daily_wet_bulb_temperature_range",
    "barometric_pressure",
    "wind_speed",
    "wind_direction",
    "rain_indicator",
    "snow_indicator",
    "daylight_saving_time_indicator",
    "solar_model_indicator",
    "beam_solar_day_schedule_name",
    "diffuse_solar_day_schedule_name",
    "ashrae_clear_sky_optical_depth_for_beam_irradiance_taub_",
    "ashrae_clear_sky_optical_depth_for_diffuse_irradiance_taud_",
    "sky_clearness",
)


def _comment(text: str) -> str:
    """A line break in a user's name must not end the comment."""
    return f"! {' '.join(text.split())}\n"


def _object(kind: str, fields: Fields, order: Iterable[str]) -> str:
    names = list(order)
    while names[-1] not in fields:
        names.pop()
    lines = [f"\n{kind},\n"]
    for name in names:
        cell = f"{fields.get(name, '')}{';' if name == names[-1] else ','}"
        lines.append(f"    {cell:<24} !- {name.replace('_', ' ').strip().title()}\n")
    return "".join(lines)


def _files(job: ExportJob, path: Path) -> Files:
    design = DesignWeather(job.source)
    if len(job.days) != job.source.days:
        raise InputError(Message("design.no_period"))
    mark = job.mark._replace(synthesized=synthesized_share(job.source) > 0)  # the export's step plays no part
    comments = [
        f"Design days written by eaplugin {__version__} {mark.text('ddy')}",
        basis(job.source),
        *job.origin.notes,
        f"Credit: {job.origin.credit}",
    ]
    location: Fields = {"name": design.place_name, **design.location()}
    parts = [*map(_comment, comments), _object("Site:Location", location, location)]
    parts += [_object("SizingPeriod:DesignDay", design.named_day(purpose), _DAY_FIELDS) for purpose in MAIN_PURPOSES]
    return {path: ["".join(parts).encode()]}


WRITER = Writer(_files, basis=basis)
