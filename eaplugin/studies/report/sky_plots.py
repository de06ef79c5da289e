"""Pictures of the sky's luminance on its 145 patches, for a clear, a partly cloudy and an overcast step of a source."""

from typing import Any

import numpy as np

from eaplugin.messages import Message
from eaplugin.physics import air, sky_patches
from eaplugin.physics.all_sky import sky_of_irradiance
from eaplugin.physics.daylight import cloudless_index, igawa
from eaplugin.physics.sun import Sun, sun_of_steps
from eaplugin.studies.report.blocks import Paragraph, Plot, Plots, Section
from eaplugin.studies.report.plotting import numbers, plain
from eaplugin.weather import MINUTES_A_DAY, Array, Weather

#: Each picture's caption, and the cloudless index that its step should have.
_SKIES = ((Message("sky.clear"), 1.0), (Message("sky.partly_cloudy"), 0.5), (Message("sky.overcast"), 0.0))
#: A picture is left out if no step's cloudless index is this near.
_NEAR_ENOUGH = 0.2
_LOWEST_SUN = 5  # degrees
_DAYS_SEARCHED = 366
_COMPASS = {0: Message("sky.north"), 90: Message("sky.east"), 180: Message("sky.south"), 270: Message("sky.west")}


def sky_sections(source: Weather) -> list[Section]:
    """Return the section with the pictures, or none if the source has no daylight with its direct and diffuse parts."""
    table = source.table.iloc[: _DAYS_SEARCHED * MINUTES_A_DAY // source.step]
    ghi, dni, dhi, temp_dew = (table[name].to_numpy() for name in ("ghi", "dni", "dhi", "temp_dew"))
    sun = sun_of_steps(source.site, source.first_day, source.step, ghi - dhi, dni)
    is_usable = (sun.elevation > _LOWEST_SUN) & (dhi > 0) & np.isfinite(ghi + dni + temp_dew)
    cloudless = cloudless_index(ghi, dhi, sun.elevation)

    plots = []
    for name, wanted in _SKIES:
        candidates = np.flatnonzero(is_usable & (np.abs(cloudless - wanted) < _NEAR_ENOUGH))
        if len(candidates) == 0:
            continue
        # Of the steps with the higher half of the suns, the one whose index is nearest.
        candidates = candidates[sun.elevation[candidates] >= np.median(sun.elevation[candidates])]
        row = candidates[[np.argmin(np.abs(cloudless[candidates] - wanted))]]
        its_sun = Sun(*(part[row] for part in sun))
        water = air.precipitable_water(temp_dew[row])
        diffuse = igawa(ghi[row], dni[row], dhi[row], its_sun.elevation, its_sun.dni_extra, water).diffuse_illuminance
        luminance = diffuse * sky_of_irradiance(ghi[row], dhi[row], its_sun)[:, 0]
        end = f"{table.index[row[0]]:{'%m-%d' if source.origin.typical else '%Y-%m-%d'} %H:%M}"
        caption = Message("sky.caption", sky=name, minutes=source.step, end=end, diffuse=diffuse[0] / 1000)
        plots.append(Plot(caption, _dome(luminance, its_sun)))
    return [Section("sky", Message("sky.title"), [Paragraph([Message("sky.about")]), Plots(plots)])] if plots else []


def _dome(luminance: Array, sun: Sun) -> dict[str, Any]:
    """Draw the patches as on a map: the zenith in the middle, north at the top and east to the right."""
    scale = {"cmin": 0, "cmax": luminance.max(), "colorscale": "Cividis"}
    colour_bar = {"title": {"text": "cd/m²"}, "thickness": 10, "exponentformat": "none"}
    patches = {
        "type": "barpolar",
        "base": numbers(90 - sky_patches.TOP),
        "r": numbers(sky_patches.TOP - sky_patches.BOTTOM),
        "theta": numbers(sky_patches.AZIMUTH),
        "width": numbers(sky_patches.WIDTH),
        "marker": {"color": numbers(luminance), "colorbar": colour_bar, "line": {"width": 0}} | scale,
        "hovertemplate": "%{marker.color:,.0f} cd/m²<extra></extra>",
    }
    suns_place = {
        "type": "scatterpolar",
        "mode": "markers",
        "r": numbers(90 - sun.elevation),
        "theta": numbers(sun.azimuth),
        "marker": {"color": "white", "size": 9, "line": {"color": "black", "width": 1}},
        "hoverinfo": "skip",
    }
    compass = {"tickvals": list(_COMPASS), "ticktext": [plain(name) for name in _COMPASS.values()]}
    polar = {
        "barmode": "overlay",
        "angularaxis": {"rotation": 90, "direction": "clockwise"} | compass,
        "radialaxis": {"range": [0, 90], "visible": False},
    }
    return {"data": [patches, suns_place], "layout": {"polar": polar, "showlegend": False, "hovermode": "closest"}}
