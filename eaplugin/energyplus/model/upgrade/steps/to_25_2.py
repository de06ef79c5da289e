"""From EnergyPlus 25.1 to 25.2."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(25, 2))
