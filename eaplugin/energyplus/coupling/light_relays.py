"""EMS programs that pass a power on to lights which the model's own EMS actuates.

The engine lets the model's actuator win over one that is set from outside. So eaplugin sets a global variable, and a
short program gives it to the model's actuator.
"""

from eaplugin.energyplus.coupling.light_driver import RELAY_OFFSET
from eaplugin.energyplus.model.document import Model, capitals
from eaplugin.messages import Message

_PREFIX = "eaplugin_lights_"


def add_relays(model: Model) -> dict[str, str]:
    """Add a relay for each Lights that the EMS actuates, and return its variable by the lights' name in capitals."""
    _remove_earlier_relays(model)
    actuators = {
        capitals(item["actuated_component_unique_name"]): item.name
        for item in model.items("EnergyManagementSystem:Actuator")
        if item.says("actuated_component_type", "Lights")
    }
    variables = {}
    for count, (lights, actuator) in enumerate(actuators.items(), start=1):
        variable = variables[lights] = f"{_PREFIX}{count}"
        model.add("EnergyManagementSystem:GlobalVariable", Message("lighting.relay"), [variable])
        _add_program(model, variable, "BeginNewEnvironment", [f"SET {variable} = 0"])
        passing_on = [f"IF {variable} > 0", f"SET {actuator} = {variable} - {RELAY_OFFSET}", "ENDIF"]
        _add_program(model, variable, "BeginZoneTimestepAfterInitHeatBalance", passing_on)
    return variables


def _add_program(model: Model, variable: str, calling_point: str, lines: list[str]) -> None:
    reason = Message("lighting.relay")
    name = f"{variable}_{calling_point}"
    model.add("EnergyManagementSystem:Program", reason, lines, name=name)
    model.add(
        "EnergyManagementSystem:ProgramCallingManager",
        reason,
        [name],
        name=name,
        energyplus_model_calling_point=calling_point,
    )


def _remove_earlier_relays(model: Model) -> None:
    """Take the relays out of a model that is itself the copy of a run."""
    for kind in ("GlobalVariable", "Program", "ProgramCallingManager"):
        for item in model.items(f"EnergyManagementSystem:{kind}"):
            names = [item.name] if item.has("name") else [name for (name,) in item.groups()]
            if names and all(name.startswith(_PREFIX) for name in names):
                model.remove(item, Message("lighting.earlier_relay"))
