"""The page of a sweep."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from eaplugin.studies.report.output import MINUTE, numbers, page, plain, plot

_MOST_PLOTS = 12


def varied_columns(table: pd.DataFrame) -> list[str]:
    """Return the columns that tell the cases apart."""
    named = list(table.columns[1 : list(table.columns).index("weather")])
    if len(table.drop_duplicates([name for name in named if name != "source"])) == table["case"].nunique():
        named.remove("source")
    return [name for name in named if table[name].nunique() > 1] or ["model"]


def summary(table: pd.DataFrame, weathers: Sequence[Mapping[str, Any]], notes: Sequence[Mapping[str, Any]]) -> bytes:
    """Return the page."""
    cases, varied = table.drop_duplicates("case").to_dict("records"), varied_columns(table)
    done = table[table["status"] == "complete"]
    wide = done.pivot_table("value", ["metric", "unit"], "case", sort=False).reindex(
        columns=[case["case"] for case in cases]
    )
    spread = ((wide.max(axis=1) - wide.min(axis=1)) / wide.abs().max(axis=1)).sort_values(
        ascending=False, kind="stable"
    )
    rows: dict[Any, list[float]] = {key: values.tolist() for key, values in wide.iterrows()}
    labels = [plain(", ".join(f"{name} {case[name]}" for name in varied)) for case in cases]
    plots = {}
    for name, unit in spread[spread > 0].index[:_MOST_PLOTS]:
        bars = {"type": "bar", "x": list(range(1, len(cases) + 1)), "y": numbers(rows[name, unit]), "hovertext": labels}
        plots[name] = plot(
            [bars | {"marker": {"color": MINUTE}}],
            "Case",
            unit,
            xaxis={"dtick": 1 + len(cases) // 25},
            hovermode="closest",
        )
    failed = {f"Case {number}": case["error"] for number, case in enumerate(cases, 1) if case["status"] == "failed"}
    numbered = {case["case"]: number for number, case in enumerate(cases, 1)}
    return page(
        "summary.html",
        title="Sweep summary",
        cases=cases,
        varied=varied,
        failed=failed,
        plots=plots,
        rows=rows,
        weathers=weathers,
        notes=[(note["note"], [numbered[name] for name in note["cases"]]) for note in notes],
    )
