"""eaplugin's own CSV and Parquet: every element with its remark, which read back without loss.

Both have a column `time`, the end of each interval with its offset from UTC, and the same facts about the weather: in
lines that start with # above the CSV's header, and in the Parquet file's metadata.
"""

import csv
import dataclasses
import errno
import io
import json
import re
import tempfile
from collections.abc import Callable, Hashable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from eaplugin import provenance as mark
from eaplugin.errors import InputError
from eaplugin.formats.logger.stamps import parse_stamps
from eaplugin.ingest.text import Rows, Text, as_cell, csv_bytes
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.provenance import Origin
from eaplugin.weather import ELEMENTS, STEPS, Array, Integers, Remark, Site
from eaplugin.writing import ExportJob

_TIME = "the end of each interval; W/m2 and lx are its means, mm and s its sums, and the rest hold at that time"
_REMARKS = "; ".join(f"{remark.value} {remark.name.lower().replace('_', ' ')}" for remark in Remark)
_PLACE = ("latitude", "longitude", "elevation", "utc_offset")


def _facts(job: ExportJob, layout: str) -> dict[str, str]:
    site = {key: str(value) for key, value in dataclasses.asdict(job.site).items()}
    said = {"weather": f"{job.statement}.", "notes": " ".join(job.origin.notes), "credit": job.origin.credit}
    rows = {
        "step": str(job.step),
        "holidays": "Japan" * job.origin.japanese_holidays,
        "time": _TIME,
        "remarks": _REMARKS,
    }
    return said | site | rows | {"format": job.mark.text(layout)}


def _unit(column: str) -> str:
    if column in ELEMENTS:
        return ELEMENTS[column].unit
    if column == "poa_remark" or not column.startswith("poa_"):
        return ""
    return "lx" if column.startswith("poa_illuminance") else "W/m2"


def _frames(job: ExportJob) -> Iterator[pl.DataFrame]:
    """Yield the blocks with their local stamps. Past New Year a typical year's count on, as in `frame`."""
    done = 0
    for block in job.blocks():
        first = midnight(job.dates[0]) + done if job.origin.typical else midnight(block.first_day)
        done += len(block.table) * job.step
        ends = (first + job.step * np.arange(1, len(block.table) + 1)).astype("datetime64[m]").astype("datetime64[ms]")
        remarks = {f"{name}_remark": column.to_numpy() for name, column in block.remarks.items()}
        values = {str(name): column.to_numpy() for name, column in block.table.items()}
        yield pl.DataFrame({"time": ends} | values | remarks, nan_to_null=True)


def csv_chunks(job: ExportJob) -> Iterator[bytes]:
    """Yield the CSV, in UTF-8 with the mark that Excel needs if any letter is not ASCII."""
    hours, minutes = divmod(round(abs(job.site.utc_offset) * 60), 60)
    spelling = f"%Y-%m-%dT%H:%M:%S{'-' if job.site.utc_offset < 0 else '+'}{hours:02}:{minutes:02}"
    for index, frame in enumerate(_frames(job)):
        if index == 0:
            facts = [[f"# {key}", as_cell(value)] for key, value in _facts(job, "csv").items()]
            head = io.StringIO()
            csv.writer(head, lineterminator="\n").writerows(
                [*facts, ["# unit", *map(_unit, frame.columns[1:])], frame.columns]
            )
            yield head.getvalue().encode("utf-8" if head.getvalue().isascii() else "utf-8-sig")
        yield csv_bytes(frame.with_columns(pl.col("time").dt.to_string(spelling)))


def parquet_chunks(job: ExportJob) -> Iterator[bytes]:
    """Yield the Parquet file, made a block at a time in a temporary folder."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            whole = _write_parquet(job, Path(folder))
        except pl.exceptions.ComputeError as error:  # how polars reports a full disk
            raise OSError(errno.EIO, f"in the temporary folder, {error}") from None
        with whole.open("rb") as stream:
            body = max(whole.stat().st_size - mark.NEAR_AN_END, 0)
            yield b""  # the mark is in the last chunk, however short the file
            while stream.tell() < body:
                yield stream.read(min(1 << 24, body - stream.tell()))
            yield stream.read()


def _write_parquet(job: ExportJob, folder: Path) -> Path:
    ahead = job.site.utc_offset
    utc = (pl.col("time") - pl.duration(minutes=round(ahead * 60))).dt.replace_time_zone("UTC")
    time = utc.dt.convert_time_zone(f"Etc/GMT{-int(ahead):+}") if ahead % 1 == 0 else utc
    parts, whole = [], folder / "whole"
    for index, frame in enumerate(_frames(job)):
        parts.append(folder / str(index))
        frame.with_columns(time).write_parquet(parts[-1], compression="uncompressed")
    units = {name: _unit(name) for name in frame.columns if _unit(name)}
    facts = json.dumps({"units": units} | _facts(job, "parquet"))
    pl.scan_parquet(parts, glob=False).sink_parquet(whole, metadata={"eaplugin": facts})
    return whole


def is_csv(text: Text) -> bool:
    """Say whether a text is eaplugin's CSV."""
    return any("[eaplugin-csv " in line for line in text.lines[:40])


def is_parquet(head: bytes) -> bool:
    """Say whether a file is Parquet."""
    return head.startswith(b"PAR1")


