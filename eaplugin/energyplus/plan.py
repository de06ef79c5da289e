"""Deciding how weather reaches a model, and making the edits that this takes."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from eaplugin import periods
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.run_days import run_days
from eaplugin.energyplus.model.time_step import set_time_step
from eaplugin.errors import InputError
from eaplugin.formats.epw.header import Calendar
from eaplugin.weather import Site, Weather, distance_km

MODES = ("auto", "epw", "inject")

#: Objects that read days outside the RunPeriods.
_WHOLE_YEAR_KINDS = (
    "SizingPeriod:WeatherFileDays",
    "SizingPeriod:WeatherFileConditionType",
    "Foundation:Kiva",
    "Site:GroundTemperature:Undisturbed:FiniteDifference",
)
_FAR_KM = 300


class Plan(NamedTuple):
    """The way in and its reason, the source's days that the EPW holds, and what the user should know."""

    mode: Literal["epw", "inject"]
    reason: str
    calendar: Calendar
    notes: list[str]


def make_plan(
    model: Model,
    source: Weather,
    step: int,
    mode: str,
    start: periods.When | None = None,
    end: periods.When | None = None,
    hourly: bool = False,
) -> Plan:
    """Check that a model can run on this weather, and edit it so that it will."""
    set_time_step(model, step)
    notes = _use_the_weather(model) + _location_notes(model, source.site)
    adaptive = _adaptive_comfort(model)
    chosen, reason = _choose(model, mode, adaptive, step)

    kinds = model.kinds()
    reader = adaptive or next((kind for kind in _WHOLE_YEAR_KINDS if kind.casefold() in kinds), None)
    calendar, calendar_notes = run_days(model, source, reader)
    if adaptive:
        calendar = calendar._replace(days=_one_common_year(model, source, calendar.days, adaptive, notes))
    _give_mains_figures(model, source, periods.date_of(source, calendar.days[0]).year)
    return Plan(chosen, reason, calendar, notes + calendar_notes)


def _use_the_weather(model: Model) -> list[str]:
    if "runperiod" not in model.kinds():
        return [f"{model.label} has no RunPeriod, so only its sizing periods run. Design days keep their own weather."]
    for item in model.items("SimulationControl"):
        field = "run_simulation_for_weather_file_run_periods"
        if item.says(field, "No"):
            model.edit(item, field, "Yes", "The weather would not be used otherwise.")
    return []


def _location_notes(model: Model, site: Site) -> list[str]:
    notes = []
    for item in model.items("Site:Location"):
        try:
            latitude, longitude, zone = (float(item[field] or 0) for field in ("latitude", "longitude", "time_zone"))
        except ValueError:
            continue  # the engine will name the field
        if not math.isfinite(latitude + longitude + zone):
            continue
        away = distance_km(site, latitude, longitude)
        if item.says("keep_site_location_information", "Yes") and (away > _FAR_KM or zone != site.utc_offset):
            raise InputError(
                f"{model.label}: Site:Location keeps the sun at {item.name} (UTC{zone:+g}), {away:.0f} km from "
                f"{site.name} (UTC{site.utc_offset:+g}), so it would not match the weather's. "
                "Set Keep Site Location Information to No."
            )
        if away > _FAR_KM and "sizingperiod:designday" in model.kinds():
            notes.append(
                f"The design days that size the equipment are for {item.name}, {away:.0f} km from {site.name}."
            )
    return notes


def _adaptive_comfort(model: Model) -> str | None:
    """Name the first object that makes the engine read the EPW for itself, as if it were 8760 hours."""
    for item in model.items("People"):
        for field in item.layout.fields:
            if field.startswith("thermal_comfort_model") and item.says(field, "AdaptiveASH55", "AdaptiveCEN15251"):
                return f"{item[field]} in People {item.name}"
    for item in model.items("ZoneControl:Thermostat:OperativeTemperature"):
        if not item.says("adaptive_comfort_model_type", "", "None"):
            return f"{item['adaptive_comfort_model_type']} in {item.kind}"
    return None


def _choose(model: Model, mode: str, adaptive: str | None, step: int) -> tuple[Literal["epw", "inject"], str]:
    hourly_only = adaptive if step != 60 else None
    if mode == "epw" and hourly_only:
        raise InputError(f"{model.label} has {hourly_only}, which works only with an hourly EPW. Use --mode inject.")
    if mode == "epw" or (mode == "auto" and not hourly_only):
        why = "A sub-hourly EPW carries every element at every step, and nothing in the model needs an hourly file."
        return "epw", why if mode == "auto" else "It was asked for."
    for item in model.items("EnergyManagementSystem:Actuator"):
        if item.says("actuated_component_type", "Weather Data"):
            way_out = f"Remove it or {hourly_only}" if hourly_only else "Use --mode epw"
            raise InputError(f"{model.label}: the actuator {item.name} sets the weather, as injection does. {way_out}.")
    return "inject", f"{hourly_only} works only with an hourly EPW." if mode == "auto" else "It was asked for."


def _one_common_year(model: Model, source: Weather, days: Sequence[int], adaptive: str, notes: list[str]) -> list[int]:
    dates = periods.dates_of(source, days)
    kept = [day for day, date in zip(days, dates, strict=True) if (date.month, date.day) != (2, 29)]
    if len(kept) != 365:
        raise InputError(f"{model.label} has {adaptive}, which works with one year of weather only. Run year by year.")
    if len(kept) < len(days):
        notes.append(f"29 February is left out, because {adaptive} works only with a year of 365 days.")
    return kept


def _give_mains_figures(model: Model, source: Weather, year: int) -> None:
    """Replace the engine's own reading of the EPW, which takes any file for a whole year of hours."""
    for item in model.items("Site:WaterMainsTemperature"):
        if not item.says("calculation_method", "", "CorrelationFromWeatherFile"):
            continue
        year_or_any = year if periods.is_several_years(source) else None
        try:
            days = periods.days_between(source, periods.Moment(year_or_any, 1, 1), periods.Moment(year_or_any, 12, 31))
        except InputError:
            raise InputError(
                f"{model.label} takes its mains water temperature from a whole year of weather, but "
                f"{source.origin.name} covers {periods.coverage(source)}. Give a whole year, or use Correlation."
            ) from None
        daily = periods.daily_means(source, source.table["temp_air"])[days]
        months = np.array([date.month - 1 for date in periods.dates_of(source, days)])
        spread = np.ptp(np.bincount(months, daily) / np.bincount(months))
        reason = "The engine would misread the EPW, so it is given the year's two figures."
        annual_mean = "annual_average_outdoor_air_temperature"
        monthly_range = "maximum_difference_in_monthly_average_outdoor_air_temperatures"
        model.edit(item, "calculation_method", "Correlation", reason)
        model.edit(item, annual_mean, round(float(daily.mean()), 8), reason)
        model.edit(item, monthly_range, round(float(spread), 8), reason)
