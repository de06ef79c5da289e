"""The days that the real engine simulates, on weather whose temperature tells its own date."""

import datetime as dt
import functools

import holidays
import pandas as pd
import pytest
from engine_weather import note_codes, planned
from helpers import epw_text, made_up_weather, needs_engine, run_period, write

import eaplugin
from eaplugin import InputError, WeatherProvider

slow = pytest.mark.slow

#: The first and the last day of each source.
SOURCES = {
    "typical": ("2017-01-01", "2017-12-31"),
    "typical leap": ("2016-01-01", "2016-12-31"),
    "common": ("2023-01-01", "2023-12-31"),
    "leap": ("2024-01-01", "2024-12-31"),
    "fiscal leap": ("2023-04-01", "2024-03-31"),
    "fiscal": ("2024-04-01", "2025-03-31"),
    "two years": ("2023-04-01", "2025-03-31"),
    "winter": ("2023-12-01", "2024-03-01"),
}
DEGREES_A_DAY = 0.02
NO_BUILDING = """Version, 25.2; Timestep, 2; Building, Nothing;
GlobalGeometryRules, UpperLeftCorner, Counterclockwise, World;
Output:Variable, *, Site Outdoor Air Drybulb Temperature, Timestep; Output:Variable, *, Site Day Type Index, Timestep;
"""
ADAPTIVE = "ZoneControl:Thermostat:OperativeTemperature, Thermostat, Constant, 0.4, , AdaptiveASH55CentralLine;"
RULES = """
RunPeriodControl:SpecialDays, A, 2nd Monday in January, 1, Holiday;
RunPeriodControl:SpecialDays, B, Last Monday in March, 1, Holiday;
RunPeriodControl:DaylightSavingTime, 2nd Sunday in March, 1st Sunday in November;
Output:Variable, *, Site Daylight Saving Time Status, Timestep;
"""
WITH_WEEKEND_RULE = "Yes, No, Yes, Yes, Yes"
SUNDAY = 1  # the engine's day type, also for an EPW's holidays
HOLIDAY = 8


def days(*spans):
    """The dates of some spans, each written as "first last"."""
    return [date for span in spans for date in pd.date_range(*span.split()).date]


def model_with(periods):
    return NO_BUILDING + "".join(
        run_period(*span.split()[:2], span, *span.split()[2:]) for span in periods.split(" + ")
    )


@pytest.fixture(scope="module")
def weather_of(tmp_path_factory):
    @functools.cache
    def load(source):
        first, last = SOURCES[source]
        table = made_up_weather(first, len(pd.date_range(first, last)))
        text = epw_text(table.assign(temp_air=((table.index - table.index[0]).days * DEGREES_A_DAY).round(2)))
        if source.startswith("typical"):
            text = text.replace(f"\n{first[:4]},5,", "\n1999,5,")
        path = write(tmp_path_factory.mktemp("dated") / "dated.epw", text)
        return WeatherProvider.from_file(path, 30, station=3630)

    return load


def case(source, periods, weather=None, calendar=None, marks=slow, **options):
    """`weather` has the source's days and `calendar` the run's, where they are not those of `periods`."""
    expected = [days(*(spans or periods).split(" + ")) for spans in (weather, calendar)]
    return pytest.param(source, periods, *expected, options, id=f"{source}: {periods}", marks=marks)


@needs_engine
@pytest.mark.parametrize(
    ("source", "periods", "weather_days", "calendar_days", "options"),
    [
        case("winter", "2023-12-30 2024-03-01", marks=()),
        case("winter", "2024-02-29 2024-02-29", mode="inject"),
        case("typical", "12-31 01-01", "2017-12-31 2017-12-31 + 2017-01-01 2017-01-01", "2017-12-31 2018-01-01"),
        case("typical", "2024-04-01 2025-03-31", "2017-04-01 2017-12-31 + 2017-01-01 2017-03-31"),
        case("typical leap", "2023-12-30 2024-03-01", "2016-12-30 2016-12-31 + 2016-01-01 2016-03-01"),
        case("typical leap", "2024-02-27 2025-01-01", "2016-02-27 2016-12-31 + 2016-01-01 2016-01-01", mode="inject"),
        case("common", "2023-01-01 2024-01-01", "2023-01-01 2023-12-31 + 2023-01-01 2023-01-01", mode="inject"),
        case("leap", "2024-01-01 2024-12-31"),
        case("leap", "02-28 03-01", "2024-02-28 2024-02-28 + 2024-03-01 2024-03-01", "2017-02-28 2017-03-01"),
        case("leap", "2024-03-01 2025-01-01", "2024-03-01 2024-12-31 + 2024-01-01 2024-01-01"),
        case("fiscal leap", "2023-04-01 2024-03-31", mode="inject"),
        case("fiscal leap", "01-01 12-31", *["2023-12-30 2024-02-29"] * 2, start="2023-12-30", end="2024-02-29"),
        case("fiscal", "2024-04-01 2025-03-31"),
        case("two years", "2024-02-29 2025-03-31", mode="inject"),
        case("two years", "2024-12-31 2025-01-01 + 2024-02-28 2024-03-01"),
    ],
)
def test_each_day_runs_with_its_own_weather_weekday_and_stamp(
    tmp_path, weather_of, source, periods, weather_days, calendar_days, options
):
    model = write(tmp_path / "model.idf", model_with(periods))
    series = eaplugin.open_run(eaplugin.run(model, weather_of(source), **options).directory).series()
    assert len(series) == 48 * len(weather_days)
    noons = series.at_time("12:00")

    first = dt.date.fromisoformat(SOURCES[source][0])
    temperatures = noons.filter(like="Drybulb").iloc[:, 0]
    assert [first + dt.timedelta(round(each / DEGREES_A_DAY)) for each in temperatures] == weather_days

    japan = holidays.country_holidays("JP")
    day_types = [SUNDAY if date in japan else date.isoweekday() % 7 + 1 for date in calendar_days]
    assert noons.filter(like="Day Type").iloc[:, 0].tolist() == day_types

    form = "%m-%d" if source.startswith("typical") else "%Y-%m-%d"
    assert list(noons.index.strftime(form)) == [date.strftime(form) for date in weather_days]


