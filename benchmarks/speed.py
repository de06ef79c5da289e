"""Time the provider for periods of different lengths. Prints the table of docs/accuracy.md.

python benchmarks/speed.py
"""

import tempfile
import timeit
from pathlib import Path

from eaplugin import WeatherProvider

if __name__ == "__main__":
    weather = WeatherProvider.from_station(3630, step=1)
    with tempfile.TemporaryDirectory() as folder:
        jobs = {
            "load a normal year": lambda: WeatherProvider.from_station(3630),
            "a day": lambda: weather.frame("07-01", "07-01"),
            "a week": lambda: weather.frame("07-01", "07-07"),
            "a year": weather.frame,
            "a year, written as an EPW": lambda: weather.to_epw(Path(folder) / "year.epw"),
        }
        for name, job in jobs.items():
            print(f"{name:26}{min(timeit.repeat(job, number=1, repeat=5)):6.3f} s")
