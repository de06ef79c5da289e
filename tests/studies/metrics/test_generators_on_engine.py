"""The metrics of generators and batteries, against arithmetic and the engine's own meters."""

import re

import numpy as np
import pytest
from helpers import needs_engine, run_period, template, write

import eaplugin
from eaplugin import WeatherProvider
from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.results.eso import read_outputs
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.energyplus.runner import Run
from eaplugin.studies import metrics
from eaplugin.studies.metrics.load_centers import AC_POWER

pytestmark = needs_engine

#: A shed that takes 4 kW at all times.
SITE = (
    re.sub(r"\s(Generator:|ElectricLoadCenter:|Exterior:|Output:Variable)[^;]*;", "", template("pv", "07-01", "07-01"))
    + "Schedule:Constant, On, Fraction, 1; Exterior:FuelEquipment, Load, Electricity, On, 4000;"
)
INVERTER = "ElectricLoadCenter:Inverter:Simple, Inverter, On, , 0, 0.9;"
TURBINE = "Generator:WindTurbine, Mill, , , , 60, 10, 20, 3, 20000, 12, 0.5, 25, 0.85, 7, 0.4;"
CURVES = """
Curve:Biquadratic, One by two, 1, 0, 0, 0, 0, 0, -100, 100, -100, 9000;
Curve:Quadratic, One, 1, 0, 0, -100, 100;
Curve:Quadratic, Quarter, 0.25, 0, 0, -100, 100;
Curve:Quadratic, Four, 4, 0, 0, -100, 100;
Curve:Quadratic, Hot, 500, 0, 0, -100, 100;
"""
MICRO_TURBINE = "Generator:MicroTurbine, Gas, 1000, 0, 1000, 0.25, 15, 0.006, 0, One by two, One, One, NaturalGas;"


def array(watts):
    return f"Generator:PVWatts, Roof, 5, {watts}, Standard, FixedOpenRack, 0.14, TiltAzimuth, 30, 180;"


def battery(kwh_at_first):
    return f"ElectricLoadCenter:Storage:Simple, Battery, On, , 0, 1, 1, 3.6e9, 2000, 50000, {kwh_at_first * 3.6e6};"


def bus(kind, *generators):
    inverter = "Inverter" if "Inverter" in kind else ""
    storage = "Battery" if "Storage" in kind else ""
    return f"""ElectricLoadCenter:Generators, List, {", , , ".join(generators)};
    ElectricLoadCenter:Distribution, Panel, List, Baseload, , , , {kind}, {inverter}, {storage};"""


ROOF, MILL = "Roof, Generator:PVWatts, 3000", "Mill, Generator:WindTurbine, 20000"


@pytest.fixture
def measured(tokyo, tmp_path):
    """Give a model's metrics by name, the engine's meters in kWh, and the notes."""

    def measure(*objects):
        model = load_model(write(tmp_path / "m.idf", SITE + "\n".join(objects)))
        run = Run(model, tokyo._with_step(30), find_engine(), RunOptions())
        metrics.ask(run.model)
        finished = run.into(None)
        found = metrics.measure(run, finished)
        outputs = read_outputs(finished.directory, run.model, [])
        meters = {name: months[:, 1].sum() / 3.6e6 for name, months in outputs.meters.items()}
        return {metric.name: metric.value for metric in found.metrics}, meters, found.notes

    return measure


@pytest.mark.parametrize("side", ["DC", "AC"])
def test_what_a_battery_gives_is_not_pv(measured, side):
    got, meters, notes = measured(
        array(1500), INVERTER, battery(500), bus(f"DirectCurrentWithInverter{side}Storage", ROOF)
    )
    assert got["PV DC energy"] == pytest.approx(meters["Photovoltaic:ElectricityProduced"]) and got["PV DC energy"] > 1
    assert got["PV AC energy"] == pytest.approx(0.9 * got["PV DC energy"])
    assert got["Battery energy discharged"] == pytest.approx(2 * 24) and got["Battery energy charged"] == 0
    assert got["PV energy clipped"] == pytest.approx(0, abs=1e-9) and got["Largest PV ramp in a step"] < 1.5
    assert got["Self-consumption of all generators and batteries"] == pytest.approx(100)
    assert "PV self-consumption" not in got and "Generator input energy, electricity" not in got
    assert [note.code for note in notes] == (["metrics.battery_before_inverter"] if side == "DC" else [])


