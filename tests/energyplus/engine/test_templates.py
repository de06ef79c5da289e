"""HVACTemplate objects, and ExpandObjects."""

import pytest
from helpers import needs_engine, office, results, write
from numpy.testing import assert_allclose
from twins import building
from user_models import DAY, INSTALLATION, as_json, needs_installation

import eaplugin
from eaplugin import InputError, SimulationError
from eaplugin.energyplus.engine import templates
from eaplugin.energyplus.engine.installation import Engine, find_engine

pytestmark = needs_engine

NO_HVAC = ("ZoneHVAC", "ZoneControl", "ThermostatSetpoint")
TEMPLATE = "HVACTemplate:Thermostat, T, , 20, , 24;\nHVACTemplate:Zone:IdealLoadsAirSystem, Office, T;"


@pytest.mark.parametrize("as_epjson", [False, True])
def test_hvac_templates_are_expanded(tmp_path, tokyo, as_epjson):
    text = office(DAY, TEMPLATE, without=NO_HVAC)
    result = eaplugin.run(as_json(tmp_path, text) if as_epjson else write(tmp_path / "m.idf", text), tokyo)
    assert result.record["model"]["ran"] == "expanded.idf"
    assert results(result.directory).zone.max() == pytest.approx(24, abs=0.01)
    assert result.series("Zone Mean Air").max().item() == pytest.approx(24, abs=0.01)


@needs_installation
def test_an_engine_without_expandobjects_borrows_it(tmp_path):
    copy = write(tmp_path / "in.idf", office(DAY, TEMPLATE, without=NO_HVAC))
    assert b"ZoneHVAC:IdealLoadsAirSystem" in templates.expand(Engine(tmp_path, "25.2.0"), copy).read_bytes()
    with pytest.raises(InputError, match="need ExpandObjects"):
        templates.expand(Engine(tmp_path, "24.1.0"), copy)


def test_an_error_in_a_template_is_shown(tmp_path, tokyo):
    with pytest.raises(SimulationError, match="NOTHING"):
        eaplugin.run(
            write(tmp_path / "m.idf", office(DAY, TEMPLATE.replace("Office, T", "Office, Nothing"), without=NO_HVAC)),
            tokyo,
        )


@needs_installation
@pytest.mark.parametrize(
    "system",
    [
        ["Zone:IdealLoadsAirSystem, Office, T"],
        ["Zone:PTHP, Office, T"],
        ["Zone:VRF, Office, S, T", "System:VRF, S, , , , , , , , , , , , , , Office"],
        [
            "Zone:VAV, Office, S, T",
            "System:VAV, S",
            "Plant:ChilledWaterLoop, C",
            "Plant:Chiller, C1, ElectricCentrifugalChiller, autosize, 5",
            "Plant:Tower, W, SingleSpeed",
            "Plant:HotWaterLoop, H",
            "Plant:Boiler, B, HotWaterBoiler, autosize, 0.8, NaturalGas",
        ],
    ],
    ids=["ideal", "pthp", "vrf", "vav"],
)
def test_templates_expand_as_they_do_with_the_real_idd(tmp_path, system):
    text = office(DAY, *(f"HVACTemplate:{each};" for each in ["Thermostat, T, , 20, , 24", *system]), without=NO_HVAC)
    ours, real = (
        templates.expand(find_engine(folder), write(tmp_path / name / "in.idf", text)).read_text(encoding="utf-8")
        for name, folder in (("pip", None), ("installed", INSTALLATION))
    )
    assert "ZoneHVAC:EquipmentList" in real and "Fatal" not in real
    assert ours == real


@pytest.mark.parametrize("as_epjson", [False, True])
def test_templates_work_with_the_weather_s_illuminance(tmp_path, tokyo, as_epjson):
    """The model is expanded for each of the two passes."""
    weather = tokyo._with_step(60)
    lights = "Output:Variable, *, Lights Electricity Rate, Timestep;"
    text = office(DAY, TEMPLATE, lights, without=NO_HVAC)
    model = as_json(tmp_path, text) if as_epjson else write(tmp_path / "m.idf", text)
    templated = results(eaplugin.run(model, weather, illuminance="weather").directory)
    by_hand = results(
        eaplugin.run(write(tmp_path / "p.idf", office(DAY, lights)), weather, illuminance="weather").directory
    )
    assert templated.zone.max() == pytest.approx(24, abs=0.01)
    assert_allclose(templated["Lights Electricity Rate"], by_hand["Lights Electricity Rate"])


@pytest.mark.parametrize(("version", "as_epjson"), [("8.9", False), ("9.4", True)])
def test_templates_of_an_old_version_are_upgraded_first(tmp_path, tokyo, version, as_epjson):
    text = building(version, TEMPLATE.replace("Office", "Room").replace("20, , 24", "30, , 40"))
    model = as_json(tmp_path, text) if as_epjson else write(tmp_path / "m.idf", text)
    assert results(eaplugin.run(model, tokyo._with_step(60)).directory).zone.min() == pytest.approx(30, abs=0.01)


def test_long_lines_survive_the_expansion(tmp_path):
    hours = ", ".join(f"Until: {hour:02}:00, 0.123456789{hour:02}" for hour in range(1, 25))
    schedule = f"Schedule:Compact, Long, Any, Through: 12/31, For: AllDays, {hours}; ! {'長' * 300}"
    copy = write(tmp_path / "in.idf", office(DAY, schedule, TEMPLATE, without=NO_HVAC))
    expanded = templates.expand(find_engine(), copy).read_text(encoding="utf-8")
    assert all(f"0.123456789{hour:02}" in expanded for hour in range(1, 25))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["expanded.idf", "in.idf"]
