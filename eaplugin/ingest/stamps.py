"""Times as loggers and spreadsheets spell them."""

import calendar
import re

import numpy as np
import polars as pl

from eaplugin.ingest.cells import Refuse
from eaplugin.ingest.time_zones import ABBREVIATIONS, Stamps, fixed_offset
from eaplugin.ingest.timeline import day_numbers
from eaplugin.messages import Message
from eaplugin.weather import SECONDS_A_DAY, Array, Integers

# The three numbers of a date are called a, b and c, because their order is not known yet.
_DATE = r"(?<a>\d{1,4})[-/.年 ]+(?<b>\d{1,2})[-/.,月 ]+(?<c>\d{4}|\d{1,2})日?"
_WEEKDAY = r"\s*\(.\)"  # as in 2020/7/21(火)
_TIME = (
    r"[\s,T_']*(?<japanese_am_pm>午前|午後)?\s*(?<hour>\d{1,2})"
    r"(?:[:.時H](?:(?<minute>\d{1,2})[:.分]?(?<second>\d{1,2}(?:\.\d+)?)?秒?)?)?"
    r"\s*(?:(?<am_pm>[AP])\.?(?:M\.?)?)?"
)
_ZONE = rf"(?<zone>Z|UTC|GMT|{'|'.join(ABBREVIATIONS)}|(?:UTC|GMT)?[+-](?:\d\d:?(?:\d\d)?|\d(?::\d\d)?))"
#: 2020-07-21 13:05, 7/21/2020 1:05 PM, 2020年7月21日 13時05分.
_WITH_SEPARATORS = rf"^{_DATE}(?:{_WEEKDAY})?(?:{_TIME})?\s*{_ZONE}?$"
#: 202007211305, 20200721T130500Z.
_WITHOUT_SEPARATORS = (
    r"^(?<a>\d{4})(?<b>\d\d)(?<c>\d\d)[\sT_]?(?:(?<hour>\d\d):?(?<minute>\d\d)?:?(?<second>\d\d)?)?"
    rf"\s*{_ZONE}?$"
)
_LEADING_WEEKDAY = r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*[., ]+"
_TIME_BEFORE_DATE = r"^(\d{1,2}:\d\d(?::\d\d)?(?: ?[AP]M)?)[ ,]+(\S.{5,})$"
#: 13:00-14:00. The first group ends with the blank before it, and the second is the span's end.
_SPAN = r"^(.*[ T])\d{1,2}:\d\d ?[-~〜] ?(\d{1,2}:\d\d)$"
_MOST_OFFSETS = 2  # of one zone: standard and daylight saving time
#: 13.5 may be half past one, so a point separates hours from minutes only before two digits.
_DECIMAL_HOUR = r"[ T]\d{1,2}\.(?:\d|\d{3,})$"
#: Which of the three numbers are the year, the month and the day.
_YEAR_FIRST = ("a", "b", "c")
_MONTH_FIRST = ("c", "a", "b")
_DAY_FIRST = ("c", "b", "a")
_MONTH_NAMES = [name.upper() for name in calendar.month_abbr[1:]]
_FIRST_SHORT_YEAR = 69
#: The year before the first of each Japanese era.
_ERAS = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988}
_ERA_YEAR = r"^(?<era>令和|平成|R|H) ?(?<year>元|\d{1,2})"

_EXCEL_DAYS = (20_000, 80_000)  # 1954 to 2119
EXCEL_DAY_OF_1970 = 25569
_UNIX_SECONDS = (3e8, 1.9e9)  # 1979 to 2030; from 2e9 on they could be mistaken for YYYYMMDDHH
_LIKE_THE_FIRST = 0.9  # the share by which a time that is a number may differ from the first


