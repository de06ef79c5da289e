"""Made-up weather in the layouts of loggers and weather services, after their manuals."""

from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import pandas as pd
from helpers import made_up_weather
from numpy.testing import assert_allclose

from eaplugin.options import WeatherOptions
from eaplugin.pipeline import read_sources

SITE = (35.69, 139.75, 25)
#: Rows by the hour, in JST, indexed by the hour's start.
TRUTH = made_up_weather("2021-07-19", 4, seed=3).drop(columns="ghi_extra")
_POINTS = "NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW N".split()  # noqa: SIM905
_KANJI = "北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西 北".split()  # noqa: SIM905
_HOUR = pd.Timedelta(hours=1)
#: The letters by which a layout says which elements it has.
LETTERS = {
    "t": "temp_air",
    "h": "relative_humidity",
    "g": "ghi",
    "w": "wind_speed",
    "d": "wind_direction",
    "p": "pressure",
    "r": "precipitation",
}


class Logged(NamedTuple):
    """A header, the pattern of a row with the names of `_row_values`, and the `LETTERS` of what it holds."""

    header: str
    row: str
    holds: str
    encoding: str = "utf-8"
    footer: str = ""
    states_place: bool = False

    def text(self, truth=TRUTH):
        rows = (self.row.format(**vars(values)) for values in _row_values(truth))
        return "\n".join([self.header, *rows, self.footer])


def _row_values(truth):
    total = truth.precipitation.cumsum()
    daily = truth.precipitation.groupby(truth.index.date).cumsum()
    for number, (start, row) in enumerate(truth.iterrows(), 1):
        end = start + _HOUR
        utc = end - 9 * _HOUR
        point = min(round(row.wind_direction / 22.5), 16)
        yield SimpleNamespace(
            n=number,
            start=start,
            end=end,
            utc=utc,
            utc_start=utc - _HOUR,
            new_york=utc - 4 * _HOUR,
            india=utc + 5.5 * _HOUR,
            hour=start.hour + 1,
            unix=int(utc.timestamp()),
            excel=(end - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1),
            fraction=(start.hour + 1) / 24,
            t=row.temp_air,
            f=round(row.temp_air * 1.8 + 32, 2),
            k=round(row.temp_air + 273.15, 2),
            t10=round(row.temp_air * 10),
            h=row.relative_humidity,
            h1=row.relative_humidity / 100,
            g=row.ghi,
            kw=round(row.ghi / 1000, 4),
            mj=round(row.ghi * 0.0036, 5),
            mj100=round(row.ghi * 0.36, 2),
            w=row.wind_speed,
            w10=round(row.wind_speed * 10),
            mph=round(row.wind_speed / 0.44704, 3),
            kmh=round(row.wind_speed * 3.6, 3),
            knots=round(row.wind_speed * 3600 / 1852, 3),
            gust=round(row.wind_speed * 1.7, 1),
            d=row.wind_direction,
            point=point,
            letters=_POINTS[point - 1],
            kanji=_KANJI[point - 1],
            hpa=row.pressure / 100,
            kpa=row.pressure / 1000,
            inhg=round(row.pressure / 3386.39, 4),
            r=row.precipitation,
            inches=round(row.precipitation / 25.4, 4),
            total=100 + total[start],
            daily=daily[start],
            daily_inches=round(daily[start] / 25.4, 4),
            other=round(24 + np.sin(number), 1),
        )


_ISO = "{end:%Y-%m-%d %H:%M}"
_UTC = "{utc:%Y-%m-%d %H:%M}"
_START = "{start:%Y-%m-%d %H:%M}"
_JAPANESE = "{end:%Y/%m/%d %H:%M:%S}"
_PLAIN = "time,temperature (C),humidity (%)"

