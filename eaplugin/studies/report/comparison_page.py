"""The page of a comparison."""

import calendar
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from eaplugin.studies.metrics import Measured
from eaplugin.studies.report.output import HOURLY, MINUTE, figure, numbers, page, percent, plot
from eaplugin.weather import Array

_WORTH_SAYING = 1.0  # %
_MOST_FINDINGS, _MOST_MONTHLY = 8, 6


def report(table: pd.DataFrame, hourly: Measured, minute: Measured, record: Mapping[str, Any], seeds: int) -> bytes:
    """Return the page. `minute` is the run of the first seed."""
    outputs, ranked = minute.steps, largest_first(table)
    of_hourly, of_minute = (
        {(name, each.unit): each.values for name, each in run.series.items()} for run in (hourly, minute)
    )
    names = [key for key in of_minute if np.ptp(of_minute[key]) > 0 and key in of_hourly]
    unlike = {key: _unlike(of_hourly[key], of_minute[key]) for key in names}
    names = sorted((key for key in names if unlike[key] or not any(unlike.values())), key=lambda key: -unlike[key])
    quantities = [_quantity(*key, of_hourly[key], of_minute[key], minute) for key in names]
    before = {metric.name: metric.months for metric in hourly.metrics}
    months = {metric.name: metric for metric in minute.metrics if metric.months is not None}
    run = np.unique(outputs.month).astype(int) - 1
    monthly = {}
    for name in [name for name in ranked["metric"] if name in months][:_MOST_MONTHLY]:
        change = np.subtract(months[name].months, before.get(name, 0))[run]  # type: ignore[arg-type]
        bars = {
            "type": "bar",
            "x": [calendar.month_abbr[month + 1] for month in run],
            "y": numbers(change),
            "marker": {"color": MINUTE},
        }
        monthly[name] = plot([bars], "", months[name].unit)
    return page(
        "report.html",
        title=f"Do minutes matter for {record['model']['name']}?",
        weather=record["source"],
        record=record,
        step=outputs.step,
        days=len(outputs.minute) * outputs.step // 1440,
        seeds=seeds,
        findings=findings(table, outputs.step),
        caution=_caution(record, seeds),
        overview=_overview(ranked),
        quantities=quantities,
        months=monthly,
        rows=table.to_dict("records"),
    )


def largest_first(table: pd.DataFrame) -> pd.DataFrame:
    """Order the rows by their difference, as a share of the larger of the two values."""
    size = (table["minute"] - table["hourly"]).abs() / table[["hourly", "minute"]].abs().max(axis=1)
    return table.loc[size.fillna(0).sort_values(ascending=False, kind="stable").index]


def findings(table: pd.DataFrame, step: int) -> list[str]:
    """Return the largest differences in sentences, and one on the rest."""
    if step == 60:
        return ["With a step of 60 min both runs have the same weather. A shorter step shows what minutes change."]
    ranked = largest_first(table)
    differing = ranked[~(ranked["difference_percent"].abs() < _WORTH_SAYING)]
    sentences = []
    for row in differing.head(_MOST_FINDINGS).to_dict("records"):
        hourly, minute, unit = row["hourly"], row["minute"], row["unit"]
        if hourly == 0 or not np.isfinite(row["difference_percent"]):
            change = "appears only with minute weather"
        elif minute / hourly >= 2:
            change = f"is {figure(round(minute / hourly, 1))} times as large with minute weather"
        else:
            change = (
                f"is {percent(abs(row['difference_percent']))[1:]} {'higher' if minute > hourly else 'lower'} with "
                "minute weather"
            )
        noise = " That is within the spread of the seeds." if row.get("beyond_spread") is False else ""
        sentences.append(f"“{row['metric']}” {change}: {figure(minute)} {unit} against {figure(hourly)}.{noise}")
    if len(differing) > _MOST_FINDINGS:
        sentences.append(
            f"{len(differing) - _MOST_FINDINGS} more metrics differ by {_WORTH_SAYING:g} % or more; the table has them."
        )
    if differing.empty:
        return [f"In steps of {step} min, no metric differs by as much as {_WORTH_SAYING:g} %."]
    if len(differing) < len(ranked):
        sentences.append(f"The other {len(ranked) - len(differing)} metrics differ by less than {_WORTH_SAYING:g} %.")
    return sentences


