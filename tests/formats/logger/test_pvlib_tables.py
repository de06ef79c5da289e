"""`from_frame` on the tables of pvlib's readers, against the same files read by eaplugin or by pvlib."""

from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from helpers import CHICAGO, epw_text, made_up_weather, needs_engine, write
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from eaplugin import InputError, Remark, WeatherProvider

PVLIB_DATA = Path(pvlib.__file__).parent / "data"
NEEDED = ["temp_air", "relative_humidity", "ghi", "wind_speed", "wind_direction"]


def provider(table, place, step=60, **options):
    site = tuple(place[key] for key in ("latitude", "longitude", "altitude", "TZ"))
    return WeatherProvider.from_frame(table, step, site=site, **options)


@pytest.fixture
def three_days(tmp_path):
    written = made_up_weather("2020-02-28", 3)
    return written, *pvlib.iotools.read_epw(write(tmp_path / "a.epw", epw_text(written)))


@pytest.mark.parametrize("step", [60, 15])
def test_an_epw_s_table_gives_what_its_file_gives(tmp_path, step):
    written = made_up_weather("2020-02-28", 3, step)
    path = write(tmp_path / "a.epw", epw_text(written))
    weather = provider(*pvlib.iotools.read_epw(path), step)
    assert_frame_equal(weather.frame(), WeatherProvider.from_file(path, step).frame())
    assert weather.frame().index[0].isoformat() == f"{written.index[1].isoformat()}+09:00"
    assert weather.frame().temp_air.tolist() == written.temp_air.tolist()
    assert weather.source.origin.nature == "given"


@pytest.mark.slow
@needs_engine
@pytest.mark.parametrize("year", [None, 2020])
def test_a_typical_year_keeps_its_hours(year):
    table, place = pvlib.iotools.read_epw(CHICAGO, coerce_year=year)
    source = provider(table, place).source
    assert source.days == 365 and source.origin.typical
    assert source.table.temp_air.tolist() == table.temp_air.tolist()
    assert source.table.pressure.tolist() == table.atmospheric_pressure.tolist()
    assert source.table.longwave_down.tolist() == table.ghi_infrared.tolist()


@pytest.mark.parametrize(
    "change",
    [
        lambda table: table.tz_convert("UTC"),
        lambda table: table.shift(freq="30min"),
        lambda table: table.reset_index(drop=True),
        lambda table: table[["year", "month", "day", "hour", *NEEDED]],
        lambda table: table[NEEDED],
    ],
    ids=["in UTC", "stamped at the middle", "no index", "some columns", "no columns of time"],
)
def test_a_changed_table_keeps_its_hours(three_days, change):
    written, table, place = three_days
    got = provider(change(table), place).frame()
    assert got.temp_air.tolist() == written.temp_air.tolist() and got.index[0].hour == 1


def test_a_table_of_another_zone_is_moved_to_the_site_s(three_days):
    written, table, place = three_days
    got = provider(table, place | {"TZ": 10}).frame()
    assert got.temp_air["2020-02-29 13:00"] == written.temp_air["2020-02-29 11:00"]


def test_rows_out_of_order_and_units_are_refused(three_days):
    _, table, place = three_days
    with pytest.raises(InputError, match=r"row 48 .*goes back"):
        provider(pd.concat([table[24:], table[:24]]), place)
    with pytest.raises(InputError, match="Leave out the units"):
        provider(table, place, units={"ghi": "kW/m2"})


def test_synthesized_weather_does_not_come_back_as_observed(tokyo):
    table, place = pvlib.iotools.read_epw(tokyo._with_step(60).to_epw("a.epw", "07-01", "07-02"))
    assert (provider(table, place).remarks().temp_air == Remark.SYNTHESIZED).all()


@pytest.mark.slow
@pytest.mark.parametrize("mapped", [True, False])
def test_tmy3(mapped):
    path = PVLIB_DATA / "723170TYA.CSV"
    table, place = pvlib.iotools.read_tmy3(path, coerce_year=2017)
    got = provider(pvlib.iotools.read_tmy3(path, map_variables=mapped)[0], place).source.table
    assert len(got) == 8760 and got.index[0] == table.index[0]
    assert_allclose(got.temp_air, table.temp_air)
    assert_allclose(got.pressure, 100 * table.pressure)
    assert np.abs(got.ghi.to_numpy() - table.ghi.to_numpy()).mean() < 1


@pytest.mark.slow
def test_tmy2():
    table, place = pvlib.iotools.read_tmy2(PVLIB_DATA / "12839.tm2")
    got = provider(table, place).source.table
    assert len(got) == 8760 and got.index[0].hour == 1
    assert_allclose(got.temp_air, table.DryBulb / 10)
    assert_allclose(got.wind_speed, table.Wspd / 10)
    assert np.abs(got.ghi.to_numpy() - table.GHI.to_numpy()).mean() < 1


def test_tmy3_rain_that_was_gathered_over_several_hours_is_not_one_hour_s():
    table, place = pvlib.iotools.read_tmy3(PVLIB_DATA / "723170TYA.CSV")
    table = table[:48].assign(**{"Lprecip depth (mm)": 0.0, "Lprecip quantity (hr)": 1})
    table.loc[table.index[[5, 17]], ["Lprecip depth (mm)", "Lprecip quantity (hr)"]] = [[2, 1], [9, 6]]
    assert provider(table, place).source.table.precipitation.sum() == 2