MAKERS = {
    "T&D": Logged(
        '"Date/Time","Date/Time","No.1","No.2"\n"時差:GMT+9:00/夏時間:off","","屋上 Ch.1","屋上 Ch.2"\n"","","°C","%"',
        '"{end:%Y-%m-%d %H:%M:%S}","{excel}","{t}","{h}"',
        "th",
        "cp932",
    ),
    "Campbell TOA5": Logged(
        '"TOA5","Roof","CR300","7","CR300.Std.10","CPU:a.CR300","9","Hour"\n'
        '"TIMESTAMP","RECORD","PTemp_C_Min","AirTC_Avg","AirTC_Min","RH","SlrkW_Avg","SlrMJ_Tot","WS_ms_S_WVT",'
        '"WindDir_D1_WVT","WindDir_SD1_WVT","Rain_mm_Tot","BP_mbar_Avg"\n'
        '"TS","RN","Deg C","Deg C","Deg C","%","kW/m^2","MJ/m^2","meters/second","Deg","Deg","mm","mbar"\n'
        '"","","Min","Avg","Min","Smp","Avg","Tot","WVc","WVc","WVc","Tot","Avg"',
        '"{end:%Y-%m-%d %H:%M:%S}",{n},{other},{t},{other},{h},{kw},{mj},{w},{d},{other},{r},{hpa}',
        "thgwdrp",
    ),
    "HOBOware": Logged(
        '"Plot Title: Roof"\n"#","Date Time, GMT-04:00","Temp, °F (LGR S/N: 2001, SEN S/N: 2002)",'
        '"RH, % (LGR S/N: 2001, SEN S/N: 2002)","Wind Speed, mph (LGR S/N: 2001)","Gust Speed, mph (LGR S/N: 2001)",'
        '"Rain, in (LGR S/N: 2001)","Host Connected (LGR S/N: 2001)"',
        "{n},{new_york:%m/%d/%y %I:%M:%S %p},{f},{h},{mph},{gust},{inches},",
        "thwr",
        "utf-8-sig",
    ),
    "HOBOconnect": Logged(
        "#,Date-Time (JST),Ch:1 - Temperature   (°C),Ch:2 - RH   (%),Dew Point   (°C),Button Down",
        "{n},{end:%m/%d/%Y %H:%M:%S},{t},{h},,",
        "th",
    ),
    "HOBOlink": Logged(
        '"Line#","Date","Temperature (S-THB 20001:20002-1), *C, Roof","RH (S-THB 20001:20002-2), %, Roof",'
        '"Solar Radiation (S-LIB 20001:20003-1), W/m^2, Roof","Wind Speed (S-WSB 20001:20004-1), km/h, Roof"',
        "{n},{utc:%m/%d/%y %H:%M:%S} +0000,{t},{h},{g},{kmh}",
        "thgw",
    ),
    "WeatherLink.com": Logged(
        '"Roof"\n"7/19/21 12:00 AM : 1 Week"\n"","Vantage Pro2","Vantage Pro2","Vantage Pro2"\n'
        '"Date & Time","Inside Temp - °F","Temp - °F","High Temp - °F","Hum - %","Avg Wind Speed - mph",'
        '"Prevailing Wind Direction","Rain - in","High Rain Rate - in/h","Solar Rad - W/m^2"',
        '"{end:%m/%d/%y %I:%M %p}","{other}","{f}","{other}","{h}","{mph}","{letters}","{inches}","0","{g}"',
        "thwdrg",
        "latin-1",
    ),
    "Graphtec": Logged(
        "ベンダ,GRAPHTEC\nモデル,GL240\n測定間隔,1h\n開始時刻,2021/07/19,01:00:00\nアンプ設定\n"
        "CH,信号名,入力,レンジ\nCH1,外気温,TEMP,TC_T\nCH2,湿度,RH,1V\n測定値\n"
        "番号,日付 時間,ms,CH1,CH2,Alarm1-10\nNO.,Time,ms,degC,%,A1234567890",
        "{n},{end:%Y/%m/%d %H:%M:%S},0,+ {t},+ {h},LLLLLLLLLL",
        "th",
        "cp932",
    ),
    "Hioki": Logged(
        '"File name","A.CSV","V 1.0"\n"Title comment",""\n"CH","CH-1","CH-2"\n"Comment","外気温","湿度"\n'
        '"Time","CH-1[°C]","CH-2[%]"',
        _JAPANESE + ",{t:+.5E},{h:+.5E}",
        "th",
        "cp932",
    ),
    "METER": Logged(
        "z6-01,Port 1,Port 1,Port 1,Port 1,Port 1,Port 1,Port 7\n"
        "# Records: 96,ATMOS 41,ATMOS 41,ATMOS 41,ATMOS 41,ATMOS 41,ATMOS 41,Battery\n"
        "Timestamps, W/m² Solar Radiation, mm Precipitation,° Wind Direction, m/s Wind Speed, °C Air Temperature,"
        " kPa Atmospheric Pressure,% Battery Percent",
        "{end:%m/%d/%Y %I:%M %p},{g},{r},{d},{w},{t},{kpa},100",
        "grdwtp",
    ),
    "Ecowitt": Logged(
        "Time,Indoor Temperature(℃),Indoor Humidity(%),Outdoor Temperature(℃),Outdoor Humidity(%),Wind(km/h),"
        "Gust(km/h),Wind Direction(°),ABS Pressure(hpa),REL Pressure(hpa),Solar Rad.(w/m2),Event Rain(mm),"
        "Daily Rain(mm),Weekly Rain(mm)",
        _JAPANESE + ",{other},50,{t},{h},{kmh},{gust},{d},{hpa},1013,{g},0,{daily},{total}",
        "thwdpgr",
    ),
    "Ambient": Logged(
        "Date,Simple Date,Outdoor Temperature (°F),Feels Like (°F),Wind Speed (mph),Wind Direction (°),"
        "Rain Rate (in/hr),Daily Rain (in),Relative Pressure (inHg),Humidity (%),Absolute Pressure (inHg)",
        "{end:%Y-%m-%dT%H:%M:%S}+09:00," + _ISO + ",{f},{f},{mph},{d},0,{daily_inches},29.9,{h},{inhg}",
        "twdrhp",
    ),
    "Weather Underground": Logged(
        "Time,TemperatureF,PressureIn,WindDirection,WindDirectionDegrees,WindSpeedMPH,WindSpeedGustMPH,Humidity,"
        "dailyrainin,SolarRadiationWatts/m^2,DateUTC",
        _ISO + ",{f},{inhg},{letters},{d},{mph},{gust},{h},{daily_inches},{g}," + _UTC,
        "tpdwhrg",
    ),
    "Kestrel": Logged(
        "Device Name,Roof\nDevice Model,5500L\nSerial Number,2001001\n"
        "FORMATTED DATE_TIME,Temperature,Wet Bulb Temp,Relative Humidity,Station Pressure,Wind Speed\n"
        "YYYY-MM-DD HH:MM:SS,°F,°F,%,inHg,knots",
        "{end:%Y-%m-%d %I:%M:%S %p},{f},{other},{h},{inhg},{knots}",
        "thpw",
    ),
    "Lascar": Logged(
        "Roof,Time,Celsius(°C),High Alarm,Humidity(%rh),Serial Number",
        "{n},{end:%d/%m/%Y %H:%M:%S},{t},40,{h},",
        "th",
        "latin-1",
    ),
    "testo": Logged("id;日付/時間;温度 [°C];湿度 [%RH]", "{n};{end:%d.%m.%Y %H:%M:%S};{t};{h}", "th", "utf-16"),
    "SwitchBot": Logged(
        "Date,Temperature_Celsius(℃),Relative_Humidity(%),VPD(kPa)", '"{end:%b %d, %Y %H:%M}",{t},{h},1', "th"
    ),
    "Netatmo": Logged(
        'Name;Long;Lat;ModuleName;ModuleType\nRoof;139.75;35.69;Out;Outdoor\n"Timestamp";"Timezone : Asia/Tokyo";'
        "Temperature;Humidity",
        '{unix};"' + _JAPANESE + '";{t};{h}',
        "th",
    ),
    "Vaisala": Logged(
        "Time (UTC+09:00)\tTa Avg (°C)\tRH Avg (%RH)\tPa Avg (hPa)\tWS Avg (m s-1)\tWD Avg (deg)\tSR Avg (W m-2)",
        _ISO + "\t{t}\t{h}\t{hpa}\t{w}\t{d}\t{g}",
        "thwd",
    ),
    "BEMS": Logged(
        "ポイントID,,1001,1002,1003,1004\n名称,,外気温度,外気湿度,日射量,室内温度\n単位,,℃,%RH,kW/m2,℃",
        "{start:%Y/%m/%d},{hour}:00,{t},{h},{kw},{other}",
        "thg",
        "cp932",
        "合計,,,,,\n平均,,25.0,60,0.2,24",
    ),
    "a Japanese station": Logged(
        "気象観測 時報\n観測地点：屋上\n年月日,時,平均風向,平均風速,最大瞬間風速,気温,最高気温,湿度,時間雨量,"
        "日積算雨量,日射量,現地気圧,海面気圧\n,,16方位,m/s,m/s,℃,℃,%,mm,mm,MJ/㎡,hPa,hPa",
        "{start:%Y年%m月%d日},{hour}時,{kanji},{w},{gust},{t},{other},{h},{r},{daily},{mj},{hpa},1013",
        "dwthrgp",
        "cp932",
    ),
    "Soramame": Logged(
        "測定局コード,日付,時,SO2(ppm),WD(16Dir),WS(m/s),TEMP(℃),HUM(％)",
        "13101010,{start:%Y/%m/%d},{hour:02},0.001,{letters},{w},{t},{h}",
        "dwth",
        "cp932",
    ),
    "Solcast": Logged(
        "air_temp,ghi,relative_humidity,wind_speed_10m,wind_direction_10m,period_end,period",
        "{t},{g},{h},{w},{d},{utc:%Y-%m-%dT%H:%M:%S}Z,PT60M",
        "tghwd",
    ),
    "a flux tower": Logged(
        "# Site: JP-Xxx\nTIMESTAMP_START,TIMESTAMP_END,TA,RH,SW_IN,WS,WD,PA",
        "{start:%Y%m%d%H%M},{end:%Y%m%d%H%M},{t},{h},{g},{w},{d},{kpa}",
        "thgwd",
    ),
    "Visual Crossing": Logged(
        "name,datetime,temp,feelslike,humidity,winddir,solarradiation,solarenergy,conditions",
        '"Tokyo, Japan",{end:%Y-%m-%dT%H:%M:%S},{t},{other},{h},{d},{g},{mj},"Rain, Overcast"',
        "thdg",
    ),
    "blanks between": Logged("date time temp(C) rh(%) ghi(W/m2)", "{end:%Y-%m-%d  %H:%M}  {t:6} {h:5} {g:7}", "thg"),
}

