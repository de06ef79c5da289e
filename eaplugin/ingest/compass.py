"""The names of the points of the compass, as files write the direction of the wind."""

from eaplugin.physics.wind import DEGREES_A_POINT

_JAPANESE = "北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西 北"
_ENGLISH = "NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW N"
#: The sixteen points, clockwise from north-north-east.
JAPANESE_POINTS = tuple(_JAPANESE.split())


def _in_degrees(calm: str, points: str) -> dict[str, float]:
    return {name: DEGREES_A_POINT * number for number, name in enumerate([calm, *points.split()])}


#: Each point in degrees. Calm is 0, and north is 360.
JAPANESE_COMPASS = _in_degrees("静穏", _JAPANESE)
#: The same under both its Japanese and its English name.
COMPASS = JAPANESE_COMPASS | _in_degrees("CALM", _ENGLISH)
