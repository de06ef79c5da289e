"""From EnergyPlus 25.2 to 26.1."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step

_END_USE = "heat_transfer_metering_end_use_type"


def _drop_heat_recovery_end_use(draft: Draft) -> None:
    """The key only chose a meter. Without it, the heat is metered as LoopToLoop."""
    for exchanger in draft.objects("HeatExchanger:FluidToFluid"):
        if exchanger.says(_END_USE, "HeatRecovery"):
            draft.drop(exchanger, _END_USE)


STEP = Step(
    Version(26, 1),
    rules=(_drop_heat_recovery_end_use,),
    # The reheat coil names the same node.
    unused_fields={
        "AirTerminal:SingleDuct:SeriesPIU:Reheat": ["reheat_coil_air_inlet_node_name"],
        "AirTerminal:SingleDuct:ParallelPIU:Reheat": ["reheat_coil_air_inlet_node_name"],
    },
    left_to_rules={"HeatExchanger:FluidToFluid": [_END_USE]},
    # A generator finds its performance by name, so one without a name was never used.
    harmless={f"PhotovoltaicPerformance:{model}": ["name"] for model in ("Simple", "EquivalentOne-Diode", "Sandia")},
)
