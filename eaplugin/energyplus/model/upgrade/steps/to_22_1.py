"""From EnergyPlus 9.6 to 22.1."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(22, 1))