def _caution(record: Mapping[str, Any], seeds: int) -> str:
    if record["shares"]["synthesized"] < 0.01:
        return "The minutes are the source's own, so no seed changes them."
    if seeds > 1:
        return f"The minutes are synthesized. The figures are means of {seeds} seeds, and the plots show the first."
    return (
        "The minutes are synthesized, and this is one draw of them. --seeds N shows how much of a difference is chance."
    )


def _overview(ranked: pd.DataFrame) -> dict[str, Any] | None:
    shown = ranked[(ranked["hourly"] > 0) & (ranked["minute"] > 0) & (ranked["difference_percent"].abs() >= 0.1)].head(
        12
    )[::-1]
    if shown.empty:
        return None
    share = 100 * shown["hourly"] / shown["minute"]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": shown["metric"].tolist(),
        "x": numbers(share.tolist()),
        "marker": {"color": HOURLY},
    }
    level = {"type": "line", "x0": 100, "x1": 100, "yref": "paper", "y0": 0, "y1": 1, "line": {"color": MINUTE}}
    labelled = bars | {"text": [f"{value:.1f} %" for value in share], "textposition": "auto"}
    return plot(
        [labelled],
        "The hourly run's result as a share of the minute run's [%]",
        "",
        yaxis={"automargin": True},
        shapes=[level],
        hovermode=False,
    )


def _unlike(hourly: Array, minute: Array) -> float:
    return float(np.abs(minute - hourly).sum() / np.abs(minute).sum())


def _quantity(name: str, unit: str, hourly: Array, minute: Array, run: Measured) -> dict[str, Any]:
    outputs = run.steps
    a_day, hours = 1440 // outputs.step, outputs.step / 60

    def lines(x: Array | list[str], of_hourly: Array, of_minute: Array) -> list[dict[str, Any]]:
        across = x if isinstance(x, list) else numbers(x)
        cases = (("Minute weather", of_minute, MINUTE, 1.2), ("Hourly weather", of_hourly, HOURLY, 2.2))
        return [
            {"name": label, "x": across, "y": numbers(y), "mode": "lines", "line": {"color": colour, "width": width}}
            for label, y, colour, width in cases
        ]

    days = []
    for day in np.argsort(-np.abs(minute - hourly).reshape(-1, a_day).sum(axis=1), kind="stable")[:2]:
        rows = slice(day * a_day, (day + 1) * a_day)
        times = [str(np.datetime64("2000-01-01") + np.timedelta64(int(end), "m")) for end in outputs.minute[rows]]
        date = f"{int(outputs.day[rows][0])} {calendar.month_name[int(outputs.month[rows][0])]}"
        days.append(
            plot(
                lines(times, hourly[rows], minute[rows]),
                date,
                unit,
                xaxis={"tickformat": "%H:%M", "hoverformat": "%H:%M"},
            )
        )

    def falling(values: Array, places: Array) -> Array:
        return np.asarray(np.sort(values)[::-1][places.astype(int) - 1])

    few = np.unique(np.geomspace(1, len(minute) - 1, 200).round())
    spread = np.unique(np.concatenate([few, np.linspace(1, len(minute), 300).round()]))
    gentle, steep = (falling(np.abs(np.diff(values)), few) for values in (hourly, minute))
    return {
        "name": name,
        "days": days,
        "duration": plot(
            lines(spread * hours, falling(hourly, spread), falling(minute, spread)), "Hours exceeded", unit
        ),
        "ramps": plot(
            lines(few, gentle, steep),
            "Steps exceeded",
            f"{unit} in {outputs.step} min",
            xaxis={"type": "log", "dtick": 1},
        ),
    }
