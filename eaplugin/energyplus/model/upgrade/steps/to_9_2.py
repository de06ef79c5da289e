"""From EnergyPlus 9.1 to 9.2."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(9, 2))
