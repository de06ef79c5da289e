"""The names of output variables, meters and actuators that each version of EnergyPlus changed.

The facts are from the files "Report Variables X to Y.csv" and "OutputChanges*.md" in EnergyPlus's `src/Transition`
(U.S. Department of Energy). Their 650 rows come down to these rules. Where a row is misspelled or missing, the rule
gives the name that the engine has. Versions that are not listed renamed nothing.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from eaplugin.energyplus.model.schema import Version

#: Regular expressions, each with its replacement. They are applied in order, and ignore letter case.
Rules = Mapping[str, str]


@dataclass(frozen=True)
class Renaming:
    """What one version calls differently from the version before it."""

    variables: Rules = field(default_factory=dict)
    #: Old and new names of the resource in a meter's name, such as the Gas of "Heating:Gas".
    resources: Mapping[str, str] = field(default_factory=dict)
    #: For meters whose names have no resource.
    meters: Rules = field(default_factory=dict)
    #: For an actuator's component type, and for the name of an EMS internal variable.
    component_types: Rules = field(default_factory=dict)
    #: For an actuator's control type.
    control_types: Rules = field(default_factory=dict)


RENAMINGS = {
    Version(9, 3): Renaming(
        variables={r"^Water to Water Heat Pump ": "Heat Pump "},
        component_types={
            r"^AirTerminal:SingleDuct:Uncontrolled\b": "AirTerminal:SingleDuct:ConstantVolume:NoReheat",
            r"\bHeatPump:WaterToWater:EIR:": "HeatPump:PlantLoop:EIR:",
        },
    ),
    Version(9, 4): Renaming(
        variables={
            r"^Generator Produced Electric ": "Generator Produced AC Electric ",
            r" Electric (Demand |Loss )?(?:Power|Rate)\b": r" Electricity \1Rate",
            # The engine still has the old word in this one name.
            r"(?<!^Refrigeration Zone Air Chiller Fan) Electric Energy\b": " Electricity Energy",
            r" Electric (Loss (?:Decrement )?Energy)$": r" Electricity \1",
            r"^Humidifier Gas Use (Rate|Energy)$": r"Humidifier NaturalGas \1",
            r"^Humidifier Gas Use ": "Humidifier NaturalGas Use ",
            r"(?<!Natural) Gas (Rate|Energy|Mass Flow Rate|HHV Basis Rate|HHV Basis Energy)$": r" NaturalGas \1",
            r"^Environmental Impact Natural Gas ": "Environmental Impact NaturalGas ",
            r" Fuel ?Oil ?#([12]) ": r" FuelOilNo\1 ",
        },
        resources={"Gas": "NaturalGas", "FuelOil#1": "FuelOilNo1", "FuelOil#2": "FuelOilNo2"},
        meters={r"^FuelOil#([12]Emissions|\*)": r"FuelOilNo\1"},
        control_types={r"^Electric Power Level$": "Electricity Rate", r"^Gas Power Level$": "NaturalGas Rate"},
    ),
    Version(22, 1): Renaming(
        variables={r"^(Environmental Impact OtherFuel[12]) CO2 (Water Consumption Volume)$": r"\1 \2"},
        meters={r"^(Purchased|Sold)?ElectricEmissions\b": r"\1ElectricityEmissions"},
    ),
    # The tables do not say when this changed. Version 23.1 is the oldest that was seen to have the new name.
    Version(23, 1): Renaming(component_types={r"^AirLoopHVAC:UnitarySystem$": "UnitarySystem"}),
    Version(23, 2): Renaming(
        variables={
            r"^District (Heating|Cooling) (?:Hot Water |Chilled Water )?(Energy|Rate)$": r"District \1 Water \2",
            r"^District (Heating|Cooling) ((?:In|Out)let Temperature|Mass Flow Rate)$": r"District \1 Water \2",
            # Some equipment has its fuel in the names of its outputs.
            r" DistrictHeating (Rate|Energy)$": r" DistrictHeatingWater \1",
            r"(Other Equipment|Exterior Equipment|Water Heater|Parasitic) Steam (Rate|Energy)$": (
                r"\1 DistrictHeatingSteam \2"
            ),
        },
        resources={"DistrictHeating": "DistrictHeatingWater", "Steam": "DistrictHeatingSteam"},
        component_types={r"^Plant Component DistrictHeating$": "Plant Component DistrictHeating:Water"},
    ),
    Version(24, 2): Renaming(
        variables={
            r"^Zone ((?:Exterior |Interior )?Windows Total Transmitted )": r"Enclosure \1",
            r"^(Indoor Living Wall Energy) (Required For )": r"\1 Rate \2",
        },
    ),
    Version(25, 1): Renaming(
        variables={
            r"^(Infiltration|Zone Infiltration|Zone Ventilation) (Air Change Rate)$": r"\1 Current Density \2",
            r"^(Zone Hybrid Unitary HVAC Dehumidification)(Load .* Energy)$": r"\1 \2",
            r"^(Zone Hybrid Unitary HVAC .* Heat) Tansfer ": r"\1 Transfer ",
        },
    ),
    Version(25, 2): Renaming(
        variables={
            r"^(Chilled Water Thermal Storage) (Final|Use Side|Source Side|Temperature Node) ": r"\1 Tank \2 ",
            r"^(Zone Opaque Surface Inside Faces) Total (Conduction )": r"\1 \2",
        },
    ),
}
