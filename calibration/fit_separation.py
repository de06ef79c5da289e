"""Fit the learned separation model on observed hours, and write eaplugin/physics/learned_separation.json.

    python -m pip install jax
    python calibration/fit_separation.py DATA [LEFT_OUT]

DATA holds the records that `records.FOR_FITTING` names. Each is used twice: with and without sunshine duration.
LEFT_OUT is for leave_out.py. The loss is the error of each hour, plus the distance between the distributions of each
site's estimated and observed hours. The first alone would give too few hours that are very clear or quite sunless.
"""

import json
import sys
from pathlib import Path
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax.flatten_util import ravel_pytree
from records import PACKAGE, FittingRecord, read_records
from scipy.optimize import minimize

from eaplugin.completion import estimates
from eaplugin.completion.columns import Columns
from eaplugin.completion.interval_sun import IntervalSun
from eaplugin.completion.sunlight import sky_while_sun_is_up
from eaplugin.physics.learned_separation import Inputs, Weights, corrected_dni
from eaplugin.physics.separation import learned_inputs
from eaplugin.weather import Array

TARGET = PACKAGE / "physics" / "learned_separation.json"
HIDDEN_SIZE = 10
ITERATIONS = 200
WEIGHT_PENALTY = 0.02
#: Each site's weight. The product is for Japan, and Brasilia's record is only one month.
SITE_WEIGHTS = {"abashiri": 1.3, "cachoeira_paulista": 1, "brasilia": 0.3, "lyngby": 1, "los_angeles": 1}
#: An error counts by its square below about this size [W/m2], and by its size above.
HOUR_ERROR_SCALE = 30
DISTANCE_SCALE = 10


class Example(NamedTuple):
    """The observed daylight hours of one site."""

    inputs: Inputs
    #: The share of each hour in which the sun is up, and the whole hour's direct normal irradiance [W/m2].
    up: Array
    dni: Array
    weight: float


def example_of(record: FittingRecord, sunshine: bool, weight: float) -> Example:
    source = record.as_source(60, direct=False, sunshine=sunshine)
    columns = Columns(source)
    estimates.fill_moist_air(columns)
    sun = IntervalSun.of(source)
    inputs = learned_inputs(sky_while_sun_is_up(columns, sun))
    ghi, dni = (record.observed[name].reshape(-1, 60).mean(axis=1) for name in ("ghi", "dni"))
    usable = np.isfinite(ghi + dni) & (sun.up > 0)
    return Example(Inputs(*(column[usable] for column in inputs)), sun.up[usable], dni[usable], weight)


def loss(weights: Weights, examples: list[Example]) -> jax.Array:
    total = 0
    for example in examples:
        dni = example.up * corrected_dni(example.inputs, weights)
        error = jnp.hypot(dni - example.dni, HOUR_ERROR_SCALE).mean()
        distance = jnp.hypot(jnp.sort(dni) - jnp.sort(example.dni), DISTANCE_SCALE).mean()
        total += example.weight * (error + distance)
    penalty = WEIGHT_PENALTY * sum((each**2).sum() for each in weights)
    return total / sum(example.weight for example in examples) + penalty


def fit(examples: list[Example]) -> Weights:
    """Minimize the loss with L-BFGS, from small random weights."""
    random = np.random.default_rng(0)
    count = examples[0].inputs.predictors.shape[1]
    start = Weights(np.zeros(count), random.normal(0, 0.2, (count, HIDDEN_SIZE)), random.normal(0, 0.2, HIDDEN_SIZE))
    numbers, as_weights = ravel_pytree(start)
    loss_and_gradient = jax.jit(jax.value_and_grad(lambda trial, data: loss(as_weights(trial), data)))
    result = minimize(loss_and_gradient, numbers, (examples,), "L-BFGS-B", jac=True, options={"maxiter": ITERATIONS})
    return as_weights(result.x)


def main(data: str, left_out: str | None = None) -> None:
    jax.config.update("jax_enable_x64", True)
    examples = [
        example_of(record, sunshine, SITE_WEIGHTS[site])
        for site, record in read_records(Path(data), left_out).items()
        for sunshine in (False, True)
    ]
    stored = {name: np.asarray(weights).round(4).tolist() for name, weights in fit(examples)._asdict().items()}
    TARGET.write_text(json.dumps(stored).replace("], ", "],\n") + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
