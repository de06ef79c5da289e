"""The page of `inspect`: a source's series, and its mean day against the sun."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from eaplugin.completion.columns import NEEDED
from eaplugin.minutes.resampling import resample
from eaplugin.physics import sun
from eaplugin.provenance import Mark
from eaplugin.studies.report.output import HOURLY, MINUTE, numbers, page, plot
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Remark, Weather

_DRAWN = (*NEEDED, "dni", "pressure", "precipitation")
#: A browser draws a series of this length without delay.
_MOST_POINTS = 20_000
_MILLISECONDS_A_MINUTE = 60_000
_DAYS_OF_THE_MEAN = 366


def inspection_page(source: Weather, facts: Sequence[tuple[str, str]]) -> bytes:
    """Return the page. `facts` are labelled lines for its head."""
    plots = {}
    if source.table["ghi"].notna().any():
        plots["The mean day against the sun"] = _mean_day(source)
    for name in _DRAWN:
        if traces := _traces(source, name):
            plots[name] = plot(traces, "", ELEMENTS[name].unit, xaxis={"type": "date"}, showlegend=True)
    mark = Mark(source.origin.nature, source.origin.typical).text("page")
    return page("inspection.html", title=source.origin.name, facts=facts, plots=plots, mark=mark)


def _minutes_a_point(source: Weather) -> int:
    """Draw every row if there are few enough, or else hours, or else days."""
    for minutes in (source.step, 60):
        if source.days * MINUTES_A_DAY // minutes <= _MOST_POINTS:
            return minutes
    return MINUTES_A_DAY


def _traces(source: Weather, name: str) -> list[dict[str, Any]]:
    """Return an element's observed points and its other points, as far as it has any."""
    minutes = _minutes_a_point(source)
    rows_a_point = minutes // source.step
    kind = "mean" if minutes == MINUTES_A_DAY else ELEMENTS[name].kind
    values = resample(source.table[name].to_numpy(), kind, rows_a_point)
    observed = (source.remarks[name].to_numpy() == Remark.OBSERVED).reshape(-1, rows_a_point).all(axis=1)
    # The neighbours are drawn too, so that the two lines meet.
    others = ~observed | np.roll(~observed, 1) | np.roll(~observed, -1)

    shared: dict[str, Any] = {
        "x0": str(np.datetime64(source.first_day) + np.timedelta64(minutes, "m")),
        "dx": minutes * _MILLISECONDS_A_MINUTE,
        "mode": "lines",
    }
    if name == "wind_direction":  # a line would cross the whole plot at north
        shared |= {"mode": "markers", "marker": {"size": 2}}
    traces = []
    for label, points, colour in (("Observed", observed, MINUTE), ("Filled or synthesized", others, HOURLY)):
        shown = np.where(points, values, np.nan)
        if not np.isnan(shown).all():
            traces.append({**shared, "name": label, "y": numbers(shown), "line": {"color": colour, "width": 1}})
    return traces


def _mean_day(source: Weather) -> dict[str, Any]:
    """Draw the mean day's irradiance over that above the atmosphere. A clock that is off shows as a shift."""
    middles = np.arange(source.step / 2, MINUTES_A_DAY, source.step, dtype=np.float64)
    by_day = source.table["ghi"].to_numpy().reshape(source.days, -1)[:_DAYS_OF_THE_MEAN]
    days_with_a_value = (~np.isnan(by_day)).sum(axis=0)
    at_ground = np.nansum(by_day, axis=0) / np.maximum(days_with_a_value, 1)

    position = sun.sun_position(source.site, source.first_day, len(by_day), middles)
    extraterrestrial = (position.dni_extra * sun.sine(position.elevation)).reshape(by_day.shape).mean(axis=0)
    scale = at_ground.sum() / extraterrestrial.sum() if extraterrestrial.any() else 0

    curves = (("Global irradiance", at_ground, MINUTE), ("The sun, scaled to it", extraterrestrial * scale, HOURLY))
    traces = [
        {"name": label, "x": numbers(middles / 60), "y": numbers(values), "mode": "lines", "line": {"color": colour}}
        for label, values, colour in curves
    ]
    return plot(traces, "Hour of local standard time", "W/m2")