def parse_stamps(cells: pl.Series, refuse: Refuse) -> Stamps:
    """Read dates with or without times: as text in any usual spelling, as Excel's days, or as Unix time."""
    text = cells.str.normalize("NFKC").str.to_uppercase().str.strip_chars()
    numbers = text.cast(pl.Float64, strict=False).to_numpy()
    if _UNIX_SECONDS[0] < numbers[0] / 1000 < _UNIX_SECONDS[1]:  # milliseconds
        numbers = numbers / 1000
    is_excel = _EXCEL_DAYS[0] < numbers[0] < _EXCEL_DAYS[1]
    is_unix = _UNIX_SECONDS[0] < numbers[0] < _UNIX_SECONDS[1]
    if not is_excel and not is_unix:
        return _parse_text(text, cells, refuse)
    is_alike = np.abs(numbers / numbers[0] - 1) < _LIKE_THE_FIRST
    refuse(~is_alike, Message("stamps.unlike_the_first"), cells)
    if is_unix:
        return Stamps(numbers, ahead=np.zeros(len(numbers)))
    return Stamps(np.round((numbers - EXCEL_DAY_OF_1970) * SECONDS_A_DAY))


def stamps_from_parts(days: Integers, hour: Array, minute: Array, refuse: Refuse) -> Stamps:
    """Join days since 1970 with the hours and minutes of their own columns. 24:00 ends a day."""
    seconds = np.round(hour * 3600 + minute * 60)
    is_within_day = (seconds >= 0) & (seconds <= SECONDS_A_DAY)
    refuse(~is_within_day, Message("stamps.no_such_time"), None)
    return Stamps(days * SECONDS_A_DAY + seconds)


def _parse_text(text: pl.Series, as_written: pl.Series, refuse: Refuse) -> Stamps:
    """The first row tells the spelling of all."""
    text = _with_western_years(_with_date_first(_ends_of_spans(text)))
    orders = _possible_orders(text[0])
    text = _with_months_as_numbers(text)
    pattern = _WITHOUT_SEPARATORS if re.match(r"\d{8}", text[0]) else _WITH_SEPARATORS
    parts = text.str.extract_groups(pattern).struct.unnest()

    minute = np.nan_to_num(_numbers(parts["minute"]))
    second = np.nan_to_num(_numbers(parts["second"]))
    seconds_of_day = _hours_of_day(parts) * 3600 + minute * 60 + second
    no_such_time = (seconds_of_day > SECONDS_A_DAY) | (minute > 60) | (second > 60)
    if "." in text[0]:
        no_such_time |= text.str.contains(_DECIMAL_HOUR).to_numpy()

    dates = [
        day_numbers(_years(parts[year]), _numbers(parts[month]), _numbers(parts[day])) for year, month, day in orders
    ]
    no_such_date = min((wrong for _, wrong in dates), key=np.sum)  # by the order that fits the most rows
    refuse(no_such_date | no_such_time, Message("stamps.unreadable"), as_written)
    days = _steadiest([days for days, wrong in dates if not wrong.any()], as_written, refuse)
    return Stamps(days * SECONDS_A_DAY + seconds_of_day, _offsets(parts["zone"], as_written, refuse))


def _ends_of_spans(text: pl.Series) -> pl.Series:
    """Turn 13:00-14:00 into 14:00. A time with a zone behind UTC looks the same, but its second part hardly varies."""
    if not re.match(_SPAN, text[0]):
        return text
    if "-" in text[0][-7:] and text.str.extract(_SPAN, 2).n_unique() <= _MOST_OFFSETS:
        return text
    return text.str.replace(_SPAN, "${1}${2}").str.replace(r"([ T])0?0:00$", "${1}24:00")


def _with_date_first(text: pl.Series) -> pl.Series:
    if re.match(_LEADING_WEEKDAY, text[0]):
        text = text.str.replace(_LEADING_WEEKDAY, "")
    if re.match(_TIME_BEFORE_DATE, text[0]):
        text = text.str.replace(_TIME_BEFORE_DATE, "${2} ${1}")
    return text


