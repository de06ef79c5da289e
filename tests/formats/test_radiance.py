"""Radiance's .wea, by hand and through gendaymtx."""

import dataclasses
import re
import subprocess
from pathlib import Path

import numpy as np
import pyradiance
from export_jobs import SITE, job_of, lines_of

import eaplugin
from eaplugin.formats.radiance import WRITER
from eaplugin.provenance import Origin


def test_the_header_counts_westward_and_rows_stand_in_the_middle_of_their_intervals():
    lines = lines_of(WRITER, job_of(days=2, step=10), Path("a.wea"))
    assert re.fullmatch(r"place Testville - observations - the test \[eaplugin-wea 1 observed dated \w{8}]", lines[0])
    assert lines[1:6] == [
        "latitude 35.5",
        "longitude -139.25",
        "time_zone -135",
        "site_elevation 25.0",
        "weather_data_file_units 1",
    ]
    assert lines[6:8] == ["3 4 0.08333 600.123 200.123", "3 4 0.25 600.123 200.123"]
    assert lines[-1] == "3 5 23.91667 600.123 200.123"
    assert len(lines) == 6 + 2 * 144


def test_greenwich_has_no_negative_zero():
    site = dataclasses.replace(SITE, longitude=0.0, utc_offset=0.0)
    assert lines_of(WRITER, job_of(site=site), Path("a.wea"))[2:4] == ["longitude 0.0", "time_zone 0"]


def test_the_place_fits_gendaymtx_s_buffer_and_still_says_synthetic():
    job = job_of(site=dataclasses.replace(SITE, name="東" * 99), origin=Origin("a", "synthetic", "c" * 300))
    line = lines_of(WRITER, job, Path("a.wea"))[0]
    assert line.startswith(f"place {'?' * 40} - SYNTHETIC")
    assert line.index(" [eaplugin") == len("place ") + 180
    assert len(line) < 256


def test_gendaymtx_puts_the_sun_where_the_provider_does(tokyo):
    weather = tokyo._with_step(10)
    path = eaplugin.export(weather, "a.wea", start="08-01", end="08-07")[0]
    command = [Path(pyradiance.BINPATH) / "gendaymtx", "-n", "-D", "suns.rad", path]
    subprocess.run(command, check=True, capture_output=True)
    suns = re.findall(
        r"solar(\d+) source sun\d+\s+0\s+0\s+4 (\S+) (\S+) (\S+)", Path("suns.rad").read_text(encoding="ascii")
    )
    rows, theirs = [(int(sun[0]) - 212 * 1440) // 10 for sun in suns], np.array([sun[1:] for sun in suns], float)
    middles = tokyo.frame("08-01", "08-07").iloc[::2].iloc[rows]
    height, azimuth = np.radians(middles[["solar_elevation", "solar_azimuth"]].to_numpy().T)
    ours = np.column_stack([np.cos(height) * np.sin(azimuth), np.cos(height) * np.cos(azimuth), np.sin(height)])
    # Radiance's own formulas are good to about half a degree; five minutes would be 1.2 degrees.
    assert len(rows) > 300 and np.degrees(np.arccos((ours * theirs).sum(axis=1).clip(-1, 1))).max() < 0.7
