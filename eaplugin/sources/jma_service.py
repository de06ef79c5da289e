"""A station's observed year from JMA. It is downloaded once, and then kept in the cache as JMA sent it."""

import datetime as dt
import os
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path

from eaplugin.errors import InputError
from eaplugin.files import written_whole
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.messages import Message
from eaplugin.sources.jma_download import ADDRESS, ServiceError, download
from eaplugin.sources.place import Place
from eaplugin.sources.stations import JAPAN_UTC_OFFSET, find_station

CACHE_VARIABLE = "EAPLUGIN_CACHE"
CACHE_VERSION = 1

_JMA_NUMBER = re.compile(r"s?(?P<wmo>47\d{3})|a?(?P<block>\d{4})")
_LAST_HOUR_STARTS = 23 * 60  # minutes after midnight


def jma_number(place: Place) -> str:
    """Return the service's name for a station: s and a WMO number, or a and an AMeDAS block number."""
    if place.station:
        return place.station.jma_number
    number = _JMA_NUMBER.fullmatch(unicodedata.normalize("NFKC", place.name or "").lower())
    if number and place.site:
        return f"s{number['wmo']}" if number["wmo"] else f"a{number['block']}"
    if number:
        raise InputError(Message("jma_service.number_needs_site", name=place.name))
    if place.name and not place.site:
        find_station(place.name)  # raises an error that suggests similar names
    raise InputError(Message("jma_service.needs_station"))


def cache_folder() -> Path:
    """Return the folder of the downloads."""
    from platformdirs import user_cache_path

    root = os.environ.get(CACHE_VARIABLE) or user_cache_path("eaplugin", appauthor=False)
    return Path(root) / f"jma-{CACHE_VERSION}"


def downloaded_year(place: Place, year: int, read: Callable[[Path], Reading]) -> Reading:
    """Return a station's year from the cache, after downloading it if need be. The current year ends yesterday."""
    from filelock import FileLock

    cached = _CachedYear(jma_number(place), year, read)
    reading = cached.if_whole()
    if reading is not None:
        return reading
    folder = cached.path.parent
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / ".lock"):
            if cached.if_whole() is None:  # another process may have downloaded it meanwhile
                cached.store(download(cached.number, cached.first, cached.last, folder / ".last-request"))
    except OSError as error:
        raise InputError(
            Message("jma_service.cache_not_writable", folder=folder, cause=error.strerror, variable=CACHE_VARIABLE)
        ) from None
    except ServiceError as error:
        raise InputError(
            Message(
                "jma_service.download_by_hand",
                year=year,
                station=place.station or place.name,
                cause=error.message,
                address=ADDRESS,
                first=cached.first,
                last=cached.last,
            )
        ) from None
    return cached.read_whole(cached.path)


class _CachedYear:
    """The place of one station's year in the cache."""

    def __init__(self, number: str, year: int, read: Callable[[Path], Reading]) -> None:
        today_in_japan = dt.datetime.now(dt.timezone(dt.timedelta(hours=JAPAN_UTC_OFFSET))).date()
        end_of_year = dt.date(year, 12, 31)
        self.number = number
        self.first = dt.date(year, 1, 1)
        self.last = min(end_of_year, today_in_japan - dt.timedelta(days=1))
        if self.last < self.first:
            raise InputError(Message("jma_service.future_year", year=year))
        unfinished = "" if self.last == end_of_year else f"_to_{self.last:%m%d}"
        self.path = cache_folder() / f"{number}_{year}{unfinished}.csv"
        self._read = read

    def read_whole(self, file: Path) -> Reading:
        """Read a file that must hold every hour of the year."""
        reading = self._read(file)
        if (reading.starts[0], reading.starts[-1]) != (midnight(self.first), midnight(self.last) + _LAST_HOUR_STARTS):
            raise InputError(Message("jma_service.other_days", first=self.first, last=self.last))
        return reading

    def if_whole(self) -> Reading | None:
        """Return the year, unless its file is absent or damaged."""
        try:
            return self.read_whole(self.path)
        except InputError:
            return None

    def store(self, content: bytes) -> None:
        """Let a download into the cache only once it has been read."""
        trial = self.path.with_name(".from-jma.csv")
        try:
            with written_whole(trial) as stream:
                stream.write(content)
            self.read_whole(trial)
            trial.replace(self.path)
        except InputError as error:
            raise ServiceError(Message("jma_service.unusable_file", cause=error.message)) from None
        finally:
            trial.unlink(missing_ok=True)
