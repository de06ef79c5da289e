"""A sample for each parser, and seeded damage to it. The tests try a few seeds. To try more:

python tests/fuzzing.py SECONDS_FOR_EACH [NAME...]
"""

import faulthandler
import gzip
import json
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from ea_files import ea_binary, feed_records, printed, station_info, vendor_epw
from helpers import epw_text, jma_text, made_up_weather, office, run_period

import eaplugin
from eaplugin import InputError, WeatherProvider
from eaplugin.energyplus.coupling import daylighting
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.plan import make_plan
from eaplugin.sources.normal.normals import monthly_normals
from eaplugin.sources.stations import find_station
from eaplugin.weather import MAIN_ELEMENTS

ODD = (
    "| |0|-1|24|60|61|99|9999|1e308|-1e308|1e-320|nan|inf|-0|1.5|0.0001|2250|1700|0001|２４|²|北|"
    '"|""|\'|,|;|\t|\0|\n|=1+1|'
    "2021-02-30 25:00|9999-12-31 23:59|2021-05-13T00:10+99:99|13/13/2021|time|LOCATION|{}|[]|null|"
    f"{'9' * 30}|{'x' * 300}"
).split("|")


def exported(name):
    def make(path):
        weather = WeatherProvider.from_station(3630, 30)
        eaplugin.export(weather, path, format=name, start="07-20", end="07-21")

    return make


def text(make, encoding="utf-8"):
    return lambda path: path.write_bytes(make().encode(encoding))


def logged(step):
    table = made_up_weather("2021-05-13", 2, step).drop(columns="ghi_extra")
    return table.set_axis((table.index + pd.Timedelta(minutes=step)).rename("time")).to_csv()


def station_list(path):
    ea_binary(path.with_name("RWY0110.wea"), made_up_weather("2017-01-01", 365), 110, block=1)
    path.write_bytes(station_info(3630, 2, "東京", "35415", "139450", 25))


def model():
    return office(run_period("01-01", "01-02"), "Site:WaterMainsTemperature, CorrelationFromWeatherFile;")


def epjson():
    period = {"begin_month": 1, "begin_day_of_month": 1, "end_month": 1, "end_day_of_month": 2, "begin_year": 2017}
    points = [{"daylighting_reference_point_name": "Desk", "illuminance_setpoint_at_reference_point": 500}]
    objects = {"Version": {"version_identifier": "25.2"}, "RunPeriod": period, "Site:Location": {"latitude": 35}}
    objects |= {"Daylighting:Controls": {"zone_or_space_name": "Room", "control_data": points}}
    return json.dumps({kind: {"One": fields} for kind, fields in objects.items()}, indent=1)


#: Each sample's file name, and what writes it.
SAMPLES = {
    "epw": ("a.epw", text(lambda: epw_text(made_up_weather("2020-02-28", 3)))),
    "own epw": ("a.epw", exported("epw")),
    "vendor epw": ("a.epw", text(lambda: vendor_epw(printed(5)))),
    "jma": ("a.csv", text(lambda: jma_text(made_up_weather("2020-12-30", 3)), "cp932")),
    "jma feed": ("a.bin", lambda path: feed_records(made_up_weather("2021-05-13", 1, 1)).tofile(path)),
    "ea csv": ("a.csv", exported("ea-extended")),
    "wea": ("a.wea", lambda path: ea_binary(path, made_up_weather("2019-01-01", 365), 2019, block=0)),
    "wea2": ("a.wea2", lambda path: ea_binary(path, made_up_weather("2019-01-01", 365), 2019, block=0, newer=True)),
    "station list": ("StnInfo2010.dat", station_list),
    "logger": ("a.csv", text(lambda: logged(20))),
    "packed": ("a.csv.gz", lambda path: path.write_bytes(gzip.compress(logged(60).encode(), 0, mtime=0))),
    "own csv": ("a.csv", exported("csv")),
    "parquet": ("a.parquet", exported("parquet")),
    "normals": ("a.csv", text(lambda: pd.DataFrame(monthly_normals(find_station(3630))).to_csv(index=False))),
    "idf": ("a.idf", text(model)),
    "epjson": ("a.epJSON", text(epjson)),
}


