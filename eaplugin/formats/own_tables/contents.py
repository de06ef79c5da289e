"""What eaplugin's CSV and Parquet files both hold, and how that becomes a `Reading` again.

The column `time` is the end of each interval, with its offset from UTC. The facts about the weather are texts with
keys: the CSV has them in lines that start with #, and the Parquet file in its metadata.
"""

import dataclasses
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, BinaryIO, cast

import numpy as np
import polars as pl

from eaplugin import marked_files, provenance
from eaplugin.errors import InputError
from eaplugin.formats import ground_temperatures
from eaplugin.formats.common.dates import date_parts, years_counted_on
from eaplugin.formats.common.place import SITE_LIMITS, is_within_limits
from eaplugin.ingest.reading import InputFile
from eaplugin.ingest.timeline import Reading, day_numbers, midnight
from eaplugin.messages import Message
from eaplugin.periods import stamps_count_on
from eaplugin.provenance import Mark, Origin
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, STEPS, Array, Codes, Integers, Remark, Site
from eaplugin.writing import ExportJob

_MEANING_OF_TIME = (
    "the end of each interval; W/m2 and lx are its means, mm and s its sums, and the rest hold at that time"
)
_MEANING_OF_REMARKS = "; ".join(f"{remark.value} {remark.name.lower().replace('_', ' ')}" for remark in Remark)
_MEANING_OF_GROUND = (
    f"temp_ground_DEPTH (m) is {ground_temperatures.METHOD}; it is empty if the source is shorter than a year"
)
_SITE_TEXTS = ("name", "region", "country", "wmo")
#: pandas' stamps reach 292 years from 1970.
_FARTHEST_MINUTE = 280 * 366 * MINUTES_A_DAY


def facts_of(job: ExportJob, layout: str) -> dict[str, str]:
    """Return what a file says of its weather. `layout` is "csv" or "parquet"."""
    return {
        "weather": f"{job.statement}.",
        "notes": " ".join(job.origin.notes),
        "credit": job.origin.credit,
        **{key: str(value) for key, value in dataclasses.asdict(job.site).items()},
        "step": str(job.step),
        "holidays": "Japan" if job.origin.japanese_holidays else "",
        "time": _MEANING_OF_TIME,
        "remarks": _MEANING_OF_REMARKS,
        "ground": _MEANING_OF_GROUND,
        "format": job.mark.text(layout),
    }


def unit_of(column: str) -> str:
    """Return a column's unit, or "" for the time and the remarks."""
    if column in ELEMENTS:
        return ELEMENTS[column].unit
    if column.startswith("poa_illuminance"):
        return "lx"
    if column.startswith("poa_") and column != "poa_remark":
        return "W/m2"
    if column.startswith("temp_ground_") and column != "temp_ground_remark":
        return "C"
    return ""


def frames_of(job: ExportJob) -> Iterator[pl.DataFrame]:
    """Yield the blocks with their stamps in local time."""
    count_on = stamps_count_on(job.source, job.days)
    next_start = midnight(job.dates[0])
    daily_ground = ground_temperatures.daily_ground(job.source)
    ground_remark = Remark.SYNTHESIZED if job.origin.nature == "synthetic" else Remark.ESTIMATED
    for block in job.blocks():
        start = next_start if count_on else midnight(block.first_day)
        ends = start + job.step * np.arange(1, len(block.table) + 1)
        next_start = int(ends[-1])
        time = {"time": ends.astype("datetime64[m]").astype("datetime64[ms]")}
        values = {str(name): column.to_numpy() for name, column in block.table.items()}
        remarks = {f"{name}_remark": column.to_numpy() for name, column in block.remarks.items()}
        ground = ground_temperatures.ground_columns(job.source, daily_ground, block)
        remark_of_ground = {"temp_ground_remark": np.full(len(ends), ground_remark, dtype=np.int8)}
        yield pl.DataFrame(time | values | remarks | ground | remark_of_ground, nan_to_null=True)


def is_unchanged(file: InputFile) -> bool:
    """Say whether eaplugin wrote a file, and nobody has changed it since."""
    if file.path is not None:
        return marked_files.is_as_written(file.path)
    with file.open() as stream:
        return marked_files.stream_is_as_written(cast(BinaryIO, stream))


