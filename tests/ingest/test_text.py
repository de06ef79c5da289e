import gzip
import io
import os

import numpy as np
import pytest
from ingest_inputs import NAN, array, refused
from numpy.testing import assert_array_equal

from eaplugin import InputError
from eaplugin.ingest import packing
from eaplugin.ingest import text as text_module
from eaplugin.ingest.packing import HEAD_BYTES, check_size
from eaplugin.ingest.text import Rows, read_head, read_text, text_from


def text_of(content, encoding="utf-8"):
    data = content.encode(encoding) if isinstance(content, str) else content
    return text_from("a.csv", data[:HEAD_BYTES], lambda: io.BytesIO(data))


def test_a_packed_file_is_read_as_the_plain_one(tmp_path):
    content = b"a,b\n" * 70_000
    for name, data in (("plain", content), ("packed", gzip.compress(content))):
        (tmp_path / name).write_bytes(data)
        assert read_head(tmp_path / name) == content[: 256 * 1024]
        text = read_text(tmp_path / name)
        assert text.name == name and text.lines == ["a,b"] * 200
        assert len(Rows(text, 0, 2)) == 70_000


def test_a_file_that_cannot_be_opened_is_named(tmp_path):
    (tmp_path / "cut.gz").write_bytes(gzip.compress(b"a,b\n" * 100)[:-10])
    with refused("text.damaged_gzip", "cut.gz"):
        read_head(tmp_path / "cut.gz")
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="Cannot read"):
            read_head(path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="Windows has no such pipes")
def test_a_pipe_is_refused_without_waiting_for_it(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with refused("text.not_an_ordinary_file"):
        read_head(tmp_path / "pipe")


def test_the_limit_is_4_gib_and_holds_for_unpacked_content(tmp_path, monkeypatch):
    check_size("a.csv", 4 * 1024**3)
    with refused("text.too_large", "the 4 GiB"):
        check_size("a.csv", 4 * 1024**3 + 1)
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"1,2\n" * 300_000))
    monkeypatch.setattr(packing, "_ALWAYS_ALLOWED", 1_200_000)
    assert len(read_text(tmp_path / "a.gz").every_line()) == 300_001
    monkeypatch.setattr(packing, "_ALWAYS_ALLOWED", 1_199_999)
    text = read_text(tmp_path / "a.gz")
    with refused("text.too_large_unpacked", "1 MiB"):
        text.every_line()


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "text.empty"),
        (b" \r\n", "text.empty"),
        (b"abcdefgh\0", "text.not_text"),
        (b"PK\x03\x04abcdef\0", "text.workbook"),
        (b"\xd0\xcf\x11\xe0abcdef\0", "text.workbook"),
    ],
)
def test_what_is_not_text_is_refused(content, code):
    with refused(code):
        text_of(content)


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r"])
def test_a_character_cut_by_the_end_of_the_head_does_no_harm(encoding, line_end):
    for title in ("t", "ti", "tit"):
        text = text_of(title + line_end + f"気温気温気温,1234567{line_end}" * 14_000, encoding)
        assert text.lines[1] == text.every_line()[-2] == "気温気温気温,1234567"


def test_lines_are_joined_across_chunks(monkeypatch):
    monkeypatch.setattr(text_module, "_CHUNK_BYTES", 4)
    assert text_of("abc\r\n気温,2\rlast").every_line().to_list() == ["abc", "気温,2", "last"]
    assert text_of("a\r").every_line().to_list() == ["a", ""]


def test_an_endless_line_is_named():
    assert len(text_of("a\nb\n" + "c" * HEAD_BYTES).every_line()) == 3
    with refused("text.line_too_long", "line 3 "):
        text_of("a\nb\n" + "c" * (HEAD_BYTES + 1)).every_line()
    with refused("text.bad_line", "line 2 "):
        text_of("a\n" + "c" * 140_000).fields(1)


@pytest.mark.parametrize(
    ("content", "separator"), [("a,b;c,d", ","), ("1,5;2,5;3,5", ";"), ("a\tb", "\t"), ("a|b", "|")]
)
def test_the_commonest_separator_is_taken(content, separator):
    assert text_of(content).separator == separator


def test_header_fields_are_trimmed():
    text = text_of('a , "b, c",,\u3000d,,\n\n')
    assert text.fields(0) == ["a", "b, c", "", "d"] and text.fields(1) == []
    numbers = [text.number(cell) for cell in ("１２．５", "\u22123,5", "x", "1e20", "inf")]
    assert_array_equal(numbers, [12.5, -3.5, NAN, NAN, NAN])


def test_rows_keep_their_line_numbers():
    rows = Rows(text_of('title\na;b\n1; "x" \n;;\n\n\u2212２,5;y;z\n--\n\x1a'), 2, 2)
    assert len(rows) == 3 and rows.widths.tolist() == [2, 3, 1]
    assert rows.strings(1).to_list() == ["x", "y", ""]
    assert_array_equal(rows.numbers(0, "a", ["--"]), [1, -2.5, NAN])
    with refused("text.not_a_number", r"^a\.csv, line 7: a should be a number\. The cell holds '--'\.$"):
        rows.numbers(0, "a")
    rows.refuse_disorder(array(1, 2, 2.5))
    for times in (array(1, 1, 2), array(1, 0, -1)):
        with refused("text.rows_out_of_order", "line 6:"):
            rows.refuse_disorder(times)


@pytest.mark.parametrize("separator", ",;|\t")
def test_a_quoted_cell_may_hold_separators_quotes_and_line_breaks(separator):
    content = 'a,b,c\n"1","wet, ""cold""",2\n3,"one,\ntwo",4\n5,a 6" pipe,6\n7,"open,8\n9,"x",10'
    rows = Rows(text_of(content.replace(",", separator)), 1, 3)
    assert rows.numbers(2, "c").tolist() == [2, 4, 6, 8, 10]
    assert rows.strings(1)[1] == f"one{separator} two"
    with refused("text.not_a_number", "line 5:"):
        rows.take(np.array([2])).numbers(1, "b")


def test_a_quoted_comma_in_a_number_is_read_only_if_it_cannot_part_thousands():
    assert Rows(text_of('a,b,c\n1,2,"3,4"\n1,2,"1,234"'), 1, 3).numbers(2, "c").tolist() == [3.4, 1.234]
    with refused("text.quoted_separator", "line 3:"):
        Rows(text_of('a,b,c\n1,2,999\n1,2,"1,013"'), 1, 3).numbers(2, "c")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "euc-jp"])
def test_one_bad_byte_spoils_only_its_own_cell(encoding):
    text = text_of("日時,気温,備考\n1,2,x".encode(encoding) + b"\x81 \n3,4\x81 ,y\n")
    assert text.fields(0) == ["日時", "気温", "備考"]
    with refused("text.damaged_character", f"line 3: .*{encoding.upper()}"):
        Rows(text, 1, 3).numbers(1, "b")


def test_a_file_without_line_breaks_is_not_called_empty():
    with refused("text.no_line_break"):
        text_of("1,2," * 80_000)


def test_a_table_without_rows_or_with_binary_rows_is_refused():
    with refused("text.no_rows"):
        Rows(text_of("a,b\n,\n"), 1, 2)
    with refused("text.binary_row", "line 70001:"):
        Rows(text_of("1,2\n" * 70_000 + "3,\0"), 0, 2)


def test_extreme_numbers_cannot_overflow():
    numbers = Rows(text_of("1e15\n-9e14\n1e-15\n-9e-16\ninf"), 0, 1).numbers(0, "a")
    assert_array_equal(numbers, [np.nan, -9e14, 1e-15, 0, np.nan])
