"""The page of `inspect`: a source's series, and its mean day against the sun."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from eaplugin.messages import Message
from eaplugin.minutes.resampling import resample
from eaplugin.physics import sun
from eaplugin.provenance import Mark
from eaplugin.studies.report.blocks import Block, Facts, Paragraph, Plot, Plots, Section, page
from eaplugin.studies.report.number_text import unit_name
from eaplugin.studies.report.plotting import HOURLY, MINUTE, numbers, plain, plot
from eaplugin.studies.report.sky_plots import sky_sections
from eaplugin.weather import ELEMENTS, MINUTES_A_DAY, Remark, Weather

_DRAWN = {
    "temp_air": Message("inspection_page.temp_air"),
    "relative_humidity": Message("inspection_page.relative_humidity"),
    "ghi": Message("inspection_page.ghi"),
    "dni": Message("inspection_page.dni"),
    "wind_speed": Message("inspection_page.wind_speed"),
    "wind_direction": Message("inspection_page.wind_direction"),
    "pressure": Message("inspection_page.pressure"),
    "precipitation": Message("inspection_page.precipitation"),
}
#: A browser draws a series of this length without delay.
_MOST_POINTS = 20_000
_MILLISECONDS_A_MINUTE = 60_000
_DAYS_OF_THE_MEAN = 366


def inspection_page(source: Weather, facts: Sequence[tuple[str, str]]) -> bytes:
    """Return the page. `facts` are labelled lines for its head."""
    sections = [Section("facts", "", [Facts(facts)])]
    if source.origin.nature == "synthetic":
        sections.insert(0, Section("head", "", [Paragraph([Message("inspection_page.synthetic")], "warning")]))
    if source.table["ghi"].notna().any():
        mean_day = Plot(Message("inspection_page.about_mean_day"), _mean_day(source), is_wide=True)
        sections.append(Section("clock", Message("inspection_page.mean_day"), [Plots([mean_day])]))
    dates = {"type": "date", "tickformatstops": _date_formats(source.origin.typical), "hoverformat": "%m-%d %H:%M"}
    plots = []
    for name, title in _DRAWN.items():
        if traces := _traces(source, name):
            figure = plot(traces, "", unit_name(ELEMENTS[name].unit), xaxis=dates, showlegend=True)
            plots.append(Plot(Message("inspection_page.element", title=title, name=name), figure, is_wide=True))
    blocks: list[Block] = [Plots(plots)]
    if _minutes_a_point(source) == MINUTES_A_DAY:
        blocks.insert(0, Paragraph([Message("inspection_page.daily_points")], "quiet"))
    sections.append(Section("series", Message("inspection_page.series"), blocks))
    sections += sky_sections(source)
    return page(source.origin.name, sections, Mark(source.origin.nature, source.origin.typical).text("page"))


def _date_formats(is_typical: bool) -> list[dict[str, Any]]:
    """Write dates in digits, which both languages read. A typical year is no real year, so its number is left out."""
    below_a_day = [None, (MINUTES_A_DAY - 1) * _MILLISECONDS_A_MINUTE]
    return [
        {"dtickrange": below_a_day, "value": "%m-%d %H:%M"},
        {"dtickrange": [None, None], "value": "%m-%d" if is_typical else "%Y-%m-%d"},
    ]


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
    kind = ELEMENTS[name].kind
    if minutes == MINUTES_A_DAY and kind == "state" and name != "wind_direction":  # directions have no plain mean
        kind = "mean"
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
    kinds = (
        (Message("inspection_page.observed"), observed, MINUTE),
        (Message("inspection_page.not_observed"), others, HOURLY),
    )
    for label, points, colour in kinds:
        shown = np.where(points, values, np.nan)
        if not np.isnan(shown).all():
            traces.append({**shared, "name": plain(label), "y": numbers(shown), "line": {"color": colour, "width": 1}})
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

    curves = (
        (Message("inspection_page.ghi"), at_ground, MINUTE),
        (Message("inspection_page.scaled_sun"), extraterrestrial * scale, HOURLY),
    )
    traces = [
        {
            "name": plain(label),
            "x": numbers(middles / 60),
            "y": numbers(values),
            "mode": "lines",
            "line": {"color": colour},
        }
        for label, values, colour in curves
    ]
    return plot(traces, Message("report.hour"), "W/m2")
