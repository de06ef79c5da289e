import pytest
from helpers import epw_text, jma_text, made_up_weather, write

from eaplugin import WeatherProvider


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EAPLUGIN_ENERGYPLUS", raising=False)
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")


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
