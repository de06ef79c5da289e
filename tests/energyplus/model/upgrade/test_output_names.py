"""Renamed outputs, meters and actuators. Expected names are from EnergyPlus's transition tables and from the engine."""

import csv
import re

import pytest
from helpers import needs_engine
from twins import building, obj, simulate, upgrade
from user_models import INSTALLATION, needs_installation

from eaplugin.energyplus.model.schema import REFERENCE_VERSION, Version, layout_of, schema_of
from eaplugin.energyplus.model.upgrade.output_names import ACTUATOR_KINDS, OUTPUT_FIELDS, new_name
from eaplugin.energyplus.model.upgrade.output_names_table import RENAMINGS

VARIABLES = {
    "Water to Water Heat Pump Electric Power": "Heat Pump Electricity Rate",
    "Generator Produced Electric Energy": "Generator Produced AC Electricity Energy",
    "Generator Produced DC Electric Power": "Generator Produced DC Electricity Rate",
    "Facility Total HVAC Electric Demand Power": "Facility Total HVAC Electricity Demand Rate",
    "Converter Electric Loss Power": "Converter Electricity Loss Rate",
    "Converter Electric Loss Decrement Energy": "Converter Electricity Loss Decrement Energy",
    "ITE CPU Electric Power at Design Inlet Conditions": "ITE CPU Electricity Rate at Design Inlet Conditions",
    "Zone Ventilated Slab Fan Electric Energy": "Zone Ventilated Slab Fan Electricity Energy",
    "Electric Equipment Electric Energy": "Electric Equipment Electricity Energy",
    "Gas Equipment Gas Rate": "Gas Equipment NaturalGas Rate",
    "Humidifier Gas Use Rate": "Humidifier NaturalGas Rate",
    "Humidifier Gas Use Thermal Efficiency": "Humidifier NaturalGas Use Thermal Efficiency",
    "Air System Humidifier Gas Energy": "Air System Humidifier NaturalGas Energy",
    "Zone Windows Total Transmitted Solar Radiation Rate": "Enclosure Windows Total Transmitted Solar Radiation Rate",
    "Indoor Living Wall Energy Required For Evapotranspiration Per Unit Area": (
        "Indoor Living Wall Energy Rate Required For Evapotranspiration Per Unit Area"
    ),
    "Zone Ventilation Air Change Rate": "Zone Ventilation Current Density Air Change Rate",
    "Zone Hybrid Unitary HVAC DehumidificationLoad to Humidistat Setpoint Heat Tansfer Energy": (
        "Zone Hybrid Unitary HVAC Dehumidification Load to Humidistat Setpoint Heat Transfer Energy"
    ),
    "Chilled Water Thermal Storage Final Tank Temperature": "Chilled Water Thermal Storage Tank Final Tank Temperature",
    "Zone Opaque Surface Inside Faces Total Conduction Heat Gain Rate": (
        "Zone Opaque Surface Inside Faces Conduction Heat Gain Rate"
    ),
    "Chiller Heater Cooling Electric Power Unit 2": "Chiller Heater Cooling Electricity Rate Unit 2",
    "Generator FuelOil#2 HHV Basis Rate": "Generator FuelOilNo2 HHV Basis Rate",
    "Environmental Impact Fuel Oil #1 Source Energy": "Environmental Impact FuelOilNo1 Source Energy",
    "Environmental Impact Natural Gas Source Energy": "Environmental Impact NaturalGas Source Energy",
    "Environmental Impact OtherFuel1 CO2 Water Consumption Volume": (
        "Environmental Impact OtherFuel1 Water Consumption Volume"
    ),
    "District Heating Hot Water Energy": "District Heating Water Energy",
    "District Cooling Mass Flow Rate": "District Cooling Water Mass Flow Rate",
    "Water Heater DistrictHeating Rate": "Water Heater DistrictHeatingWater Rate",
    "Fan Electric Power [W]": "Fan Electricity Rate [W]",
}
METERS = {
    "Gas:Facility": "NaturalGas:Facility",
    "Gas:Facility [J]": "NaturalGas:Facility [J]",
    "Gas:Zone:Gas": "NaturalGas:Zone:Gas",
    "Gas:*": "NaturalGas:*",
    "Heating:Gas*": "Heating:NaturalGas*",
    "InteriorEquipment:Gas:Zone:*": "InteriorEquipment:NaturalGas:Zone:*",
    "Gas:InteriorEquipment:Gas:Zone:Heating:Gas": "Gas:InteriorEquipment:NaturalGas:Zone:Heating:Gas",
    "Boiler:Heating:FuelOil#2": "Boiler:Heating:FuelOilNo2",
    "FuelOil#1Emissions:CO2": "FuelOilNo1Emissions:CO2",
    "PurchasedElectricEmissions:Source": "PurchasedElectricityEmissions:Source",
    "DistrictHeating:Plant": "DistrictHeatingWater:Plant",
    "ExteriorEquipment:Steam": "ExteriorEquipment:DistrictHeatingSteam",
}
LOOK_ALIKES = [
    "Gasoline:Facility",
    "Gas:InteriorEquipment:Electricity",
    "Steam:InteriorEquipment:Electricity",
    "Electricity:Zone:Gas",
    "Gas Fan Electric Power:Fans:Electricity",
    "DistrictHeating*",
]


