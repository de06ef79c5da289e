"""Dividing the difference between hourly and minute weather among its causes."""

from collections.abc import Mapping

import pandas as pd

from eaplugin.energyplus.partial_minutes import AIR, SUN, WIND, PartialMinutes

#: The runs that each seed needs.
RUNS_OF_CAUSES = {"sun": PartialMinutes(SUN), "wind": PartialMinutes(WIND), "air": PartialMinutes(AIR)}
#: The sun with each hour's true energy, but without clouds that come and go. It is the same for every seed.
SMOOTH_SUN = PartialMinutes(SUN, smooth=True)


def columns_of_causes(
    table: pd.DataFrame, alone: Mapping[str, "pd.Series[float]"], smooth_sun: "pd.Series[float]"
) -> pd.DataFrame:
    """Return the parts of `minute` less `hourly`, in each metric's unit. `alone` has the metrics by cause."""
    hourly = table["hourly"]
    parts = pd.DataFrame({f"due_to_{cause}": alone[cause].reindex(table.index) - hourly for cause in RUNS_OF_CAUSES})
    parts["interaction"] = table["minute"] - hourly - parts.sum(axis=1, skipna=False)
    parts["sun_interpolation"] = smooth_sun.reindex(table.index) - hourly
    parts["sun_fluctuation"] = parts["due_to_sun"] - parts["sun_interpolation"]
    return parts
