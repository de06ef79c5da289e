"""The files of Types 99, 9 and 3157, each with its deck fragment."""

import io
import keyword
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
import polars as pl

from eaplugin.errors import InputError
from eaplugin.files import packaged
from eaplugin.ingest.text import csv_bytes
from eaplugin.trnsys import deck
from eaplugin.trnsys.deck import OUTPUTS
from eaplugin.writing import ExportJob, rounded

_LOGICAL_UNIT = 30
_LISTED = [(number, output.meaning, output.unit) for number, output in enumerate(OUTPUTS, 1)]
#: Type 99's keyword, our column, and its `interp` and `samp`. A `samp` of -1 is a mean that ends at the row.
_VARIABLES = (
    ("IBEAM_H", "beam_horizontal", 0, -1),
    ("IDIFF_H", "dhi", 0, -1),
    ("TAMB", "temp_air", 1, 0),
    ("RHUM", "relative_humidity", 1, 0),
    ("WSPEED", "wind_speed", 1, 0),
    ("WDIR", "wind_direction", 0, 0),
    ("udef1", "pressure", 1, 0),
    ("udef2", "sky_temperature", 0, -1),
    ("udef3", "global_illuminance", 0, -1),
    ("udef4", "rain_rate", 0, -1),
)
_TYPE_99_OUTPUTS = (
    *_LISTED[:4],
    (5, "udef1: pressure", "Pa"),
    (6, "udef2: effective sky temperature", "C"),
    (7, "udef3: illuminance on the horizontal", "lx"),
    (8, "udef4: precipitation rate", "mm/h"),
    (10, "Solar zenith angle", "degrees"),
    (11, "Solar azimuth", "degrees"),
    *(
        (number, f"{part} radiation on the horizontal", "kJ/h.m2")
        for number, part in enumerate(("Total", "Beam", "Sky diffuse"), 12)
    ),
    *(
        (number, f"{part} radiation on the surface", "kJ/h.m2")
        for number, part in enumerate(("Total", "Beam", "Sky diffuse"), 18)
    ),
    (22, "Angle of incidence on the surface", "degrees"),
)


def _data(job: ExportJob, header: Sequence[str], names: Sequence[str]) -> Iterator[bytes]:
    yield deck.encoded(header)
    for block in job.blocks():
        values = deck.columns(block)
        yield csv_bytes(pl.DataFrame({name: rounded(values[name], 3) for name in names}), " ", "\r\n")


def type_99(job: ExportJob, path: Path) -> dict[Path, Iterable[bytes]]:
    """Type 99 works out the sun and tilted surfaces itself. Its longitude is negative to the east."""
    deck.check_name(path)
    site = job.site
    header = [
        "<userdefined>",
        *(f"! {line}" for line in deck.plain_lines(job)),
        f"! {job.mark.text('type99')}",
        f"<longitude> {-site.longitude + 0.0}",
        f"<latitude> {site.latitude}",
        f"<gmt> {site.utc_offset:g}",
        f"<interval> {job.step / 60!r}",
        f"<firsttime> {deck.start_hour(job) + job.step / 60!r}",
        *(
            f"<var> {word} <col> {column} <interp> {interpolation} <add> 0 <mult> 1 <samp> {sampling}"
            for column, (word, _, interpolation, sampling) in enumerate(_VARIABLES, 1)
        ),
        "<data>",
    ]
    unit = [
        "UNIT 2 TYPE 99 Weather",
        *deck.parameters((_LOGICAL_UNIT, "Logical unit"), (4, "Sky model: Perez"), (1, "Tracking mode: fixed")),
        "INPUTS 3",
        *(f"0,0\t\t! {what}" for what in ("Ground reflectance", "Slope of the surface", "Azimuth of the surface")),
        "0.2 0 0",
        f'ASSIGN "{path.name}" {_LOGICAL_UNIT}',
    ]
    data = _data(job, header, [name for _, name, _, _ in _VARIABLES])
    return {path: data, path.with_suffix(".dck"): deck.fragment(job, unit, _TYPE_99_OUTPUTS)}


