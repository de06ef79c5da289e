import io
import re

import numpy as np
import pandas as pd
import pvlib
import pytest
from helpers import CHICAGO, ENGINE_DATA, epw_text, made_up_weather, needs_engine
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from eaplugin import InputError, Remark, WeatherProvider

TABLE = made_up_weather("2021-05-01", 3)
TEXT = epw_text(TABLE)
LINES = TEXT.splitlines()


@needs_engine
@pytest.mark.parametrize("path", sorted((ENGINE_DATA / "weather").glob("*.epw")), ids=lambda path: path.stem[4:14])
def test_tmy3_files_read_as_pvlib_reads_them(path):
    theirs, meta = pvlib.iotools.read_epw(io.StringIO(path.read_text(encoding="latin-1")))
    weather = WeatherProvider.from_file(path, 60)
    ours = weather.source.table
    assert (weather.site.latitude, weather.site.utc_offset) == (meta["latitude"], meta["TZ"])
    assert ours.index[0].isoformat()[:16] == "2017-01-01T01:00" and len(ours) == 8760
    assert not any("stamped" in note or "time zone" in note for note in weather.notes)
    assert weather.frame("01-15", "01-15").precipitable_water.max() < 5  # the files' own are ten times too high
    assert_allclose(ours[["temp_air", "wind_speed"]], theirs[["temp_air", "wind_speed"]])
    assert_allclose(ours[["ghi", "dni", "dhi"]].sum(), theirs[["ghi", "dni", "dhi"]].sum(), rtol=0.005)


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (lambda text: text.replace("\n", "\r\n"), "utf-8-sig"),
        (lambda text: text.replace("\n", "\r"), "utf-16"),
        (lambda text: text.replace("\n", ",,,\n\n"), "utf-8"),
        (lambda text: text.replace(",", ";").replace(".", ","), "utf-8"),
        (lambda text: text.replace(",", "\t"), "utf-8"),
        (lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text), "utf-8"),
        (lambda text: "My weather\n" + text.lower(), "utf-8"),
        (lambda text: text.replace("COMMENTS 2,\n", ""), "utf-8"),
        (lambda text: text.replace(",999999999,", ",1E+09,"), "utf-8"),
        (lambda text: epw_text(TABLE, minute=0), "utf-8"),
    ],
)
def test_a_resaved_file_gives_the_same_weather(from_text, change, encoding):
    assert_frame_equal(from_text(change(TEXT), encoding=encoding).frame(), from_text(TEXT).frame())


@pytest.mark.parametrize(("name", "encoding"), [("東京", "cp932"), ("São Paulo", "latin-1"), ("Zürich", "latin-1")])
def test_place_names_in_older_encodings(from_text, name, encoding):
    assert from_text(TEXT.replace("Testville", name), encoding=encoding).site.name == name


def test_records_are_placed_by_their_order_in_the_hour(from_text):
    table = made_up_weather("2021-05-01", 2, 15)
    weather = from_text(epw_text(table, minute=0), 15)
    assert weather.at("05-01 00:15").temp_air == table.temp_air.iloc[0]
    assert weather.at("05-02 13:00").temp_air == table.temp_air["2021-05-02 12:45"]


def test_missing_codes_are_never_values(from_text):
    table = TABLE.assign(pressure=999999.0, dni=9999.0, dhi=9999.0, precipitation=999.0)
    table.loc["2021-05-02 10:00", ["temp_air", "relative_humidity", "wind_speed", "wind_direction", "ghi"]] = (
        99.9,
        999,
        999,
        999,
        9999,
    )
    weather = from_text(epw_text(table))
    frame, remarks = weather.frame(), weather.remarks()
    assert (
        frame.temp_air.max() < 30 and frame.wind_speed.max() <= 6 and frame.ghi.max() < 1100 and frame.dni.max() < 1000
    )
    assert frame.precipitation.sum() == 0 and any("precipitation" in note for note in weather.notes)
    assert_allclose(frame.pressure, 101025, atol=2)
    assert (remarks.pressure == Remark.ESTIMATED).all() and remarks.temp_air.iloc[34] == Remark.SHORT_GAP


