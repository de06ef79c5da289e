"""What a small station's observed year takes from the stations around it."""

import datetime as dt

import numpy as np
import pytest
from helpers import write
from jma_server import download_of, serving
from numpy.testing import assert_allclose

from eaplugin import InputError, WeatherProvider
from eaplugin.design.hours import basis
from eaplugin.physics import air
from eaplugin.sources.neighbour_choice import Neighbourhood
from eaplugin.sources.neighbours import weighted_mean
from eaplugin.sources.station_lookup import find_station

#: Nerima (51 m) and Haneda (6 m) lie near the observatories of Tokyo (25 m), Yokohama (39 m) and Kumagaya (30 m).
TOKYO, YOKOHAMA, KUMAGAYA = "s47662", "s47670", "s47626"
ESTIMATED = 5


@pytest.fixture(scope="module")
def small(leap_table):
    """What a small station observed in 2020. Its sunshine is empty at night, as in JMA's files."""
    sunshine = (3600 * (leap_table["dni"] / 600).clip(upper=1).round(1)).where(leap_table["ghi_extra"] > 0)
    return leap_table[["temp_air", "precipitation", "wind_speed", "wind_direction"]].assign(sunshine_duration=sunshine)


def put(tmp_path, name, table):
    write(tmp_path / "data" / f"{name}.csv", download_of(table, name).decode("cp932"), "cp932")


def year_of(station, **options):
    return WeatherProvider.from_station(station, 60, year=2020, **options)


def around(name):
    station = find_station(name)
    return Neighbourhood(station.site, station, dt.date(2020, 1, 1))


def test_the_mean_is_weighted_by_inverse_distance_among_those_with_a_value():
    near, far = np.array([10, np.nan, np.nan]), np.array([40, 40, np.nan])
    assert_allclose(weighted_mean([near, far], [10, 20]), [20, 40, np.nan])


def test_observatories_are_near_and_at_a_similar_elevation():
    def kanji(name):
        return [each.station.kanji for each in around(name).observatories(3)]

    assert kanji("練馬") == ["東京", "横浜", "熊谷"]
    assert kanji("山中")[0] == "河口湖" and "富士山" not in kanji("山中")  # the summit is 13 km away
    assert "河口湖" not in kanji("小田原")  # it is nearer than Tokyo, but 850 m higher
    assert {"大分", "日田"} <= set(kanji("湯布院"))  # the nearest within 300 m of its elevation is 116 km away


def test_a_small_station_gets_humidity_pressure_and_radiation(monkeypatch, small, leap_table):
    with serving(monkeypatch) as service:
        service.tables[find_station("練馬").jma_number] = small
        for number, humidity in {TOKYO: 40, YOKOHAMA: 60, KUMAGAYA: 80}.items():
            service.tables[number] = leap_table.assign(relative_humidity=humidity + leap_table.index.hour % 2)
        weather = year_of("練馬")
        assert [number for number, *_ in service.asked[2::3]] == [TOKYO, YOKOHAMA, KUMAGAYA] and len(service.seen) == 12
    table, remarks = weather.source.table, weather.source.remarks

    # Distances of 15, 34 and 50 km. The air is 0.16, 0.07 and 0.13 K cooler at 51 m, and holds 6.4 % less for each K.
    humidity = np.average([40.5 * 0.990, 60.5 * 0.995, 80.5 * 0.992], weights=[1 / 15.2, 1 / 33.8, 1 / 49.6])
    assert table["relative_humidity"].mean() == pytest.approx(humidity, abs=0.3)
    # The barometers stand at 24, 43 and 32 m, and pressure falls by 11.9 Pa a metre.
    fall = 11.9 * np.average([51 - 24.2, 51 - 42.7, 51 - 31.8], weights=[1 / 15.2, 1 / 33.8, 1 / 49.6])
    assert (leap_table["pressure"].to_numpy() - table["pressure"]).mean() == pytest.approx(fall, abs=3)
    assert np.corrcoef(table["ghi"], leap_table["ghi"])[0, 1] > 0.9
    assert (remarks[["relative_humidity", "pressure", "ghi"]] == ESTIMATED).all(axis=None)
    assert not remarks[["temp_air", "wind_speed"]].any(axis=None)
    assert "Estimated for all or part of the time: humidity, pressure, solar radiation." in weather.description
    assert "the wet bulb and the dew point are estimates" in basis(weather.source)
    assert any("Tokyo (3630) (15 km away" in note for note in weather.notes)


