"""Design conditions against arithmetic, and against those that ASHRAE publishes."""

import numpy as np
import pandas as pd
import pytest
from helpers import CHICAGO, epw_text, made_up_weather, needs_engine

from eaplugin import InputError, WeatherProvider
from eaplugin.design import days
from eaplugin.design.clear_sky import fit_optical_depths
from eaplugin.design.days import DRY_BULB, HUMIDITY, DesignWeather
from eaplugin.design.hours import basis
from eaplugin.physics.sun import air_mass


def test_conditions_are_passed_for_35_hours_and_have_their_coincident_values(from_text, leap_table):
    table = leap_table.copy()
    hot = table["2020-08-01":"2020-08-25"].between_time("13:00", "14:00").index  # 50 hours
    cold = table["2020-02-01":"2020-02-25"].between_time("04:00", "05:00").index
    table.loc[hot, ["temp_air", "relative_humidity", "wind_speed", "wind_direction"]] = 35, 40, 2, 90
    table.loc[cold, ["temp_air", "wind_speed", "wind_direction"]] = -3, 5, 315
    table.loc[hot[:30], "temp_air"] = 38  # too few hours to count
    table.loc[cold[:30], "temp_air"] = -6
    design = DesignWeather(from_text(epw_text(table)).source)

    heating, cooling = design.day(days.HEATING), design.day(days.COOLING)
    assert [heating[key] for key in (DRY_BULB, "wind_speed", "wind_direction", "month")] == [-3, 5, 315, 1]
    assert [cooling[key] for key in (DRY_BULB, "wind_speed", "wind_direction")] == [35, 2, 90]
    assert cooling[HUMIDITY] == pytest.approx(23.9, abs=0.1)  # the psychrometric chart at 35 C and 40 %
    assert cooling["barometric_pressure"] == pytest.approx(101000, abs=5)


def test_days_after_the_last_whole_year_do_not_count(from_text):
    table = made_up_weather("2019-01-01", 365 + 20)
    table.loc["2020-01-01":, "temp_air"] -= 15
    source = from_text(epw_text(table)).source
    assert DesignWeather(source).day(days.HEATING)[DRY_BULB] == pytest.approx(
        table.loc["2019", "temp_air"].quantile(0.004), abs=0.06
    )
    assert "2019-01-01 to 2019-12-31" in basis(source)


def test_less_than_a_year_is_refused(from_text, leap_table):
    with pytest.raises(InputError, match="at least one whole year"):
        DesignWeather(from_text(epw_text(leap_table[:"2020-11-30"])).source)


def test_the_clear_sky_is_found_among_cloudy_hours():
    beam, diffuse = 0.52, 2.05
    elevation = np.linspace(1, 70, 400)
    mass = air_mass(elevation)
    dni = 1330 * np.exp(-beam * mass ** (1.454 - 0.406 * beam - 0.268 * diffuse + 0.021 * beam * diffuse))
    dhi = 1330 * np.exp(-diffuse * mass ** (0.507 + 0.205 * beam - 0.080 * diffuse - 0.190 * beam * diffuse))
    cloudy = np.arange(400) % 5 > 0
    hours = pd.DataFrame({"solar_elevation": elevation, "dni_extra": 1330.0, "dni": dni, "dhi": dhi})
    hours.loc[cloudy, ["dni", "dhi"]] *= [0.3, 1.8]
    assert fit_optical_depths(hours) == pytest.approx((beam, diffuse), abs=0.005)


@needs_engine
def test_chicagos_typical_year_comes_near_its_published_conditions():
    """ASHRAE's 2009 values, as the file's header gives them. They rest on 25 years, and the file is one."""
    design = DesignWeather(WeatherProvider.from_file(CHICAGO, 60).source)
    cooling, humid = design.day(days.COOLING), design.day(days.DEHUMIDIFICATION)
    assert design.day(days.HEATING)[DRY_BULB] == pytest.approx(-20.0, abs=1.5)
    assert (cooling[DRY_BULB], cooling[HUMIDITY]) == pytest.approx((33.3, 23.7), abs=1.5)
    assert (humid[HUMIDITY], humid[DRY_BULB]) == pytest.approx((23.8, 28.9), abs=1.5)
    assert (cooling["month"], cooling["daily_dry_bulb_temperature_range"]) == pytest.approx((7, 10.5), abs=0.9)
