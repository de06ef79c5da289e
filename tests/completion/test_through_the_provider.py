"""The completion as users meet it: files and tables with gaps, read by a provider."""

import numpy as np
import pandas as pd
import pytest
from helpers import SHARED, epw_text, jma_text, made_up_weather, needs_shared, write
from numpy.testing import assert_allclose

from eaplugin import InputError, Remark, WeatherProvider
from eaplugin.minutes.smooth_curve import fourier_curve
from eaplugin.physics.sunshine import sunshine_from_direct

TOKYO = "35.69,139.75,25"
HOURS = made_up_weather("2020-05-01", 20).drop(columns=["ghi_extra", "dni", "dhi"])
GAP = slice("2020-05-04 00:00", "2020-05-13 23:00")


def provider(table, step=60, **options):
    """Our tables are indexed by each interval's start."""
    return WeatherProvider.from_frame(table, step, **({"site": TOKYO, "stamps": "start"} | options))


def nearby(tmp_path, table, place="35.9,139.75,9,525"):
    return write(
        tmp_path / "near.epw", epw_text(table.assign(dni=9999, dhi=9999, ghi_extra=9999), f"Hill,-,-,-,0,{place}")
    )


def test_a_second_table_gets_its_own_place_clock_and_names(tmp_path):
    holed = HOURS.copy()
    holed.loc[GAP, "temp_air"] = np.nan
    write(tmp_path / "main.csv", jma_text(holed), "cp932")
    hill = (HOURS.temp_air - 3).set_axis((HOURS.index + pd.Timedelta(hours=1 - 9)).rename("time"))
    write(tmp_path / "msm.csv", hill.rename("TMP").to_csv())

    def filled(**options):
        return WeatherProvider.from_file("main.csv", 60, fill_from="msm.csv", columns={"temp_air": "TMP"}, **options)

    weather = filled(time_zone="UTC", fill_site="35.8,139.6,525")
    assert_allclose(weather.frame().temp_air[75:308], HOURS.temp_air[75:308], atol=0.01)
    assert "500 m higher" in " ".join(weather.notes) and "local standard time" not in " ".join(weather.notes)
    notes = " ".join(filled().notes)
    assert all(words in notes for words in ("--fill-site", "read as local standard time", "not in the afternoon"))
    with pytest.raises(InputError, match="--fill-from, which is missing"):
        provider(HOURS, fill_site=TOKYO)


def test_a_short_gap_is_a_line_and_the_wind_turns_the_short_way():
    holed = HOURS.copy()
    holed.iloc[29:34, holed.columns.get_loc("wind_direction")] = 340, np.nan, np.nan, np.nan, 20
    holed.iloc[29:32, holed.columns.get_loc("precipitation")] = 1, np.nan, 2
    weather = provider(holed)
    assert_allclose(weather.frame().wind_direction.iloc[30:33] % 360, [350, 0, 10])
    assert weather.frame().precipitation.iloc[30] == 1.5
    assert set(weather.remarks().wind_direction.iloc[30:33]) == {Remark.SHORT_GAP}


def test_a_long_gap_comes_from_the_second_source_with_lapse_rate_and_joints(tmp_path):
    other = made_up_weather("2020-05-01", 20, seed=2)
    holed = HOURS.copy()
    holed.loc[GAP] = np.nan
    with pytest.raises(InputError, match=r"Gaps of more than 7 days.*--fill-from"):
        provider(holed)
    weather = provider(holed, fill_from=nearby(tmp_path, other))
    frame, remarks = weather.source.table, weather.source.remarks
    inner = slice(74, 310)
    assert_allclose(frame.temp_air[inner], other.temp_air[inner] + 3)
    assert_allclose(
        frame[["wind_speed", "wind_direction", "precipitation"]][inner],
        other[["wind_speed", "wind_direction", "precipitation"]][inner],
    )
    assert_allclose(frame.ghi[82:302], other.ghi[82:302], atol=0.01)  # the joints are the gap's first and last daylight
    assert_allclose(frame.pressure[inner] / other.pressure.to_numpy()[inner], 1.06, atol=0.003)
    for joint in (slice(71, 75), slice(309, 313)):
        assert_allclose(np.diff(frame.temp_air[joint], 2), 0, atol=1e-9)
    assert remarks.temp_air[71:75].tolist() == [0, 4, 4, 2]
    assert "near.epw" in " ".join(weather.notes)