def site_in(name: str, facts: Mapping[str, str]) -> Site:
    """Return the site that the facts of the file `name` give. A spreadsheet may have written decimal commas."""
    error = InputError(Message("own_tables.bad_site", name=name, keys=[*SITE_LIMITS, *_SITE_TEXTS]))
    try:
        numbers = {key: float(facts[key].replace(",", ".")) for key in SITE_LIMITS}
        texts = {key: facts[key] for key in _SITE_TEXTS}
    except (KeyError, ValueError, AttributeError):
        raise error from None
    if not all(is_within_limits(part, number) for part, number in numbers.items()):
        raise error
    fields: dict[str, Any] = {**numbers, **texts}
    return Site(**fields)


def counted_on(ends: Integers) -> Integers:
    """Return stamps [minutes since 1970] that rise, also where an export of one real year starts that year again.

    From there on, the rows keep their months and days, but count as the next year's. Other stamps stay as they are.
    """
    going_back = np.flatnonzero(np.diff(ends) <= 0)
    if len(going_back) != 1:
        return ends
    days = (ends - 1) // MINUTES_A_DAY  # midnight ends the day before it
    year, month, day = date_parts(days)
    new_days, no_such_date = day_numbers(years_counted_on(year[0], month, day), month, day)
    goes_on_next_day = np.diff(new_days)[going_back[0]] == 1
    if no_such_date.any() or not goes_on_next_day:
        return ends
    return ends + (new_days - days) * MINUTES_A_DAY


def reading_of(
    file: InputFile, facts: Mapping[str, str], ends: Integers, labels: Sequence[str], column: Callable[[str], Array]
) -> Reading:
    """Return a file's weather. `ends` are local minutes since 1970, and `column` gives the numbers under a label."""
    mark = provenance.read(file.name, str(facts.get("format")))
    step = next((step for step in STEPS if str(step) == facts.get("step")), None)
    if mark is None or step is None:
        raise InputError(Message("own_tables.no_format_or_step", name=file.name))
    _check_times(file.name, ends, step)
    starts_year_again = bool((np.diff(ends) <= 0).any())
    ends = counted_on(ends)
    values = {label: column(label) for label in labels if label in ELEMENTS}
    if not values:
        raise InputError(Message("own_tables.no_elements", name=file.name))

    remarks = {}
    for element in values:
        label = f"{element}_remark"
        codes = column(label) if label in labels else np.full(len(ends), np.nan)
        remarks[element] = _valid_remarks(codes, mark)
    has_every_row = bool((np.diff(ends) == step).all())
    origin = Origin(
        file.name,
        mark.nature,
        credit=str(facts.get("credit")),
        typical=mark.typical or starts_year_again,
        japanese_holidays=bool(facts.get("holidays")),
        finished=is_unchanged(file) and has_every_row,
    )
    if starts_year_again:
        origin = origin.noting(Message("own_tables.starts_year_again", name=file.name))
    return Reading(site_in(file.name, facts), origin, step, ends - step, values, remarks)


def _check_times(name: str, ends: Integers, step: int) -> None:
    if (ends % step != 0).any() or np.abs(ends).max() > _FARTHEST_MINUTE:
        raise InputError(Message("own_tables.off_the_step", name=name, step=step))
    if ends[-1] % MINUTES_A_DAY != 0:
        last = np.datetime64(int(ends[-1]), "m")
        raise InputError(Message("own_tables.ends_within_a_day", name=name, last=str(last)))


def _valid_remarks(codes: Array, mark: Mark) -> Codes:
    """A value whose remark is lost gets the one that the file's mark gives."""
    return np.where(np.isin(codes, list(Remark)), codes, mark.least_remark).astype(np.int8)


def with_attributes(reading: Reading, attributes: Mapping[Hashable, Any]) -> Reading:
    """Heed the mark in a DataFrame's `attrs`, so that a provider's own frame does not come back as observed."""
    mark = provenance.read(reading.origin.name, str(attributes.get("mark")))
    if mark is None:
        return reading
    origin = dataclasses.replace(mark.origin(reading.origin), credit=str(attributes.get("credit")))
    least = np.full(len(reading.starts), mark.least_remark, dtype=np.int8)
    remarks = {element: np.maximum(reading.remarks.get(element, least), least) for element in reading.values}
    return dataclasses.replace(reading, origin=origin, remarks=remarks)
