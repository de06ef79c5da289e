"""A station's observed year from JMA. It is downloaded once, in parts, and then kept in the cache as one file.

jma-1/s47662_2020.csv                       a whole year
jma-1/s47662_2026_to_0630.csv               the current year
jma-1/parts/s47662_2020_0101_0501.csv       what an unfinished download has so far
"""

import datetime as dt
import logging
import math
import os
import re
import unicodedata
from pathlib import Path

from eaplugin.errors import InputError, system_cause
from eaplugin.files import written_whole
from eaplugin.formats.jma.download import JmaFile
from eaplugin.formats.jma.joining import joined
from eaplugin.ingest.reading import InputFile, Layout
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.messages import Message
from eaplugin.sources.data_folder import last_observed_day
from eaplugin.sources.jma_download import ADDRESS, Connection, ServiceError, TooLargeError, most_days
from eaplugin.sources.place import Place
from eaplugin.sources.station_history import periods_of
from eaplugin.sources.station_lookup import find_station
from eaplugin.sources.user_files import read_file
from eaplugin.weather import Integers

CACHE_VARIABLE = "EAPLUGIN_CACHE"
CACHE_VERSION = 1

_JMA_NUMBER = re.compile(r"s?(?P<wmo>47\d{3})|a?(?P<block>\d{4})")
_LAST_HOUR_STARTS = 23 * 60  # minutes after midnight
_A_DAY = dt.timedelta(days=1)
#: A refused request is not halved below this. A year would take too many requests.
_FEWEST_DAYS = 7

_log = logging.getLogger(__name__)


def jma_number(place: Place) -> str:
    """Return the service's name for a station: s and a WMO number, or a and an AMeDAS block number."""
    if place.station:
        return place.station.jma_number
    number = _JMA_NUMBER.fullmatch(unicodedata.normalize("NFKC", place.name or "").lower())
    if number and place.site:
        return f"s{number['wmo']}" if number["wmo"] else f"a{number['block']}"
    if place.name and not place.site:
        try:
            find_station(place.name)
        except InputError as error:
            if number and error.code != "place.unclear_number":
                raise InputError(Message("jma_service.number_needs_site", cause=error.message)) from None
            raise
    raise InputError(Message("jma_service.needs_station"))


def cache_folder() -> Path:
    """Return the folder of the downloads."""
    from platformdirs import user_cache_path

    root = os.environ.get(CACHE_VARIABLE) or user_cache_path("eaplugin", appauthor=False)
    return Path(root) / f"jma-{CACHE_VERSION}"


class Downloads:
    """The cache, and behind it one visit to the service. After the service has failed, it is not asked again."""

    def __init__(self) -> None:
        self._connection = Connection(cache_folder() / ".last-request")
        #: Shrinks when the service refuses a request as too large.
        self._most_days = 366

    def close(self) -> None:
        """End the visit."""
        self._connection.close()

    def year(self, place: Place, year: int) -> Reading:
        """Return a station's year, after downloading it if need be. The current year ends yesterday."""
        from filelock import FileLock

        cached = _CachedYear(place, year)
        reading = cached.if_whole()
        if reading is not None:
            return reading
        _check_opened(place, year)
        folder = cached.path.parent
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with FileLock(folder / ".lock"):
                if cached.if_whole() is None:  # another process may have downloaded it meanwhile
                    self._download(cached)
        except OSError as error:
            raise InputError(
                Message(
                    "jma_service.cache_not_writable", folder=folder, cause=system_cause(error), variable=CACHE_VARIABLE
                )
            ) from None
        except ServiceError as error:
            raise InputError(cached.why_not_here(error.message)) from None
        return cached.read_whole(cached.path)

    def _download(self, cached: "_CachedYear") -> None:
        parts = []
        first = cached.first
        while first <= cached.last:
            part, last = cached.part_from(first) or self._new_part(cached, first)
            parts.append(part)
            first = last + _A_DAY
        cached.store(joined(parts))

    def _new_part(self, cached: "_CachedYear", first: dt.date) -> tuple[JmaFile, dt.date]:
        """Ask for the next of the fewest equal parts that the rest of the year needs. Return it with its last day."""
        self._connection.check_usable()
        days_left = (cached.last - first).days + 1
        while True:
            requests = math.ceil(days_left / min(self._most_days, most_days(cached.number)))
            days = math.ceil(days_left / requests)
            last = first + (days - 1) * _A_DAY
            done = 1 - days_left / ((cached.last - cached.first).days + 1)
            _log.info(Message("jma_service.downloading", station=cached.label, first=first, last=last, done=done))
            try:
                content = self._connection.download(cached.number, first, last)
            except TooLargeError as error:
                if days < 2 * _FEWEST_DAYS:
                    self._connection.give_up(error)
                self._most_days = math.ceil(days / 2)
            else:
                return cached.store_part(content, first, last), last


