"""Plant loops, air loops and EMS probes for the twin tests, in objects whose fields are the same from 8.9 on."""

import json
from pathlib import Path

from twins import obj, schema_faults, upgrade

from eaplugin.energyplus.model.document import number
from eaplugin.energyplus.model.epjson import JsonModel
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.schema import REFERENCE_VERSION, field_definitions
from eaplugin.energyplus.model.upgrade import upgraded


def outputs(*names):
    return "".join(f"Output:Variable, *, {name}, Timestep;\n" for name in names)


def plant_loop(version, name, equipment, setpoint, load, consumer=None):
    """A loop with `equipment`, (kind, name) pairs in series from the node "NAME 0" to "NAME 1", "NAME 2"...

    It serves `load` W of heating (cooling if negative), or else a `consumer` between "NAME use in" and "NAME use out".
    """
    outlet = f"{name} {len(equipment)}"
    chain = [f"{kind}, {each}, {name} {place}, {name} {place + 1}" for place, (kind, each) in enumerate(equipment)]
    user = ", ".join(consumer or ("LoadProfile:Plant", f"{name} load"))
    loop = obj(
        version,
        "PlantLoop",
        name=name,
        plant_equipment_operation_scheme_name=name,
        loop_temperature_setpoint_node_name=outlet,
        maximum_loop_temperature=99,
        minimum_loop_temperature=1,
        maximum_loop_flow_rate=0.001,
        plant_loop_volume=0.2,
        plant_side_inlet_node_name=f"{name} return",
        plant_side_outlet_node_name=outlet,
        plant_side_branch_list_name=f"{name} supply",
        demand_side_inlet_node_name=f"{name} use in",
        demand_side_outlet_node_name=f"{name} use out",
        demand_side_branch_list_name=f"{name} use",
    )
    scheme = "PlantEquipmentOperation:" + ("HeatingLoad" if load > 0 else "CoolingLoad")
    profile = f"""
        Schedule:Constant, {name} load, , {load};
        LoadProfile:Plant, {name} load, {name} use in, {name} use out, {name} load, 0.001, Always;
    """
    return f"""{loop}
        Pump:ConstantSpeed, {name} pump, {name} return, {name} 0, 0.001, 10000, 20, 0.9, 0, Intermittent;
        Branch, {name} supply, , Pump:ConstantSpeed, {name} pump, {name} return, {name} 0, {", ".join(chain)};
        Branch, {name} use, , {user}, {name} use in, {name} use out;
        BranchList, {name} supply, {name} supply;
        BranchList, {name} use, {name} use;
        Schedule:Constant, {name} setpoint, , {setpoint};
        SetpointManager:Scheduled, {name}, Temperature, {name} setpoint, {outlet};
        PlantEquipmentOperationSchemes, {name}, {scheme}, {name}, Always;
        {scheme}, {name}, 0, 1000000, {name};
        PlantEquipmentList, {name}, {", ".join(", ".join(each) for each in equipment)};
        {"" if consumer else profile}
    """


def boiler(version, name, inlet, outlet, **fields):
    """A boiler of 8 kW."""
    nodes = {"boiler_water_inlet_node_name": inlet, "boiler_water_outlet_node_name": outlet}
    usual = {"fuel_type": "NaturalGas", "nominal_capacity": 8000, "nominal_thermal_efficiency": 0.8}
    return obj(version, "Boiler:HotWater", name=name, **nodes, **(usual | fields))


def thermostat(heating=35):
    """Heats Room to a temperature that needs heat even in July."""
    return f"""
        Schedule:Constant, Warm, , {heating};
        ThermostatSetpoint:SingleHeating, Warm, Warm;
        ZoneControl:Thermostat, Thermostat, Room, Always, ThermostatSetpoint:SingleHeating, Warm;
    """


