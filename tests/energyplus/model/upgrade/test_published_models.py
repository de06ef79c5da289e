"""Models that people published, of versions 8.9 to 24.2, through a whole run."""

import gzip
import json
import re

import pytest
from helpers import SHARED, needs_engine, needs_shared

from eaplugin import InputError, WeatherProvider, run

pytestmark = [pytest.mark.slow, needs_shared, needs_engine]

VERSIONS = {
    "necb_large_office.idf": "8.9",
    "retail_2004.idf": "9.0",
    "calibrated_medium_office.idf": "9.1",
    "necb_restaurant.idf": "9.2",
    "designbuilder_tutorial.idf": "9.4",
    "honeybee_rooms.idf": "9.4",
    "openstudio_office.idf": "9.5",
    "radiant_house.epJSON": "23.1",
    "ventilated_house.idf": "23.2",
    "singapore_office.idf": "24.2",
    "hydronic_retail.idf": "24.2",
}


@pytest.fixture(scope="module")
def weather():
    return WeatherProvider.from_station(3630, 15)


def unpacked(name, folder):
    path = folder / name
    path.write_bytes(gzip.decompress((SHARED / "data" / "users_models" / f"{name}.gz").read_bytes()))
    return path


@pytest.mark.parametrize("name", VERSIONS)
def test_a_published_model_runs_without_a_severe_error(name, weather, tmp_path):
    out = tmp_path / "run"
    run(unpacked(name, tmp_path), weather, start="07-21", end="07-21", out=out)
    log = (out / "eplusout.err").read_text(encoding="utf-8", errors="replace")
    assert "EnergyPlus Completed Successfully" in log
    assert re.findall(r"\*\* Severe  \*\* (.*)", log) == []
    upgrade = json.loads((out / "run.json").read_text(encoding="utf-8"))["upgrade"]
    assert (upgrade["from"], upgrade["to"]) == (VERSIONS[name], "25.2")


def test_a_model_that_needs_a_ground_preprocessor_is_told_what_to_do(weather, tmp_path):
    with pytest.raises(InputError, match=r"Slab preprocessor.*give eaplugin the expanded model"):
        run(unpacked("tropical_apartments.idf", tmp_path), weather, start="07-21", end="07-21")
