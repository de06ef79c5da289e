"""Models written for one Timestep give the same numbers at another, on the real engine."""

import re

import idfkit
import numpy as np
import pytest
from helpers import CHICAGO, ENGINE_DATA, needs_engine, office, plain_run, results, run_period, write
from numpy.testing import assert_allclose

import eaplugin
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.model.time_step import set_time_step

pytestmark = needs_engine

#: Each schedule is 1 for the first ten minutes of the day or of each hour. A trend averages a ramp of the hours.
COUNTED_IN_STEPS = """
Schedule:File, FromFile, , use.csv, 1, 0, 8760, Comma, No, 10;
Schedule:Compact, Compact, , Through: 12/31, For: AllDays, Until: 0:10, 1, Until: 24:00, 0;
Schedule:Day:Interval, IntervalDay, , No, 00:10, 1, 24:00, 0;
Schedule:Week:Compact, IntervalWeek, AllDays, IntervalDay;
Schedule:Year, Interval, , IntervalWeek, 1, 1, 12, 31;
Schedule:Day:List, ListDay, , No, 10, 1{zeros};
Schedule:Week:Compact, ListWeek, AllDays, ListDay;
Schedule:Year, List, , ListWeek, 1, 1, 12, 31;
Output:Variable, *, Schedule Value, Timestep;

EnergyManagementSystem:GlobalVariable, Now, Mean;
EnergyManagementSystem:TrendVariable, Past, Now, 18;
EnergyManagementSystem:ProgramCallingManager, Manager, BeginTimestepBeforePredictor, Main;
EnergyManagementSystem:Program, Main, SET Now = Hour, SET Mean = @TrendAverage Past 18;
EnergyManagementSystem:OutputVariable, Mean Hour, Mean, Averaged, ZoneTimestep;
Output:Variable, EMS, Mean Hour, Timestep;

Schedule:Compact, Jump, , Through: 12/31, For: AllDays, Until: 12:00, 10, Until: 24:00, 30;
SurfaceProperty:OtherSideCoefficients, Lagging, 0, 0, 0.1, 0, 0, 0, 0, Jump, No, 24, 0.9;
Material, Plate, Smooth, 0.05, 0.1, 500, 1000;
Construction, Plate, Plate;
BuildingSurface:Detailed, Hatch, Wall, Plate, Office, , OtherSideCoefficients, Lagging, NoSun, NoWind, , 4,
  1,1,1, 1,1,0, 2,1,0, 2,1,1;
Output:Variable, Hatch, Surface Outside Face Temperature, Timestep;
""".format(zeros=", 0" * 143)


def ten_minute_office(*extra):
    return office(run_period("07-21", "07-21"), *extra).replace("Timestep, 12;", "Timestep, 6;")


def reported(folder, key, variable):
    eso = (folder / "eplusout.eso").read_text(encoding="utf-8")
    code = re.search(rf"(?mi)^(\d+),1,{key},{variable} \[", eso)[1]
    return np.array(re.findall(rf"(?m)^{code},([^,\n]+)$", eso), dtype=float)


@pytest.mark.parametrize(("step", "as_json"), [(4, False), (15, True)])
def test_schedules_trends_and_lags_keep_their_minutes(tmp_path, step, as_json):
    write(tmp_path / "use.csv", "1\n0\n0\n0\n0\n0\n" * 8760)
    path = write(tmp_path / "model.idf", ten_minute_office(COUNTED_IN_STEPS))
    if as_json:
        path = write(tmp_path / "model.epJSON", idfkit.write_epjson(idfkit.load_idf(str(path))))
    result = eaplugin.run(path, eaplugin.WeatherProvider.from_file(CHICAGO, step))
    folder = result.directory

    for name, minutes in {"FromFile": 240, "Compact": 10, "Interval": 10, "List": 10}.items():
        assert reported(folder, name, "Schedule Value").sum() * step == pytest.approx(minutes), name
    # In the first step after noon, the three hours before it are 9, 10 and 11.
    assert reported(folder, "EMS", "Mean Hour")[12 * 60 // step] == pytest.approx(10)
    # An hour after the jump from 10 to 30 C, six steps of the model's own leave 0.9 ** 6 of it.
    surface = reported(folder, "Hatch", "Surface Outside Face Temperature")
    noon, one_o_clock = surface[12 * 60 // step - 1], surface[13 * 60 // step - 1]
    assert (30 - one_o_clock) / (30 - noon) == pytest.approx(0.9**6, rel=1e-4)
    assert not [note for note in result.record["notes"] if "--step 10" in note]


def test_a_shading_file_gives_the_sunlit_fractions_of_a_plain_run(tmp_path):
    text = ten_minute_office(
        "ShadowCalculation, Scheduled; Schedule:File:Shading, shade.csv;",
        "SurfaceProperty:LocalEnvironment, Sky, Lid, LID_shading;",
        "BuildingSurface:Detailed, Lid, Roof, Plate, Office, , Outdoors, , SunExposed, WindExposed, , 4,",
        "0,1,9, 0,0,9, 1,0,9, 1,1,9; Material, Plate, Smooth, 0.05, 0.1, 500, 1000; Construction, Plate, Plate;",
        "Output:Variable, Lid, Surface Outside Face Sunlit Fraction, Timestep;",
    )
    content = "Surface Name,LID\n" + "".join(f"time,{share}\n" for share in (0.1, 0.2, 0.3, 0.4, 0.5, 0.9)) * 8760
    shade = write(tmp_path / "shade.csv", content)
    assert plain_run(tmp_path, text, CHICAGO) == 0
    result = eaplugin.run(write(tmp_path / "model.idf", text), eaplugin.WeatherProvider.from_file(CHICAGO, 15))

    share = "Surface Outside Face Sunlit Fraction"
    plain = results(tmp_path).loc["07-21 10:10":"07-21 11:00", share]
    ours = results(result.directory).loc["07-21 10:15":"07-21 11:00", share]
    assert_allclose(ours, np.repeat(plain.to_numpy(), 10).reshape(4, 15).mean(axis=1), atol=1e-6)
    assert plain.mean() == pytest.approx(0.4) and shade.read_text() == content


def test_coils_are_sized_as_in_a_plain_run(tmp_path):
    def capacities(step):
        model = load_model(ENGINE_DATA / "model" / "ASHRAE901_OfficeSmall_STD2019_Denver.idf").model
        (control,) = model.items("SimulationControl")
        control.put("run_simulation_for_weather_file_run_periods", "No")
        if step:
            set_time_step(model, step)
        assert plain_run(tmp_path, model.to_bytes().decode(), CHICAGO) == 0
        sizes = (tmp_path / "eplusout.eio").read_text(encoding="utf-8")
        return np.array(re.findall(r"Coil:.*Design Size .*Capacity \[W\], (.*)", sizes), dtype=float)

    plain = capacities(None)
    assert len(plain) >= 10
    assert_allclose(capacities(5), plain, rtol=0.03)