def test_absent_humidity_comes_from_the_second_source_as_vapour_or_as_it_is(tmp_path):
    dry = HOURS.drop(columns="relative_humidity")
    alike = provider(dry, fill_from=nearby(tmp_path, HOURS.assign(temp_air=HOURS.temp_air - 3.5)))
    assert_allclose(alike.frame().relative_humidity.to_numpy() / HOURS.relative_humidity, 0.97, atol=0.003)
    unlike = provider(dry, fill_from=nearby(tmp_path, HOURS))
    assert_allclose(unlike.frame().relative_humidity, HOURS.relative_humidity)
    assert set(unlike.remarks().relative_humidity) == {Remark.LONG_GAP}


@pytest.mark.parametrize(
    ("first", "place", "message"),
    [("2021-05-01", "35.9,139.75,9,5", "cannot fill"), ("2020-05-01", "43,141,9,5", "km from")],
)
def test_a_second_source_of_another_time_or_place_is_refused(tmp_path, first, place, message):
    with pytest.raises(InputError, match=message):
        provider(HOURS, fill_from=nearby(tmp_path, made_up_weather(first, 20), place))


def test_radiation_is_estimated_from_sunshine_and_sunshine_from_the_beam(tokyo):
    year = tokyo.source.table[
        ["temp_air", "relative_humidity", "wind_speed", "wind_direction", "precipitation", "sunshine_duration"]
    ]
    weather = WeatherProvider.from_frame(year, 60, station=3630)
    assert weather.source.table.ghi.sum() == pytest.approx(tokyo.source.table.ghi.sum(), rel=0.08)
    assert np.corrcoef(weather.source.table.ghi, tokyo.source.table.ghi)[0, 1] > 0.95
    assert weather.remarks("06-01", "06-01").ghi.iloc[11] == Remark.ESTIMATED
    assert "from its sunshine" in " ".join(weather.notes)
    assert_allclose(sunshine_from_direct(np.array([0, 0.1, 0.3, 0.7])), [0, 0.4345, 0.8749, 1], atol=1e-4)


@needs_shared
def test_radiation_from_real_sunshine():
    hours = WeatherProvider.from_file(SHARED / "data" / "jma_hourly" / "sendai_2019.csv").source.table
    estimated = WeatherProvider.from_frame(hours.drop(columns=["ghi", "dni", "dhi"]), station="Sendai").source.table
    assert estimated.ghi.sum() == pytest.approx(hours.ghi.sum(), rel=0.03)


def test_each_separation_model_is_its_own_and_keeps_global():
    direct = {
        name: provider(HOURS, separation=name).source.table
        for name in ("learned", "dirint", "erbs", "udagawa", "nagata", "watanabe")
    }
    assert len({round(table.dni.sum()) for table in direct.values()}) == 6
    for table in direct.values():
        assert_allclose(table.ghi, HOURS.ghi)
        assert np.corrcoef(table.dni, direct["dirint"].dni)[0, 1] > 0.9
        assert (table.dhi >= 0).all()
    with pytest.raises(InputError, match="dirint, erbs"):
        provider(HOURS, separation="perez2")


def test_files_that_split_a_year_s_elements_are_joined_and_must_agree(tmp_path):
    table = made_up_weather("2020-05-01", 3)
    write(tmp_path / "parts" / "a.csv", jma_text(table.assign(ghi=np.nan)), "cp932")
    write(tmp_path / "parts" / "b.csv", jma_text(table.assign(temp_air=np.nan)), "cp932")
    assert "filled" not in WeatherProvider.from_file("parts").description
    write(tmp_path / "c.csv", jma_text(table.assign(temp_air=table.temp_air + 5)), "cp932")
    with pytest.raises(InputError, match=r"c\.csv and another .* disagree on temp_air at 2020-05-01T01:00"):
        WeatherProvider.from_file(["parts", "c.csv"])


