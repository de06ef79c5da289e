"""The way down from 26.2 and 26.1, against a twin written for pip's engine."""

from helpers import needs_engine
from hvac_parts import NEW, WINTER, assert_all_ran, hut, served_room
from twins import assert_twins

pytestmark = needs_engine

OUTPUTS = ("Heating Coil Electricity Rate", "Fan Electricity Rate")


def induction_model(version, reheat_inlet):
    """An air loop that only circulates, and a fan-powered terminal that heats."""
    terminal = "AirTerminal:SingleDuct:SeriesPIU:Reheat"
    return f"""{hut(version, WINTER, *OUTPUTS)}
    {served_room(version, "A", "ZoneHVAC:AirDistributionUnit, Unit", has_air_nodes=True)}
    ZoneHVAC:AirDistributionUnit, Unit, A inlet, {terminal}, Box;
    {terminal}, Box, Always 1, 0.3, 0.2, 0.3, Primary, A exhaust, A inlet, {reheat_inlet}
      Box mixer, Box fan, Coil:Heating:Electric, Reheat;
    AirLoopHVAC:ZoneMixer, Box mixer, Mixed, Primary, A exhaust;
    Fan:ConstantVolume, Box fan, Always 1, 0.6, 100, 0.3, 0.9, 1, Mixed, Blown;
    Coil:Heating:Electric, Reheat, Always 1, 1, 6000, Blown, A inlet;
    AirLoopHVAC, Loop, , , 0.2, Branches, , Intake, Returned, Supplied, Outlet;
    BranchList, Branches, Main;
    Branch, Main, , Fan:VariableVolume, Main fan, Intake, Outlet;
    Fan:VariableVolume, Main fan, Always 1, 0.6, 300, 0.2, Fraction, 0.2, , 0.9, 1, 0, 1, 0, 0, 0, Intake, Outlet;
    AirLoopHVAC:SupplyPath, Supply, Supplied, AirLoopHVAC:ZoneSplitter, Splitter;
    AirLoopHVAC:ZoneSplitter, Splitter, Supplied, Primary;
    AirLoopHVAC:ReturnPath, Return, Returned, AirLoopHVAC:ZoneMixer, Return mixer;
    AirLoopHVAC:ZoneMixer, Return mixer, Returned, A return;
    """


def test_a_fan_powered_terminal_heats_as_its_twin(tmp_path):
    upgraded, found = assert_twins(tmp_path, induction_model("26.2", ""), induction_model(NEW, "Blown,"))
    assert_all_ran(found, *OUTPUTS)
    assert upgraded.notes == []
