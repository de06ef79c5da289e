"""Finding a station by its name or its number, and saying why none is found. docs/stations.md gives the rules."""

import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.sources.station_names import in_hepburn, name_key
from eaplugin.sources.stations import Station, all_stations

#: EA numbers ran from 1 to this until 2000. Since then they have a fourth digit, which is nearly always 0.
_LAST_SHORT_EA_NUMBER = 842
#: How alike, from 0 to 1, a name or a number must be for it to be suggested.
_SIMILAR_NAME, _SIMILAR_NUMBER = 0.6, 0.7
_SIMILAR_TWO_KANJI = 0.5  # one wrong kanji leaves only half of such a name
_SUGGESTIONS = 3
#: The prefecture with which an address begins, and the ending of a city, ward, town or village.
_PREFECTURE = re.compile("^(?:東京都|北海道|京都府|大阪府|\\w{2,3}県)")
_MUNICIPALITY = re.compile("[市区町村]$")
#: A station's name that begins a longer text is suggested if it has this many letters, or two in Japanese.
_SHORTEST_LATIN_BEGINNING = 5


@cache
def _by_key() -> dict[str, tuple[Station, ...]]:
    index: dict[str, tuple[Station, ...]] = {}
    for station in all_stations():
        for key in station.keys:
            index[key] = (*index.get(key, ()), station)
    return index


def _with_key(name: object, *, long_vowels: bool = True) -> tuple[Station, ...]:
    key = name_key(name, long_vowels=long_vowels)
    return _by_key().get(key) or _by_key().get(in_hepburn(key), ())


@dataclass(frozen=True)
class _ShortNumber:
    """The stations that up to four digits may mean: 460 is Takayama's short EA number and Sapporo's long one."""

    digits: str

    @classmethod
    def of(cls, name: int | str) -> "_ShortNumber | None":
        digits = unicodedata.normalize("NFKC", str(name)).strip()
        return cls(digits) if digits.isdecimal() and len(digits) <= 4 else None

    @property
    def as_short_ea(self) -> tuple[Station, ...]:
        return _with_key(f"{self.digits}0") if len(self.digits) < 4 else ()

    @property
    def as_long_ea(self) -> tuple[Station, ...]:
        return _with_key(self.digits)

    @property
    def as_block(self) -> tuple[Station, ...]:
        return _with_key(f"a{self.digits:0>4}")

    @property
    def beyond_doubt(self) -> tuple[Station, ...]:
        """The station that is meant, unless the digits may also be an EA number whose station is not known."""
        if len(self.digits) < 4:
            return self.as_short_ea if int(self.digits) <= _LAST_SHORT_EA_NUMBER else self.as_long_ea
        if self.as_block and self.digits.endswith("0"):
            return ()
        return self.as_long_ea or self.as_block


def stations_called(name: int | str) -> tuple[Station, ...]:
    """Return every station that a name or a number may mean."""
    number = _ShortNumber.of(name)
    if number:
        return number.as_short_ea + number.as_long_ea + number.as_block
    with_short_vowels = _with_key(name, long_vowels=False)
    with_radiation = tuple(station for station in with_short_vowels if station.observes_radiation)
    return _with_key(name) or with_radiation or _called_with_prefecture(str(name))


def _called_with_prefecture(text: str) -> tuple[Station, ...]:
    """Find a name that stands beside its prefecture, as in "広島県 府中", "広島県府中市" or "Fuchu (Hiroshima)".

    Without its prefecture, a town is not taken for the station of its name: 草津市 is 300 km from the station 草津.
    """
    text = _PREFECTURE.sub(r"\g<0> ", unicodedata.normalize("NFKC", text).strip())
    words = re.findall(r"[^\s(),、/]+", text)
    if len(words) != 2:
        return ()
    found: list[Station] = []
    for name, prefecture in (words, words[::-1]):
        called = _with_key(name) or _with_key(_MUNICIPALITY.sub("", name))
        found += [station for station in called if station in _in_prefecture(prefecture)]
    return tuple(dict.fromkeys(found))