def newest(name):
    for renaming in RENAMINGS.values():
        name = new_name(name, renaming)
    return name


def test_old_names_become_the_engine_s_in_any_letter_case():
    expected = VARIABLES | METERS | {name: name for name in LOOK_ALIKES}
    assert {old: newest(old) for old in expected} == expected
    assert [newest(old.upper()).upper() for old in expected] == [new.upper() for new in expected.values()]


@needs_installation
def test_no_rule_touches_a_name_that_the_engine_has():
    with (INSTALLATION / "SetupOutputVariables.csv").open(encoding="utf-8") as listing:
        names = {row["Variable name"].strip('"') for row in csv.DictReader(listing)}
    assert len(names) > 2000
    assert [name for name in names if newest(name) != name] == []


def test_every_field_of_the_schema_that_names_an_output_is_known():
    names_an_output = re.compile(r"(^|_)meter_name$|^output_variable_name$|^variable_or_meter_")
    layouts = [layout_of(REFERENCE_VERSION, kind) for kind in schema_of(REFERENCE_VERSION).object_types]
    fields = {(layout.kind, field) for layout in layouts for field in (*layout.fields, *layout.group_fields)}
    known = {(each.kind, each.field) for each in OUTPUT_FIELDS}
    assert {(kind, field) for kind, field in fields if names_an_output.search(field)} <= known
    assert {kind for kind, field in fields if field == "actuated_component_control_type"} == set(ACTUATOR_KINDS)


@pytest.mark.parametrize("version", [Version(9, 3), REFERENCE_VERSION], ids=str)
def test_the_known_fields_exist(version):
    for kind, field, key_field in OUTPUT_FIELDS:
        layout = layout_of(version, kind)
        assert {field, key_field} <= {"", *layout.fields, *layout.group_fields}, kind


GAINS = [
    "Lights, Lamps, Room, Always, LightingLevel, 200;",
    "GasEquipment, Stove, Room, Always, EquipmentLevel, 500, , , 0, 0, 0, 0, Gas;",
]


@needs_engine
def test_an_old_model_gets_its_outputs_from_the_engine(tmp_path):
    meters = ["gas:facility", "Gas:InteriorEquipment:Gas", "InteriorEquipment:Gas:Zone:*", "Cooking", "All but lamps"]
    text = building(
        "9.2",
        *GAINS,
        "EnergyManagementSystem:Actuator, Dim, Lamps, Lights, ELECTRIC POWER LEVEL;",
        "EnergyManagementSystem:Actuator, Flame, Stove, GasEquipment, Gas Power Level;",
        "EnergyManagementSystem:Sensor, Seen, Lamps, Lights Electric Power;",
        "EnergyManagementSystem:Program, Act, SET Dim = 80, SET Flame = 300;",
        "EnergyManagementSystem:ProgramCallingManager, Call, BeginTimestepBeforePredictor, Act;",
        "EnergyManagementSystem:OutputVariable, Seen Electric Power, Seen, Averaged, ZoneTimestep, , W;",
        "Meter:Custom, Cooking, Generic, Stove, Gas Equipment Gas Energy;",
        "Meter:CustomDecrement, All but lamps, Electricity, Electricity:Building, Lamps, Lights Electric Energy;",
        "Output:Variable, *, Seen Electric Power, Hourly;",
        "Output:Variable, *, Zone Lights Electric Power, Hourly;",
        *(f"Output:Meter, {name}, Hourly;" for name in meters),
    )
    found = {name.upper(): values[-1] for name, values in simulate(tmp_path, upgrade(text).to_bytes()).items()}
    del found["ROOM,ZONE MEAN AIR TEMPERATURE"]
    stove_joules = 300 * 3600
    assert found == pytest.approx(
        {
            "EMS,SEEN ELECTRIC POWER": 80,
            "ROOM,ZONE LIGHTS ELECTRICITY RATE": 80,
            "NATURALGAS:FACILITY": stove_joules,
            "GAS:INTERIOREQUIPMENT:NATURALGAS": stove_joules,
            "INTERIOREQUIPMENT:NATURALGAS:ZONE:ROOM": stove_joules,
            "COOKING": stove_joules,
            "ALL BUT LAMPS": 0,
        }
    )


