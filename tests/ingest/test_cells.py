import pandas as pd
import pytest
from ingest_inputs import NAN, refused
from numpy.testing import assert_array_equal

from eaplugin.ingest.cells import FrameCells


@pytest.mark.parametrize(
    ("zone", "offset"), [(None, ""), ("UTC", "+00:00"), ("Asia/Kathmandu", "+05:45"), ("America/St_Johns", "-03:30")]
)
def test_an_index_of_times_is_the_first_column(zone, offset):
    index = pd.DatetimeIndex(["2021-01-02 03:04:05.5", None], tz=zone)
    cells = FrameCells(pd.DataFrame({"a": [1, 2], 7: [" x ", None]}, index), "table")
    assert cells.labels == ["", "a", "7"]
    assert cells.strings(0).to_list() == [f"2021-01-02 03:04:05.500{offset}", ""]
    assert cells.strings(2).to_list() == ["x", ""]


def test_text_among_numbers_is_named_with_its_row():
    cells = FrameCells(pd.DataFrame({"a": ["1.5", None, "x" * 50, 1e20]}), "table")
    assert cells.labels == ["a"]
    assert_array_equal(cells.numbers(0, "a", ["x" * 50]), [1.5, NAN, NAN, NAN])
    with refused("text.not_a_number", r"table, row 2 .*'x{40}'"):
        cells.numbers(0, "a")


@pytest.mark.parametrize("frame", [pd.DataFrame({"a": []}), [1, 2]])
def test_only_a_dataframe_with_rows_is_taken(frame):
    with refused("text.not_a_dataframe"):
        FrameCells(frame, "table")
