"""The plots of a comparison. None grows with the number of steps, but for the two single days."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from eaplugin.energyplus.results.steps import Steps
from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.report.blocks import Plot
from eaplugin.studies.report.differences import Pair
from eaplugin.studies.report.number_text import unit_name
from eaplugin.studies.report.plotting import HOURLY, LESS, MINUTE, MORE, numbers, plain, plot
from eaplugin.weather import MINUTES_A_DAY, MINUTES_AN_HOUR, Array

Date = tuple[int, int]

#: A map's colours end at this percentile of the hours that differ, so that a few hours do not make the rest pale.
_PERCENTILE_OF_FULL_COLOUR = 98
_MOST_DATES_ON_AN_AXIS = 6
_WIDEST_BAR = 0.8  # of a month's place
_POINTS_OF_A_CURVE = 200
_MONTHS = (
    Message("page.january"),
    Message("page.february"),
    Message("page.march"),
    Message("page.april"),
    Message("page.may"),
    Message("page.june"),
    Message("page.july"),
    Message("page.august"),
    Message("page.september"),
    Message("page.october"),
    Message("page.november"),
    Message("page.december"),
)


def date_name(date: Date) -> Message:
    """Name a month and a day."""
    month, day = date
    return Message("page.date", month=_MONTHS[month - 1], day=day)


def monthly_bars(metric: Metric, differences: Array, months: Sequence[int]) -> Plot:
    """Draw the differences of the `months` that ran, out of twelve."""
    shown = [differences[month - 1] for month in months]
    bars = {
        "type": "bar",
        "x": [plain(_MONTHS[month - 1]) for month in months],
        "y": numbers(shown),
        "width": min(_WIDEST_BAR, len(months) / len(_MONTHS) * 2),
        "marker": {"color": [MORE if value > 0 else LESS for value in shown]},
    }
    unit = Message("report.points") if metric.unit == "%" else unit_name(metric.unit)
    return Plot(Message("report.monthly", metric=metric.title), plot([bars], "", unit, xaxis={"type": "category"}))


def day_by_hour_map(pair: Pair, dates: Sequence[Date]) -> Plot:
    """Draw each hour's mean difference, with the days across and the hours upward."""
    differences = pair.by_day_and_hour()
    sizes = np.abs(differences[differences != 0])
    limit = float(np.percentile(sizes, _PERCENTILE_OF_FULL_COLOUR)) if len(sizes) else 1.0
    cells = {
        "type": "heatmap",
        "z": [numbers(hour, digits=2) for hour in differences.T],
        "y0": 0.5,
        "dy": 1,
        "zmin": -limit,
        "zmax": limit,
        "colorscale": [[0, LESS], [0.5, "#ffffff"], [1, MORE]],
        "colorbar": {"title": {"text": plain(unit_name(pair.series.unit))}, "thickness": 10, "exponentformat": "none"},
        "hoverinfo": "z",
    }
    marked = [place for place, (_, day) in enumerate(dates) if day == 1]
    if len(marked) < _MOST_DATES_ON_AN_AXIS // 2:
        marked = list(range(len(dates)))
    marked = marked[:: math.ceil(len(marked) / _MOST_DATES_ON_AN_AXIS)]
    frame = {"showline": True, "mirror": True, "linecolor": "#c5cbd6", "zeroline": False, "showgrid": False}
    days = frame | {"tickvals": marked, "ticktext": [plain(date_name(dates[place])) for place in marked]}
    figure = plot([cells], "", Message("report.hour"), xaxis=days, yaxis=frame | {"dtick": 6}, hovermode="closest")
    return Plot(Message("report.map"), figure, is_wide=True)


def one_day(pair: Pair, day: int, dates: Sequence[Date]) -> Plot:
    """Draw both runs through the day at some position."""
    steps_a_day = MINUTES_A_DAY // pair.step
    rows = slice(day * steps_a_day, (day + 1) * steps_a_day)
    hours = np.arange(1, steps_a_day + 1) * pair.step / MINUTES_AN_HOUR
    lines = _lines(hours, pair.hourly[rows], pair.series.values[rows])
    figure = plot(
        lines,
        Message("report.hour"),
        unit_name(pair.series.unit),
        xaxis={"range": [0, 24], "tickvals": [0, 6, 12, 18, 24]},
    )
    return Plot(Message("report.day", date=date_name(dates[day])), figure)


def duration_curve(pair: Pair) -> Plot:
    """Draw the hours for which each value is exceeded."""
    steps = len(pair.hourly)
    ranks = np.union1d(_mostly_small_ranks(steps), np.linspace(1, steps, _POINTS_OF_A_CURVE).round())
    hours = ranks * pair.step / MINUTES_AN_HOUR
    lines = _lines(hours, _largest(pair.hourly, ranks), _largest(pair.series.values, ranks))
    return Plot(Message("report.duration"), plot(lines, Message("report.hours_exceeded"), unit_name(pair.series.unit)))


def ramp_curve(pair: Pair, steps: Steps) -> Plot:
    """Draw the number of steps in which the value changes by more than each amount."""
    hourly = steps.ramps(pair.hourly)[1:]
    minute = steps.ramps(pair.series.values)[1:]
    ranks = _mostly_small_ranks(len(hourly))
    lines = _lines(ranks, _largest(hourly, ranks), _largest(minute, ranks))
    figure = plot(
        lines, Message("report.steps_exceeded"), unit_name(pair.series.unit), xaxis={"type": "log", "dtick": 1}
    )
    return Plot(Message("report.ramps", step=pair.step), figure)


def _mostly_small_ranks(count: int) -> Array:
    return np.unique(np.geomspace(1, count, _POINTS_OF_A_CURVE).round())


def _largest(values: Array, ranks: Array) -> Array:
    """Return the values at some ranks, where the largest has rank 1."""
    return np.asarray(np.sort(values)[::-1][ranks.astype(int) - 1])


def _lines(x: Array, hourly: Array, minute: Array) -> list[dict[str, Any]]:
    runs = (
        (Message("report.hourly_weather"), hourly, {"color": HOURLY, "width": 2.4}),
        (Message("report.minute_weather"), minute, {"color": MINUTE, "width": 1.2}),
    )
    return [
        {"name": plain(name), "x": numbers(x), "y": numbers(y), "mode": "lines", "line": line} for name, y, line in runs
    ]
