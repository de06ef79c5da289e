"""Bringing a model to the engine's version."""

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.schema import Version
from eaplugin.errors import InputError


def upgraded(model: Model, version: Version) -> Model:
    """Return a model for a version of EnergyPlus. A model of that version is returned as it is."""
    if model.stated_version not in (None, version):
        raise InputError(
            f"{model.label} is a model for EnergyPlus {model.version}, but the engine here is {version}. "
            "Name an installation of its version with --energyplus DIR, or use EnergyPlus's IDFVersionUpdater."
        )
    return model
