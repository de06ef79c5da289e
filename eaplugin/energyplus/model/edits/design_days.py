"""Replacing the model's design days by the weather's own, or warning that they are far from those."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from eaplugin.design import days
from eaplugin.design.days import DRY_BULB, HUMIDITY, DesignWeather, Fields, Purpose
from eaplugin.design.hours import basis, whole_years
from eaplugin.energyplus.model.document import Item, Model, number
from eaplugin.energyplus.model.edits.conditions import Conditions
from eaplugin.energyplus.model.edits.wind import sensor_profile
from eaplugin.formats.epw.reader import has_unchanged_wind
from eaplugin.messages import Message
from eaplugin.physics.wind import STANDARD_HEIGHT

CHOICES = ("model", "station")

_KIND = "SizingPeriod:DesignDay"
#: K. One year's design temperatures can differ from those of many years by nearly this much.
_FAR = 3.0
#: C. A day whose type tells nothing is for heating if it stays below this.
_WARMEST_HEATING_DAY = 15.0
#: What a day says about its place in the model. All its other fields describe its weather.
_KEPT = (
    "name",
    "day_type",
    "daylight_saving_time_indicator",
    "maximum_number_warmup_days",
    "begin_environment_reset_mode",
)


def replace_or_check(model: Model, conditions: Conditions) -> None:
    """Give the model the weather's design days if that is asked for. Otherwise compare the two."""
    if conditions.design_days == "station":
        _replace(model, conditions)
    elif model.items(_KIND):
        _warn(model, conditions)


def _purpose_of(day: Item) -> Purpose:
    """Tell what a day is for from its type, its kind of humidity, and the words that DDY files put in its name."""
    name = day.name.upper()
    by_dew_point = day.says("humidity_condition_type", "DewPoint", "HumidityRatio") or "DP=>" in name
    is_cold = number(day[DRY_BULB], math.nan) < _WARMEST_HEATING_DAY
    if day.says("day_type", "WinterDesignDay") or (is_cold and not day.says("day_type", "SummerDesignDay")):
        if "WS=>" in name:
            return days.WINTER_WIND
        return days.HUMIDIFICATION if "DP=>" in name else days.HEATING
    if "DB=>" in name:
        return days.COOLING
    if "WB=>" in name:
        return days.EVAPORATION
    if day.says("humidity_condition_type", "Enthalpy"):
        return days.ENTHALPY
    return days.DEHUMIDIFICATION if by_dew_point else days.COOLING


def _dry_bulb(day: Item) -> float:
    return number(day[DRY_BULB], -math.inf)


def _own_month(day: Item, hottest: Item, design: DesignWeather) -> int | None:
    """Return the month of a cooling day that stands for one month, such as autumn with its low sun; else None."""
    month = int(number(day["month"], 0))
    peak_month = int(number(hottest["month"], 0))
    if month == peak_month or not 1 <= month <= 12 or "ANN" in day.name.upper().split():
        return None
    months_between_summers = (peak_month - design.hottest_month) % 12
    is_of_other_hemisphere = 4 <= months_between_summers <= 8
    half_a_year_later = (month + 5) % 12 + 1
    return half_a_year_later if is_of_other_hemisphere else month


def _replace(model: Model, conditions: Conditions) -> None:
    """Each day keeps its name, its type and its purpose. The main days that the model lacks are added."""
    design = DesignWeather(conditions.source)
    reason = Message("design.reason")
    wind_factor = _wind_factor(model, conditions)
    old_days = [(day, _purpose_of(day)) for day in model.items(_KIND)]
    hottest = max((day for day, purpose in old_days if not purpose.is_winter), key=_dry_bulb, default=None)
    months = [
        None if purpose.is_winter or hottest is None else _own_month(day, hottest, design) for day, purpose in old_days
    ]

    annual = set()
    for (day, purpose), month in zip(old_days, months, strict=True):
        fields = _with_scaled_wind(wind_factor, design.day(purpose, month))
        for field in day.layout.fields:
            is_default = field not in fields and day.says(field, "", "No")
            if field not in _KEPT and not is_default:
                model.edit(day, field, fields.get(field, ""), reason)
        if month is None:
            annual.add(purpose)

    added = []
    for purpose in days.MAIN_PURPOSES:
        if purpose in annual:
            continue
        fields = _with_scaled_wind(wind_factor, design.named_day(purpose))
        if hottest is not None and not purpose.is_winter:  # the model's schedules for cooling apply to it too
            fields |= {field: hottest[field] for field in ("day_type", "daylight_saving_time_indicator")}
        model.add(_KIND, reason, **fields)
        added.append(fields["name"])

    if "runperiod" not in model.kinds():
        _move_location(model, design)
    model.notes.append(_summary(design, conditions))
    if old_days:
        first_day, _ = old_days[0]
        model.notes.append(Message("design.names_kept", name=first_day.name))
    if added:
        model.notes.append(Message("design.added", names=added))


