"""The one form in which a station's names and numbers are compared."""

import re
import unicodedata

_HIRAGANA_TO_KATAKANA = {code: code + 0x60 for code in range(0x3041, 0x3097)}
_IGNORED = re.compile("[\\s'\u2019-]")
_MARKED_VOWEL = re.compile("(.?)[\u0304\u0302]")  # a macron or a circumflex marks a long vowel
_M_FOR_N = re.compile("m(?=[bmp])")  # Hepburn's Mombetsu is also written Monbetsu
#: Kunrei spellings, which schools teach, and Hepburn's for them.
_HEPBURN = {"si": "shi", "ti": "chi", "tu": "tsu", "hu": "fu", "zi": "ji", "sy": "sh", "ty": "ch", "zy": "j"}
_KUNREI = re.compile("(?<![sc])hu|[stz][iy]|tu")
#: Old and variant forms of letters that are common in place names, and their usual forms.
_USUAL_FORMS = str.maketrans("ヶヵ﨑嵜髙濱澤龍瀧舘廣國邊邉兒輕竈", "ケケ崎崎高浜沢竜滝館広国辺辺児軽釜")


def name_key(name: object, *, long_vowels: bool = True) -> str:
    """Drop what does not tell stations apart: width, case, hyphens, leading zeros, old kanji and the kind of kana.

    A marked vowel is written twice, so that Ōyama is not taken for Oyama; without `long_vowels`, once.
    """
    letters = unicodedata.normalize("NFKD", str(name)).casefold().translate(_HIRAGANA_TO_KATAKANA)
    letters = _MARKED_VOWEL.sub(r"\1\1" if long_vowels else r"\1", _IGNORED.sub("", letters))
    letters = _M_FOR_N.sub("n", letters).replace("cch", "tch").translate(_USUAL_FORMS)
    return unicodedata.normalize("NFC", letters).lstrip("0")


def in_hepburn(key: str) -> str:
    """Respell a key that is in Kunrei romaji, such as "hukusima"."""
    return _KUNREI.sub(lambda match: _HEPBURN[match[0]], key)