#: Each has no irradiance, so only the statement can put it at the right time.
CLOCKS = {
    name: Logged(header, stamp + ",{t},{h}", "th")
    for name, (header, stamp) in {
        "UTC in the label": ("time_utc,temp_air,relative_humidity", _UTC),
        "UTC joined to the label": ("DateTimeUTC,temp_air,relative_humidity", _UTC),
        "Z in the label": ("time (Z),temp_air,relative_humidity", _UTC),
        "UT in the label": ("time [UT],temp_air,relative_humidity", _UTC),
        "UTC in Japanese": ("日時(世界時),気温,湿度", _UTC),
        "a half-hour zone": ("time (GMT+5:30),temp_air,relative_humidity", "{india:%Y-%m-%d %H:%M}"),
        "a true minus sign": ("time (UTC−04:00),temp_air,relative_humidity", "{new_york:%Y-%m-%d %H:%M}"),
        "an abbreviation": ("time (EDT),temp_air,relative_humidity", "{new_york:%Y-%m-%d %H:%M}"),
        "an abbreviation without brackets": ("Time EDT,temp_air,relative_humidity", "{new_york:%Y-%m-%d %H:%M}"),
        "an abbreviation in the stamps": (_PLAIN, "{new_york:%Y-%m-%d %H:%M} EDT"),
        "a named zone": ("time (America/New_York),temp_air,relative_humidity", "{new_york:%Y-%m-%d %H:%M}"),
        "the row of units": ("time,temp_air,relative_humidity\nUTC,C,%", _UTC),
        "a sentence": ("# All times are in UTC\n" + _PLAIN, _UTC),
        "a short sentence": ("# Roof station (UTC)\n" + _PLAIN, _UTC),
        "a setting": ("Time zone: UTC\n" + _PLAIN, _UTC),
        "a setting for the time": ("Time: GMT\n" + _PLAIN, _UTC),
        "a time base": ("Time reference,UTC\n" + _PLAIN, _UTC),
        "a setting in two cells": ("TimeZone,America/New_York\n" + _PLAIN, "{new_york:%Y-%m-%d %H:%M}"),
        "a setting in Windows' words": (
            "Time Zone,(UTC-04:00) Atlantic Time\n" + _PLAIN,
            "{new_york:%Y-%m-%d %H:%M}",
        ),
        "an abbreviation as a setting": ("Time zone: EDT\n" + _PLAIN, "{new_york:%Y-%m-%d %H:%M}"),
        "an offset in hours": ("UTC offset (h): -4\n" + _PLAIN, "{new_york:%Y-%m-%d %H:%M}"),
        "an offset in minutes": ("UTC offset (min),-240\n" + _PLAIN, "{new_york:%Y-%m-%d %H:%M}"),
        "an offset after UTC": ("Offset from UTC: -04:00\n" + _PLAIN, "{new_york:%Y-%m-%d %H:%M}"),
        "a Japanese sentence": ("時刻は協定世界時です\n" + _PLAIN, _UTC),
        "JSON": ('# {"timezone": "UTC"}\n' + _PLAIN, _UTC),
        "a column of zones": ("time,tz,temp_air,relative_humidity", _UTC + ",UTC"),
        "the time of saving is not the zone": ("Saved at 2021-08-01 10:00 UTC\n" + _PLAIN, _ISO),
        "local time beside UTC": ("Local Time,UTC Time,temp_air,relative_humidity", _ISO + "," + _UTC),
        "Unix seconds": ("epoch,temp_air,relative_humidity", "{unix}"),
        "Unix milliseconds": ("timestamp,temp_air,relative_humidity", "{unix}000"),
        "Excel's days": (_PLAIN, "{excel}"),
        "Excel's part of a day": ("date," + _PLAIN, "{start:%Y-%m-%d},{fraction:.8f}"),
        "a weekday": (_PLAIN, "{end:%a %d %b %Y %H:%M:%S}"),
        "the time first": (_PLAIN, "{end:%H:%M %Y/%m/%d}"),
        "points in the time": (_PLAIN, "{end:%d.%m.%Y %H.%M}"),
        "a short offset": (_PLAIN, "{end:%Y-%m-%d %H:%M} +9:00"),
        "an offset without separators": (_PLAIN, "{new_york:%Y%m%dT%H%M%S}-0400"),
        "hours to 24": ("YYYY,MM,DD,HH,temp_air,relative_humidity", "{start:%Y,%m,%d},{hour}"),
        "a day of the year": ("Year,DOY,HHMM,temp_air,relative_humidity", "{end:%Y,%j,%H%M}"),
        "starts by the label": ("period_start,temp_air,relative_humidity", _START),
        "starts by a sentence": ("Timestamps mark the beginning of each interval\n" + _PLAIN, _START),
        "starts by a setting": ("Time convention: period beginning\n" + _PLAIN, _START),
        "starts in brackets": ("time (start of hour),temp_air,relative_humidity", _START),
        "hour beginning": ("date,Hour Beginning,temp_air,relative_humidity", "{start:%Y-%m-%d,%H}"),
        "hour ending": ("date,Hour Ending,temp_air,relative_humidity", "{start:%Y-%m-%d},{hour}"),
        "from and to": ("from,to,temp_air,relative_humidity", _START + "," + _ISO),
        "a span of hours": ("date," + _PLAIN, "{start:%Y-%m-%d,%H:%M}-{hour:02}:00"),
    }.items()
}

