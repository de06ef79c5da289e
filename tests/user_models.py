"""Pieces of models as users have them, and the second EnergyPlus installation."""

import idfkit
import pytest
from engine_weather import SUN_KINDS
from helpers import run_period, write

from eaplugin.energyplus.engine.programs import second_package_folder

DAY = run_period("07-21", "07-21")
INSTALLATION = second_package_folder()
needs_installation = pytest.mark.skipif(INSTALLATION is None, reason="there is no second EnergyPlus installation")


def edits(result):
    """A run's edits, without those that place the sun in every run at a short step."""
    return [edit for edit in result.record["edits"] if edit["object"] not in SUN_KINDS]


def schedule_file(path):
    return f"Schedule:File, Read, Any, {path}, 1, 0;\nOutput:Variable, Read, Schedule Value, Timestep;"


def as_json(tmp_path, text):
    return write(tmp_path / "model.epJSON", idfkit.write_epjson(idfkit.load_idf(str(write(tmp_path / "x.idf", text)))))