def type_9(job: ExportJob, path: Path) -> dict[Path, Iterable[bytes]]:
    """Type 9 reads plain columns. The file has W/m2, and the deck's multipliers make TRNSYS's kJ/h.m2 of them."""
    deck.check_name(path)
    names = [output.name for output in OUTPUTS]
    units = (output.unit if output.factor == 1 else "W/m2" for output in OUTPUTS)
    said = (*deck.plain_lines(job), job.mark.text("type9"), " ".join(names), " ".join(units))
    header = [f"! {line}" for line in said]
    # Mode 6 would skip rows to reach a start within the year, but such a file begins there.
    mode = (
        (6, "Mode: the first row ends the year's first step")
        if deck.start_hour(job) == 0
        else (3, "Mode: the first row ends the simulation's first step")
    )
    by_column = (
        pair
        for output in OUTPUTS
        for pair in (
            (1 if output.kind == deck.STATE else -1, f"Interpolate or not: {output.name}"),
            (f"{output.factor:g}", "Multiplier"),
            (0, "Addend"),
            (int(output.kind == deck.STATE), "Average (0) or instantaneous (1)"),
        )
    )
    first = (
        mode,
        (len(header), "Header lines to skip"),
        (len(names), "Values to read"),
        (repr(job.step / 60), "Interval [h]"),
    )
    unit = [
        "UNIT 2 TYPE 9 Weather",
        *deck.parameters(*first, *by_column, (_LOGICAL_UNIT, "Logical unit"), (-1, "Free format")),
        f'ASSIGN "{path.name}" {_LOGICAL_UNIT}',
    ]
    return {path: _data(job, header, names), path.with_suffix(".dck"): deck.fragment(job, unit, _LISTED)}


def type_3157(job: ExportJob, path: Path) -> dict[Path, Iterable[bytes]]:
    """Type 3157 calls a module, which reads the .npy file of its own name."""
    name = path.stem
    taken = keyword.iskeyword(name) or name in (*sys.stdlib_module_names, "numpy")
    if path.suffix != ".py" or not (name.isascii() and name.isidentifier()) or taken:
        raise InputError(f"{path.name} cannot be the name of a Python module. Choose one like minute_weather.py.")
    said = ["Weather for TRNSYS Type 3157.", "", *deck.plain_lines(job), job.mark.text("type3157")]
    code = packaged("trnsys/type3157.py").read_text(encoding="utf-8")
    settings = (
        f"START_HOUR = {deck.start_hour(job)}\nSTEP_MINUTES = {job.step}\nREPEATS = {len(job.dates) in (365, 366)}\n"
        f"KINDS: tuple[str, ...] = {tuple(output.kind for output in OUTPUTS)!r}\n"
    )
    module = (
        "".join(f"# {line}\n" for line in said)
        + code[: code.index("START_HOUR =")]
        + settings
        + code[code.index("\nNAME =") :]
    )
    unit = [
        "UNIT 2 TYPE 3157 Weather",
        *deck.parameters(
            (0, "Mode"), (1, "Number of inputs"), (len(OUTPUTS), "Number of outputs"), (1, "Iterative mode")
        ),
        "INPUTS 1",
        "0,0\t\t! Not used",
        "0",
        "LABELS 1",
        f'"{path.name}"',
    ]
    return {
        path: [module.encode()],
        path.with_suffix(".npy"): _array(job),
        path.with_suffix(".dck"): deck.fragment(job, unit, _LISTED),
    }


def _array(job: ExportJob) -> Iterator[bytes]:
    """Yield a .npy file of the outputs in TRNSYS's units. NumPy does not read the words that follow the array."""
    header, shape = io.BytesIO(), (len(job.dates) * 1440 // job.step, len(OUTPUTS))
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": shape})
    yield header.getvalue()
    for block in job.blocks():
        values = deck.columns(block)
        yield np.stack([values[output.name] * output.factor for output in OUTPUTS], axis=1).astype("<f8").tobytes()
    yield f"\n{job.mark.words} {job.mark.text('type3157')}\n".encode()