def _numbers(text: pl.Series) -> Array:
    return text.cast(pl.Float64, strict=False).to_numpy()


def _years(text: pl.Series) -> Array:
    """Read years of four digits, or of two as POSIX does: 69 is 1969, and 68 is 2068."""
    years = _numbers(text)
    has_two_digits = (text.str.len_chars() == 2).fill_null(False).to_numpy()
    return np.where(has_two_digits, np.where(years < _FIRST_SHORT_YEAR, 2000, 1900) + years, years)


def has_short_year(stamp: str) -> bool:
    """Tell a date of three numbers none of which has four digits."""
    return re.match(r"\d{1,2}\D{1,2}(?:\d{1,2}|[A-Za-z]{3,9})\D{1,2}\d{1,2}(?!\d)", stamp) is not None


def _with_western_years(text: pl.Series) -> pl.Series:
    """Turn 令和3年 or R3. into 2021年 or 2021."""
    if not re.match(_ERA_YEAR.replace("?<", "?P<"), text[0]):
        return text
    parts = text.str.extract_groups(_ERA_YEAR + "(?<rest>.*)").struct.unnest()
    year_zero = parts["era"].replace_strict(_ERAS, default=None, return_dtype=pl.Int64)
    years = year_zero + parts["year"].replace("元", "1").cast(pl.Int64, strict=False)
    return (years.cast(pl.String) + parts["rest"]).fill_null("")


def _month_name(stamp: str) -> re.Match[str] | None:
    return re.search("|".join(_MONTH_NAMES), stamp)


def _possible_orders(stamp: str) -> list[tuple[str, str, str]]:
    if re.match(r"\d{4}", stamp):
        return [_YEAR_FIRST]
    month = _month_name(stamp)
    if month is None:
        return [_MONTH_FIRST, _DAY_FIRST, _YEAR_FIRST]
    return [_MONTH_FIRST if month.start() == 0 else _DAY_FIRST]


def _with_months_as_numbers(text: pl.Series) -> pl.Series:
    if _month_name(text[0]):
        for number, name in enumerate(_MONTH_NAMES, 1):
            text = text.str.replace(f"{name}[A-Z]*", str(number))
    return text


def _hours_of_day(parts: pl.DataFrame) -> Array:
    """Return the hours on a clock of 24 hours. A date without a time is at 0:00."""
    hour = np.nan_to_num(_numbers(parts["hour"]))
    if "am_pm" not in parts.columns:
        return hour
    am_pm = parts["am_pm"].fill_null(parts["japanese_am_pm"]).fill_null("")
    is_afternoon = am_pm.is_in(["P", "午後"]).to_numpy()
    from_twelve_hours = np.where(is_afternoon, hour % 12 + 12, hour % 12)
    return np.where((am_pm == "").to_numpy(), hour, from_twelve_hours)


def _steadiest(candidates: list[Integers], as_written: pl.Series, refuse: Refuse) -> Integers:
    """Choose the order of year, month and day. A wrong one jumps by a month or a year from each day to the next."""
    steadiest, *others = sorted(candidates, key=lambda days: np.abs(np.diff(days)).sum())
    for other in others:
        if np.ptp(steadiest) == np.ptp(other):
            refuse(steadiest != other, Message("stamps.day_or_month"), as_written)
    return steadiest


def _offsets(zones: pl.Series, as_written: pl.Series, refuse: Refuse) -> Array | None:
    """Return the hours ahead of UTC that the stamps give, or None if none gives any."""
    if zones.null_count() == len(zones):
        return None
    refuse(zones.is_null().to_numpy(), Message("stamps.zone_lacking"), as_written)
    hours = {zone: fixed_offset(zone) for zone in zones.unique()}
    ahead = zones.replace_strict(hours, return_dtype=pl.Float64).to_numpy()
    refuse(np.isnan(ahead), Message("stamps.zone_out_of_range"), as_written)
    return ahead
