"""The steps from 23.2 to 24.2, against twins written for pip's engine."""

import pytest
from helpers import needs_engine
from hvac_parts import (
    NEW,
    SUMMER,
    assert_all_ran,
    assert_same_from_epjson,
    cycling_fan,
    hut,
    served_room,
    steady_gain,
)
from twins import assert_twins, obj

pytestmark = needs_engine

EFFECTIVENESS = {  # at 75 % and at 100 % of the nominal flow
    ("sensible", "heating"): (0.8, 0.7),
    ("latent", "heating"): (0.65, 0.5),
    ("sensible", "cooling"): (0.72, 0.6),
    ("latent", "cooling"): (0.4, 0.4),
}
EXCHANGER_OUTPUTS = ("Heat Exchanger Sensible Effectiveness", "Heat Exchanger Latent Effectiveness")


def ventilator_model(version):
    """Two rooms, one warmer and one cooler than the outdoor air, with exchangers at half their nominal flow."""
    text = hut(version, SUMMER, *EXCHANGER_OUTPUTS)
    fields = {}
    for (heat, duty), (at_75, at_100) in EFFECTIVENESS.items():
        fields[f"{heat}_effectiveness_at_100_{duty}_air_flow"] = at_100
        if version == NEW:
            fields[f"{heat}_effectiveness_of_{duty}_air_flow_curve_name"] = f"{heat} {duty}"
            text += f"Table:Lookup, {heat} {duty}, Flows, DivisorOnly, {at_100}, 0, 10, , , , , {at_75}, {at_100};\n"
        else:
            fields[f"{heat}_effectiveness_at_75_{duty}_air_flow"] = at_75
    if version == NEW:
        text += "Table:IndependentVariableList, Flows, Flow;\n"
        text += "Table:IndependentVariable, Flow, Linear, Linear, 0, 10, , , , , , 0.75, 1;\n"
    for name, watts in (("Warm", 300), ("Cool", -1500)):
        text += served_room(version, name, f"ZoneHVAC:EnergyRecoveryVentilator, {name} unit", has_air_nodes=True)
        text += obj(
            version,
            "HeatExchanger:AirToAir:SensibleAndLatent",
            name=name,
            nominal_supply_air_flow_rate=0.1,
            supply_air_inlet_node_name=f"{name} outdoors",
            supply_air_outlet_node_name=f"{name} supply",
            exhaust_air_inlet_node_name=f"{name} exhaust",
            exhaust_air_outlet_node_name=f"{name} used",
            **fields,
        )
        text += f"""
        OtherEquipment, {name} gain, None, {name}, Always 1, EquipmentLevel, {watts};
        OutdoorAir:Node, {name} outdoors;
        ZoneHVAC:EnergyRecoveryVentilator, {name} unit, Always 1, {name}, 0.05, 0.05, {name} fan 1, {name} fan 2;
        {cycling_fan(f"{name} fan 1", f"{name} supply", f"{name} inlet", 0.05)}
        {cycling_fan(f"{name} fan 2", f"{name} used", f"{name} relief", 0.05)}
        """
    return text


def test_effectiveness_follows_the_line_through_its_two_old_values(tmp_path):
    _, found = assert_twins(tmp_path, ventilator_model("23.2"), ventilator_model(NEW))
    assert_same_from_epjson(tmp_path, ventilator_model("23.2"), found)
    # The fans move half the nominal flow of standard air. Summer air is up to a tenth larger in volume.
    for room, heat, duty in (
        ("WARM", "sensible", "heating"),
        ("WARM", "latent", "heating"),
        ("COOL", "sensible", "cooling"),
    ):
        at_75, at_100 = EFFECTIVENESS[heat, duty]
        effectiveness = found[f"{room},Heat Exchanger {heat.title()} Effectiveness"][-1]
        flow_ratio = 1 - 0.25 * (effectiveness - at_100) / (at_75 - at_100)
        assert 0.49 < flow_ratio < 0.55
    assert found["COOL,Heat Exchanger Latent Effectiveness"][-1] == pytest.approx(0.4)


def packaged_room(version, name, coil_kind, **fields):
    """A room whose air conditioner has a fan that never stops."""
    kind = "ZoneHVAC:PackagedTerminalAirConditioner"
    flows = {f"{mode}_supply_air_flow_rate": 0.3 for mode in ("cooling", "heating", "no_load")}
    flows |= {f"{mode}_outdoor_air_flow_rate": 0 for mode in ("cooling", "heating", "no_load")}
    unit = obj(
        version,
        kind,
        name=name,
        air_inlet_node_name=f"{name} exhaust",
        air_outlet_node_name=f"{name} inlet",
        supply_air_fan_object_type="Fan:OnOff",
        supply_air_fan_name=f"{name} fan",
        heating_coil_object_type="Coil:Heating:Fuel",
        heating_coil_name=f"{name} burner",
        cooling_coil_object_type=coil_kind,
        cooling_coil_name=f"{name} coil",
        fan_placement="BlowThrough",
        supply_air_fan_operating_mode_schedule_name="Always 1",
        **flows,
        **fields,
    )
    return f"""{served_room(version, name, f"{kind}, {name}", has_air_nodes=True)}{unit}
    {cycling_fan(f"{name} fan", f"{name} exhaust", f"{name} warm")}
    Coil:Heating:Fuel, {name} burner, Always 1, NaturalGas, 0.8, 5000, {name} cool, {name} inlet, , 20, , 30;
    """


