"""What is special to METPV, BRI's files and ArcClimate's CSV."""

import re

import numpy as np
import pytest
from ingest_inputs import refused
from named_formats import arcclimate, bri, metpv11, metpv20
from named_readings import TOKYO, assert_is, codes, read, table_of


def test_metpv_11_has_a_remark_after_each_value_and_the_height_of_its_wind():
    lines = metpv11(TOKYO, anemometer=20).splitlines()
    lines[5] = lines[5][:15] + "  -28 8888" + lines[5][25:]
    values = read("\n".join(lines)).values
    np.testing.assert_equal(values["temp_air"][:2], [-0.2, np.nan])
    np.testing.assert_allclose(values["wind_speed"], read(metpv11(TOKYO)).values["wind_speed"] * 0.5**0.25)


def test_metpv_11_that_was_saved_with_commas_keeps_its_remarks_apart():
    text = metpv11(TOKYO)
    with_commas = "\n".join(",".join(re.sub(r"^(.{8})", r"\1 ", line).split()) for line in text.splitlines()[1:])
    np.testing.assert_equal(dict(read(f"44132,TOKYO,35,42,139,45,25\n{with_commas}").values), dict(read(text).values))


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda lines: [*lines, lines[3]], "metpv.row_twice"),
        (lambda lines: [lines[0], *(f"{line},1" for line in lines[1:])], "metpv.tilted_plane"),
        (lambda lines: [*lines[:-1], lines[-1][:40]], "formats.short_row"),
    ],
)
def test_a_wrong_metpv_row_is_refused(change, code):
    with refused(code):
        read("\n".join(change(metpv20(TOKYO).splitlines())))


def test_a_logger_s_row_that_starts_with_a_number_and_a_name_is_no_metpv_station():
    rows = [f"47662,Tokyo,2021,5,13,{hour},{hour + 0.5}" for hour in range(1, 24)]
    assert read("\n".join(["id,name,year,month,day,hour,temp_air", *rows]), TOKYO.site).format == "table"


def test_the_sun_s_elevation_gives_the_place_unless_the_user_does():
    okayama = TOKYO._replace(latitude=34.66, longitude=133.92)
    found = read(bri(okayama))
    assert (found.site.latitude, found.site.longitude) == pytest.approx((34.66, 133.92), abs=0.05)
    assert "formats.place_from_sun" in codes(found)
    moved = read(bri(okayama), TOKYO.site)
    assert moved.site.longitude == 139.75 and "formats.sun_of_other_place" in codes(moved)
    assert codes(read(bri(okayama), okayama.site)) == ["timeline.radiation_smoothed"]


def test_a_column_that_is_no_place_s_sun_gives_no_place():
    with refused("place.unknown"):
        read(re.sub(r"(?m),[-\d.]+,0$", ",30,0", bri(TOKYO)))


def test_bri_s_file_for_solar_cells_counts_the_hours_of_a_year():
    labels = "外気温[℃],法線面直達日射量 (Watanabe)[MJ/hm2],水平面天空日射量 (Watanabe)[MJ/hm2],"
    labels += "太陽高度角[°],太陽方位角[°]"
    rows = [f"{hour % 24 + 1},{3.6 * (hour % 24 == 11)},0.0,0.0,0.0" for hour in range(8760)]
    table = table_of(read("\n".join(["東京 (363),,,,", labels, *rows]), TOKYO.site, encoding="cp932"))
    assert (len(table), table.temp_air["2017-03-01 07:00"]) == (8760, 7)
    assert list(table.dni["2017-03-01 12:00":"2017-03-01 13:00"]) == pytest.approx([500, 500], abs=15)
    with refused("formats.bri_not_a_year", "has 100 rows"):
        read("\n".join([labels, *rows[:100]]), TOKYO.site)


def test_a_column_of_remarks_is_ignored_but_one_of_wind_makes_a_general_table():
    labels, *rows = bri(TOKYO).splitlines()
    with_remarks, with_wind = (
        "\n".join([f"{labels},{new}", *(f"{row},1" for row in rows)]) for new in ("備考", "風速")
    )
    assert read(with_remarks).format == "bri"
    assert "wind_speed" in read(with_wind, TOKYO.site).values


def test_arcclimate_s_year_1970_is_a_typical_one():
    reading = read(arcclimate(TOKYO).replace("2021-", "1970-"), TOKYO.site)
    assert reading.origin.typical
    assert_is(reading, TOKYO, "temp_air ghi")
