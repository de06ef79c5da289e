"""From EnergyPlus 9.0 to 9.1."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

_EQUIPMENT = {"equipment_{n}_object_type": "equipment_object_type", "equipment_{n}_name": "equipment_name"}

STEP = Step(
    Version(9, 1),
    dropped_kinds=["FaultModel:PressureSensorOffset:OutdoorAir"],
    # An empty number without a default was read as zero. From 9.1 on, this one would be autosized.
    filled_blanks={"Boiler:HotWater": {"design_water_flow_rate": 0}},
    new_lists={"PlantEquipmentList": _EQUIPMENT, "CondenserEquipmentList": _EQUIPMENT},
    harmless={
        # The new default is zero, as which the empty field was read.
        "Boiler:HotWater": ["parasitic_electric_load"],
        # The label of the unit was wrong.
        "Coil:WaterHeating:AirToWaterHeatPump:VariableSpeed": [
            "speed_1_reference_unit_water_pump_input_power_at_rated_conditions"
        ],
        # The old default was not one of the keys, and the engine took it for Annual.
        "UtilityCost:Charge:Block": ["season"],
    },
)
