"""Invented weather, known at every minute, and that weather as each named format writes it.

Nothing here uses eaplugin. Each writer follows its format's own clock, units and window.
"""

import json
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import pvlib

HOUR = pd.Timedelta(hours=1)
STEFAN_BOLTZMANN = 5.670374419e-8
MEANS = ("ghi", "dni", "dhi", "longwave_down")


class Truth(NamedTuple):
    """Some days at a place. All times are naive, in its standard time."""

    first: str = "2021-05-13"
    days: int = 3
    latitude: float = 35.7
    longitude: float = 139.75
    zone: float = 9
    seed: int = 1

    @property
    def hours(self):
        """01:00 on the first day to 24:00 on the last."""
        return pd.date_range(pd.Timestamp(self.first) + HOUR, periods=24 * self.days, freq="h")

    @property
    def site(self):
        return f"{self.latitude},{self.longitude},25,{self.zone}"

    def at(self, times):
        """The values at some moments."""
        return _minutes(self).loc[times]

    def rows(self, times, ends_later=0, length=60):
        """States at some moments, with the means and the rain of the `length` minutes that end `ends_later`."""
        window = _minutes(self)[[*MEANS, "rain"]].rolling(length).mean()
        # The mean of the minutes' ends lies half a minute late, and that of their starts half a minute early.
        ends = times + pd.Timedelta(minutes=ends_later)
        means = (window.loc[ends].to_numpy() + window.loc[ends - pd.Timedelta(minutes=1)].to_numpy()) / 2
        table = self.at(times).assign(**dict(zip(window, means.T, strict=True)))
        return table.assign(precipitation=table.rain * length / 60)


@cache
def _minutes(truth):
    times = pd.date_range(pd.Timestamp(truth.first) - 24 * HOUR, periods=1440 * (truth.days + 2), freq="min")
    utc = (times - truth.zone * HOUR).tz_localize("UTC")
    elevation = pvlib.solarposition.ephemeris(utc, truth.latitude, truth.longitude).elevation.to_numpy()
    sine = np.sin(np.radians(elevation)).clip(0)
    hours = np.arange(len(times)) / 60
    phases = iter(np.random.default_rng(truth.seed).uniform(0, 7, 9))

    def wave(period):
        return np.sin(2 * np.pi * hours / period + next(phases))

    temp_air = 4 - 8 * np.cos(2 * np.pi * (hours - 2.5) / 24) + 3 * wave(61)
    humidity = 60 + 20 * wave(31)
    vapour = humidity / 100 * 611.2 * np.exp(17.62 * temp_air / (243.12 + temp_air))  # Magnus (WMO-No. 8)
    dni = (800 + 150 * wave(37)) * sine**0.5
    dhi = (130 + 40 * wave(29)) * sine
    longwave = 250 + 20 * wave(41)
    columns = {
        "temp_air": temp_air,
        "relative_humidity": humidity,
        "ratio": 622 * vapour / (101025 - vapour),  # g/kg, at the standard pressure of 25 m
        "pressure": 100800 + 600 * wave(53),
        "ghi": dni * sine + dhi,
        "dni": dni,
        "dhi": dhi,
        "longwave_down": longwave,
        "nocturnal": STEFAN_BOLTZMANN * (temp_air + 273.15) ** 4 - longwave,
        "wind_speed": 4 + 2 * wave(23),
        "wind_direction": 180 + 120 * wave(47),
        "rain": (6 * wave(19) - 3).clip(0),  # mm/h
        "elevation": elevation,
    }
    return pd.DataFrame(columns, index=times)


def _lines(*lines):
    return "".join(f"{line}\n" for line in lines)


def _each(table):
    return zip(table.index, table.itertuples(), strict=True)


def _ending(time):
    """The date of an hour that ends at a time, and its number from 1 to 24."""
    return time - HOUR, (time - HOUR).hour + 1


def _by_day(truth, series):
    return zip(truth.hours[::24], np.round(series).astype(int).reshape(len(series), -1, 24).swapaxes(0, 1), strict=True)