def packaged_model(version):
    """The coils are in positional IDF, since their fields moved in 22.2, 23.2 and 25.2."""
    curves = "Flat in two, Flat, Flat in two, Flat"
    field = "no_load_supply_air_flow_rate_control_set_to_low_speed"
    text = hut(version, SUMMER, *PACKAGED_OUTPUTS) + steady_gain(version, "Varied", 500, latent=0.6)
    text += packaged_room(version, "Single", "Coil:Cooling:DX:SingleSpeed", **({field: "No"} if version == NEW else {}))
    text += packaged_room(
        version, "Varied", "Coil:Cooling:DX:VariableSpeed", **({field: "Yes"} if version == NEW else {})
    )
    if version == NEW:
        return f"""{text}
        Coil:Cooling:DX:SingleSpeed, Single coil, , 6000, 0.7, 3, 0.3, 600, , Single warm, Single cool, {curves}, Flat;
        Coil:Cooling:DX:VariableSpeed, Varied coil, , Varied warm, Varied cool, 2, 2, 6000, 0.3, 1000, 1.5, , , , Flat,
          , AirCooled, , , , , , , , , , , 3000, 0.7, 4, 0.15, , , , , {curves}, 6000, 0.7, 3, 0.3, , , , , {curves};
        """
    return f"""{text}
    Coil:Cooling:DX:SingleSpeed, Single coil, , 6000, 0.7, 3, 0.3, 600, Single warm, Single cool, {curves}, Flat;
    Coil:Cooling:DX:VariableSpeed, Varied coil, Varied warm, Varied cool, 2, 2, 6000, 0.3, 1000, 1.5, Flat,
      , AirCooled, , , , , , , , , , 3000, 0.7, 4, 0.15, , , {curves}, 6000, 0.7, 3, 0.3, , , {curves};
    """


PACKAGED_OUTPUTS = (
    "Fan Air Mass Flow Rate",
    "Cooling Coil Electricity Rate",
    "Heating Coil Ancillary NaturalGas Rate",
    "Zone Air Humidity Ratio",
)


def test_packaged_units_keep_their_air_flow_without_a_load(tmp_path):
    upgraded, found = assert_twins(tmp_path, packaged_model("22.1"), packaged_model(NEW))
    assert_all_ran(found, *PACKAGED_OUTPUTS)
    assert (
        upgraded.items("Coil:Cooling:DX:SingleSpeed")[0]["2017_rated_evaporator_fan_power_per_volume_flow_rate"]
        == "600"
    )


def test_comfort_and_materials_with_lists_are_those_of_the_twin(tmp_path):
    outputs = ("Zone Thermal Comfort Mean Radiant Temperature",)

    def model(version, average, angles_zone):
        comfort = "Always 0, ClothingInsulationSchedule, , Always 1, Always 0, Fanger"
        return f"""{hut(version, SUMMER, *outputs).replace("Timestep, 4;", "Timestep, 20;")}{served_room(version, "A")}
        HeatBalanceAlgorithm, ConductionFiniteDifference;
        MaterialProperty:PhaseChange, Concrete, 0, -20, 100, 24, 40000, 27, 70000, 60, 100000;
        MaterialProperty:VariableThermalConductivity, Foam, 0, 0.03, 25, 0.05, 60, 0.09;
        People, Anywhere, A, Always 1, People, 1, , , 0.3, , Always 120, , , {average}, , {comfort};
        People, At desk, A, Always 1, People, 1, , , 0.3, , Always 120, , , AngleFactor, Desk, {comfort};
        ComfortViewFactorAngles, Desk, {angles_zone} A roof, 0.7, A floor, 0.2, A 90, 0.1;
        """

    _, found = assert_twins(tmp_path, model("23.2", "zoneaveraged", "A,"), model(NEW, "EnclosureAveraged", ""))
    assert_same_from_epjson(tmp_path, model("23.2", "ZoneAveraged", "A,"), found)
    assert_all_ran(found, *outputs)