def test_pv_that_charges_a_battery_is_counted_once(measured):
    got, _, _ = measured(array(40000), INVERTER, battery(0), bus("DirectCurrentWithInverterDCStorage", ROOF))
    stored = got["PV energy sent to the battery before the inverter"]
    assert stored == pytest.approx(got["Battery energy charged"]) and got["Battery energy discharged"] > 1
    assert got["PV AC energy"] == pytest.approx(0.9 * (got["PV DC energy"] - stored))


def test_a_turbine_on_the_array_s_inverter_has_its_own_row(measured):
    got, meters, _ = measured(array(3000), TURBINE, INVERTER, bus("DirectCurrentWithInverter", ROOF, MILL))
    wind = meters["WindTurbine:ElectricityProduced"]
    assert got["Wind turbine electricity produced"] == pytest.approx(wind) and wind > 1
    assert got["PV AC energy"] == pytest.approx(0.9 * meters["Photovoltaic:ElectricityProduced"])
    assert got["Inverter losses, clipping included"] == pytest.approx(0.1 * (got["PV DC energy"] + wind))


def test_each_kind_of_generator_has_its_own_row(measured):
    engine = """Generator:InternalCombustionEngine, Diesel, 2000, Node 1, 0, 1, 1, Quarter, Quarter, Quarter, Quarter,
    Hot, 0.01, 0.9, 6e-7, 150, 45500, 0, , , Diesel;"""
    turbine = """Generator:CombustionTurbine, Jet, 3000, Node 2, 0, 1, 1, Four, One, One, Hot, One, Quarter,
    0.01, 0.9, 5e-5, 150, 25, 43500, 0, , , NaturalGas;"""
    listed = (
        "Gas, Generator:MicroTurbine, 1000",
        "Diesel, Generator:InternalCombustionEngine, 2000",
        "Jet, Generator:CombustionTurbine, 3000",
    )
    got, _, notes = measured(CURVES, MICRO_TURBINE, engine, turbine, bus("AlternatingCurrent", *listed))
    made = [got[f"{kind} electricity produced"] for kind in ("Micro-turbine", "Engine generator", "Combustion turbine")]
    assert made == pytest.approx([24, 48, 72]) and not notes
    assert got["Generator input energy, Diesel"] == pytest.approx(48 / 0.25)
    assert got["Self-consumption of all generators"] == pytest.approx(100 * 4 / 6)
    assert not any(name.startswith("PV") for name in got)


def test_generators_of_one_name_are_not_mixed_up(measured):
    both = bus("AlternatingCurrent", MILL, "Mill, Generator:MicroTurbine, 1000")
    got, _, notes = measured(CURVES, MICRO_TURBINE.replace(", Gas,", ", Mill,"), TURBINE, both)
    assert [note.code for note in notes] == ["metrics.generators_share_name"]
    assert not any(name.endswith("produced") for name in got)


def test_the_jump_from_one_run_period_to_the_next_is_no_ramp(tokyo, tmp_path):
    """The wind is steady within each of two days, so the power changes only between them."""
    frame = tokyo.frame("01-10", "01-13").assign(temp_air=10, temp_dew=0, relative_humidity=50, pressure=101000)
    frame["wind_speed"] = np.where(np.arange(len(frame)) < len(frame) / 2, 2.0, 10.0)
    frame.attrs = {}
    weather = WeatherProvider.from_frame(frame, step=30, station=3630)
    periods = run_period("01-10", "01-10", "Calm") + run_period("01-13", "01-13", "Windy")
    text = re.sub(r"RunPeriod,[^;]*;", "", SITE) + periods + TURBINE + bus("AlternatingCurrent", MILL)
    result = eaplugin.run(write(tmp_path / "m.idf", text), weather, metrics=True)
    power = result.series(AC_POWER).iloc[:, 0] / 1000
    assert power.max() - power.min() > 1
    assert result.metrics().set_index("metric").value["Largest wind turbine ramp in a step"] < 0.01
