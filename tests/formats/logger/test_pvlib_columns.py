"""Units, missing codes and dates in small tables with pvlib's labels. The units are those of the TMY manuals."""

import numpy as np
import pandas as pd
import pytest
from ingest_inputs import NAN, TOKYO, minutes, refused
from numpy.testing import assert_equal

from eaplugin.formats.epw.fields import FIELDS
from eaplugin.formats.logger.pvlib_columns import EPW, TMY2
from eaplugin.formats.logger.pvlib_tables import read_pvlib_table, recognised_columns
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.table import table_from_frame

EPW_LABELS = {"etr": 9999, "etrn": 9999, "ghi_infrared": 300}


def read(frame, **layout):
    table = table_from_frame(frame, "table")
    return read_pvlib_table(table, recognised_columns(table), Layout(**layout), lambda offset: TOKYO)


def dated(*times, **columns):
    """Rows of (year, month, day, hour)."""
    return pd.DataFrame(times, columns=["year", "month", "day", "hour"]).assign(**(columns or EPW_LABELS))


def tmy2(**columns):
    return dated((99, 1, 1, 1), (99, 1, 1, 2), DryBulb=205, RHum=50, **columns)


def tmy3(columns):
    return pd.DataFrame({"Date (MM/DD/YYYY)": "01/02/1988", "Time (HH:MM)": ["23:00", "24:00"]} | columns)


@pytest.mark.parametrize(
    ("label", "written", "element", "values"),
    [
        ("DewPoint", [105, -5], "temp_dew", [10.5, -0.5]),
        ("GHillum", [1, 1000], "global_illuminance", [100, 100_000]),
        ("DNillum", [1, 1000], "direct_illuminance", [100, 100_000]),
        ("DHillum", [1, 500], "diffuse_illuminance", [100, 50_000]),
        ("Zenithlum", [10_000, 9999], "zenith_luminance", [100_000, NAN]),
        ("Zenithlum", [99999, 999999], "zenith_luminance", [NAN, NAN]),
        ("Pressure", [1013, 900], "pressure", [101300, 90000]),
        ("Wspd", [35, 0], "wind_speed", [3.5, 0]),
        ("Hvis", [9998, 9999], "visibility", [999.8, NAN]),
        ("CeilHgt", [99998, 99999], "ceiling_height", [99998, NAN]),
        ("Pwat", [25, 0], "precipitable_water", [2.5, 0]),
        ("SnowDepth", [998, 999], "snow_depth", [998, NAN]),
    ],
)
def test_tmy2_s_units(label, written, element, values):
    reading = read(tmy2(**{label: written}))
    assert_equal(reading.values[element], values)
    assert reading.values["temp_air"][0] == 20.5 and reading.starts[0] == minutes("1999-01-01")


def test_tmy3_s_units_and_zone():
    frame = tmy3({"Pressure (mbar)": [1013, -9900], "Hvis (m)": 16100})
    reading = read(frame)
    assert_equal([reading.values["pressure"], reading.values["visibility"]], [[101300, NAN], [16.1, 16.1]])
    assert reading.starts[0] == minutes("1988-01-02T22:00") and reading.origin.japanese_holidays
    index = pd.date_range("1988-01-02 23:00", periods=2, freq="h", tz="Etc/GMT-7")
    assert read(frame.set_axis(index)).starts[0] == read(frame, time_zone="+7").starts[0] == minutes("1988-01-03")
    assert read(frame.set_axis(index)[1:]).starts[0] == minutes("1988-01-03T01:00")
    assert read(frame.set_axis(index.tz_convert("UTC"))).starts[0] == reading.starts[0]


def test_a_logger_s_table_is_not_taken_for_pvlib_s():
    def columns(index=None, **labels):
        frame = dated((2021, 5, 13, 1), **labels)
        return recognised_columns(table_from_frame(frame.set_axis(pd.DatetimeIndex([index])) if index else frame, ""))

    assert columns(**EPW_LABELS) is columns("2021-05-13 00:00", temp_air=1) is EPW
    assert columns(DewPoint=1, Wspd=1) is TMY2
    assert columns(etr=1, etrn=1) is columns(DryBulb=1) is columns(RHum=1) is None
    assert columns("2021-05-13 01:00", temp_air=1) is columns("2021-05-13 00:00", volts=1) is None


def test_the_user_may_choose_other_columns():
    values = read(tmy2(DewPoint=100, mine=7), columns={"temp_air": "DewPoint", "ghi": "mine", "relative_humidity": ""})
    assert_equal([values.values[name][0] for name in ("temp_air", "ghi", "relative_humidity")], [10, 7, NAN])
    with refused("pvlib.no_column"):
        read(tmy2(), columns={"ghi": "mine"})


@pytest.mark.parametrize(
    ("times", "starts", "is_typical"),
    [
        ([(2020, 12, 31, 24), (2021, 1, 1, 1)], ["2020-12-31T23", "2021-01-01"], False),
        ([(2021, 2, 28, 24), (2021, 3, 1, 1)], ["2021-02-28T23", "2021-03-01"], False),
        ([(2020, 3, 30, 24), (2020, 4, 1, 1)], ["2020-03-30T23", "2020-04-01"], False),
        ([(2020, 2, 28, 24), (2020, 3, 1, 1)], ["2017-02-28T23", "2017-03-01"], True),
        ([(1985, 1, 31, 24), (1991, 2, 1, 1)], ["2017-01-31T23", "2017-02-01"], True),
        ([(2021, 2, 28, 24), (2021, 2, 29, 1)], ["2016-02-28T23", "2016-02-29"], True),
        ([(1985, 12, 1, 1), (1991, 1, 1, 1), (1988, 2, 29, 1)], ["2015-12-01", "2016-01-01", "2016-02-29"], True),
        ([(2021, 5, 1, 0)] * 2 + [(2021, 5, 1, 1)] * 2, ["2021-04-30T23", "2021-04-30T23:30", "2021-05-01"], False),
    ],
)
def test_real_and_typical_years(times, starts, is_typical):
    reading = read(dated(*times))
    assert reading.starts[: len(starts)].tolist() == list(map(minutes, starts))
    assert reading.origin.typical == is_typical


@pytest.mark.parametrize(
    ("times", "code", "row"),
    [
        ([(2021, 5, 1, 24), (2021, 5, 1, 25)], "no_such_hour", 1),
        ([(2021, 2, 30, 1)], "no_such_day", 0),
        ([(2021, 5, 1, hour) for hour in (1, 2, 3, 3)], "uneven_hour", 2),
        ([(2021, 5, 1, 1)] * 7, "uneven_hour", 0),
        ([(2021, 5, 1, 2), (2021, 5, 1, 1)], "goes_back", 1),
    ],
)
def test_wrong_times_are_refused(times, code, row):
    with refused(f"pvlib.{code}", f"row {row} "):
        read(dated(*times))


def test_remarks_are_read_only_from_our_own_rows():
    frame = dated((2021, 5, 1, 1), (2021, 5, 1, 2))
    remarks = read(frame.assign(data_source_unct=["R6" + "1" * (len(FIELDS) - 1), "?9"])).remarks
    assert np.array(list(remarks.values())).T.tolist() == [[6] + [1] * (len(FIELDS) - 1), [0] * len(FIELDS)]
    assert not any(codes.any() for codes in read(frame.assign(data_source_unct="?9")).remarks.values())