def _check_opened(place: Place, year: int) -> None:
    """Spare the service a request for a year without hours. The observatories are older than their histories."""
    station = place.station
    if station is None or station.is_observatory:
        return
    since = min(period.first_day for period in periods_of(station) if "temp_air" in period.elements)
    if year < since.year:
        raise InputError(Message("jma_service.not_yet_open", station=str(station), year=year, since=since))


def _check_days(starts: Integers, first: dt.date, last: dt.date) -> None:
    if (starts[0], starts[-1]) != (midnight(first), midnight(last) + _LAST_HOUR_STARTS):
        raise InputError(Message("jma_service.other_days", first=first, last=last))


def _read_part(name: str, content: bytes, first: dt.date, last: dt.date) -> JmaFile:
    part = JmaFile(InputFile.in_memory(name, content).text)
    _check_days(part.hour_starts(), first, last)
    return part


class _CachedYear:
    """The place of one station's year, and of its parts, in the cache. Only what can be read is let in."""

    def __init__(self, place: Place, year: int) -> None:
        self.number = jma_number(place)
        self.label = str(place.station or place.name)
        self.first = dt.date(year, 1, 1)
        self.last = last_observed_day(year)
        if self.last < self.first:
            raise InputError(Message("jma_service.future_year", year=year))
        self._place = place
        self._stem = f"{self.number}_{year}"
        unfinished = "" if self.last == dt.date(year, 12, 31) else f"_to_{self.last:%m%d}"
        self.path = cache_folder() / f"{self._stem}{unfinished}.csv"
        self._parts_folder = cache_folder() / "parts"

    def read_whole(self, file: Path) -> Reading:
        """Read a file that must hold every hour of the year."""
        reading = read_file(file, self._place, Layout())
        _check_days(reading.starts, self.first, self.last)
        return reading

    def if_whole(self) -> Reading | None:
        """Return the year, unless its file is absent or damaged."""
        try:
            return self.read_whole(self.path)
        except InputError:
            return None

    def part_from(self, first: dt.date) -> tuple[JmaFile, dt.date] | None:
        """Return a kept part that begins on a day, with its last day. A damaged one counts as absent."""
        for path in self._parts_folder.glob(f"{self._stem}_{first:%m%d}_????.csv"):
            try:
                last = dt.date.fromisoformat(f"{first.year}{path.stem[-4:]}")
                return _read_part(path.name, path.read_bytes(), first, last), last
            except (InputError, ValueError):
                path.unlink()
        return None

    def store_part(self, content: bytes, first: dt.date, last: dt.date) -> JmaFile:
        """Keep an answer of the service as it came."""
        path = self._parts_folder / f"{self._stem}_{first:%m%d}_{last:%m%d}.csv"
        try:
            part = _read_part(path.name, content, first, last)
        except InputError as error:
            raise ServiceError(Message("jma_service.unusable_file", cause=error.message)) from None
        self._parts_folder.mkdir(exist_ok=True)
        with written_whole(path) as stream:
            stream.write(content)
        return part

    def store(self, content: bytes) -> None:
        """Keep the whole year. Its parts go in any case: if it cannot be read, one of them is at fault."""
        trial = self._parts_folder / self.path.name
        try:
            with written_whole(trial) as stream:
                stream.write(content)
            self.read_whole(trial)
            trial.replace(self.path)
        except InputError as error:
            self._drop_parts()
            raise ServiceError(Message("jma_service.unusable_file", cause=error.message)) from None
        self._drop_parts()

    def why_not_here(self, cause: str) -> Message:
        """Say that the download failed, and how to go on."""
        if self._kept_parts():
            cause = Message("jma_service.parts_kept", cause=cause)
        return Message(
            "jma_service.download_by_hand",
            year=self.first.year,
            station=self.label,
            cause=cause,
            address=ADDRESS,
            first=self.first,
            last=self.last,
        )

    def _kept_parts(self) -> list[Path]:
        return list(self._parts_folder.glob(f"{self._stem}*.csv"))

    def _drop_parts(self) -> None:
        for path in self._kept_parts():
            path.unlink()
