"""Design weather: the conditions that whole years of weather rarely pass, as design days of EnergyPlus.

hours.py        the hours of the whole years, and what must be said about them
clear_sky.py    ASHRAE's clear-sky model, fitted to a month's clearest hours
days.py         the design conditions and their coincident values, as the fields of SizingPeriod:DesignDay
"""
