"""Daylighting controls that follow the weather's illuminance."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import needs_engine, office, run_period, write
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import WeatherProvider

pytestmark = needs_engine
slow = pytest.mark.slow

LIGHT = ["global_illuminance", "direct_illuminance", "diffuse_illuminance"]
OUTPUTS = (
    "Lights Electricity Rate",
    "Site Exterior Horizontal Sky Illuminance",
    "Site Exterior Beam Normal Illuminance",
    "Surface Outside Face Incident Solar Radiation Rate per Area",
)


def two_rooms(kind, setpoint=1.0, chance=1, extra="", design_days=False):
    """The office and a copy of it 20 m away. The first has two sensors, two kinds of lights and a lunch break."""
    text = office(without=("Daylighting", "Lights", "WindowShadingControl", "Output"), design_days=design_days)
    room = [part for part in text.split(";") if re.match(r"\s*(Zone,|BuildingSurface|Fenestration)", part)]
    annex = re.sub(r"\b(Office|South wall|East wall|North wall|West wall|South window)\b", r"\1 2", ";".join(room))
    annex = (
        annex.replace("Zone, Office 2", "Zone, Office 2, 90, 20")
        .replace("Detailed, Floor", "Detailed, Floor 2")
        .replace("Detailed, Ceiling", "Detailed, Ceiling 2")
    )
    return f"""{text}{annex};
    {run_period("02-06", "02-10")}{run_period("2018-02-05", "2018-02-07", "Again")}
    Schedule:Compact, Sensing, Fraction, Through: 12/31, For: AllDays,
      Until: 12:00, 1, Until: 13:00, 0, Until: 24:00, 1;
    Lights, Ceiling lights, Office, Office hours, Watts/Area, , 10, , 0, 0.4, 0.2, 1;
    Lights, Task lights, Office, Office hours, LightingLevel, 123.4567, , , 0, 0.4, 0.2, 0.6;
    Lights, 別館の照明, Office 2, Office hours, Watts/Area, , 7, , 0, 0.4, 0.2, 1;
    Daylighting:ReferencePoint, Near, Office, 3, 4, 0.8;
    Daylighting:ReferencePoint, Far, Office, 3, 7, 0.8;
    Daylighting:ReferencePoint, Other, Office 2, 3, 5, 0.8;
    Daylighting:Controls, Both, Office, SplitFlux, Sensing, {kind}, 0.2, 0.15, 3, {chance}, Near, 0, 22, ,
      Near, 0.5, {900 * setpoint}, Far, 0.3, {600 * setpoint};
    Daylighting:Controls, One, Office 2, , , {kind}, , , 2, 1, Other, 0, 22, , Other, 1, {500 * setpoint};
    {"".join(f"Output:Variable, *, {name}, Timestep;" for name in OUTPUTS)}{extra}"""


def reported(model, weather, illuminance, mode="auto"):
    """Return the record, and every output by its name and key."""
    result = eaplugin.run(write(Path("m.idf"), model), weather, illuminance=illuminance, mode=mode, out="out")
    dictionary, _, data = (
        (result.directory / "eplusout.eso").read_text(encoding="utf-8").partition("End of Data Dictionary")
    )
    rows = [line.split(",") for line in data.splitlines()]
    codes = re.findall(r"(?m)^(\d+),1,([^,\n]*),(.*) \[", dictionary)
    return result.record, pd.DataFrame(
        {(name, key): [float(row[1]) for row in rows if row[0] == code] for code, key, name in codes}
    )


def with_light(tokyo, light):
    frame = tokyo.frame("02-05", "02-10")
    frame[LIGHT] = light(frame)
    frame.attrs = {}
    return WeatherProvider.from_frame(frame, station=3630)


@pytest.mark.parametrize(
    ("kind", "mode"),
    [
        pytest.param("Continuous", "epw", marks=slow),
        ("ContinuousOff", "inject"),
        pytest.param("Stepped", "epw", marks=slow),
    ],
)
def test_half_the_illuminance_is_twice_the_setpoint(tokyo, kind, mode):
    whole, half = (with_light(tokyo, lambda frame, share=share: frame[LIGHT] * share) for share in (1, 0.5))
    record, halved = reported(two_rooms(kind), half, "weather", mode)
    _, doubled = reported(two_rooms(kind, 2), whole, "weather", mode)
    _, plain = reported(two_rooms(kind), half, "engine", mode)
    assert "3 Lights objects follow" in record["notes"][-1] and record["illuminance"] == "weather"
    assert_allclose(halved[OUTPUTS[0]].sum(), doubled[OUTPUTS[0]].sum(), rtol=0.001)
    assert (halved[OUTPUTS[0]].sum() > 1.05 * plain[OUTPUTS[0]].sum()).all()
    assert halved[OUTPUTS[3]].equals(plain[OUTPUTS[3]])


@slow
@pytest.mark.parametrize("kind", ["Continuous", "Stepped"])
def test_fed_the_engine_s_own_illuminance_it_gives_the_plain_run_at_every_step(tokyo, kind):
    model = two_rooms(kind, design_days=True)
    _, plain = reported(model, with_light(tokyo, lambda frame: frame[LIGHT]), "engine")
    sky, beam = (
        np.concatenate([plain[name].iloc[6 * 288 : 7 * 288, 0], plain[name].iloc[288 : 6 * 288, 0]])
        for name in OUTPUTS[1:3]
    )
    fed = with_light(
        tokyo,
        lambda frame: np.column_stack([sky + beam * np.sin(np.radians(frame.solar_elevation.clip(0))), beam, sky]),
    )
    _, followed = reported(model, fed, "weather")
    assert_allclose(followed[OUTPUTS[0]], plain[OUTPUTS[0]], atol=0.05)


def test_what_it_cannot_follow_is_named_and_left_to_the_engine(tokyo):
    extra = """
    WindowShadingControl, Glare, Office, 1, InteriorShade, , OnIfHighGlare, , , No, Yes,
      Roller blind, , , , Both, Sequential, South window;
    EnergyManagementSystem:Actuator, Power, 別館の照明, Lights, Electricity Rate;
    EnergyManagementSystem:Program, Fix, SET Power = 55;
    EnergyManagementSystem:ProgramCallingManager, Always, BeginZoneTimestepBeforeInitHeatBalance, Fix;"""
    record, run = reported(two_rooms("Stepped", chance=0.5, extra=extra), tokyo, "weather")
    notes = " ".join(record["notes"])
    assert "WindowShadingControl Glare follows the engine's" in notes and "1 Lights object follows" in notes
    assert re.search("CEILING LIGHTS follows.*manual", notes) and re.search(
        "100.0% of the steps.*別館の照明.*EMS", notes
    )
    assert set(run[OUTPUTS[0], "別館の照明"]) == {55}


@slow
def test_lights_that_an_ems_program_sometimes_sets_follow_in_the_other_steps(tokyo):
    extra = """
    EnergyManagementSystem:Actuator, Power, 別館の照明, Lights, Electricity Rate;
    EnergyManagementSystem:Program, Evening, IF Hour >= 15, SET Power = 55, ELSE, SET Power = NULL, ENDIF;
    EnergyManagementSystem:ProgramCallingManager, Always, BeginTimestepBeforePredictor, Evening;"""
    half, key = with_light(tokyo, lambda frame: frame[LIGHT] / 2), (OUTPUTS[0], "別館の照明")
    with_program, plain = (
        reported(two_rooms("Continuous", extra=extra, design_days=True), half, way)[1][key]
        for way in ("weather", "engine")
    )
    without = reported(two_rooms("Continuous", design_days=True), half, "weather")[1][key]
    assert_allclose(with_program, np.where(plain == 55, 55, without))
    assert (with_program > plain + 1).any()


@slow
def test_the_copy_of_a_run_with_relays_runs_again(tokyo):
    program = """
    EnergyManagementSystem:Actuator, Power, Ceiling lights, Lights, Electricity Rate;
    EnergyManagementSystem:GlobalVariable, Own;
    EnergyManagementSystem:Program, Evening, SET Own = 55,
      IF Hour >= 15, SET Power = Own, ELSE, SET Power = NULL, ENDIF;
    EnergyManagementSystem:ProgramCallingManager, Always, BeginTimestepBeforePredictor, Evening;
    Output:Variable, *, Lights Electricity Rate, Timestep;"""
    model = write(Path("m.idf"), office(run_period("02-06", "02-06"), program))
    first = eaplugin.run(model, tokyo, illuminance="weather")
    again = eaplugin.run(first.directory / "in.idf", tokyo, illuminance="weather")
    assert_allclose(again.series("Lights"), first.series("Lights"))
