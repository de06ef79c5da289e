"""Results for the tests of the metrics, made without the engine from series that can be added up by hand."""

import numpy as np
from engine_weather import model_of

from eaplugin.energyplus.results.eso import Outputs
from eaplugin.studies.metrics.results import Results

KWH = 3.6e6


def model(*objects, version="25.2"):
    return model_of(f"Version, {version};" + "".join(objects))


def results_of(objects="", series=None, meters=None, minutes=(30, 60, 90, 120), months=None, ratio=None):
    """Steps of half an hour in July, unless told otherwise. A series is a list, or a list for each key."""
    by_key = {name: each if isinstance(each, dict) else {"": each} for name, each in (series or {}).items()}
    outputs = Outputs(
        month=np.array(months or [7] * len(minutes), float),
        day=np.ones(len(minutes)),
        minute=np.array(minutes, float),
        series={name: {key: np.array(each, float) for key, each in keys.items()} for name, keys in by_key.items()},
        meters={name: np.array(rows, float) for name, rows in (meters or {}).items()},
    )
    return Results(model(objects), outputs, None if ratio is None else np.array(ratio, float), 0.5)


def figures(subject, results):
    """A subject's values by "NAME [UNIT]"."""
    return {f"{metric.name} [{metric.unit}]": metric.value for metric in subject.metrics(results)}


def drawn(results):
    """The series for the report, by "NAME [UNIT]"."""
    return {f"{each.title} [{each.unit}]": each.values.round(9).tolist() for each in results.series}


def codes(results):
    return [note.code for note in results.notes]


def bus(kind, *generators, number=1):
    """A load center. Each generator is "NAME, KIND, RATED OUTPUT", and the inverter is "Inverter NUMBER"."""
    return f"""ElectricLoadCenter:Generators, List {number}, {", , , ".join(generators)};
    ElectricLoadCenter:Distribution, Panel {number}, list {number}, Baseload, , , , {kind}, Inverter {number};"""
