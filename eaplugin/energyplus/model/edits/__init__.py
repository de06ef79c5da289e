"""What is changed in a model's copy, or said about it, so that it suits some weather.

A new edit is one function that takes the model and the `Conditions`, and one row of `EDITS`.
"""

from collections.abc import Callable

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.edits import design_days, mains_water, place, simulation_control, sun, wind
from eaplugin.energyplus.model.edits.conditions import Conditions

#: In the order in which they are made. Each records its changes in `Model.edits` and its warnings in `Model.notes`.
EDITS: tuple[Callable[[Model, Conditions], None], ...] = (
    simulation_control.run_the_weather,
    place.check_location,
    wind.match_sensor_height,
    design_days.replace_or_check,
    wind.check_turbines,
    mains_water.give_annual_figures,
    sun.move_to_middle_of_step,
)
