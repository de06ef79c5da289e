"""Deciding how weather reaches a model, and making the edits that this takes."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from eaplugin import periods
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.edits import EDITS
from eaplugin.energyplus.model.edits.conditions import Conditions
from eaplugin.energyplus.model.edits.period import narrow
from eaplugin.energyplus.model.leap_years import has_leap_day
from eaplugin.energyplus.model.run_days import run_days
from eaplugin.energyplus.model.run_holidays import apply_weekend_rule, apply_weekend_rule_across_new_year, holidays_of
from eaplugin.energyplus.model.run_periods import RunPeriod, read_run_periods
from eaplugin.energyplus.model.time_step import set_time_step
from eaplugin.energyplus.model.weekday_rules import as_fixed_dates
from eaplugin.errors import InputError
from eaplugin.formats.epw.header import Calendar
from eaplugin.messages import Message
from eaplugin.periods import When
from eaplugin.weather import Weather

MODES = ("auto", "epw", "inject")

#: Objects that read days outside the RunPeriods.
_WHOLE_YEAR_KINDS = (
    "SizingPeriod:WeatherFileDays",
    "SizingPeriod:WeatherFileConditionType",
    "Foundation:Kiva",
    "Site:GroundTemperature:Undisturbed:FiniteDifference",
)


class Plan(NamedTuple):
    """The mode and its reason, the source's days that the EPW holds, and notes besides the model's own."""

    mode: Literal["epw", "inject"]
    reason: str
    calendar: Calendar
    notes: list[str]


def make_plan(
    model: Model,
    source: Weather,
    step: int,
    mode: str,
    start: When | None = None,
    end: When | None = None,
    hourly: bool = False,
    design_days: str = "model",
) -> Plan:
    """Check that a model can run on this weather, and edit it so that it will.

    `start` and `end` replace the model's RunPeriods. With `hourly`, the engine gets hours and interpolates them.
    """
    adaptive = _adaptive_comfort(model)
    calendar = _calendar(model, source, start, end, adaptive)
    engine_step = set_time_step(model, step)
    if mode == "inject" and engine_step != step:
        raise InputError(Message("plan.inject_at_other_step", model=model.label, step=engine_step))
    conditions = Conditions(source, step, periods.date_of(source, calendar.days[0]).year, hourly, design_days)
    for edit in EDITS:
        edit(model, conditions)
    chosen, reason = _choose_mode(model, mode, adaptive if step != 60 else None)
    return Plan(chosen, reason, calendar, [])


def _calendar(model: Model, source: Weather, start: When | None, end: When | None, adaptive: str | None) -> Calendar:
    narrowed = start is not None or end is not None
    run_periods = [narrow(model, source, start, end)] if narrowed else read_run_periods(model)
    kinds = model.kinds()
    whole_year = adaptive or next((kind for kind in _WHOLE_YEAR_KINDS if kind.casefold() in kinds), None)
    calendar = run_days(model, source, run_periods, whole_year)
    if adaptive:
        _refuse_ends_on_leap_day(model, run_periods, adaptive)
        calendar = calendar._replace(days=_one_common_year(model, source, calendar.days, adaptive))
    holidays = holidays_of(model, source, run_periods)
    if narrowed:
        holidays = apply_weekend_rule(model, run_periods[0], holidays, Message("period.weekend_rule"))
    else:
        holidays = apply_weekend_rule_across_new_year(model, source, run_periods, holidays)
    holidays = as_fixed_dates(model, run_periods, periods.dates_of(source, calendar.days), holidays)
    return calendar._replace(holidays=holidays)


def _adaptive_comfort(model: Model) -> Message | None:
    """Name the first object that makes the engine read the EPW for itself, as if it were 8760 hours."""
    for item in model.items("People"):
        for field in item.layout.fields:
            if field.startswith("thermal_comfort_model") and item.says(field, "AdaptiveASH55", "AdaptiveCEN15251"):
                return Message("plan.setting_in", setting=item[field], object=f"People {item.name}")
    for item in model.items("ZoneControl:Thermostat:OperativeTemperature"):
        if not item.says("adaptive_comfort_model_type", "", "None"):
            return Message("plan.setting_in", setting=item["adaptive_comfort_model_type"], object=item.kind)
    return None


def _choose_mode(model: Model, mode: str, hourly_only: str | None) -> tuple[Literal["epw", "inject"], Message]:
    """Return the mode and its reason. `hourly_only` names what cannot read a sub-hourly EPW."""
    if mode == "epw":
        if hourly_only:
            raise InputError(Message("plan.needs_injection", model=model.label, setting=hourly_only))
        return "epw", Message("plan.mode_asked_for")
    if mode == "auto" and not hourly_only:
        return "epw", Message("plan.epw_suits")

    for item in model.items("EnergyManagementSystem:Actuator"):
        if item.says("actuated_component_type", "Weather Data"):
            if hourly_only:
                raise InputError(Message("plan.no_way_in", model=model.label, name=item.name, setting=hourly_only))
            raise InputError(Message("plan.own_weather_actuator", model=model.label, name=item.name))
    if mode == "auto":
        return "inject", Message("plan.hourly_only", setting=hourly_only)
    return "inject", Message("plan.mode_asked_for")


def _refuse_ends_on_leap_day(model: Model, run_periods: Sequence[RunPeriod], adaptive: str) -> None:
    """The EPW will lack 29 February, so the engine could neither begin nor end there."""
    for period in run_periods:
        if has_leap_day([period.first, period.last]):
            raise InputError(
                Message("period.on_absent_leap_day", model=model.label, name=period.item.name, setting=adaptive)
            )


def _one_common_year(model: Model, source: Weather, days: Sequence[int], adaptive: str) -> list[int]:
    dates = periods.dates_of(source, days)
    kept = [day for day, date in zip(days, dates, strict=True) if not periods.is_leap_day(date)]
    if len(kept) != 365:
        raise InputError(Message("plan.one_year_only", model=model.label, setting=adaptive))
    if len(kept) < len(days):
        model.notes.append(Message("plan.leap_day_left_out", setting=adaptive))
    return kept
