"""Making sure that the days of the weather file are simulated."""

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.edits.conditions import Conditions
from eaplugin.messages import Message

_RUN_PERIODS = "run_simulation_for_weather_file_run_periods"


def run_the_weather(model: Model, conditions: Conditions) -> None:
    """Switch the RunPeriods on, or say that there are none."""
    if "runperiod" not in model.kinds():
        model.notes.append(Message("plan.no_run_period", model=model.label))
        return
    for item in model.items("SimulationControl"):
        if item.says(_RUN_PERIODS, "No"):
            model.edit(item, _RUN_PERIODS, "Yes", Message("plan.weather_unused"))