def test_humidity_as_a_fraction_is_refused(from_text):
    with pytest.raises(InputError, match=r"no humidity.*not percentages"):
        from_text(epw_text(TABLE.assign(relative_humidity=0.65)))


def test_a_typical_year_keeps_its_weekday_and_leap_day(from_text, leap_table):
    mixed = re.sub(r"(?m)^2020,([357]),", r"1987,\1,", epw_text(leap_table)).replace("Wednesday", "Monday")
    first = from_text(mixed).source.first_day
    assert (first.strftime("%A %m-%d"), first.year % 4) == ("Monday 01-01", 0)


def test_unused_global_irradiance_is_rebuilt_from_its_parts(from_text):
    weather = from_text(epw_text(TABLE.assign(ghi=0)))
    assert_allclose(weather.frame().dni, TABLE.dni, atol=0.01)
    assert "ghi is 0 throughout" in weather.notes[0]


def test_rows_stamped_an_hour_early_are_moved_and_it_is_said(from_text):
    truth = made_up_weather("2021-01-01", 365, 30)
    early = pd.DataFrame(np.roll(truth, -2, axis=0), truth.index, truth.columns)
    weather = from_text(epw_text(early), 30)
    assert "an hour early" in weather.notes[0]
    assert_allclose(weather.source.table[["temp_air", "dni"]], truth[["temp_air", "dni"]])


def test_a_station_adds_holidays_but_cannot_move_a_file(from_text, tmp_path):
    assert "Constitution Day" not in from_text(TEXT).to_epw("a.epw").read_text(encoding="utf-8")
    assert "Constitution Day,5/3" in from_text(TEXT, station="Tokyo").to_epw("a.epw").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=r"km from Sapporo"):
        from_text(TEXT, station="Sapporo")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (LINES[:8], "rows of weather"),
        (LINES[:50], "line 50: The last row is not at the end of a day"),
        ([*LINES[:-1], LINES[-1][:30]], "line 80: The row ends before"),
        ([*LINES[:20], *LINES[19:]], "line 20: .* missing or doubled"),
        ([*LINES[:20], LINES[21], LINES[20], *LINES[22:]], "line 22: .he time repeats or goes back"),
        (
            [*LINES[:8], LINES[8].replace(",?,", ",?,warm"), *LINES[9:]],
            r"line 9: field 7 \(temp_air\) should be a number",
        ),
        ([*LINES[:8], LINES[8].replace("2021,5,1,1,", "2021,5,1,0,"), *LINES[9:]], "line 9: An EPW's hour"),
        ([*LINES[:8], LINES[8].replace("2021,5,1,", "2021,2,30,"), *LINES[9:]], "line 9: There is no such"),
        ([*LINES[:8], LINES[8].replace(",?,", ',?,"1,2",'), *LINES[9:]], "line 9: The row has more than"),
        ([*LINES[:8], LINES[8].replace(",?,", ",?,0,"), *LINES[9:]], "line 9: The row has more than"),
        (["LOCATION,Somewhere,35,139", *LINES[1:]], "LOCATION line should"),
        (["a,b", "1,2"], "neither an EPW"),
        (["\0\1\2"], "not a text file"),
        ([], "is empty"),
    ],
)
def test_bad_files_are_refused_with_their_cause(from_text, lines, message):
    with pytest.raises(InputError, match=f"source.txt.*{message}"):
        from_text("\n".join(lines))


@needs_engine
def test_a_year_cut_at_a_day_s_end_is_named(from_text):
    weather = from_text("\n".join(CHICAGO.read_text(encoding="latin-1").splitlines()[: 8 + 240]))
    assert "cover 10 days" in weather.notes[0]
