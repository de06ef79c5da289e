"""Every format, read back by someone else's reader or by one written from the format's description."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from ea_files import printed
from export_jobs import job_of
from export_readers import READERS, ea_rows
from helpers import cli
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import Remark, WeatherProvider
from eaplugin.formats import registry
from eaplugin.formats.epw.fields import FIELDS
from eaplugin.ingest.reading import Layout
from eaplugin.physics.sun import sine, sun_by_minute
from eaplugin.provenance import Origin
from eaplugin.sources.place import Place
from eaplugin.sources.station_lookup import find_station
from eaplugin.sources.user_files import read_file

DAYS = {"start": "07-20", "end": "07-22"}
NEEDED_BY_EA = {"dni_extra": 1400, "sunshine_duration": 0}


@pytest.fixture(scope="module")
def marked():
    """Even weather but for the minute that ends at 07-21 12:08, which is warmer and brighter."""
    times = pd.date_range("2017-07-20 00:01", "2017-07-23", freq="min")
    table = pd.DataFrame(
        {"temp_air": 20.0, "rh": 50, "wind_speed": 2.0, "wind_direction": 90, "ghi": 0.0, "dni": 0.0}, times
    )
    table.loc["2017-07-21 12:08", ["temp_air", "ghi"]] = 25, 600
    return WeatherProvider.from_frame(table.assign(dhi=table.ghi), 1, station=3630, stamps="end")


@pytest.mark.parametrize(
    "step", [pytest.param(1, marks=pytest.mark.slow), 5, pytest.param(15, marks=pytest.mark.slow), 60]
)
@pytest.mark.parametrize("name", READERS)
def test_the_provider_s_values_come_back_at_their_times(tokyo, marked, name, step):
    file, read = READERS[name]
    for source in (tokyo, marked):
        weather = source._with_step(step)
        written = eaplugin.export(weather, file, format=name, **DAYS)
        table, frame = read(written[0]), weather.frame("07-20", "07-22").tz_localize(None)
        shared = [column for column in ("temp_air", "wind_speed", "ghi", "dni", "dhi") if column in table]
        assert list(table.index) == list(frame.index) and len(shared) >= 2
        assert_allclose(table[shared], frame[shared], atol=0.002)
        assert all((b"SYNTHETIC" in path.read_bytes()) == (source is tokyo) for path in written)
    assert table.dhi[table.dhi > 0].to_dict() == {
        pd.Timestamp("2017-07-21 12:08").ceil(f"{step}min"): pytest.approx(600 / step)
    }


@pytest.mark.parametrize(("step", "stamp"), [(1, "12:08"), (5, "12:10"), (10, "12:10"), (15, "12:15"), (60, "12:00")])
def test_the_ea_formats_centre_radiation_on_the_stamp(tokyo, marked, step, stamp):
    rows = ea_rows(eaplugin.export(marked._with_step(step), "a.csv", format="ea-standard")[0])
    assert rows["全天日射量"][rows["全天日射量"] > 0].to_dict() == {pd.Timestamp(f"2017-07-21 {stamp}"): 2160 / step}
    rows = ea_rows(eaplugin.export(tokyo._with_step(step), "a.csv", format="ea-extended", wind_height=20, **DAYS)[0])
    minutes = tokyo._with_step(1).frame("07-19", "07-23").tz_localize(None)
    centred = minutes[["ghi", "longwave_down"]].rolling(step).mean().shift(-((step - 1) // 2)).loc[rows.index]
    assert_allclose(rows[["全天日射量", "大気放射量"]], 3.6 * centred, atol=0.501)
    assert_allclose(rows["外気温"], minutes.temp_air[rows.index], atol=0.051)
    assert_allclose(rows["風速"], minutes.wind_speed[rows.index] * 2**0.25, atol=0.051)
    assert_allclose(rows["降水量"], minutes.precipitation.rolling(step).sum()[rows.index], atol=1e-9)


def test_ea_files_have_the_method_s_names_wrap_new_year_and_read_back_as_synthetic(tokyo, tmp_path):
    options = "--station 3630 --step 15 --format ea-detailed --start 12-30 --end 01-03 --wind-height 20 --out ea"
    done = cli("export", *options.split())
    path = tmp_path / "ea" / "DetEA_SYN0000_3630_4_0200_364_003.csv"
    assert done.returncode == 0 and path.name in done.stdout
    lines = path.read_bytes().decode("cp932").split("\r\n")
    assert lines[0].startswith("eaplugin") and "SYNTHETIC" in lines[0] and "Meteorological Data System" not in lines[0]
    assert len(lines[2].split(",")) == len(lines[4].split(",")) == 39 and lines[1].startswith("EA_StN=,3630,東京,")
    rows = ea_rows(path)
    assert rows.iloc[[0, 191, 192, -1], :4].to_numpy().tolist() == [
        [12, 30, 0, 15],
        [12, 31, 24, 0],
        [1, 1, 0, 15],
        [1, 3, 24, 0],
    ]
    assert rows["曜日・祝日"].iloc[[0, 192, 196, 288, 292, 384]].tolist() == [7, 0, 1, 0, 2, 3]
    assert set(rows["風向"]) <= set(range(17))
    again = WeatherProvider.from_file(path, 15)
    assert "SYNTHETIC" in again.description and (again.remarks().temp_air == Remark.SYNTHESIZED).all()
    assert_allclose(again.frame().wind_speed, tokyo._with_step(15).frame("12-30", "01-03").wind_speed, atol=0.05)


def test_the_ea_writer_gives_the_printed_columns_from_the_printed_inputs():
    table = printed(4)
    stamps = pd.Timestamp("2020-01-01") + pd.to_timedelta(table.hour * 60 + table.minute, "min")
    inputs = {
        "temp_air": table.temp_C,
        "rh": table.rh_pct,
        "pressure": table.pressure_hPa,
        "wind_speed": table.wind_speed_m_s,
    }
    inputs |= {name: table[f"{name}_kJ_m2h"] / 3.6 for name in ("ghi", "dni", "dhi", "longwave_down")}
    held = pd.DataFrame(inputs | {"wind_direction": table.wind_dir_16 * 22.5}).set_axis(stamps)
    minutes = held.reindex(pd.date_range("2020-01-01 00:01", "2020-01-01 11:00", freq="min"), method="nearest")
    # Within its window, a row's irradiance follows the sun.
    height = pd.Series(
        sine(sun_by_minute(find_station(460).site, minutes.index[0].date(), 1).elevation)[:660], minutes.index
    )
    following = (height / height.groupby((np.arange(1, 661) + 7) // 15).transform("mean")).fillna(0)
    minutes[["ghi", "dhi"]] = minutes[["ghi", "dhi"]].mul(following, axis=0)
    weather = WeatherProvider.from_frame(minutes, 15, station="Sapporo", stamps="end")
    rows = ea_rows(eaplugin.export(weather, "a.csv", format="ea-detailed")[0])[: len(table)]
    made = pd.DataFrame(rows.to_numpy(), columns=table.columns)
    same = {
        "day_code": 0,
        "solar_altitude_deg": 0.1,
        "solar_azimuth_deg": 0.1,
        "humidity_ratio_g_kg": 0,
        "nocturnal_kJ_m2h": 2,
    }
    same |= {
        "wind_dir_16": 0,
        "etr_normal_kJ_m2h": 2,
        "etr_horizontal_kJ_m2h": 5,
        "dew_point_C": 0.1,
        "precipitable_water_mm": 0.1,
    }
    for name, tolerance in same.items():
        assert_allclose(made[name], table[name], atol=tolerance + 1e-9, err_msg=name)
    high = table.solar_altitude_deg > 5
    for name in ("illum_global_lx", "illum_diffuse_lx", "zenith_luminance_cd_m2"):
        assert_allclose(made[name][high], table[name][high], rtol=0.006, err_msg=name)
    # These are a substitute for the models that made the table; docs/radiation.md gives their errors.
    for name, tolerance in {"par_global_umol_m2s": 0.11, "uva_global_kJ_m2h": 0.25, "uvb_global_J_m2h": 0.75}.items():
        assert_allclose(made[name][high], table[name][high], rtol=tolerance, err_msg=name)


@pytest.mark.parametrize("name", ["csv", "ea-standard"])
@pytest.mark.parametrize(("year", "days", "february"), [(2019, 365, 28), (2020, 366, 29)])
def test_a_winter_of_one_real_year_reads_back_on_its_own_days(name, year, days, february):
    job = job_of(f"{year}-01-01", days, 60, order=[days - 1, *range(31 + february + 1)], **NEEDED_BY_EA)
    (path,) = registry.writer_named(name).write(job, Path("a.csv"))
    reading = read_file(path, Place(), Layout())
    dates = pd.DatetimeIndex(reading.starts[::24].astype("datetime64[m]")).strftime("%m-%d")
    assert list(dates) == [f"{date:%m-%d}" for date in job.dates]
    assert set(np.diff(reading.starts)) == {60} and reading.origin.typical


@pytest.mark.parametrize("name", ["csv", "modelica", "trnsys99"])
@pytest.mark.parametrize("typical", [True, False])
@pytest.mark.parametrize(("year", "days"), [(2019, 365), (2020, 366)])
def test_a_winter_keeps_its_dates_whatever_the_next_februarys_length(name, typical, year, days):
    origin = Origin("a", "observed", "the test", typical)
    job = job_of(f"{year}-01-01", days, 60, origin=origin, order=[days - 1, *range(62)], **dict.fromkeys(FIELDS, 1))
    path, *_ = registry.writer_named(name).write(job, Path("a.csv"))
    starts = read_file(path, Place(), Layout()).starts
    dates = pd.DatetimeIndex(starts[12::24].astype("datetime64[m]")).strftime("%m-%d")
    assert list(dates) == [f"{date:%m-%d}" for date in job.dates]


def test_an_ea_file_of_a_typical_year_may_have_29_february():
    job = job_of("2016-02-28", 3, 60, origin=Origin("a", "given", "the test", typical=True), **NEEDED_BY_EA)
    (path,) = registry.writer_named("ea-standard").write(job, Path("a.csv"))
    assert str(read_file(path, Place(), Layout()).starts[24].astype("datetime64[m]")) == "2016-02-29T00:00"
