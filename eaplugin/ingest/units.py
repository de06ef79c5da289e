"""Units as tables spell them, and their conversion to the glossary's."""

import re
import unicodedata
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.physics import air
from eaplugin.physics.wind import COMPASS_POINTS, DEGREES_A_POINT
from eaplugin.weather import ELEMENTS, Array

#: Converted values are rounded to these decimals, to remove the noise of floating-point arithmetic.
DECIMALS = 6
WATTS_A_KCAL_AN_HOUR = 1.163  # the International Table calorie


class Unit(NamedTuple):
    """A unit by its conversion: the glossary's value = (value + offset) x factor x (interval in hours) ^ hours."""

    factor: float = 1.0
    offset: float = 0.0
    #: -1 turns the interval's energy into a mean power, and +1 turns a rate into the interval's sum.
    hours: int = 0

    def convert(self, values: Array, interval: float) -> Array:
        """Return values of rows that are `interval` minutes apart in the glossary's unit."""
        return np.round((values + self.offset) * self.factor * (interval / 60) ** self.hours, DECIMALS)


GLOSSARY_UNIT = Unit()
FAHRENHEIT = Unit(5 / 9, offset=-32)
FRACTION = Unit(100)
INCHES_OF_MERCURY = Unit(3386.39)
_KELVIN = Unit(offset=-air.KELVIN)
_HECTOPASCAL = Unit(100)
_KILOPASCAL = Unit(1000)

# Each unit's spellings, as `plain_spelling` gives them, with blanks between. Factors: NIST SP 811 (2008), appendix B.
_TEMPERATURE = {
    "c degc deg 度 celsius oc degreesc degreec degreescelsius": GLOSSARY_UNIT,
    "f degf fahrenheit of degreesf degreef degreesfahrenheit": FAHRENHEIT,
    "k kelvin": _KELVIN,
}
_IRRADIANCE = {
    "wm2 w wattsm2 wattm2 wattsmeter2 wsqm wpm2": GLOSSARY_UNIT,
    "kwm2 kw": Unit(1000),
    "mjm2h mjm2hr": Unit(1e6 / 3600),
    "kjm2h kjm2hr kjhm2 kjhrm2": Unit(1 / 3.6),
    "mjm2 mj": Unit(1e6 / 3600, hours=-1),
    "kjm2 kj": Unit(1 / 3.6, hours=-1),
    "jm2": Unit(1 / 3600, hours=-1),
    "whm2": Unit(1, hours=-1),
    "kwhm2": Unit(1000, hours=-1),
    "jcm2": Unit(1e4 / 3600, hours=-1),
    "ly langley langleys calcm2": Unit(41840 / 3600, hours=-1),
    "kcalm2h kcalm2hr": Unit(WATTS_A_KCAL_AN_HOUR),
    "kcalm2": Unit(WATTS_A_KCAL_AN_HOUR, hours=-1),
    "calcm2min lymin": Unit(41840 / 60),
    "mwcm2": Unit(10),
    "btuhft2 btuhrft2 btuft2h": Unit(3.15459),
    "wft2": Unit(10.7639),
}
_ILLUMINANCE = {"lx lux": GLOSSARY_UNIT, "klx klux": Unit(1000), "lumft2 fc": Unit(10.7639)}
_SKY_COVER = {"tenths 10分比": GLOSSARY_UNIT, "%": Unit(0.1), "okta oktas": Unit(1.25)}
_UNITS: Mapping[str, Mapping[str, Unit]] = {
    "temp_air": _TEMPERATURE,
    "temp_dew": _TEMPERATURE,
    "temp_wet_bulb": _TEMPERATURE,
    "vapour_pressure": {"pa": GLOSSARY_UNIT, "hpa mb mbar": _HECTOPASCAL, "kpa": _KILOPASCAL},
    "relative_humidity": {"% %rh rh rh% pct percent": GLOSSARY_UNIT, "fraction": FRACTION},
    "humidity_ratio": {"gkg gkgda": Unit(), "kgkg kgkgda": Unit(1000)},  # to g/kg; it is not in the glossary
    "pressure": {
        "pa": GLOSSARY_UNIT,
        "hpa mb mbar mbars millibar millibars": _HECTOPASCAL,
        "kpa": _KILOPASCAL,
        "inhg in": INCHES_OF_MERCURY,
        "psi": Unit(6894.76),
        "bar": Unit(1e5),
        "mmhg": Unit(133.322),
    },
    "ghi": _IRRADIANCE,
    "dni": _IRRADIANCE,
    "dhi": _IRRADIANCE,
    "longwave_down": _IRRADIANCE,
    "global_illuminance": _ILLUMINANCE,
    "direct_illuminance": _ILLUMINANCE,
    "diffuse_illuminance": _ILLUMINANCE,
    "wind_speed": {
        "ms mps msec ms1 meterssecond metressecond meterspersecond": GLOSSARY_UNIT,
        "kmh kph kmph kmhr kilometershour kilometersperhour": Unit(1 / 3.6),
        "cms": Unit(0.01),
        "fts fps feetsecond": Unit(0.3048),
        "ftmin fpm": Unit(0.00508),
        "mph mih mileshour milesperhour": Unit(0.44704),
        "kt kts kn knot knots": Unit(0.514444),
    },
    "wind_direction": {"deg degree degrees degs 度 ø": GLOSSARY_UNIT, "16方位 16points 16dir": Unit(DEGREES_A_POINT)},
    "precipitation": {
        "mm millimeters millimetres kgm2": GLOSSARY_UNIT,
        "mmh mmhr mmhour": Unit(hours=1),
        "mmmin": Unit(60, hours=1),
        "mmday mmd": Unit(1 / 24, hours=1),
        "in inch inches": Unit(25.4),
        "inh inhr": Unit(25.4, hours=1),
        "cm": Unit(10),
    },
    "sunshine_duration": {"s sec 秒": GLOSSARY_UNIT, "min 分": Unit(60), "h hr hours 時間": Unit(3600)},
    "snow_depth": {
        "cm": GLOSSARY_UNIT,
        "m": Unit(100),
        "mm": Unit(0.1),
        "in inch inches": Unit(2.54),
        "ft feet": Unit(30.48),
    },
    "total_sky_cover": _SKY_COVER,
    "opaque_sky_cover": _SKY_COVER,
    "zenith_luminance": {"cdm2": GLOSSARY_UNIT, "kcdm2": Unit(1000)},
    "precipitable_water": {"cm gcm2": GLOSSARY_UNIT, "mm kgm2": Unit(0.1), "in inch inches": Unit(2.54)},
    "visibility": {"km": GLOSSARY_UNIT, "m": Unit(0.001), "mi miles": Unit(1.609344), "ft feet": Unit(0.0003048)},
    "ceiling_height": {"m": GLOSSARY_UNIT, "km": Unit(1000), "ft feet": Unit(0.3048)},
}

