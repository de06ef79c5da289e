"""The EnergyPlus weather file. Hour 1 is 00:00 to 01:00, and its records end at minutes 5 to 60 (or 1, 10, ...)."""
