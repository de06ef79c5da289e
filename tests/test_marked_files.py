import zlib

import pytest

from eaplugin import InputError, provenance
from eaplugin.marked_files import NEAR_AN_END, is_as_written, write_marked
from eaplugin.provenance import Mark

MARK = b"[eaplugin-epw 1 observed dated synthesized 00000000]"


def test_a_mark_is_written_and_read():
    mark = Mark("observed", typical=False, synthesized=True)
    assert mark.text("epw").encode() == MARK
    assert provenance.read("a", f"{Mark('given', True).text('epw')} {mark.text('epw')}") == mark
    assert mark.words == "SYNTHESIZED minutes from observations"
    assert provenance.read("a", "no mark") is None
    with pytest.raises(InputError, match="newer eaplugin"):
        provenance.read("a", "[eaplugin-epw 2 observed dated 00000000]")


@pytest.mark.parametrize(
    "chunks", [[b"head " + MARK, b"rows"], [b"x" * (NEAR_AN_END + 1), MARK]], ids=["first", "last"]
)
def test_the_checksum_is_the_crc_of_the_file_and_shows_a_change(tmp_path, chunks):
    path = tmp_path / "a"
    write_marked({path: chunks})
    content = b"".join(chunks)
    assert path.read_bytes() == content.replace(b"00000000", b"%08x" % zlib.crc32(content))
    assert is_as_written(path)
    path.write_bytes(path.read_bytes() + b"!")
    with pytest.raises(InputError, match="has changed since"):
        write_marked({path: chunks})


def test_the_source_of_the_weather_is_never_replaced(tmp_path):
    path = tmp_path / "a"
    write_marked({path: [MARK]})
    with pytest.raises(InputError, match="is the source"):
        write_marked({path: [MARK]}, [path.resolve()])


def test_files_appear_together_or_not_at_all(tmp_path):
    def failing():
        yield MARK
        raise OSError("the disk is full")

    with pytest.raises(InputError, match="the disk is full"):
        write_marked({tmp_path / "a": [MARK], tmp_path / "b": failing()})
    assert not list(tmp_path.iterdir())
