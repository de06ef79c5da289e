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
from containers import sheet_xml, workbook, zipped
from ea_files import ea_binary, feed_records, printed, station_info, vendor_epw
from helpers import epw_text, jma_text, made_up_weather, office, run_period
from logger_layouts import CLOCKS, MAKERS, PLACES, TRUTH, UNITS
from named_formats import NAMED, Truth

import eaplugin
from eaplugin import InputError, WeatherProvider
from eaplugin.energyplus.coupling import daylighting
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.plan import make_plan
from eaplugin.options import WeatherOptions
from eaplugin.pipeline import read_sources
from eaplugin.sources.normal.station_normals import monthly_normals
from eaplugin.sources.station_lookup import find_station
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


def sheet():
    ends = (TRUTH.index + pd.Timedelta(hours=1)).to_pydatetime()
    return sheet_xml([["Roof"], ["time", *TRUTH.columns], *zip(ends, *TRUTH.T.to_numpy(), strict=True)])


def arcclimate_epw():
    return epw_text(TRUTH.assign(ghi_extra=999, dhi=0), "-,-,JPN,-,-,35.69,139.75,9.0,0.0")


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
    "arcclimate epw": ("a.epw", text(arcclimate_epw)),
    "zip": ("a.zip", lambda path: path.write_bytes(zipped({"a/b.csv": logged(60), "a/c.txt": "Roof"}))),
    "workbook": ("a.xlsx", lambda path: path.write_bytes(workbook({"July": sheet()}))),
    "sheet": ("a.xml", text(sheet)),
    "own csv": ("a.csv", exported("csv")),
    "parquet": ("a.parquet", exported("parquet")),
    "normals": ("a.csv", text(lambda: pd.DataFrame(monthly_normals(find_station(3630))).to_csv(index=False))),
    "idf": ("a.idf", text(model)),
    "epjson": ("a.epJSON", text(epjson)),
}
#: Loggers' tables in many layouts. They have only some elements, so they are read but not completed.
TABLES = {"makers": MAKERS, "clocks": CLOCKS, "units": UNITS, "places": PLACES}


def near_the_start(chance, count):
    """Choose one of some places, more often an early one, since headers are there."""
    return int(count * chance.random() ** chance.choice((1, 3, 6)))


def cut_short(chance, data, at):
    return data[:at] if chance.random() < 0.7 else data[at:]


def with_two_bytes_changed(chance, data, at):
    word = chance.choice((chance.randbytes(2), b"\xff\x7f", b"\0\x80", b"\0\0", b"\xff\xff", b"\1\0"))
    if chance.random() < 0.2:
        at = len(data) - 1 - at
    return data[:at] + word + data[at + 2 :]


def damaged_once(chance, data):
    lines = data.split(b"\n")
    at = near_the_start(chance, len(data))
    odd = chance.choice(ODD).encode(chance.choice(("utf-8",) * 4 + ("cp932",)), "replace")
    line = near_the_start(chance, len(lines))
    other_line = near_the_start(chance, len(lines))
    kind = chance.choice(("cut", "bytes", "lines", "swap", "column", "part", "cell", "part", "cell", "part"))
    is_binary = data.count(b"\0") > 20

    if kind == "cut":
        return cut_short(chance, data, at)
    if kind == "bytes" or is_binary:
        return with_two_bytes_changed(chance, data, at)
    if kind == "lines":  # drop or repeat some
        lines[line : line + chance.choice((1, 1, 5, 40))] = [lines[other_line]] * chance.randrange(3)
    elif kind == "swap":
        lines[line], lines[other_line] = lines[other_line], lines[line]
    elif kind == "column":
        column = re.compile(rb"^((?:[^,]*,){%d})[^,\r]*" % near_the_start(chance, 25))
        lines[line:] = [column.sub(lambda found: found[1] + odd, each) for each in lines[line:]]
    else:  # a cell, or a part of one, such as a date's month
        pieces = re.split(rb"([,;]|(?<=\d)[ :/-]|: )" if kind == "part" else rb"(,)", lines[line])
        pieces[2 * chance.randrange((len(pieces) + 1) // 2)] = odd  # the separators have the odd places
        lines[line] = b"".join(pieces)
    return b"\n".join(lines)


def damaged(data, seed):
    """Damage a file's bytes, cells, columns or lines, up to four times."""
    chance = random.Random(seed)
    for _ in range(chance.choice((1, 1, 2, 4))):
        data = damaged_once(chance, data)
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
            elif name in TABLES:
                return bool(read_sources(WeatherOptions(files=path, station=None if name == "places" else 3630)))
            elif name in NAMED:
                return bool(read_sources(WeatherOptions(files=path, station=3630)))
            elif name == "sheet":  # damage within a sound archive
                path.with_suffix(".xlsx").write_bytes(workbook({"July": path.read_bytes()}))
                weather = WeatherProvider.from_file(path.with_suffix(".xlsx"), station=3630)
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
    if name in TABLES:
        path = folder / "a.csv"
        samples = [layout.text(TRUTH[:48]).encode(layout.encoding) for layout in TABLES[name].values()]
    elif name in NAMED:
        path = folder / "a.txt"
        samples = [NAMED[name].write(Truth(days=2)).encode()]
    else:
        file, make = SAMPLES[name]
        path = folder / file
        make(path)
        samples = [path.read_bytes()]
    failed_at = set()
    tried = 0
    refused = 0
    until = time.monotonic() + seconds
    while time.monotonic() < until:
        tried += 1
        seed = 1000 + tried  # the tests use the lower seeds
        path.write_bytes(damaged(samples[seed % len(samples)], seed))
        faulthandler.dump_traceback_later(30, exit=True)
        try:
            if not read(name, path, source):
                refused += 1
        except BaseException as error:  # a panic of polars is no Exception
            ours = [each for each in traceback.extract_tb(error.__traceback__) if "site-packages" not in each.filename]
            where = f"{Path(ours[-1].filename).name}:{ours[-1].lineno}"
            if where not in failed_at:
                failed_at.add(where)
                sys.stdout.write(f"{name}, seed {seed}, {where}: {error!r:.150}\n")
    sys.stdout.write(f"{name}: {tried} files, {refused} refused, {len(failed_at)} kinds of failure\n")
    sys.stdout.flush()


if __name__ == "__main__":
    for name in sys.argv[2:] or [*SAMPLES, *TABLES, *NAMED]:
        with tempfile.TemporaryDirectory() as folder:
            fuzz(name, float(sys.argv[1]), Path(folder), WeatherProvider.from_station(3630).source)
