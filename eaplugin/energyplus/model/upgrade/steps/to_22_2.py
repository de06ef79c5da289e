"""From EnergyPlus 22.1 to 22.2."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(22, 2))