UNITS = {
    name: Logged(header, f"{_ISO},{row}", holds)
    for name, (header, row, holds) in {
        "tenths": ("time,気温(0.1℃),風速(0.1m/s),日射量(0.01MJ/m2)", "{t10},{w10},{mj100}", "twg"),
        "a factor is not dropped": ("time,temp [x0.1 C],humidity", "{t10},{h}", "th"),
        "after a slash": ("time,Temperature / K,Wind speed / km/h", "{k},{kmh}", "tw"),
        "after in": ("time,temperature in °F,wind speed in knots", "{f},{knots}", "tw"),
        "in the name": ("time,temp_f,wind_mph,pressure_inhg,precip_in", "{f},{mph},{inhg},{inches}", "twpr"),
        "joined to the name": ("time,AirTempF,WindSpeedKmh,RainInches", "{f},{kmh},{inches}", "twr"),
        "exponents": ("time,ghi (kW m⁻²),wind speed (km h⁻¹),rain (mm h-1)", "{kw},{kmh},{r}", "gwr"),
        "a height": ("time,Temperature 2m (F),Wind speed 10 m (mph)", "{f},{mph}", "tw"),
        "a height in brackets": ("time,Temperature (2 m) [F],Wind speed (10m) [mph]", "{f},{mph}", "tw"),
        "energy in an hour": ("time,ghi (MJ/m2/h),temp (C)", "{mj},{t}", "gt"),
        "a fraction": ("time,temp (C),rh (fraction)", "{t},{h1}", "th"),
        "a row above the labels": (",°F,mph\ntime,temperature,wind speed", "{f},{mph}", "tw"),
        "a named row above the labels": ("Units,°F,mph\ntime,temperature,wind speed", "{f},{mph}", "tw"),
        "a setting for each": (
            "Temperature unit: F\nWind speed unit: km/h\ntime,temperature,wind speed",
            "{f},{kmh}",
            "tw",
        ),
        "a list in the title": ("Units: °F, km/h\ntime,temperature,wind speed", "{f},{kmh}", "tw"),
        "a legend": ("# ws = wind speed (km/h)\n# ta: air temperature [degF]\ntime,ta,ws", "{f},{kmh}", "tw"),
        "a system": ("Units: Imperial\ntime,temperature,wind speed,rain", "{f},{mph},{inches}", "twr"),
        "a column of units": ("time,temperature,unit,wind speed,unit", "{f},F,{kmh},km/h", "tw"),
        "in the cells": ("time,temperature,humidity,wind speed", "{f} °F,{h} %,{mph} mph", "thw"),
        "points of the compass": ("time,気温(℃),風向(16方位)", "{t},{point}", "td"),
        "a total": ("time,temp (C),rain total (mm)", "{t},{total}", "tr"),
        "a daily total": ("time,気温(℃),日積算雨量(mm)", "{t},{daily}", "tr"),
        "an amount beside its total": ("time,temp (C),rain (mm),cumulative rain (mm)", "{t},{r},{total}", "tr"),
    }.items()
}

