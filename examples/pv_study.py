"""What do the minutes change for an array's clipping and self-consumption, and how much of that is chance?"""

import eaplugin

weather = eaplugin.WeatherProvider.from_station("Kofu", step=15)
table = eaplugin.compare("idf_templates/pv.idf", weather, seeds=3)

print(weather.description)
columns = ["metric", "unit", "hourly", "minute_min", "minute_max", "beyond_spread"]
print(table.loc[table.metric.str.contains("PV"), columns].round(1).to_string(index=False))