def vrf_model(version, fan_kind, fan):
    flows = {f"{mode}_supply_air_flow_rate": 0.2 for mode in ("cooling", "no_cooling", "heating", "no_heating")}
    flows |= {f"{mode}_outdoor_air_flow_rate": 0 for mode in ("cooling", "heating", "no_load")}
    kind = "ZoneHVAC:TerminalUnit:VariableRefrigerantFlow"
    coil = "DX:VariableRefrigerantFlow:FluidTemperatureControl"
    terminal = obj(
        version,
        kind,
        name="Indoor",
        terminal_unit_air_inlet_node_name="A exhaust",
        terminal_unit_air_outlet_node_name="A inlet",
        supply_air_fan_operating_mode_schedule_name="Always 1",
        supply_air_fan_placement="DrawThrough",
        supply_air_fan_object_type=fan_kind,
        supply_air_fan_object_name="Fan",
        cooling_coil_object_type=f"Coil:Cooling:{coil}",
        cooling_coil_object_name="Cooler",
        heating_coil_object_type=f"Coil:Heating:{coil}",
        heating_coil_object_name="Heater",
        **flows,
    )
    return f"""{hut(version, SUMMER, "Fan Electricity Rate", "Fan Air Mass Flow Rate")}{terminal}{fan}
    {served_room(version, "A", f"{kind}, Indoor", has_air_nodes=True)}{steady_gain(version, "A", 900)}
    Coil:Cooling:{coil}, Cooler, Always 1, A exhaust, Cooled, 3500, 0.7, 3, Superheat;
    Coil:Heating:{coil}, Heater, Always 1, Cooled, Heated, 4000, 5, Superheat;
    Curve:Quadratic, Superheat, 0, 0.8, 0, 0, 15;
    Curve:Biquadratic, Low, 0.2, 0, 0, 0.005, 0, 0, 15, 65, -30, 15;
    Curve:Biquadratic, High, 1, 0, 0, 0.02, 0, 0, 15, 65, -30, 15;
    ZoneTerminalUnitList, Terminals, Indoor;
    AirConditioner:VariableRefrigerantFlow:FluidTemperatureControl, Outdoor, Always 1, Terminals, Invented, 5000, 0.3,
      , , , , , , ConstantTemp, , , , , , , , , Superheat, Superheat, 0.02, 10, 12, 0, , , , , , , , , , , , , , 2,
      1500, Low, Low, 6000, High, High;
    {refrigerant()}
    """


def refrigerant():
    """An invented fluid, roughly like R410A, with the tables that the engine demands."""
    temperatures = range(-60, 101, 10)
    pressures = [round(8e5 * 2.718 ** (2360 * (1 / 273 - 1 / (273 + t)))) for t in temperatures]
    saturated = {
        ("Pressure", "FluidGas"): pressures,
        ("Enthalpy", "Fluid"): [200000 + 1500 * t for t in temperatures],
        ("Enthalpy", "FluidGas"): [420000 + 200 * t for t in temperatures],
        ("SpecificHeat", "Fluid"): [1500 for _ in temperatures],
        ("SpecificHeat", "FluidGas"): [1100 for _ in temperatures],
        ("Density", "Fluid"): [1170 - 4 * t for t in temperatures],
        ("Density", "FluidGas"): [pressure / 26000 for pressure in pressures],
    }
    rows = [
        ["FluidProperties:Name", "Invented", "Refrigerant"],
        ["FluidProperties:Temperatures", "Degrees", *temperatures],
    ]
    rows += [["FluidProperties:Saturated", "Invented", *what, "Degrees", *values] for what, values in saturated.items()]
    for boiling, pressure in zip(temperatures, pressures, strict=True):
        enthalpies = [420000 + 200 * boiling + 1100 * (t - boiling) if t >= boiling else 0 for t in temperatures]
        densities = [pressure / 26000 * (273 + boiling) / (273 + t) if t >= boiling else 0 for t in temperatures]
        rows.append(["FluidProperties:Superheated", "Invented", "Enthalpy", "Degrees", pressure, *enthalpies])
        rows.append(["FluidProperties:Superheated", "Invented", "Density", "Degrees", pressure, *densities])
    return "".join(",\n".join(map(str, row)) + ";\n" for row in rows)


def test_a_vrf_fan_uses_the_power_of_its_twin(tmp_path):
    old = """Fan:VariableVolume, Fan, Always 1, 0.6, 200, 0.2, FixedFlowRate, 0.1, 0.14, 0.8, 0.5,
      0.05, 0.1, 0.2, 0.35, 0.3, Heated, A inlet;"""
    new = """Fan:SystemModel, Fan, Always 1, Heated, A inlet, 0.2, Continuous, 0.7, 200, 0.8, 0.5, Autosize,
      TotalEfficiencyAndPressure, , , 0.6, Power;
    Curve:Quartic, Power, 0.05, 0.1, 0.2, 0.35, 0.3, 0, 1;"""
    model, found = assert_twins(
        tmp_path, vrf_model("24.1", "Fan:VariableVolume", old), vrf_model(NEW, "Fan:SystemModel", new)
    )
    assert [note.code for note in model.notes] == ["upgrade_since_9_5.vrf_control"]
    assert_all_ran(found, "Fan Electricity Rate")
    assert found["FAN,Fan Electricity Rate"].min() < 0.9 * 0.2 * 200 / 0.6
