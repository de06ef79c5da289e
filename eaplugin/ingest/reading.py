"""What every reader is given: an `InputFile`, and the user's `Request`. It returns a `Reading`.

A format's module ends with `READER = Reader(...)`, and a row of formats/registry.py names that.
"""

import datetime as dt
import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol, Self

from eaplugin.errors import InputError, check_choice
from eaplugin.ingest.packing import HEAD_BYTES, Opener, opened
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.weather import Array, Site

if TYPE_CHECKING:
    from eaplugin.ingest.text import Text

#: A file's place and the user's are taken for the same within this distance.
SAME_PLACE_KM = 50


class NotWeatherError(InputError):
    """The file is of no known format. In a folder it is skipped."""


class NotTextError(NotWeatherError):
    """The file is empty or binary, so it is of no text format."""


class OtherPlaceError(InputError):
    """The file is of another place than the one asked for. In a folder it is skipped."""


class PlacelessError(InputError):
    """A file does not say where it is from, and neither does the user."""


@dataclass(frozen=True)
class InputFile:
    """A file to read. It need not be on disk: it may be a member of an archive."""

    #: Its name without folders, for messages.
    name: str
    #: `with file.open() as stream` gives its bytes from the start, with gzip unpacked.
    open: Opener
    #: Only for a reader that needs the files beside it. None if the file is not on disk.
    path: Path | None = None
    #: For a member of an archive: returns the member that has the same name but another ending, such as ".stat".
    beside: "Callable[[str], InputFile | None] | None" = None
    #: For a sheet of a workbook: the rows of its sheets of notes, which may state the place, the clock or the units.
    notes_beside: Sequence[Sequence[str]] = ()

    @classmethod
    def on_disk(cls, path: Path) -> Self:
        """Return the file at a path. Nothing is read yet."""
        return cls(path.name, lambda: opened(path), path)

    @classmethod
    def in_memory(cls, name: str, content: bytes) -> Self:
        """Return a file that has some bytes as its content."""
        return cls(name, lambda: io.BytesIO(content))

    @property
    def ending(self) -> str:
        """The name's ending in lower case, such as ".csv"."""
        return Path(self.name).suffix.lower()

    @cached_property
    def head(self) -> bytes:
        """The first 256 KiB, which tell the format."""
        with self.open() as stream:
            return stream.read(HEAD_BYTES)

    @cached_property
    def text(self) -> "Text":
        """The file as text. A recogniser need not catch the `NotTextError` that a binary file raises."""
        from eaplugin.ingest.text import text_from  # imports polars, which a normal year does without

        head = self.head
        try:
            return text_from(self.name, head, self.open)
        except InputError as error:
            raise NotTextError(error.message) from None


class KnownStation(Protocol):
    """One of the stations that `eaplugin stations` lists. sources/stations.py describes each member."""

    @property
    def number(self) -> int: ...
    @property
    def ea_number(self) -> int: ...
    @property
    def kanji(self) -> str: ...
    @property
    def site(self) -> Site: ...
    @property
    def anemometer_height(self) -> float: ...
    @property
    def barometer_elevation(self) -> float: ...
    @property
    def observes_radiation(self) -> bool: ...
    @property
    def keys(self) -> tuple[str, ...]: ...
    def to_standard_heights(self, values: dict[str, Array]) -> dict[str, Array]: ...


class StationPeriod(Protocol):
    """A station as it was from some day on. sources/station_history.py describes each member."""

    @property
    def first_day(self) -> dt.date: ...
    @property
    def station(self) -> KnownStation: ...
    @property
    def sunshine_is_estimated(self) -> bool: ...


class AskedPlace(Protocol):
    """What --station, --site and --anemometer say. sources/place.py describes each member."""

    @property
    def name(self) -> str | None: ...
    @property
    def site(self) -> Site | None: ...
    @property
    def station(self) -> KnownStation | None: ...
    @property
    def anemometer(self) -> float | None: ...
    def station_named(self, name: str) -> KnownStation | None: ...
    def history_of(self, station: KnownStation) -> Sequence[StationPeriod]: ...
    def is_called(self, names: Iterable[object]) -> bool: ...
    def locate(self, what: str, utc_offset: float | None = None) -> tuple[Site, tuple[str, ...]]: ...


def asked_site(place: AskedPlace) -> Site | None:
    """Return the site of the user's --site, or else of --station, if either gives one."""
    if place.site is not None:
        return place.site
    station = place.station
    return station.site if station else None


@dataclass(frozen=True)
class Layout:
    """What a user says of a table: its labels and units by our names, its clock, and where its stamps stand."""

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    time_zone: str | None = None
    stamps: str | None = None

    def __post_init__(self) -> None:
        check_choice("stamps", self.stamps or "end", ("end", "start"))


@dataclass(frozen=True)
class Request:
    """What the user said of the place and the table, and the means to look up stations."""

    place: AskedPlace
    layout: Layout
    #: Returns the station with an EA number, a WMO number or a name, or None.
    station_called: Callable[[int | str], KnownStation | None]
    #: Returns the place of a name, of (latitude, longitude, elevation, UTC offset), and of an anemometer's height.
    new_place: Callable[[str | None, Sequence[float], float | None], AskedPlace]

    def with_wind_at_10_m(self, reading: Reading) -> Reading:
        """Move the wind from the user's anemometer to 10 m, for a file that does not give the height itself."""
        if "wind_speed" not in reading.values:
            return reading
        if self.place.anemometer is None:
            note = Message("user_files.wind_taken_at_10_m", name=reading.origin.name)
            return reading.noting(note)
        return reading.with_wind_from(self.place.anemometer).described(options=["--anemometer"])


class Preference(IntEnum):
    """The kinds of file in the data folder, the best first."""

    MINUTE_FILE = 0
    HOURLY_FILE = 1
    #: A year may be split among several downloads, by period or by element.
    DOWNLOAD = 2


class Holding(NamedTuple):
    """What a file in the data folder holds of the place that is asked for."""

    preference: Preference
    #: Decides among files of the same preference. The lowest is taken.
    rank: tuple[int, ...]
    #: None stands for a standard year.
    years: frozenset[int | None]


@dataclass(frozen=True)
class Reader:
    """How a format is recognised and read."""

    #: Says from the file's `head` or `text` whether it is of this format. It must be quick.
    recognises: Callable[[InputFile], bool]
    read: Callable[[InputFile, Request], Reading]
    #: True if `read` takes the user's place into account, to choose a station or to locate the file. Otherwise the
    #: file is taken to state its place, and is refused if the user names another.
    uses_place: bool = False
    #: Only for formats that the data folder serves: says from the header what the file holds of the place, or None.
    survey: Callable[[InputFile, Request], Holding | None] | None = None
