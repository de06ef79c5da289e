"""Years for any place, from a user's normals, and from observed years."""

import numpy as np
import pandas as pd
import pytest
from helpers import cli, jma_text, made_up_weather, write
from numpy.testing import assert_allclose

from eaplugin import InputError, Remark, WeatherProvider
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.positions import parse_site
from eaplugin.sources.station_lookup import find_station


def by_month(weather):
    table = weather.source.table
    return table.groupby((table.index - pd.Timedelta(minutes=1)).month)


def test_the_elements_go_together_and_new_year_is_no_jump(tokyo):
    table = tokyo.source.table
    days = table.groupby(np.arange(8760) // 24).mean()
    days -= days.rolling(31, center=True, min_periods=1).mean()
    together = days.corr()["ghi"]
    assert together.relative_humidity < -0.5 and together.total_sky_cover < -0.6 and together.precipitation < -0.3
    assert days.pressure.autocorr() > 0.3 and days.wind_speed.corr(days.pressure) < 0
    for name in ("temp_air", "relative_humidity", "pressure", "wind_speed"):
        assert abs(table[name].iloc[0] - table[name].iloc[-1]) < table[name].diff().abs().quantile(0.99)
    points = (np.round(table.wind_direction[:744] / 22.5) * 22.5).mode()[0]
    assert points == monthly_normals(find_station(3630))["wind_direction"][0]


def test_an_island_s_days_vary_less_than_the_mainland_s(tokyo):
    def spread(weather):
        days = weather.source.table.temp_air.groupby(np.arange(8760) // 24).mean()
        return (days - days.rolling(31, center=True).mean()).std()

    assert spread(WeatherProvider.from_station("Ishigakijima")) < 0.75 * spread(tokyo)


def test_a_mesh_code_is_the_middle_of_its_square():
    site, notes = parse_site("5339-46-11")
    assert (site.latitude, site.longitude) == pytest.approx((35.67917, 139.76875), abs=1e-5) and "elevation" in notes[0]
    assert parse_site("53394611,120")[0].elevation == 120


@pytest.mark.parametrize(
    ("site", "message"),
    [
        ("37.57,126.98", "only for places in Japan"),
        ("35.18,129.07", "only for"),
        ("139.7,35.7", "not a place"),
        ("35,nan", "not a place"),
    ],
)
def test_far_and_impossible_places_are_refused(site, message):
    with pytest.raises(InputError, match=message):
        WeatherProvider.from_site(site)


def test_a_user_s_own_normals(tmp_path):
    own = pd.DataFrame(monthly_normals(find_station("Kofu")), pd.RangeIndex(1, 13, name="month"))
    own[["temp_mean", "temp_max", "temp_min"]] += 2
    write(tmp_path / "own.csv", own[::-1].to_csv())
    weather = WeatherProvider.from_site("35.7,138.5,300", normals="own.csv")
    assert_allclose(by_month(weather)[["temp_air", "wind_speed"]].mean(), own[["temp_mean", "wind_speed"]], atol=0.05)
    european = own.to_csv(sep=";", decimal=",", index=False).replace("\n", "\nC;C;C;%\n", 1)
    again = WeatherProvider.from_site("35.7,138.5,300", normals=write(tmp_path / "own.csv", european))
    assert again.source.table.equals(weather.source.table)
    write(tmp_path / "own.csv", "月,平均気温(℃)\n" + "".join(f"{m}月,{t}\n" for m, t in own.temp_mean.items()), "cp932")
    partly = WeatherProvider.from_station("Kofu", normals="own.csv", anemometer=30)
    assert_allclose(by_month(partly).temp_air.mean(), own.temp_mean, atol=0.05)
    assert "lacks temp_max" in partly.notes[0] and "--anemometer has no effect on own.csv" in partly.notes[1]
    dull = WeatherProvider.from_station("Kofu", normals=write(tmp_path / "own.csv", (0.6 * own.sunshine).to_csv()))
    assert 0.7 < dull.source.table.ghi.mean() / partly.source.table.ghi.mean() < 0.85
    for wrong, message in (
        (own[1:], "twelve rows"),
        (own.rename(columns={"wind_speed": "wind_speed (km/h)"}), "should be in m/s, but is in km/h"),
        (own.assign(daily_mj=30), "month 1: radiation"),
        (own.assign(temp_max=0), "between the mean"),
        (own.assign(wind_direction=15), "look like the sixteen points"),
        (own.assign(precipitation="E"), "precipitation should lie between"),
    ):
        with pytest.raises(InputError, match=message):
            WeatherProvider.from_station("Kofu", normals=write(tmp_path / "own.csv", wrong.to_csv()))


def test_a_standard_year_takes_each_month_from_its_most_typical_year(tmp_path):
    # Each month is usual in one year only: 2016 for February, June and so on. The others are colder or warmer.
    for year in range(2015, 2019):
        table = made_up_weather(f"{year}-01-01", 366 if year == 2016 else 365, seed=year)
        table["temp_air"] += np.array([0, -4, 1, 3])[(table.index.month + 2 - year) % 4]
        table["wind_direction"] = 22.5 * (year - 2010)
        write(
            tmp_path / "years" / f"{year}.csv",
            jma_text(table.round(1).assign(precipitation=0.0, wind_speed=3.0, relative_humidity=60)),
            "cp932",
        )
    weather = WeatherProvider.from_file("years", 60, standard_year=True)
    source, chosen = weather.source, [int(word[:4]) for word in weather.notes[0].split()[4::2]]
    assert source.origin.typical and source.days == 365 and str(source.first_day) == "2017-01-01"
    assert (np.array([0, -4, 1, 3])[(np.arange(3, 15) - chosen) % 4] ** 2 <= 1).all()
    assert (by_month(weather).wind_direction.median() / 22.5 + 2010).tolist() == chosen
    joints = source.remarks.temp_air.to_numpy() == Remark.SMOOTHED
    joint = 24 * int(np.cumsum([31, 28, 31, 30, 31, 30])[2 + int(np.flatnonzero(np.diff(chosen[2:]))[0])])
    assert np.flatnonzero(joints[joint - 12 : joint + 12]).tolist() == list(range(6, 18))
    assert (np.abs(np.diff(source.table.wind_direction[joint - 7 : joint + 7])) < 7).all()
    same = WeatherProvider.from_station(3630, 60, year="2015-2018", standard_year=True, data_dir="years")
    assert same.source.table.equals(source.table)
    with pytest.raises(InputError, match="at least 3 whole years"):
        WeatherProvider.from_file("years", year="2015-2016", standard_year=True)


def test_stations_are_found_by_nearness_and_a_wrong_one_gets_suggestions():
    lines = cli("stations", "35.45,139.65").stdout.splitlines()
    assert len(lines) == 6 and "Yokohama" in lines[1] and "1 km" in lines[1]
    assert "Sapporo" in cli("stations", "さっぽろ").stdout
    with pytest.raises(InputError, match="Did you mean Sapporo"):
        WeatherProvider.from_station("Saporo")
