"""Which days of a source a model's run needs, and where the engine's calendar differs from the weather's."""

from collections.abc import Iterator, Sequence

from eaplugin import periods
from eaplugin.energyplus.model import leap_years
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.leap_years import has_leap_day, passes_common_february
from eaplugin.energyplus.model.run_periods import AS_ACTUAL, WEEKDAY, RunPeriod
from eaplugin.errors import InputError
from eaplugin.formats.epw.fields import WEEKDAYS
from eaplugin.formats.epw.header import Calendar
from eaplugin.messages import Message
from eaplugin.messages.weekdays import WEEKDAY_NAMES
from eaplugin.periods import Moment
from eaplugin.weather import DAYS_A_YEAR, Weather


def run_days(model: Model, source: Weather, run_periods: Sequence[RunPeriod], whole_year: str | None) -> Calendar:
    """Return the days that cover every RunPeriod. What the user should know about them goes into the model's notes.

    They are a whole year where `whole_year` names something that reads one.
    """
    spans = [_span(model, source, period) for period in run_periods]
    paired = list(zip(run_periods, spans, strict=True))
    model.notes.extend(dict.fromkeys(note for period, span in paired for note in _notes(source, period, span)))
    needed = {day for span in spans for day in span} or set(range(min(source.days, 366)))
    days = list(range(min(needed), max(needed) + 1))
    reads_one_year_round = bool(whole_year) and periods.is_one_year(source)
    if not reads_one_year_round:
        _treat_leap_years_as_actual(model, source, paired)
    actual = any(period.actual for period in run_periods)

    if periods.is_one_year(source) and not actual:
        # The engine starts a file again at its end only if it runs from January to December.
        if whole_year or any(_reads_on(period, span) for period, span in paired):
            days = periods.days_between(source, Moment(None, 1, 1), Moment(None, 12, 31))
    elif whole_year:
        days = _calendar_years(model, source, days, whole_year)

    dates = periods.dates_of(source, days)
    if len({(date.month, date.day) for date in dates}) < len(dates):
        _match_years(model, source, run_periods)
        actual = actual or bool(run_periods)
    needs_a_day_more = has_leap_day(dates) and any(map(leap_years.needs_a_day_more, run_periods))
    if needs_a_day_more and len(days) < DAYS_A_YEAR and days[-1] + 1 < source.days:
        days.append(days[-1] + 1)
    held = periods.dates_of(source, days)
    for period in run_periods:
        leap_years.refuse_miscounted(model, period, held)
        leap_years.leave_leap_year(model, period)
    return Calendar(days, with_years=actual)


def _treat_leap_years_as_actual(model: Model, source: Weather, paired: Sequence[tuple[RunPeriod, list[int]]]) -> None:
    """Make the engine count by real dates where it would miscount. That needs the weather of the periods' own years."""
    if not any(leap_years.stops_a_day_early(period) or leap_years.needs_a_day_more(period) for period, _ in paired):
        return
    have_years = all(period.has_year and period.item.has(AS_ACTUAL) for period, _ in paired)
    have_own_weather = all(periods.dates_of(source, span) == period.dates() for period, span in paired)
    if have_years and have_own_weather and not source.origin.typical:
        for period, _ in paired:
            model.edit(period.item, AS_ACTUAL, "Yes", Message("period.across_leap_year"))


def _match_years(model: Model, source: Weather, run_periods: Sequence[RunPeriod]) -> None:
    """Make the engine find each period's first day by its year too. Otherwise it goes by month and day alone."""
    for period in run_periods:
        if not period.has_year:
            raise InputError(
                Message("period.needs_year", model=model.label, name=period.item.name, weather=source.origin.name)
            )
        if period.item.has(AS_ACTUAL):
            model.edit(period.item, AS_ACTUAL, "Yes", Message("period.several_years"))
        else:
            raise InputError(Message("period.engine_without_years", model=model.label, version=str(model.version)))


def _span(model: Model, source: Weather, period: RunPeriod) -> list[int]:
    """Return a period's days. Its years choose among a source's only if there are several, or if it insists."""
    begin, end = period.begin, period.end
    if not (period.actual or periods.is_several_years(source)):
        begin, end = begin._replace(year=None), end._replace(year=None)
    name = period.item.name
    _check_length(model, source, period)
    try:
        span = periods.days_between(source, begin, end)
    except InputError as error:
        raise InputError(Message("period.cannot_run", model=model.label, name=name, cause=error.message)) from None
    if period.actual and periods.date_of(source, span[0]).year != period.begin.year:
        raise InputError(
            Message(
                "period.not_actual",
                model=model.label,
                name=name,
                year=period.begin.year,
                weather=source.origin.name,
                covered=periods.coverage(source),
            )
        )
    return span


def _check_length(model: Model, source: Weather, period: RunPeriod) -> None:
    """Refuse a period of more than a year, if the user has not asked for that or the weather cannot be repeated."""
    if not period.is_over_a_year:
        return
    name = period.item.name
    if periods.is_leap_day(period.last) and not (period.has_year and period.item["end_year"]):
        first, last = str(period.first), str(period.last)
        raise InputError(Message("period.waits_for_leap_day", model=model.label, name=name, first=first, last=last))
    if not (periods.is_one_year(source) or periods.is_several_years(source)):
        raise InputError(
            Message(
                "period.longer_than_weather",
                model=model.label,
                name=name,
                weather=source.origin.name,
                covered=periods.coverage(source),
            )
        )


def _reads_on(period: RunPeriod, span: list[int]) -> bool:
    """Say whether the engine reads past a span's last day: it wraps, repeats, or counts an absent leap day."""
    return span[-1] < span[0] or (period.last - period.first).days + 1 > len(span)


def _calendar_years(model: Model, source: Weather, days: list[int], reader: str) -> list[int]:
    first, last = (periods.date_of(source, day).year for day in (days[0], days[-1]))
    try:
        return periods.days_between(source, Moment(first, 1, 1), Moment(last, 12, 31))
    except InputError:
        raise InputError(
            Message(
                "period.needs_whole_year",
                model=model.label,
                reader=reader,
                weather=source.origin.name,
                covered=periods.coverage(source),
            )
        ) from None


def _notes(source: Weather, period: RunPeriod, span: list[int]) -> Iterator[Message]:
    name = period.item.name
    weather = source.origin.name
    weather_dates = periods.dates_of(source, span)
    weather_year = weather_dates[0].year
    weekday = WEEKDAY_NAMES[period.first.weekday()]
    repeats_weather = period.is_over_a_year and periods.is_one_year(source)

    if period.item.says(WEEKDAY, *WEEKDAYS) and not period.item.says(WEEKDAY, weekday):
        yield Message(
            "period.wrong_weekday", name=name, given=period.item[WEEKDAY], date=str(period.first), real=weekday
        )
    if not source.origin.typical:
        if period.has_year and period.first.year != weather_year:
            yield Message("period.other_year", name=name, year=period.first.year, weather_year=weather_year)
        if not period.has_year and period.first.weekday() != weather_dates[0].weekday():
            yield Message("period.other_weekdays", name=name, weather_year=weather_year)
        if span[-1] < span[0] or repeats_weather:
            yield Message("period.wraps", name=name)

    weather_has_leap_day = has_leap_day(periods.dates_of(source, range(source.days) if repeats_weather else span))
    if has_leap_day(period.dates()) and not weather_has_leap_day:
        yield Message("period.weather_without_leap_day", name=name, weather=weather)
    if weather_has_leap_day and passes_common_february(period.dates()) and period.dates() != weather_dates:
        yield Message("period.run_without_leap_day", name=name, weather=weather)
