"""The stages together."""

import pytest
from numpy.testing import assert_allclose
from small_sources import NAN, STEADY, column, note_codes, source

from eaplugin import Remark
from eaplugin.completion.complete import complete

COMPLETED = [*STEADY, "temp_dew", "dni", "dhi", "longwave_down", "total_sky_cover", "opaque_sky_cover", "snow_depth"]


@pytest.mark.parametrize("step", [60, 30])
def test_every_element_that_a_simulation_needs_has_values(step):
    given = source(step, **(STEADY | {"relative_humidity": None, "temp_dew": 10, "ghi": None, "dni": 0, "dhi": 0}))
    completed = complete(given)
    assert completed.table[COMPLETED].notna().all(axis=None)
    assert set(completed.remarks.global_illuminance) == {Remark.ESTIMATED}
    assert set(completed.remarks.temp_air) == {Remark.OBSERVED}
    assert completed.origin.notes == ()


def test_a_finished_table_is_touched_only_if_it_has_a_second_source():
    finished = source(origin={"finished": True}, **(STEADY | {"pressure": None}))
    assert complete(finished) is finished
    filled = complete(finished, fill_from=source(**STEADY))
    assert_allclose(filled.table.pressure, 100_000)
    assert note_codes(filled.origin.notes) == ["filled_from_same_place"]


def test_a_calm_without_a_direction_is_no_gap():
    wind = {"wind_speed": column(2, {1: [0, 0, 1]}), "wind_direction": column(90, {1: [NAN, 70, NAN]})}
    completed = complete(source(**(STEADY | wind)))
    assert completed.table.wind_direction.iloc[1:4].tolist() == [0, 70, 80]
    assert completed.remarks.wind_direction.iloc[1:4].tolist() == [0, 0, 1]


def test_a_finer_source_keeps_the_notes_on_its_hours():
    completed = complete(source(30, **(STEADY | {"precipitation": None})))
    assert note_codes(completed.origin.notes) == ["counts_as_dry"]
    assert set(completed.table.precipitation) == {0}
