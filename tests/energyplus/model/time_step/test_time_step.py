"""The edits and warnings that another Timestep brings. Expected values are arithmetic."""

import json
from pathlib import Path

import pytest
from helpers import write

from eaplugin import InputError
from eaplugin.energyplus.model.epjson import JsonModel
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.time_step import set_time_step
from eaplugin.energyplus.plan import make_plan

WINDOW = "timesteps_in_averaging_window"
PLANT = "Sizing:Plant, Loop, Heating, 80, 10, {}, {};SimulationControl, Yes, Yes, Yes, No, Yes, Yes;"


def at_step(text, step, timestep="Timestep, 6;", version="25.2"):
    model = IdfModel(f"Version, {version};{timestep}{text}", "utf-8", "model.idf", Path.cwd())
    set_time_step(model, step)
    return model


def only(model, kind):
    (item,) = model.items(kind)
    return item


def codes(model):
    return [note.code.removeprefix("time_step.") for note in model.notes]


def edited(model):
    return [edit.object for edit in model.edits if edit.object != "Timestep"]


@pytest.mark.parametrize(
    ("timestep", "window", "step", "expected"),
    [
        ("Timestep, 4;", "6", 5, "18"),
        ("Timestep, 6;", "6", 1, "60"),
        ("Timestep, 6;", "6", 15, "4"),
        ("Timestep, 6;", "", 1, ""),
        ("", "4", 5, "12"),
        ("Timestep;", "6", 5, "12"),
        ("Timestep, 7;", "6", 5, "12"),
        ("Timestep, 8;", "10", 5, "12"),
        ("Timestep, 120;", "4", 5, "12"),
        ("Timestep, 4; HeatBalanceAlgorithm, ConductionFiniteDifference;", "20", 1, "60"),
        ("Timestep, 6;", "many", 5, "many"),
    ],
)
def test_the_sizing_window_keeps_its_minutes(timestep, window, step, expected):
    model = at_step(f"Sizing:Zone, Room; Sizing:Parameters, 1, 1, {window};", step, timestep)
    assert only(model, "Sizing:Parameters")[WINDOW] == expected
    assert not model.notes


def test_a_rounded_window_is_a_warning_only_where_it_is_used():
    (note,) = at_step(PLANT.format("Coincident", 2), 15).notes
    assert (note.values["object"], note.values["asked"], note.values["used"]) == ("Sizing:Plant Loop", 20, 15)
    assert not at_step("Sizing:Parameters, 1, 1, 2;", 15).notes


@pytest.mark.parametrize(("option", "window", "expected"), [("Coincident", "", "5"), ("NonCoincident", "3", "3")])
def test_a_blank_plant_window_is_one_step(option, window, expected):
    assert only(at_step(PLANT.format(option, window), 2), "Sizing:Plant")[f"zone_{WINDOW}"] == expected


def test_finite_differences_allow_no_long_step():
    algorithm = "HeatBalanceAlgorithm, ConductionFiniteDifference;"
    with pytest.raises(InputError, match=r"ConductionFiniteDifference.*--step 1, 2 or 3"):
        at_step(algorithm, 5)
    assert not at_step(algorithm, 3).notes
    assert codes(at_step(algorithm, 60)) == ["finite_difference_hourly"]


def test_hours_are_not_injected_into_shorter_steps(tokyo):
    model = at_step("HeatBalanceAlgorithm, ConductionFiniteDifference;", 3)
    with pytest.raises(InputError, match=r"steps of 3 minutes.*--mode epw"):
        make_plan(model, tokyo.source, 60, "inject")


HALF_PAST = "Schedule:Compact, Use, {}, Through: 12/31, For: AllDays, Until: 7:30, 0, Until: 24:00, 1;"
LIMITS = "ScheduleTypeLimits, OnOff, 0, 1, Discrete;"
AS_A_YEAR = (
    "Schedule:Day:Interval, Use, , No, 7:30, 0, 24:00, 1; Schedule:Week:Compact, Use, AllDays, Use;"
    "Schedule:Year, Use, , Use, 1, 1, 12, 31;"
)


