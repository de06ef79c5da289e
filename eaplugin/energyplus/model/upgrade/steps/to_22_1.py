"""From EnergyPlus 9.6 to 22.1, which only added fields."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.step import Step

STEP = Step(
    Version(22, 1),
    harmless={"Schedule:File": ["minutes_per_item"]},  # an empty field always meant 60
)
