"""The .stat file beside an EPW.

EnergyPlus reads it for the mean wind by which it scales a wind turbine's, and for the climate in its tabular reports.
Its text is kept with the EPW's header, so that it goes wherever the weather goes.
"""

import dataclasses
from pathlib import Path

from eaplugin.files import unreadable
from eaplugin.ingest.reading import InputFile
from eaplugin.messages import Message
from eaplugin.provenance import Origin

_KEY = "STAT"
#: This encoding gives each byte one character, so the file comes back as it was, whatever its own is.
_BYTE_FOR_BYTE = "latin-1"


def with_statistics(origin: Origin, epw: Path) -> Origin:
    """Return an origin that holds the .stat file beside an EPW, if there is one."""
    for path in (epw.with_suffix(".stat"), epw.with_suffix(".STAT")):
        if path.is_file():
            try:
                text = path.read_bytes().decode(_BYTE_FOR_BYTE)
            except OSError as error:
                raise unreadable(Message("epw.statistics_file"), path, error) from None
            return dataclasses.replace(origin, header={**origin.header, _KEY: (text,)})
    return origin


def with_packed_statistics(origin: Origin, epw: InputFile) -> Origin:
    """Do the same for an EPW in an archive."""
    statistics = epw.beside(".stat") if epw.beside else None
    if statistics is None:
        return origin
    with statistics.open() as stream:
        text = stream.read().decode(_BYTE_FOR_BYTE)
    return dataclasses.replace(origin, header={**origin.header, _KEY: (text,)})


def without_statistics(origin: Origin) -> Origin:
    """Return an origin for values that the .stat file does not describe."""
    header = {key: line for key, line in origin.header.items() if key != _KEY}
    return dataclasses.replace(origin, header=header)


def statistics_of(origin: Origin) -> bytes | None:
    """Return the content of the .stat file that lay beside the weather's EPW."""
    if _KEY not in origin.header:
        return None
    (text,) = origin.header[_KEY]
    return text.encode(_BYTE_FOR_BYTE)
