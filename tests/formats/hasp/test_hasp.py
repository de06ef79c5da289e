"""HASP cards: their units and their order when read, and their columns when written."""

import numpy as np
import pytest
from command_line import command
from export_jobs import SITE, job_of, lines_of
from ingest_inputs import refused
from named_formats import hasp, hasp_with_header
from named_readings import TOKYO, assert_is, codes, read

import eaplugin
from eaplugin import Remark, WeatherProvider
from eaplugin.formats.hasp.writer import WRITER
from eaplugin.provenance import Origin
from eaplugin.weather import Site

RADIATION = "dni dhi longwave_down"


def test_without_a_header_the_unit_is_told_by_the_brightest_hours_and_named():
    reading = read(hasp(TOKYO), TOKYO.site)
    assert "kcal/m2h" in reading.origin.notes[codes(reading).index("hasp.unit_taken")]
    assert_is(read(hasp(TOKYO, 1 / 3.6, width=4), TOKYO.site), TOKYO, RADIATION)
    month = TOKYO._replace(days=28)
    assert_is(read(hasp(month, 10 / 3.6), TOKYO.site), month, "longwave_down")


def test_a_few_days_that_fit_two_units_need_the_user_s():
    text = hasp(TOKYO, 10 / 3.6)
    with refused("hasp.unit_in_doubt", "--unit dni=10kJ/m2h"):
        read(text, TOKYO.site)
    assert_is(read(text, TOKYO.site, units={"dni": "10kJ/m2h"}), TOKYO, RADIATION)


def test_a_fifth_card_that_never_passes_ten_is_cloud():
    values = read(hasp(TOKYO, has_cloud=True), TOKYO.site).values
    assert "longwave_down" not in values
    assert list(values["total_sky_cover"][:4]) == [5, 9, 10, 6]


@pytest.mark.parametrize(
    ("change", "code", "line"),
    [
        (lambda lines: lines[:9] + lines[10:], "hasp.card_out_of_order", 10),
        (lambda lines: lines[:10], "hasp.ends_within_a_day", 10),
        (lambda lines: lines[:7] + lines, "text.rows_out_of_order", 8),
        (lambda lines: [*lines[:8], "   " + lines[8][3:], *lines[9:]], "hasp.blank_value", 9),
        (lambda lines: ["* Tokyo", *lines], "hasp.bad_header", 1),
    ],
)
def test_a_wrong_card_is_refused_with_its_line(change, code, line):
    with refused(code, f"line {line}:"):
        read("\n".join(change(hasp(TOKYO).splitlines())), TOKYO.site)


def test_arcclimate_s_cards_without_radiation_are_refused():
    lines = ["  0" * 24 + line[72:] if line[-1] in "345" else line for line in hasp(TOKYO).splitlines()]
    with refused("hasp.no_radiation", "ArcClimate's CSV"):
        read("\n".join(lines), TOKYO.site)


def test_a_header_counts_its_columns_in_bytes():
    text = hasp_with_header(TOKYO).replace("* EA 2010", "* 東京 10")
    assert read(text, encoding="cp932").site.longitude == 139.75


def test_the_cards_have_hasp_s_units_and_columns(tmp_path):
    origin = Origin("made up", "observed", "the test", japanese_holidays=True)
    header, *cards = lines_of(WRITER, job_of("2021-03-20", step=60, origin=origin), tmp_path / "a.has")
    assert (header[15:25], header[60:83]) == ("kcal LNR 3", "35300N 139150E     9.00")
    # At 20.12 C and 52 %, air holds 7.6 g/kg. A black body then gives 419.5 W/m2, and the sky 348.5 W/m2.
    values = [701, 76, 516, 172, 61, 4, 20]
    weekdays = [0] + [7] * 6  # a Saturday, and the spring equinox
    assert cards == [f"{values[card]:3}" * 24 + f"21 320{weekdays[card]}{card + 1}" for card in range(7)]


def test_north_is_16_a_calm_is_0_and_the_south_west_reads_back(tmp_path):
    site = Site("Santiago", -33.45, -70.65, 520, -4)
    job = job_of(step=60, site=site, wind_direction=[2, 90], wind_speed=[3, 0.04])
    assert lines_of(WRITER, job, tmp_path / "a.has")[6][:6] == " 16  0"
    back = read((tmp_path / "a.has").read_text(encoding="ascii")).site
    assert (back.latitude, back.longitude, back.elevation, back.utc_offset) == (-33.45, -70.65, 520, -4)


def test_a_year_that_two_digits_cannot_hold_is_refused(tmp_path):
    with refused("hasp.year_out_of_range"):
        WRITER.write(job_of("2080-01-01", step=60, site=SITE), tmp_path / "a.has")


def humidity_ratio(table):
    """In g/kg, by Magnus's formula (WMO-No. 8)."""
    vapour = table.relative_humidity / 100 * 611.2 * np.exp(17.62 * table.temp_air / (243.12 + table.temp_air))
    return 622 * vapour / (table.pressure - vapour)


def test_an_export_holds_the_hour_around_each_stamp_and_reads_back_as_synthetic(tokyo):
    done = command("export", "--station", 3630, "--start", "07-20", "--end", "07-22", "--out", "a.has")
    assert "one row every 60 min" in done.stdout and "365 days" in done.stdout
    back = WeatherProvider.from_file("a.has", 60)
    assert back.description.startswith("SYNTHETIC") and (back.source.remarks.temp_air == Remark.SYNTHESIZED).all()

    minutes = WeatherProvider.from_station(3630, 1).frame("07-20", "07-21")
    written = WeatherProvider.from_station(3630, 60).frame("07-20", "07-22")
    for element in ("temp_air", "wind_speed"):
        np.testing.assert_allclose(back.frame()[element], written[element], atol=0.051)
    # The cards have no pressure, so it is the humidity ratio that comes back, unless it passes saturation.
    below_saturation = back.frame().relative_humidity < 100
    assert (humidity_ratio(back.frame()) - humidity_ratio(written))[below_saturation].abs().max() < 0.055
    by_day = (
        table[["ghi", "dni", "dhi"]].to_numpy().reshape(3, 24, 3).sum(axis=1) for table in (back.frame(), written)
    )
    np.testing.assert_allclose(*by_day, rtol=0.01, atol=7)
    (path,) = eaplugin.export(tokyo, "b.has", start="07-20", end="07-20")
    direct = path.read_text(encoding="ascii").splitlines()[3]
    centred = minutes.dni.to_numpy()[29 : 29 + 1440].reshape(24, 60).mean(axis=1)  # the EA method's window
    np.testing.assert_allclose([1.163 * int(direct[at : at + 3]) for at in range(0, 72, 3)], centred, atol=0.6)


def test_an_export_of_the_year_2000_is_not_taken_for_a_typical_year(tmp_path):
    lines = lines_of(WRITER, job_of("2000-03-04", step=60), tmp_path / "a.has")
    reading = read("\n".join(lines))
    assert set(reading.years) == {2000} and not reading.origin.typical


def test_the_user_is_told_that_centred_radiation_is_smoothed():
    assert "timeline.radiation_smoothed" in codes(read(hasp(TOKYO), TOKYO.site))
