"""The step from 9.4 to 9.5, against twins written for pip's engine."""

from helpers import needs_engine
from hvac_parts import (
    COOLING_COIL,
    HEATING_COIL,
    NEW,
    WINTER,
    assert_all_ran,
    assert_same_from_epjson,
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

OLD = "9.4"
pytestmark = needs_engine

VARIABLE_FLOW = "ZoneHVAC:LowTemperatureRadiant:VariableFlow"
CONSTANT_FLOW = "ZoneHVAC:LowTemperatureRadiant:ConstantFlow"
BASEBOARD = "ZoneHVAC:Baseboard:RadiantConvective:Water"

OLD_RADIANT = f"""
Construction:InternalSource, Heated, 2, 2, 2, 0.2, 0.5, Foam, Concrete, Concrete;
{VARIABLE_FLOW}, Valve, Always 1, A, A floor, ISOStandard, 0.012, 0.017, 90, 0.3, OperativeTemperature,
  ZeroFlowPower, HeatingDesignCapacity, 3000, , , 0.0001, Valve in, Valve out, 6, Always 22,
  CoolingDesignCapacity, 0, , , 0, , , , , Off, 2, CalculateFromCircuitLength, 45;
{CONSTANT_FLOW}, Mixer, Always 1, B, B floor, ISOStandard, 0.011, 0.015, 80, 0.4, MeanRadiantTemperature, 0.7,
  0.0001, , 70000, 40, 0.8, 0.3, Mixer in, Mixer out, Always 45, Always 30, Always 24, Always 15;
{BASEBOARD}, Panel, Always 1, Panel in, Panel out, 60, 0.06, HeatingDesignCapacity, 3000, , , 0.0002, 0.002, 0.4, 0.2,
  C roof, 0.5, C floor, 0.3;
"""
NEW_RADIANT = f"""
Construction, Heated, Foam, Concrete, Concrete;
ConstructionProperty:InternalHeatSource, Tubes, Heated, 2, 2, 2, 0.2, 0.5;
{VARIABLE_FLOW}, Valve, One, Always 1, A, A floor, 90, 3000, 0.0001, Valve in, Valve out, 0, 0, , ,
  CalculateFromCircuitLength, 45;
{VARIABLE_FLOW}:Design, One, ISOStandard, 0.012, 0.017, 0.3, OperativeTemperature, ZeroFlowPower,
  HeatingDesignCapacity, , , 6, Always 22, CoolingDesignCapacity, , , , , Off, 2;
{CONSTANT_FLOW}, Mixer, Two, Always 1, B, B floor, 80, 0.0001, , 70000, 40, Mixer in, Mixer out,
  Always 45, Always 30, Always 24, Always 15;
{CONSTANT_FLOW}:Design, Two, ISOStandard, 0.011, 0.015, 0.4, MeanRadiantTemperature, 0.7, 0.8, 0.3;
{BASEBOARD}, Panel, Three, Always 1, Panel in, Panel out, 60, 0.06, 3000, 0.0002, C roof, 0.5, C floor, 0.3;
{BASEBOARD}:Design, Three, HeatingDesignCapacity, , , 0.002, 0.4, 0.2;
"""


def test_radiant_floors_and_baseboards_heat_as_their_twins(tmp_path):
    outputs = (
        "Zone Radiant HVAC Heating Rate",
        "Baseboard Total Heating Rate",
        "Zone Radiant HVAC Pump Fluid Heat Gain Rate",
    )

    def model(version, radiant):
        units = [(VARIABLE_FLOW, "Valve", "Valve"), (CONSTANT_FLOW, "Mixer", "Mixer"), (BASEBOARD, "Panel", "Panel")]
        return (
            hut(version, WINTER, *outputs)
            + served_room(version, "B", f"{CONSTANT_FLOW}, Mixer", floor="Heated")  # the engine needs this kind first
            + served_room(version, "A", f"{VARIABLE_FLOW}, Valve", floor="Heated")
            + served_room(version, "C", f"{BASEBOARD}, Panel")
            + well_loop("Hot", 45, *units)
            + radiant
        )

    upgraded, found = assert_twins(tmp_path, model(OLD, OLD_RADIANT), model(NEW, NEW_RADIANT))
    assert_all_ran(found, *outputs)
    assert upgraded.notes == []


FITS = {
    "total_cooling_capacity": (-0.6, 2.0, -0.5, 0.06, 0.03),
    "sensible_cooling_capacity": (2.2, 7.3, -8.2, -0.6, 0.2, 0.02),
    "cooling_power_consumption": (-3.2, 0.5, 3.5, 0.1, -0.15),
    "heating_capacity": (-3.0, -0.9, 4.7, 0.05, 0.08),
    "heating_power_consumption": (-7.0, 6.4, 1.4, -0.1, -0.02),
    "cooling_capacity": (-1.5, 3.4, -1.0, 0.09, 0.04),
    "cooling_compressor_power": (-8.0, 0.9, 7.8, -0.02, -0.2),
    "heating_compressor_power": (-8.5, 7.6, 1.1, -0.15, 0.03),
}


def fits(version, *quantities):
    if version == NEW:
        return {f"{quantity}_curve_name": quantity for quantity in quantities}
    return {f"{each}_coefficient_{n}": value for each in quantities for n, value in enumerate(FITS[each], 1)}


def heat_pump_model(version):
    text = hut(version, WINTER, *HEAT_PUMP_OUTPUTS) + steady_gain(version, "Warm", 4000, latent=0.2)
    part_load = {}
    cycling = {}
    if version == NEW:
        text += "".join(linear_curve(name, *coefficients) for name, coefficients in FITS.items())
        text += "Curve:Linear, Cycling, 0.833746458696, 0.166253541304, 0, 1;\n"
        part_load = {"part_load_fraction_correlation_curve_name": "Cycling"}
        cycling = {"maximum_cycling_rate": 2.5, "latent_capacity_time_constant": 60}
    on_well = []
    for name in ("Warm", "Cold"):
        cooling = fits(version, "total_cooling_capacity", "sensible_cooling_capacity", "cooling_power_consumption")
        heating = fits(version, "heating_capacity", "heating_power_consumption")
        text += water_to_air_room(version, name)
        text += obj(version, COOLING_COIL, **coil_fields(name, "cooling"), **cooling, **part_load, **cycling)
        text += obj(version, HEATING_COIL, **coil_fields(name, "heating"), **heating, **part_load)
        on_well += coils_on_loop(name)
    for duty, temperature, watts in (("heating", 45, 3000), ("cooling", 15, -3000)):
        kind = f"HeatPump:WaterToWater:EquationFit:{duty.title()}"
        nodes = {
            f"{side}_side_{end}let_node_name": f"{duty} {side} side {end}"
            for side in ("source", "load")
            for end in ("in", "out")
        }
        ratings = {f"reference_{duty}_capacity": 9000, f"reference_{duty}_power_consumption": 2000}
        flows = {"reference_load_side_flow_rate": 0.001, "reference_source_side_flow_rate": 0.001}
        curves = fits(version, f"{duty}_capacity", f"{duty}_compressor_power")
        text += obj(version, kind, name=duty, **nodes, **ratings, **flows, **curves)
        text += loaded_loop(f"{duty} loop", temperature, watts, (kind, duty, f"{duty} load side"))
        on_well.append((kind, duty, f"{duty} source side"))
    return text + well_loop("Well", 20, *on_well)


HEAT_PUMP_OUTPUTS = (
    "Cooling Coil Electricity Rate",
    "Cooling Coil Sensible Cooling Rate",
    "Heating Coil Electricity Rate",
    "Heat Pump Electricity Rate",
)


def test_equation_fit_heat_pumps_use_the_power_of_their_twins(tmp_path):
    _, found = assert_twins(tmp_path, heat_pump_model(OLD), heat_pump_model(NEW))
    assert_same_from_epjson(tmp_path, heat_pump_model(OLD), found)
    assert_all_ran(found, "Heat Pump Electricity Rate")
    assert found["WARM COOLING,Cooling Coil Electricity Rate"].min() > 0
    assert found["COLD HEATING,Heating Coil Electricity Rate"].min() > 0


def test_mass_balance_and_air_boundaries_mix_air_as_their_twins(tmp_path):
    def model(version, changed):
        space = "," if version == NEW else ""
        return f"""{hut(version, WINTER, "Zone Mixing Mass Flow Rate")}{changed}
        {served_room(version, "A")}{served_room(version, "B")}{steady_gain(version, "A", 1000)}
        Wall:Interzone, A to B, Opening, A, {space} B to A, 180, 90, 0, 2, 0, 2, 2;
        Wall:Interzone, B to A, Opening, B, {space} A to B, 0, 90, 2, 2, 0, 2, 2;
        """

    old = """
    Construction:AirBoundary, Opening, GroupedZones, IRTSurface, SimpleMixing, 2, Always 1;
    ZoneAirMassFlowConservation, yes, None;
    DesignSpecification:OutdoorAir, Fresh, ProportionalControlBasedonOccupancySchedule;
    """
    new = """
    Construction:AirBoundary, Opening, SimpleMixing, 2, Always 1;
    ZoneAirMassFlowConservation, AdjustMixingOnly, None;
    """
    upgraded, found = assert_twins(tmp_path, model(OLD, old), model(NEW, new))
    assert_all_ran(found, "Zone Mixing Mass Flow Rate")
    assert [note.values["field"] for note in upgraded.notes] == ["radiant_exchange_method"]
