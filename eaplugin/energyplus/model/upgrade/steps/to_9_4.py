"""From EnergyPlus 9.3 to 9.4."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(9, 4))
