"""Files that earlier releases wrote. The run's record is edited to list the EPW beside it as its only file."""

import json
import shutil

from helpers import ROOT, needs_engine, office, run_period, write

import eaplugin
from eaplugin import Remark, WeatherProvider

RELEASED = ROOT / "tests" / "released"


def test_an_epw_of_version_1_opens_as_it_was_written_and_may_be_replaced(tmp_path, tokyo):
    path = shutil.copy(RELEASED / "version_1.epw", tmp_path / "a.epw")
    rows = [line.split(",") for line in path.read_text(encoding="utf-8").splitlines()[8:]]
    weather = WeatherProvider.from_file(path, 30)
    assert weather.frame().temp_air.tolist() == [float(row[6]) for row in rows]
    assert "SYNTHETIC" in weather.description and (weather.remarks().ghi == Remark.SYNTHESIZED).all()
    assert tokyo.to_epw(path, "01-01", "01-01") == path


@needs_engine
def test_a_run_folder_of_version_1_is_replaced_by_a_record_with_all_its_keys(tmp_path, tokyo):
    (tmp_path / "out").mkdir()
    shutil.copy(RELEASED / "version_1.epw", tmp_path / "out" / "weather.epw")
    old = json.loads(shutil.copy(RELEASED / "run_version_1.json", tmp_path / "out" / "run.json").read_bytes())
    eaplugin.run(write(tmp_path / "m.idf", office(run_period("07-01", "07-01"))), tokyo, out="out")
    new = json.loads((tmp_path / "out" / "run.json").read_bytes())
    assert set(old) <= set(new) and all(set(old[key]) <= set(new[key]) for key in ("source", "model", "versions"))
