"""Downloading a station's year from JMA: once, and with the restraint that JMA asks for.

The service has no official interface. The form below follows a public client's notes of November 2026.
"""

import datetime as dt
import json
import os
import re
import time
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from eaplugin._version import __version__
from eaplugin.errors import InputError
from eaplugin.files import written_whole
from eaplugin.ingest.timeline import Reading, midnight
from eaplugin.sources.place import Place
from eaplugin.sources.stations import find_station

if TYPE_CHECKING:
    import httpx

ADDRESS = "https://www.data.jma.go.jp/risk/obsdl/"
ADDRESS_VARIABLE, CACHE_VARIABLE = "EAPLUGIN_JMA_URL", "EAPLUGIN_CACHE"
CACHE_VERSION = 1
PAUSE = 3.0  # s between requests, from all processes together
_TRIES, _LONGEST_WAIT, _LARGEST = 3, 60.0, 20 << 20
_EVERYWHERE, _OFFICES_ONLY = (201, 101, 501, 401, 301, 604, 605, 612), (610, 601, 607, 704)
_REFUSALS = {
    "許容範囲を超過": "it says that the request is too large",
    "メンテナンス": "it is under maintenance",
    "やり直してください": "it rejected the request",
}


class _ServiceError(Exception):
    """Why the service gave no file."""


def jma_number(place: Place) -> str:
    """Return the service's name for a station: s and a WMO number, or a and an AMeDAS block number."""
    if station := place.station:
        return f"s{station.site.wmo}"
    found = re.fullmatch(r"s?(47\d{3})|a?(\d{4})", unicodedata.normalize("NFKC", place.name or "").lower())
    if found and place.site:
        return f"s{found[1]}" if found[1] else f"a{found[2]}"
    if found:
        raise InputError(
            f"{place.name} is not one of the 48 stations. If it is a JMA number, add its --site LAT,LON,ELEVATION."
        )
    if place.name and not place.site:
        find_station(place.name)
    raise InputError("A real year needs a --station: one of the 48, or a JMA number (47605, a0366) with its --site.")


def cache_folder() -> Path:
    """Return the folder of the downloads, which are kept as JMA sent them."""
    from platformdirs import user_cache_path

    return Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("eaplugin", False)) / f"jma-{CACHE_VERSION}"


def downloaded_year(place: Place, year: int, read: Callable[[Path], Reading]) -> Reading:
    """Return a station's year from the cache, after downloading it if need be. This year's ends yesterday."""
    from filelock import FileLock

    number = jma_number(place)
    yesterday = dt.datetime.now(dt.timezone(dt.timedelta(hours=9))).date() - dt.timedelta(days=1)
    first, last = dt.date(year, 1, 1), min(dt.date(year, 12, 31), yesterday)
    if last < first:
        raise InputError(f"{year} has not been observed yet.")
    path = cache_folder() / f"{number}_{year}{'' if last.month * last.day == 372 else f'_to_{last:%m%d}'}.csv"

    def whole(file: Path) -> Reading:
        reading = read(file)
        if (reading.starts[0], reading.starts[-1]) != (midnight(first), midnight(last) + 23 * 60):
            raise InputError(f"it does not run from {first} to {last}")
        return reading

    def cached() -> Reading | None:
        try:
            return whole(path)
        except InputError:  # absent or damaged
            return None

    if reading := cached():
        return reading
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.parent / ".lock"):
            if not cached():
                _store(_download(number, first, last, path.parent / ".last-request"), path, whole)
    except OSError as error:
        raise InputError(
            f"Cannot write the cache {path.parent}: {error.strerror}. {CACHE_VARIABLE} names another folder."
        ) from None
    except _ServiceError as error:
        raise InputError(
            f"{year} at {place.station or place.name} is neither in the data folder nor in the cache, and JMA's "
            f"service did not give it: {error}. Download it by hand: at {ADDRESS} choose the station, 時別値, the "
            f"elements 気温, 相対湿度, 風向・風速, 全天日射量, 日照時間, 降水量 and 現地気圧, and {first} to {last}. "
            "Then give the CSV as --weather."
        ) from None
    return whole(path)


