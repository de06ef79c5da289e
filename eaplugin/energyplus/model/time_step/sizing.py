"""The windows over which the engine averages loads and flows before it takes their peaks."""

from eaplugin.energyplus.model.document import Item, Model
from eaplugin.energyplus.model.time_step.change import StepChange, finite, same_minutes, title, warn_if_rounded


def convert_load_window(model: Model, change: StepChange) -> None:
    """Keep the window of Sizing:Parameters. A blank or absent one is an hour at any step."""
    field = "timesteps_in_averaging_window"
    for item in model.items("Sizing:Parameters"):
        steps = int(finite(item[field], 0))
        if steps > 0:
            _convert(model, item, field, steps, change, is_used="sizing:zone" in model.kinds() or _has_templates(model))


def convert_plant_windows(model: Model, change: StepChange) -> None:
    """Keep the windows of coincident plant sizing. A blank one is one step."""
    field = "zone_timesteps_in_averaging_window"
    controls = model.items("SimulationControl")
    is_used = any(item.says("do_hvac_sizing_simulation_for_sizing_periods", "Yes") for item in controls)
    for item in model.items("Sizing:Plant"):
        steps = int(finite(item[field] or "1", 0))
        if item.says("sizing_option", "Coincident") and steps > 0:
            _convert(model, item, field, steps, change, is_used)


def _has_templates(model: Model) -> bool:
    """Zone templates become Sizing:Zone objects later."""
    return any(kind.startswith("hvactemplate:zone:") for kind in model.kinds())


def _convert(model: Model, item: Item, field: str, steps: int, change: StepChange, is_used: bool) -> None:
    model.edit(item, field, change.steps_for(steps), same_minutes(steps * change.old))
    if is_used:
        what = f"{item.kind} {item['plant_or_condenser_loop_name']}" if item.kind == "Sizing:Plant" else title(item)
        warn_if_rounded(model, what, steps, change)
