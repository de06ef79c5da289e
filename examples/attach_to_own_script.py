"""Inject minute weather into a pyenergyplus script that has a callback of its own."""

from pathlib import Path

from pyenergyplus.api import EnergyPlusAPI

import eaplugin

MODEL = Path(__file__).parents[1] / "idf_templates" / "daylighting.idf"
WIND = ("Site Wind Speed", "Environment")

# The engine takes the sun, pressure, longwave and rain from an hourly file of the same weather.
hourly = eaplugin.WeatherProvider.from_station(3630, step=60).to_epw("attach-run/tokyo.epw")
weather = eaplugin.WeatherProvider.from_station(3630, step=5)

api = EnergyPlusAPI()
state = api.state_manager.new_state()
api.runtime.set_console_output_status(state, False)
api.exchange.request_variable(state, *WIND)
speeds = []


def note_wind(state):
    if not api.exchange.warmup_flag(state):
        speeds.append(api.exchange.get_variable_value(state, api.exchange.get_variable_handle(state, *WIND)))


api.runtime.callback_end_zone_timestep_after_zone_reporting(state, note_wind)
eaplugin.attach(api, state, weather)
if api.runtime.run_energyplus(state, ["-w", str(hourly), "-d", "attach-run", str(MODEL)]):
    raise SystemExit("EnergyPlus failed; see attach-run/eplusout.err")

print(weather.description)
print(
    f"Strongest wind: {max(speeds):.2f} m/s in the engine, {weather.frame().wind_speed.max():.2f} m/s in the provider"
)