@pytest.mark.parametrize(
    ("text", "is_switch"),
    [
        (HALF_PAST.format("") + "Fan:OnOff, Fan, Use;", True),
        (HALF_PAST.format("") + "ZoneControl:Thermostat, Stat, Room, Use;", True),
        (HALF_PAST.format("OnOff") + "Pump:VariableSpeed, Pump,,,,,,,,,,,,,, Use;", True),
        (HALF_PAST.format("OnOff") + "Lights, Lamps, Room, Use;", False),
        (AS_A_YEAR + "Fan:OnOff, Fan, Use;", True),
        (AS_A_YEAR + "Lights, Lamps, Room, Use;", False),
    ],
)
def test_amounts_are_averaged_and_switches_are_named(text, is_switch):
    model = at_step(LIMITS + text, 20)
    assert codes(model) == (["switch_within_step"] if is_switch else [])
    assert (b"Average" in model.to_bytes()) != is_switch
    fitting = at_step(LIMITS + text, 15)
    assert not fitting.notes and not edited(fitting)


def test_only_the_days_that_need_it_are_averaged():
    days = [
        ["For: Monday", "Interpolate: Linear", "Until: 7:10", "0", "Until: 24:00", "1"],
        ["For: Tuesday", "Until: 7:10", "1", "Until: 24:00", "1.0"],
        ["For: AllOtherDays", "Interpolate:No", "Until: 7:10", "0", "Until: 24:00", "1"],
    ]
    fields = ["Through: 12/31", *days[0], *days[1], *days[2]]
    model = at_step(f"Schedule:Compact, Use, Any, {', '.join(fields)};", 15)
    fields[fields.index("Interpolate:No")] = "Interpolate: Average"
    assert [field for (field,) in only(model, "Schedule:Compact").groups()] == fields


@pytest.mark.parametrize(("hour", "expected"), [("111000", []), ("110000", ["switch_within_step"])])
def test_a_file_of_switches_is_named_if_it_changes_within_a_step(tmp_path, hour, expected):
    write(tmp_path / "on.csv", "time;on\n" + "".join(f"x;{value}\n" for value in hour) * 24)
    model = at_step("Schedule:File, Use, , on.csv, 2, 1, 8760, Semicolon, No, 10; Fan:OnOff, Fan, Use;", 15)
    assert codes(model) == expected and not edited(model)


SHADING = "Schedule:File:Shading, shade.csv;"


@pytest.mark.parametrize("hours", [8760, 8784])
def test_shading_rows_become_the_means_of_the_new_steps(tmp_path, hours):
    write(tmp_path / "shade.csv", "Surface Name,A,B,\r\n" + " 01/01 00:30,0.2,1,\r\n 01/01 00:60,0.6,1,\r\n" * hours)
    model = at_step(SHADING, 20, "Timestep, 2;")
    lines = model.made_files[only(model, "Schedule:File:Shading")["file_name"]].decode().splitlines()
    assert lines[:4] == ["Surface Name,A,B,", " 01/01 00:20,0.2,1,", " 01/01 00:40,0.400000,1,", " 01/01 01:00,0.6,1,"]
    assert len(lines) == 1 + 3 * hours


@pytest.mark.parametrize(
    ("version", "method", "expected"),
    [("25.2", "Imported", ["shading_ignored"]), ("25.2", "Scheduled", []), ("24.2", "Imported", [])],
)
def test_an_engine_that_ignores_imported_shading_is_named(version, method, expected):
    assert codes(at_step(f"{SHADING} ShadowCalculation, {method};", 10, version=version)) == expected


def test_a_shading_file_may_be_json_or_fit_already(tmp_path):
    write(tmp_path / "shade.csv", json.dumps({"header": ["Time", "A"], "values": [["x"] * 8760, [0.5] * 8760]}))
    (made,) = at_step(SHADING, 30, "Timestep, 1;").made_files.values()
    assert made.count(b",0.5\n") == 2 * 8760
    assert not at_step(SHADING, 60).made_files


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("t,1\n" * 100, "has 100 rows"), ("t,1\nt,dark\n" * 8760, "in lines 2 to 3")],
    ids=["few", "text"],
)
def test_a_faulty_shading_file_is_refused(tmp_path, rows, cause):
    write(tmp_path / "shade.csv", "Surface Name,A\n" + rows)
    with pytest.raises(InputError, match=f"shade.csv.*{cause}"):
        at_step(SHADING, 60)


def ems(*lines, logged="Warmth", calling_point="BeginTimestepBeforePredictor"):
    return f"""
        EnergyManagementSystem:Sensor, Warmth, Room, Zone Mean Air Temperature;
        EnergyManagementSystem:Sensor, Used, , Electricity:Facility;
        EnergyManagementSystem:TrendVariable, Log, {logged}, 12;
        EnergyManagementSystem:ProgramCallingManager, Manager, {calling_point}, Main;
        EnergyManagementSystem:Program, Main, {", ".join(lines)};"""


