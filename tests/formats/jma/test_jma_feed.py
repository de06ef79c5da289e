"""Records of the one-minute feed, packed here byte by byte from the table of offsets."""

import struct

import numpy as np
import pytest
from direct_formats import file_of, read, refusal, stamps_of

from eaplugin.formats.jma.feed import READER
from eaplugin.weather import Site

MISSING = 0x7FFFFFFF
#: Each field's offset, its type for `struct`, and a value. Station 999 is not a listed one.
FIELDS = {
    "station": (4, "i", 999),
    "latitude": (10, "i", 35415),
    "longitude": (14, "i", 139450),
    "elevation": (18, "H", 57751),
    "anemometer": (22, "h", 1600),
    "year": (40, "h", 2024),
    "month": (42, "h", 10),
    "day": (44, "h", 30),
    "hour": (46, "h", 9),
    "minute": (48, "h", 7),
    "rain": (55, "i", 5),
    "sixteen_points": (118, "i", 3),
    "direction": (124, "i", 7),
    "speed": (140, "i", 42),
    "temperature": (147, "i", -53),
    "temperature_flag": (151, "B", 3),
    "sunshine": (170, "i", 44),
    "radiation": (183, "i", 3000),
    "pressure": (199, "i", 10000),
    "humidity": (218, "i", 61),
    "dew_point": (236, "i", -117),
}


def record(**changes):
    content = bytearray(b"\xff" * 255)
    for offset in (55, 118, 124, 140, 170, 183, 199, 218, 236):
        content[offset + 4] = 0
    for name, (offset, kind, value) in FIELDS.items():
        struct.pack_into(f"<{kind}", content, offset, changes.get(name, value))
    return bytes(content)


def values_of(content, **place):
    return {name: column[0] for name, column in read(READER, content, **place).values.items()}


def test_every_field_has_its_offset_and_unit():
    assert values_of(record()) == {
        "precipitation": 0.5,
        "wind_direction": 70,
        "wind_speed": 2.1,  # half of 4.2 m/s at 160 m
        "temp_air": -5.3,
        "sunshine_duration": 44,
        "ghi": 500,  # 30 kJ/m2 in 60 s
        "pressure": 100000,
        "relative_humidity": 61,
        "temp_dew": -11.7,
    }
    reading = read(READER, record())
    assert reading.site == Site("JMA station 47999", 35 + 41.5 / 60, 139.75, 3775.1, 9, country="JPN", wmo="47999")
    assert stamps_of(reading) == ["2024-10-30 09:07"] and reading.step == 1
    assert (reading.origin.nature, reading.origin.japanese_holidays, reading.origin.wind_minutes) == ("observed", 1, 10)


def test_missing_and_flagged_values():
    values = values_of(record(temperature_flag=4, rain=MISSING, direction=MISSING, radiation=1))
    assert np.isnan([values["temp_air"], values["precipitation"]]).all()
    assert (values["wind_direction"], values["ghi"]) == (67.5, 0.166667)


@pytest.mark.parametrize(("height", "factor"), [(0, 1), (5, 20**0.25), (4995, (10 / 499.5) ** 0.25), (5000, 1)])
def test_the_wind_is_moved_only_from_a_possible_height(height, factor):
    assert values_of(record(anemometer=height))["wind_speed"] == pytest.approx(4.2 * factor)


def test_midnight_is_hour_24_or_hour_0():
    times = [(29, 0, 0), (29, 23, 59), (29, 24, 0), (30, 0, 1)]
    content = b"".join(record(day=day, hour=hour, minute=minute) for day, hour, minute in times)
    assert [stamp[8:] for stamp in stamps_of(read(READER, content))] == ["29 00:00", "29 23:59", "30 00:00", "30 00:01"]


@pytest.mark.parametrize(
    "time", [{}, {"hour": 25}, {"day": 31, "hour": -1}, {"minute": 60}, {"hour": 10, "minute": -1}, {"day": 32}]
)
def test_a_wrong_time_is_refused_with_its_record(time):
    message = refusal(READER, record(station=998) + record() + record(**time), station="47999")
    assert (message.code, message.values["record"]) == ("jma.bad_record_time", 3)


@pytest.mark.parametrize("position", [{"latitude": 90001}, {"longitude": 180001}, {"elevation": 15000}])
def test_an_impossible_position_is_refused_with_its_record(position):
    message = refusal(READER, record(station=998) + record(**position), station="s47999")
    assert (message.code, message.values["record"]) == ("jma.bad_record_position", 2)
    assert read(READER, record(latitude=90000, longitude=180000, elevation=15001)).site.elevation == -499.9


def test_a_listed_station_has_its_listed_site_and_its_pressure_at_the_ground():
    reading = read(READER, record() + record(station=412), station="Sapporo")
    assert reading.site.name == "Sapporo"
    assert reading.values["pressure"][0] == pytest.approx(100104, abs=1)  # the barometer is 8.8 m above the ground


@pytest.mark.parametrize(("count", "end"), [(12, "47012"), (13, "...")])
def test_the_first_twelve_stations_are_offered(count, end):
    shown = refusal(READER, b"".join(record(station=number + 1) for number in range(count))).values["stations"]
    assert (len(shown), shown[-1]) == (count, end)


@pytest.mark.parametrize(
    ("field", "lowest", "highest"), [("station", 1, 999), ("year", 1991, 2199), ("latitude", 20001, 46999)]
)
def test_what_is_taken_for_the_feed(field, lowest, highest):
    for value in (lowest - 1, lowest, highest, highest + 1):
        assert READER.recognises(file_of(record(**{field: value}))) == (lowest <= value <= highest)
    assert READER.recognises(file_of(record()[:50])) and not READER.recognises(file_of(record()[:49]))
