"""Rooms, water loops and curves from which the tests of the upgrade build running models of any version since 9.4."""

import json
from pathlib import Path

import numpy as np
from helpers import run_period
from twins import obj, simulate

from eaplugin.energyplus.model.document import number
from eaplugin.energyplus.model.epjson import JsonModel
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.schema import parse_version
from eaplugin.energyplus.model.upgrade import upgraded

WINTER = "01-15"
SUMMER = "07-19"
NEW = "25.2"
COOLING_COIL = "Coil:Cooling:WaterToAirHeatPump:EquationFit"
HEATING_COIL = "Coil:Heating:WaterToAirHeatPump:EquationFit"


def hut(version, day, *outputs):
    """What every model needs: a day to simulate, constructions, schedules and flat curves."""
    return f"""
    Version, {version};
    Timestep, 4;
    Building, Hut, 0, Suburbs, 0.5, 0.5, FullExterior, 25, 1;
    GlobalGeometryRules, UpperLeftCorner, Counterclockwise, World;
    {run_period(day, day)}
    Material, Concrete, Rough, 0.05, 1.4, 2100, 880;
    Material, Foam, Rough, 0.04, 0.035, 30, 1400;
    Construction, Shell, Foam, Concrete;
    {"".join(f"Schedule:Constant, Always {value}, Any, {value};" for value in (0, 1, 4, 15, 20, 22, 24, 30, 45, 120))}
    ScheduleTypeLimits, Any;
    ThermostatSetpoint:DualSetpoint, Band, Always 20, Always 24;
    Curve:Quadratic, Flat, 1, 0, 0, 0, 2;
    Curve:Biquadratic, Flat in two, 1, 0, 0, 0, 0, 0, -100, 100, -100, 100;
    {"".join(f"Output:Variable, *, {name}, Timestep;" for name in ("Zone Mean Air Temperature", *outputs))}
    """.replace(";", ";\n")


def served_room(version, name, *equipment, floor="Shell", has_air_nodes=False):
    """A room of 5 x 4 x 3 m. Each piece of equipment is "type, name". Air nodes are "NAME inlet" and "NAME exhaust"."""
    space = "," if parse_version(version) >= (9, 6) else ""
    text = f"Zone, {name};\nRoof, {name} roof, Shell, {name}, {space} 180, 0, 0, 0, 3, 5, 4;\n"
    text += f"Floor:Adiabatic, {name} floor, {floor}, {name}, {space} 180, 180, 0, 4, 0, 5, 4;\n"
    for azimuth, x, y, length in ((180, 0, 0, 5), (90, 5, 0, 4), (0, 5, 4, 5), (270, 0, 4, 4)):
        text += f"Wall:Exterior, {name} {azimuth}, Shell, {name}, {space} {azimuth}, 90, {x}, {y}, 0, {length}, 3;\n"
    if equipment:
        nodes = f"{name} inlet, {name} exhaust" if has_air_nodes else ","
        listed = ", ".join(f"{each}, {place}, {place}, , " for place, each in enumerate(equipment, 1))
        text += f"""
        ZoneHVAC:EquipmentList, {name} list, SequentialLoad, {listed};
        ZoneHVAC:EquipmentConnections, {name}, {name} list, {nodes}, {name} air, {name} return;
        ZoneControl:Thermostat, {name} thermostat, {name}, Always 4, ThermostatSetpoint:DualSetpoint, Band;
        """
    return text


