"""The encoding of a weather file. One damaged character must not make all its Japanese labels unreadable."""

from eaplugin.files import decode

#: Stands for bytes that are no character of the encoding.
DAMAGED = "\ufffd"
#: Nearly every Japanese table of weather has one of these in its header.
_COMMON_KANJI = "日時温湿風"
_JAPANESE_ENCODINGS = ("euc-jp", "cp932")
_FEWEST_SOUND_CHARACTERS = 2  # beyond ASCII, for each damaged one
_BYTE_ORDER_MARK = "\ufeff"


def decode_head(head: bytes) -> tuple[str, str]:
    """Return the start of a file as text, and the name of its encoding."""
    content, encoding = decode(head)
    if encoding.startswith("utf"):
        return content, encoding
    as_utf8 = head.decode("utf-8", "replace")
    if as_utf8.startswith(_BYTE_ORDER_MARK):
        return as_utf8[1:], "utf-8-sig"
    if _is_mostly_sound(as_utf8):
        return as_utf8, "utf-8"
    if not _has_common_kanji(content):
        for japanese in _JAPANESE_ENCODINGS:
            attempt = head.decode(japanese, "replace")
            if _has_common_kanji(attempt) and _is_mostly_sound(attempt):
                return attempt, japanese
    return content, encoding


def _has_common_kanji(text: str) -> bool:
    return any(kanji in text for kanji in _COMMON_KANJI)


def _is_mostly_sound(text: str) -> bool:
    damaged = text.count(DAMAGED)
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return beyond_ascii - damaged >= _FEWEST_SOUND_CHARACTERS * damaged
