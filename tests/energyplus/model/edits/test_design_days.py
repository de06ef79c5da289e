"""--design-days: the model's design days are replaced, or compared with the weather's."""

import pandas as pd
import pytest
from engine_weather import note_codes, outputs, planned, shed
from helpers import REPORTED, cli, epw_text, needs_engine, run_period, write
from user_models import as_json

import eaplugin
from eaplugin import InputError, WeatherProvider

DAY = run_period("2020-06-01", "2020-06-01")
KIND = "SizingPeriod:DesignDay"
DRY_BULB = "maximum_dry_bulb_temperature"
CHICAGO_PLACE = "Site:Location, Chicago, 41.98, -87.92, -6, 201;"


def design_day(name, month, kind, dry_bulb, humidity, humidity_type="WetBulb"):
    return (
        f"{KIND}, {name}, {month}, 21, {kind}DesignDay, {dry_bulb}, 8, , , {humidity_type}, {humidity}, , , , ,"
        " 98934, 3, 180, No, No, No, ASHRAEClearSky, , , , , 1;"
    )


COLD = design_day("Cold", 1, "Winter", -20, -20)
HOT = design_day("Hot", 7, "Summer", 41, 23.7)


@pytest.fixture(scope="module")
def weather(leap_epw):
    return WeatherProvider.from_file(leap_epw, 60)


@pytest.fixture(scope="module")
def extremes(leap_table):
    return leap_table["temp_air"].quantile([0.004, 0.996]).to_list()


def dry_bulbs(model):
    return {day.name: float(day[DRY_BULB]) for day in model.items(KIND)}


def test_far_days_are_kept_with_a_warning(weather):
    model, _ = planned(shed(DAY, COLD, HOT), weather)
    (note,) = model.notes
    assert dry_bulbs(model) == {"Cold": -20, "Hot": 41}
    assert "heating at -20.0 C" in note and "cooling at 41.0 C" in note
    assert "--design-days station" in note


def test_near_days_get_no_warning_unless_their_humidity_is_far(weather, extremes):
    cold = design_day("Cold", 1, "Winter", extremes[0] - 2, -5)
    mild = design_day("October", 10, "Summer", 20, 15)
    assert note_codes(shed(DAY, cold, mild, design_day("Hot", 7, "Summer", extremes[1] + 2, 24)), weather) == []
    (note,) = planned(shed(DAY, cold, design_day("Desert", 7, "Summer", extremes[1], 17)), weather)[0].notes
    assert "cooling at a wet bulb of 17.0 C" in note and "heating" not in note


def test_days_keep_their_names_and_the_missing_one_is_added(weather, extremes, leap_table):
    autumn = design_day("October", 10, "Summer", 30, 20)
    model, _ = planned(shed(DAY, CHICAGO_PLACE, COLD, HOT, autumn), weather, design_days="station")
    found = dry_bulbs(model)
    assert list(found) == ["Cold", "Hot", "October", "Testville Ann Clg .4% Condns DP=>MDB"]
    october = leap_table.loc["2020-10", "temp_air"].quantile(0.996)
    assert list(found.values())[:3] == pytest.approx([*extremes, october], abs=0.06)
    assert "plan.other_place_design_days" not in [note.code for note in model.notes]


def test_a_southern_models_summer_moves_to_the_weathers(weather):
    southern = [design_day("Hot", 1, "Summer", 35, 24), design_day("Autumn", 4, "Summer", 28, 20)]
    model, _ = planned(shed(DAY, *southern, design_day("Cold", 7, "Winter", 5, 5)), weather, design_days="station")
    assert [day["month"] for day in model.items(KIND)][:3] == ["7", "10", "1"]


def test_a_model_without_a_run_period_moves_to_the_weathers_place(weather):
    model, _ = planned(shed(CHICAGO_PLACE, HOT), weather, design_days="station")
    (location,) = model.items("Site:Location")
    assert [float(location[field]) for field in ("latitude", "time_zone")] == [35.69, 9]


def test_a_normal_years_days_are_called_synthetic(tokyo):
    model, _ = planned(shed(run_period("06-01", "06-01"), HOT), tokyo, design_days="station")
    assert any("Do not size real equipment" in note for note in model.notes)
    assert "Tokyo SYNTHETIC Ann Htg 99.6% Condns DB" in dry_bulbs(model)


def test_a_short_source_gives_no_warning_and_no_days(from_text, leap_table):
    june = from_text(epw_text(leap_table["2020-06-01":"2020-06-30"]))
    assert note_codes(shed(DAY, COLD), june) == []
    with pytest.raises(InputError, match="at least one whole year"):
        planned(shed(DAY, COLD), june, design_days="station")
    with pytest.raises(InputError, match="model, station"):
        eaplugin.run("m.idf", june, design_days="weather")


@needs_engine
@pytest.mark.parametrize("is_json", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_the_engine_simulates_the_weathers_days(weather, extremes, tmp_path, is_json):
    text = shed(DAY, CHICAGO_PLACE, COLD, HOT, outputs(REPORTED["temp_air"], REPORTED["dni"]), sizing_periods="Yes")
    path = as_json(tmp_path, text) if is_json else write(tmp_path / "m.idf", text)
    result = eaplugin.run(path, weather, design_days="station")
    temperature, direct = (result.series(name, design_days=True).iloc[:, 0] for name in ("Drybulb", "Direct"))
    assert [temperature.min(), temperature.max()] == pytest.approx(extremes, abs=0.06)
    assert direct.max() > 500 and result.record["design_days"] == "station"


@needs_engine
@pytest.mark.slow
def test_compare_and_sweep_take_the_option(leap_epw, tmp_path):
    write(tmp_path / "m.idf", shed(DAY, COLD, HOT))
    common = ("m.idf", "--weather", leap_epw, "--step", 30, "--jobs", 1)
    assert "weather's own conditions" in cli("compare", *common, "--design-days", "station", "--out", "c").stdout
    for run in ("hourly", "minute"):
        assert "ASHRAETau2017" in (tmp_path / "c" / run / "in.idf").read_text(encoding="utf-8")
    cases = set()
    for choice, words in {"model": "are far from", "station": "weather's own conditions"}.items():
        assert words in cli("sweep", *common, "--design-days", choice).stdout
        cases |= set(pd.read_csv(tmp_path / "sweep" / "sweep.csv")["case"])
    assert len(cases) == 2