def water_loop(name, temperature, supply, demand):
    """A loop with its pump. A component is (type, name, nodes), and its nodes are "NODES in" and "NODES out"."""
    scheme = "PlantEquipmentOperation:" + ("HeatingLoad" if temperature > 30 else "CoolingLoad")
    text = f"""
    PlantLoop, {name}, Water, , {name} operation, {name} supply end out, 100, 1, 0.003, 0, 0.2,
      {name} pump in, {name} supply end out, {name} supply branches, {name} supply connectors,
      {name} demand start in, {name} demand end out, {name} demand branches, {name} demand connectors;
    Pump:VariableSpeed, {name} pump, {name} pump in, {name} pump out, 0.003, 1000, 5, 0.9, 0, 0, 1, 0, 0, 0,
      Intermittent;
    SetpointManager:Scheduled, {name} setpoint, Temperature, Always {temperature}, {name} supply end out;
    PlantEquipmentOperationSchemes, {name} operation, {scheme},
      {name} range, Always 1;
    {scheme}, {name} range, 0, 1e9, {name} equipment;
    PlantEquipmentList, {name} equipment, {", ".join(f"{kind}, {title}" for kind, title, _ in supply)};
    """
    pump = ("Pump:VariableSpeed", f"{name} pump", f"{name} pump")
    pipes = [
        ("Pipe:Adiabatic", f"{name} {end}", f"{name} {end}") for end in ("supply end", "demand start", "demand end")
    ]
    text += "".join(f"{kind}, {title}, {nodes} in, {nodes} out;\n" for kind, title, nodes in pipes)
    text += _loop_side(f"{name} supply", [pump, *supply, pipes[0]])
    return text + _loop_side(f"{name} demand", [pipes[1], *demand, pipes[2]])


def _loop_side(name, components):
    """The first and the last component are in series, and those between them in parallel."""
    branches = [f"{nodes} branch" for _, _, nodes in components]
    parallel = ", ".join(branches[1:-1])
    text = "".join(
        f"Branch, {nodes} branch, , {kind}, {title}, {nodes} in, {nodes} out;\n" for kind, title, nodes in components
    )
    return f"""{text}
    BranchList, {name} branches, {", ".join(branches)};
    ConnectorList, {name} connectors, Connector:Splitter, {name} splitter, Connector:Mixer, {name} mixer;
    Connector:Splitter, {name} splitter, {branches[0]}, {parallel};
    Connector:Mixer, {name} mixer, {branches[-1]}, {parallel};
    """


def well_loop(name, temperature, *demand):
    """A loop whose source gives water of one temperature."""
    kind = "PlantComponent:TemperatureSource"
    source = f"{kind}, {name} source, {name} source in, {name} source out, 0.003, Constant, {temperature};\n"
    return source + water_loop(name, temperature, [(kind, f"{name} source", f"{name} source")], demand)


def loaded_loop(name, temperature, watts, *supply):
    """A loop with a constant load, which is negative for cooling."""
    load = f"""
    Schedule:Constant, {name} watts, , {watts};
    LoadProfile:Plant, {name} load, {name} load in, {name} load out, {name} watts, 0.001, Always 1;
    """
    return load + water_loop(name, temperature, supply, [("LoadProfile:Plant", f"{name} load", f"{name} load")])


def assert_all_ran(outputs, *names):
    """Show that a comparison was not one of zeros: each output of these names has a value."""
    for name in names:
        found = {key: values for key, values in outputs.items() if key.endswith(f",{name}")}
        assert found, name
        assert [key for key, values in found.items() if not values.any()] == []


def cycling_fan(name, inlet, outlet, flow=0.3):
    return f"Fan:OnOff, {name}, Always 1, 0.6, 150, {flow}, 0.9, 1, {inlet}, {outlet};\n"


def water_to_air_room(version, name, **fields):
    """A room with a heat pump. Its coils "NAME cooling" and "NAME heating" are for the caller: see `coil_fields`."""
    unit = obj(
        version,
        "ZoneHVAC:WaterToAirHeatPump",
        name=f"{name} unit",
        air_inlet_node_name=f"{name} exhaust",
        air_outlet_node_name=f"{name} inlet",
        cooling_supply_air_flow_rate=0.3,
        heating_supply_air_flow_rate=0.3,
        no_load_supply_air_flow_rate=0.3,
        cooling_outdoor_air_flow_rate=0,
        heating_outdoor_air_flow_rate=0,
        no_load_outdoor_air_flow_rate=0,
        supply_air_fan_object_type="Fan:OnOff",
        supply_air_fan_name=f"{name} fan",
        heating_coil_object_type=HEATING_COIL,
        heating_coil_name=f"{name} heating",
        cooling_coil_object_type=COOLING_COIL,
        cooling_coil_name=f"{name} cooling",
        supplemental_heating_coil_object_type="Coil:Heating:Electric",
        supplemental_heating_coil_name=f"{name} backup",
        maximum_supply_air_temperature_from_supplemental_heater=50,
        **fields,
    )
    return (
        served_room(version, name, f"ZoneHVAC:WaterToAirHeatPump, {name} unit", has_air_nodes=True)
        + unit
        + cycling_fan(f"{name} fan", f"{name} exhaust", f"{name} before cooling")
        + f"Coil:Heating:Electric, {name} backup, Always 1, 1, 100, {name} before backup, {name} inlet;\n"
    )