def damaged(data, seed):
    """Damage bytes, cells, columns or lines, more often near the start, where headers are."""
    chance = random.Random(seed)

    def place(count):
        return int(count * chance.random() ** chance.choice((1, 3, 6)))

    for _ in range(chance.choice((1, 1, 2, 4))):
        lines, at, odd = (
            data.split(b"\n"),
            place(len(data)),
            chance.choice(ODD).encode(chance.choice(("utf-8",) * 4 + ("cp932",)), "replace"),
        )
        line, other, kind = place(len(lines)), place(len(lines)), chance.randrange(10)
        if kind == 0:
            data = data[:at] if chance.random() < 0.7 else data[at:]
        elif kind == 1 or data.count(b"\0") > 20:
            word = chance.choice((chance.randbytes(2), b"\xff\x7f", b"\0\x80", b"\0\0", b"\xff\xff", b"\1\0"))
            at = len(data) - 1 - at if chance.random() < 0.2 else at
            data = data[:at] + word + data[at + 2 :]
        elif kind == 2:
            lines[line : line + chance.choice((1, 1, 5, 40))] = [lines[other]] * chance.randrange(3)
        elif kind == 3:
            lines[line], lines[other] = lines[other], lines[line]
        elif kind == 4:
            column = re.compile(rb"^((?:[^,]*,){%d})[^,\r]*" % place(25))
            lines[line:] = [column.sub(lambda found, odd=odd: found[1] + odd, each) for each in lines[line:]]
        else:
            cells = re.split(rb"([,;]|(?<=\d)[ :/-]|: )" if kind % 2 else rb"(,)", lines[line])
            cells[2 * chance.randrange((len(cells) + 1) // 2)] = odd
            lines[line] = b"".join(cells)
        data = b"\n".join(lines) if kind > 1 and data.count(b"\0") <= 20 else data
    return data


def read(name, path, source):
    """Read as the product does. Return False if the file is refused, which must be in one line."""
    try:
        with warnings.catch_warnings(action="error", category=RuntimeWarning):
            if name in ("idf", "epjson"):
                loaded = load_model(path).model
                make_plan(loaded, source, 5, "auto")
                daylighting.first_pass_variables(loaded)
                return bool(loaded.to_bytes())
            if name == "normals":
                weather = WeatherProvider.from_station(3630, normals=path)
            else:
                path = path.with_name("RWY0110.wea") if name == "station list" else path
                weather = WeatherProvider.from_file(path, station=None if "epw" in name else 3630)
            day = weather.source.first_day
            assert np.isfinite(weather.frame(day, day)[[*MAIN_ELEMENTS, "dni", "dhi", "longwave_down"]]).all(axis=None)
    except InputError as error:
        assert "\n" not in str(error) and len(str(error)) < 2000
        return False
    return True


def fuzz(name, seconds, folder, source):
    """Print each kind of failure once, with its seed."""
    path, seen, seed, refused = folder / SAMPLES[name][0], set(), 1000, 0
    SAMPLES[name][1](path)
    sound, until = path.read_bytes(), time.monotonic() + seconds
    while time.monotonic() < until:
        path.write_bytes(damaged(sound, seed := seed + 1))
        faulthandler.dump_traceback_later(30, exit=True)
        try:
            refused += not read(name, path, source)
        except BaseException as error:  # a panic of polars is no Exception
            ours = [each for each in traceback.extract_tb(error.__traceback__) if "site-packages" not in each.filename]
            if (where := f"{Path(ours[-1].filename).name}:{ours[-1].lineno}") not in seen:
                seen.add(where)
                sys.stdout.write(f"{name}, seed {seed}, {where}: {error!r:.150}\n")
    sys.stdout.write(f"{name}: {seed - 1000} files, {refused} refused, {len(seen)} kinds of failure\n")
    sys.stdout.flush()


if __name__ == "__main__":
    for name in sys.argv[2:] or SAMPLES:
        with tempfile.TemporaryDirectory() as folder:
            fuzz(name, float(sys.argv[1]), Path(folder), WeatherProvider.from_station(3630).source)
