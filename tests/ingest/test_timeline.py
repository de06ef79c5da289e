import datetime as dt
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from ingest_inputs import NAN, ORIGIN, TOKYO, array, minutes, refused
from numpy.testing import assert_array_equal

from eaplugin.ingest.timeline import Reading, date_since_1970, day_numbers, lacks_most_rows, lay_out, midnight

DAY = minutes("2021-05-13")


def rows(first=0, count=24, step=60, name="a.csv", **origin):
    """Rows from `first` steps after the start of 13 May, whose temperature is the number of their step."""
    numbers = first + np.arange(count)
    return Reading(TOKYO, replace(ORIGIN, name=name, **origin), step, DAY + step * numbers, {"temp_air": 1.0 * numbers})


def test_day_numbers_are_those_of_the_calendar():
    dates = [(1700, 1, 1), (1970, 1, 2), (2000, 2, 29), (2250, 12, 31)]
    days, wrong = day_numbers(*np.array(dates, dtype=float).T)
    assert days.tolist() == [(dt.date(*date) - dt.date(1970, 1, 1)).days for date in dates] and not wrong.any()
    assert date_since_1970(int(days[2])) == dt.date(2000, 2, 29) and midnight(dt.date(1970, 1, 3)) == 2880


def test_dates_that_do_not_exist():
    years = [(1699, 1, 1), (2251, 1, 1), (2000.5, 1, 1), (NAN, 1, 1)]
    months = [(2000, 0, 1), (2000, 13, 1), (2000, 1.5, 1)]
    days = [(2000, 1, 0), (2000, 1, 32), (2000, 1, 1.5), (1900, 2, 29), (2000, 4, 31)]
    assert day_numbers(*np.array(years + months + days).T)[1].all()


def test_a_row_belongs_to_the_year_in_which_it_begins():
    starts = minutes("2021-01-01") + np.array([-60, 0])
    reading = Reading(TOKYO, ORIGIN, 60, starts, {"ghi": array(1, 2)}, {"ghi": np.array([3, 4])})
    assert reading.years.tolist() == [2020, 2021]
    part = reading.within([2021])
    assert (part.starts.tolist(), part.values["ghi"].tolist(), part.remarks["ghi"].tolist()) == ([starts[1]], [2], [4])


def test_a_day_that_lacks_three_hours_is_kept():
    weather = lay_out([rows(180, 3 * 1440 - 360, step=1)])
    assert (weather.first_day, weather.days, weather.origin.notes) == (dt.date(2021, 5, 13), 3, ())
    assert_array_equal(weather.table.temp_air.iloc[[179, 180, -181, -180]], [NAN, 180, 4139, NAN])


def test_a_day_that_lacks_more_is_dropped():
    weather = lay_out([rows(181, 3 * 1440 - 362, step=1)])
    assert weather.first_day == dt.date(2021, 5, 14) and weather.table.temp_air.tolist() == list(range(1440, 2880))
    [note] = weather.origin.notes
    assert (note.code, note.values["rows"]) == ("timeline.part_of_day_dropped", 2 * 1259)


def test_part_of_a_day_needs_three_hours():
    weather = lay_out([rows(1380, 180, step=1)])
    assert (weather.first_day, weather.days) == (dt.date(2021, 5, 13), 2)
    [note] = weather.origin.notes
    assert (note.code, note.values["hours"]) == ("timeline.no_whole_day", 3)
    assert lay_out([rows(21, 3)]).days == 1
    with refused("timeline.too_short", "179 minute.* from 2021-05-13T10:00"):
        lay_out([rows(600, 179, step=1)])


def test_a_period_may_be_four_times_its_rows_and_eight_days():
    assert not lacks_most_rows(4000 + 8 * 1440, 1000) and lacks_most_rows(4001 + 8 * 1440, 1000)
    assert lay_out([rows(), rows(15 * 24)]).days == 16
    with refused("timeline.lacks_most_rows", "from 2021-05-13 to 2021-05-29"):
        lay_out([rows(), rows(16 * 24)])


def test_sixty_years_are_the_most():
    assert lay_out([rows(0, 24 * 366 * 60)]).days == 366 * 60
    with refused("timeline.too_long", "60 years"):
        lay_out([rows(0, 24 * 366 * 60 + 24)])


def test_files_may_split_a_record_by_time_and_by_element():
    first = rows(notes=("x",), files=(Path("a"),), finished=True)
    second = rows(12, 36, name="b.csv", credit="another", notes=("x", "y"), files=(Path("b"),))
    wind = replace(rows(), values={"wind_speed": np.ones(24)}, remarks={"wind_speed": np.full(24, 2)})
    weather = lay_out([first, second, wind])
    assert weather.table.temp_air.tolist() == list(range(48))
    assert_array_equal(weather.table.wind_speed, [1] * 24 + [NAN] * 24)
    assert weather.remarks.wind_speed.tolist() == [2] * 24 + [0] * 24 and not weather.remarks.temp_air.any()
    joint = {"credit": "a credit; another", "notes": ("x", "y"), "files": (Path("a"), Path("b"))}
    assert weather.origin == replace(ORIGIN, name="a.csv and 2 more files", **joint)


@pytest.mark.parametrize(
    ("natures", "joint"),
    [(("synthetic", "synthetic"), "synthetic"), (("observed", "synthetic"), "given"), (("given", "observed"), "given")],
)
def test_files_are_of_a_nature_only_if_all_are(natures, joint):
    origin = lay_out([rows(nature=nature) for nature in natures]).origin
    assert (origin.nature, origin.name) == (joint, "a.csv and 1 more file")


@pytest.mark.parametrize(("finished", "others", "remark"), [(True, 0, 6), (False, 0, 0), (True, 1, 0)])
def test_only_a_finished_table_alone_keeps_the_remarks_of_empty_cells(finished, others, remark):
    empty = replace(rows(finished=finished), values={"albedo": np.full(24, NAN)}, remarks={"albedo": np.full(24, 6)})
    assert set(lay_out([empty] + [rows()] * others).remarks.albedo) == {remark}


def test_files_that_are_not_of_one_record_are_refused():
    other = rows(name="b.csv")
    lay_out([rows(), replace(other, site=replace(TOKYO, latitude=35.69 + 0.179))])  # 19.9 km
    lay_out([rows(), replace(other, values={"temp_air": np.arange(24) + 9e-7})])
    for change, code, words in [
        ({"site": replace(TOKYO, name="North", latitude=35.69 + 0.181)}, "different_places", "Tokyo and North"),
        ({"site": replace(TOKYO, utc_offset=8)}, "different_clocks", "a.csv and b.csv"),
        ({"step": 30}, "different_clocks", "--fill-from"),
        ({"origin": replace(ORIGIN, typical=True)}, "typical_and_real", "Leave one out"),
        ({"values": {"temp_air": np.arange(24.0).clip(0, 21.999998)}}, "files_disagree", "b.csv .* 2021-05-13T23:00"),
    ]:
        with refused(f"timeline.{code}", words):
            lay_out([rows(), replace(other, **change)])
