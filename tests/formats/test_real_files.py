"""Real files of the named formats. Their totals are worked out here with pandas, and their sun with pvlib."""

import gzip

import numpy as np
import pandas as pd
import pvlib
import pytest
from helpers import SHARED, needs_shared

from eaplugin.ingest.reading import Layout
from eaplugin.ingest.screening import screened
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import read_file

pytestmark = [needs_shared, pytest.mark.slow]
FOLDER = SHARED / "data" / "other_formats"
HASP = "hasp_6158195.has.gz"
BRI = "bri_climateData_6.csv.gz"
OKAYAMA = "34.66,133.92,3"


def weather_of(name, site=None):
    return screened([read_file(FOLDER / name, Place(None, site), Layout())])


def means_of_hasp():
    cards = gzip.decompress((FOLDER / HASP).read_bytes()).decode().splitlines()[: 7 * 365]
    values = np.array([[int(card[at : at + 3]) for at in range(0, 72, 3)] for card in cards]).reshape(365, 7, 24)
    temperature, _, direct, diffuse, _, _, speed = values.mean(axis=(0, 2))
    return {"temp_air": temperature / 10 - 50, "dni": direct * 1.163, "dhi": diffuse * 1.163, "wind_speed": speed / 10}


def means_of(name, labels, **options):
    table = pd.read_csv(FOLDER / name, **options)
    return {element: table[label].mean() * factor for element, (label, factor) in labels.items()}


def means_of_bri():
    labels = {"temp_air": "外気温[℃]", "dni": "法線面直達日射量 [W/m2]", "dhi": "水平面天空日射量 [W/m2]"}
    return means_of(BRI, {element: (label, 1) for element, label in labels.items()}, encoding="cp932")


def means_of_arcclimate():
    labels = {"temp_air": ("TMP", 1), "ghi": ("DSWRF_est", 1 / 0.0036), "dni": ("DN_est", 1 / 0.0036)}
    return means_of("arcclimate_EA_perez.csv.gz", labels | {"precipitation": ("APCP01", 1), "wind_speed": ("w_spd", 1)})


def means_of_nsrdb():
    labels = {"temp_air": ("Temperature", 1), "ghi": ("GHI", 1), "dni": ("DNI", 1), "dhi": ("DHI", 1)}
    return means_of("nsrdb_psm4_2023.csv.gz", labels | {"pressure": ("Pressure", 100)}, skiprows=2)


def means_of_open_meteo():
    labels = {"temp_air": ("temperature_2m (°C)", 1), "ghi": ("shortwave_radiation (W/m²)", 1)}
    return means_of("open_meteo_15min.csv.gz", labels | {"dhi": ("diffuse_radiation (W/m²)", 1)}, skiprows=3)


def minutes_after_solar_noon(weather):
    """The middle of the daylight. It is cut off at 40 W/m2, so that a cloudy afternoon does not count."""
    daylight = weather.table["ghi" if "ghi" in weather.table else "dhi"].clip(upper=40).fillna(0)
    middles = daylight.index - pd.Timedelta(minutes=weather.step / 2)
    solar_time = pvlib.solarposition.ephemeris(middles, weather.site.latitude, weather.site.longitude).solar_time
    return 60 * (np.average(solar_time, weights=daylight) - 12)


@pytest.mark.parametrize(
    ("name", "site", "means"),
    [
        (HASP, OKAYAMA, means_of_hasp),
        (BRI, None, means_of_bri),
        ("arcclimate_EA_perez.csv.gz", None, means_of_arcclimate),
        ("nsrdb_psm4_2023.csv.gz", None, means_of_nsrdb),
        ("open_meteo_15min.csv.gz", None, means_of_open_meteo),
    ],
)
def test_a_real_file_keeps_its_totals_and_lies_under_its_sun(name, site, means):
    weather = weather_of(name, site)
    for element, mean in means().items():
        assert weather.table[element].fillna(0).mean() == pytest.approx(mean, rel=0.002), element
    assert abs(minutes_after_solar_noon(weather)) < 15
    assert not [note for note in weather.origin.notes if note.code.startswith("checks.")]


def test_the_hasp_and_the_bri_file_of_one_place_agree():
    hasp, bri = (weather_of(name, OKAYAMA).table for name in (HASP, BRI))
    np.testing.assert_allclose(hasp.temp_air, bri.temp_air, atol=1e-6)
    for element in ("dni", "dhi", "longwave_down"):  # BRI takes a kcal as 4.18 kJ, which is 0.16 % less
        np.testing.assert_allclose(hasp[element], bri[element], rtol=0.002, atol=0.01)
