"""What is special to TMY2, TMY3, SAM's CSV and Type 99."""

from pathlib import Path

import numpy as np
import pvlib
import pytest
from ingest_inputs import refused
from named_formats import Truth, sam, tmy2, tmy3, type99
from named_readings import TOKYO, assert_is, read

import eaplugin
from eaplugin import Remark, WeatherProvider

PVLIB_DATA = Path(pvlib.__file__).parent / "data"


@pytest.mark.slow
def test_a_real_tmy2_file_gives_what_pvlib_reads():
    frame, facts = pvlib.iotools.read_tmy2(PVLIB_DATA / "12839.tm2")
    reading = read((PVLIB_DATA / "12839.tm2").read_text(encoding="ascii"))
    site = reading.site
    wanted = [facts[key] for key in ("latitude", "longitude", "altitude", "TZ")]
    assert [site.latitude, site.longitude, site.elevation, site.utc_offset] == pytest.approx(wanted, abs=1e-4)
    labels = {"ghi": ("GHI", 1), "dni": ("DNI", 1), "dhi": ("DHI", 1), "temp_air": ("DryBulb", 0.1)}
    labels |= {"temp_dew": ("DewPoint", 0.1), "pressure": ("Pressure", 100), "wind_speed": ("Wspd", 0.1)}
    labels |= {"global_illuminance": ("GHillum", 100), "total_sky_cover": ("TotCld", 1), "wind_direction": ("Wdir", 1)}
    for element, (label, factor) in labels.items():
        np.testing.assert_allclose(reading.values[element], frame[label] * factor, err_msg=element)


@pytest.mark.parametrize("name", ["723170TYA.CSV", "703165TY.csv"])
def test_a_real_tmy3_file_gives_what_pvlib_reads(name):
    frame, facts = pvlib.iotools.read_tmy3(PVLIB_DATA / name)
    reading = read((PVLIB_DATA / name).read_text(encoding="ascii"))
    assert (reading.origin.typical, reading.site.longitude) == (True, facts["longitude"])
    assert str(np.datetime64(int(reading.starts[0]), "m")) == "2017-01-01T00:00"
    for element in ("ghi", "dni", "dhi", "temp_air", "temp_dew", "relative_humidity", "wind_speed"):
        np.testing.assert_allclose(reading.values[element], frame[element], err_msg=element)


def test_tmy2_knows_the_south_and_the_west_and_refuses_a_shifted_line():
    lima = Truth(latitude=-12.1, longitude=-77.05, zone=-5)
    assert_is(read(tmy2(lima)), lima, "temp_air ghi")
    lines = tmy2(TOKYO).splitlines()
    with refused("formats.other_length", "line 5:"):
        read("\n".join([*lines[:4], lines[4][1:], *lines[5:]]))


def test_tmy3_s_dates_may_be_spelled_as_a_japanese_spreadsheet_saves_them():
    text = tmy3(TOKYO)
    for day in (13, 14, 15):
        text = text.replace(f"05/{day}/2021,0", f"2021/5/{day},").replace(f"05/{day}/2021", f"2021/5/{day}")
    assert_is(read(text.replace("24:00", "24:00:00")), TOKYO, "temp_air ghi")


def test_tmy3_s_first_days_are_not_taken_for_months():
    march = TOKYO._replace(first="2021-03-01")
    assert_is(read(tmy3(march)), march, "temp_air ghi")


def test_tmy3_s_rain_of_several_hours_is_not_taken_for_one_hour_s():
    assert not np.nansum(read(tmy3(TOKYO).replace(",1,-9900", ",6,-9900")).values["precipitation"])


def test_sam_s_header_must_give_a_real_place():
    with refused("formats.bad_place"):
        read(sam(TOKYO).replace("35.7,139.75", "139.75,35.7"))
    with refused("formats.bad_zone"):
        read(sam(TOKYO).replace("139.75,9", "139.75,540"))


@pytest.mark.parametrize("samp", [0, 1])
def test_type_99_s_radiation_lies_where_samp_says(samp):
    assert_is(read(type99(TOKYO, samp)), TOKYO, "temp_air ghi dhi")


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("<gmt>", "!", "formats.type99_keyword"),
        ("<col> 6", "<col> 7", "formats.short_row"),
        ("<mult> 100", "<mult> x", "formats.type99_variable"),
        ("0.277778 <samp> -1", "1 <samp> 0", "formats.type99_windows"),
        ("<interval>  1", "<interval> 0.11", "formats.type99_interval"),
    ],
)
def test_a_wrong_type_99_header_is_refused(old, new, code):
    with refused(code):
        read(type99(TOKYO).replace(old, new))


@pytest.mark.parametrize("name", ["sam", "trnsys99"])
def test_an_export_reads_back_and_is_still_synthetic(tokyo, name):
    path = eaplugin.export(tokyo, "a.txt", format=name, start="07-20", end="07-21")[0]
    back = WeatherProvider.from_file(path, tokyo.step)
    elements = ["temp_air", "relative_humidity", "ghi", "wind_speed"]
    np.testing.assert_allclose(back.frame()[elements], tokyo.frame("07-20", "07-21")[elements], atol=0.02)
    assert back.description.startswith("SYNTHETIC") and (back.source.remarks.ghi == Remark.SYNTHESIZED).all()
