"""Opening a model for a run: its macros are expanded, and objects that need another preprocessor are refused."""

import hashlib
from typing import Any

from eaplugin.energyplus.engine import macros
from eaplugin.energyplus.engine.installation import Engine, installation_of
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.loading import Loaded, from_bytes, is_eppy, load_model, read_model_file
from eaplugin.errors import InputError
from eaplugin.files import decode
from eaplugin.messages import Message

_PARAMETRIC_KINDS = (
    "Parametric:SetValueForRun",
    "Parametric:Logic",
    "Parametric:RunControl",
    "Parametric:FileNameSuffix",
)
_SURFACE_KINDS = ("BuildingSurface:Detailed", "Wall:Detailed", "Floor:Detailed", "RoofCeiling:Detailed")
#: The programs that work out ground temperatures, each with the field of GroundHeatTransfer:Control that asks for it.
_GROUND_PROGRAMS = {"Slab": "run_slab_preprocessor", "Basement": "run_basement_preprocessor"}


def open_model(model: Any, engine: Engine | None = None) -> Loaded:
    """Read a model (a path or an eppy `IDF`) that is to be run. `engine` is the first place to look for EPMacro."""
    loaded = load_model(model) if is_eppy(model) else _open_file(model, engine)
    _refuse_parametric_objects(loaded.model)
    _refuse_ground_programs(loaded.model)
    return loaded


def _open_file(model: Any, engine: Engine | None) -> Loaded:
    path, data = read_model_file(model)
    folder = path.absolute().parent
    text, _ = decode(data)
    if not macros.has_macros(text, path):
        return from_bytes(data, path.name, folder)._replace(path=path.resolve())
    expansion = macros.expand(path, text, engine.folder if engine else None)
    expanded = from_bytes(expansion.text.encode(), path.name, folder).model
    expanded.notes.extend(expansion.warnings)
    return Loaded(expanded, path.resolve(), hashlib.sha256(data).hexdigest(), expansion.included)


def _refuse_parametric_objects(model: Model) -> None:
    """They describe several runs, and a run folder holds one."""
    objects = [f"{item.kind} {item.name}".strip() for kind in _PARAMETRIC_KINDS for item in model.items(kind)]
    if objects:
        raise InputError(Message("preprocessors.parametric", model=model.label, objects=objects))


def _refuse_ground_programs(model: Model) -> None:
    """GroundHeatTransfer objects that are switched off do no harm: ExpandObjects takes them out."""
    controls = model.items("GroundHeatTransfer:Control")
    surfaces = [surface for kind in _SURFACE_KINDS for surface in model.items(kind)]
    boundaries = {surface["outside_boundary_condition"].casefold() for surface in surfaces}
    for program, switch in _GROUND_PROGRAMS.items():
        is_switched_on = any(control.says(switch, "Yes") for control in controls)
        is_used = any(each.startswith(f"ground{program.casefold()}preprocessor") for each in boundaries)
        if is_switched_on or is_used:
            launcher = _where_ep_launch_is(model)
            raise InputError(Message("preprocessors.ground", model=model.label, program=program, launcher=launcher))


def _where_ep_launch_is(model: Model) -> Message:
    own = installation_of(model.version)
    if own is None:
        return Message("preprocessors.own_version_absent", version=str(model.version))
    return Message("preprocessors.own_version_here", version=own.version, folder=own.folder)