def hasp(truth, watts=1.163, header="", width=3, has_cloud=False):
    r = truth.rows(truth.hours, ends_later=30)
    fifth = 5 + 5 * np.sin(np.arange(len(r))) if has_cloud else r.nocturnal / watts
    cards = [10 * r.temp_air + 500, 10 * r.ratio, r.dni / watts, r.dhi / watts, fifth]
    lines = [header] if header else []
    for date, day in _by_day(truth, np.array([*cards, r.wind_direction / 22.5, 10 * r.wind_speed])):
        for card, values in enumerate(day, 1):
            lines.append("".join(f"{value:{width}}" for value in values) + f" 0{date.month:2}{date.day:2}3{card}")
    return _lines(*lines, "\x1a")


def _degrees_and_minutes(angle):
    degrees, tenths = divmod(round(abs(angle) * 600), 600)
    return degrees, tenths / 10


def hasp_with_header(truth):
    north, east = (f"{d}{10 * m:03.0f}" for d, m in map(_degrees_and_minutes, truth[2:4]))
    header = f"{'* EA 2010':15}10kJ LNR 4".ljust(60) + f"{north:>5}N {east:>6}E   {truth.zone:6.2f}"
    return hasp(truth, 10 / 3.6, header, width=4)


def _metpv_days(truth):
    r = truth.rows(truth.hours)
    radiation = [0.36 * r.ghi, 0.36 * (r.ghi - r.dhi), 0.36 * r.dhi, 10.0 * (r.dni > 120)]
    others = [10 * r.temp_air, r.wind_direction / 22.5, 10 * r.wind_speed, 10 * r.precipitation, 0 * r.ghi]
    for date, day in _by_day(truth, np.array(radiation + others)):
        for element, values in enumerate(day, 1):
            yield element, date, values, [values.max(), 8888, values.sum(), 8888, date.day_of_year]


def metpv20(truth):
    station = [44132, "TOKYO", *_degrees_and_minutes(truth.latitude), *_degrees_and_minutes(truth.longitude), 25.0]
    rows = [[element, t.month, t.day, 2016.0, *hours, *day] for element, t, hours, day in _metpv_days(truth)]
    return _lines(*(",".join(map(str, row)) for row in [station, *rows]))


def metpv11(truth, anemometer=10.0):
    (north, north_minutes), (east, east_minutes) = map(_degrees_and_minutes, truth[2:4])
    lines = [f"44132 {'TOKYO':22}{north:3}{north_minutes:5.1f}{east:5}{east_minutes:5.1f}    25.0"]
    for element, t, hours, day in _metpv_days(truth):
        fields = [f"{value:4}8" for value in hours] + [f"{value:5}" for value in day]
        lines.append(f"{element:05}{t.month:3}{t.day:2}{anemometer:5.1f}{''.join(fields)}")
    return _lines(*lines)


def bri(truth):
    labels = "月,日,時,外気温[℃],外気絶対湿度 [kg/kgDA],法線面直達日射量 [W/m2],水平面天空日射量 [W/m2],"
    lines = [labels + "水平面夜間放射量 [W/m2],太陽高度角[度],太陽方位角[度]"]
    for time, r in _each(truth.rows(truth.hours, ends_later=30)):
        date, hour = _ending(time)
        values = f"{r.temp_air:.1f},{r.ratio / 1000:.4f},{r.dni:.1f},{r.dhi:.1f},{r.nocturnal:.1f},{r.elevation:.1f}"
        lines.append(f"{date.month},{date.day},{hour},{values},0")
    return _lines(*lines)


def arcclimate(truth):
    lines = ["date,TMP,MR,DSWRF_est,Ld,PRES,APCP01,RH,h,DN_est,SH_est,DN_msm,w_spd,w_dir"]
    times = truth.hours - HOUR
    elevations = truth.at(times - pd.Timedelta(minutes=33)).elevation
    for (time, r), elevation in zip(_each(truth.rows(times)), elevations, strict=True):
        values = [r.temp_air, r.ratio, r.ghi * 0.0036, r.longwave_down * 0.0036, r.pressure, r.precipitation]
        values += [r.relative_humidity, elevation, r.dni * 0.0036]
        lines.append(
            f"{time},{','.join(f'{each:.4f}' for each in values)},,0.0,{r.wind_speed:.2f},{r.wind_direction:.1f}"
        )
    return _lines(*lines)


