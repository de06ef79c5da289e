"""Small models and weather files for the tests, and a plain EnergyPlus run that does not go through eaplugin."""

import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
_ENGINE = find_spec("pyenergyplus")
ENGINE_DATA = Path(_ENGINE.origin).parent / "data" if _ENGINE else Path("no-engine")
CHICAGO = ENGINE_DATA / "weather" / "USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the observations in ../shared are not here")
needs_engine = pytest.mark.skipif(_ENGINE is None, reason="pip has no EnergyPlus for this platform")

REPORTED = {
    "temp_air": "Site Outdoor Air Drybulb Temperature",
    "relative_humidity": "Site Outdoor Air Relative Humidity",
    "dni": "Site Direct Solar Radiation Rate per Area",
    "dhi": "Site Diffuse Solar Radiation Rate per Area",
    "wind_speed": "Site Wind Speed",
    "wind_direction": "Site Wind Direction",
    "altitude": "Site Solar Altitude Angle",
    "pressure": "Site Outdoor Air Barometric Pressure",
    "rain": "Liquid Precipitation Depth",
    "rain_status": "Site Rain Status",
    "mains": "Site Mains Water Temperature",
    "day_type": "Site Day Type Index",
    "beam_lux": "Site Exterior Beam Normal Illuminance",
    "zone": "Zone Mean Air Temperature",
}
DESIGN_DAY = """
Site:Location, Tokyo, 35.6917, 139.75, 9, 25.2;
SizingPeriod:DesignDay, Hot, 7, 21, SummerDesignDay, 35, 8, , , WetBulb, 26, , , , , 101000, 3, 180,
  No, No, No, ASHRAEClearSky, , , , , 1;
"""


def run_period(begin, end, name="Period", weekday="", tail="Yes, No, No, Yes, Yes"):
    """`begin` and `end` are MM-DD or YYYY-MM-DD."""

    def fields(date):
        *year, month, day = date.split("-")
        return f"{int(month)}, {int(day)}, {''.join(year)}"

    return f"RunPeriod, {name}, {fields(begin)}, {fields(end)}, {weekday}, {tail};\n"


def office(*extra, without=(), design_days=False):
    """The template's office without its RunPeriod, reporting `REPORTED` at every step."""
    text = re.sub(r"!.*", "", (ROOT / "idf_templates" / "daylighting.idf").read_text(encoding="utf-8"))
    dropped = ("RunPeriod", "Output:Variable", *without)
    objects = [part.strip() for part in text.split(";") if part.strip() and not part.strip().startswith(dropped)]
    objects += [f"Output:Variable, *, {name}, Timestep" for name in REPORTED.values()]
    text = "".join(f"{part};\n" for part in objects) + "\n".join(extra)
    return text.replace("No, No, No, No, Yes", "No, No, No, Yes, Yes") + DESIGN_DAY if design_days else text


