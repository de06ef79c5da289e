"""NREL's National Solar Radiation Database (PSM 3 and 4): radiation from satellites, and the rest from a reanalysis."""

from eaplugin.formats.sam import reader as sam_reader
from eaplugin.ingest.reading import InputFile, Reader, Request
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message


def _recognises(file: InputFile) -> bool:
    line = sam_reader.facts_line(file.text)
    return line is not None and sam_reader.facts_of(file.text, line).get("source", "").upper() == "NSRDB"


def _read(file: InputFile, request: Request) -> Reading:
    return sam_reader.read_layout(file.text, request, "modelled", Message("formats.credit_nsrdb"))


READER = Reader(_recognises, _read)
