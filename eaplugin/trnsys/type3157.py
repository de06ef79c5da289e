"""TRNSYS Type 3157 calls a Python module. Ours is a copy of module_template.py, which reads the .npy file beside it."""

import io
import keyword
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from eaplugin.errors import InputError
from eaplugin.files import packaged
from eaplugin.messages import Message
from eaplugin.trnsys import deck
from eaplugin.trnsys.outputs import NUMBERED_OUTPUTS, OUTPUTS, output_values
from eaplugin.weather import MINUTES_A_DAY
from eaplugin.writing import ExportJob, Files, Writer


def _check_module_name(path: Path) -> None:
    name = path.stem
    is_taken = keyword.iskeyword(name) or name in sys.stdlib_module_names or name == "numpy"
    if path.suffix != ".py" or not name.isascii() or not name.isidentifier() or is_taken:
        raise InputError(Message("trnsys.bad_module_name", name=path.name))


def _module(job: ExportJob) -> bytes:
    """Return the template with this job's settings, under comments that say what the weather is."""
    settings = {
        "START_HOUR": deck.start_hour(job),
        "STEP_MINUTES": job.step,
        "REPEATS": len(job.dates) in (365, 366),
        "KINDS": tuple(output.kind for output in OUTPUTS),
    }
    code = packaged("trnsys/module_template.py").read_text(encoding="utf-8")
    for name, value in settings.items():
        code = re.sub(rf"(?m)^({name}\b.* = ).*$", rf"\g<1>{value!r}", code, count=1)
    comments = ["Weather for TRNSYS Type 3157.", "", *deck.comment_lines(job), job.mark.text("type3157")]
    return ("".join(f"# {line}\n" for line in comments) + code).encode()


def _array(job: ExportJob) -> Iterator[bytes]:
    """Yield a .npy file of the outputs in TRNSYS's units. NumPy does not read the mark that follows the array."""
    shape = (len(job.dates) * MINUTES_A_DAY // job.step, len(OUTPUTS))
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": shape})
    yield header.getvalue()
    for block in job.blocks():
        values = output_values(block)
        rows = np.stack([values[output.name] * output.factor for output in OUTPUTS], axis=1)
        yield rows.astype("<f8").tobytes()
    yield f"\n{job.mark.words} {job.mark.text('type3157')}\n".encode()


def _files(job: ExportJob, path: Path) -> Files:
    _check_module_name(path)
    parameters = deck.parameters(
        (0, "Mode"), (1, "Number of inputs"), (len(OUTPUTS), "Number of outputs"), (1, "Iterative mode")
    )
    unit = ["UNIT 2 TYPE 3157 Weather", *parameters, "INPUTS 1", "0,0\t\t! Not used", "0", "LABELS 1", f'"{path.name}"']
    return {
        path: [_module(job)],
        path.with_suffix(".npy"): _array(job),
        path.with_suffix(".dck"): deck.fragment(job, unit, NUMBERED_OUTPUTS),
    }


WRITER = Writer(_files, deck.leap_year_cautions)
