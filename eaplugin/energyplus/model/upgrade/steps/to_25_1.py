"""From EnergyPlus 24.2 to 25.1."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.messages import Message

_CHILLERS = ("Chiller:Electric:EIR", "Chiller:Electric:ReformulatedEIR")
_MINIMUM_FLOW = "condenser_minimum_flow_fraction"
_NEW_MINIMUM_FLOW = 0.2


def _tell_of_minimum_condenser_flow(draft: Draft) -> None:
    """The field had no stated default. It counts only where the condenser's flow is modulated."""
    for chiller in draft.objects(*_CHILLERS):
        if not chiller[_MINIMUM_FLOW] and not chiller.says("condenser_flow_control", "", "ConstantFlow"):
            draft.warn(Message("upgrade_since_9_5.minimum_condenser_flow", name=chiller.name, value=_NEW_MINIMUM_FLOW))


STEP = Step(
    Version(25, 1),
    rules=(_tell_of_minimum_condenser_flow,),
    left_to_rules={kind: [_MINIMUM_FLOW] for kind in _CHILLERS},
)
