"""From EnergyPlus 8.9 to 9.0."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(9, 0))
