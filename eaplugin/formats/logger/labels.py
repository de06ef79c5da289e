"""What a label usually names, and the unit that it states."""

import re
import unicodedata
from functools import lru_cache

from eaplugin.ingest.time_zones import without_zone
from eaplugin.ingest.units import elements_measured_in, plain_spelling, unit_called
from eaplugin.weather import ELEMENTS

TIME_PARTS = ("time", "date", "year", "month", "day", "hour", "minute", "second", "day_of_year")

#: Usual labels as `plain_spelling` gives them, with blanks between. The glossary's own names count too.
_NAMES = {
    "time": "timestamp datetime dateandtime datetimestamp localtime 日時 時刻 時間 年月日時 年月日時分 計測日時 "
    "測定日時 観測日時 日付時刻 日付時間 記録日時 測定時刻 計測時刻 観測時刻 タイムスタンプ "
    "formatteddatetime localdatetime starttime endtime timestart timeend periodstart periodend "
    "timestamps tmstamp intervalstart intervalend timestampstart timestampend 開始時刻 終了時刻 開始日時 終了日時 "
    "from to epoch unixtime validtime obstime observationtime 時分 日付け時刻 計測時間 測定時間 取得日時",
    "date": "日付 年月日 計測日 測定日 観測日",
    "year": "yr yyyy 年",
    "month": "mon mo 月",
    "day": "dd dy 日",
    "hour": "hr hh hhmm hourending hourbeginning 時",
    "minute": "min mi 分",
    "second": "sec 秒",
    "day_of_year": "doy julianday",
    "temp_air": "temp temperature airtemp airtemperature airtc ta tair tamb tout oat tdry drybulb drybulbtemperature "
    "drybulbtemp ambienttemperature ambienttemp outdoortemperature outdoortemp outdoorairtemperature outdoorairtemp "
    "outsidetemperature outsidetemp outsideairtemperature 気温 温度 外気温 外気温度 乾球温度 外気乾球温度 屋外温度 "
    "tempout outtemp outtemperature temperatureout airt tempair2m t2m exttemp externaltemperature 屋外気温 室外温度 "
    "outsideairtemp outdoorairdrybulb outdoordrybulb 外気 外部温度",
    "temp_dew": "dewpt dew dewpoint dewpointtemperature dewpointtemp tdew td 露点 露点温度 外気露点温度",
    "relative_humidity": "rh rhum humidity relhumidity relhum outdoorhumidity outsidehumidity outdoorrelativehumidity "
    "outdoorrh 湿度 相対湿度 外気湿度 外気相対湿度 屋外湿度 "
    "hum outhum humout outhumidity humidityout airhumidity rh2m 室外湿度",
    "humidity_ratio": "絶対湿度 外気絶対湿度",
    "temp_wet_bulb": "wetbulb wetbulbtemp wetbulbtemperature twb 湿球温度 外気湿球温度",
    "vapour_pressure": "vaporpressure 蒸気圧 水蒸気圧 水蒸気分圧",
    "pressure": "pres press airpressure barometricpressure atmosphericpressure stationpressure baro bp 気圧 "
    "現地気圧 大気圧 abspressure absolutepressure atmpressure surfacepressure",
    "ghi": "global globalradiation globalirradiance globalhorizontal globalhorizontalirradiance "
    "globalhorizontalradiation globalsolarradiation solar solarradiation solarirradiance solarrad irradiance 日射 "
    "日射量 日射強度 全天日射 全天日射量 水平面日射量 水平面全天日射量 水平面日射強度 "
    "slr slrrad swin swdown shortwaveradiation pyranometer 全天日射強度",
    "dni": "directnormal directnormalirradiance directnormalradiation 直達日射 直達日射量 法線面直達日射量",
    "dhi": "diffuse diffuseradiation diffuseirradiance diffusehorizontal diffusehorizontalirradiance "
    "diffusehorizontalradiation 散乱日射 散乱日射量 天空日射 天空日射量 水平面天空日射量",
    "longwave_down": "lwdown lwd longwave downwardlongwave downwellinglongwave 大気放射 大気放射量 "
    "下向き赤外放射 長波放射量",
    "global_illuminance": "illuminance outdoorilluminance lux 照度 全天照度 屋外照度 水平面照度 グローバル照度",
    "direct_illuminance": "directnormalilluminance 直達照度 法線面直達照度",
    "diffuse_illuminance": "天空照度 全天空照度",
    "zenith_luminance": "天頂輝度",
    "wind_speed": "ws wspd wspeed windspd wind windvelocity windvel 風速 平均風速 外部風速",
    "wind_direction": "wd wdir winddir prevailingwinddirection 風向 風向き 平均風向",
    "precipitation": "rain rainfall precip prcp dailyrain raingauge precipitationamount 雨量 降水量 降雨量 "
    "日雨量 日降水量 時間雨量 時間降水量 1時間雨量 1時間降水量 前1時間降水量 hourlyrain "
    "10分雨量 10分間雨量 10分降水量 10分間降水量 前10分間降水量",
    "sunshine_duration": "sunshine 日照 日照時間",
    "snow_depth": "積雪 積雪深",
    "total_sky_cover": "cloudcover cloud 雲量 全雲量",
}
#: Every name that --column and --unit take.
COLUMNS = (*_NAMES, *(name for name in ELEMENTS if name not in _NAMES))
_BY_SPELLING = {
    spelling: name for name in COLUMNS for spelling in (plain_spelling(name), *_NAMES.get(name, "").split())
}
#: Words by which loggers say how a value was sampled, as in AirTC_Avg. They do not change what it is.
SAMPLING = frozenset("avg mean tot ave average smp sample wvc wvt sum total cum cumulative accumulated accum".split())  # noqa: SIM905
_JAPANESE_SAMPLING = re.compile(r"平均値?|瞬時値|積算値?|累積|累計|累加|合計")
#: Names in which the unit is not set apart.
_WITH_UNIT_ATTACHED = {
    "airtf": ("temp_air", "F"),
    "tempf": ("temp_air", "F"),
    "tempc": ("temp_air", "C"),
    "celsius": ("temp_air", "C"),
    "fahrenheit": ("temp_air", "F"),
    "dailyrainin": ("precipitation", "in"),
    "pressurein": ("pressure", "inHg"),
    "slrw": ("ghi", "W/m2"),
    "slrmj": ("ghi", "MJ/m2"),
    "slrkw": ("ghi", "kW/m2"),
}
#: A column with one of these is not the element itself.
EXTREME = re.compile(r"(?i)(?<![a-z])(?:max|min|maximum|minimum|hi|high|low|std|sd|gust)(?![a-z])|最[高低大小]")
#: A logger's own name for an input, as in Ch.1, No.2 or AI_01.
_CHANNEL = r"(?i:ch|channel|no|ai|port|input|sensor|チャン?ネル)[\s._:#-]*\d+"
_IN_BRACKETS = re.compile(r"[(\[<【]([^(\[<【]*?)[)\]>】]")
_SERIAL_NUMBER = re.compile(r"(?i)S/N|LBL|serial|\d{6}")
_LONGEST_LABEL = 200
#: Campbell's names for the mean speed and the mean direction of a wind vector.
_OF_WIND_VECTOR = re.compile(r"(?i)[_ ](?:S|D1)[_ ]WVT$")
_HEIGHT = re.compile(r"(?i)(?:\bat |@|地上)?(?<![\d./])(?P<metres>\d{1,3}(?:\.\d+)?) ?m(?![a-z/²2]| s\b|[ .·]s-)")
_WIND = ("wind_speed", "wind_direction")
_SCREEN_HEIGHTS = (1, 3)  # m; a temperature at another height may be of the ground, of water or of a mast
#: A label with one of these is of a running total. 積算 and "total" are said of an interval's sum as well.
RUNNING_TOTAL = re.compile(r"(?i)(?<![a-z])(?:cum(?![a-z])|cumulative|daily)|累[積計加]|^日(?:積算|雨量|降水量)")
#: Such a column has the rain of the last so many minutes, however often it is written.
_RAIN_WINDOWS = {60: re.compile(r"(?i)時間(?:雨量|降水量)|hourly.?rain"), 10: re.compile(r"10分間?(?:雨量|降水量)")}
_NOT_OUTDOOR_AIR = re.compile(
    r"(?i)(?<![a-z])(?:indoors?|inside|interior|internal|room|soil|(?<!above )ground|water|panel|module|globe)(?![a-z])"
    r"|室内|屋内|室温|地中|地温|土壌|水温|パネル|モジュール|黒球|グローブ|筐体"
)
_NOT_HORIZONTAL = re.compile(
    r"(?i)(?<![a-z])(?:tilt|tilted|inclined|poa|plane of array|vertical|reflected|upwelling|net)(?![a-z])"
    r"|傾斜|鉛直|垂直|壁面|反射|パネル面"
)
#: Words with which a usual name is of something else, as in 温度(室内).
_OF_SOMETHING_ELSE = {
    **dict.fromkeys(("temp_air", "temp_dew", "temp_wet_bulb", "relative_humidity", "humidity_ratio"), _NOT_OUTDOOR_AIR),
    **dict.fromkeys(("ghi", "dhi", "longwave_down"), _NOT_HORIZONTAL),
    "global_illuminance": re.compile(f"{_NOT_OUTDOOR_AIR.pattern}|{_NOT_HORIZONTAL.pattern.removeprefix('(?i)')}"),
    "pressure": re.compile(r"(?i)sea.?level|(?<![a-z])(?:msl|slp|qnh|qff|relative)(?![a-z])|海面"),
}


