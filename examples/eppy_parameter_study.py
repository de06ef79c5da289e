"""Which inverter suits the array? Hourly weather hides part of what a small one clips.

`sweep` sets the field in a copy of the model. Like `run`, it also takes an eppy `IDF` in place of the path.
"""

import eaplugin

RATIO = "ElectricLoadCenter:Inverter:PVWatts.Inverter.DC to AC Size Ratio"

weather = eaplugin.WeatherProvider.from_station("Tokyo")
table = eaplugin.sweep("idf_templates/pv.idf", weather, steps=[60, 15], vary={RATIO: [1.2, 1.8]}, out="inverter-sweep")

print(weather.description)
print("kWh clipped, by the step in minutes")
print(table[table.metric == "PV energy clipped"].pivot_table("value", RATIO, "step").round())
