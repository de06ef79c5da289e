import re

import pandas as pd
import pytest
from helpers import SHARED, jma_text, made_up_weather, needs_shared
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from eaplugin import InputError, Remark, WeatherProvider

TABLE = made_up_weather("2021-05-01", 3)
TEXT = jma_text(TABLE)


def split_dates(text):
    """JMA's other layout: 年,月,日,時 with hours from 1 to 24."""
    lines = text.splitlines()
    head = [*lines[:2], *(",,," + line for line in lines[2:6])]
    head[3] = lines[3].replace("年月日時", "年,月,日,時")
    rows = [
        f"{t.year},{t.month},{t.day},{t.hour + 1},{line.partition(',')[2]}"
        for t, line in zip(TABLE.index, lines[6:], strict=True)
    ]
    return "\n".join(head + rows)


def test_times_units_and_heights(from_text):
    weather = from_text(jma_text(TABLE, "札幌"), encoding="cp932")
    frame = weather.frame()
    assert weather.site.name == "Sapporo" and "observed" in weather.description
    assert frame.index[0] == pd.Timestamp("2021-05-01 01:00+09:00")
    assert_allclose(
        frame[["temp_air", "wind_direction", "precipitation"]], TABLE[["temp_air", "wind_direction", "precipitation"]]
    )
    assert_allclose(frame.ghi.iloc[7:16], TABLE.ghi.iloc[7:16], atol=1.4)
    assert_allclose(frame.wind_speed, TABLE.wind_speed * (10 / 59.7) ** 0.25, atol=0.005)
    assert_allclose(frame.pressure, TABLE.pressure + 105, atol=2)  # the barometer is 8.8 m above the ground


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (split_dates, "cp932"),
        (lambda text: text.replace(":00:00", ":00").replace("\r\n", ",,\n"), "utf-8-sig"),
        (lambda text: text.replace(" 0:00:00", "").replace("/", "-").replace(",", "\t"), "utf-16"),
        (lambda text: text.replace("東京", "東京（北の丸）"), "cp932"),
    ],
)
def test_a_resaved_file_gives_the_same_weather(from_text, change, encoding):
    assert_frame_equal(from_text(change(TEXT), encoding=encoding).frame(), from_text(TEXT).frame())


def test_doubtful_values_are_not_used(from_text):
    weather = from_text(re.sub(r"(2021/5/2 10:00:00),[\d.]+,8", r"\1,55,2", TEXT))
    assert weather.at("05-02 10:00").temp_air < 30
    assert weather.remarks().temp_air.iloc[33] == Remark.SHORT_GAP


def test_a_station_names_the_place_of_an_unknown_one(from_text):
    with pytest.raises(InputError, match=r"from 世田谷.*--station"):
        from_text(jma_text(TABLE, "世田谷"))
    assert "世田谷 is assumed to be at Tokyo" in from_text(jma_text(TABLE, "世田谷"), station=3630).notes[0]
    with pytest.raises(InputError, match=r"from Tokyo \(3630\), not from Sendai"):
        from_text(TEXT, station="仙台")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT.replace("年月日時", "年月日"), "has daily values.*時別値"),
        (TEXT.replace("2021/5/2 10:00:00", "2021/5/2 9:00:00"), "line 40: .he time repeats"),
        (TEXT.replace("2021/5/2 10:00:00", "2021/5/2 10:10:00"), "line 40: .he time should be a whole hour"),
        (TEXT.replace("2021/5/4 0:", "2121/5/4 0:"), "lacks most rows"),
        (TEXT[:-40], "line 78: The row is cut short"),
        (TEXT.replace(",北西,", ",NW,"), "風向 should be"),
    ],
    ids=lambda value: value[:30] if value.isascii() else "",
)
def test_bad_files_are_refused_with_their_cause(from_text, text, message):
    with pytest.raises(InputError, match=message):
        from_text(text)


@needs_shared
@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("daily_all_elements_tokyo_cp932", "daily values"),
        ("hourly_ghi_tokyo_2018", "no air temperature"),
        ("hourly_multistation_literal_excel_resaved", "several stations.*小河内"),
        ("hourly_splitdate_temp_sakata", "has no humidity"),
    ],
)
def test_real_downloads_that_cannot_serve(name, message):
    with pytest.raises(InputError, match=message):
        WeatherProvider.from_file(SHARED / "data" / "jma_samples" / f"{name}.csv")
