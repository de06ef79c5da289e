"""What an edit knows about the run."""

from typing import NamedTuple

from eaplugin.weather import Weather


class Conditions(NamedTuple):
    """The weather that a model is made to suit."""

    source: Weather
    #: The minutes of the model's time step.
    step: int
    #: The year, in the source, of the first day that the engine gets.
    year: int
    #: Whether the engine gets hours, and interpolates them itself.
    hourly: bool
    #: Whose design days size the equipment: "model" or "station".
    design_days: str = "model"
