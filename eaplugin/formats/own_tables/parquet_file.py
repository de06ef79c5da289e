"""eaplugin's own Parquet file. The facts are JSON in its metadata, under the key "eaplugin"."""

import errno
import io
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from eaplugin import provenance
from eaplugin.errors import InputError
from eaplugin.formats.own_tables.contents import facts_of, frames_of, is_unchanged, reading_of, site_in, unit_of
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.timeline import Reading
from eaplugin.marked_files import NEAR_AN_END
from eaplugin.messages import Message
from eaplugin.writing import ExportJob, Writer

_CHUNK_BYTES = 1 << 24


def _zoned_time(utc_offset: float) -> pl.Expr:
    """Parquet needs a zone's name. Only whole hours have one without daylight saving; other offsets get UTC."""
    utc = (pl.col("time") - pl.duration(minutes=round(utc_offset * 60))).dt.replace_time_zone("UTC")
    if utc_offset % 1 != 0:
        return utc
    return utc.dt.convert_time_zone(f"Etc/GMT{-int(utc_offset):+}")  # these names count westward


def _write_in(folder: Path, job: ExportJob) -> Path:
    """Write each block as a file and then join them, so that the whole table is never in memory."""
    parts = []
    for index, frame in enumerate(frames_of(job)):
        part = folder / str(index)
        frame.with_columns(_zoned_time(job.site.utc_offset)).write_parquet(part, compression="uncompressed")
        parts.append(part)
    units = {name: unit_of(name) for name in frame.columns if unit_of(name)}
    facts = json.dumps({"units": units} | facts_of(job, "parquet"))
    whole = folder / "whole"
    pl.scan_parquet(parts, glob=False).sink_parquet(whole, metadata={"eaplugin": facts})
    return whole


def _chunks(job: ExportJob) -> Iterator[bytes]:
    """The metadata, and so the mark, is at the file's end. It must lie whole in the last chunk."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            whole = _write_in(Path(folder), job)
        except pl.exceptions.ComputeError as error:  # how polars reports a full disk
            raise OSError(errno.EIO, Message("own_tables.temporary_folder_failed", cause=str(error))) from None
        last_chunk_start = whole.stat().st_size - NEAR_AN_END
        yield b""  # so that the last chunk of a short file is not also the first
        with whole.open("rb") as stream:
            while stream.tell() < last_chunk_start:
                yield stream.read(min(_CHUNK_BYTES, last_chunk_start - stream.tell()))
            yield stream.read()


def _recognises(file: InputFile) -> bool:
    return file.head.startswith(b"PAR1")


def _read(file: InputFile, request: Request) -> Reading:
    """Its pages have no checksums of their own, so a file that has changed is not trusted."""
    if not is_unchanged(file):
        raise InputError(Message("own_tables.foreign_parquet", name=file.name))
    with file.open() as stream:
        content = stream.read()
    facts = json.loads(pl.read_parquet_metadata(io.BytesIO(content))["eaplugin"])
    provenance.read(file.name, facts["format"])  # refuses a newer layout
    frame = pl.read_parquet(content)
    utc_minutes = frame["time"].dt.epoch("s").to_numpy() // 60
    ends = utc_minutes + round(60 * site_in(file.name, facts).utc_offset)
    return reading_of(file, facts, ends, frame.columns, lambda label: frame[label].cast(pl.Float64).to_numpy())


READER = Reader(_recognises, _read)
WRITER = Writer(lambda job, path: {path: _chunks(job)}, takes_surfaces=True)
