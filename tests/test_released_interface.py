"""Every name, parameter, flag and variable of release 0.1.0 still works."""

import http.server
import inspect
import json
import operator
import threading

import pytest
from command_line import command
from helpers import ROOT, epw_text, jma_text, made_up_weather, needs_engine, template, write

import eaplugin
from eaplugin import WeatherProvider
from eaplugin.cli.main import COMMANDS
from eaplugin.cli.parsing import parser_of

RELEASED = json.loads((ROOT / "tests" / "released" / "interface.json").read_bytes())
#: The defaults that were changed on purpose. docs/architecture.md names each.
IMPROVED_DEFAULTS = {"--separation": "learned"}
COLUMNS = """temp_air temp_dew relative_humidity pressure ghi dni dhi longwave_down ghi_extra dni_extra
global_illuminance direct_illuminance diffuse_illuminance zenith_luminance wind_speed wind_direction total_sky_cover
opaque_sky_cover precipitable_water snow_depth precipitation sunshine_duration solar_elevation solar_azimuth
visibility ceiling_height aerosol_optical_depth albedo"""


def as_recorded(parameter):
    star = "*" if parameter.kind is parameter.KEYWORD_ONLY else ""
    default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
    return star + parameter.name + default


def test_the_names_and_the_remark_codes():
    assert set(RELEASED["names"]) <= set(eaplugin.__all__)
    assert all(getattr(eaplugin, name) for name in eaplugin.__all__)
    assert {name: eaplugin.Remark[name] for name in RELEASED["remarks"]} == RELEASED["remarks"]
    assert issubclass(eaplugin.InputError, eaplugin.EapluginError)
    assert issubclass(eaplugin.SimulationError, eaplugin.EapluginError)


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_each_parameter_keeps_its_name_its_position_and_its_default(name):
    parameters = inspect.signature(operator.attrgetter(name)(eaplugin)).parameters
    today = [as_recorded(each) for each in parameters.values() if each.name != "self"]
    released = RELEASED["signatures"][name]
    positional = [each for each in released if not each.startswith("*")]
    assert today[: len(positional)] == positional
    assert set(released) <= set(today)
    assert all("=" in each for each in set(today) - set(released)), "a new parameter needs a default"
    if ".from_" in name:
        assert set(RELEASED["weather_keywords"]) <= set(parameters)


def test_the_members_of_a_provider_and_of_a_result(tokyo):
    assert (tokyo.site.name, tokyo.step, tokyo.seed, tokyo.notes) == ("Tokyo", 5, 0, ())
    assert isinstance(tokyo.site, eaplugin.Site) and isinstance(tokyo.source, eaplugin.Weather)
    source = tokyo.source
    assert (source.site, source.step, len(source.table), len(source.remarks)) == (tokyo.site, 60, 8760, 8760)
    assert set(COLUMNS.split()) <= set(tokyo.at("07-21 12:05").index)
    assert {"directory", "mode", "record"} <= set(inspect.signature(eaplugin.RunResult).parameters)


def default_of(parameter):
    default = parameter.to_info_dict()["default"]
    return None if default is None else str(default)


@pytest.mark.parametrize("name", RELEASED["commands"])
def test_each_flag_keeps_its_name_and_its_default(name):
    parameters = parser_of(COMMANDS[name].function).params
    today = {flag: default_of(each) for each in parameters for flag in each.opts}
    released = RELEASED["commands"][name]
    expected = {flag: IMPROVED_DEFAULTS.get(flag, default) for flag, default in released.items()}
    assert expected.items() <= today.items()


def test_the_version_flag():
    assert command("--version").stdout == f"eaplugin {eaplugin.__version__}\n"


# The variable EAPLUGIN_CACHE is in test_released.py.


def test_the_variable_for_the_data_folder(tmp_path, monkeypatch, leap_table):
    write(tmp_path / "data" / "tokyo_2020.csv", jma_text(leap_table), "cp932")
    monkeypatch.setenv("EAPLUGIN_DATA", str(tmp_path / "data"))
    assert WeatherProvider.from_station(3630, year=2020).source.table.temp_air.tolist() == leap_table.temp_air.tolist()


def test_the_variable_for_the_engine(tmp_path, monkeypatch, tokyo):
    monkeypatch.setenv("EAPLUGIN_ENERGYPLUS", str(tmp_path / "no-engine-here"))
    with pytest.raises(eaplugin.InputError, match="no-engine-here"):
        eaplugin.run("idf_templates/pv.idf", tokyo)


def test_the_variable_for_the_address_of_jma(monkeypatch):
    asked = []

    class Service(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with http.server.HTTPServer(("127.0.0.1", 0), Service) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        monkeypatch.setenv("EAPLUGIN_JMA_URL", f"http://127.0.0.1:{server.server_port}/ours/")
        with pytest.raises(eaplugin.InputError, match="404"):
            WeatherProvider.from_station(3630, year=2019)
    assert asked == ["/ours/index.php"]


@needs_engine
def test_a_sweep_accepts_the_flag_and_the_variable_for_an_idd(tmp_path, monkeypatch):
    monkeypatch.setenv("EAPLUGIN_IDD", "absent.idd")
    model = write(tmp_path / "pv.idf", template("pv", "07-21", "07-21"))
    weather = write(tmp_path / "a.epw", epw_text(made_up_weather("2019-07-20", 3)))
    vary = "Generator:PVWatts.Array.Tilt Angle=20"
    done = command("sweep", model, "--weather", weather, "--step", 60, "--idd", "absent.idd", "--vary", vary)
    assert done.returncode == 0, done.stderr
    assert "1 run, 0 kept" in done.stdout