_OUTSIDE_GLOSSARY = {"humidity_ratio": "g/kg", "temp_wet_bulb": "C", "vapour_pressure": "Pa"}

#: Whole numbers may count tenths or hundredths of a unit, as in 0.1 m/s or x0.01 MJ/m2.
_PART_OF_UNIT = re.compile(r"[x×*]? ?(?P<part>0\.0{0,2}1|1/10{1,3}) ?(?P<unit>\D.*)")
_PER = re.compile(r"[-\u2212]1(?!\d)")  # as in m s-1


#: The medians that tell a unit, because weather never has them in the glossary's unit.
_TELLING_MEDIANS = {
    "pressure": ((20, 33, INCHES_OF_MERCURY), (60, 120, _KILOPASCAL), (500, 1200, _HECTOPASCAL)),
    "temp_air": ((200, 340, _KELVIN),),
    "temp_dew": ((200, 340, _KELVIN),),
}
_PEAK_PERCENTILE = 99.5  # leaves out a few spikes
_HIGHEST_MEDIAN_CELSIUS = 42
_LOWEST_PEAK_IRRADIANCE = 5  # W/m2; kW/m2 and the MJ/m2 of an hour stay below it
_LOWEST_PEAK_ILLUMINANCE = 200  # lx; klx stay below it
_LOWEST_PEAK_HUMIDITY_RATIO = 0.05  # g/kg; kg/kg stay below it
_LOWEST_PEAK_VAPOUR_PRESSURE = 70  # Pa; hPa and kPa stay below it

_HUMIDITY_RATIO_RANGE = (0.01, 100)  # g/kg


def plain_spelling(text: str) -> str:
    """Return a unit or a name in lower case, without blanks and signs other than %. W/㎡ becomes wm2."""
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", text).casefold())


