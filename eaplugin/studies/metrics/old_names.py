"""The names that older engines give to the outputs of the metrics. The metrics use those of the reference version.

They are from the lists "Report Variables" of EnergyPlus's Transition program.
"""

import dataclasses
from collections.abc import Iterable

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.results import eso

#: By the version that brought a name, newest first: the variable or the fuel, and what it was called before.
_FORMER_NAMES = {
    Version(25, 1): {
        "Zone Infiltration Current Density Air Change Rate": "Zone Infiltration Air Change Rate",
        "Zone Ventilation Current Density Air Change Rate": "Zone Ventilation Air Change Rate",
    },
    Version(23, 2): {
        "DistrictHeatingWater": "DistrictHeating",
        "DistrictHeatingSteam": "Steam",
    },
    Version(9, 4): {
        "Generator Produced AC Electricity Rate": "Generator Produced Electric Power",
        "Generator Produced DC Electricity Rate": "Generator Produced DC Electric Power",
        "Inverter AC Output Electricity Rate": "Inverter AC Output Electric Power",
        "Inverter DC Input Electricity Rate": "Inverter DC Input Electric Power",
        "Electric Load Center Supplied Electricity Rate": "Electric Load Center Supplied Electric Power",
        "NaturalGas": "Gas",
        "FuelOilNo1": "FuelOil#1",
        "FuelOilNo2": "FuelOil#2",
    },
}


def name_in(version: Version, name: str) -> str:
    """Return what a version calls a variable, a fuel, or a meter such as "Heating:NaturalGas"."""
    parts = name.split(":")
    for since, former in _FORMER_NAMES.items():
        if version < since:
            parts = [former.get(part, part) for part in parts]
    return ":".join(parts)


def with_reference_names(outputs: eso.Outputs, version: Version, series_names: Iterable[str]) -> eso.Outputs:
    """Return the outputs of a version's engine with its monthly meters and some of its series renamed."""
    renamed = [*series_names, *(name for former in _FORMER_NAMES.values() for name in former)]
    reference = {name_in(version, name): name for name in renamed}

    def meter_name(name: str) -> str:
        return ":".join(reference.get(part, part) for part in name.split(":"))

    return dataclasses.replace(
        outputs,
        series={reference.get(name, name): values for name, values in outputs.series.items()},
        meters={meter_name(name): values for name, values in outputs.meters.items()},
    )
