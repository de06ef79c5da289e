"""From EnergyPlus 22.2 to 23.1, which only added fields."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(Version(23, 1))