def air_loop(version, splitter_outlet, fan=None, fuel="NaturalGas"):
    """Mixes in outdoor air, heats it to 35 C and leads it to `splitter_outlet`. Room's inlet is "Register"."""
    fan_kind = "Fan:ConstantVolume" if fan is None else fan.split(",")[0]
    controller = obj(
        version,
        "Controller:OutdoorAir",
        name="Fresh",
        relief_air_outlet_node_name="Relief",
        return_air_node_name="Loop in",
        mixed_air_node_name="Mixed",
        actuator_node_name="Outside",
        minimum_outdoor_air_flow_rate=0.03,
        maximum_outdoor_air_flow_rate=0.2,
        minimum_limit_type="FixedMinimum",
    )
    return f"""{controller}
        {fan or "Fan:ConstantVolume, Fan, Always, 0.7, 300, 0.2, 0.9, 1, Mixed, Blown;"}
        Coil:Heating:Fuel, Burner, Always, {fuel}, 0.8, 9000, Blown, Loop out, Loop out;
        Schedule:Constant, Supply air, , 35;
        SetpointManager:Scheduled, Supply air, Temperature, Supply air, Loop out;
        OutdoorAir:NodeList, Outside;
        OutdoorAir:Mixer, Mixer, Mixed, Outside, Relief, Loop in;
        AirLoopHVAC:ControllerList, Fresh, Controller:OutdoorAir, Fresh;
        AirLoopHVAC:OutdoorAirSystem:EquipmentList, Fresh, OutdoorAir:Mixer, Mixer;
        AirLoopHVAC:OutdoorAirSystem, Fresh, Fresh, Fresh;
        Branch, Air, , AirLoopHVAC:OutdoorAirSystem, Fresh, Loop in, Mixed, {fan_kind}, Fan, Mixed, Blown,
          Coil:Heating:Fuel, Burner, Blown, Loop out;
        BranchList, Air, Air;
        AirLoopHVAC, Air, , , 0.2, Air, , Loop in, Zones out, Zones in, Loop out;
        AirLoopHVAC:ZoneSplitter, Splitter, Zones in, {splitter_outlet};
        AirLoopHVAC:SupplyPath, Supply, Zones in, AirLoopHVAC:ZoneSplitter, Splitter;
        AirLoopHVAC:ZoneMixer, Returns, Zones out, Grille;
        AirLoopHVAC:ReturnPath, Return, Zones out, AirLoopHVAC:ZoneMixer, Returns;
        ZoneHVAC:EquipmentConnections, Room, Equipment, Register, , Room air, Grille;
        {thermostat()}
    """


#: What takes `air_loop` from the node "Damper" to Room, from 9.3 on.
TERMINAL = """
    AirTerminal:SingleDuct:ConstantVolume:NoReheat, Diffuser, Always, Damper, Register, 0.2;
    ZoneHVAC:AirDistributionUnit, Diffuser, Register, AirTerminal:SingleDuct:ConstantVolume:NoReheat, Diffuser;
    ZoneHVAC:EquipmentList, Equipment, SequentialLoad, ZoneHVAC:AirDistributionUnit, Diffuser, 1, 1;
"""
#: What takes it from the node "Register", up to 9.2.
UNCONTROLLED_TERMINAL = """
    AirTerminal:SingleDuct:Uncontrolled, Diffuser, Always, Register, 0.2;
    ZoneHVAC:EquipmentList, Equipment, SequentialLoad, AirTerminal:SingleDuct:Uncontrolled, Diffuser, 1, 1;
"""


def probes(*lines, **expressions):
    """An EMS program that runs some lines, and reports each expression as the output "EMS,NAME"."""
    program = [*lines, *(f"SET {name} = {expression}" for name, expression in expressions.items())]
    text = f"EnergyManagementSystem:Program, Probe, {', '.join(program)};\n"
    text += "EnergyManagementSystem:ProgramCallingManager, Probe, EndOfZoneTimestepBeforeZoneReporting, Probe;\n"
    for name in expressions:
        text += f"EnergyManagementSystem:GlobalVariable, {name};\n"
        text += f"EnergyManagementSystem:OutputVariable, {name}, {name}, Averaged, ZoneTimestep;\n"
    return text + outputs(*expressions)


def parsed(text):
    return IdfModel(text, "utf-8", "model.idf", Path())


def contents(model):
    """Each object's fields and groups by kind, with numbers as numbers and words in lower case."""

    def plain(value):
        return number(value, value.casefold())

    def content(item):
        fields = {field: plain(item[field]) for field in item.layout.fields if item[field]}
        return fields, [tuple(map(plain, group)) for group in item.groups() if any(group)]

    return {kind: [content(item) for item in model.items(kind)] for kind in model.kinds()}


def as_epjson(text):
    """An IDF's objects as an epJSON model of the same version."""
    model = parsed(text)

    def typed(kind, cells):
        definitions = field_definitions(model.version, kind)
        return {
            field: value if definitions.get(field, {}).get("type") == "string" else number(value, value)
            for field, value in cells
            if value and field != "name"
        }

    content = {}
    for kind in model.kinds():
        for place, item in enumerate(model.items(kind)):
            fields = typed(kind, ((field, item[field]) for field in item.layout.fields))
            if groups := item.groups():
                names = item.layout.group_fields
                fields[item.layout.group_list] = [typed(kind, zip(names, group, strict=True)) for group in groups]
            content.setdefault(item.kind, {})[item.name or f"{item.kind} {place + 1}"] = fields
    return JsonModel(json.dumps(content), "model.epJSON", Path())


def upgrade_as_epjson(text, to=REFERENCE_VERSION):
    return upgraded(as_epjson(text), to)


def assert_same_fields(old_version, old, new_version, twin):
    """Upgrade some objects that no test runs, and hold them against the schema and their twins, field by field."""
    model = upgrade(f"Version, {old_version};\n{old}", new_version)
    assert schema_faults(model) == []
    assert contents(model) == contents(parsed(f"Version, {new_version};\n{twin}"))
    return model


def note_codes(model):
    return [note.code for note in model.notes]
