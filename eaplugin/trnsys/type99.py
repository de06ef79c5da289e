"""TRNSYS Type 99 reads a file with a header of keywords, and works out the sun and tilted surfaces itself."""

from pathlib import Path
from typing import NamedTuple

from eaplugin.trnsys import deck
from eaplugin.trnsys.outputs import NUMBERED_OUTPUTS, data_file
from eaplugin.writing import ExportJob, Files, Writer, negated


class _Variable(NamedTuple):
    """A line <var> of the header."""

    keyword: str
    output: str
    #: 1 to interpolate between rows, 0 not to.
    interp: int
    #: 0 for a value at the row's time, -1 for a mean that ends there.
    samp: int


_VARIABLES = (
    _Variable("IBEAM_H", "beam_horizontal", interp=0, samp=-1),
    _Variable("IDIFF_H", "dhi", interp=0, samp=-1),
    _Variable("TAMB", "temp_air", interp=1, samp=0),
    _Variable("RHUM", "relative_humidity", interp=1, samp=0),
    _Variable("WSPEED", "wind_speed", interp=1, samp=0),
    _Variable("WDIR", "wind_direction", interp=0, samp=0),
    _Variable("udef1", "pressure", interp=1, samp=0),
    _Variable("udef2", "sky_temperature", interp=0, samp=-1),
    _Variable("udef3", "global_illuminance", interp=0, samp=-1),
    _Variable("udef4", "rain_rate", interp=0, samp=-1),
)
#: The Type's own outputs: number, meaning and unit.
_TYPE_OUTPUTS = (
    *NUMBERED_OUTPUTS[:4],  # temperature, humidity, wind speed and wind direction
    (5, "udef1: pressure", "Pa"),
    (6, "udef2: effective sky temperature", "C"),
    (7, "udef3: illuminance on the horizontal", "lx"),
    (8, "udef4: precipitation rate", "mm/h"),
    (10, "Solar zenith angle", "degrees"),
    (11, "Solar azimuth", "degrees"),
    (12, "Total radiation on the horizontal", "kJ/h.m2"),
    (13, "Beam radiation on the horizontal", "kJ/h.m2"),
    (14, "Sky diffuse radiation on the horizontal", "kJ/h.m2"),
    (18, "Total radiation on the surface", "kJ/h.m2"),
    (19, "Beam radiation on the surface", "kJ/h.m2"),
    (20, "Sky diffuse radiation on the surface", "kJ/h.m2"),
    (22, "Angle of incidence on the surface", "degrees"),
)


def _header(job: ExportJob) -> list[str]:
    """Type 99's longitude is negative to the east."""
    interval = job.step / 60
    variables = [
        f"<var> {variable.keyword} <col> {column} <interp> {variable.interp} <add> 0 <mult> 1 <samp> {variable.samp}"
        for column, variable in enumerate(_VARIABLES, 1)
    ]
    return [
        "<userdefined>",
        *(f"! {line}" for line in deck.comment_lines(job)),
        f"! {job.lost_facts}",
        f"! {job.mark.text('type99')}",
        f"<longitude> {negated(job.site.longitude)}",
        f"<latitude> {job.site.latitude}",
        f"<gmt> {job.site.utc_offset:g}",
        f"<interval> {interval!r}",
        f"<firsttime> {deck.start_hour(job) + interval!r}",
        *variables,
        "<data>",
    ]


def _files(job: ExportJob, path: Path) -> Files:
    deck.check_data_name(path)
    unit = [
        "UNIT 2 TYPE 99 Weather",
        *deck.parameters((deck.LOGICAL_UNIT, "Logical unit"), (4, "Sky model: Perez"), (1, "Tracking mode: fixed")),
        "INPUTS 3",
        "0,0\t\t! Ground reflectance",
        "0,0\t\t! Slope of the surface",
        "0,0\t\t! Azimuth of the surface",
        "0.2 0 0",
        f'ASSIGN "{path.name}" {deck.LOGICAL_UNIT}',
    ]
    return {
        path: data_file(job, deck.encoded(_header(job)), [variable.output for variable in _VARIABLES]),
        path.with_suffix(".dck"): deck.fragment(job, unit, _TYPE_OUTPUTS),
    }


WRITER = Writer(_files, deck.leap_year_cautions)
