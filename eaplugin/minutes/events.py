# RENAMED
from eaplugin.minutes.portions import share_in_portions as hand_out
from eaplugin.minutes.rain import GAUGE_TIP_MM as TIP
from eaplugin.minutes.rain import rain_priority as wetness

__all__ = ["TIP", "hand_out", "wetness"]
