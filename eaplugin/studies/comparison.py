"""`compare`: one model on hourly and on minute weather, which differ in nothing but their resolution."""

import copy
import math
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from eaplugin.energyplus.engine.installation import find_engine
from eaplugin.energyplus.model.loading import load_model
from eaplugin.energyplus.results.folder import Kind, ResultFolder
from eaplugin.energyplus.runner import Progress, Run
from eaplugin.errors import InputError
from eaplugin.provider import WeatherProvider, check_provider
from eaplugin.studies import metrics
from eaplugin.studies.output import write_table
from eaplugin.studies.pool import side_by_side, usable_cores
from eaplugin.studies.report import report

TABLE, PAGE = "comparison.csv", "report.html"
_KIND = Kind("compare", r"comparison\.csv|report\.html")


def compare(
    model: Any,
    weather: WeatherProvider,
    *,
    seeds: int = 1,
    mode: str = "auto",
    illuminance: str = "engine",
    min_air_changes: float = metrics.MIN_AIR_CHANGES,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    energyplus: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Return a row for each metric, and write the table, a report and both runs into `out`.

    With several `seeds`, counted on from the provider's, `minute` is their mean and further columns give their spread.
    The table's `attrs` have the `directory`. The other arguments are those of `run`.
    """
    check_provider(weather)
    if not isinstance(seeds, int) or seeds < 1:
        raise InputError(f"The number of seeds must be 1 or more, not {seeds!r}.")
    if not (math.isfinite(min_air_changes) and min_air_changes > 0):
        raise InputError(f"The threshold of air changes must be above 0, not {min_air_changes!r}.")
    cores, loaded, engine = usable_cores(jobs), load_model(model), find_engine(energyplus)
    metrics.ask(loaded.model)
    draws = [weather._with_seed(weather.seed + more) for more in range(seeds)]
    runs = [
        Run(copy.deepcopy(loaded), each, engine, mode, illuminance, hourly=index == 1)
        for index, each in enumerate([weather, *draws])
    ]

    with ResultFolder(None if out is None else Path(out), Path(loaded.model.label).stem, _KIND) as folder:
        folder.check([])
        places = [
            folder.path / "minute",
            folder.path / "hourly",
            *(folder.work / f"seed-{each.seed}" for each in draws[1:]),
        ]

        def measured(index: int, watch: Progress) -> tuple[metrics.Measured, dict[str, Any]]:
            result = runs[index].into(places[index], watch)
            found = metrics.measure(runs[index], result, min_air_changes)
            if index > 1:  # of further seeds only the figures are kept
                found.series.clear()
                found.outputs.series.clear()
                for path in result.directory.iterdir():
                    path.unlink()
            return found, result.record

        tasks: list[Callable[[Progress], tuple[metrics.Measured, dict[str, Any]]]] = [
            partial(measured, i) for i in range(len(runs))
        ]
        (minute, record), (hourly, _), *others = (result for _, result in sorted(side_by_side(tasks, cores, progress)))
        table = _table(hourly, [minute, *(each for each, _ in others)]).assign(weather=weather._mark.words)
        try:
            write_table(table, folder.work / TABLE)
            (folder.work / PAGE).write_bytes(report(table, hourly, minute, record, seeds))
            said = {key: record[key] for key in ("status", "versions", "model", "source", "step", "shares", "notes")}
            folder.publish(said | {"seeds": [each.seed for each in draws]})
        except OSError as error:
            raise InputError(f"Cannot write the results into {folder.path}: {error.strerror}.") from None
    table.attrs = {"directory": folder.path, "description": weather.description, "notes": record["notes"]}
    return table


def _table(hourly: metrics.Measured, draws: list[metrics.Measured]) -> pd.DataFrame:
    def column(run: metrics.Measured) -> "pd.Series[float]":
        return pd.Series({(metric.name, metric.unit): metric.value for metric in run.metrics})

    minutes = pd.concat(map(column, draws), axis=1)
    table = pd.DataFrame({"hourly": column(hourly).reindex(minutes.index), "minute": minutes.mean(axis=1)})
    change = table["minute"] - table["hourly"]
    table["difference_percent"] = (100 * change / table["hourly"].abs().where(table["hourly"] != 0)).mask(
        change == 0, 0.0
    )
    if len(draws) > 1:
        table = table.assign(
            minute_min=minutes.min(axis=1), minute_max=minutes.max(axis=1), minute_std=minutes.std(axis=1)
        )
        table["beyond_spread"] = change.abs() > 2 * table["minute_std"]
    return table.rename_axis(["metric", "unit"]).reset_index()
