"""Output variables, meters and actuators that a version renamed."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft


def rename_outputs(draft: Draft, old: Version, new: Version) -> None:
    """Rename them wherever they are used. The draft has just been through the step from `old` to `new`."""
