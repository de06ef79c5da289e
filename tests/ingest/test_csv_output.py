import polars as pl
import pytest

from eaplugin.ingest.csv_output import as_cell, as_field, csv_bytes


def test_numbers_are_written_without_header_or_exponent():
    rows = pl.DataFrame({"a": [1, 2], "b": [1e-7, 2.5]})
    assert csv_bytes(rows) == b"1,0.0000001\n2,2.5\n"
    assert csv_bytes(rows[1:], " ", "\r\n") == b"2 2.5\r\n"


@pytest.mark.parametrize(
    ("text", "cell"),
    [("=1+1", "'=1+1"), (" @a", "'@a"), ("+1", "'+1"), ("-a", "'-a"), ("-1.5", "-1.5"), ("東京\na=b\n", "東京 a=b")],
)
def test_text_stays_text_on_one_line(text, cell):
    assert as_cell(text) == cell


def test_a_field_has_no_comma_or_quote():
    assert as_field('=a,"b"') == "'=a;'b'"