@pytest.mark.parametrize(
    ("lines", "logged", "last_line", "expected"),
    [
        (["SET a = @TrendAverage Log 6"], "Warmth", "SET a = @TrendAverage Log 30", []),
        (["IF (@trendmax LOG 3) > (@TrendMin Log 12)"], "Warmth", "IF (@trendmax LOG 15) > (@TrendMin Log 60)", []),
        (["SET n = 4", "SET a = @TrendDirection Log n"], "Warmth", "SET a = @TrendDirection Log 20", []),
        (["SET b = @TrendValue Log 2", "SET a = @TrendValue Log 1"], "Warmth", "SET a = @TrendValue Log 5", []),
        (["SET a = @TrendSum Log 6"], "Used", "SET a = @TrendSum Log 30", []),
        (["SET a = @TrendSum Log 6"], "Warmth", "SET a = @TrendSum Log 30", ["trend_sum"]),
        (["SET a = @TrendMax Log 6"], "Used", "SET a = @TrendMax Log 30", ["trend_of_sums"]),
        (["SET n = 1 / ZoneTimeStep", "SET a = @TrendAverage Log n"], "Warmth", None, []),
        (["SET a = @TrendAverage Log (2 / ZoneTimeStep)"], "Warmth", None, []),
        (["SET n = Hour + 1", "SET a = @TrendAverage Log n"], "Warmth", None, ["trend_count_unknown"]),
        (["SET a = @TrendValue Log 1"], "Warmth", None, ["trend_last_step"]),
        (["SET a = (Warmth - (@TrendValue Log 1)) / ZoneTimeStep"], "Warmth", None, []),
    ],
)
def test_trends_reach_as_far_back_as_before(lines, logged, last_line, expected):
    model = at_step(ems(*lines, logged=logged), 2)
    assert only(model, "EnergyManagementSystem:Program").groups()[-1] == (last_line or lines[-1],)
    assert only(model, "EnergyManagementSystem:TrendVariable")["number_of_timesteps_to_be_logged"] == "60"
    assert [note.values["cause"].code.removeprefix("time_step.") for note in model.notes] == expected


def test_a_longer_step_keeps_the_log_and_two_points_for_a_slope():
    model = at_step(ems("SET a = @TrendDirection Log 3"), 30)
    assert edited(model) == ["EnergyManagementSystem:Program"]
    assert model.edits[-1].new == "SET a = @TrendDirection Log 2"


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["IF TimeStepNum == 3", "ENDIF"], "ems_step_number"),
        (["IF TimeStepNum == 1", "ENDIF"], None),
        (["SET past = TimeStepNum * ZoneTimeStep"], None),
        (["IF Minute == 10", "ENDIF"], "ems_missed_time"),
        (["IF Minute == 30 || CurrentTime == 7.25", "ENDIF"], None),
        (["IF Warmth > 26", "SET n = n + 1", "ELSE", "SET n = 0", "ENDIF"], "ems_counter"),
        (["IF Warmth <= 26", "SET n = 0", "ELSE", "SET n = n + 1", "ENDIF"], "ems_counter"),
        (["SET dt = ZoneTimeStep * 60", "SET n = n + dt"], None),
        (["SET total = total + Used"], None),
        (["SET n = 0", "WHILE n < 5", "SET n = n + 1", "ENDWHILE"], None),
        (["IF Hour > 6", "SET n = 1", "ELSE", "SET n = 2", "ENDIF", "SET n = n + 1"], None),
        (["SET power = Used / 600"], "ems_sum_over_step"),
        (["IF Used > 5e6", "ENDIF"], "ems_sum_over_step"),
        (["IF Used > 0", "ENDIF"], None),
        (["SET luck = @RandomUniform 0 1"], "ems_random"),
    ],
)
def test_programs_that_assume_a_step_are_named(lines, cause):
    assert [note.values["cause"].code for note in at_step(ems(*lines), 15).notes] == (
        [f"time_step.{cause}"] if cause else []
    )
    assert not at_step(ems(*lines), 10).notes
    assert not at_step(ems(*lines, calling_point="BeginNewEnvironment"), 15).notes


def test_subroutines_are_read_too():
    model = at_step(ems("RUN Part") + "EnergyManagementSystem:Subroutine, Part, SET n = n + 1;", 5)
    assert [note.values["object"] for note in model.notes] == ["EnergyManagementSystem:Subroutine Part"]