def tmy2(truth):
    north, east = (divmod(round(abs(angle) * 60), 60) for angle in truth[2:4])
    position = (
        f"{'NS'[truth.latitude < 0]} {north[0]:2} {north[1]:2} {'EW'[truth.longitude < 0]} {east[0]:3} {east[1]:2}"
    )
    lines = [f" 12345 {'TESTVILLE':22} XX {truth.zone:3} {position}    25"]
    for time, r in _each(truth.rows(truth.hours)):
        date, hour = _ending(time)
        light = f"{r.ghi:04.0f}E4{r.dni:04.0f}E4{r.dhi:04.0f}E4" + "9999?0" * 4
        air = f"99?099?0{10 * r.temp_air:04.0f}A79999?0{r.relative_humidity:03.0f}A7{r.pressure / 100:04.0f}A7"
        wind = f"{r.wind_direction:03.0f}A7{10 * r.wind_speed:03.0f}A7"
        rest = "9999?099999?00999999999999?0999?0999?099?0"
        lines.append(f" {61 + date.month}{date:%m%d}{hour:02}00000000{light}{air}{wind}{rest}")
    return _lines(*lines)


def tmy3(truth):
    labels = "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2),Dry-bulb (C),RHum (%),Pressure (mbar),"
    lines = [f'123456,"TESTVILLE",XX,{truth.zone:.1f},{truth.latitude},{truth.longitude},25']
    lines.append(labels + "Wdir (degrees),Wspd (m/s),Lprecip depth (mm),Lprecip quantity (hr),Alb (unitless)")
    for time, r in _each(truth.rows(truth.hours)):
        date, hour = _ending(time)
        values = [r.ghi, r.dni, r.dhi, r.temp_air, r.relative_humidity, r.pressure / 100, r.wind_direction]
        cells = ",".join(f"{each:.1f}" for each in [*values, r.wind_speed, r.precipitation])
        lines.append(f"{date:%m/%d/%Y},{hour:02}:00,{cells},1,-9900")
    return _lines(*lines)


def _sam_rows(table, stamps, parts):
    for stamp, r in zip(stamps, table.itertuples(), strict=True):
        values = [r.ghi, r.dni, r.dhi, r.temp_air, r.relative_humidity, r.pressure / 100, r.wind_speed]
        time = [stamp.year, stamp.month, stamp.day, stamp.hour, stamp.minute][:parts]
        yield ",".join([*map(str, time), *(f"{each:.1f}" for each in [*values, r.wind_direction])])


def nsrdb(truth, in_utc=False, past_the_hour=30):
    zone = 0 if in_utc else truth.zone
    times = truth.hours - HOUR + pd.Timedelta(minutes=past_the_hour)
    return _lines(
        "Source,Location ID,City,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,GHI Units,Pressure Units",
        f"NSRDB,1,-,{truth.latitude},{truth.longitude},{zone},25,{truth.zone},w/m2,mbar",
        "Year,Month,Day,Hour,Minute,GHI,DNI,DHI,Temperature,Relative Humidity,Pressure,Wind Speed,Wind Direction",
        *_sam_rows(truth.rows(times, ends_later=30), times + (zone - truth.zone) * HOUR, parts=5),
    )


def sam(truth):
    return _lines(
        "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation",
        f"TMY2,12345,Testville,XX,USA,{truth.latitude},{truth.longitude},{truth.zone},25",
        "Year,Month,Day,Hour,GHI,DNI,DHI,Tdry,RH,Pres,Wspd,Wdir",
        *_sam_rows(truth.rows(truth.hours), truth.hours - HOUR, parts=4),
    )


