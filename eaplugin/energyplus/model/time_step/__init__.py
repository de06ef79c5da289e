"""Giving a model another Timestep."""

from eaplugin.energyplus.model.document import Model
from eaplugin.errors import InputError


def set_time_step(model: Model, step: int) -> None:
    """Make a model run at a step of some minutes."""
    for item in model.items("PerformancePrecisionTradeoffs"):
        if step != 60 and item["override_mode"].casefold().startswith("mode"):
            raise InputError(
                f"{model.label}: PerformancePrecisionTradeoffs has Override Mode {item['override_mode']}, which "
                "forces steps of one hour. Set it to Normal."
            )
    reason = f"The weather has a step of {step} minutes."
    if "timestep" not in model.kinds():
        model.add("Timestep", reason, number_of_timesteps_per_hour=60 // step)
    for item in model.items("Timestep"):
        model.edit(item, "number_of_timesteps_per_hour", 60 // step, reason)
