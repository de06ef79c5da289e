import os
import shutil
import socket

import pytest
from helpers import epw_text, jma_text, made_up_weather, write

from eaplugin import WeatherProvider


@pytest.fixture(scope="session")
def _closed_port():
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        yield ours.getsockname()[1]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, tmp_path_factory, monkeypatch, _closed_port):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EAPLUGIN_ENERGYPLUS", raising=False)
    monkeypatch.delenv("EAPLUGIN_DATA", raising=False)
    monkeypatch.setenv("EAPLUGIN_LANG", "en")
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")
    # No test may reach JMA or the user's cache: the service's address is a port of ours on which nothing listens.
    monkeypatch.setenv("EAPLUGIN_JMA_URL", f"http://127.0.0.1:{_closed_port}/")
    monkeypatch.setenv("EAPLUGIN_CACHE", str(tmp_path_factory.mktemp("cache")))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture(scope="session")
def tokyo():
    return WeatherProvider.from_station(3630)


@pytest.fixture(scope="session")
def leap_table():
    return made_up_weather("2020-01-01", 366)


@pytest.fixture(scope="session")
def leap_epw(tmp_path_factory, leap_table):
    return write(tmp_path_factory.mktemp("weather") / "leap.epw", epw_text(leap_table))


@pytest.fixture(scope="session")
def leap_jma(tmp_path_factory, leap_table):
    return write(tmp_path_factory.mktemp("weather") / "tokyo_2020.csv", jma_text(leap_table), "cp932")


@pytest.fixture
def from_text(tmp_path):
    """Make a provider of a file's text."""

    def load(text, step=60, encoding="utf-8", **options):
        return WeatherProvider.from_file(write(tmp_path / "source.txt", text, encoding), step, **options)

    return load


@pytest.fixture
def open_page():
    """Open a file in Chromium, and give the page once its plots are drawn. Errors and requests fail the test."""
    from playwright.sync_api import sync_playwright

    browser = os.environ.get("EAPLUGIN_BROWSER") or shutil.which("chromium") or shutil.which("chromium-browser")
    if browser is None:
        pytest.skip("no chromium is on PATH, and EAPLUGIN_BROWSER names none")
    quiet = [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]
    trouble = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser, args=quiet).new_page(offline=True)
        page.on("pageerror", trouble.append)
        page.on("dialog", trouble.append)
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("request", lambda request: request.url.startswith("http") and trouble.append(request.url))

        def show(path):
            page.goto(path.resolve().as_uri(), timeout=120_000)
            page.wait_for_selector(".plot:last-of-type .main-svg", timeout=120_000)
            return page

        yield show
    assert not trouble
