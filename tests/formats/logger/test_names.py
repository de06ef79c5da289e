import pytest
from ingest_inputs import refused

from eaplugin import InputError
from eaplugin.formats.logger.names import find_columns, known_names
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.units import Unit


def find(*labels, unit_row=(), **layout):
    return find_columns("a.csv", labels, unit_row, Layout(**layout))


@pytest.mark.parametrize(
    ("label", "name", "unit"),
    [
        ("AirTC_Avg", "temp_air", None),
        ("Wind Dir", "wind_direction", None),
        ("Wind km/h", "wind_speed", Unit(1 / 3.6)),
        ("気圧【hPa】", "pressure", Unit(100)),
        ("Rain_Tot <in>", "precipitation", Unit(25.4)),
        ("albedo", "albedo", None),
    ],
)
def test_a_label_gives_its_element_and_unit(label, name, unit):
    assert find("battery", "Wind chill", label)[name][:4] == (2, label, unit, "")


def test_the_user_s_unit_comes_first_then_the_label_s_then_the_row_of_units():
    def factor(label, **options):
        return find("x", label, columns={"pressure": label}, **options)["pressure"].unit.factor

    assert factor("P (hPa)", unit_row=["", "Pa"], units={"pressure": "kPa"}) == 1000
    assert factor("P (hPa)", unit_row=["", "Pa"]) == 100
    assert factor("P hPa", unit_row=["", "Pa"]) == 1
    assert factor("P hPa", unit_row=[""]) == factor("Roof 2 mb") == 100
    assert find("mb", columns={"pressure": "mb"})["pressure"].unit is None


def test_a_zone_counts_only_for_a_time():
    found = find("time", "temp UTC", unit_row=["UTC+9"])
    assert (found["time"].zone, found["temp_air"].zone) == ("UTC+9", "")


def test_the_user_s_labels_replace_the_usual_ones():
    assert find("temp", "ch 1 (C)", columns={"temp_air": "CH1"})["temp_air"].position == 1
    assert list(find("temp", "rain", columns={"temp_dew": "temp", "precipitation": ""})) == ["temp_dew"]
    with refused("logger.no_column", r"'CH2'\. Its columns are temp, x{294}\.$"):
        find("temp", "x" * 400, columns={"ghi": "CH2"})
    with pytest.raises(InputError, match="not 'heat'"):
        find("temp", units={"heat": "C"})


def test_known_labels_are_counted_within_limits():
    assert known_names(["time", "CH1", "CH2", ""], {"ghi": "ch1", "dni": ""}) == ["time", "ghi"]
    assert len(known_names(["temp"] * 501, {})) == 500
    assert known_names(["temp".ljust(199), "temp".ljust(200)], {}) == ["temp_air"]
