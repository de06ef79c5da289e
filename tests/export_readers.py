"""Readers of the exported formats, written from their descriptions and not from the writers."""

import importlib.util
import re

import numpy as np
import pandas as pd


def at_hours(hours):
    """Turn TRNSYS's hours into stamps of 2017."""
    return pd.Timestamp("2017-01-01") + pd.to_timedelta(np.round(np.asarray(hours) * 60), "min")


def deck_of(path):
    """Return the SIMULATION line's numbers, the parameters, and the listed outputs."""
    lines = path.with_suffix(".dck").read_text(encoding="cp932").splitlines()
    simulation = [float(word) for word in next(line for line in lines if line.startswith("SIMULATION")).split()[1:]]
    at = next(index for index, line in enumerate(lines) if line.startswith("PARAMETERS"))
    parameters = [float(line.partition("!")[0]) for line in lines[at + 1 : at + 1 + int(lines[at].split()[1])]]
    return simulation, parameters, re.findall(r"(?m)^\* +\d+  (.*) \[(.*)\]$", "\n".join(lines))


def type_99(path):
    head, _, data = path.read_text(encoding="cp932").partition("<data>")
    head = re.sub(r"!.*", "", head)
    tags = {key: float(value) for key, value in re.findall(r"(?m)^<(\w+)> +([-\d.]+)\s*$", head)}
    rows = np.loadtxt(data.splitlines())
    found = re.findall(r"<var> (\w+) <col> (\d+) <interp> \d <add> (\S+) <mult> (\S+)", head)
    table = pd.DataFrame(
        {name: rows[:, int(column) - 1] * float(mult) + float(add) for name, column, add, mult in found}
    )
    assert (tags["longitude"], tags["gmt"], deck_of(path)[0][2]) == (-139.75, 9, tags["interval"])
    table = table.assign(ghi=table.IBEAM_H + table.IDIFF_H).rename(
        columns={"TAMB": "temp_air", "WSPEED": "wind_speed", "IDIFF_H": "dhi"}
    )
    return table.set_axis(at_hours(tags["firsttime"] + tags["interval"] * table.index))


def named(rows, outputs):
    """Find columns by the meanings that the deck lists, and turn kJ/h.m2 into W/m2."""
    names = {
        "Dry bulb": "temp_air",
        "Wind speed": "wind_speed",
        "Total radiation": "ghi",
        "Sky diffuse": "dhi",
        "Direct normal": "dni",
    }
    return pd.DataFrame(
        {
            name: rows[:, place] / (3.6 if unit == "kJ/h.m2" else 1)
            for place, (meaning, unit) in enumerate(outputs)
            for words, name in names.items()
            if meaning.startswith(words)
        }
    )


def type_9(path):
    (start, stop, step), (mode, skip, count, interval, *columns, _, free), outputs = deck_of(path)
    rows = np.loadtxt(path, skiprows=int(skip), encoding="cp932") * columns[1::4] + columns[2::4]
    assert mode == (3 if start else 6)
    assert free == -1
    assert rows.shape == (round((stop - start) / interval), count)
    assert step == interval
    return named(rows, outputs).set_axis(at_hours(start + interval * np.arange(1, len(rows) + 1)))


def type_3157(path, start=None, stop=None, step=None):
    """Make TRNSYS's calls in their order, letting its clock gather rounding errors."""
    simulation, (_, _, count, _), outputs = deck_of(path)
    start, stop, step = (
        ours if given is None else given for ours, given in zip(simulation, (start, stop, step), strict=True)
    )
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    ours = {"inputs": np.zeros(1), "outputs": np.zeros(int(count)), "time": start, "simulation time step": step}
    data = {path.stem: ours}
    rows = []
    times = []
    module.Initialization(data)
    module.StartTime(data)
    for _ in range(round((stop - start) / step)):
        ours["time"] += step
        module.Iteration(data)
        rows.append(ours["outputs"].copy())
        module.Iteration(data)
        module.EndOfTimeStep(data)
        assert (ours["outputs"] == rows[-1]).all()
        times.append(ours["time"])
    module.LastCallOfSimulation(data)
    return named(np.array(rows), outputs).set_axis(at_hours(times))


def radiance(path):
    rows = pd.read_csv(path, sep=" ", skiprows=6, names=["month", "day", "hour", "dni", "dhi"])
    ends = pd.to_datetime(rows[["month", "day"]].assign(year=2017)) + pd.to_timedelta(
        (60 * (rows.hour + rows.hour[0])).round(), "min"
    )
    return rows.set_axis(ends)


def sam(path):
    rows = pd.read_csv(path, skiprows=2)
    ends = pd.to_datetime(rows[["Year", "Month", "Day", "Hour", "Minute"]]) + pd.Timedelta(minutes=rows.Minute[0])
    return rows.rename(
        columns={"GHI": "ghi", "DNI": "dni", "DHI": "dhi", "Temperature": "temp_air", "Wind Speed": "wind_speed"}
    ).set_axis(ends)


def own_csv(path):
    return pd.read_csv(path, comment="#", index_col="time", parse_dates=True).tz_localize(None)


def ea_rows(path):
    rows = pd.read_csv(path, encoding="cp932", skiprows=[0, 1, 3])
    days = pd.to_datetime(pd.DataFrame({"year": 2017, "month": rows["月"], "day": rows["日"]}))
    return rows.set_axis(days + pd.to_timedelta(rows["時刻"] * 60 + rows["分"], "min"))


#: For each format, a file name to export to, and its reader. Each gives a table stamped at the intervals' ends.
READERS = {
    "trnsys99": ("a.99", type_99),
    "trnsys9": ("a.txt", type_9),
    "trnsys3157": ("minutes.py", type_3157),
    "radiance": ("a.wea", radiance),
    "sam": ("a.csv", sam),
    "csv": ("a.csv", own_csv),
    "parquet": ("a.parquet", lambda path: pd.read_parquet(path).set_index("time").tz_localize(None)),
}
