"""Design conditions against published ones, and those of normal years against observed years.

python benchmarks/design_days.py ../shared/data/jma_hourly
"""

import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from eaplugin import WeatherProvider
from eaplugin.design import days
from eaplugin.design.days import DRY_BULB, HUMIDITY, DesignWeather

#: The 99.6 % heating temperature [F], from the table "Heating and Wind Design Conditions for Japan" on CRC Press's
#: companion disc K10576. These are its first fourteen cities that are also JMA's observatories.
PUBLISHED_HEATING = {
    "Aomori": 18,
    "Asahikawa": -2,
    "Fukuoka": 30,
    "Hakodate": 13,
    "Hamamatsu": 30,
    "Hiroshima": 30,
    "Kagoshima": 33,
    "Kumamoto": 28,
    "Maebashi": 26,
    "Maizuru": 28,
    "Matsumoto": 16,
    "Matsuyama": 31,
    "Miyakojima": 54,
    "Morioka": 14,
}
CHICAGO = "data/weather/USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw"
#: Where the values of `conditions` stand in an EPW's line DESIGN CONDITIONS of 2009.
HEADER_FIELDS = (6, 23, 24, 37, 39, 22)


def conditions(weather):
    design = DesignWeather(weather.source)
    cooling, humid = design.day(days.COOLING), design.day(days.DEHUMIDIFICATION)
    return [
        design.day(days.HEATING)[DRY_BULB],
        cooling[DRY_BULB],
        cooling[HUMIDITY],
        humid[HUMIDITY],
        humid[DRY_BULB],
        cooling["daily_dry_bulb_temperature_range"],
    ]


def show(name, values):
    print(f"| {name} | {' | '.join(f'{value:.1f}' for value in values)} |")


def main(folder):
    print("| | Heating | Cooling | Its wet bulb | Dew point | Its dry bulb | Daily range |")
    chicago = Path(find_spec("pyenergyplus").origin).parent / CHICAGO
    header = chicago.read_text(encoding="latin-1").splitlines()[1].split(",")
    show("Chicago, ASHRAE 2009", [float(header[field]) for field in HEADER_FIELDS])
    show("Chicago, its TMY3 file", conditions(WeatherProvider.from_file(chicago, 60)))
    for city in ("Tokyo", "Sendai", "Sapporo"):
        show(
            f"{city}, 2016-2024", conditions(WeatherProvider.from_station(city, 60, year="2016-2024", data_dir=folder))
        )
        show(f"{city}, normal year", conditions(WeatherProvider.from_station(city, 60)))

    errors = {
        city: conditions(WeatherProvider.from_station(city, 60))[0] - (fahrenheit - 32) / 1.8
        for city, fahrenheit in PUBLISHED_HEATING.items()
    }
    print("Heating, normal year less published [K]:", {city: round(error, 1) for city, error in errors.items()})
    values = np.array(list(errors.values()))
    print(f"mean {values.mean():.1f}, rms {np.sqrt((values**2).mean()):.1f}")


if __name__ == "__main__":
    main(sys.argv[1])
