"""Downloads, against a server of our own that behaves as the notes on JMA's service say."""

import json
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

import pytest
from helpers import cli, jma_text, write
from pandas.testing import assert_frame_equal

from eaplugin import InputError, WeatherProvider
from eaplugin.sources import jma_download, jma_service

FILE = {"Content-Disposition": "attachment; filename=data.csv"}


@pytest.fixture
def service(monkeypatch, leap_jma):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.answer(200, {"Set-Cookie": "session=abc; Path=/"}, b"<html>", {})

        def do_POST(self):
            form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
            self.answer(*(server.answers.pop(0) if server.answers else (200, FILE, leap_jma.read_bytes())), form)

        def answer(self, status, headers, body, form):
            server.seen.append(
                (time.monotonic(), self.path, self.headers, {key: value[0] for key, value in form.items()})
            )
            self.send_response(status)
            for pair in ({"Content-Length": len(body)} | headers).items():
                self.send_header(*pair)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.seen, server.answers = [], []
        server.base = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("EAPLUGIN_JMA_URL", f"{server.base}/risk/obsdl/")
        monkeypatch.setattr(jma_download, "PAUSE", 0.05)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def cached():
    return [path.name for path in jma_service.cache_folder().glob("*.csv")]


def test_a_year_is_asked_for_once_as_the_notes_say(service, leap_jma):
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: WeatherProvider.from_station("東京", 60, year=2020), range(2))
    (_, page, _, _), (_, path, headers, form) = service.seen
    assert (page, path) == ("/risk/obsdl/index.php", "/risk/obsdl/show/table")
    assert (headers["Cookie"], headers["Origin"], headers["Referer"]) == (
        "session=abc",
        service.base,
        service.base + page,
    )
    assert (form["stationNumList"], form["aggrgPeriod"], form["downloadFlag"]) == ('["s47662"]', "9", "true")
    assert json.loads(form["ymdList"]) == ["2020", "2020", "1", "12", "1", "31"]
    assert ["610", ""] in json.loads(form["elementNumList"]) and len(
        json.loads(form["elementNumList"])
    ) * 8784 < 200_000
    for weather in (first, second):
        assert_frame_equal(weather.source.table, WeatherProvider.from_file(leap_jma).source.table)
    assert cached() == ["s47662_2020.csv"]


def test_the_command_waits_three_seconds_between_requests(service):
    done = cli("inspect", "--station", 3630, "--year", 2020)
    assert done.returncode == 0 and "Japan Meteorological Agency" in done.stdout, done.stderr
    assert service.seen[1][0] - service.seen[0][0] >= 2.95


def test_the_data_folder_comes_first_even_in_parts(service, leap_table, tmp_path):
    write(tmp_path / "data" / "a.csv", jma_text(leap_table[:"2020-06-30 11:00"]), "cp932")
    write(tmp_path / "data" / "b.csv", jma_text(leap_table["2020-06-30 06:00":]), "cp932")
    write(tmp_path / "data" / "c.csv", jma_text(leap_table, "札幌"), "cp932")
    weather = WeatherProvider.from_station(3630, year=2020, data_dir="data")
    assert weather.source.days == 366 and "a.csv and 1 more file" in weather.description and not service.seen


def test_another_station_works_by_its_number_and_site(service, leap_table):
    service.answers = [(200, FILE, jma_text(leap_table, "世田谷").encode("cp932"))]
    with pytest.raises(InputError, match="add its --site"):
        WeatherProvider.from_station("0368", year=2020)
    weather = WeatherProvider.from_station("0368", site="35.627,139.62,35", year=2020)
    form = service.seen[1][3]
    assert form["stationNumList"] == '["a0368"]' and "610" not in form["elementNumList"]
    assert (weather.site.name, weather.site.elevation) == ("世田谷", 35)


def test_slowing_down_is_obeyed_and_a_damaged_cache_is_replaced(service):
    service.answers = [(429, {}, b""), (503, {}, b"")]
    WeatherProvider.from_station(3630, year=2020)
    assert len(service.seen) == 4
    path = jma_service.cache_folder() / cached()[0]
    path.write_bytes(path.read_bytes()[:50_000])
    assert WeatherProvider.from_station(3630, year=2020).source.days == 366 and len(service.seen) == 6


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ([(403, {}, b"")], "status 403"),
        ([(429, {}, b"")] * 3, "status 429, which asks for a pause"),
        ([(503, {"Retry-After": "3600"}, b"")], "status 503"),
        ([(200, {}, "<p>メンテナンス中</p>".encode())], "under maintenance"),
        ([(200, {}, "<p>許容範囲を超過</p>".encode("cp932"))], "too large"),
        ([(200, {}, "<p>やり直してください</p>".encode())], "rejected"),
        ([(200, FILE, b"<html>")], "file cannot be used"),
        ([(200, FILE | {"Content-Length": 9999}, b"cut")], "cannot be reached"),
    ],
)
def test_a_failure_says_how_to_download_by_hand_and_leaves_no_cache(service, answers, message):
    service.answers = list(answers)
    with pytest.raises(InputError, match=f"{message}.*by hand.*時別値"):
        WeatherProvider.from_station(3630, year=2020)
    assert len(service.seen) == 1 + len(answers) and not cached()


def test_the_wrong_year_is_not_taken(service):
    with pytest.raises(InputError, match="does not run from 2019-01-01"):
        WeatherProvider.from_station(3630, year=2019)
    with pytest.raises(InputError, match="not been observed yet"):
        WeatherProvider.from_station(3630, year=2199)


def test_offline_a_real_year_is_never_replaced(tmp_path):
    done = cli("export", "--station", 3630, "--year", 2020, "--out", "a.epw")
    assert done.returncode == 2 and "cannot be reached" in done.stderr and "by hand" in done.stderr
    assert not list(tmp_path.iterdir())
