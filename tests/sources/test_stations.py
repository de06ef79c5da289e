import numpy as np
import pytest
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import WeatherProvider
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.normal.year import station_year
from eaplugin.sources.station_lookup import find_station
from eaplugin.sources.stations import all_stations


def test_tokyo_s_normals_are_jma_s():
    normals = monthly_normals(find_station(3630))
    assert (normals["temp_mean"][0], normals["temp_mean"][7], normals["precipitation"].sum().round(1)) == (
        5.4,
        26.9,
        1598.2,
    )


@pytest.mark.parametrize("station", [each for each in all_stations() if each.observes_radiation], ids=str)
def test_the_normal_year_has_the_station_s_normals(station):
    table, normals = station_year(station).table, monthly_normals(station)
    month = (table.index - np.timedelta64(1, "h")).month
    means = table.groupby(month).mean()
    assert len(table) == 8760
    assert_allclose(means.temp_air, normals["temp_mean"], atol=0.05)
    assert_allclose(means.relative_humidity, normals["relative_humidity"], atol=1)
    assert_allclose(means.ghi * 0.0864, normals["daily_mj"], rtol=0.005)
    assert_allclose(table.precipitation.groupby(month).sum(), normals["precipitation"], atol=0.26)
    assert_allclose(means.wind_speed * (station.anemometer_height / 10) ** 0.25, normals["wind_speed"], rtol=0.02)
    ranges = np.ptp(table.temp_air.to_numpy().reshape(365, 24), axis=1)
    assert_allclose(
        [ranges[month[::24] == m].mean() for m in range(1, 13)], normals["temp_max"] - normals["temp_min"], atol=0.3
    )
    assert table.relative_humidity.between(5, 100).all() and (table.precipitation >= 0).all()


def test_the_normal_year_has_weather_and_a_day_s_rhythm(tokyo):
    days = {name: column.to_numpy().reshape(365, 24) for name, column in tokyo.source.table.items()}
    assert days["temp_air"].mean(axis=0).argmax() + 1 in (13, 14, 15)
    assert days["temp_air"].mean(axis=0).argmin() + 1 in (4, 5, 6)
    july = days["ghi"][181:212].sum(axis=1)
    assert july.max() > 4 * july.min()
    assert np.corrcoef(july, np.ptp(days["temp_air"][181:212], axis=1))[0, 1] > 0.4
    assert days["relative_humidity"][days["precipitation"] > 0].mean() > 85


def test_snow_lies_in_the_north_only():
    north, south = (WeatherProvider.from_station(name).source.table.snow_depth for name in ("Sapporo", "Naha"))
    assert north.max() > 40 and north.iloc[0] > 0 and south.max() == 0


def test_a_shared_name_that_is_taken_for_the_observatory_names_the_others():
    (note,) = eaplugin.WeatherProvider.from_station("Sendai", 60).notes
    assert note.code == "place.namesakes" and "仙台" in note.values["station"] and "川内" in note.values["others"][0]
    assert not eaplugin.WeatherProvider.from_station("仙台", 60).notes


def test_ea_files_of_stations_without_an_ea_number_differ_in_name_and_read_back_whole(tmp_path):
    nerima = eaplugin.WeatherProvider.from_station("練馬", 60)
    (path,) = eaplugin.export(nerima, tmp_path, format="ea-standard", start="01-01", end="01-31")
    assert "_44071_" in path.name
    again = eaplugin.WeatherProvider.from_file(path, 60)
    assert "checks.impossible" not in [note.code for note in again.notes]
    written = nerima.frame("01-01", "01-31").sunshine_duration.sum()
    assert again.frame().sunshine_duration.sum() == pytest.approx(written, rel=0.01)