PLACES = {
    name: Logged(f"{title}\n{_PLAIN},ghi", _ISO + ",{t},{h},{g}", "thg", states_place=True)
    for name, title in {
        "settings": "Latitude: 35.69\nLongitude: 139.75\nElevation: 25 m",
        "one line": "# lat=35.69 lon=139.75 alt=25",
        "two rows": "Site,Latitude,Longitude,Altitude (ft)\nRoof,35.69,139.75,82",
        "degrees and minutes": "緯度,35度41.4分\n経度,139度45.0分\n標高,25m",
        "degrees, minutes and seconds": "Latitude: 35°41'24N\nLongitude: 139°45'00E\nElevation: 25",
        "a pair": "Location: 35.69N 139.75E\nElevation: 25 m",
        "Japanese words": "北緯35.69度 東経139.75度 標高25m",
    }.items()
}
LAYOUTS = MAKERS | CLOCKS | UNITS | PLACES


def ingested(content, name="a.csv", site=SITE, **options):
    """Write a file into the working folder, and return its weather before any gap is filled."""
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_sources(WeatherOptions(files=name, site=site, **options)).main


def assert_true(weather, letters, truth=TRUTH):
    """Compare some elements with the weather that was written, hour by hour."""
    table = weather.table.set_axis(weather.table.index.tz_localize(None) - _HOUR).reindex(truth.index)
    for letter in letters:
        element = LETTERS[letter]
        assert_allclose(table[element], truth[element], atol=1 if element == "pressure" else 0.06, err_msg=element)


def codes_of(weather):
    """The codes of a source's notes."""
    return [note.code for note in weather.origin.notes]