@pytest.fixture(scope="module")
def minutes():
    """Nine days of minutes, with one pressure for each day; the 5th is nearest the 8th in that."""
    table = WeatherProvider.from_station(3630, 1).frame("05-01", "05-09")
    table = table[
        ["temp_air", "relative_humidity", "ghi", "dni", "dhi", "wind_speed", "wind_direction", "precipitation"]
    ]
    table.attrs = {}
    pressure = 100_000 + 100 * np.array([0, 1, 2, 3, 9, 5, 6, 10, 7]).repeat(1440)
    return table.assign(pressure=pressure).tz_localize(None).shift(-1, "min")


def hourly_file(tmp_path, minutes):
    rows = minutes.resample("h")
    hours = rows.last().assign(
        **rows[["ghi", "dni", "dhi"]].mean(), precipitation=rows.precipitation.sum(), ghi_extra=9999
    )
    return write(tmp_path / "hours.epw", epw_text(hours))


def test_one_or_two_minutes_are_a_line_and_rain_repeats_its_neighbours(minutes):
    holed = minutes.copy()
    holed.iloc[599:603, holed.columns.get_loc("precipitation")] = 0.5, 0, 0, 1.0
    holed.iloc[600:602] = np.nan
    weather = provider(holed, 1)
    frame, remarks = weather.frame("05-01", "05-01"), weather.remarks("05-01", "05-01")
    for name in ("temp_air", "ghi"):
        assert_allclose(frame[name][599:603], np.linspace(*minutes[name].iloc[[599, 602]], 4), atol=0.006)
    assert frame.precipitation[600:602].tolist() == [0.5, 1.0]
    assert remarks.temp_air.value_counts().to_dict() == {0: 1438, 1: 2}


def test_a_long_gap_is_the_smooth_curve_plus_the_hour_of_the_day_nearest_in_pressure(minutes, tmp_path):
    gap = slice(4 * 1440 + 600, 4 * 1440 + 780)  # 10:00 to 13:00 on the 5th
    donor = slice(7 * 1440 + 600, 7 * 1440 + 780)
    holed = minutes.copy()
    holed.iloc[gap] = np.nan
    weather = provider(holed, 1, fill_from=hourly_file(tmp_path, minutes))
    frame = weather.frame()
    twilight = minutes.ghi.between(0.01, 50)
    kept = (holed.notna().all(axis=1) & ~twilight).to_numpy()
    assert_allclose(frame[list(minutes)][kept], minutes[kept], atol=0.011)
    assert (weather.remarks()[["temp_air", "ghi", "wind_speed"]][gap] == Remark.LONG_GAP).all(axis=None)

    rows = minutes.temp_air.to_numpy()[donor].reshape(3, 60)
    time = np.arange(60)
    random = np.concatenate([row - np.polyval(np.polyfit(time, row, 1), time) for row in rows])
    expected = fourier_curve(minutes.temp_air.to_numpy()[59::60], 60)[gap] + random
    expected[59::60] = minutes.temp_air[gap][59::60]
    assert_allclose(frame.temp_air[gap], expected, atol=0.006)
    for name in ("ghi", "dni", "precipitation"):
        assert_allclose(
            frame[name].to_numpy()[gap].reshape(3, 60).mean(axis=1), minutes[name][gap].resample("h").mean(), atol=0.02
        )


def test_part_of_an_hour_gets_what_the_hour_s_total_leaves(minutes, tmp_path):
    truth = minutes.copy()
    truth.iloc[2000:2010, truth.columns.get_loc("precipitation")] = 0.5
    holed = truth.copy()
    holed.iloc[2005:2030] = np.nan
    frame = provider(holed, 1, fill_from=hourly_file(tmp_path, truth)).frame()
    assert frame.precipitation[1980:2040].sum() == truth.precipitation[1980:2040].sum()
    assert frame.ghi[1980:2040].mean() == pytest.approx(truth.ghi[1980:2040].mean(), abs=0.02)


def test_without_a_donor_the_model_serves_and_follows_the_seed(minutes):
    holed = minutes[:2880].copy()
    holed.iloc[600:720] = holed.iloc[2040:2160] = np.nan
    first, again, other = (provider(holed, 1, seed=seed).frame() for seed in (1, 1, 2))
    assert first.equals(again)
    assert first.iloc[:, :24].notna().all(axis=None)
    assert (first.wind_speed != other.wind_speed)[600:720].mean() > 0.8
    assert first.temp_air[:600].equals(other.temp_air[:600])
    assert first.wind_speed[600:720].diff().abs().mean() > 0.1
