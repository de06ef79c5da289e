"""What all plots share. Plotly reads tags in its texts, so every text goes through `plain`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from eaplugin.messages import translated
from eaplugin.weather import Array

HOURLY, MINUTE = "#d9730d", "#1f5fa8"
#: For differences: less with minute weather, and more.
LESS, MORE = "#2a7f86", "#a8324a"


def numbers(values: Array | Sequence[float], digits: int = 4) -> list[float | None]:
    """Return values for a plot, short enough to keep the page small."""
    return [float(f"{value:.{digits}g}") if np.isfinite(value) else None for value in values]


def plain(text: str) -> str:
    """Return text in the user's language that Plotly shows as it is."""
    return translated(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("%{", "%&#123;")


def plot(traces: Sequence[Mapping[str, Any]], x: str, y: str, **layout: Any) -> dict[str, Any]:
    """Return a Plotly figure whose axes have the titles `x` and `y`."""
    shared = {"automargin": True, "exponentformat": "none"}
    axes = {
        "xaxis": shared | {"title": {"text": plain(x), "standoff": 6}} | layout.pop("xaxis", {}),
        "yaxis": shared | {"title": {"text": plain(y), "standoff": 6}} | layout.pop("yaxis", {}),
    }
    return {"data": list(traces), "layout": axes | layout}
