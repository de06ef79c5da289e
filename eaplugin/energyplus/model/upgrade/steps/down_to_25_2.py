"""From EnergyPlus 26.1 down to 25.2, where nothing is lost."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(25, 2))
