"""Finding, starting and watching EnergyPlus and its helper programs."""
