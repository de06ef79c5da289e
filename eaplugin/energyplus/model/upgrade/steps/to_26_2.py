"""From EnergyPlus 26.1 to 26.2."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.refusals import refuse_if_empty

#: Those of ZoneBaseboard:OutdoorTemperatureControlled, which this version can autosize.
BASEBOARD_FIELDS = (
    "capacity_at_low_temperature",
    "low_temperature",
    "capacity_at_high_temperature",
    "high_temperature",
)


def _check_carbon_dioxide_setpoints(draft: Draft) -> None:
    refuse_if_empty(draft, "ZoneControl:ContaminantController", "carbon_dioxide_setpoint_schedule_name")


STEP = Step(
    Version(26, 2),
    rules=(_check_carbon_dioxide_setpoints,),
    dropped_fields={
        "CentralHeatPumpSystem": ["control_method"],
        "ChillerHeaterPerformance:Electric:EIR": ["condenser_type"],
    },
    renamed_fields={
        "ZoneControl:Humidistat": {
            "humidifying_relative_humidity_setpoint_schedule_name": "humidifying_setpoint_schedule_name",
            "dehumidifying_relative_humidity_setpoint_schedule_name": "dehumidifying_setpoint_schedule_name",
        }
    },
    left_to_rules={"ZoneControl:ContaminantController": ["carbon_dioxide_setpoint_schedule_name"]},
    harmless={
        "WindowProperty:FrameAndDivider": ["frame_conductance"],  # an empty field was read as 0
        "ZoneBaseboard:OutdoorTemperatureControlled": BASEBOARD_FIELDS,  # they could not be empty
        # The engine always calculated an empty view factor from the others.
        "SurfaceProperty:SurroundingSurfaces": ["sky_view_factor", "ground_view_factor"],
    },
)
