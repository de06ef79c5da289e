"""Asking JMA's download service for a station's hours, with the restraint that JMA asks for.

The service has no official interface. The form below follows a public client's notes of November 2026.
"""

import datetime as dt
import json
import os
import time
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from eaplugin._version import __version__
from eaplugin.errors import EapluginError
from eaplugin.messages import Message

if TYPE_CHECKING:
    import httpx

ADDRESS = "https://www.data.jma.go.jp/risk/obsdl/"
ADDRESS_VARIABLE = "EAPLUGIN_JMA_URL"
PAUSE = 3.0  # s between requests, from all processes together
#: JMA's own page allows no more than this in one request: stations x elements x hours.
MOST_VALUES = 44_000

_TRIES = 3
_LONGEST_WAIT = 60.0  # s
_CONNECTION_TIMEOUT, _ANSWER_TIMEOUT = 15, 120  # s
_LARGEST_ANSWER = 20 << 20  # bytes
_ASKING_FOR_A_PAUSE = (429, 503)  # HTTP statuses
_TOO_LARGE = 413
#: The service's codes for the elements that any station may have, and for those of observatories only.
_ELEMENTS = (201, 101, 501, 401, 301, 604, 605, 612)
_OBSERVATORY_ELEMENTS = (610, 601, 607, 704)
_HOURLY = "9"


class ServiceError(EapluginError):
    """Why the service gave no file."""


class TooLargeError(ServiceError):
    """The service would take a request for fewer days."""


def most_days(number: str) -> int:
    """Return how many days of a station one request may ask for. Wind counts twice, for its speed and direction."""
    return MOST_VALUES // (24 * (len(_elements_of(number)) + 1))


class Connection:
    """A visit to the service, which begins with the first download and ends with the first failure."""

    def __init__(self, last_request: Path) -> None:
        """The file `last_request` is touched at each request of any process."""
        self._last_request = last_request
        self._client: httpx.Client | None = None
        self._failure: ServiceError | None = None

    def close(self) -> None:
        """End the visit."""
        if self._client is not None:
            self._client.close()

    def check_usable(self) -> None:
        """Raise the error with which the visit has failed, if it has."""
        if self._failure is not None:
            raise self._failure

    def give_up(self, error: ServiceError) -> NoReturn:
        """Raise an error, and make no more requests."""
        self._failure = ServiceError(error.message)
        raise self._failure from None

    def download(self, number: str, first: dt.date, last: dt.date) -> bytes:
        """Return the service's CSV of some days."""
        import httpx

        self.check_usable()
        try:
            return self._ask(_form(number, first, last))
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            self.give_up(ServiceError(Message("jma_service.unreachable", cause=str(error) or type(error).__name__)))
        except TooLargeError:
            raise
        except ServiceError as error:
            self.give_up(error)

    def _ask(self, form: dict[str, str]) -> bytes:
        import httpx

        base = httpx.URL((os.environ.get(ADDRESS_VARIABLE) or ADDRESS).rstrip("/") + "/")
        page = base.join("index.php")
        if self._client is None:
            self._client = _new_client()
            _send(self._client, self._client.build_request("GET", page), self._last_request)  # it sets a cookie
        headers = {"Origin": f"{base.scheme}://{base.netloc.decode()}", "Referer": str(page)}
        request = self._client.build_request("POST", base.join("show/table"), data=form, headers=headers)
        answer, content = _send(self._client, request, self._last_request)
        if "attachment" not in answer.headers.get("Content-Disposition", ""):
            raise _refusal(content)
        return content


def _new_client() -> "httpx.Client":
    """Make a client, which takes its proxy and its certificates from the environment."""
    import httpx

    timeout = httpx.Timeout(_ANSWER_TIMEOUT, connect=_CONNECTION_TIMEOUT)
    try:
        return httpx.Client(headers={"User-Agent": f"eaplugin/{__version__}"}, timeout=timeout)
    except (ImportError, OSError, ValueError, httpx.InvalidURL) as error:
        raise ServiceError(Message("jma_service.network_settings", cause=str(error))) from None


def _elements_of(number: str) -> tuple[int, ...]:
    return _ELEMENTS + _OBSERVATORY_ELEMENTS if number.startswith("s") else _ELEMENTS


def _form(number: str, first: dt.date, last: dt.date) -> dict[str, str]:
    lists = {
        "stationNumList": [number],
        "elementNumList": [[str(element), ""] for element in _elements_of(number)],
        "ymdList": [str(part) for part in (first.year, last.year, first.month, last.month, first.day, last.day)],
        "option": {"list": ["obs"], "nyear": 0},
        "jikantaiList": [],
    }
    form = {key: json.dumps(value, separators=(",", ":")) for key, value in lists.items()}
    form |= {"aggrgPeriod": _HOURLY, "interAnnualType": "1", "downloadFlag": "true"}
    form |= dict.fromkeys(("rmkFlag", "disconnectFlag", "csvFlag", "ymdLiteral"), "1")
    form |= dict.fromkeys(("youbiFlag", "fukenFlag", "kijiFlag", "jikantaiFlag"), "0")
    return form


def _refusal(page: bytes) -> ServiceError:
    """Say what a page that came in place of the file means."""
    text = page.decode("utf-8", "replace") + page.decode("cp932", "replace")
    if "許容範囲を超過" in text:
        return TooLargeError(Message("jma_service.too_large"))
    if "メンテナンス" in text:
        return ServiceError(Message("jma_service.maintenance"))
    if "やり直してください" in text:
        return ServiceError(Message("jma_service.rejected"))
    return ServiceError(Message("jma_service.page_not_file"))


def _send(client: "httpx.Client", request: "httpx.Request", last_request: Path) -> tuple["httpx.Response", bytes]:
    """Send a request when its turn has come. Asked to slow down, wait and try twice more; on any refusal, stop."""
    wait = PAUSE
    for attempt in range(1, _TRIES + 1):
        if last_request.exists():
            since_last = time.time() - last_request.stat().st_mtime
            time.sleep(min(max(wait - since_last, 0), wait))
        try:
            answer = client.send(request, stream=True)
            content = _content(answer)
        finally:
            last_request.touch()
        if answer.status_code == 200:
            return answer, content
        if answer.status_code == _TOO_LARGE:
            raise TooLargeError(Message("jma_service.too_large"))
        if answer.status_code not in _ASKING_FOR_A_PAUSE:
            raise ServiceError(Message("jma_service.status", status=answer.status_code))
        retry_after = answer.headers.get("Retry-After", "")
        wait = max(PAUSE * 3**attempt, int(retry_after) if retry_after.isdecimal() else 0)
        if retry_after and wait > _LONGEST_WAIT:
            break
    raise ServiceError(Message("jma_service.busy", status=answer.status_code))


def _content(answer: "httpx.Response") -> bytes:
    content = b""
    for chunk in answer.iter_bytes(1 << 20):
        content += chunk
        if len(content) > _LARGEST_ANSWER:
            raise ServiceError(Message("jma_service.answer_too_large"))
    return content
