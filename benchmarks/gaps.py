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

#: The elements that are judged: their names in a record, and in eaplugin.
JUDGED = {"ghi": "ghi", "temp_air": "temp_air", "rh": "relative_humidity", "wind_speed": "wind_speed"}
#: The elements of the source in which the gaps are cut.
GIVEN = ["temp_air", "relative_humidity", "pressure", "ghi", "wind_speed", "wind_direction"]

GAP_DAYS = 2
DAYS_BETWEEN_STARTS = 10
#: The trial is made three times, with the first gap on each of these days.
FIRST_GAP_DAYS = (2, 5, 8)


def gap_minutes(count: int, first_day: int) -> np.ndarray:
    """Return which of `count` minutes are cut out. The last two days stay whole."""
    day = np.arange(count) // 1440
    in_gap = (day - first_day) % DAYS_BETWEEN_STARTS < GAP_DAYS
    return in_gap & (day >= first_day) & (day < day[-1] - 1)


def scores(true: np.ndarray, filled: np.ndarray, hourly: np.ndarray, is_mean: bool) -> dict[str, float]:
    """Compare filled minutes with the true ones and with their hourly value. Each array has a row for each hour."""
    difference = filled - hourly
    error = difference.mean(axis=1) if is_mean else difference[:, -1]
    return {
        "hours": len(true),
        "largest error of an hourly value": np.abs(error).max(),
        "spread within the hour": filled.std(axis=1).mean() / true.std(axis=1).mean(),
        "one-minute ramps": np.abs(np.diff(filled)).mean() / np.abs(np.diff(true)).mean(),
    }


def trial(record: Record, folder: Path) -> pd.DataFrame:
    """Return the scores of each element that a record has observed."""
    observed = record.minutes
    hourly_file = record.epw(folder / "hourly.epw")
    hourly = WeatherProvider.from_file(hourly_file, 60).frame()
    true = WeatherProvider.from_file(record.epw(folder / "minutes.epw", 60), 1).frame()
    site = [record.site[key] for key in ("latitude", "longitude", "elevation", "utc_offset")]

    samples = {name: [] for name in JUDGED if name in observed and observed[name].std() > 0}
    for first_day in FIRST_GAP_DAYS:
        gap = gap_minutes(len(observed), first_day)
        with_gaps = true[GIVEN].mask(pd.Series(gap, true.index), axis=0)
        filled = WeatherProvider.from_frame(with_gaps, 1, site=site, stamps="end", fill_from=hourly_file).frame()
        for name, found in samples.items():
            column = JUDGED[name]
            versions = np.stack([true[column], filled[column], hourly[column].repeat(60)])
            whole_hours = np.isfinite(observed[name].to_numpy()[gap].reshape(-1, 60)).all(axis=1)
            found.append(versions[:, gap].reshape(len(versions), -1, 60)[:, whole_hours])
    return pd.DataFrame(
        {name: scores(*np.concatenate(found, axis=1), is_mean=name == "ghi") for name, found in samples.items()}
    )


def main(records_folder: Path) -> None:
    """Print the scores of every record."""
    for name in RECORDS:
        with tempfile.TemporaryDirectory() as folder:
            table = trial(Record(records_folder, name), Path(folder))
        print(name, table.round(2), sep="\n", end="\n\n", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
