"""The files of the Japan Meteorological Agency (JMA), and the notation that they share.

download.py     the layout of the download service's hourly CSV
reader.py       such a download as a `Reading`: which station it is from
heights.py      the station's position and the heights of its instruments, by date
joining.py      several downloads as one file
feed.py         the binary records of the one-minute feed
"""

from eaplugin.messages import Message

CREDIT = Message("credit.jma")
#: JMA's wind is a mean over this many minutes before the stamp.
WIND_MINUTES = 10

#: The sixteen points of the compass, clockwise from north-north-east.
WINDS = tuple("北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西 北".split())  # noqa: SIM905
_ENGLISH_WINDS = tuple("NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW N".split())  # noqa: SIM905


def _in_degrees(calm: str, points: tuple[str, ...]) -> dict[str, float]:
    return {name: 22.5 * number for number, name in enumerate([calm, *points])}


#: Each point in degrees. Calm is 0, and north is 360.
JAPANESE_COMPASS = _in_degrees("静穏", WINDS)
#: The same under both its Japanese and its English name.
COMPASS = JAPANESE_COMPASS | _in_degrees("CALM", _ENGLISH_WINDS)


def degrees_of(code: int) -> float:
    """Read a latitude or longitude written as whole degrees and three digits of 0.1 minutes: 35415 is 35° 41.5'."""
    degrees, tenths_of_minutes = divmod(code, 1000)
    return degrees + tenths_of_minutes / 600
