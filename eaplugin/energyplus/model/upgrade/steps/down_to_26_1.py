"""From EnergyPlus 26.2 down to 26.1, where nothing is lost."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(26, 1))
