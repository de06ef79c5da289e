"""What a column is and which unit it has, from its name or from the user."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from eaplugin.errors import InputError, check_choice
from eaplugin.weather import ELEMENTS

TIME_PARTS = ("time", "date", "year", "month", "day", "hour", "minute")

#: Usual names, without case, blanks or punctuation. The glossary's own names count too.
_NAMES = {
    "time": "timestamp datetime dateandtime datetimestamp localtime 日時 時刻 時間 年月日時 年月日時分 計測日時 "
    "測定日時 観測日時 日付時刻",
    "date": "日付 年月日 計測日 測定日",
    "year": "yr 年",
    "month": "mon 月",
    "day": "日",
    "hour": "hr 時",
    "minute": "min 分",
    "temp_air": "temp temperature airtemp airtemperature airtc ta tair tamb tout oat tdry drybulb drybulbtemperature "
    "drybulbtemp ambienttemperature ambienttemp outdoortemperature outdoortemp outdoorairtemperature outdoorairtemp "
    "outsidetemperature outsidetemp outsideairtemperature 気温 温度 外気温 外気温度 乾球温度 外気乾球温度 屋外温度",
    "temp_dew": "dewpoint dewpointtemperature dewpointtemp tdew td 露点 露点温度 外気露点温度",
    "relative_humidity": "rh rhum humidity relhumidity relhum outdoorhumidity outsidehumidity outdoorrelativehumidity "
    "outdoorrh 湿度 相対湿度 外気湿度 外気相対湿度 屋外湿度",
    "humidity_ratio": "絶対湿度 外気絶対湿度",
    "pressure": "pres press airpressure barometricpressure atmosphericpressure stationpressure baro bp 気圧 "
    "現地気圧 大気圧",
    "ghi": "global globalradiation globalirradiance globalhorizontal globalhorizontalirradiance "
    "globalhorizontalradiation globalsolarradiation solar solarradiation solarirradiance solarrad irradiance 日射 "
    "日射量 日射強度 全天日射 全天日射量 水平面日射量 水平面全天日射量 水平面日射強度",
    "dni": "directnormal directnormalirradiance directnormalradiation 直達日射 直達日射量 法線面直達日射量",
    "dhi": "diffuse diffuseradiation diffuseirradiance diffusehorizontal diffusehorizontalirradiance "
    "diffusehorizontalradiation 散乱日射 散乱日射量 天空日射 天空日射量 水平面天空日射量",
    "longwave_down": "lwdown lwd longwave downwardlongwave downwellinglongwave 大気放射 大気放射量 "
    "下向き赤外放射 長波放射量",
    "global_illuminance": "illuminance outdoorilluminance lux 照度 全天照度 屋外照度 水平面照度 グローバル照度",
    "direct_illuminance": "directnormalilluminance 直達照度 法線面直達照度",
    "diffuse_illuminance": "天空照度 全天空照度",
    "zenith_luminance": "天頂輝度",
    "wind_speed": "ws wspd wind windvelocity 風速 平均風速 外部風速",
    "wind_direction": "wd wdir winddir 風向 風向き 平均風向",
    "precipitation": "rain rainfall precip prcp 雨量 降水量 降雨量",
    "sunshine_duration": "sunshine 日照 日照時間",
    "snow_depth": "積雪 積雪深",
    "total_sky_cover": "cloudcover cloud 雲量 全雲量",
}
COLUMNS = (*_NAMES, *(name for name in ELEMENTS if name not in _NAMES))


class Unit(NamedTuple):
    """Ours is (value + offset) x factor x the interval's hours to the power `hours`."""

    factor: float = 1.0
    offset: float = 0.0
    hours: int = 0


def _units(*groups: tuple[str, Unit]) -> dict[str, Unit]:
    return {name: unit for names, unit in groups for name in names.split()}


