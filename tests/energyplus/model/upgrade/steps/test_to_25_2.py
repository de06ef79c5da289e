"""The step from 25.1 to 25.2, against a twin written for pip's engine."""

from helpers import needs_engine
from hvac_parts import NEW, WINTER, assert_all_ran, hut, loaded_loop, served_room
from twins import assert_twins, obj

pytestmark = needs_engine

FUEL_RATE = "Fuel-fired Absorption HeatPump Fuel Rate"


def fuel_fired_model(version, **fields):
    """The load is 0.15 of the capacity: above the minimum part load, and below the new default of unloading."""
    kind = "HeatPump:AirToWater:FuelFired:Heating"
    heat_pump = obj(
        version,
        kind,
        name="Absorber",
        water_inlet_node_name="Absorber in",
        water_outlet_node_name="Absorber out",
        air_source_node_name="Outdoors",
        # The engine stops at some of these if they are left to their defaults.
        fuel_type="NaturalGas",
        end_use_subcategory="General",
        nominal_cop=1,
        design_supply_temperature=45,
        design_temperature_lift=10,
        sizing_factor=1,
        flow_mode="NotModulated",
        outdoor_air_temperature_curve_input_variable="DryBulb",
        water_temperature_curve_input_variable="EnteringCondenser",
        minimum_part_load_ratio=0.1,
        maximum_part_load_ratio=1,
        defrost_control_type="OnDemand",
        defrost_operation_time_fraction=0,
        resistive_defrost_heater_capacity=0,
        maximum_outdoor_dry_bulb_temperature_for_defrost_operation=5,
        standby_electric_power=0,
        nominal_heating_capacity=20000,
        design_flow_rate=0.001,
        normalized_capacity_function_of_temperature_curve_name="Flat in two",
        fuel_energy_input_ratio_function_of_temperature_curve_name="Flat in two",
        fuel_energy_input_ratio_function_of_plr_curve_name="Part load",
        nominal_auxiliary_electric_power=100,
        **fields,
    )
    return f"""{hut(version, WINTER, FUEL_RATE)}{served_room(version, "A")}{heat_pump}
    OutdoorAir:Node, Outdoors;
    Curve:Quadratic, Part load, 0.5, 0.5, 0, 0, 1;
    {loaded_loop("Hot", 45, 3000, (kind, "Absorber", "Absorber"))}
    """


def test_a_fuel_fired_heat_pump_modulates_down_to_its_minimum_part_load(tmp_path):
    _, found = assert_twins(tmp_path, fuel_fired_model("25.1"), fuel_fired_model(NEW, minimum_unloading_ratio=0.1))
    assert_all_ran(found, FUEL_RATE)