def _pvgis_table(truth, offset):
    r = truth.rows(truth.hours - HOUR, ends_later=30 + offset)
    columns = {"time(UTC)": (r.index - truth.zone * HOUR).strftime("%Y%m%d:%H%M"), "T2m": r.temp_air}
    columns |= {"RH": r.relative_humidity, "G(h)": r.ghi, "Gb(n)": r.dni, "Gd(h)": r.dhi, "IR(h)": r.longwave_down}
    return pd.DataFrame(columns | {"WS10m": r.wind_speed, "WD10m": r.wind_direction, "SP": r.pressure}).round(2)


def _pvgis_place(truth):
    return [f"Latitude (decimal degrees): {truth.latitude}", f"Longitude (decimal degrees): {truth.longitude}"]


def pvgis(truth, offset=12, states_offset=True):
    return _lines(
        *_pvgis_place(truth),
        "Elevation (m): 25.0",
        *([f"Irradiance Time Offset (h): {offset / 60}"] if states_offset else []),
        "month,year",
        *(f"{month},2021" for month in range(1, 13)),
        *_pvgis_table(truth, offset).to_csv(index=False).splitlines(),
        "",
        "T2m: 2-m air temperature (degree Celsius)",
        "G(h): Global irradiance on the horizontal plane (W/m2)",
        "",
        "PVGIS (c) European Union, 2001-2025",
    )


def pvgis_series(truth, slope=0):
    year = _pvgis_table(truth, 10)
    columns = {"time": year["time(UTC)"].str[:-2] + "10", "Gb(i)": (year["G(h)"] - year["Gd(h)"]).round(2)}
    columns |= {"Gd(i)": year["Gd(h)"], "Gr(i)": 0.0, "T2m": year["T2m"], "WS10m": year["WS10m"], "Int": 0.0}
    above = ["Elevation (m):\t25", "Radiation database:\tPVGIS-SARAH3", "", f"Slope: {slope} deg. ", "Azimuth: 0 deg. "]
    rows = pd.DataFrame(columns).to_csv(index=False).splitlines()
    return _lines(*_pvgis_place(truth), *above, *rows, "", "Int: 1 means solar radiation values are reconstructed")


def pvgis_json(truth):
    place = {"latitude": truth.latitude, "longitude": truth.longitude, "elevation": 25, "irradiance_time_offset": 0.2}
    outputs = {"months_selected": [], "tmy_hourly": _pvgis_table(truth, 12).to_dict("records")}
    inputs = {"location": place, "meteo_data": {"radiation_db": "PVGIS-SARAH3"}}
    return json.dumps({"inputs": inputs, "outputs": outputs, "meta": {"inputs": {}}})


_POWER_UNITS = {"ALLSKY_SFC_SW_DWN": "MJ/hr", "T2M": "C", "RH2M": "%", "PS": "kPa", "WS10M": "m/s"}
_POWER_UNITS |= {"WD10M": "Degrees", "PRECTOTCORR": "mm/day"}


def _power_table(truth, clock):
    means = truth.rows(truth.hours - HOUR / 2, ends_later=30)
    zone = 0 if clock == "UTC" else round(truth.longitude / 15)
    values = [means.ghi * 0.0036, means.temp_air, means.relative_humidity, means.pressure / 1000, means.wind_speed]
    table = pd.DataFrame(dict(zip(_POWER_UNITS, [*values, means.wind_direction, means.rain * 24], strict=True)))
    return table.round(3).set_axis(truth.hours - HOUR + (zone - truth.zone) * HOUR)


def nasa_power(truth, clock="LST", states_clock=True):
    table = _power_table(truth, clock)
    return _lines(
        "-BEGIN HEADER-",
        "NASA/POWER Source Native Resolution Hourly Data ",
        "Dates (month/day/year): 05/13/2021 through 05/15/2021 " + (f"in {clock}" if states_clock else ""),
        f"Location: Latitude  {truth.latitude}   Longitude {truth.longitude} ",
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 25.0 meters",
        "Parameter(s): ",
        *(f"{label}     MERRA-2 something ({unit}) " for label, unit in _POWER_UNITS.items()),
        "-END HEADER-",
        "YEAR,MO,DY,HR," + ",".join(table),
        *(f"{t.year},{t.month},{t.day},{t.hour}," + ",".join(map(str, r)) for t, *r in table.itertuples()),
    )