def test_own_humidity_is_kept_and_colder_air_is_at_most_saturated(small, leap_table, tmp_path):
    own = small.assign(temp_air=small["temp_air"] - 6)
    own.loc["2020-07-01":, "relative_humidity"] = leap_table["relative_humidity"] - 30
    put(tmp_path, "練馬", own)
    put(tmp_path, "東京", leap_table)
    weather = year_of("練馬", data_dir="data")  # the service cannot be reached, so Tokyo alone must do
    humidity, remarks = (
        each["relative_humidity"].to_numpy() for each in (weather.source.table, weather.source.remarks)
    )

    is_own = own["relative_humidity"].notna().to_numpy()
    vapour = air.vapour_pressure(leap_table["temp_air"] - 0.155, leap_table["relative_humidity"])
    estimate = np.minimum(100 * vapour / air.saturation_pressure(own["temp_air"]), 100)
    assert_allclose(humidity, np.where(is_own, own["relative_humidity"], estimate), atol=0.05)
    assert_allclose(remarks, np.where(is_own, 0, ESTIMATED))
    assert any("Yokohama" in note and "do not use them" in note for note in weather.notes)


@pytest.mark.slow
def test_sunshine_and_long_gaps_come_from_the_nearest_station(small, leap_table, tmp_path):
    airport = small.drop(columns="sunshine_duration")
    airport.loc["2020-03-01":"2020-03-20", ["temp_air", "wind_speed"]] = np.nan
    put(tmp_path, "羽田", airport)
    put(tmp_path, "江戸川臨海", small.assign(temp_air=small["temp_air"] + 2))
    put(tmp_path, "東京", leap_table.assign(wind_direction=90))
    weather = year_of("羽田", data_dir="data")
    table, remarks = weather.source.table, weather.source.remarks
    assert_allclose(table["sunshine_duration"].sum(), small["sunshine_duration"].sum(), rtol=0.01)
    assert_allclose(table["temp_air"], small["temp_air"], atol=0.01)  # the neighbour's 2 K are taken off
    assert_allclose(table["wind_direction"], small["wind_direction"])
    assert (remarks["temp_air"] == ESTIMATED).sum() == (remarks["wind_speed"] == ESTIMATED).sum() == 20 * 24
    assert "air temperature, wind, sunshine, humidity" in weather.description


@pytest.mark.slow
def test_without_neighbours_humidity_is_refused_and_pressure_is_noted(small, leap_table, leap_jma, tmp_path):
    put(tmp_path, "練馬", small)
    with pytest.raises(InputError, match=r"lacks humidity.*2020 at Tokyo.*cannot be reached.*--fill-from"):
        year_of("練馬", data_dir="data")
    assert any(
        "taken from tokyo_2020.csv" in note for note in year_of("練馬", data_dir="data", fill_from=leap_jma).notes
    )
    put(tmp_path, "練馬", small.assign(relative_humidity=leap_table["relative_humidity"]))
    assert any("standard atmosphere" in note for note in year_of("練馬", data_dir="data").notes)


def test_a_service_that_refuses_is_not_asked_for_other_neighbours(monkeypatch, small, tmp_path):
    put(tmp_path, "練馬", small)
    with serving(monkeypatch) as service:
        service.answers = [(403, {}, b"")]
        with pytest.raises(InputError, match="status 403"):
            year_of("練馬", data_dir="data")
        assert len(service.asked) == 1


@pytest.mark.slow
def test_measurements_over_such_a_year_still_name_its_estimates(small, leap_table, tmp_path):
    put(tmp_path, "練馬", small)
    put(tmp_path, "東京", leap_table)
    july = write(tmp_path / "july.csv", download_of(small["2020-07-01":"2020-07-31"], "練馬").decode("cp932"))
    weather = WeatherProvider.from_file(july, 60, station="練馬", year=2020, overlay=True, data_dir="data")
    assert "part of the time: humidity, pressure" in weather.description


def test_radiation_that_comes_with_a_neighbour_s_sunshine_is_named(tmp_path, small, leap_table):
    put(tmp_path, "北大東", small.drop(columns="sunshine_duration"))
    put(tmp_path, "南大東", leap_table.assign(sunshine_duration=small["sunshine_duration"]))
    weather = year_of("北大東", data_dir="data")
    assert (weather.source.remarks["ghi"] == ESTIMATED).all()
    assert "solar radiation" in weather.description
    assert any("solar radiation" in note and "Minami-Daito" in note for note in weather.notes)
