"""What each column of a table is and which unit it has, from its label or from the user."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from eaplugin.errors import InputError, check_choice
from eaplugin.ingest.reading import Layout
from eaplugin.ingest.time_zones import ZONE_IN_LABEL, zone_in_label
from eaplugin.ingest.units import Unit, plain_spelling, stated_unit, unit_called
from eaplugin.messages import Message
from eaplugin.weather import ELEMENTS

TIME_PARTS = ("time", "date", "year", "month", "day", "hour", "minute")

#: Usual labels as `plain_spelling` gives them, with blanks between. The glossary's own names count too.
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
#: Every name that --column and --unit take.
COLUMNS = (*_NAMES, *(name for name in ELEMENTS if name not in _NAMES))
_BY_SPELLING = {
    spelling: name for name in COLUMNS for spelling in (plain_spelling(name), *_NAMES.get(name, "").split())
}
#: Words by which loggers say how a value was sampled, as in AirTC_Avg.
_STATISTICS = ("avg", "mean", "tot", "ave")
_WITH_BRACKETS = re.compile(r"(?P<name>.+?)[(\[<【](?P<unit>.*)[)\]>】]\s*")
# Limits that keep the search for a header quick in a file that is not a table:
_MOST_LABELS = 500
_LONGEST_LABEL = 200
_LONGEST_LIST = 300  # characters of labels that an error shows


class NamedColumn(NamedTuple):
    """A column whose meaning is known."""

    position: int
    label: str
    #: None if neither the table nor the user states it.
    unit: Unit | None = None
    #: For a column of time, the time zone that its label names.
    zone: str = ""


def find_columns(
    table_name: str, labels: Sequence[str], unit_row: Sequence[str], layout: Layout
) -> dict[str, NamedColumn]:
    """Return the columns of a table by our names. What the user says in `layout` comes before what labels say."""
    for asked in (*layout.columns, *layout.units):
        check_choice("column", asked, COLUMNS)
    found: dict[str, NamedColumn] = {}
    for position, label in enumerate(labels):
        usual_name, unit_in_label = _name_and_unit(label)
        name = _chosen_name(label, usual_name, layout.columns)
        if name is None:
            continue
        if name in found:
            first = found[name].label
            raise InputError(Message("logger.two_columns", name=table_name, first=first, second=label, element=name))
        unit_below = unit_row[position] if position < len(unit_row) else ""
        unit = layout.units.get(name) or unit_in_label or unit_below or _unit_at_end(name, label)
        zone = zone_in_label(f"{label} {unit} {unit_below}") if name in TIME_PARTS else ""
        found[name] = NamedColumn(position, label, stated_unit(table_name, name, label, unit), zone)
    for name, label in layout.columns.items():
        if label and name not in found:
            listed = ", ".join(labels)[:_LONGEST_LIST]
            raise InputError(Message("logger.no_column", name=table_name, label=label, labels=listed))
    return found


def count_known_labels(labels: Sequence[str], users_labels: Mapping[str, str]) -> int:
    """Count the labels that name a time or an element, to tell a header from a title."""
    asked = {plain_spelling(label) for label in users_labels.values() if label}
    short = [label for label in labels[:_MOST_LABELS] if len(label) < _LONGEST_LABEL]
    return len([label for label in short if plain_spelling(label) in asked or _name_and_unit(label)[0]])


def _chosen_name(label: str, usual_name: str | None, users_labels: Mapping[str, str]) -> str | None:
    """Return the name that the user gives a label, or else its usual name, unless the user gives that to another."""
    by_label = {plain_spelling(users_label): name for name, users_label in users_labels.items()}
    without_brackets = re.split(r"[(\[（]", label)[0]
    for spelling in (plain_spelling(label), plain_spelling(without_brackets)):
        if spelling in by_label:
            return by_label[spelling]
    return None if usual_name in users_labels else usual_name


def _name_and_unit(label: str) -> tuple[str | None, str]:
    """Return what a label usually names, and its unit, which stands in brackets or is its last words."""
    text = ZONE_IN_LABEL.sub("", unicodedata.normalize("NFKC", label))
    unit = ""
    if bracketed := _WITH_BRACKETS.fullmatch(text):
        text, unit = bracketed.group("name", "unit")
    words = [word for word in re.split(r"[\s_]+", text) if word.casefold() not in _STATISTICS]
    for count in range(len(words), 0, -1):  # the longest name first
        name = _BY_SPELLING.get(plain_spelling("".join(words[:count])))
        rest = plain_spelling("".join(words[count:]))
        if name and (not rest or unit_called(name, rest)):
            return name, unit or rest
    return None, unit


def _unit_at_end(name: str, label: str) -> str:
    """Return the unit with which a label of the user's own ends. A lone letter may as well name a channel."""
    words = re.split(r"[\s_]+|(?=°)", unicodedata.normalize("NFKC", label))
    for first in range(1, len(words)):
        ending = "".join(words[first:])
        if len(ending) > 1 and unit_called(name, ending):
            return ending
    return ""
