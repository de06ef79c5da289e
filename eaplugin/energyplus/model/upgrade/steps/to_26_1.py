"""From EnergyPlus 25.2 to 26.1."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(26, 1))
