"""From EnergyPlus 9.4 to 9.5."""

from eaplugin.energyplus.model.document import Value
from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.curves import unused_curve_name

_SOURCE_FIELDS = (
    "temperature_calculation_requested_after_layer_number",
    "dimensions_for_the_ctf_calculation",
    "tube_spacing",
    "two_dimensional_temperature_calculation_position",
)

_HEATING_CAPACITY = (
    "heating_design_capacity_method",
    "heating_design_capacity_per_floor_area",
    "fraction_of_autosized_heating_design_capacity",
)
_BASEBOARD = (
    *_HEATING_CAPACITY,
    "convergence_tolerance",
    "fraction_radiant",
    "fraction_of_radiant_energy_incident_on_people",
)
_RADIANT_SURFACE = (
    "fluid_to_radiant_surface_heat_transfer_model",
    "hydronic_tubing_inside_diameter",
    "hydronic_tubing_outside_diameter",
    "hydronic_tubing_conductivity",
    "temperature_control_type",
    "condensation_control_type",
    "condensation_control_dewpoint_offset",
    "changeover_delay_time_period_schedule",
)
#: The fields that move, under the same names, to an object of the kind "KIND:Design".
_DESIGN_FIELDS = {
    "ZoneHVAC:Baseboard:RadiantConvective:Water": _BASEBOARD,
    "ZoneHVAC:Baseboard:RadiantConvective:Steam": _BASEBOARD,
    "ZoneHVAC:LowTemperatureRadiant:VariableFlow": (
        *_RADIANT_SURFACE,
        *_HEATING_CAPACITY,
        "setpoint_control_type",
        "heating_control_throttling_range",
        "heating_control_temperature_schedule_name",
        "cooling_design_capacity_method",
        "cooling_design_capacity_per_floor_area",
        "fraction_of_autosized_cooling_design_capacity",
        "cooling_control_throttling_range",
        "cooling_control_temperature_schedule_name",
    ),
    "ZoneHVAC:LowTemperatureRadiant:ConstantFlow": (
        *_RADIANT_SURFACE,
        "running_mean_outdoor_dry_bulb_temperature_weighting_factor",
        "motor_efficiency",
        "fraction_of_motor_inefficiencies_to_fluid_stream",
    ),
}

#: The quantities whose fields "QUANTITY_coefficient_1" and so on become the curve in "QUANTITY_curve_name".
_FITTED_QUANTITIES = {
    "Coil:Cooling:WaterToAirHeatPump:EquationFit": (
        "total_cooling_capacity",
        "sensible_cooling_capacity",
        "cooling_power_consumption",
    ),
    "Coil:Heating:WaterToAirHeatPump:EquationFit": ("heating_capacity", "heating_power_consumption"),
    "HeatPump:WaterToWater:EquationFit:Cooling": ("cooling_capacity", "cooling_compressor_power"),
    "HeatPump:WaterToWater:EquationFit:Heating": ("heating_capacity", "heating_compressor_power"),
}
#: The equations had no limits. Their variables are ratios near 1, so this limit is never reached.
_WIDE_LIMIT = 100

_PROPORTIONAL_CONTROL = {"ProportionalControlBasedonOccupancySchedule": "ProportionalControlBasedOnOccupancySchedule"}


def _split_internal_sources(draft: Draft) -> None:
    """A construction with a heat source becomes a plain one, and a property that names it."""
    property_kind = "ConstructionProperty:InternalHeatSource"
    for construction in draft.objects("Construction:InternalSource"):
        fields = {
            "name": draft.unused_name(f"{construction.name} Heat Source", property_kind),
            "construction_name": construction.name,
            "thermal_source_present_after_layer_number": draft.take(construction, "source_present_after_layer_number"),
            **{field: draft.take(construction, field) for field in _SOURCE_FIELDS},
        }
        draft.change_kind(construction, "Construction")
        draft.add(property_kind, fields, after=construction)


def _split_off_designs(draft: Draft) -> None:
    for unit in draft.objects(*_DESIGN_FIELDS):
        design_kind = f"{unit.kind}:Design"
        name = draft.unused_name(f"{unit.name} Design", design_kind)
        moved = {field: draft.take(unit, field) for field in _DESIGN_FIELDS[unit.kind]}
        draft.add(design_kind, {"name": name, **moved}, after=unit)
        draft.set(unit, "design_object", name)


def _make_heat_pump_curves(draft: Draft) -> None:
    for heat_pump in draft.objects(*_FITTED_QUANTITIES):
        for quantity in _FITTED_QUANTITIES[heat_pump.kind]:
            _make_linear_curve(draft, heat_pump, quantity)


def _make_linear_curve(draft: Draft, heat_pump: DraftObject, quantity: str) -> None:
    """The coefficients keep their order. Sensible capacity has one more variable, the air's dry-bulb temperature."""
    has_five_variables = quantity == "sensible_cooling_capacity"
    kind = "Curve:QuintLinear" if has_five_variables else "Curve:QuadLinear"
    variables = "vwxyz" if has_five_variables else "wxyz"
    name = unused_curve_name(draft, f"{heat_pump.name} {quantity.replace('_', ' ').title()}")
    fields: dict[str, Value] = {"name": name}
    for place, term in enumerate(("constant", *variables), start=1):
        fields[f"coefficient{place}_{term}"] = draft.take(heat_pump, f"{quantity}_coefficient_{place}") or 0
    for variable in variables:
        fields[f"minimum_value_of_{variable}"] = -_WIDE_LIMIT
        fields[f"maximum_value_of_{variable}"] = _WIDE_LIMIT
    draft.add(kind, fields, after=heat_pump)
    draft.set(heat_pump, f"{quantity}_curve_name", name)


def _group_zones_at_air_boundaries(draft: Draft) -> None:
    """Only the method GroupedZones remains, so a boundary loses something only if it had another."""
    for boundary in draft.objects("Construction:AirBoundary"):
        for field in ("solar_and_daylighting_method", "radiant_exchange_method"):
            if boundary.says(field, "GroupedZones"):
                draft.take(boundary, field)
            else:
                draft.drop(boundary, field)


STEP = Step(
    Version(9, 5),
    rules=(_split_internal_sources, _split_off_designs, _make_heat_pump_curves, _group_zones_at_air_boundaries),
    renamed_keys={
        "ZoneAirMassFlowConservation": {
            "adjust_zone_mixing_for_zone_air_mass_flow_balance": {"Yes": "AdjustMixingOnly", "No": "None"}
        },
        "DesignSpecification:OutdoorAir": {"outdoor_air_method": _PROPORTIONAL_CONTROL},
        "Controller:MechanicalVentilation": {"system_outdoor_air_method": _PROPORTIONAL_CONTROL},
        "UtilityCost:Variable": {"variable_type": {"Power": "Demand"}},
    },
    renamed_fields={
        "ZoneAirMassFlowConservation": {
            "adjust_zone_mixing_for_zone_air_mass_flow_balance": (
                "adjust_zone_mixing_and_return_for_air_mass_flow_balance"
            )
        }
    },
    left_to_rules={
        "Construction:InternalSource": ["*"],
        "Construction:AirBoundary": ["solar_and_daylighting_method", "radiant_exchange_method"],
        **_DESIGN_FIELDS,
        **{
            kind: [f"{quantity}_{ending}" for quantity in quantities for ending in ("coefficient_{n}", "curve_name")]
            for kind, quantities in _FITTED_QUANTITIES.items()
        },
    },
)
