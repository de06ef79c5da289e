"""EA files laid out as the documents describe them. No real one is to hand, because the data is sold."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

LABELS = re.split(
    r"\s",
    "月 日 時刻 分 曜日・祝日 太陽高度 太陽方位角 現地気圧 外気温 相対湿度 絶対湿度 全天日射量 直達日射量 天空日射量 "
    "大気放射量 夜間放射量 風向 風速 降水量 日照時間 大気外法線面日射量 大気外水平面日射量 露点温度 全天照度 直達照度 "
    "天空照度 天頂輝度 可降水量 全雲量 積雪深 全天PAR 直達PAR 天空PAR 全天UVA 直達UVA 天空UVA 全天UVB 直達UVB 天空UVB",
)


def printed(number):
    """A printed table. 11.3 and 11.4 leave out the columns that the tables before them show; here they have them."""
    tables = [pd.read_csv(Path(__file__).parent / "published" / f"table_11_{n}.csv") for n in range(2, 6)]
    if number == 5:
        return tables[3]
    return pd.concat([tables[0], *(table.iloc[:, 15:] for table in tables[1 : number - 1])], axis=1)


def ea_csv(rows, kind="EAD2020", last="12,31", per_hour=4):
    station = (
        f"EA_StN=,460,札幌,DType=,{kind},LatiN(deg.),43.06,LongiE(de,141.328,StH(m)=,17,AnemoH(r,59.5,WvH(m)=,20,"
        f"SDate(M:f,1,1,EDate(M:f,{last},Records(/,{per_hour}"
    )
    head = ["Expanded AMeDAS Weather Data.", station, ",".join(LABELS[: rows.shape[1]]), ",,,,,度,度,hPa"]
    return "\r\n".join(head) + "\r\n" + rows.to_csv(header=False, index=False, lineterminator="\r\n")


def vendor_epw(rows):
    head = [
        "LOCATION,Sapporo,Ishikari,JPN,Expanded AMEDAS Weather Data Year 2015,0460,43.060,141.328,9.0,17.0",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0",
        'COMMENTS 1,"Expanded AMEDAS Weather Data, and so on"',
        "COMMENTS 2, -- Wind Speeds are the values at 20.0[m] height above the ground.",
        "DATA PERIODS,1,4,Data, Sunday,1/1,12/31",
    ]
    return "\n".join(head) + "\n" + rows.to_csv(header=False, index=False)


def ea_binary(path, table, year, block=362, number=3630, newer=False, elevation=252, digit=None):
    """`table` has hours whose ghi is centred on the stamp. The other stations' blocks are zeros under their headers."""
    saturated = 611.2 * np.exp(17.62 * table.temp_air / (243.12 + table.temp_air))
    vapour = saturated * table.relative_humidity / 100
    columns = [
        table.temp_air * 10,
        6220 * vapour / (101025 - vapour),
        table.ghi * 0.36,
        108 + table.temp_air / 2,
        table.wind_direction / 22.5,
        table.wind_speed * 10,
        table.precipitation * (10 if newer else 1),
        np.where(table.dni > 120, 100 if newer else 10, 0),
        *([table.pressure / 100, table.relative_humidity * 10] if newer else []),
    ]
    digits = digit or ([0] * 10 if newer else [0, 1, 3, 2, 0, 0, 0, 1])
    words = np.zeros((block + 2, len(columns) + newer, 9153), "<i2")
    words[:, :, 0] = 10 * np.arange(1, block + 3)[:, None]
    words[block, :, 0] = number
    words[:, :, 1], words[:, :, 2] = np.arange(1 - newer, len(columns) + 1), year
    for record, (values, remark) in enumerate(zip(columns, digits, strict=True), newer):
        whole = np.round(np.asarray(values))
        words[block, record, 3:] = 32767
        words[block, record, 3 : 3 + len(whole)] = whole * 10 + np.where(whole < 0, -remark, remark)
    if newer:
        words[block, 0, 3:14] = 44, 132, 47, 662, 35, 692, 139, 750, elevation, 353, 100
        names = "東京".encode("cp932").ljust(30) + b"TOKYO".ljust(30)
        words[block, 0, 3 + 366 * 24 : 33 + 366 * 24] = np.frombuffer(names, "<i2")
    path.parent.mkdir(parents=True, exist_ok=True)
    words.tofile(path)
    return path


def station_info(number, block, name, latitude, longitude, elevation):
    """A line of StnInfo, whose columns are counted in bytes."""
    line = bytearray(b" " * 240)
    fields = {
        0: f"{number:4}",
        4: f"{block:4}",
        8: name,
        89: latitude,
        95: longitude,
        101: f"{elevation:6}",
        127: f"{block:4}",
        131: "    65",
    }
    for at, text in fields.items():
        line[at : at + len(text.encode("cp932"))] = text.encode("cp932")
    return bytes(line) + b"\r\n"


def feed_records(table, station=662):
    """JMA's one-minute records for a table of minutes."""
    ends = table.index + pd.Timedelta(minutes=1)
    records = np.zeros((len(table), 255), np.uint8)

    def put(offset, form, values):
        column = np.broadcast_to(np.round(np.asarray(values)), len(table)).astype(form)
        records[:, offset : offset + column.itemsize] = column.view(np.uint8).reshape(len(table), -1)

    for offset, value in {4: station, 10: 35415, 14: 139450}.items():
        put(offset, "<i4", value)
    for offset, value in {
        18: 20252,
        22: 100,
        40: ends.year,
        42: ends.month,
        44: ends.day,
        46: ends.hour,
        48: ends.minute,
    }.items():
        put(offset, "<i2", value)
    values = {
        55: table.precipitation * 10,
        118: table.wind_direction / 22.5,
        124: 0x7FFFFFFF,
        140: table.wind_speed * 10,
        147: table.temp_air * 10,
        183: table.ghi * 6,
        199: table.pressure / 10,
        218: table.relative_humidity,
        236: 0x7FFFFFFF,
    }
    for offset, value in values.items():
        put(offset, "<i4", value)
    return records
