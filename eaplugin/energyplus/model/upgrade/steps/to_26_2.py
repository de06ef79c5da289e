"""From EnergyPlus 26.1 to 26.2."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(26, 2))
