"""The remaining inputs that are tied to the step."""

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.time_step.change import StepChange, finite, title, warn
from eaplugin.messages import Message

#: The terms of SurfaceProperty:OtherSideCoefficients besides the previous temperature, with their defaults.
_OTHER_SIDE_TERMS = {
    "constant_temperature_coefficient": 1,
    "external_dry_bulb_temperature_coefficient": 0,
    "ground_temperature_coefficient": 0,
    "wind_speed_coefficient": 0,
    "zone_air_temperature_coefficient": 0,
}


def convert_minimum_system_step(model: Model, change: StepChange) -> None:
    """Let the HVAC's step be as short as before. A minimum of 0, or above the zone's step, means the zone's step."""
    field = "minimum_system_timestep"
    for item in model.items("ConvergenceLimits"):
        minutes = finite(item[field], 0)
        if change.new > change.old and (minutes == 0 or minutes > change.old):
            model.edit(item, field, change.old, Message("time_step.system_step", minutes=change.old))


def convert_other_side_lag(model: Model, change: StepChange) -> None:
    """Keep the time constant and the steady state of T = (other terms) + share * (T a step earlier)."""
    field = "previous_other_side_temperature_coefficient"
    reason = Message("time_step.same_lag")
    for item in model.items("SurfaceProperty:OtherSideCoefficients"):
        old_share = finite(item[field], 0)
        if old_share == 0:
            continue
        # A sine replaces the constant's coefficient, and behind a film the engine recalls the surface's temperature.
        has_sine = item.says("sinusoidal_variation_of_constant_temperature_coefficient", "Yes")
        has_film = finite(item["combined_convective_radiative_film_coefficient"], 0) > 0
        if has_sine or has_film or not 0 < old_share < 1:
            warn(model, Message("time_step.other_side_lag", object=title(item), old=change.old, new=change.new))
            continue
        new_share = old_share ** (change.new / change.old)
        model.edit(item, field, round(new_share, 12), reason)
        for term, default in _OTHER_SIDE_TERMS.items():
            if coefficient := finite(item[term], default):
                model.edit(item, term, round(coefficient * (1 - new_share) / (1 - old_share), 12), reason)


def warn_of_probabilities(model: Model, change: StepChange) -> None:
    """The engine applies the probabilities of opening and closing a window once in each step."""
    for item in model.items("AirflowNetwork:OccupantVentilationControl"):
        if item["opening_probability_schedule_name"] or item["closing_probability_schedule_name"]:
            warn(model, Message("time_step.chance_per_step", object=title(item), old=change.old, new=change.new))


def warn_of_hybrid_models(model: Model, change: StepChange) -> None:
    """The engine solves for a zone's mass, infiltration or people from the change of measured values in each step."""
    for item in model.items("HybridModel:Zone"):
        if any(item.says(field, "Yes") for field in item.layout.fields if field.startswith("calculate_")):
            warn(model, Message("time_step.hybrid_model", object=title(item), old=change.old, new=change.new))


def warn_of_coupled_programs(model: Model, change: StepChange) -> None:
    """Another program exchanges values with the engine at each step, and may have the step built in."""
    fmus = [item["fmu_file_name"] for item in model.items("ExternalInterface:FunctionalMockupUnitImport")]
    for item in model.items("ExternalInterface"):
        field = "name_of_external_interface"
        partners = fmus if item.says(field, "FunctionalMockupUnitImport") else [item[field]]
        if partners:
            warn(model, Message("time_step.coupled_program", partners=partners, old=change.old, new=change.new))
