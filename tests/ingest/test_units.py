import numpy as np
import pytest
from ingest_inputs import NAN, array, refused
from scipy import constants

from eaplugin.ingest.units import Unit, dew_point_of_humidity_ratio, stated_unit, unit_by_size


@pytest.mark.parametrize(
    ("element", "written", "value", "converted"),
    [
        ("temp_air", "℃", 20, 20),
        ("temp_air", "°F", 212, 100),
        ("temp_dew", "K", 300, 26.85),
        ("relative_humidity", "%RH", 55, 55),
        ("relative_humidity", "fraction", 0.55, 55),
        ("humidity_ratio", "g/kg(DA)", 12, 12),
        ("humidity_ratio", "kg/kg", 0.012, 12),
        ("pressure", "hPa", 1013, 101300),
        ("pressure", "kPa", 101.3, 101300),
        ("pressure", "inHg", 30, 30 * 25.4 * constants.mmHg),
        ("pressure", "mmHg", 760, constants.atm),
        ("ghi", "W/㎡", 500, 500),
        ("dni", "kW/m2", 0.5, 500),
        ("dhi", "MJ/(m2 h)", 1.8, 500),
        ("longwave_down", "kJ/m2h", 1800, 500),
        # In ten minutes, 500 W/m2 are 300 kJ/m2.
        ("ghi", "MJ/m2", 0.3, 500),
        ("ghi", "kJ/m2", 300, 500),
        ("ghi", "J/m2", 300_000, 500),
        ("ghi", "Wh/m2", 100, 600),
        ("ghi", "kWh/m2", 0.1, 600),
        ("global_illuminance", "klx", 50, 50_000),
        ("wind_speed", "km/h", 36, 10),
        ("wind_speed", "mph", 10, 10 * constants.mph),
        ("wind_speed", "knots", 10, 10 * constants.knot),
        ("wind_direction", "16方位", 4, 90),
        ("precipitation", "mm/h", 12, 2),
        ("precipitation", "in", 2, 50.8),
        ("sunshine_duration", "min", 5, 300),
        ("sunshine_duration", "h", 0.1, 360),
        ("snow_depth", "m", 0.3, 30),
        ("snow_depth", "mm", 300, 30),
        ("snow_depth", "ft", 1, 30.48),
        ("opaque_sky_cover", "%", 50, 5),
        ("zenith_luminance", "kcd/㎡", 5, 5000),
        ("precipitable_water", "kg/m2", 25, 2.5),
        ("visibility", "m", 5000, 5),
        ("ceiling_height", "ft", 1000, 1000 * constants.foot),
        ("total_sky_cover", "%", 50, 5),
        ("total_sky_cover", "okta", 8, 10),
    ],
)
def test_conversion_of_ten_minute_rows(element, written, value, converted):
    unit = stated_unit("a.csv", element, "label", written)
    assert unit.convert(array(value), 10)[0] == pytest.approx(converted, rel=4e-6)


def test_converted_values_have_six_decimals():
    assert Unit(1 / 3).convert(array(1), 60).tolist() == [0.333333]


def test_a_unit_may_be_absent_but_not_unknown():
    assert stated_unit("a.csv", "ghi", "G", " - ") is None and stated_unit("a.csv", "albedo", "A", "x") is None
    with refused("units.unknown", "'BTU' .* 'G'.*--unit ghi=UNIT, such as W/m2"):
        stated_unit("a.csv", "ghi", "G", "BTU")
    with refused("units.unknown", "such as g/kg"):
        stated_unit("a.csv", "humidity_ratio", "X", "%")


@pytest.mark.parametrize(
    ("element", "inside", "outside", "unit"),
    [
        ("pressure", (60.5, 119.5), (60, 120), Unit(1000)),
        ("pressure", (500.5, 1199.5), (500, 1200, 101300), Unit(100)),
        ("temp_dew", (200.5, 339.5), (200, 340), Unit(1, -273.15)),
        ("temp_air", (200.5, 339.5), (42, -30, NAN), Unit(1, -273.15)),
    ],
)
def test_the_size_of_some_values_tells_their_unit(element, inside, outside, unit):
    assert {unit_by_size("a.csv", element, "X", array(value, NAN)) for value in inside} == {unit}
    assert {unit_by_size("a.csv", element, "X", array(value, NAN)) for value in outside} == {Unit()}


@pytest.mark.parametrize(
    ("element", "doubtful", "clear", "choice"),
    [
        ("temp_air", (42.5, 200, 340), (42,), "C or F"),
        ("ghi", (0.1, 4.9), (0, 5), "W/m2, kW/m2 or MJ/m2"),
        ("dhi", (0.1, 4.9), (0, 5), "W/m2, kW/m2 or MJ/m2"),
        ("dni", (0.1, 4.9), (0, 5), "W/m2, kW/m2 or MJ/m2"),
        ("global_illuminance", (0.1, 199.5), (0, 200), "lx or klx"),
        ("wind_direction", (1.5, 16), (1, 16.5), "degrees or 16points"),
        ("sunshine_duration", (0.1, 60), (0, 60.5), "s, min or h"),
        ("humidity_ratio", (0.049,), (0.05,), "g/kg or kg/kg"),
    ],
)
def test_values_that_leave_a_choice_are_refused(element, doubtful, clear, choice):
    for value in doubtful:
        with refused("units.in_doubt", f"'X' may be {choice}. .*--unit {element}="):
            unit_by_size("a.csv", element, "X", array(value))
    assert {unit_by_size("a.csv", element, "X", array(value)) for value in clear} == {Unit()}


def test_one_spike_hides_no_doubt_except_in_the_direct_beam():
    faint = np.append(np.repeat([0.0, 0.8], [600, 400]), 5)
    with refused("units.in_doubt"):
        unit_by_size("a.csv", "ghi", "X", faint)
    with refused("units.in_doubt"):
        unit_by_size("a.csv", "dni", "X", faint[:-1])
    assert unit_by_size("a.csv", "dni", "X", faint) == unit_by_size("a.csv", "dni", "X", faint[:-1] - 0.1) == Unit()


def test_the_glossary_s_own_sunshine_is_in_seconds():
    assert unit_by_size("a.csv", "sunshine_duration", "sunshine_duration", array(60)) == Unit()


def test_dew_point_of_saturated_air():
    """ASHRAE Handbook of Fundamentals 2017, chapter 1, table 2: 10, 20 and 30 C at 101.325 kPa.

    The table is for real moist air, which holds 0.4 % more water than the ideal gas. That is 0.07 K.
    """
    ideal = array(7.663, 14.761, 27.333) / 1.0043
    assert dew_point_of_humidity_ratio(ideal, 0) == pytest.approx([10, 20, 30], abs=0.02)
    limited = dew_point_of_humidity_ratio(array(-1, 0.01, 0.02, 99.5, 100, 500), 0)
    assert limited[0] == limited[1] < limited[2] and limited[3] < limited[4] == limited[5]