def write(path, text, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def results(folder):
    """The engine's reports in its own order, indexed by its "MM-DD HH:MM". Its CSV would sort and merge the days."""
    dictionary, _, data = (folder / "eplusout.eso").read_text(encoding="utf-8").partition("End of Data Dictionary")
    short = {name: key for key, name in REPORTED.items()}
    names = {code: short.get(name, name) for code, name in re.findall(r"(?m)^(\d+),1,[^,\n]*,(.*) \[", dictionary)}
    stamps, rows = [], []
    for code, *fields in (line.split(",") for line in data.splitlines()):
        if code == "2":
            hour, minute = divmod((int(fields[4]) - 1) * 60 + round(float(fields[6])), 60)
            stamps.append(f"{int(fields[1]):02}-{int(fields[2]):02} {hour:02}:{minute:02}")
            rows.append({})
        elif code in names:
            rows[-1][names[code]] = float(fields[0])
    return pd.DataFrame(rows, stamps)


def plain_run(folder, model_text, epw, timestep=12):
    """Run pyenergyplus itself, and return its exit status."""
    write(folder / "plain.idf", model_text.replace("Timestep, 12;", f"Timestep, {timestep};"))
    script = (
        "import sys; from pyenergyplus.api import EnergyPlusAPI; api = EnergyPlusAPI();"
        "sys.exit(api.runtime.run_energyplus(api.state_manager.new_state(), sys.argv[1:]))"
    )
    command = [sys.executable, "-c", script, "-w", str(epw), "-d", ".", "plain.idf"]
    return subprocess.run(command, cwd=folder, capture_output=True).returncode


def eaplugin_command(*arguments):
    return [sys.executable, "-m", "eaplugin", *map(str, arguments)]


def cli(*arguments, **options):
    return subprocess.run(
        eaplugin_command(*arguments), capture_output=True, encoding="utf-8", errors="replace", **options
    )


def made_up_weather(first, days, step=60, latitude=35.69, longitude=139.75, zone=9, seed=1):
    """Weather that differs at every step, indexed by each interval's start. Its sun is pvlib's, not eaplugin's."""
    starts = pd.date_range(first, periods=days * 1440 // step, freq=f"{step}min")
    middles = (starts + pd.Timedelta(minutes=step / 2) - pd.Timedelta(hours=zone)).tz_localize("UTC")
    sine = np.sin(np.radians(pvlib.solarposition.ephemeris(middles, latitude, longitude).elevation.to_numpy())).clip(0)
    random = np.random.default_rng(seed)

    def between(low, high):
        return random.uniform(low, high, len(starts))

    season = -np.cos(2 * np.pi * (starts.day_of_year.to_numpy() - 20) / 365)
    dni = (between(0, 800) * sine**0.7 * (sine > 0.1)).round()
    dhi = (between(60, 250) * sine * (sine > 0.1)).round()
    columns = {
        "temp_air": (16 + 10 * season - 3 * np.cos(2 * np.pi * (starts.hour.to_numpy() - 2) / 24) + between(-1, 1)),
        "relative_humidity": between(55, 75).round(),
        "pressure": between(100900, 101100).round(-1),
        "ghi": dni * sine + dhi,
        "dni": dni,
        "dhi": dhi,
        "ghi_extra": (1390 * sine).round(),
        "wind_speed": between(1, 6),
        "wind_direction": 22.5 * random.integers(1, 17, len(starts)),
        "precipitation": np.where(between(0, 1) < 0.06, random.integers(1, 12, len(starts)) * 0.5, 0),
    }
    return pd.DataFrame(columns, index=starts).round(1)


def epw_text(table, location="Testville,-,JPN,made up,0,35.69,139.75,9,25", holidays=None, minute=None):
    step = int((table.index[1] - table.index[0]).seconds / 60)
    first, last = table.index[0], table.index[-1]
    leap = ((table.index.month == 2) & (table.index.day == 29)).any()
    header = [
        f"LOCATION,{location}",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        f"HOLIDAYS/DAYLIGHT SAVINGS,{'Yes' if leap else 'No'},{holidays or '0,0,0'}",
        "COMMENTS 1,",
        "COMMENTS 2,",
        f"DATA PERIODS,1,{60 // step},Data,{first.day_name()},{first.month}/{first.day},{last.month}/{last.day}",
    ]
    rows = [
        f"{t.year},{t.month},{t.day},{t.hour + 1},{t.minute + step if minute is None else minute},?,{r.temp_air},99.9,"
        f"{r.relative_humidity},{r.pressure},{r.ghi_extra},9999,9999,{r.ghi},{r.dni},{r.dhi},999999,999999,999999,9999,"
        f"{r.wind_direction},{r.wind_speed},99,99,9999,99999,9,999999999,999,.999,999,99,999,{r.precipitation},1"
        for t, r in zip(table.index, table.itertuples(), strict=True)
    ]
    return "\n".join([*header, *rows, ""])


def jma_text(table, station="東京"):
    """An hourly table laid out as JMA's download is, with quality and homogeneity columns."""
    winds = "北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西 北".split()  # noqa: SIM905
    elements = ["気温(℃)", "降水量(mm)", "日射量(MJ/㎡)", "現地気圧(hPa)", "相対湿度(％)"]
    header = [
        "ダウンロードした時刻：2025/01/01 00:00:00",
        "",
        "," + ",".join([station] * 20),
        "年月日時," + ",".join(name for name in elements for _ in range(3)) + ",風速(m/s)" * 5,
        "," * 18 + "風向,風向,",
        "," + ",品質情報,均質番号," * 5 + ",品質情報,,品質情報,均質番号",
    ]
    rows = []
    for t, r in zip(table.index + pd.Timedelta(hours=1), table.itertuples(), strict=True):
        values = (r.temp_air, r.precipitation, round(r.ghi * 0.0036, 2), r.pressure / 100, r.relative_humidity)
        cells = "".join(",,1,1" if np.isnan(value) else f",{value},8,1" for value in values)
        wind = f"{r.wind_speed},8,{winds[round(r.wind_direction / 22.5) - 1]},8,1"
        rows.append(f"{t.year}/{t.month}/{t.day} {t.hour}:00:00{cells},{wind}")
    return "\r\n".join([*header, *rows, ""])


def template(name, begin="07-01", end="07-07"):
    """A template's text with a shorter RunPeriod."""
    text = re.sub(r"!.*", "", (ROOT / "idf_templates" / f"{name}.idf").read_text(encoding="utf-8"))
    return re.sub(r"RunPeriod,[^;]*;", run_period(begin, end), text)


def one_week(text):
    """A reference building's text with one RunPeriod of a week."""
    return re.sub(r"(?is)(?<=;)\s*RunPeriod\s*,[^;]*;", "", re.sub(r"!.*", "", text)) + run_period("01-15", "01-21")
