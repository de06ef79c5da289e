"""From EnergyPlus 9.2 to 9.3."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(9, 3))