def _summary(design: DesignWeather, conditions: Conditions) -> Message:
    cooling = design.day(days.COOLING)
    return Message(
        "design.replaced",
        heating=design.day(days.HEATING)[DRY_BULB],
        cooling=cooling[DRY_BULB],
        wet_bulb=cooling[HUMIDITY],
        dew_point=design.day(days.DEHUMIDIFICATION)[HUMIDITY],
        basis=basis(conditions.source),
    )


def _wind_factor(model: Model, conditions: Conditions) -> float:
    """Return the wind at Site:WeatherStation's sensor over the weather's wind, which is at 10 m."""
    stations = model.items("Site:WeatherStation")
    if not stations or has_unchanged_wind(conditions.source.origin):
        return 1.0
    height, exponent = sensor_profile(stations[0])
    return float((height / STANDARD_HEIGHT) ** exponent) if 0 < height < math.inf and 0 < exponent <= 1 else 1.0


def _with_scaled_wind(factor: float, fields: Fields) -> Fields:
    return fields | {"wind_speed": round(float(fields["wind_speed"]) * factor, 2)}


def _move_location(model: Model, design: DesignWeather) -> None:
    """Without a RunPeriod the engine does not read the weather file, and would keep the sun of the model's place."""
    reason = Message("design.location_reason")
    fields: Fields = {"name": design.place_name, **design.location()}
    locations = model.items("Site:Location")
    if not locations:
        model.add("Site:Location", reason, **fields)
    for location in locations:
        for field, value in fields.items():
            model.edit(location, field, value, reason)


def _warn(model: Model, conditions: Conditions) -> None:
    """Tell the largest difference of the heating days, and that of the cooling days."""
    if whole_years(conditions.source) == 0:
        return
    differences = list(_differences(model, DesignWeather(conditions.source)))
    worst = []
    for is_winter in (True, False):
        far = [each for each in differences if each.is_winter == is_winter and each.size > _FAR]
        if far:
            worst.append(max(far, key=lambda each: each.size).words)
    if worst:
        model.notes.append(Message("design.far", differences=worst))


class _Difference(NamedTuple):
    is_winter: bool
    #: In K. It is NaN if the model's field is not a number.
    size: float
    words: Message


def _differences(model: Model, design: DesignWeather) -> Iterator[_Difference]:
    """Compare the most severe day of each purpose with the day that would replace it."""
    by_purpose: dict[Purpose, list[Item]] = {}
    for day in model.items(_KIND):
        if math.isfinite(_dry_bulb(day)):
            by_purpose.setdefault(_purpose_of(day), []).append(day)

    for purpose, of_purpose in by_purpose.items():
        day = min(of_purpose, key=_dry_bulb) if purpose.is_winter else max(of_purpose, key=_dry_bulb)
        own = design.day(purpose)
        given, wanted = _dry_bulb(day), float(own[DRY_BULB])
        if purpose.is_winter:
            yield _Difference(True, abs(given - wanted), Message("design.heating_at", model=given, weather=wanted))
            continue
        yield _Difference(False, abs(given - wanted), Message("design.cooling_at", model=given, weather=wanted))

        humidity_type = day["humidity_condition_type"] or "WetBulb"
        if HUMIDITY not in own or humidity_type.casefold() != str(own["humidity_condition_type"]).casefold():
            continue
        given, wanted = number(day[HUMIDITY], math.nan), float(own[HUMIDITY])
        if purpose == days.DEHUMIDIFICATION:
            words = Message("design.dew_point_at", model=given, weather=wanted)
        else:
            words = Message("design.wet_bulb_at", model=given, weather=wanted)
        yield _Difference(False, abs(given - wanted), words)
