"""Putting the engine's sun at the middle of each step.

The engine takes the sun's position at the step's end, although a record's irradiance is the step's mean. Seen from a
little further west, that sun is where it was half a step earlier. Site:VariableLocation moves the building there. The
engine does not apply that object while it sizes, and the EPW keeps its true place and clock.
"""

from eaplugin.energyplus.model.document import Model, number
from eaplugin.energyplus.model.edits.conditions import Conditions
from eaplugin.energyplus.model.edits.place import keeps_its_place
from eaplugin.energyplus.model.schema import Version
from eaplugin.messages import Message
from eaplugin.weather import Site

_DEGREES_A_MINUTE = 360 / 1440
#: Older engines read each field of Site:VariableLocation one place too early, and the name as the latitude's schedule.
_FIELDS_READ_RIGHTLY_SINCE = Version(25, 2)
_DEGREES = "eaplugin degrees"
_LATITUDE = "eaplugin latitude"
_LONGITUDE = "eaplugin longitude"


def move_to_middle_of_step(model: Model, conditions: Conditions) -> None:
    """Move the building west by the angle that the earth turns in half a step.

    Two runs need no help. At a step of an hour the engine takes the middle itself. And where it interpolates hourly
    irradiance, it does so for the step's end, which matches its sun.
    """
    _remove_earlier_move(model)
    if conditions.step == 60 or conditions.hourly or "runperiod" not in model.kinds():
        return
    for own in model.items("Site:VariableLocation"):
        model.notes.append(Message("plan.own_variable_location", name=own.name, minutes=conditions.step / 2))
        return

    latitude, longitude = _engine_position(model, conditions.source.site)
    west = longitude - _DEGREES_A_MINUTE * conditions.step / 2
    if west < -180:
        west += 360
    reason = Message("plan.late_sun")
    model.add("ScheduleTypeLimits", reason, name=_DEGREES)
    _add_angle(model, _LONGITUDE, west)
    if model.version >= _FIELDS_READ_RIGHTLY_SINCE:
        model.add("Site:VariableLocation", reason, name="eaplugin sun", building_location_longitude_schedule=_LONGITUDE)
    else:
        _add_angle(model, _LATITUDE, latitude)
        model.add("Site:VariableLocation", reason, name=_LATITUDE, building_location_latitude_schedule=_LONGITUDE)
    _leave_design_days_in_place(model, longitude, west)


def _engine_position(model: Model, site: Site) -> tuple[float, float]:
    """Return the latitude and longitude that the engine starts from."""
    for location in model.items("Site:Location"):
        if keeps_its_place(location):
            return number(location["latitude"], 0), number(location["longitude"], 0)
    return site.latitude, site.longitude


def _add_angle(model: Model, name: str, degrees: float) -> None:
    reason = Message("plan.late_sun")
    model.add(
        "Schedule:Constant", reason, name=name, schedule_type_limits_name=_DEGREES, hourly_value=round(degrees, 8)
    )


def _leave_design_days_in_place(model: Model, longitude: float, west: float) -> None:
    """Give the true longitude to design days that are simulated for their results. They are the first environments.

    A schedule by day type cannot do this, because the engine reads it before it updates it for a new day. Nor may
    the program hand the schedule back with NULL: the first step of the RunPeriod would still read the design days'
    value, and that step works out the shadows of the next 20 days.
    """
    design_days = len(model.items("SizingPeriod:DesignDay"))
    controls = model.items("SimulationControl")
    if design_days == 0 or any(control.says("run_simulation_for_sizing_periods", "No") for control in controls):
        return
    reason = Message("plan.late_sun")
    model.add(
        "EnergyManagementSystem:Actuator",
        reason,
        name="eaplugin_longitude",
        actuated_component_unique_name=_LONGITUDE,
        actuated_component_type="Schedule:Constant",
        actuated_component_control_type="Schedule Value",
    )
    lines = [
        f"IF CurrentEnvironment <= {design_days}",
        f"SET eaplugin_longitude = {longitude:.8f}",
        "ELSE",
        f"SET eaplugin_longitude = {west:.8f}",
        "ENDIF",
    ]
    model.add("EnergyManagementSystem:Program", reason, lines, name="eaplugin_sun")
    model.add(
        "EnergyManagementSystem:ProgramCallingManager",
        reason,
        ["eaplugin_sun"],
        name="eaplugin_sun",
        energyplus_model_calling_point="BeginNewEnvironment",
    )


def _remove_earlier_move(model: Model) -> None:
    """Take the objects out of a model that is itself the copy of a run, perhaps one at another place or step."""
    added = {
        "Site:VariableLocation": ("eaplugin sun", _LATITUDE),
        "ScheduleTypeLimits": (_DEGREES,),
        "Schedule:Constant": (_LATITUDE, _LONGITUDE),
        "EnergyManagementSystem:Actuator": ("eaplugin_longitude",),
        "EnergyManagementSystem:Program": ("eaplugin_sun",),
        "EnergyManagementSystem:ProgramCallingManager": ("eaplugin_sun",),
    }
    for kind, names in added.items():
        for item in model.items(kind):
            if item.says("name", *names):
                model.remove(item, Message("plan.earlier_sun"))
