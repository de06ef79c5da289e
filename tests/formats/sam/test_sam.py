"""The System Advisor Model's CSV, by hand and through PVWatts."""

import dataclasses
from pathlib import Path

import pandas as pd
import pytest
from export_jobs import SITE, dates_from, job_of, lines_of
from export_readers import sam
from PySAM import Pvwattsv8

import eaplugin
from eaplugin import InputError, WeatherProvider
from eaplugin.formats.sam.writer import WRITER
from eaplugin.provenance import Origin


def test_the_header_and_a_row():
    lines = lines_of(WRITER, job_of(), Path("a.csv"))
    assert lines[0] == "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation"
    assert lines[1].startswith("Made up. Credit: the test [eaplugin-sam 1 observed dated ")
    assert lines[1].endswith("],47662,Testville,Kanto,JPN,35.5,139.25,9,25.0")
    assert pd.read_csv("a.csv", skiprows=2).iloc[3].to_dict() == {
        **{"Year": 2021, "Month": 3, "Day": 4, "Hour": 1, "Minute": 45},
        **{"GHI": 500, "DNI": 600.123, "DHI": 200.123, "Temperature": 20.123, "Wind Speed": 2, "Wind Direction": 90},
        **{"Dew Point": 10, "Relative Humidity": 52, "Pressure": 1013.25, "Snow Depth": 3},
    }


def test_empty_names_get_a_dash_and_a_long_credit_is_cut():
    job = job_of(site=dataclasses.replace(SITE, region=""), origin=Origin("a", "observed", "c" * 300))
    source, _, _, state, *_ = lines_of(WRITER, job, Path("a.csv"))[1].split(",")
    assert state == "-"
    assert f"Credit: {'c' * 200} [" in source


@pytest.mark.parametrize(
    ("step", "last"), [(1, "23,59.5"), (2, "23,59"), (15, "23,52.5"), (20, "23,50"), (60, "23,30")]
)
def test_a_row_is_stamped_in_the_middle_of_its_interval(step, last):
    assert lines_of(WRITER, job_of(step=step), Path("a.csv"))[-1].startswith(f"2021,3,4,{last},")


def test_29_february_is_left_out_and_the_file_says_so():
    lines = lines_of(WRITER, job_of("2020-02-28", days=3, step=60), Path("a.csv"))
    assert "29 February is left out" in lines[1]
    assert [line[:9] for line in lines[3:]] == ["2020,2,28"] * 24 + ["2020,3,1,"] * 24
    with pytest.raises(InputError, match="29 February"):
        WRITER.write(job_of("2020-02-29"), Path("b.csv"))


@pytest.mark.parametrize(
    ("first", "days", "whole"),
    [
        ("2021-01-01", 365, True),
        ("2020-01-01", 366, True),
        ("2020-01-01", 365, False),
        ("2021-01-01", 366, False),
        ("2021-01-02", 365, False),
        ("2021-02-01", 365, False),
    ],
)
def test_any_period_but_one_whole_year_gets_a_caution(first, days, whole):
    codes = [caution.code for caution in WRITER.cautions(dates_from(first, days))]
    assert codes == ([] if whole else ["export.sam_needs_whole_year"])


@pytest.mark.slow
@pytest.mark.parametrize("step", [5, 60])
def test_pvwatts_yields_the_same_from_the_sam_file_and_the_epw(tokyo, step):
    def yield_of(path):
        model = Pvwattsv8.default("PVWattsNone")
        model.SolarResource.solar_resource_file, model.SolarResource.use_wf_albedo = str(path), 0
        model.execute()
        return model.Outputs.ac_annual

    weather = tokyo._with_step(step)
    assert yield_of(eaplugin.export(weather, "a.csv", format="sam")[0]) == pytest.approx(
        yield_of(weather.to_epw("a.epw")), rel=0.003
    )


@pytest.mark.slow
def test_sam_gets_no_leap_day_and_is_told(leap_epw):
    path = eaplugin.export(WeatherProvider.from_file(leap_epw, 60), "a.csv", format="sam")[0]
    assert len(sam(path)) == 8760 and "29 February is left out" in path.read_text(encoding="ascii")
