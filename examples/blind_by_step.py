"""Run the daylighting template at two steps, and count how often its blind comes down."""

import pandas as pd

import eaplugin

for step in (60, 10):
    weather = eaplugin.WeatherProvider.from_station("Tokyo", step=step)
    result = eaplugin.run("idf_templates/daylighting.idf", weather)
    table = pd.read_csv(result.directory / "eplusout.csv")
    lighting = table.filter(like="Lights Electricity Rate").iloc[:, 0].sum() * step / 60 / 1000
    lowered = (table.filter(like="Shading Device Is On").iloc[:, 0].diff() > 0).sum()
    print(f"{step:2} min: {lighting:.0f} kWh of lighting; the blind came down {lowered} times")
print(weather.description)
