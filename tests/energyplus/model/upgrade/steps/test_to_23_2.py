"""The step from 23.1 to 23.2, against twins written for pip's engine."""

import pytest
from helpers import needs_engine
from hvac_parts import (
    COOLING_COIL,
    HEATING_COIL,
    NEW,
    WINTER,
    assert_all_ran,
    coil_fields,
    coils_on_loop,
    hut,
    linear_curve,
    loaded_loop,
    served_room,
    steady_gain,
    water_to_air_room,
    well_loop,
)
from twins import assert_twins, obj

OLD = "23.1"
pytestmark = needs_engine


def cycling_model(version):
    """The heat pumps cycle 4 times an hour with a time constant of 90 s: A = 0.4, and Cd = 0.4 (1 - exp(-2.5))."""
    text = hut(
        version,
        WINTER,
        "Cooling Coil Electricity Rate",
        "Cooling Coil Latent Cooling Rate",
        "Heating Coil Electricity Rate",
    )
    text += steady_gain(version, "Warm", 4500, latent=0.3)
    text += linear_curve("Four", 1, 0, 0, 0, 0) + linear_curve("Five", 1, 0, 0, 0, 0, 0)
    cooling = {
        "total_cooling_capacity_curve_name": "Four",
        "sensible_cooling_capacity_curve_name": "Five",
        "cooling_power_consumption_curve_name": "Four",
        "nominal_time_for_condensate_removal_to_begin": 1000,
        "ratio_of_initial_moisture_evaporation_rate_and_steady_state_latent_capacity": 1.5,
    }
    heating = {"heating_capacity_curve_name": "Four", "heating_power_consumption_curve_name": "Four"}
    if version == OLD:
        unit = {"maximum_cycling_rate": 4, "heat_pump_time_constant": 90, "heat_pump_fan_delay_time": 30}
        unit["fraction_of_on_cycle_power_use"] = 0.02
    else:
        unit = {}
        text += "Curve:Linear, Cycling, 0.63283399945, 0.36716600055, 0, 1, 0.7;\n"
        cooling |= {"maximum_cycling_rate": 4, "latent_capacity_time_constant": 90, "fan_delay_time": 30}
        cooling["part_load_fraction_correlation_curve_name"] = "Cycling"
        heating["part_load_fraction_correlation_curve_name"] = "Cycling"
    for name in ("Warm", "Cold"):
        text += water_to_air_room(version, name, **unit)
        text += obj(version, COOLING_COIL, **coil_fields(name, "cooling"), **cooling)
        text += obj(version, HEATING_COIL, **coil_fields(name, "heating"), **heating)
    return text + well_loop("Well", 20, *coils_on_loop("Warm"), *coils_on_loop("Cold"))


def test_cycling_moves_from_heat_pumps_to_their_coils(tmp_path):
    upgraded, found = assert_twins(tmp_path, cycling_model(OLD), cycling_model(NEW))
    assert found["WARM COOLING,Cooling Coil Latent Cooling Rate"].max() > 0
    assert found["COLD HEATING,Heating Coil Electricity Rate"].min() > 0
    approximated, dropped = upgraded.notes
    assert approximated.code == "upgrade_since_9_5.part_load_approximated"
    assert dropped.values["field"] == "fraction_of_on_cycle_power_use"


PLANT_OUTPUTS = (
    "Heat Pump Electricity Rate",
    "Boiler Ancillary Electricity Rate",
    "Plant Supply Side Outlet Temperature",
)


def plant_model(version):
    is_old = version == OLD
    district = "DistrictHeating" if is_old else "DistrictHeating:Water"
    water, steam = ("districtheating", "Steam") if is_old else ("DistrictHeatingWater", "DistrictHeatingSteam")
    meters = ("DistrictHeating", "Steam") if is_old else (water, steam)
    text = f"""{hut(version, WINTER, *PLANT_OUTPUTS)}{served_room(version, "A")}
    {district}, Main, Main in, Main out, 20000;
    {loaded_loop("District", 45, 5000, (district, "Main", "Main"))}
    Boiler:HotWater, Boiler, NaturalGas, 20000, 0.8, , , 0.001, 0, 1, 1, Boiler in, Boiler out, 90, , 35;
    {loaded_loop("Gas", 45, 5000, ("Boiler:HotWater", "Boiler", "Boiler"))}
    OtherEquipment, Dryer, {water}, A, Always 1, EquipmentLevel, 300;
    Exterior:FuelEquipment, Snow melting, {steam}, Always 1, 700;
    Output:Meter, {meters[0]}:Facility, Timestep;
    Output:Meter, {meters[1]}:Facility, Timestep;
    """
    for duty, temperature, watts in (("Heating", 45, 3000), ("Cooling", 15, -3000)):
        kind = f"HeatPump:PlantLoop:EIR:{duty}"
        text += obj(
            version,
            kind,
            name=duty,
            load_side_inlet_node_name=f"{duty} pump side in",
            load_side_outlet_node_name=f"{duty} pump side out",
            condenser_type="AirSource",
            source_side_inlet_node_name=f"{duty} air in",
            source_side_outlet_node_name=f"{duty} air out",
            load_side_reference_flow_rate=0.001,
            source_side_reference_flow_rate=2,
            reference_capacity=9000,
            reference_coefficient_of_performance="" if is_old else 7.5,
            capacity_modifier_function_of_temperature_curve_name="Flat in two",
            electric_input_to_output_ratio_modifier_function_of_temperature_curve_name="Flat in two",
            electric_input_to_output_ratio_modifier_function_of_part_load_ratio_curve_name="Flat",
        )
        text += f"OutdoorAir:Node, {duty} air in;\n"
        text += loaded_loop(f"{duty} loop", temperature, watts, (kind, duty, f"{duty} pump side"))
    return text


def test_district_heat_fuels_and_default_efficiency_are_those_of_the_twin(tmp_path):
    _, found = assert_twins(tmp_path, plant_model(OLD), plant_model(NEW))
    assert_all_ran(found, *PLANT_OUTPUTS)
    assert found["DistrictHeatingSteam:Facility"] == pytest.approx(700 * 900)
    assert found["HEATING,Heat Pump Electricity Rate"][-1] == pytest.approx(3000 / 7.5, rel=0.02)