_TEMPERATURE = _units(("c degc deg 度 celsius", Unit()), ("f degf", Unit(5 / 9, -32)), ("k kelvin", Unit(1, -273.15)))
_IRRADIANCE = _units(
    ("wm2 w", Unit()),
    ("kwm2 kw", Unit(1000)),
    ("mjm2h", Unit(1e6 / 3600)),
    ("kjm2h", Unit(1 / 3.6)),
    ("mjm2 mj", Unit(1e6 / 3600, hours=-1)),
    ("kjm2 kj", Unit(1 / 3.6, hours=-1)),
    ("jm2", Unit(1 / 3600, hours=-1)),
    ("whm2", Unit(1, hours=-1)),
    ("kwhm2", Unit(1000, hours=-1)),
)
_ILLUMINANCE = _units(("lx lux", Unit()), ("klx klux", Unit(1000)))
_UNITS: Mapping[str, Mapping[str, Unit]] = {
    "temp_air": _TEMPERATURE,
    "temp_dew": _TEMPERATURE,
    "relative_humidity": _units(("% %rh rh pct percent", Unit()), ("fraction", Unit(100))),
    "humidity_ratio": _units(("gkg gkgda", Unit()), ("kgkg kgkgda", Unit(1000))),
    "pressure": _units(
        ("pa", Unit()),
        ("hpa mb mbar", Unit(100)),
        ("kpa", Unit(1000)),
        ("inhg", Unit(3386.39)),
        ("mmhg", Unit(133.322)),
    ),
    **dict.fromkeys(("ghi", "dni", "dhi", "longwave_down"), _IRRADIANCE),
    **dict.fromkeys(("global_illuminance", "direct_illuminance", "diffuse_illuminance"), _ILLUMINANCE),
    "wind_speed": _units(
        ("ms mps msec ms1", Unit()), ("kmh kph", Unit(1 / 3.6)), ("mph", Unit(0.44704)), ("kt kn knots", Unit(0.514444))
    ),
    "wind_direction": _units(("deg degree degrees 度", Unit()), ("16方位 16points", Unit(22.5))),
    "precipitation": _units(("mm", Unit()), ("mmh mmhr", Unit(hours=1)), ("in inch", Unit(25.4))),
    "sunshine_duration": _units(("s sec 秒", Unit()), ("min 分", Unit(60)), ("h hr hours 時間", Unit(3600))),
    "snow_depth": _units(("cm", Unit()), ("m", Unit(100)), ("mm", Unit(0.1))),
    "total_sky_cover": _units(("tenths 10分比", Unit()), ("%", Unit(0.1)), ("okta oktas", Unit(1.25))),
}
#: A time zone in a label: UTC+9, JST or, in brackets, +09:00, PDT or Asia/Tokyo. LST is local standard time.
_ZONE = re.compile(
    r"(?<![A-Za-z])(?i:(?:UTC|GMT)(?: ?[+-] ?\d[\d:.]*)?|JST)(?![A-Za-z])"
    r"|(?<=[(\[])(?:[+-]\d[\d:.]*|(?!LST)[A-Z]{2,3}T|[A-Z][a-z]{3,}/[A-Z][a-z_]+\w*)(?=[)\]])"
)


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"[\W_]", lambda sign: "%" * (sign[0] == "%"), text)


_BY_NAME = {key: name for name in COLUMNS for key in (_plain(name), *_NAMES.get(name, "").split())}


class Found(NamedTuple):
    """A column's position, its label, and its unit; for a time, the clock that its label names."""

    position: int
    label: str
    unit: Unit | None = None
    clock: str = ""


def _split(label: str) -> tuple[str | None, str]:
    """Return what a label names, and its unit, which stands in brackets or is its last words."""
    text = _ZONE.sub("", unicodedata.normalize("NFKC", label))
    bracketed = re.fullmatch(r"(.+?)[(\[<【](.*)[)\]>】]\s*", text)
    text, unit = (bracketed[1], bracketed[2]) if bracketed else (text, "")
    words = [word for word in re.split(r"[\s_]+", text) if word.casefold() not in ("avg", "mean", "tot", "ave")]
    for count in range(len(words), 0, -1):
        name, rest = _BY_NAME.get(_plain("".join(words[:count]))), _plain("".join(words[count:]))
        if name and (not rest or rest in _UNITS.get(name, ())):
            return name, unit or rest
    return None, unit


def find_columns(
    where: str, labels: Sequence[str], unit_row: Sequence[str], columns: Mapping[str, str], units: Mapping[str, str]
) -> dict[str, Found]:
    """Return the columns of a table by our names. The user's `columns` and `units` come before what labels say."""
    for name in (*columns, *units):
        check_choice("column", name, COLUMNS)
    chosen = {_plain(label): name for name, label in columns.items()}
    found: dict[str, Found] = {}
    for position, label in enumerate(labels):
        known, unit = _split(label)
        asked = chosen.get(_plain(label)) or chosen.get(_plain(re.split(r"[(\[（]", label)[0]))
        if not asked and (known is None or known in columns):
            continue
        name = asked or known or ""
        if name in found:
            raise InputError(
                f"{where}: both {found[name].label!r} and {label!r} look like {name}. Choose with --column "
                f"{name}=LABEL."
            )
        below = unit_row[position] if position < len(unit_row) else ""
        unit = units.get(name) or unit or below or _last_words(name, label)
        zone = _ZONE.search(unicodedata.normalize("NFKC", f"{label} {unit} {below}")) if name in TIME_PARTS else None
        found[name] = Found(position, label, _unit(where, name, label, unit), zone[0].replace(" ", "") if zone else "")
    for name, label in columns.items():
        if label and name not in found:
            raise InputError(f"{where} has no column {label!r}. Its columns are {', '.join(labels)[:300]}.")
    return found


def _last_words(name: str, label: str) -> str:
    """Return the unit with which a label of the user's own ends. A lone letter may as well name a channel."""
    words = re.split(r"[\s_]+|(?=°)", unicodedata.normalize("NFKC", label))
    endings = ("".join(words[first:]) for first in range(1, len(words)))
    return next((ending for ending in endings if len(ending) > 1 and _plain(ending) in _UNITS.get(name, ())), "")


def _unit(where: str, name: str, label: str, written: str) -> Unit | None:
    if name not in _UNITS or not _plain(written):
        return None
    if _plain(written) not in _UNITS[name]:
        raise InputError(
            f"{where}: {written!r} is not a known unit of {label!r}. Give one with --unit {name}=UNIT, such as "
            f"{ELEMENTS[name].unit if name in ELEMENTS else 'g/kg'}."
        )
    return _UNITS[name][_plain(written)]


def header_score(labels: Sequence[str], columns: Mapping[str, str]) -> int:
    """Count the labels that name something, to tell a header from a title."""
    asked = {_plain(label) for label in columns.values() if label}
    return sum(_plain(label) in asked or _split(label)[0] is not None for label in labels[:500] if len(label) < 200)
