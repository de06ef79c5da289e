"""From EnergyPlus 24.2 to 25.1."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(25, 1))
