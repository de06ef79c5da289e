# RENAMED
from eaplugin.minutes.gaps import bridge, bridge_short

__all__ = ["bridge", "bridge_short"]