def station_called(name: int | str) -> Station | None:
    """Return the station that a user's text means, or None if it means none or may mean several.

    An `int` is a number from a file: an EA number in the form of four digits, or an AMeDAS or a WMO number.
    """
    number = _ShortNumber.of(name)
    found = _with_key(name) if number else stations_called(name)
    for station in found:
        if station.observes_radiation:
            return station
    if number and isinstance(name, str):
        found = number.beyond_doubt
    return found[0] if len(found) == 1 else None


def find_station(name: int | str) -> Station:
    """Return the station that a user means, or refuse with the stations that may be meant."""
    station = station_called(str(name))
    if station is None:
        raise InputError(_why_not_found(str(name)))
    return station


def namesake_notes(name: str | None) -> list[Message]:
    """Name the other stations, if a name that several share is taken for the one that observes radiation."""
    if name is None or _ShortNumber.of(name) or (taken := station_called(name)) is None:
        return []
    others = [_in_full(each) for each in stations_called(name) if each != taken]
    return [Message("place.namesakes", name=name, station=_in_full(taken), others=others)] if others else []


def _why_not_found(name: str) -> Message:
    number = _ShortNumber.of(name)
    found = stations_called(name)
    if number and found:
        meanings = [Message("place.as_ea_number", station=_in_full(each)) for each in number.as_long_ea]
        meanings += [
            Message("place.as_block_number", station=_in_full(each), block=each.jma_number) for each in number.as_block
        ]
        return Message("place.unclear_number", name=name, meanings=meanings)
    if found:
        return Message("place.shared_name", name=name, stations=[_in_full(each) for each in found])
    if number and _may_be_ea_number(int(number.digits)):
        return Message("place.unknown_ea_number", name=name)
    if _in_prefecture(name) and not _containing(name):
        return Message("place.is_a_prefecture", name=name)
    similar = (_containing(name) or _beginning(name) or closest(name))[:_SUGGESTIONS]
    if similar:
        listed = [_in_full(each) for each in similar]
        return Message("place.no_station_but_similar", name=name, similar=listed, count=len(all_stations()))
    return Message("place.no_station", name=name, count=len(all_stations()))


def _may_be_ea_number(number: int) -> bool:
    short = number // 10 if number % 10 == 0 else number
    return 1 <= short <= _LAST_SHORT_EA_NUMBER


def _in_full(station: Station) -> Message:
    return Message(
        "place.station_in_full",
        name=station.site.name,
        kanji=station.kanji,
        prefecture=station.prefecture,
        prefecture_kanji=station.prefecture_kanji,
        number=station.number,
    )


def matching(text: str) -> list[Station]:
    """Return the stations that are called `text`, and then those that contain it; or else a prefecture's stations."""
    if not text.strip():
        return list(all_stations())
    meant = station_called(text)
    found = [*([meant] if meant else []), *stations_called(text), *_containing(text)]
    return list(dict.fromkeys(found)) or _in_prefecture(text)


def _containing(text: str) -> list[Station]:
    part = name_key(text)
    found = [station for key, stations in _by_key().items() if part and part in key for station in stations]
    return list(dict.fromkeys(found))


def _beginning(text: str) -> list[Station]:
    """Return the stations with the longest name that begins a text, such as "横浜地方気象台" or "Yokohama City"."""
    key = name_key(text)
    shortest = _SHORTEST_LATIN_BEGINNING if key.isascii() else 2
    longest = min(len(key), max(map(len, _by_key())))
    for length in range(longest, shortest - 1, -1):
        if key[:length] in _by_key():
            return list(_by_key()[key[:length]])
    return []


def _in_prefecture(text: str) -> list[Station]:
    key = name_key(text)
    return [
        station
        for station in all_stations()
        if key in (name_key(station.prefecture), station.prefecture_kanji, station.prefecture_kanji[:-1])
    ]


def closest(text: str) -> list[Station]:
    """Return the few stations whose names or numbers are most like a text, the most alike first."""
    key = name_key(text)
    cutoff = _SIMILAR_NUMBER if key.isdecimal() else _SIMILAR_NAME
    if len(key) == 2 and not key.isascii():
        cutoff = _SIMILAR_TWO_KANJI
    similar = difflib.get_close_matches(key, _by_key(), n=2 * _SUGGESTIONS, cutoff=cutoff)
    return list(dict.fromkeys(station for each in similar for station in _by_key()[each]))
