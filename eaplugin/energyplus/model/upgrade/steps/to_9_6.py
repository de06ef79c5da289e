"""From EnergyPlus 9.5 to 9.6, which brought spaces. A surface's new space name stays empty."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

_ZONES_OR_SPACES = "zone_or_zonelist_or_space_or_spacelist_name"
_TAKING_ZONE_LISTS = (
    "ZoneProperty:UserViewFactors:BySurfaceName",
    "Lights",
    "ElectricEquipment",
    "GasEquipment",
    "HotWaterEquipment",
    "SteamEquipment",
    "OtherEquipment",
)
_VENTILATION_RATE_PROCEDURE = {
    "system_outdoor_air_method": {"VentilationRateProcedure": "Standard62.1VentilationRateProcedure"}
}

STEP = Step(
    Version(9, 6),
    renamed_keys={
        "Sizing:System": _VENTILATION_RATE_PROCEDURE,
        "Controller:MechanicalVentilation": _VENTILATION_RATE_PROCEDURE,
        # A new mode was put in as the sixth.
        "PerformancePrecisionTradeoffs": {"override_mode": {"Mode06": "Mode07", "Mode07": "Mode08"}},
    },
    filled_blanks={"AirflowNetwork:MultiZone:ReferenceCrackConditions": {"reference_temperature": 20}},
    dropped_fields={"AirLoopHVAC:OutdoorAirSystem": ["availability_manager_list_name"]},
    renamed_fields={
        **{kind: {"zone_or_zonelist_name": _ZONES_OR_SPACES} for kind in _TAKING_ZONE_LISTS},
        "People": {
            "zone_or_zonelist_name": _ZONES_OR_SPACES,
            "people_per_zone_floor_area": "people_per_floor_area",
            "zone_floor_area_per_person": "floor_area_per_person",
        },
        "ElectricEquipment:ITE:AirCooled": {"zone_name": "zone_or_space_name"},
        "ZoneBaseboard:OutdoorTemperatureControlled": {"zone_name": _ZONES_OR_SPACES},
        "Daylighting:Controls": {
            "zone_name": "zone_or_space_name",
            "fraction_of_zone_controlled_by_reference_point": "fraction_of_lights_controlled_by_reference_point",
        },
        "Daylighting:ReferencePoint": {"zone_name": "zone_or_space_name"},
        "Construction:ComplexFenestrationState": {"layer_3_material": "layer_3_name"},
        "AirConditioner:VariableRefrigerantFlow": {
            f"{limit}_outdoor_temperature_in_{mode}_mode": f"{limit}_condenser_inlet_node_temperature_in_{mode}_mode"
            for limit in ("minimum", "maximum")
            for mode in ("cooling", "heating", "heat_recovery")
        },
    },
)
