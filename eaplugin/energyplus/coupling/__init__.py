"""Passing values to a running EnergyPlus: the weather, and the power of daylit lights."""