def test_names_are_changed_in_tables_tariffs_and_load_centres():
    text = building(
        "9.3",
        "Output:Table:Monthly, Months, 2, Fan Electric Power, Maximum, Heating:Gas, SumOrAverage;",
        "Output:Table:TimeBins, *, Boiler Gas Rate, 0, 1, 10;",
        "UtilityCost:Tariff, Gas, Gas:Facility;",
        obj("9.3", "ElectricLoadCenter:Distribution", name="D", generator_track_meter_scheme_meter_name="Gas:HVAC"),
    )
    changes = [(each.old, each.new) for each in upgrade(text).upgrade.changes if each.reason.code.startswith("output_")]
    assert sorted(changes) == [
        ("Boiler Gas Rate", "Boiler NaturalGas Rate"),
        ("Fan Electric Power", "Fan Electricity Rate"),
        ("Gas:Facility", "NaturalGas:Facility"),
        ("Gas:HVAC", "NaturalGas:HVAC"),
        ("Heating:Gas", "Heating:NaturalGas"),
    ]


def test_actuators_follow_their_components():
    text = building(
        "9.2",
        "EnergyManagementSystem:Actuator, A, Terminal, AirTerminal:SingleDuct:Uncontrolled, Mass Flow Rate;",
        "ExternalInterface:Actuator, B, Supply, Plant Component DistrictHeating, On/Off Supervisory;",
        "EnergyManagementSystem:Actuator, C, Unit, AirLoopHVAC:UnitarySystem, Autosized Supply Air Flow Rate;",
        "EnergyManagementSystem:InternalVariable, D, T, AirTerminal:SingleDuct:Uncontrolled Maximum Mass Flow Rate;",
    )
    model = upgrade(text)
    terminal = "AirTerminal:SingleDuct:ConstantVolume:NoReheat"
    types = [each["actuated_component_type"] for kind in ACTUATOR_KINDS for each in model.items(kind)]
    assert types == [terminal, "UnitarySystem", "Plant Component DistrictHeating:Water"]
    (variable,) = model.items("EnergyManagementSystem:InternalVariable")
    assert variable["internal_data_type"] == f"{terminal} Maximum Mass Flow Rate"


def test_an_uncontrolled_terminal_s_outputs_come_from_its_new_unit():
    text = building(
        "9.2",
        "AirTerminal:SingleDuct:Uncontrolled, Terminal, Always, Room inlet, 0.1;",
        "Output:Variable, Terminal, Zone Air Terminal Sensible Cooling Rate;",
    )
    model = upgrade(text)
    assert model.items("Output:Variable")[-1]["key_value"] == model.items("ZoneHVAC:AirDistributionUnit")[0].name


def test_the_user_s_own_names_stay():
    text = building(
        "9.3",
        "EnergyManagementSystem:OutputVariable, Fan Electric Power, x, Averaged, ZoneTimestep;",
        "Meter:Custom, Kitchen:Heating:Gas, Generic, *, Boiler Gas Energy;",
        "Output:Variable, EMS, FAN ELECTRIC POWER;",
        "Output:Variable, Supply fan, Fan Electric Power;",
        "Output:Meter, kitchen:heating:gas;",
    )
    model = upgrade(text)
    names = [each["variable_name"] for each in model.items("Output:Variable")]
    assert names[1:] == ["FAN ELECTRIC POWER", "Fan Electricity Rate"]
    assert model.items("Output:Meter")[0]["key_name"] == "kitchen:heating:gas"


def test_names_that_cannot_follow_are_warned_of():
    text = building(
        "9.3",
        "SteamEquipment, Kettle, Room, Always, EquipmentLevel, 100;",
        "Output:Meter, districtheating:facility;",
        "PythonPlugin:Instance, Control, No, control, Control;",
        "ExternalInterface, PtolemyServer;",
    )
    codes = {note.code for note in upgrade(text).notes}
    assert {"output_names.steam_apart", "output_names.in_plugins", "output_names.in_variables_cfg"} <= codes
