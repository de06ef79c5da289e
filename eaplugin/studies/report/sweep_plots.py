"""A sweep's metrics against each thing that was varied."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from eaplugin.messages import Message, translated
from eaplugin.studies.report.plotting import MINUTE, numbers, plain, plot

#: The colours of Okabe and Ito (2008), which colour-blind readers tell apart. More lines than these get no legend.
_COLOURS = (MINUTE, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000")
_DIGITS = 6
_MOST_MARKED_VALUES = 8


def varied_columns(table: pd.DataFrame) -> list[str]:
    """Return the columns that tell the cases apart."""
    named = list(table.columns[1 : list(table.columns).index("weather")])
    if len(table.drop_duplicates([name for name in named if name != "source"])) == table["case"].nunique():
        named.remove("source")
    return [name for name in named if table[name].nunique() > 1] or ["model"]


def axes_of(table: pd.DataFrame) -> list[str]:
    """Return what to plot against. Seeds give a range instead, unless nothing else was varied.

    A column that only repeats another, as the year may repeat the station, is left out.
    """
    axes: list[str] = []
    for name in varied_columns(table):
        repeats = any(len(table.drop_duplicates([name, other])) == table[other].nunique() for other in axes)
        if table[name].nunique() > 1 and not repeats:
            axes.append(name)
    return [name for name in axes if name != "seed"] or axes


def column_title(name: str) -> str:
    """Name a column of the table. A varied field keeps the name that the user gave."""
    titles = {
        "model": Message("sweep_page.model"),
        "station": Message("sweep_page.station"),
        "year": Message("sweep_page.year"),
        "source": Message("sweep_page.source"),
        "step": Message("sweep_page.step"),
        "seed": Message("sweep_page.seed"),
    }
    return titles.get(name, name)


def curves(rows: pd.DataFrame, axis: str, axes: Sequence[str]) -> dict[tuple[Any, ...], pd.DataFrame]:
    """Return one metric's `mean`, `min` and `max` over the seeds along an axis, for each choice on the other axes."""
    others = [name for name in axes if name != axis]
    points = _over_seeds(rows, [*others, axis])
    groups = points.groupby(others, sort=False) if others else [((), points)]
    return dict(iter(groups))


def widest_curve(rows: pd.DataFrame, axis: str, axes: Sequence[str]) -> pd.DataFrame:
    """Return that of the `curves` whose means lie farthest apart."""
    others = [name for name in axes if name != axis]
    points = _over_seeds(rows, [*others, axis])
    if not others:
        return points
    means = points.groupby(others, sort=False)["mean"]
    widths = (means.transform("max") - means.transform("min")).fillna(0).to_numpy()
    curve_numbers = means.ngroup().to_numpy()
    widest: pd.DataFrame = points[curve_numbers == curve_numbers[widths.argmax()]]
    return widest


def _over_seeds(rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Return a row for each choice of some columns, indexed by the last of them."""
    points = rows.groupby(columns, sort=False)["value"].agg(["mean", "min", "max"])
    return points.reset_index().set_index(columns[-1])


def against(rows: pd.DataFrame, axis: str, axes: Sequence[str], unit: str) -> dict[str, Any]:
    """Draw one metric along an axis. Numbers are joined by lines, and names are not."""
    is_numeric = axis != "seed" and bool(pd.to_numeric(rows[axis], errors="coerce").notna().all())
    lines = curves(rows, axis, axes)
    others = [name for name in axes if name != axis]
    traces = []
    for place, (choice, curve) in enumerate(lines.items()):
        shown = curve.set_axis(curve.index.astype(float)).sort_index() if is_numeric else curve
        name = ", ".join(value_name(column, value) for column, value in zip(others, choice, strict=True))
        trace = {
            "name": plain(name),
            "x": [float(value) if is_numeric else plain(str(value)) for value in shown.index],
            "y": numbers(shown["mean"].to_numpy(), _DIGITS),
            "mode": "lines+markers" if is_numeric else "markers",
            "marker": {"color": _COLOURS[place % len(_COLOURS)], "size": 7},
        }
        if (shown["max"] > shown["min"]).any():
            above = numbers((shown["max"] - shown["mean"]).to_numpy())
            below = numbers((shown["mean"] - shown["min"]).to_numpy())
            trace["error_y"] = {
                "array": above,
                "arrayminus": below,
                "thickness": 1,
                "color": _COLOURS[place % len(_COLOURS)],
            }
        traces.append(trace)
    across: dict[str, Any] = {"type": "linear" if is_numeric else "category"}
    if is_numeric and rows[axis].nunique() <= _MOST_MARKED_VALUES:
        across["tickvals"] = [float(value) for value in rows[axis].unique()]
    title = column_title(axis).rpartition(".")[2] if "." in axis else column_title(axis)
    has_legend = 1 < len(lines) <= len(_COLOURS)
    return plot(traces, title, unit, xaxis=across, showlegend=has_legend, hovermode="closest")


def value_name(column: str, value: object) -> str:
    """Name one of the values that a column takes."""
    return translated(Message("sweep_page.minutes", step=value)) if column == "step" else str(value)
