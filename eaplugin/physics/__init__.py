"""Formulas on arrays. Nothing here knows of weather files, clocks or remarks.

Names and units are those of the column glossary in `eaplugin.weather`. Throughout, `elevation` is the sun's angle
above the horizon in degrees, unless a docstring says otherwise, and `dni_extra` is extraterrestrial normal irradiance.

"Akasaka 2023" is the description of the EA minute data, and "the EA hourly method" is that of how the hourly data of
2011 to 2020 were completed. Both are published by Meteorological Data System Co.
"""
