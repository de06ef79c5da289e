"""The steps from 9.5 to 23.1, against twins written for pip's engine."""

from helpers import needs_engine
from hvac_parts import NEW, SUMMER, WINTER, assert_all_ran, hut, loaded_loop, served_room, steady_gain
from twins import assert_twins, obj

pytestmark = needs_engine

#: These keep their places in an IDF, so one text serves the old model and its twin. Only their fields' names change.
GAINS_AND_AIR_FLOWS = """
People, Staff, A, Always 1, People/Area, , 0.1, , 0.3, , Always 120;
People, Guests, B, Always 1, Area/Person, , , 7, 0.3, , Always 120;
Lights, Lamps, A, Always 1, Watts/Area, , 9, , 0, 0.4, 0.2;
ElectricEquipment, Computers, A, Always 1, Watts/Area, , 11;
GasEquipment, Stove, A, Always 1, Watts/Area, , 3;
HotWaterEquipment, Kettle, B, Always 1, Watts/Area, , 4;
SteamEquipment, Press, B, Always 1, Watts/Area, , 5;
OtherEquipment, Other, None, B, Always 1, Watts/Area, , 6;
ZoneBaseboard:OutdoorTemperatureControlled, Heater, B, Always 1, 500, -10, 0, 15;
ZoneInfiltration:DesignFlowRate, By floor, A, Always 1, Flow/Area, , 0.0003;
ZoneInfiltration:DesignFlowRate, By wall, B, Always 1, Flow/ExteriorArea, , , 0.0001;
ZoneInfiltration:EffectiveLeakageArea, Leak, A, Always 1, 30, 0.000145, 0.000174;
ZoneInfiltration:FlowCoefficient, Gap, B, Always 1, 0.002, 0.05, 0.67, 0.15, 0.7;
ZoneVentilation:DesignFlowRate, Vent, A, Always 1, Flow/Area, , 0.0002;
ZoneVentilation:WindandStackOpenArea, Hatch, B, 0.005, Always 1;
ZoneMixing, Door, A, Always 1, Flow/Area, , 0.001, , , B, -50, , Cold, Always 45, Cold, Always 30;
ZoneCrossMixing, Arch, B, Always 1, Flow/Area, , 0.002, , , A, 0, , Cold, Always 45, Cold, Always 30;
Schedule:Constant, Cold, , -40;
"""


def test_gains_and_air_flows_keep_their_values(tmp_path):
    outputs = (
        "Zone Total Internal Total Heating Rate",
        "Zone Infiltration Mass Flow Rate",
        "Zone Ventilation Mass Flow Rate",
        "Zone Mixing Mass Flow Rate",
    )

    def model(version):
        return (
            hut(version, WINTER, *outputs) + served_room(version, "A") + served_room(version, "B") + GAINS_AND_AIR_FLOWS
        )

    _, found = assert_twins(tmp_path, model("9.5"), model(NEW))
    assert_all_ran(found, *outputs)


def test_cracks_keep_their_reference_temperature_and_the_fast_mode_its_meaning(tmp_path):
    def model(version, temperature, mode):
        return f"""{hut(version, WINTER, "AFN Zone Infiltration Volume")}{served_room(version, "A")}
        {steady_gain(version, "A", 1000)}
        PerformancePrecisionTradeoffs, , , {mode};
        AirflowNetwork:SimulationControl, Network, MultizoneWithoutDistribution;
        AirflowNetwork:MultiZone:Zone, A;
        AirflowNetwork:MultiZone:Surface, A 0, Crack;
        AirflowNetwork:MultiZone:Surface, A 90, Crack;
        AirflowNetwork:MultiZone:Surface:Crack, Crack, 0.01, 0.65, Conditions;
        AirflowNetwork:MultiZone:ReferenceCrackConditions, Conditions, {temperature}, 100000;
        """

    upgraded, found = assert_twins(tmp_path, model("9.5", "", "Mode06"), model(NEW, 20, "Mode07"))
    assert_all_ran(found, "AFN Zone Infiltration Volume")
    assert upgraded.items("PerformancePrecisionTradeoffs")[0]["override_mode"] == "Mode07"


def test_a_tower_keeps_the_cells_and_the_drift_that_the_old_engine_gave_it(tmp_path):
    """With both fields empty, the source of 22.1 and before runs the most cells and loses no water by drift."""
    outputs = (
        "Cooling Tower Operating Cells Count",
        "Cooling Tower Water Drift Volume",
        "Cooling Tower Fan Electricity Rate",
    )

    def model(version, **fields):
        kind = "CoolingTower:VariableSpeed"
        nodes = {"water_inlet_node_name": "Tower in", "water_outlet_node_name": "Tower out"}
        sizes = {"design_water_flow_rate": 0.002, "design_air_flow_rate": 2, "design_fan_power": 500}
        tower = obj(version, kind, name="Tower", number_of_cells=4, **nodes, **sizes, **fields)
        loop = loaded_loop("Condenser", 24, -20000, (kind, "Tower", "Tower"))
        return hut(version, SUMMER, *outputs) + served_room(version, "A") + tower + loop

    _, found = assert_twins(tmp_path, model("22.1"), model(NEW, cell_control="MaximalCell", drift_loss_percent=0))
    assert_all_ran(found, "Cooling Tower Fan Electricity Rate")
    assert found["TOWER,Cooling Tower Operating Cells Count"].max() == 4
