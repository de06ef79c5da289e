"""TRNSYS Type 9 reads plain columns. The file has W/m2, and the deck's multipliers turn that into kJ/h.m2."""

from pathlib import Path

from eaplugin.trnsys import deck
from eaplugin.trnsys.outputs import NUMBERED_OUTPUTS, OUTPUTS, Output, data_file
from eaplugin.writing import ExportJob, Files, Writer


def _header(job: ExportJob) -> list[str]:
    names = " ".join(output.name for output in OUTPUTS)
    units = " ".join(output.unit if output.factor == 1 else "W/m2" for output in OUTPUTS)
    return [f"! {line}" for line in (*deck.comment_lines(job), job.mark.text("type9"), names, units)]


def _mode(job: ExportJob) -> tuple[int, str]:
    """Mode 6 skips rows to reach a start within the year, so it suits only a file that begins on 1 January."""
    if deck.start_hour(job) == 0:
        return 6, "Mode: the first row ends the year's first step"
    return 3, "Mode: the first row ends the simulation's first step"


def _column_parameters(output: Output) -> list[tuple[object, str]]:
    """Only states are interpolated. An angle is not, because Type 9 does not know that it wraps round."""
    is_state = output.kind == "state"
    return [
        (1 if is_state else -1, f"Interpolate or not: {output.name}"),
        (f"{output.factor:g}", "Multiplier"),
        (0, "Addend"),
        (1 if is_state else 0, "Average (0) or instantaneous (1)"),
    ]


def _files(job: ExportJob, path: Path) -> Files:
    deck.check_data_name(path)
    header = _header(job)
    parameters = deck.parameters(
        _mode(job),
        (len(header), "Header lines to skip"),
        (len(OUTPUTS), "Values to read"),
        (repr(job.step / 60), "Interval [h]"),
        *(parameter for output in OUTPUTS for parameter in _column_parameters(output)),
        (deck.LOGICAL_UNIT, "Logical unit"),
        (-1, "Free format"),
    )
    unit = ["UNIT 2 TYPE 9 Weather", *parameters, f'ASSIGN "{path.name}" {deck.LOGICAL_UNIT}']
    return {
        path: data_file(job, deck.encoded(header), [output.name for output in OUTPUTS]),
        path.with_suffix(".dck"): deck.fragment(job, unit, NUMBERED_OUTPUTS),
    }


WRITER = Writer(_files, deck.leap_year_cautions)
