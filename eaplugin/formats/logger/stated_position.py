"""The latitude, longitude and elevation that the lines above a table state, in any usual spelling."""

import re
from collections.abc import Mapping, Sequence

_NUMBER = r"[0-9]{1,5}(?:\.[0-9]+)?"
_MARKS = "'\"\u2032\u2019\u201d"  # of minutes and seconds
#: 35.69, 35.69 N, N35.69, 35°41'24"N or 35度41.4分.
_DEGREES = re.compile(
    rf"(?P<before>[NSEW]|[北南]緯|[東西]経)? ?(?P<sign>[+-]?)(?P<degrees>{_NUMBER}) ?(?:(?:°|度|deg) ?"
    rf"(?:(?P<minutes>{_NUMBER}) ?[{_MARKS}分]? ?(?:(?P<seconds>{_NUMBER}) ?[{_MARKS}秒]*)?)?)? ?(?P<after>[NSEW]?)"
)
_SOUTH_OR_WEST = ("S", "W", "南緯", "西経")
#: As in "West longitude" or "Longitude (deg W)".
_NAMED_SOUTH_OR_WEST = re.compile(r"(?i)\b(?:south|west)\b|[(\[](?:deg\w* ?|°)?[SW][)\]]")
_ANGLE = rf"\d[\d.°度分秒{_MARKS}]{{0,20}}"
#: Values that need no name beside them.
_SELF_NAMING = {
    "latitude": re.compile(rf"[北南]緯 ?{_ANGLE}|(?<![\w.]){_ANGLE} ?[NS]\b(?=[ ,/]+{_ANGLE} ?[EW]\b)"),
    "longitude": re.compile(rf"[東西]経 ?{_ANGLE}|(?<=[NS][ ,/]) ?{_ANGLE} ?[EW]\b"),
    "elevation": re.compile(rf"(?<=標高|海抜) ?{_NUMBER} ?m"),
}
_HEIGHT = re.compile(rf"(?P<number>[+-]?{_NUMBER}) ?(?P<unit>m|ft|)")
_FOOT = 0.3048  # m


def position_in(facts: Mapping[str, Sequence[tuple[str, str]]], lines: Sequence[str]) -> tuple[float, ...]:
    """Return latitude, longitude and perhaps elevation [m], or nothing. `facts` has the names and values of each."""

    def statements(fact: str) -> list[tuple[str, str]]:
        unnamed = [("", found[0].strip()) for found in map(_SELF_NAMING[fact].search, lines) if found]
        return [*facts.get(fact, []), *unnamed]

    latitude = _first_angle(statements("latitude"), highest=90)
    longitude = _first_angle(statements("longitude"), highest=180)
    if latitude is None or longitude is None or latitude == longitude == 0:  # a logger whose place was never set has 0
        return ()
    for name, value in statements("elevation"):
        if height := _HEIGHT.fullmatch(value):
            is_in_feet = height["unit"] == "ft" or re.search(r"\b(?:ft|feet)\b", name)
            return (latitude, longitude, float(height["number"]) * (_FOOT if is_in_feet else 1))
    return (latitude, longitude)


def _first_angle(statements: Sequence[tuple[str, str]], highest: float) -> float | None:
    for name, value in statements:
        parts = _DEGREES.fullmatch(value)
        if parts is None:
            continue
        angle = float(parts["degrees"]) + float(parts["minutes"] or 0) / 60 + float(parts["seconds"] or 0) / 3600
        is_south_or_west = (parts["before"] or parts["after"]) in _SOUTH_OR_WEST or _NAMED_SOUTH_OR_WEST.search(name)
        if angle <= highest:
            return -angle if parts["sign"] == "-" or is_south_or_west else angle
    return None
