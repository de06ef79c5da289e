"""Times as loggers and spreadsheets spell them."""

import calendar
import re
import zoneinfo
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
import polars as pl

from eaplugin.errors import InputError
from eaplugin.ingest.timeline import day_numbers
from eaplugin.weather import Array, Mask

Refuse = Callable[[Mask, str, pl.Series | None], None]

_CLOCK = (
    r"(?:[\sT_]*(?<half_first>午前|午後)?\s*(?<hour>\d{1,2})(?:[:時](?:(?<minute>\d{1,2})[:分]?(?<second>\d{1,2}(?:\.\d+)?)?秒?)?)?"
    r"\s*(?<half>[AP]M)?)?\s*(?<zone>Z|UTC|GMT|JST|(?:UTC|GMT)?[+-]\d{2}:?(?:\d{2})?)?$"
)
_SPELLED = r"^(?<a>\d{1,4})[-/.年 ]+(?<b>\d{1,2})[-/.月 ]+(?<c>\d{4}|\d{1,2})日?(?:\s*\(.\))?" + _CLOCK
_PACKED = r"^(?<a>\d{4})(?<b>\d\d)(?<c>\d\d)[\sT_]?(?:(?<hour>\d\d):?(?<minute>\d\d)?:?(?<second>\d\d)?)?(?<zone>Z)?$"
_MONTHS = [name.upper() for name in calendar.month_abbr[1:]]
_EXCEL_EPOCH = 25569  # its day number of 1970-01-01


class Stamps(NamedTuple):
    """Seconds since 1970 as the clock read, and that clock's hours ahead of UTC if each stamp gives them."""

    seconds: Array
    ahead: Array | None = None


def parse_stamps(cells: pl.Series, refuse: Refuse) -> Stamps:
    """Read dates with or without times, in any order that only one reading makes regular."""
    text = cells.str.normalize("NFKC").str.to_uppercase().str.strip_chars()
    numbers = text.cast(pl.Float64, strict=False).to_numpy()
    if 20_000 < numbers[0] < 80_000 or 3e8 < numbers[0] < 1.9e9:
        refuse(~(np.abs(numbers / numbers[0] - 1) < 0.9), "the time should be a number like the first", cells)
        if numbers[0] > 3e8:
            return Stamps(numbers, np.zeros(len(numbers)))
        return Stamps(np.round((numbers - _EXCEL_EPOCH) * 86400))
    orders = ["abc"] if re.match(r"\d{4}", text[0]) else ["cab", "cba"]
    if named := re.search("|".join(_MONTHS), text[0]):
        orders = orders if len(orders) == 1 else ["cab" if named.start() == 0 else "cba"]
        for number, name in enumerate(_MONTHS, 1):
            text = text.str.replace(f"{name}[A-Z]*", str(number))
    parts = text.str.extract_groups(_PACKED if re.match(r"\d{8}", text[0]) else _SPELLED).struct.unnest()

    def number_in(name: str) -> Array:
        return parts[name].cast(pl.Float64, strict=False).to_numpy()

    hour, minute, second = (np.nan_to_num(number_in(name)) for name in ("hour", "minute", "second"))
    if "half" in parts.columns:
        half = parts["half"].fill_null(parts["half_first"]).fill_null("")
        hour = np.where((half == "").to_numpy(), hour, hour % 12 + 12 * half.is_in(["PM", "午後"]).to_numpy())
    clock = hour * 3600 + minute * 60 + second
    dates = [day_numbers(*map(number_in, order)) for order in orders]
    wrong = min((unreal for _, unreal in dates), key=np.sum) | (clock > 86400) | (minute > 60) | (second > 60)
    refuse(wrong, "the time should be like 2020-07-21 13:05, with four digits for the year", cells)
    readings = sorted(
        (days for days, unreal in dates if not unreal.any()), key=lambda days: np.abs(np.diff(days)).sum()
    )
    if len(readings) == 2 and np.ptp(readings[0]) == np.ptp(readings[1]):
        refuse(
            readings[0] != readings[1], "the date needs its year first, since day and month cannot be told apart", cells
        )
    zones = parts["zone"]
    if zones.null_count() == len(zones):
        return Stamps(readings[0] * 86400.0 + clock)
    refuse(zones.is_null().to_numpy(), "the time should give its zone, as other rows do", cells)
    hours = {zone: _fixed_offset(zone) for zone in zones.unique()}
    ahead = zones.replace_strict(hours, return_dtype=pl.Float64).to_numpy()
    refuse(np.isnan(ahead), "the time zone should lie between -12:00 and +14:00", cells)
    return Stamps(readings[0] * 86400.0 + clock, ahead)


def _fixed_offset(zone: str) -> float:
    """Return the hours of a zone written as UTC, JST, +9, -03:30 or UTC+5.5; else NaN."""
    zone = zone.upper().replace("JST", "+9")
    found = re.fullmatch(r"(?:Z|UTC|GMT)?(?:([+-]?)(\d{1,2}(?:\.\d+)?)(?::?(\d\d))?:?)?", zone)
    if not zone or not found:
        return np.nan
    hours = (float(found[2] or 0) + int(found[3] or 0) / 60) * (-1 if found[1] == "-" else 1)
    return hours if -12 <= hours <= 14 else np.nan


def in_zone(seconds: Array, zone: str, refuse: Refuse) -> Stamps:
    """Give stamps the offsets of a fixed zone, or of a named one with its daylight saving."""
    if np.isfinite(fixed := _fixed_offset(zone.strip())):
        return Stamps(seconds, np.full(len(seconds), fixed))
    try:
        rules = zoneinfo.ZoneInfo(zone)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(
            f"{zone!r} is not a time zone. Give a --time-zone like UTC, +9 or Europe/Copenhagen."
        ) from None
    clock = pd.DatetimeIndex(seconds.astype("datetime64[s]"))
    # In the hour that autumn repeats, a stamp is summer time until the clock has gone back.
    summer = np.concatenate([[True], seconds[1:] > np.maximum.accumulate(seconds)[:-1]])
    utc = clock.tz_localize(rules, ambiguous=summer, nonexistent="NaT").tz_convert(None)
    refuse(np.asarray(utc.isna()), f"there is no such time in {zone}, whose clocks skip it", None)
    return Stamps(seconds, np.asarray((clock - utc).total_seconds()) / 3600)
