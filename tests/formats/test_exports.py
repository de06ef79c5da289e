"""Every format, read back by someone else's reader or by one written from the format's description."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pyradiance
import pytest
from ea_files import printed
from export_readers import READERS, ea_rows, own_csv, sam, type_3157
from helpers import cli, write
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from PySAM import Pvwattsv8

import eaplugin
from eaplugin import InputError, Remark, WeatherProvider
from eaplugin.physics.sun import sine, sun_by_minute
from eaplugin.sources.stations import find_station

DAYS = {"start": "07-20", "end": "07-22"}
FIRST_HOUR = 200 * 24


@pytest.fixture(scope="module")
def marked():
    """Even weather but for the minute that ends at 07-21 12:08, which is warmer and brighter."""
    times = pd.date_range("2017-07-20 00:01", "2017-07-23", freq="min")
    table = pd.DataFrame(
        {"temp_air": 20.0, "rh": 50, "wind_speed": 2.0, "wind_direction": 90, "ghi": 0.0, "dni": 0.0}, times
    )
    table.loc["2017-07-21 12:08", ["temp_air", "ghi"]] = 25, 600
    return WeatherProvider.from_frame(table.assign(dhi=table.ghi), 1, station=3630, stamps="end")


@pytest.mark.parametrize("step", [1, 5, 15, 60])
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
    done = cli(
        "export",
        "--station",
        3630,
        "--step",
        15,
        "--format",
        "ea-detailed",
        "--start",
        "12-30",
        "--end",
        "01-03",
        "--wind-height",
        20,
        "--out",
        "ea",
    )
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
    assert rows["曜日・祝日"].iloc[[0, 192, 196, 288, 292, 384]].tolist() == [7, 0, 1, 0, 2, 3] and set(
        rows["風向"]
    ) <= set(range(17))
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
    # These are a substitute for the models that made the table; docs/accuracy.md gives their errors.
    for name, tolerance in {"par_global_umol_m2s": 0.11, "uva_global_kJ_m2h": 0.28, "uvb_global_J_m2h": 0.9}.items():
        assert_allclose(made[name][high], table[name][high], rtol=tolerance, err_msg=name)


@pytest.mark.parametrize("minutes", [1, 2.5, 7.5, 20, 60])
def test_type_3157_gives_any_step_its_mean(tokyo, minutes):
    path = eaplugin.export(tokyo, "weather.py", **DAYS)[0]
    table = type_3157(path, FIRST_HOUR + 30, FIRST_HOUR + 42, minutes / 60)
    frame = tokyo.frame("07-20", "07-22")
    halves = frame.ghi.to_numpy().repeat(10)[30 * 120 : 42 * 120]
    assert_allclose(table.ghi, halves.reshape(-1, round(2 * minutes)).mean(axis=1), atol=0.02)
    times = 30 * 60 + minutes * np.arange(1, len(table) + 1)
    assert_allclose(table.temp_air, np.interp(times, 5 * np.arange(1, len(frame) + 1), frame.temp_air), atol=1e-3)
    with pytest.raises(ValueError, match="has weather from hour 4800 to 4872"):
        type_3157(path, FIRST_HOUR + 71, FIRST_HOUR + 73, 1)


def test_type_3157_goes_on_past_a_year_and_needs_only_numpy(tokyo):
    path = eaplugin.export(tokyo._with_step(30), "year.py")[0]
    assert_allclose(
        type_3157(path, 2 * 8760 - 24, 2 * 8760 + 24, 0.5).ghi,
        tokyo._with_step(30).frame("12-31", "01-01").ghi,
        atol=1e-6,
    )
    check = "import ast, sys, year; ast.parse(open('year.py').read(), feature_version=(3, 10)); year.weather_at(1, 1); "
    assert (
        subprocess.run(
            [sys.executable, "-c", check + "assert not {'eaplugin', 'pandas'} & set(sys.modules)"]
        ).returncode
        == 0
    )


@pytest.mark.parametrize("step", [5, 60])
def test_pvwatts_yields_the_same_from_the_sam_file_and_the_epw(tokyo, step):
    def yield_of(path):
        model = Pvwattsv8.default("PVWattsNone")
        model.SolarResource.solar_resource_file, model.SolarResource.use_wf_albedo = str(path), 0
        model.execute()
        return model.Outputs.ac_annual

    weather = tokyo._with_step(step)
    assert yield_of(eaplugin.export(weather, "a.csv", format="sam")[0]) == pytest.approx(
        yield_of(weather.to_epw("a.epw")), rel=0.003
    )


def test_sam_gets_no_leap_day_and_is_told(leap_epw):
    path = eaplugin.export(WeatherProvider.from_file(leap_epw, 60), "a.csv", format="sam")[0]
    assert len(sam(path)) == 8760 and "29 February is left out" in path.read_text(encoding="ascii")


@pytest.mark.parametrize(("name", "words"), [("sam", "only one whole year"), ("trnsys9", "count 29 February")])
def test_days_that_the_reading_program_may_mistake_get_a_note(leap_epw, name, words):
    done = cli(
        "export", "--weather", leap_epw, "--format", name, "--start", "07-01", "--end", "07-02", "--out", "a.txt"
    )
    assert done.returncode == 0 and words in done.stdout


def test_gendaymtx_puts_the_sun_where_the_provider_does(tokyo):
    weather = tokyo._with_step(10)
    path = eaplugin.export(weather, "a.wea", start="08-01", end="08-07")[0]
    command = [Path(pyradiance.BINPATH) / "gendaymtx", "-n", "-D", "suns.rad", path]
    subprocess.run(command, check=True, capture_output=True)
    suns = re.findall(
        r"solar(\d+) source sun\d+\s+0\s+0\s+4 (\S+) (\S+) (\S+)", Path("suns.rad").read_text(encoding="ascii")
    )
    rows, theirs = [(int(sun[0]) - 212 * 1440) // 10 for sun in suns], np.array([sun[1:] for sun in suns], float)
    middles = tokyo.frame("08-01", "08-07").iloc[::2].iloc[rows]
    height, azimuth = np.radians(middles[["solar_elevation", "solar_azimuth"]].to_numpy().T)
    ours = np.column_stack([np.cos(height) * np.sin(azimuth), np.cos(height) * np.cos(azimuth), np.sin(height)])
    # Radiance's own formulas are good to about half a degree; five minutes would be 1.2 degrees.
    assert len(rows) > 300 and np.degrees(np.arccos((ours * theirs).sum(axis=1).clip(-1, 1))).max() < 0.7


@pytest.mark.parametrize("step", [1, 15, 60])
@pytest.mark.parametrize("name", ["a.csv", "a.parquet"])
def test_the_tables_read_back_without_loss(tokyo, leap_jma, name, step):
    for weather, days in (
        (tokyo._with_step(step), ("12-31", "01-01")),
        (WeatherProvider.from_file(leap_jma, step), ("02-28", "03-01")),
    ):
        again = WeatherProvider.from_file(eaplugin.export(weather, name, start=days[0], end=days[1])[0], step)
        assert_frame_equal(again.frame(), weather.frame(*days), check_exact=True)
        assert_frame_equal(again.remarks(), weather.remarks(*days))
        assert (again.site, again.source.origin.nature) == (weather.site, weather.source.origin.nature)


@pytest.mark.parametrize("model", ["perez", "isotropic"])
def test_tilted_planes(model):
    planes = ("--surface", "0,180", "--surface", "90,90", "--surface", "90,270", "--sky-model", model)
    assert (
        cli("export", "--station", 3630, "--start", "01-01", "--end", "01-20", *planes, "--out", "a.csv").returncode
        == 0
    )
    table = own_csv("a.csv")
    high = table[table.solar_elevation > 8]
    assert_allclose(
        high[["poa_global_0_180", "poa_illuminance_0_180"]], high[["ghi", "global_illuminance"]], rtol=0.002, atol=0.1
    )
    morning, afternoon = table.between_time("8:00", "11:00"), table.between_time("13:00", "16:00")
    assert morning.poa_direct_90_270.max() == afternoon.poa_direct_90_90.max() == 0 < morning.poa_direct_90_90.mean()
    isotropic = np.allclose(high.poa_diffuse_90_90, high.dhi / 2 + 0.1 * high.ghi, atol=0.01)
    assert isotropic == (model == "isotropic")


@pytest.mark.parametrize("name", [*READERS, "ea-standard"])
def test_names_stay_text_and_only_unchanged_exports_are_replaced(tmp_path, tokyo, name):
    nasty = '=cmd|"x",<data>\n<var> 東京'
    weather = WeatherProvider.from_frame(tokyo.frame("07-20", "07-20"), station=nasty, site="35.69,139.75,25")
    file, read = READERS.get(name, ("a.csv", ea_rows))
    eaplugin.export(weather, file, format=name)
    written = eaplugin.export(weather, file, format=name)
    assert len(read(written[0])) == 288 and not re.search(
        rb'(?m)(^|,)"?=', written[0].read_bytes() * (name != "parquet")
    )
    written[-1].write_bytes(written[-1].read_bytes() + b"\n")
    before = {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}
    with pytest.raises(InputError, match="has changed since"):
        eaplugin.export(tokyo, file, format=name, **DAYS)
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("a.epw", {"surfaces": [(30, 180)]}, "no columns for surfaces"),
        ("a.csv", {"surfaces": [(30, -90)]}, "clockwise from north"),
        ("a.epw", {"wind_height": 20}, "for the EA formats"),
        ("my weather.py", {}, "name of a Python module"),
        ("a.txt", {"format": "tmy"}, "epw, csv"),
        ("file/a.csv", {}, "Cannot write"),
    ],
)
def test_what_cannot_be_written_is_refused(tokyo, tmp_path, file, options, message):
    write(tmp_path / "file", "")
    with pytest.raises(InputError, match=message):
        eaplugin.export(tokyo, file, **options)
    assert [path.name for path in tmp_path.iterdir()] == ["file"]