def nasa_power_json(truth):
    table = _power_table(truth, "UTC")
    document = {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [truth.longitude, truth.latitude, 25.0]},
        "properties": {"parameter": table.set_axis(table.index.strftime("%Y%m%d%H")).to_dict()},
        "header": {"fill_value": -999.0, "time_standard": "UTC"},
        "parameters": {label: {"units": unit} for label, unit in _POWER_UNITS.items()},
        "times": {},
    }
    return json.dumps(document)


def _open_meteo_columns(truth, zone):
    r = truth.rows(truth.hours - HOUR)
    return {
        ("time", "iso8601"): (r.index + (zone - truth.zone) * HOUR).strftime("%Y-%m-%dT%H:%M"),
        ("temperature_2m", "°F"): (1.8 * r.temp_air + 32).round(1),
        ("relative_humidity_2m", "%"): r.relative_humidity.round(),
        ("pressure_msl", "hPa"): (r.pressure / 100 + 3).round(1),
        ("surface_pressure", "hPa"): (r.pressure / 100).round(1),
        ("shortwave_radiation", "W/m²"): r.ghi.round(),
        ("direct_radiation", "W/m²"): (r.ghi - r.dhi).round(),
        ("windspeed_10m", "km/h"): (3.6 * r.wind_speed).round(1),
        ("wind_direction_10m", "°"): r.wind_direction.round(),
        ("precipitation", "inch"): (r.precipitation / 25.4).round(3),
    }


def open_meteo(truth, zone=0, zone_name="GMT"):
    columns = _open_meteo_columns(truth, zone)
    table = pd.DataFrame(
        {name if name == "time" else f"{name} ({unit})": each for (name, unit), each in columns.items()}
    )
    return _lines(
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation",
        f"{truth.latitude},{truth.longitude},25.0,{zone * 3600},{zone_name},GMT",
        "",
        *table.to_csv(index=False).splitlines(),
    )


def open_meteo_json(truth):
    columns = _open_meteo_columns(truth, 0)
    place = {"latitude": truth.latitude, "longitude": truth.longitude, "utc_offset_seconds": 0, "elevation": 25.0}
    hourly = {name: list(column) for (name, _), column in columns.items()}
    return json.dumps(place | {"timezone": "GMT", "hourly_units": dict(columns.keys()), "hourly": hourly})


def type99(truth, samp=-1):
    first_hour = 24 * (truth.hours[0].day_of_year - 1) + 1
    r = truth.rows(truth.hours, ends_later=30 * (samp + 1))
    columns = [r.temp_air + 273.15, r.relative_humidity / 100, r.ghi - r.dhi, 3.6 * r.dhi, r.wind_speed]
    return _lines(
        "<userdefined>  ! invented",
        f"<longitude> {-truth.longitude} ! east of Greenwich: negative",
        f"<latitude>  {truth.latitude}",
        f"<gmt>       {truth.zone}",
        "<interval>  1",
        f"<firsttime> {first_hour}",
        "<var>\tIBEAM_N\t<col>\t0  <interp> 0  <add>  0  <mult>  1   <samp>   0",
        f"<var> IBEAM_H <col> 3 <interp> 0 <add> 0 <mult> 1 <samp> {samp}",
        f"<var> IDIFF_H <col> 4 <interp> 0 <add> 0 <mult> 0.277778 <samp> {samp}",
        "<var> TAMB <col> 1 <interp> 2 <add> -273.15 <mult> 1 <samp> 0",
        "<var> RHUM <col> 2 <interp> 1 <add> 0 <mult> 100 <samp> 0",
        "<var> WSPEED <col> 5 <interp> 1 <add> 0 <mult> 1 <samp> 0",
        "<var> WDIR <col> 6 <interp> 1 <add> 0 <mult> 1 <samp> 0",
        "<data>",
        *(" ".join(f"{value:.2f}" for value in row) for row in zip(*columns, r.wind_direction, strict=True)),
    )


