"""Cut 48 hours out of observed minutes, and fill them from their hourly values, as the EA method checks itself.

python benchmarks/gaps.py FOLDER
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from observed import RECORDS, Record

from eaplugin import WeatherProvider

NAMES = {"ghi": "ghi", "temp_air": "temp_air", "rh": "relative_humidity", "wind_speed": "wind_speed"}
EVERY = 10  # days from one cut to the next


def cuts(record: Record, work: Path) -> pd.DataFrame:
    """Return, for each element, the error of the hours and the filled variability over the true."""
    seen, hourly = record.minutes, record.epw(work / "hourly.epw")
    hours = WeatherProvider.from_file(hourly, 60).frame()
    whole = WeatherProvider.from_file(record.epw(work / "minutes.epw", 60), 1).frame()
    columns = ["temp_air", "relative_humidity", "pressure", "ghi", "wind_speed", "wind_direction"]
    site = [record.site[key] for key in ("latitude", "longitude", "elevation", "utc_offset")]
    day, pairs = np.arange(len(seen)) // 1440, {name: [] for name in NAMES if name in seen and seen[name].std() > 0}
    for first in (2, 5, 8):
        cut = ((day - first) % EVERY < 2) & (day >= first) & (day < day[-1] - 1)
        holed = whole[columns].mask(pd.Series(cut, whole.index), axis=0)
        filled = WeatherProvider.from_frame(holed, 1, site=site, stamps="end", fill_from=hourly).frame()
        for name, found in pairs.items():
            true, made = (each[NAMES[name]].to_numpy()[cut].reshape(-1, 60) for each in (whole, filled))
            observed = np.isfinite(seen[name].to_numpy()[cut].reshape(-1, 60)).all(axis=1)
            given = hours[NAMES[name]].to_numpy().repeat(60)[cut].reshape(-1, 60)
            found.append(np.stack([true, made, given])[:, observed])
    rows = {}
    for name, found in pairs.items():
        true, made, given = np.concatenate(found, axis=1)
        error = (made - given).mean(axis=1) if name == "ghi" else (made - given)[:, -1]
        rows[name] = {
            "hours": len(true),
            "largest error of an hourly value": np.abs(error).max(),
            "spread within the hour": made.std(axis=1).mean() / true.std(axis=1).mean(),
            "one-minute ramps": np.abs(np.diff(made)).mean() / np.abs(np.diff(true)).mean(),
        }
    return pd.DataFrame(rows)


if __name__ == "__main__":
    for name in RECORDS:
        with tempfile.TemporaryDirectory() as work:
            print(name, cuts(Record(Path(sys.argv[1]), name), Path(work)).round(2), sep="\n", end="\n\n", flush=True)