@pytest.mark.parametrize(
    ("window", "source", "step", "after", "expected"),
    [
        ("", "TotalDemand", 5, "HalfHour", []),
        ("", "TotalEnergy", 4, "", []),
        ("QuarterHour", "TotalDemand", 5, "QuarterHour", []),
        ("HalfHour", "PeakDemand", 4, "HalfHour", ["tariff_window"]),
        ("Day", "TotalDemand", 4, "Day", []),
    ],
)
def test_a_tariff_keeps_its_demand_window(window, source, step, after, expected):
    tariff = f"UtilityCost:Tariff, Rate, Electricity:Facility, kWh,,,,,, {window};"
    model = at_step(f"{tariff} UtilityCost:Charge:Simple, Fee, Rate, {source}, Annual, DemandCharges, 1;", step)
    assert only(model, "UtilityCost:Tariff")["demand_window_length"] == after
    assert codes(model) == expected


def test_blank_durations_of_a_demand_manager_are_the_model_s_step():
    manager = only(at_step("DemandManager:Lights, M, , Fixed, , 0.5, , RotateOne, , L;", 1), "DemandManager:Lights")
    assert (manager["minimum_limit_duration"], manager["rotation_duration"]) == ("10", "10")


@pytest.mark.parametrize(
    ("text", "step", "used"),
    [
        ("DemandManagerAssignmentList, List, Meter, Limit, 1, , , 30;", 20, [20]),
        ("DemandManagerAssignmentList, List, Meter, Limit, 1, , , 30;", 5, []),
        ("DemandManager:Thermostats, M, , Fixed, 30;", 20, [40]),
        ("AvailabilityManager:NightCycle, Night, , , CycleOnAny, 1, FixedRunTime, 1800;", 60, [60]),
        ("AvailabilityManager:NightCycle, Night, , , CycleOnAny, 1, Thermostat, 1800;", 60, []),
        ("AirflowNetwork:OccupantVentilationControl, Windows, 3;", 5, []),
    ],
)
def test_durations_that_the_step_spoils_are_named(text, step, used):
    assert [note.values["used"] for note in at_step(text, step).notes] == used


@pytest.mark.parametrize(
    ("minimum", "step", "after"), [("0", 30, "10"), ("15", 30, "10"), ("2", 30, "2"), ("0", 5, "0")]
)
def test_the_system_step_may_be_as_short_as_before(minimum, step, after):
    model = at_step(f"ConvergenceLimits, {minimum};", step)
    assert only(model, "ConvergenceLimits")["minimum_system_timestep"] == after


@pytest.mark.parametrize(
    ("text", "code", "name"),
    [
        ("PythonPlugin:TrendVariable, History, Value, 6;", "python_trend", "History"),
        ("AirflowNetwork:OccupantVentilationControl, Sash,,,,,,,, Chance;", "chance_per_step", "Sash"),
        ("HybridModel:Zone, Measured, Room, Yes;", "hybrid_model", "Measured"),
        ("ExternalInterface, PtolemyServer;", "coupled_program", "PtolemyServer"),
        ("SurfaceProperty:OtherSideCoefficients, Cellar, 8, 10, 0.5,,,,,,,, 0.5;", "other_side_lag", "Cellar"),
    ],
)
def test_what_cannot_be_converted_is_named(text, code, name):
    model = at_step(text, 5)
    assert codes(model) == [code] and name in model.notes[0]
    assert not at_step(text, 10).notes


@pytest.mark.parametrize("version", ["8.9", "9.2", "9.6", "22.2"])
def test_older_versions_are_converted_by_their_own_schemas(version):
    text = f"""Sizing:Parameters, 1, 1, 6; {PLANT.format("Coincident", 3)} {AS_A_YEAR} {ems("SET a = @TrendMax Log 6")}
        UtilityCost:Tariff, Rate; UtilityCost:Charge:Block, Fee, Rate, TotalDemand; UtilityCost:Computation, Sum, Rate;
        DemandManager:Lights, M, , Fixed, 20; AvailabilityManager:NightCycle, Night; HybridModel:Zone, Measured;"""
    model = at_step(text, 20, version=version)
    assert only(model, "Sizing:Parameters")[WINDOW] == "3"
    assert only(model, "EnergyManagementSystem:Program").groups() == [("SET a = @TrendMax Log 3",)]
    assert only(model, "Schedule:Day:Interval")["interpolate_to_timestep"] == "Average"


def test_numbers_stay_numbers_in_epjson():
    content = {
        "Timestep": {"Step": {"number_of_timesteps_per_hour": 6}},
        "Sizing:Parameters": {"Sizing": {WINDOW: 6}},
    }
    model = JsonModel(json.dumps(content), "model.epJSON", Path.cwd())
    set_time_step(model, 5)
    assert json.loads(model.to_bytes())["Sizing:Parameters"]["Sizing"] == {WINDOW: 12}
