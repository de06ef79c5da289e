"""The Japanese catalogue against the English one."""

import re
import string
import tomllib

from eaplugin.messages import CATALOGUE


def texts_in(language):
    return {
        f"{path.stem}.{key}": text
        for path in CATALOGUE.with_name(language).glob("*.toml")
        for key, text in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }


ENGLISH, JAPANESE = texts_in("en"), texts_in("ja")
IN_BOTH = sorted(ENGLISH.keys() & JAPANESE.keys())
#: These are given a name in several spellings, and each language takes its own.
WITH_OWN_SPELLINGS = ["place.station_in_full", "place.station_name", "place.station_row", "standard_year.month"]


def placeholders(text):
    """Each with its format and its conversion."""
    return {tuple(field) for _, *field in string.Formatter().parse(text) if field[0] is not None}


def test_every_message_has_a_translation():
    assert [code for code in sorted(ENGLISH) if not JAPANESE.get(code)] == []


def test_every_translation_has_a_message():
    assert sorted(JAPANESE.keys() - ENGLISH.keys()) == []


def test_a_translation_shows_the_same_values_in_the_same_formats():
    differing = [code for code in IN_BOTH if placeholders(JAPANESE[code]) != placeholders(ENGLISH[code])]
    assert differing == WITH_OWN_SPELLINGS


def test_a_translation_names_the_same_options():
    option = re.compile(r"--[a-z][a-z-]*")
    assert [code for code in IN_BOTH if set(option.findall(ENGLISH[code])) - set(option.findall(JAPANESE[code]))] == []


def test_a_sentence_is_not_left_in_english():
    sentences = [code for code in IN_BOTH if re.search(r"[a-z]+ [a-z]+.*\.$", ENGLISH[code])]
    assert [code for code in sentences if JAPANESE[code].isascii()] == []


def test_synthetic_weather_is_as_plain_to_see_as_in_english():
    loud = [code for code in IN_BOTH if re.search("SYNTHETIC|SYNTHESIZED|MODELLED", ENGLISH[code])]
    assert "description.synthetic" in loud
    assert [code for code in loud if not re.search("【.*(合成|推計)値】", JAPANESE[code])] == []


def test_a_japanese_windows_console_has_every_letter():
    """Python's codec turns a wave dash or a minus sign into a letter like it, which Windows does not. So decode too."""
    letters = {(code, letter) for code, text in JAPANESE.items() for letter in text}
    assert {each for each in letters if each[1].encode("cp932", "replace").decode("cp932") != each[1]} == set()
