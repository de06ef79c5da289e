"""The step from 9.0 to 9.1."""

import pytest
from helpers import needs_engine
from twin_systems import assert_same_fields, boiler, note_codes, outputs, plant_loop, thermostat
from twins import assert_twins, building, obj

BASEBOARD = "ZoneHVAC:Baseboard:Convective:Electric"


def heated_room(version, equipment, *objects, **idle_flow):
    """Three boilers share a load of 12 kW. A fourth, on a loop of its own, has no flow."""
    names = ["First", "Second", "Third"]
    boilers = [
        boiler(version, name, f"Hot {place}", f"Hot {place + 1}", design_water_flow_rate=0.001, nominal_capacity=5000)
        for place, name in enumerate(names)
    ]
    return building(
        version,
        plant_loop(version, "Hot", [("Boiler:HotWater", name) for name in names], setpoint=60, load=12000),
        *boilers,
        plant_loop(version, "Idle", [("Boiler:HotWater", "Dry")], setpoint=60, load=1),
        boiler(version, "Dry", "Idle 0", "Idle 1", **idle_flow),
        thermostat(),
        f"{BASEBOARD}, Small, Always, HeatingDesignCapacity, 300;",
        f"{BASEBOARD}, Large, Always, HeatingDesignCapacity, 9000;",
        "ZoneHVAC:EquipmentConnections, Room, Equipment, , , Room air;",
        f"ZoneHVAC:EquipmentList, Equipment, SequentialLoad, {equipment};",
        outputs("Boiler Heating Rate", "Baseboard Total Heating Rate"),
        *objects,
    )


@needs_engine
def test_equipment_lists_give_their_twins_results(tmp_path):
    fault = "FaultModel:PressureSensorOffset:OutdoorAir, Drift, Always, Always, Controller:OutdoorAir, Fresh, 10;"
    old = heated_room("9.0", f"{BASEBOARD}, Large, 2, 2, {BASEBOARD}, Small, 1, 1", fault)
    twin = heated_room("25.2", f"{BASEBOARD}, Large, 2, 2, , , {BASEBOARD}, Small, 1, 1", design_water_flow_rate=0)
    model, found = assert_twins(tmp_path, old, twin)
    assert found["THIRD,Boiler Heating Rate"][-1] == pytest.approx(2000, rel=0.02)
    assert found["SMALL,Baseboard Total Heating Rate"].max() == pytest.approx(300)
    assert note_codes(model) == ["upgrade.dropped_objects"]


def test_condenser_lists_and_hybrid_models_keep_their_values():
    towers = "CondenserEquipmentList, Towers, CoolingTower:SingleSpeed, One, CoolingTower:TwoSpeed, Two;"
    old = "HybridModel:Zone, Measured, Room, Yes, No, Temperatures, 1, 2, 3, 4;"
    twin = obj(
        "9.1",
        "HybridModel:Zone",
        name="Measured",
        zone_name="Room",
        calculate_zone_internal_thermal_mass="Yes",
        calculate_zone_air_infiltration_rate="No",
        zone_measured_air_temperature_schedule_name="Temperatures",
        begin_month=1,
        begin_day_of_month=2,
        end_month=3,
        end_day_of_month=4,
    )
    assert_same_fields("9.0", towers + old, "9.1", towers + twin)