def rain_window(label: str) -> int | None:
    """Return the minutes over which a label says that each value of rain was gathered."""
    text = unicodedata.normalize("NFKC", label[:_LONGEST_LABEL])
    return next((minutes for minutes, words in _RAIN_WINDOWS.items() if words.search(text)), None)


def is_of_something_else(name: str | None, words: str) -> bool:
    """Say whether words in or below a label show that a column is not the element that it seems to be."""
    return name in _OF_SOMETHING_ELSE and _OF_SOMETHING_ELSE[name].search(words) is not None


def is_channel(label: str) -> bool:
    """Say whether a label is empty or only a logger's number for an input, with or without a unit."""
    text = _IN_BRACKETS.sub("", unicodedata.normalize("NFKC", label[:_LONGEST_LABEL])).strip()
    return re.fullmatch(f"(?:{_CHANNEL})?", text) is not None


@lru_cache(maxsize=4096)
def name_and_unit(label: str) -> tuple[str | None, str]:
    """Return what a label usually names, and its unit, which stands in brackets, after a comma, last or first."""
    if len(label) >= _LONGEST_LABEL:
        return None, ""
    text = _OF_WIND_VECTOR.sub("", unicodedata.normalize("NFKC", label))
    if (shorter := without_zone(text)) != text:
        name = _name_and_unit(shorter)[0] if plain_spelling(shorter) else "time"
        if name in TIME_PARTS:
            return name, ""
        text = shorter if re.search("(?i)UTC|GMT|JST", text) else text  # other abbreviations have other meanings too
    height = height_in(text)
    if height is not None:
        name, unit = _name_and_unit(_HEIGHT.sub(" ", text))
        if name in _WIND or (name and _SCREEN_HEIGHTS[0] <= height <= _SCREEN_HEIGHTS[1]):
            return name, unit
        if name:
            return None, unit
    return _name_and_unit(text)


