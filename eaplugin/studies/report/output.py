"""A study's table and page. Names from users' models and files stay text in both."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from eaplugin._version import __version__
from eaplugin.files import packaged
from eaplugin.ingest.csv_output import as_cell
from eaplugin.weather import Array

if TYPE_CHECKING:
    import jinja2

HOURLY, MINUTE = "#d9730d", "#1f5fa8"


def write_table(table: pd.DataFrame, path: Path) -> None:
    """Write a CSV in UTF-8, with the mark that Excel needs if any letter is not ASCII."""
    safe = table.map(lambda cell: as_cell(cell) if isinstance(cell, str) else cell).rename(columns=as_cell)
    text = safe.to_csv(index=False, lineterminator="\n", float_format="%.10g")
    path.write_bytes(text.encode("utf-8" if text.isascii() else "utf-8-sig"))


def figure(value: float) -> str:
    """Return a number with about four digits, for reading."""
    if not np.isfinite(value):
        return "-"
    if abs(value) >= 1000:
        return f"{value:,.0f}"
    return np.format_float_positional(value + 0.0, 4, fractional=False, trim="-")


def percent(value: float) -> str:
    """Return a difference with its sign."""
    if not np.isfinite(value):
        return "-"
    return f"{value:+,.{1 if abs(value) < 100 else 0}f} %" if abs(value) >= 0.05 else "0.0 %"


def numbers(values: Array | Sequence[float]) -> list[float | None]:
    """Return values for a plot, short enough to keep the page small."""
    return [float(f"{value:.4g}") if np.isfinite(value) else None for value in values]


def plot(traces: Sequence[Mapping[str, Any]], x: str, y: str, **layout: Any) -> dict[str, Any]:
    """Return a Plotly figure. Plotly reads tags in its texts, so users' names must go through `plain`."""
    axes = {
        "xaxis": {"title": {"text": x}} | layout.pop("xaxis", {}),
        "yaxis": {"title": {"text": y}} | layout.pop("yaxis", {}),
    }
    return {"data": list(traces), "layout": axes | layout}


def plain(text: str) -> str:
    """Return text that Plotly shows as it is."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


@cache
def _environment() -> "jinja2.Environment":
    import jinja2

    loader = jinja2.FileSystemLoader(packaged("studies/report/pages"))
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {
        "figure": figure,
        "percent": percent,
        "as_json": lambda value: json.dumps(value, separators=(",", ":")),
    }
    return environment


def page(template: str, **content: Any) -> bytes:
    """Return one page that needs no network."""
    from plotly.offline import get_plotlyjs

    text = _environment().get_template(template).render(plotly=get_plotlyjs(), version=__version__, **content)
    return text.encode(errors="replace")
