import pytest
from ingest_inputs import refused

from eaplugin.formats.logger.table import header_line, table_from_text
from eaplugin.ingest.reading import InputFile


@pytest.fixture
def text_of(tmp_path):
    def read(content):
        (tmp_path / "a.csv").write_text(content, encoding="utf-8")
        return InputFile.on_disk(tmp_path / "a.csv").text

    return read


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("date,time\ntime,temp,rh\n1,2,3", 1),
        (",temp\ntime,temp", 1),
        ("temp\n,temp", 1),
        ("x,temp\n,x\n,", None),
        ("title\n" * 149 + "time,temp", 149),
        ("title\n" * 150 + "time,temp", None),
    ],
)
def test_the_header_is_the_line_that_names_the_most(text_of, content, line):
    assert header_line(text_of(content), {}) == line


@pytest.mark.parametrize("first_row", ["1:00,x", "noon,5"])
def test_the_first_line_below_the_header_has_the_units(text_of, first_row):
    table = table_from_text(text_of(f"title\ntime,temp\n\nTS,C\n,Avg\n{first_row}\n2:00,6"), 1)
    assert (table.labels, table.unit_row) == (["time", "temp"], ["TS", "C"])
    assert table.cells.strings(0).to_list() == [first_row[:4], "2:00"]


def test_a_header_has_at_most_eight_lines(text_of):
    assert table_from_text(text_of("time,temp\n" + "a,b\n" * 9), 0).cells.strings(0).to_list() == ["a", "a"]


def test_rows_may_all_lack_their_last_columns_but_one_may_not(text_of):
    table = table_from_text(text_of("time,temp,event\n1,2\n3,4,on\n5,6"), 0)
    assert table.unit_row == [] and table.cells.strings(2).to_list() == ["", "on", ""]
    with refused("logger.row_cut_short", "line 4:"):
        table_from_text(text_of("time,temp,event\n1,2\n3,4\n5"), 0)