def unit_called(element: str, written: str) -> Unit | None:
    """Return the unit of an element that is written so, if there is one."""
    text = unicodedata.normalize("NFKC", written).strip()
    part = 1.0
    if scaled := _PART_OF_UNIT.fullmatch(text):
        text = scaled["unit"]
        part = float(Fraction(scaled["part"]))
    plain = plain_spelling(_PER.sub("", text))
    for spellings, unit in _UNITS.get(element, {}).items():
        if plain in spellings.split():
            return Unit(unit.factor * part, unit.offset / part, unit.hours)
    return None


def spelling_of(element: str, unit: Unit) -> str:
    """Return the name of the glossary's unit, or of one that `unit_by_size` gives."""
    if element == "relative_humidity" and unit == FRACTION:
        return "fraction"
    others = {_KELVIN: "K", _HECTOPASCAL: "hPa", _KILOPASCAL: "kPa", INCHES_OF_MERCURY: "inHg"}
    return others.get(unit) or (ELEMENTS[element].unit if element in ELEMENTS else _OUTSIDE_GLOSSARY[element])


def elements_measured_in(written: str) -> list[str]:
    """Return the elements that have a unit which is written so."""
    return [element for element in _UNITS if unit_called(element, written)]


def stated_unit(table_name: str, element: str, label: str, written: str) -> Unit | None:
    """Return the unit that a table states for a column, or None if it states none. An unknown unit is an error."""
    if element not in _UNITS or not plain_spelling(written):
        return None
    unit = unit_called(element, written)
    if unit is None:
        example = spelling_of(element, GLOSSARY_UNIT)
        raise InputError(
            Message("units.unknown", name=table_name, unit=written, label=label, element=element, example=example)
        )
    return unit


def unit_by_size(table_name: str, element: str, label: str, values: Array) -> Unit:
    """Take the glossary's unit, or the one other unit that the values allow. Refuse values that leave a choice."""
    known = values[~np.isnan(values)]
    is_our_own_sunshine = label == element == "sunshine_duration"  # in seconds, so a minute has at most 60
    if not len(known) or is_our_own_sunshine:
        return GLOSSARY_UNIT
    for lowest, highest, unit in _TELLING_MEDIANS.get(element, ()):
        if lowest < np.median(known) < highest:
            return unit
    choices = _units_in_doubt(element, known)
    if choices:
        raise InputError(
            Message(
                "units.in_doubt", name=table_name, label=label, units=choices[:-1], last=choices[-1], element=element
            )
        )
    return GLOSSARY_UNIT


def _units_in_doubt(element: str, values: Array) -> list[str]:
    """Return the units that values may have, if they are unlikely in the glossary's unit."""
    median = np.median(values)
    peak = np.percentile(values, _PEAK_PERCENTILE)
    is_faint = 0 < peak < _LOWEST_PEAK_IRRADIANCE
    match element:
        case "vapour_pressure" if peak < _LOWEST_PEAK_VAPOUR_PRESSURE:
            return ["hPa", "kPa"]
        case "temp_air" | "temp_wet_bulb" if median > _HIGHEST_MEDIAN_CELSIUS:
            return ["C", "F"]
        case "ghi" | "dhi" if is_faint:
            return ["W/m2", "kW/m2", "MJ/m2"]
        # Under clouds the direct beam is faint in W/m2 too. A sensor's offset below 0 or one sunny moment shows that.
        case "dni" if is_faint and median >= 0 and values.max() < _LOWEST_PEAK_IRRADIANCE:
            return ["W/m2", "kW/m2", "MJ/m2"]
        case "global_illuminance" if 0 < peak < _LOWEST_PEAK_ILLUMINANCE:
            return ["lx", "klx"]
        case "wind_direction" if 1 < peak <= COMPASS_POINTS:
            return ["degrees", "16points"]
        case "sunshine_duration" if 0 < peak <= 60:
            return ["s", "min", "h"]
        case "humidity_ratio" if peak < _LOWEST_PEAK_HUMIDITY_RATIO:
            return ["g/kg", "kg/kg"]
    return []


def dew_point_of_humidity_ratio(humidity_ratio: Array, elevation: float) -> Array:
    """Return the dew point [C] of a humidity ratio [g/kg] at the standard pressure of an elevation [m]."""
    ratio = humidity_ratio.clip(*_HUMIDITY_RATIO_RANGE)
    return air.dew_point(air.vapour_pressure_of_ratio(ratio, air.standard_pressure(elevation)))