def read_csv(text: Text) -> Reading:
    """Read the CSV, also after a spreadsheet has saved it."""
    head = range(min(len(text.lines), 60))
    facts = dict(filter(None, (_fact(text, index) for index in head)))
    lines = [[cell.casefold() for cell in text.fields(index)] for index in head]
    line = next((index for index, cells in enumerate(lines) if "time" in cells), None)
    if line is None:
        raise InputError(f"{text.name} lacks the line of column names, of which one is time.")
    labels = lines[line]
    rows = Rows(text, line + 1, len(labels) + 1)
    rows.refuse(rows.widths < len(labels), "the row is cut short")
    rows.refuse((rows.strings(len(labels)) != "").to_numpy(), "the row has more values than the header has names")
    site = _site(text.name, facts)
    stamps = parse_stamps(rows.strings(labels.index("time")), rows.refuse)
    ends = np.round(stamps.seconds / 60 + (0 if stamps.ahead is None else 60 * (site.utc_offset - stamps.ahead)))
    rows.refuse_disorder(ends)
    return _reading(
        text.path, facts, ends.astype(np.int64), labels, lambda name: rows.numbers(labels.index(name), name)
    )


def _fact(text: Text, line: int) -> tuple[str, str] | None:
    """Read a line that starts with #. A program that changes the rows' separator may have left this line's."""
    found = re.match(r'"?# *(\w+)"?([,;\t|]|$)', text.lines[line])
    if found is None:
        return None
    cells = dataclasses.replace(text, separator=found[2] or ",").fields(line)
    return found[1].casefold(), ",".join(cells[1:]).removeprefix("'")


def read_parquet(path: Path) -> Reading:
    """Read the Parquet file. Its pages have no checks of their own, so one that has changed is not trusted."""
    if not mark.is_as_written(path):
        raise InputError(
            f"{path.name} is a Parquet file, but eaplugin did not write it, or it is damaged or has changed since. "
            "Save it as CSV, or give it to WeatherProvider.from_frame."
        )
    with path.open("rb") as stream:
        facts = json.loads(pl.read_parquet_metadata(stream)["eaplugin"])
        mark.read(path.name, facts["format"])
        stream.seek(0)
        frame = pl.read_parquet(stream)
    ends = frame["time"].dt.epoch("s").to_numpy() // 60 + round(60 * _site(path.name, facts).utc_offset)
    if (np.diff(ends) <= 0).any():
        raise InputError(f"The times in {path.name} go back at New Year. Export the year from January to December.")
    return _reading(path, facts, ends, frame.columns, lambda name: frame[name].cast(pl.Float64).to_numpy())


def _site(name: str, facts: Mapping[str, str]) -> Site:
    try:
        latitude, longitude, elevation, zone = (float(facts[key].replace(",", ".")) for key in _PLACE)
        if abs(latitude) <= 90 and abs(longitude) <= 180 and -500 <= elevation <= 9000 and -12 <= zone <= 14:
            return Site(
                facts["name"], latitude, longitude, elevation, zone, facts["region"], facts["country"], facts["wmo"]
            )
    except (KeyError, ValueError, AttributeError):
        pass
    raise InputError(
        f"{name} should give its place as eaplugin wrote it: name, {', '.join(_PLACE)}, region, country, wmo."
    )


def _reading(
    path: Path, facts: Mapping[str, str], ends: Integers, labels: list[str], column: Callable[[str], Array]
) -> Reading:
    name = path.name
    ours = mark.read(name, str(facts.get("format")))
    step = next((step for step in STEPS if str(step) == facts.get("step")), None)
    if ours is None or step is None or (ends % step).any() or abs(ends).max() > 280 * 366 * 1440:
        raise InputError(f"{name} should give its format and its step as eaplugin wrote them, and keep to that step.")
    if ends[-1] % 1440:
        raise InputError(f"{name} ends within a day, at {np.datetime64(int(ends[-1]), 'm')}. It may be cut short.")
    values = {label: column(label) for label in labels if label in ELEMENTS}
    if not values:
        raise InputError(f"{name} has no column of weather.")
    remarks = {}
    for label in values:
        codes = column(f"{label}_remark") if f"{label}_remark" in labels else np.full(len(ends), np.nan)
        remarks[label] = np.where(np.isin(codes, list(Remark)), codes, ours.least_remark).astype(np.int8)
    finished = mark.is_as_written(path) and bool((np.diff(ends) == step).all())
    origin = Origin(
        name, ours.nature, str(facts.get("credit")), ours.typical, bool(facts.get("holidays")), finished=finished
    )
    return Reading(_site(name, facts), origin, step, ends - step, values, remarks)


def with_attributes(reading: Reading, attributes: Mapping[Hashable, Any]) -> Reading:
    """Keep a provider's own DataFrame from coming back as observed."""
    ours = mark.read(reading.origin.name, str(attributes.get("mark")))
    if ours is None:
        return reading
    origin = dataclasses.replace(ours.origin(reading.origin), credit=str(attributes.get("credit")))
    remarks = dict.fromkeys(reading.values, np.full(len(reading.starts), ours.least_remark, dtype=np.int8))
    return dataclasses.replace(reading, origin=origin, remarks=remarks)