@pytest.mark.parametrize(
    ("source", "periods", "code"),
    [
        ("leap", "2024-02-28 2025-01-01", "loses_last_day"),
        ("leap", "02-29 02-28", "loses_last_day"),
        ("leap", "2024-04-01 2028-03-31", "loses_last_day"),
        ("leap", "2023-12-31 2024-12-31", "misses_new_year"),
        ("fiscal", "2024-12-31 2025-03-01", "misses_new_year"),
        ("leap", "02-01 02-29", "waits_for_leap_day"),
        ("winter", "2023-12-01 2025-01-01", "longer_than_weather"),
        ("winter", "12-30 03-01 Wednesday", "ends_with_weather"),
    ],
)
def test_a_period_that_the_engine_would_get_wrong_is_refused(weather_of, source, periods, code):
    with pytest.raises(InputError) as refusal:
        planned(model_with(periods), weather_of(source))
    assert refusal.value.message.code == f"period.{code}"


@pytest.mark.parametrize("periods", ["2024-02-29 2024-03-01", "2024-02-28 2024-02-29"])
def test_adaptive_comfort_cannot_begin_or_end_on_the_day_that_it_leaves_out(weather_of, periods):
    with pytest.raises(InputError, match="Use 28 February or 1 March"):
        planned(model_with(periods) + ADAPTIVE, weather_of("leap"))


@pytest.mark.parametrize(
    ("periods", "expected"),
    [
        ("2024-01-01 2024-12-31", set()),
        ("2024-01-01 2025-01-01", {"wraps"}),
        ("2024-01-01 2025-12-31", {"wraps", "run_without_leap_day"}),
        ("2024-03-01 2025-03-01", {"wraps", "run_without_leap_day"}),
    ],
)
def test_the_notes_of_a_period_that_repeats_its_weather(weather_of, periods, expected):
    codes = {code.removeprefix("period.") for code in note_codes(model_with(periods), weather_of("leap"))}
    assert codes & {"wraps", "run_without_leap_day", "weather_without_leap_day"} == expected


@needs_engine
@pytest.mark.parametrize(
    ("source", "period", "mondays", "sunday"),
    [
        ("leap", "2024-01-01 2024-03-31", ["01-08", "03-25"], "03-10"),
        pytest.param("fiscal", "2024-12-01 2025-03-31", ["01-13", "03-31"], "03-09", marks=slow),
        pytest.param("typical", "2021-12-31 2022-03-31", ["01-10", "03-28"], "03-13", marks=slow),
    ],
)
def test_dates_by_rule_fall_on_their_weekdays(tmp_path, weather_of, source, period, mondays, sunday):
    text = NO_BUILDING + RULES + run_period(*period.split(), tail="No, No, No, Yes, Yes")
    noons = eaplugin.run(write(tmp_path / "model.idf", text), weather_of(source)).series().at_time("12:00")
    dates = noons.index.strftime("%m-%d")
    assert list(dates[noons.filter(like="Day Type").iloc[:, 0] == HOLIDAY]) == mondays
    assert dates[noons.filter(like="Daylight Saving").iloc[:, 0] == 1][0] == sunday


@needs_engine
@slow
def test_the_weekend_rule_moves_no_friday_after_new_year(tmp_path, weather_of):
    text = NO_BUILDING + run_period("2023-04-01", "2024-03-31", tail=WITH_WEEKEND_RULE)
    day_types = eaplugin.run(write(tmp_path / "model.idf", text), weather_of("fiscal leap")).series("Day Type")
    noons = day_types.at_time("12:00").iloc[:, 0]
    assert noons["2024-02-23":"2024-02-26"].tolist() == [SUNDAY, 7, SUNDAY, 2]  # the Emperor's Birthday is a Friday
    assert noons["2023-09-23":"2023-09-25"].tolist() == [7, SUNDAY, SUNDAY]  # the equinox is a Saturday


def test_rules_that_no_one_date_can_replace_get_notes(weather_of):
    text = NO_BUILDING + RULES + run_period("2023-04-01", "2025-03-31", tail=WITH_WEEKEND_RULE)
    assert {"period.rule_misplaced", "period.weekend_rule_unsure"} <= set(note_codes(text, weather_of("two years")))
