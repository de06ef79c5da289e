"""Asking a model for outputs, and reading them for the RunPeriods. Sizing periods and warm-up days are left out."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.run_periods import read_run_periods
from eaplugin.energyplus.results import eso_file
from eaplugin.energyplus.results.column_store import ColumnStore, StoredColumns
from eaplugin.energyplus.results.eso_file import Output, OutputRows
from eaplugin.energyplus.results.steps import Steps
from eaplugin.weather import Array

SIZING_KINDS = ("SizingPeriod:DesignDay", "SizingPeriod:WeatherFileDays", "SizingPeriod:WeatherFileConditionType")
#: Always asked for, so that every step is in the file.
SOLAR_ALTITUDE = "Site Solar Altitude Angle"
#: The frequencies from which a meter's total is taken, the best first. The last two do not tell the month.
_FREQUENCIES_OF_TOTALS = ("monthly", "daily", "hourly", "timestep", "runperiod", "annual")


def ask_for(
    model: Model, reason: str, variables: Iterable[tuple[str, str]] = (), meters: Iterable[tuple[str, str]] = ()
) -> None:
    """Ask for variables by key and name at each step, and for meters by name and frequency."""
    for key, name in dict.fromkeys([("*", SOLAR_ALTITUDE), *variables]):
        model.add("Output:Variable", reason, key_value=key, variable_name=name, reporting_frequency="Timestep")
    for name, frequency in meters:
        model.add("Output:Meter", reason, key_name=name, reporting_frequency=frequency)
    for item in model.items("OutputControl:Files"):
        for switch in ("output_eso", "output_eio"):
            if item.says(switch, "No"):
                model.edit(item, switch, "Yes", reason)


def without_csv(model: Model, reason: str) -> None:
    """Spare the engine a CSV of outputs that the user did not ask for."""
    for item in model.items("OutputControl:Files"):
        if item.says("output_csv", "Yes"):
            model.edit(item, "output_csv", "No", reason)


@dataclass
class Outputs(Steps):
    """A run's series at each step, by name and then key, and its meters. There are no steps if there is no series."""

    series: dict[str, Mapping[str, Array]] = field(default_factory=dict)
    #: By name, rows of a month and an amount in it. The month is NaN if the run does not tell it.
    meters: dict[str, Array] = field(default_factory=dict)

    def total(self, name: str) -> Array | None:
        """Return the sum over a variable's keys, if the run has it."""
        return sum(self.series[name].values(), np.zeros(len(self.minute))) if name in self.series else None

    def sine(self) -> Array:
        """Return the sine of the altitude of the engine's sun, 0 at night."""
        (altitude,) = self.series[SOLAR_ALTITUDE].values()
        return np.sin(np.radians(np.maximum(altitude, 0)))


def read_outputs(folder: Path, model: Model, names: Collection[str]) -> Outputs | None:
    """Read the series of some names, and the totals of every meter. None if the RunPeriods have none of them."""
    outputs = Outputs(np.empty(0), np.empty(0), np.empty(0))
    for path in (folder / eso_file.ESO, folder / eso_file.METERS):
        listed = [output for output in eso_file.read_dictionary(path) if not output.schedule]
        if not _annual_totals_are_whole(model):
            listed = [output for output in listed if output.frequency != "annual"]
        unread_names = {*names, SOLAR_ALTITUDE} - set(outputs.series)
        series = [output for output in listed if output.frequency == "timestep" and output.name in unread_names]
        meters = _best_meters(output for output in listed if not output.key and output.name not in outputs.meters)
        if series or meters:
            _read_into(outputs, path, model, series, meters)
    return outputs if outputs.series or outputs.meters else None


def _annual_totals_are_whole(model: Model) -> bool:
    """The engine writes an annual total only on 31 December, and adds the sizing periods to it."""
    ends = [(period.last.month, period.last.day) for period in read_run_periods(model)]
    return ends == [(12, 31)] and not model.names(*SIZING_KINDS)


def _best_meters(meters: Iterable[Output]) -> list[Output]:
    """Choose one frequency for each meter."""
    worst_first = sorted(meters, key=lambda meter: _FREQUENCIES_OF_TOTALS.index(meter.frequency), reverse=True)
    return list({meter.name: meter for meter in worst_first}.values())


def _read_into(outputs: Outputs, path: Path, model: Model, series: Sequence[Output], meters: Sequence[Output]) -> None:
    by_frequency: dict[str, list[Output]] = {}
    for output in dict.fromkeys([*series, *meters]):  # so the series are the first columns of the steps
        by_frequency.setdefault(output.frequency, []).append(output)
    store = ColumnStore(path.parent.parent)
    times: list[Array] = []
    period_starts: dict[int, int] = {}
    has_gaps = np.zeros(len(series), dtype=bool)
    totals: dict[Output, list[tuple[float, float]]] = {meter: [] for meter in meters}
    for rows in eso_file.read_rows(path, by_frequency, model.names(*SIZING_KINDS)):
        if rows.environment.is_sizing:
            continue
        if rows.frequency == "timestep" and series:
            period_starts.setdefault(rows.environment.number, sum(map(len, times)))
            values = rows.values[:, : len(series)]
            store.append(values)
            has_gaps |= np.isnan(values).any(axis=0)
            times.append(_months_days_and_minutes(rows.times))
        for place, output in enumerate(by_frequency[rows.frequency]):
            if output in totals:
                totals[output] += _totals_by_month(rows, place)

    outputs.meters |= {meter.name: np.array(found) for meter, found in totals.items() if found}
    if not times:
        return
    outputs.month, outputs.day, outputs.minute = np.concatenate(times).T
    outputs.period_starts = list(period_starts.values())
    places: dict[str, dict[str, int]] = {}
    for place in np.flatnonzero(~has_gaps).tolist():
        places.setdefault(series[place].name, {})[series[place].key] = place
    outputs.series |= {name: StoredColumns(store, by_key) for name, by_key in places.items()}


def _months_days_and_minutes(times: Array) -> Array:
    return np.column_stack([times[:, eso_file.MONTH], times[:, eso_file.DAY], eso_file.minute_of_day(times).round()])


def _totals_by_month(rows: OutputRows, place: int) -> list[tuple[float, float]]:
    amounts = rows.values[:, place]
    if rows.frequency in ("runperiod", "annual"):
        return [(np.nan, np.nansum(amounts))]
    months = rows.times[:, eso_file.MONTH]
    return [(month, np.nansum(amounts[months == month])) for month in np.unique(months)]
