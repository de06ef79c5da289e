"""A local server that behaves as JMA's download service is described to, with its limit on the size of a request."""

import datetime as dt
import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

import numpy as np
import pandas as pd

from eaplugin.ingest.compass import JAPANESE_POINTS
from eaplugin.sources.station_lookup import find_station

FILE = {"Content-Disposition": "attachment; filename=data.csv"}
TOO_LARGE = (200, {}, "<p>許容範囲を超過</p>".encode("cp932"))
WIND = "301"
#: The service's code, its heading, our column, and the factor to JMA's unit.
ELEMENTS = {
    "201": ("気温(℃)", "temp_air", 1),
    "101": ("降水量(mm)", "precipitation", 1),
    "501": ("積雪(cm)", "snow_depth", 1),
    "401": ("日照時間(時間)", "sunshine_duration", 1 / 3600),
    "604": ("蒸気圧(hPa)", "vapour_pressure", 0.01),
    "605": ("相対湿度(％)", "relative_humidity", 1),
    "612": ("露点温度(℃)", "temp_dew", 1),
    "610": ("日射量(MJ/㎡)", "ghi", 0.0036),
    "601": ("現地気圧(hPa)", "pressure", 0.01),
    "607": ("雲量(10分比)", "total_sky_cover", 1),
    "704": ("視程(km)", "visibility", 1),
}


def download_of(table, name, codes=(*ELEMENTS, WIND)):
    """A table, indexed by each hour's start, in JMA's layout. What it lacks is empty, with quality 0."""
    ends = table.index + pd.Timedelta(hours=1)
    headings = [("", "年月日時", "", "")]
    columns = [
        [f"{y}/{m}/{d} {h}:00:00" for y, m, d, h in zip(ends.year, ends.month, ends.day, ends.hour, strict=True)]
    ]

    def values(column):
        return table[column].to_numpy() if column in table else np.full(len(table), np.nan)

    for code in codes:
        if code == WIND:
            labels = [("", ""), ("", "品質情報"), ("風向", ""), ("風向", "品質情報"), ("", "均質番号")]
            headings += [(name, "風速(m/s)", *label) for label in labels]
            winds = zip(values("wind_speed").tolist(), values("wind_direction").tolist(), strict=True)
            columns.append(
                [f"{v},8,{JAPANESE_POINTS[round(d / 22.5) - 1]},8,1" if v == v else ",0,,0,1" for v, d in winds]
            )
        else:
            heading, column, factor = ELEMENTS[code]
            headings += [(name, heading, "", label) for label in ("", "品質情報", "均質番号")]
            columns.append([f"{v},8,1" if v == v else ",0,1" for v in (values(column) * factor).round(2).tolist()])
    lines = map(",".join, [*zip(*headings, strict=True), *zip(*columns, strict=True)])
    return "\r\n".join(["ダウンロードした時刻：2025/01/01 00:00:00", "", *lines, ""]).encode("cp932")


class Service(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.base = f"http://127.0.0.1:{self.server_port}"
        self.limit = 44_000
        #: Each station's table, or its name and its table, by its number in the service.
        self.tables = {}
        #: Answers that are given first, in place of the usual ones. None stands for a usual one.
        self.answers = []
        #: The time, path, headers and form of each request.
        self.seen = []

    @property
    def asked(self):
        """The station, and the first and last day, of each request for a file."""
        return [_asked_in(form) for *_, form in self.seen if form]

    def usual_answer(self, form):
        number, first, last = _asked_in(form)
        codes = [code for code, _ in json.loads(form["elementNumList"])]
        if len(codes) * 24 * ((last - first).days + 1) > self.limit:
            return TOO_LARGE
        if number not in self.tables:
            return 200, {}, "<p>やり直してください</p>".encode()
        entry = self.tables[number]
        name, table = entry if isinstance(entry, tuple) else (find_station(number).kanji, entry)
        return 200, FILE, download_of(table[str(first) : str(last)], name, codes)


def _asked_in(form):
    first_year, last_year, first_month, last_month, first_day, last_day = map(int, json.loads(form["ymdList"]))
    (number,) = json.loads(form["stationNumList"])
    return number, dt.date(first_year, first_month, first_day), dt.date(last_year, last_month, last_day)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.seen.append((time.monotonic(), self.path, self.headers, {}))
        self.answer(200, {"Set-Cookie": "session=abc; Path=/"}, b"<html>")

    def do_POST(self):
        server = self.server
        fields = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        form = {key: value[0] for key, value in fields.items()}
        server.seen.append((time.monotonic(), self.path, self.headers, form))
        self.answer(*((server.answers.pop(0) if server.answers else None) or server.usual_answer(form)))

    def answer(self, status, headers, body):
        self.send_response(status)
        for pair in ({"Content-Length": len(body)} | headers).items():
            self.send_header(*pair)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def serving(monkeypatch):
    """Run a service, and make it the one that eaplugin asks, without the pauses."""
    with Service() as server:
        monkeypatch.setenv("EAPLUGIN_JMA_URL", f"{server.base}/risk/obsdl/")
        monkeypatch.setattr("eaplugin.sources.jma_download.PAUSE", 0.001)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
