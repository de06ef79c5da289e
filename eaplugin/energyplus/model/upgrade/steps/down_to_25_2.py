"""From EnergyPlus 26.1 down to 25.2, where nothing is lost."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.refusals import refuse_if_used
from eaplugin.messages import Message

_SERIES_TERMINAL = "AirTerminal:SingleDuct:SeriesPIU:Reheat"
_PARALLEL_TERMINAL = "AirTerminal:SingleDuct:ParallelPIU:Reheat"
_LEAKAGE_CURVE = "backdraft_damper_leakage_fraction_curve_name"


def _name_reheat_inlets(draft: Draft) -> None:
    """A terminal must repeat the air inlet node of its reheat coil."""
    for terminal in draft.objects(_SERIES_TERMINAL, _PARALLEL_TERMINAL):
        kind = terminal["reheat_coil_object_type"]
        name = terminal["reheat_coil_name"]
        coil = draft.find(kind, name)
        if coil is None:
            draft.refuse(terminal, Message("upgrade_since_9_5.no_such_object", kind=kind, name=name))
        draft.set(terminal, "reheat_coil_air_inlet_node_name", coil["air_inlet_node_name"])


def _refuse_damper_leakage(draft: Draft) -> None:
    for terminal in draft.objects(_PARALLEL_TERMINAL):
        refuse_if_used(draft, terminal, _LEAKAGE_CURVE)


STEP = Step(
    Version(25, 2),
    rules=(_refuse_damper_leakage, _name_reheat_inlets),
    dropped_fields={_PARALLEL_TERMINAL: ["backdraft_damper_leakage_zone_name"]},
    left_to_rules={_PARALLEL_TERMINAL: [_LEAKAGE_CURVE]},
)