def _store(content: bytes, path: Path, check: Callable[[Path], Reading]) -> None:
    """Let a download into the cache only once it has been read."""
    trial = path.with_name(".download.csv")
    try:
        with written_whole(trial) as stream:
            stream.write(content)
        check(trial)
        trial.replace(path)
    except InputError as error:
        raise _ServiceError(
            f"its file cannot be used ({str(error).replace(trial.name, 'the file').rstrip('.')})"
        ) from None
    finally:
        trial.unlink(missing_ok=True)


def _download(number: str, first: dt.date, last: dt.date, clock: Path) -> bytes:
    import httpx

    base = httpx.URL((os.environ.get(ADDRESS_VARIABLE) or ADDRESS).rstrip("/") + "/")
    page = base.join("index.php")
    elements = _EVERYWHERE + _OFFICES_ONLY * number.startswith("s")
    lists = {
        "stationNumList": [number],
        "elementNumList": [[str(element), ""] for element in elements],
        "ymdList": [str(part) for part in (first.year, last.year, first.month, last.month, first.day, last.day)],
        "option": {"list": ["obs"], "nyear": 0},
        "jikantaiList": [],
    }
    form = {key: json.dumps(value, separators=(",", ":")) for key, value in lists.items()}
    form |= {"aggrgPeriod": "9", "interAnnualType": "1", "downloadFlag": "true"}
    form |= dict.fromkeys(("rmkFlag", "disconnectFlag", "csvFlag", "ymdLiteral"), "1")
    form |= dict.fromkeys(("youbiFlag", "fukenFlag", "kijiFlag", "jikantaiFlag"), "0")
    headers = {"Origin": f"{base.scheme}://{base.netloc.decode()}", "Referer": str(page)}
    try:
        with httpx.Client(
            headers={"User-Agent": f"eaplugin/{__version__}"}, timeout=httpx.Timeout(120, connect=15)
        ) as client:
            _ask(client, client.build_request("GET", page), clock)
            answer, content = _ask(
                client, client.build_request("POST", base.join("show/table"), data=form, headers=headers), clock
            )
    except httpx.HTTPError as error:
        raise _ServiceError(f"it cannot be reached ({str(error) or type(error).__name__})") from None
    if "attachment" not in answer.headers.get("Content-Disposition", ""):
        said = "".join(content.decode(encoding, "replace") for encoding in ("utf-8", "cp932"))
        raise _ServiceError(
            next((why for words, why in _REFUSALS.items() if words in said), "it sent a page, not a file")
        )
    return content


def _ask(client: "httpx.Client", request: "httpx.Request", clock: Path) -> tuple["httpx.Response", bytes]:
    """Send a request when its turn has come. Asked to slow down, wait and try twice more; on any refusal, stop."""
    wait = PAUSE
    for attempt in range(1, _TRIES + 1):
        if clock.exists():
            time.sleep(min(max(clock.stat().st_mtime + wait - time.time(), 0), wait))
        try:
            answer, content = client.send(request, stream=True), b""
            for chunk in answer.iter_bytes(1 << 20):
                if len(content := content + chunk) > _LARGEST:
                    raise _ServiceError("its answer is far larger than a year's")
        finally:
            clock.touch()
        if answer.status_code == 200:
            return answer, content
        asked = answer.headers.get("Retry-After", "")
        wait = max(PAUSE * 3**attempt, int(asked) if asked.isdecimal() else 0)
        if answer.status_code not in (429, 503) or (wait > _LONGEST_WAIT and asked):
            break
    busy = ", which asks for a pause; try later" if answer.status_code in (429, 503) else ""
    raise _ServiceError(f"it answered with status {answer.status_code}{busy}")
