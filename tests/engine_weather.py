"""What the tests of a model and its weather share: a bare room, and a plan made without the engine."""

from pathlib import Path

from eaplugin.energyplus.model.loading import from_bytes
from eaplugin.energyplus.plan import make_plan

#: The kinds of object that are added to put the sun at the middle of the step.
SUN_KINDS = {
    "ScheduleTypeLimits",
    "Schedule:Constant",
    "Site:VariableLocation",
    "EnergyManagementSystem:Actuator",
    "EnergyManagementSystem:Program",
    "EnergyManagementSystem:ProgramCallingManager",
}


def model_of(text, folder=None):
    return from_bytes(text.encode(), "model.idf", folder or Path.cwd()).model


def planned(text, weather, **options):
    """Return a model after the edits for some weather, and the plan."""
    model = model_of(text)
    return model, make_plan(model, weather.source, weather.step, "auto", **options)


def note_codes(text, weather, **options):
    return [note.code for note in planned(text, weather, **options)[0].notes]


def shed(*extra, sizing_periods="No"):
    """An unconditioned cube of 3 m with two outside walls and a roof. It runs in a fraction of the office's time."""
    surfaces = {
        "East, Wall": "3,0,3, 3,0,0, 3,3,0, 3,3,3",
        "West, Wall": "0,3,3, 0,3,0, 0,0,0, 0,0,3",
        "Top, Roof": "0,3,3, 0,0,3, 3,0,3, 3,3,3",
    }
    return "\n".join(
        [
            "Version, 25.2; Timestep, 12; Building, Shed, 0, Suburbs, 0.5, 0.5, FullExterior, 6, 1;",
            f"SimulationControl, No, No, No, {sizing_periods}, Yes;",
            "GlobalGeometryRules, UpperLeftCorner, Counterclockwise, World;",
            "Material:NoMass, Panel, Rough, 1; Construction, Skin, Panel; Zone, Shed, , , , , , , 3, 27, 9;",
            *(
                f"BuildingSurface:Detailed, {name}, Skin, Shed, , Outdoors, , SunExposed, WindExposed, , 4, {corners};"
                for name, corners in surfaces.items()
            ),
            *extra,
        ]
    )


def outputs(*variables, key="*"):
    return "".join(f"Output:Variable, {key}, {name}, Timestep;" for name in variables)
