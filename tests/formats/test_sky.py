"""The sky matrix, as Radiance's own programs read it."""

import dataclasses
import io
import subprocess
from pathlib import Path

import numpy as np
import pyradiance
import pytest
from direct_formats import SITE, job_of, weather_of
from numpy.testing import assert_allclose

import eaplugin
from eaplugin import exporting
from eaplugin.formats import sky
from eaplugin.physics import sky_patches

DAYS = {"start": "08-01", "end": "08-07"}
#: A sky and a ground that glow, for rfluxmtx, with north along y. Radiance's gendaymtx is made for this scene.
SCENE = """#@rfluxmtx h=u u=Y
void glow ground_glow 0 0 4 1 1 1 0
ground_glow source ground 0 0 4 0 0 -1 180
#@rfluxmtx h=r1 u=Y
void glow sky_glow 0 0 4 1 1 1 0
sky_glow source sky 0 0 4 0 0 1 180
"""
FACING = {"up": "0 0 1", "down": "0 0 -1", "east": "1 0 0", "west": "-1 0 0", "north": "0 1 0", "south": "0 -1 0"}


def radiance(program, *arguments, given=None, folder=None):
    command = [Path(pyradiance.BINPATH) / program, *arguments]
    return subprocess.run(command, input=given, cwd=folder, check=True, capture_output=True).stdout


def green(output, rows):
    """Return the matrix that a program of Radiance has printed."""
    return np.array(output.split(b"\n\n", 1)[1].split(), dtype=float).reshape(rows, -1, 3)[..., 1]


@pytest.fixture(scope="module")
def on_planes(tmp_path_factory):
    """Radiance traces rays from six planes to the patches, and then multiplies those coefficients by a sky file."""
    folder = tmp_path_factory.mktemp("radiance")
    (folder / "sky.rad").write_text(SCENE, encoding="ascii")
    sensors = "".join(f"0 0 0 {normal}\n" for normal in FACING.values()).encode()
    options = ["-I+", "-u-", "-ab", "1", "-ad", "20000", "-lw", "1e-6", "-y", "6"]
    (folder / "planes.mtx").write_bytes(radiance("rfluxmtx", *options, "-", "sky.rad", given=sensors, folder=folder))
    return lambda path: dict(zip(FACING, green(radiance("dctimestep", folder / "planes.mtx", path), 6), strict=True))


@pytest.mark.parametrize(
    ("name", "step", "factor", "horizontal", "total"),
    [
        ("sky", 60, 179, "diffuse_illuminance", "global_illuminance"),
        ("sky", 5, 179, "diffuse_illuminance", "global_illuminance"),
        ("sky-radiance", 30, 1, "dhi", "ghi"),
        ("sky-with-sun", 60, 179, "global_illuminance", "global_illuminance"),
        ("sky-radiance-with-sun", 10, 1, "ghi", "ghi"),
    ],
)
def test_radiance_finds_our_horizontal_values(tokyo, on_planes, name, step, factor, horizontal, total):
    weather = tokyo._with_step(step)
    ours = weather.frame(**DAYS)
    theirs = on_planes(eaplugin.export(weather, "a.smx", format=name, **DAYS)[0])
    sun_is_high = np.minimum(ours.solar_elevation, ours.solar_elevation.shift()) > 6
    compared = sun_is_high if "sun" in name else slice(None)
    assert ours[horizontal][compared].max() > 300
    assert_allclose(factor * theirs["up"][compared], ours[horizontal][compared], rtol=0.02)
    assert_allclose(factor * theirs["down"], 0.2 * ours[total], rtol=0.002)


@pytest.mark.parametrize("latitude", [35, -35])
def test_the_sky_and_the_sun_stand_where_gendaymtx_puts_them(on_planes, latitude):
    """The same clear day goes through both. The models differ, so only the pattern is compared."""
    weather = weather_of("2021-03-21", 1, site=dataclasses.replace(SITE, latitude=latitude, longitude=135))
    hour_angle = np.radians(15 * (np.arange(24) + 0.5 - 12.12))
    sine = np.maximum(np.cos(np.radians(latitude)) * np.cos(hour_angle), 0)
    dni, dhi = 800.0 * (sine > 0.25), 150 * sine * (sine > 0.25)
    weather.table[["ghi", "dni", "dhi"]] = np.column_stack([dhi + dni * sine, dni, dhi])
    for name, path in {"radiance": "a.wea", "sky-radiance": "sky.smx", "sky-radiance-with-sun": "sun.smx"}.items():
        exporting.registry.writer_named(name).write(job_of(weather), Path(path))
    lit = dni > 0

    ours = green(radiance("rmtxop", "-fa", "sky.smx"), 146)[1:, lit]
    theirs = green(radiance("gendaymtx", "-O1", "-s", "a.wea"), 146)[1:, lit]
    assert min(np.corrcoef(mine, other)[0, 1] for mine, other in zip(ours.T, theirs.T, strict=True)) > 0.9

    Path("theirs.smx").write_bytes(radiance("gendaymtx", "-O1", "a.wea"))
    with_sun, by_gendaymtx = on_planes("sun.smx"), on_planes("theirs.smx")
    for wall in ("east", "west", "north", "south"):
        assert_allclose(with_sun[wall], by_gendaymtx[wall], atol=60, err_msg=wall)
    assert with_sun["east"][8] > 700 > 200 > with_sun["west"][8]


def test_the_written_patches_add_up_across_blocks_and_pieces(tokyo, monkeypatch):
    monkeypatch.setattr(sky, "_STEPS_AT_ONCE", 700)
    weather = tokyo._with_step(60)
    (path,) = eaplugin.export(weather, "a.smx", start="12-01", end="01-20")
    matrix = np.loadtxt(io.BytesIO(path.read_bytes().split(b"\n\n", 1)[1]), usecols=0).reshape(146, -1)
    diffuse = weather.frame("12-01", "01-20").diffuse_illuminance
    assert_allclose(179 * sky_patches.ON_HORIZONTAL @ matrix[1:], diffuse, rtol=5e-4)


def test_the_header_says_what_the_sky_is(tokyo):
    (path,) = eaplugin.export(tokyo._with_step(20), "a.smx", start="08-01", end="08-01")
    header = radiance("getinfo", path).decode()
    for words in ("SYNTHETIC", "[eaplugin-sky 1 synthetic typical synthesized ", "sunlight is NOT", "NCOLS=72"):
        assert words in header
    assert [note.code for note in exporting.cautions(tokyo, "sky", None, None)] == ["sky.without_sun"]


def test_a_sites_name_cannot_end_the_header_or_change_the_matrix():
    site = dataclasses.replace(SITE, name="東京\n\nNROWS=2\n" + "x" * 2030 + "NCOLS=1")
    weather = weather_of("2021-03-21", 1, site=site, ghi=100, dni=0, dhi=100, albedo=0.5)
    sky.RADIANCE_WRITER.write(job_of(weather), Path("a.smx"))
    assert_allclose(green(radiance("rmtxop", "-fa", "a.smx"), 146)[0], np.full(24, 50 / np.pi), rtol=5e-4)
