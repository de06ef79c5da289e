"""`--start` and `--end`: one RunPeriod in place of the model's, whose days are what they were in the full run."""

import dataclasses
import datetime as dt

from eaplugin import periods
from eaplugin.energyplus.model.document import Item, Model
from eaplugin.energyplus.model.run_periods import WEEKDAY, YEARS, RunPeriod, date_in, first_from, read_run_periods
from eaplugin.errors import InputError
from eaplugin.formats.epw.fields import WEEKDAYS
from eaplugin.messages import Message
from eaplugin.periods import Moment, When
from eaplugin.weather import Weather


def narrow(model: Model, source: Weather, start: When | None, end: When | None) -> RunPeriod:
    """Make the days from `start` to `end` the model's only RunPeriod. Without one of them, the model's own is kept.

    The settings, the year and so the weekdays are those of the RunPeriod that holds the first day that was given.
    """
    begin = _whole_day(start, source)
    finish = _whole_day(end, source)
    anchor = begin or finish
    assert anchor is not None
    if "runperiod" not in model.kinds():
        _add_whole_source(model, source)
    run_periods = read_run_periods(model)
    full = next((each for each in run_periods if _date_within(each, anchor)), None)
    if full is None:
        full = next((each for each in run_periods if _date_within(each, anchor._replace(year=None))), run_periods[0])

    first, last = _dates(model, full, begin, finish)
    if last < first:
        raise InputError(Message("period.ends_before_start", start=str(begin or first), end=str(finish or last)))
    given_years = [moment.year for moment in (begin, finish) if moment and moment.year]
    period = _with_dates(full, source, first, last, year_given=bool(given_years))
    _check_weather(source, full, [moment for moment in (begin, finish) if moment])

    skipped = full.skipped_leap_day(source)
    if skipped and skipped < first <= full.last and not given_years:
        model.notes.append(Message("period.weekdays_unlike_full_run", name=full.item.name, year=first.year))
    for other in run_periods:
        if other is not full:
            model.remove(other.item, Message("period.asked_for"))
    _write(model, full.item, first, last)
    return period


def _whole_day(when: When | None, source: Weather) -> Moment | None:
    if when is None:
        return None
    moment = periods.parse(when, source)
    is_midnight = isinstance(when, dt.datetime) and moment.minutes == 0
    if moment.minutes is not None and not is_midnight:
        raise InputError(Message("period.whole_days", given=str(when)))
    if moment.year is not None and (moment.year not in YEARS or date_in(moment.year, moment) is None):
        raise InputError(Message("period.no_such_date", given=str(when)))
    return moment._replace(minutes=None)


def _add_whole_source(model: Model, source: Weather) -> None:
    """Give a model without a RunPeriod one for all the weather's days, on the weather's own calendar."""
    model.add("RunPeriod", Message("period.asked_for"), name="eaplugin")
    item = model.items("RunPeriod")[0]
    for field, value in _fields(item, source.first_day, periods.date_of(source, source.days - 1)).items():
        item.put(field, value)


def _date_within(period: RunPeriod, moment: Moment) -> dt.date | None:
    date = date_in(moment.year, moment) if moment.year else first_from(period.first, moment)
    return date if date and period.first <= date <= period.last else None


def _dates(model: Model, full: RunPeriod, begin: Moment | None, finish: Moment | None) -> tuple[dt.date, dt.date]:
    """Return the engine's dates of the first and the last day."""

    def dated(moment: Moment, year: int) -> dt.date:
        date = date_in(moment.year or year, moment)
        if date is None:
            raise InputError(Message("period.no_leap_day", model=model.label, name=full.item.name, year=year))
        return date

    def as_in_full_run(moment: Moment) -> dt.date:
        return _date_within(full, moment) or dated(moment, full.first.year)

    if begin and finish:
        new_years = 1 if (finish.month, finish.day) < (begin.month, begin.day) else 0
        first = dated(begin, finish.year - new_years) if finish.year else as_in_full_run(begin)
        return first, dated(finish, first.year + new_years)

    only = begin or finish
    assert only is not None
    date = as_in_full_run(only)
    # A date in another year moves the whole RunPeriod to that year.
    same_day = _date_within(full, only._replace(year=None))
    years = 0 if _date_within(full, only) else date.year - (same_day or full.first).year
    first = date if begin else _years_later(full.first, years)
    last = _years_later(full.last, years) if begin else date
    if last < first:
        span = f"{full.begin} - {full.end}"
        raise InputError(Message("period.outside", given=str(only), model=model.label, name=full.item.name, span=span))
    return first, last


def _years_later(date: dt.date, years: int) -> dt.date:
    return date_in(date.year + years, Moment(None, date.month, date.day)) or dt.date(date.year + years, 2, 28)


def _with_dates(full: RunPeriod, source: Weather, first: dt.date, last: dt.date, year_given: bool) -> RunPeriod:
    """Return the shorter period. Among several years of weather, it asks for those that the full run would get."""
    has_year = full.has_year or year_given
    years_to_weather = 0
    if not has_year and (position := periods.find(source, full.begin)) is not None:
        years_to_weather = periods.date_of(source, position).year - full.first.year
    begin, end = (Moment(date.year + years_to_weather, date.month, date.day) for date in (first, last))
    offset = 0 if year_given else full.holiday_offset
    return dataclasses.replace(
        full, first=first, last=last, begin=begin, end=end, has_year=has_year, holiday_offset=offset
    )


def _check_weather(source: Weather, full: RunPeriod, given: list[Moment]) -> None:
    """Refuse a year that is neither the weather's nor the model's own, so that no other year's weather stands in."""
    for moment in given:
        is_model_s_year = full.has_year and _date_within(full, moment) is not None
        if moment.year and not is_model_s_year:
            periods.locate(source, moment)


def _fields(item: Item, first: dt.date, last: dt.date) -> dict[str, str | int]:
    """Return a RunPeriod's fields for some dates. EnergyPlus 8.9 has no years, so the weekday is given too."""
    fields: dict[str, str | int] = {
        "begin_month": first.month,
        "begin_day_of_month": first.day,
        "begin_year": first.year,
        "end_month": last.month,
        "end_day_of_month": last.day,
        "end_year": last.year,
        WEEKDAY: WEEKDAYS[first.weekday()],
    }
    return {field: value for field, value in fields.items() if item.has(field)}


def _write(model: Model, item: Item, first: dt.date, last: dt.date) -> None:
    for field, value in _fields(item, first, last).items():
        model.edit(item, field, value, Message("period.asked_for"))