def coil_fields(name, duty):
    """The nodes and ratings of a coil of `water_to_air_room`. They have the same names in every version."""
    ratings = {"gross_rated_heating_capacity": 6000, "gross_rated_heating_cop": 4}
    if duty == "cooling":
        ratings = {
            "gross_rated_total_cooling_capacity": 6000,
            "gross_rated_sensible_cooling_capacity": 4200,
            "gross_rated_cooling_cop": 4,
        }
    return {
        "name": f"{name} {duty}",
        "water_inlet_node_name": f"{name} {duty} in",
        "water_outlet_node_name": f"{name} {duty} out",
        "air_inlet_node_name": f"{name} before {duty}",
        "air_outlet_node_name": f"{name} before heating" if duty == "cooling" else f"{name} before backup",
        "rated_air_flow_rate": 0.3,
        "rated_water_flow_rate": 0.0003,
        **ratings,
    }


def coils_on_loop(name):
    return [(COOLING_COIL, f"{name} cooling", f"{name} cooling"), (HEATING_COIL, f"{name} heating", f"{name} heating")]


def linear_curve(name, *coefficients):
    """A Curve:QuadLinear of five coefficients, or a Curve:QuintLinear of six."""
    kind = "Curve:QuadLinear" if len(coefficients) == 5 else "Curve:QuintLinear"
    return f"{kind}, {name}, {', '.join(map(str, coefficients))}{', -50, 50' * (len(coefficients) - 1)};\n"


def steady_gain(version, room, watts, latent=0):
    zone_field = (
        "zone_or_zonelist_name" if parse_version(version) < (9, 6) else "zone_or_zonelist_or_space_or_spacelist_name"
    )
    fields = {zone_field: room, "schedule_name": "Always 1", "design_level": watts, "fraction_latent": latent}
    return obj(version, "ElectricEquipment", name=f"{room} gain", **fields)


def as_epjson(text):
    """The model of an IDF's text in epJSON, of the same version."""

    def typed(cells):
        return {field: number(value, value) for field, value in cells if value}

    model = IdfModel(text, "utf-8", "old.idf", Path())
    content = {}
    for kind in sorted(model.kinds()):
        for place, item in enumerate(model.items(kind), 1):
            fields = typed((field, item[field]) for field in item.layout.fields if field != "name")
            if item.groups():
                groups = [typed(zip(item.layout.group_fields, group, strict=True)) for group in item.groups()]
                fields[item.layout.group_list] = groups
            content.setdefault(item.kind, {})[item.name or f"{item.kind} {place}"] = fields
    content["Version"] = {"Version 1": {"version_identifier": str(model.version)}}
    return JsonModel(json.dumps(content), "old.epJSON", Path())


def assert_same_from_epjson(folder, old, expected):
    """Upgrade the epJSON form of `old`, and hold its results against those of its IDF form."""
    model = upgraded(as_epjson(old), parse_version(NEW))
    found = simulate(folder / "json", model.to_bytes(), model.suffix)
    assert model.suffix == ".epJSON"
    assert sorted(found) == sorted(expected)
    for name, values in expected.items():
        np.testing.assert_allclose(found[name], values, rtol=1e-4, atol=1e-6, err_msg=name)