def modelica(truth):
    rows = []
    for r in truth.rows(truth.hours).itertuples():
        air = [r.temp_air, 99.9, r.relative_humidity, r.pressure, 9999, 9999, r.longwave_down, r.ghi, r.dni, r.dhi]
        rest = [999999] * 3 + [9999, r.wind_direction + 360, r.wind_speed, 99, 99, 9999, 99999, 9, 999999999]
        rows.append([*air, *rest, 999, 0.999, 999, 99, 999, r.precipitation, 1])
    start = 86400 * (truth.hours[0].day_of_year - 1)
    return _lines(
        "#1",
        f"double tab1({len(rows) + 1},30)",
        f"#LOCATION,Testville,XX,USA,TMY3,123456,{truth.latitude},{truth.longitude},{truth.zone},25.0",
        "#C1 Time in seconds. Beginning of a year is 0s.",
        *(
            "\t".join(f"{each:.3f}" for each in [start + 3600 * hour, *row])
            for hour, row in enumerate([rows[0], *rows])
        ),
    )


class Sample(NamedTuple):
    """A format's name in the registry, its writer, and what a reader must make of it."""

    format: str
    write: object
    elements: str
    nature: str = "given"
    is_typical: bool = False
    #: What may be done to the file without changing its meaning: "text" for its encoding, line ends, empty lines and
    #: a title; "cells" for its separator, quotes and letter case too.
    takes: str = "cells"
    is_of_japan: bool = False


_AIR = "temp_air relative_humidity wind_speed wind_direction"
_ALL = f"{_AIR} pressure ghi dni dhi"
_HASP = f"{_AIR} dni dhi longwave_down"
_METPV = "temp_air wind_speed wind_direction ghi dhi precipitation"
_OPEN_METEO = f"{_AIR} pressure ghi dhi precipitation"
_POWER = f"{_AIR} pressure ghi precipitation"
NAMED = {
    "hasp": Sample("hasp", hasp, _HASP, is_typical=True, takes="text", is_of_japan=True),
    "hasp with header": Sample("hasp", hasp_with_header, _HASP, is_typical=True, takes="text", is_of_japan=True),
    "metpv20": Sample("metpv", metpv20, _METPV, is_typical=True, is_of_japan=True),
    "metpv11": Sample("metpv", metpv11, _METPV, is_typical=True, takes="text", is_of_japan=True),
    "bri": Sample("bri", bri, "temp_air relative_humidity dni dhi longwave_down", is_typical=True, is_of_japan=True),
    "arcclimate": Sample(
        "arcclimate", arcclimate, f"{_AIR} pressure ghi dni longwave_down precipitation", "modelled", is_of_japan=True
    ),
    "tmy2": Sample("tmy2", tmy2, _ALL, is_typical=True, takes="text"),
    "tmy3": Sample("tmy3", tmy3, f"{_ALL} precipitation"),
    "nsrdb": Sample("nsrdb", nsrdb, _ALL, "modelled"),
    "sam": Sample("sam", sam, _ALL),
    "pvgis": Sample("pvgis", pvgis, f"{_ALL} longwave_down", "modelled"),
    "pvgis series": Sample("pvgis", pvgis_series, "temp_air wind_speed ghi dhi", "modelled"),
    "pvgis json": Sample("pvgis-json", pvgis_json, f"{_ALL} longwave_down", "modelled", takes=""),
    "nasa power": Sample("nasa-power", nasa_power, _POWER, "modelled"),
    "nasa power json": Sample("nasa-power-json", nasa_power_json, _POWER, "modelled", takes=""),
    "open-meteo": Sample("open-meteo", open_meteo, _OPEN_METEO, "modelled"),
    "open-meteo json": Sample("open-meteo-json", open_meteo_json, _OPEN_METEO, "modelled", takes=""),
    "type99": Sample("trnsys99", type99, f"{_AIR} ghi dhi", is_typical=True, takes="text"),
    "modelica": Sample("modelica", modelica, f"{_ALL} longwave_down precipitation", is_typical=True, takes="text"),
}
