"""What do the minutes change for an office's dimming and its blind?"""

import eaplugin

weather = eaplugin.WeatherProvider.from_station("Tokyo", step=15)
table = eaplugin.compare("idf_templates/daylighting.idf", weather)

print(weather.description)
print(table[table.metric.str.contains("Lighting|Blind|aylight")].iloc[:, :5].round(1).to_string(index=False))
print(table.attrs["directory"] / "report.html")
