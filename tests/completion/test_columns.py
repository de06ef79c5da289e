"""The working copy of a source, and the refusal of one that cannot be completed."""

import numpy as np
import pytest
from small_sources import NAN, STEADY, column, columns_of, note_codes

from eaplugin import InputError, Remark
from eaplugin.completion.required import require
from eaplugin.messages import Message


def test_impossible_values_are_counted_in_a_note():
    columns = columns_of(pressure=column(100_000, {0: [0, 5, 999_999]}))
    assert columns.missing("pressure").sum() == 3
    assert columns.weather().origin.notes == (
        "3 values of pressure in main.csv lie outside the possible range, 31000 to 120000 Pa. They count as missing.",
    )


def test_zeros_for_none_and_minor_elements_get_no_note():
    columns = columns_of(longwave_down=0, albedo=999, relative_humidity=NAN)
    assert columns.notes == []
    assert not columns.has("longwave_down")
    assert not columns.has("albedo")


def test_a_filled_value_takes_the_highest_remark_of_what_it_was_made_from():
    columns = columns_of(temp_air=20, temp_dew=column(NAN, {0: 7}), remarks={"temp_air": column(0, {0: [4, 4, 0]})})
    before = columns["temp_dew"]
    columns.fill("temp_dew", column(9, {3: NAN}), Remark.SHORT_GAP, made_from=("temp_air",))
    assert np.array_equal(columns["temp_dew"][:4], [7, 9, 9, NAN], equal_nan=True)
    assert columns.remarks["temp_dew"][:4].tolist() == [0, 4, 1, 0]
    assert np.isnan(before[1])


def test_a_correction_does_not_hide_that_a_value_was_estimated():
    columns = columns_of(ghi=5, remarks={"ghi": column(0, {1: 5})})
    columns.correct("ghi", np.arange(24) < 2, 0.0)
    assert columns.remarks["ghi"][:3].tolist() == [3, 5, 0]
    assert columns.source.remarks.ghi.iloc[0] == 0


@pytest.mark.parametrize(("nature", "remark"), [("observed", Remark.ESTIMATED), ("synthetic", Remark.SYNTHESIZED)])
def test_what_is_made_from_synthetic_weather_is_synthetic(nature, remark):
    columns = columns_of(temp_air=20, origin={"nature": nature})
    columns.estimate("pressure", 100_000.0)
    assert set(columns.weather().remarks.pressure) == {remark}


@pytest.mark.parametrize("step", [60, 10])
def test_a_gap_of_seven_days_is_the_longest_that_is_filled(step):
    columns = columns_of(step=step, days=9, temp_air=20)
    ends = np.arange(1, 9 * 1440 // step + 1) * step / 60
    require(columns, "temp_air", (ends >= 6) & (ends < 6 + 7 * 24))
    with pytest.raises(InputError, match=r"main.csv lacks air temperature \(気温\) for 7.0 days from 06-01 06:00"):
        require(columns, "temp_air", (ends >= 6) & (ends <= 6 + 7 * 24))


def refusal(name, **options):
    columns = columns_of(**(STEADY | options))
    with pytest.raises(InputError) as error:
        require(columns, name, columns.missing(name))
    return error.value


def test_all_absent_elements_are_named_at_once():
    error = refusal("temp_air", temp_air=None, ghi=None, wind_direction=None)
    assert error.code == "completion.absent"
    assert "has no air temperature (気温) and no solar radiation (日射量) and no wind direction (風向)." in str(error)


@pytest.mark.parametrize("substitute", ["dni", "sunshine_duration"])
def test_an_element_that_can_be_calculated_is_not_named(substitute):
    error = refusal("wind_speed", wind_speed=None, relative_humidity=None, temp_dew=5, ghi=None, **{substitute: 0})
    assert "has no wind speed (風速)." in str(error)


def test_the_notes_on_an_absent_element_explain_the_refusal():
    on_another = Message("completion.not_percentages", source="other.csv", element="albedo")
    error = refusal(
        "relative_humidity", relative_humidity=column(0.5, {0: -9}), origin={"notes": ("A plain text.", on_another)}
    )
    cause = error.message.values["cause"]
    assert note_codes(cause.values.values()) == ["out_of_range", "not_percentages"]
    assert "other.csv" not in str(error)
