"""From EnergyPlus 23.2 to 24.1."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(24, 1))
