"""A controller that reads the provider during a run: it cools the office ahead of a sunny hour."""

from pathlib import Path

from pyenergyplus.api import EnergyPlusAPI

import eaplugin

MODEL = Path(__file__).parents[1] / "idf_templates" / "daylighting.idf"

weather = eaplugin.WeatherProvider.from_station(3630, step=5)
hours = eaplugin.WeatherProvider.from_station(3630, step=60)
api = EnergyPlusAPI()
state, exchange = api.state_manager.new_state(), api.exchange
api.runtime.set_console_output_status(state, False)
cooled_ahead = []


def control(state):
    if not exchange.api_data_fully_ready(state) or exchange.warmup_flag(state):
        return
    month, day, hour = exchange.month(state), exchange.day_of_month(state), exchange.hour(state)
    setpoint = exchange.get_actuator_handle(state, "Zone Temperature Control", "Cooling Setpoint", "Office")
    if month == 8 and 8 <= hour < 15 and hours.at(f"{month}-{day} {hour + 2}:00").ghi > 700:
        exchange.set_actuator_value(state, setpoint, 24.0)
        cooled_ahead.append((month, day, hour))
    else:
        exchange.reset_actuator(state, setpoint)


api.runtime.callback_begin_zone_timestep_after_init_heat_balance(state, control)
eaplugin.attach(api, state, weather)
epw = hours.to_epw("controller-run/tokyo.epw")
if api.runtime.run_energyplus(state, ["-w", str(epw), "-d", "controller-run", str(MODEL)]):
    raise SystemExit("EnergyPlus failed; see controller-run/eplusout.err")

print(weather.description)
print(f"The office was cooled ahead in {len(set(cooled_ahead))} hours of August.")
