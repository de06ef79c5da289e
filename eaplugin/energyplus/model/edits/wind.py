"""What the model assumes about the weather's wind: the height of its sensor, and its annual mean."""

import math

from eaplugin.energyplus.model.document import Item, Model, number
from eaplugin.energyplus.model.edits.conditions import Conditions
from eaplugin.formats.epw.reader import has_unchanged_wind
from eaplugin.formats.epw.statistics import statistics_of
from eaplugin.messages import Message
from eaplugin.physics.wind import STANDARD_HEIGHT

_DEFAULT_EXPONENT = 0.14  # of Site:WeatherStation's wind profile
_SENSOR_HEIGHT = "wind_sensor_height_above_ground"


def sensor_profile(station: Item) -> tuple[float, float]:
    """Return the height [m] of a Site:WeatherStation's wind sensor, and the exponent of its wind profile."""
    height = number(station[_SENSOR_HEIGHT], STANDARD_HEIGHT)
    exponent = number(station["wind_speed_profile_exponent"], _DEFAULT_EXPONENT)
    return height, exponent


def match_sensor_height(model: Model, conditions: Conditions) -> None:
    """Put Site:WeatherStation's sensor at 10 m, where the weather's wind is, so that it is not lowered twice.

    The wind of somebody else's EPW is passed on unchanged, so there the model's own description of it holds.
    """
    origin = conditions.source.origin
    if has_unchanged_wind(origin) or "runperiod" not in model.kinds():
        return
    for station in model.items("Site:WeatherStation"):
        height, exponent = sensor_profile(station)
        if height == STANDARD_HEIGHT or not 0 < height < math.inf:
            continue
        model.edit(station, _SENSOR_HEIGHT, STANDARD_HEIGHT, Message("plan.wind_at_ten_metres"))
        model.notes.append(Message("plan.sensor_height", metres=height, weather=origin.name))
        # The sensor's height applies to design days too. Their wind is moved along the same profile.
        for day in model.items("SizingPeriod:DesignDay"):
            speed = number(day["wind_speed"], 0)
            if speed > 0 and 0 < exponent <= 1:
                moved = round(speed * (STANDARD_HEIGHT / height) ** exponent, 8)
                model.edit(day, "wind_speed", moved, Message("plan.design_wind_moved"))


def check_turbines(model: Model, conditions: Conditions) -> None:
    """Say that a turbine's local mean wind has no effect, where no .stat file gives the weather's own mean."""
    origin = conditions.source.origin
    if statistics_of(origin) is not None:
        return
    for turbine in model.items("Generator:WindTurbine"):
        if number(turbine["annual_local_average_wind_speed"], 0) > 0:
            model.notes.append(Message("plan.turbine_without_stat", name=turbine.name, weather=origin.name))
