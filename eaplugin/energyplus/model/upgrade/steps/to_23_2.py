"""From EnergyPlus 23.1 to 23.2."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(23, 2))
