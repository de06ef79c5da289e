"""Giving a model another Timestep, so that each of its inputs keeps its meaning in minutes."""

from collections.abc import Callable

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.time_step import controls, ems_programs, others, schedules, shading_file, sizing, trends
from eaplugin.energyplus.model.time_step.change import StepChange, finite
from eaplugin.errors import InputError
from eaplugin.messages import Message

#: Each converts one kind of input, or warns, or refuses. docs/energyplus.md lists them for users.
CONVERSIONS: tuple[Callable[[Model, StepChange], None], ...] = (
    sizing.convert_load_window,
    sizing.convert_plant_windows,
    schedules.average_between_steps,
    shading_file.resample,
    trends.convert_ems_trends,
    trends.lengthen_python_trends,
    ems_programs.warn_of_assumed_steps,
    controls.convert_tariff_windows,
    controls.fill_blank_durations,
    controls.warn_of_rounded_durations,
    others.convert_minimum_system_step,
    others.convert_other_side_lag,
    others.warn_of_probabilities,
    others.warn_of_hybrid_models,
    others.warn_of_coupled_programs,
)

_STEPS_AN_HOUR = "number_of_timesteps_per_hour"
# What the engine does with Timestep (SimulationManager.cc, GetProjectData):
_ALLOWED_STEPS_AN_HOUR = (60, 30, 20, 15, 12, 10, 6, 5, 4, 3, 2, 1)  # it takes the nearest, and of two the larger
_STEPS_AN_HOUR_IF_ABSENT = 4
_STEPS_AN_HOUR_IF_BLANK = 6
_LONGEST_FINITE_DIFFERENCE_STEP = 3  # minutes


def set_time_step(model: Model, step: int) -> int:
    """Make a model run on weather at a step of some minutes, and return the step that the engine will take."""
    change = StepChange(_step_taken(model, _step_asked(model)), _step_taken(model, step))
    if change.new != step:
        _report_forced_step(model, step, change.new)
    reason = Message("time_step.weather_step", step=step)
    if "timestep" not in model.kinds():
        model.add("Timestep", reason, number_of_timesteps_per_hour=60 // step)
    for item in model.items("Timestep"):
        model.edit(item, _STEPS_AN_HOUR, 60 // step, reason)
    if change.new != change.old:
        for convert in CONVERSIONS:
            convert(model, change)
    shading_file.warn_if_ignored(model)
    return change.new


def _step_asked(model: Model) -> int:
    """Return the step [min] that the engine reads from a model's Timestep."""
    for item in model.items("Timestep"):
        asked = int(finite(item[_STEPS_AN_HOUR], _STEPS_AN_HOUR_IF_BLANK))
        if 1 <= asked <= 60:
            return 60 // min(_ALLOWED_STEPS_AN_HOUR, key=lambda allowed: abs(allowed - asked))
    return 60 // _STEPS_AN_HOUR_IF_ABSENT


def _step_taken(model: Model, asked: int) -> int:
    """Return the step [min] that the engine takes if it is asked for one. Two objects overrule Timestep."""
    if _override_mode(model):
        return 60
    if any(item.says("algorithm", "ConductionFiniteDifference") for item in model.items("HeatBalanceAlgorithm")):
        return min(asked, _LONGEST_FINITE_DIFFERENCE_STEP)
    return asked


def _override_mode(model: Model) -> str | None:
    """Return the Override Mode of PerformancePrecisionTradeoffs, if it is one that forces hourly steps."""
    modes = (item["override_mode"] for item in model.items("PerformancePrecisionTradeoffs"))
    return next((mode for mode in modes if mode.casefold().startswith("mode")), None)


def _report_forced_step(model: Model, step: int, forced: int) -> None:
    """The engine interpolates hourly weather to any step, but stops on sub-hourly weather of another step."""
    if mode := _override_mode(model):
        raise InputError(Message("time_step.forced_hourly", model=model.label, mode=mode))
    if step != 60:
        raise InputError(Message("time_step.finite_difference", model=model.label, step=step, longest=forced))
    model.notes.append(Message("time_step.finite_difference_hourly", longest=forced))