def height_in(label: str) -> float | None:
    """Return the sensor's height [m] that a label states, as wind_speed_10m does."""
    found = _HEIGHT.search(unicodedata.normalize("NFKC", label[:_LONGEST_LABEL]))
    return float(found["metres"]) if found else None


def _name_and_unit(text: str) -> tuple[str | None, str]:
    bracketed = [each for each in _IN_BRACKETS.findall(text) if not _SERIAL_NUMBER.search(each)]
    if any(EXTREME.search(each) and not elements_measured_in(each) for each in bracketed):
        return None, ""
    qualifiers = [*_IN_BRACKETS.findall(text), text.partition(",")[2]]
    text = re.sub(rf"^{_CHANNEL}[\s:_-]+", "", _IN_BRACKETS.sub(" ", text))
    text, *after_commas = text.split(",")
    units = [unit for unit in map(_without_sampling, [*after_commas, *bracketed]) if plain_spelling(unit)]

    name, unit_in_words = _name_among_words(re.sub(r"(?<=\w)(?=[°%])", " ", text))
    if name is None:
        name, unit_in_words = _name_among_words(_JAPANESE_SAMPLING.sub("", text))
    if name is None:  # as in WindSpeedMPH
        name, unit_in_words = _name_among_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    known_units = [unit for unit in units if name and unit_called(name, unit)]
    unit = next(iter([*known_units, *filter(elements_measured_in, units), *units]), unit_in_words).strip()
    return None if is_of_something_else(name, " ".join(qualifiers)) else name, unit


def _without_sampling(text: str) -> str:
    words = _JAPANESE_SAMPLING.sub("", text).split()
    return " ".join(word for word in words if word.casefold() not in SAMPLING)


def _name_among_words(text: str) -> tuple[str | None, str]:
    words = [word for word in re.split(r"[\s_]+", text) if word]
    if name := _BY_SPELLING.get(plain_spelling(text)):
        return name, ""
    words = [word for word in words if word.casefold() not in SAMPLING]
    if with_unit := _WITH_UNIT_ATTACHED.get(plain_spelling("".join(words))):
        return with_unit
    splits = [(words[:count], words[count:]) for count in range(len(words), 0, -1)]  # the longest name first
    splits.append((words[1:], words[:1]))
    for name_words, unit_words in splits:
        name = _BY_SPELLING.get(plain_spelling("".join(name_words)))
        if len(unit_words) > 1 and unit_words[0] == "in" and unit_called(name or "", "".join(unit_words[1:])):
            unit_words = unit_words[1:]  # as in "wind speed in knots"
        unit = "".join(unit_words)
        is_indoors = unit.casefold() == "in" and name != "precipitation"
        if name and not is_indoors and (not plain_spelling(unit) or unit_called(name, unit)):
            return name, unit if plain_spelling(unit) else ""
    return None, ""


def unit_at_end(name: str, label: str) -> str:
    """Return the unit with which a label of the user's own ends. A lone letter may as well name a channel."""
    words = re.split(r"[\s_]+|(?=°)", unicodedata.normalize("NFKC", label))
    for first in range(1, len(words)):
        ending = "".join(words[first:])
        if len(ending) > 1 and unit_called(name, ending):
            return ending
    return ""
