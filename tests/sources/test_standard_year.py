"""The years that a standard year is made of must be parts of one record."""

from dataclasses import replace

import pytest
from helpers import jma_text, made_up_weather, write

from eaplugin import InputError, WeatherProvider
from eaplugin.sources.standard_year import standard_year


def year_file(tmp_path, year, station="東京"):
    text = jma_text(made_up_weather(f"{year}-01-01", 365, seed=year), station)
    return write(tmp_path / "years" / f"{year}.csv", text, "cp932")


def test_years_of_different_places_are_refused(tmp_path):
    for year, station in {2017: "東京", 2018: "東京", 2019: "仙台"}.items():
        year_file(tmp_path, year, station)
    with pytest.raises(InputError, match="are for different places, Tokyo and Sendai"):
        WeatherProvider.from_file("years", 60, standard_year=True)


def test_it_is_observed_only_if_all_years_are_and_credits_them_all(tmp_path):
    *observed, last = (WeatherProvider.from_file(year_file(tmp_path, year), 60).source for year in (2017, 2018, 2019))
    assert standard_year([*observed, last]).origin.nature == "observed"
    modelled = replace(last, origin=replace(last.origin, nature="modelled", credit="A weather model."))
    origin = standard_year([*observed, modelled]).origin
    assert origin.nature == "given"
    assert "Japan Meteorological Agency" in origin.credit and "A weather model." in origin.credit
