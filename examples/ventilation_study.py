"""What do gusts change for cross ventilation, at a place that is no station?"""

import eaplugin

weather = eaplugin.WeatherProvider.from_site((35.32, 139.55, 15), step=15)
table = eaplugin.compare("idf_templates/ventilation.idf", weather, min_air_changes=2)

print(weather.description, *weather.notes, sep="\n")
print(table[table.metric.str.contains("hanges|Openings")].iloc[:, :5].round(1).to_string(index=False))
