"""What is large for a building. Heating of 0.3 kWh a year may halve, and still be nothing beside its lighting."""

from collections.abc import Sequence
from dataclasses import replace

from eaplugin.studies.metrics.measured import Metric, Series

_FUEL_TOTAL = "metric.total"


def with_scales(metrics: Sequence[Metric], series: Sequence[Series], days: int) -> list[Metric]:
    """Give a scale to each metric that has none of its own."""
    used = [metric for metric in metrics if metric.subject != "generation"]
    made = [metric for metric in metrics if metric.subject == "generation"]
    all_fuels = sum(metric.value for metric in used if metric.title.code == _FUEL_TOTAL)
    powers_made = [float(each.values.max()) for each in series if each.subject == "generation"]
    of_any_subject = {"%": 100.0, "h": 24.0 * days, "times": float(days)}
    of_use = of_any_subject | {"kWh": max(all_fuels, _largest(used, "kWh")), "kW": _largest(used, "kW")}
    of_generation = of_any_subject | {"kWh": _largest(made, "kWh"), "kW": max(powers_made, default=0.0)}

    def scale(metric: Metric) -> float:
        by_unit = of_generation if metric.subject == "generation" else of_use
        return float(max(metric.scale or by_unit.get(metric.unit, 0.0), abs(metric.value)))

    return [replace(metric, scale=scale(metric)) for metric in metrics]


def _largest(metrics: Sequence[Metric], unit: str) -> float:
    return max((abs(metric.value) for metric in metrics if metric.unit == unit), default=0.0)
