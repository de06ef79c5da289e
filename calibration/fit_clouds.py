"""Fit the cloud model's network on observed minutes, and write eaplugin/minutes/irradiance/clouds.json.

    python -m pip install jax optax
    python calibration/fit_clouds.py DATA

DATA holds the records that `records.FOR_FITTING` names. Each is reduced to hours, quarters and five minutes, with and
without direct irradiance and sunshine (cloud_examples.py), and synthesized again. cloud_loss.py scores the result.
Every fifth week is held out of the fit, and is reported separately. It takes about five minutes.
"""

import itertools
import json
import sys
from pathlib import Path
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import optax
from cloud_examples import Examples
from cloud_loss import loss, synthesize
from records import FOR_FITTING, FittingRecord

from eaplugin.minutes.irradiance.network import OUTPUTS, CloudNetwork
from eaplugin.minutes.irradiance.random_fields import LATENT_NUMBERS
from eaplugin.weather import Array

TARGET = Path(__file__).parents[1] / "eaplugin" / "minutes" / "irradiance" / "clouds.json"
HIDDEN_SIZES = (24, 24)
ITERATIONS = 12000
REPORTED_DRAWS = 3


class SourceKind(NamedTuple):
    """The step of a source, and whether it has direct irradiance and sunshine duration."""

    step: int
    direct: bool
    sunshine: bool


#: The share of the iterations that each kind of source gets.
SHARES = {
    SourceKind(60, direct=True, sunshine=False): 0.5,
    SourceKind(60, direct=True, sunshine=True): 0.05,
    SourceKind(60, direct=False, sunshine=True): 0.15,
    SourceKind(60, direct=False, sunshine=False): 0.15,
    SourceKind(15, direct=True, sunshine=False): 0.04,
    SourceKind(15, direct=False, sunshine=True): 0.03,
    SourceKind(5, direct=True, sunshine=False): 0.04,
    SourceKind(5, direct=False, sunshine=False): 0.04,
}


def initial_network(predictor_count: int, random: np.random.Generator) -> CloudNetwork:
    """Return random weights that give outputs near 0."""
    input_count = predictor_count - 1 + LATENT_NUMBERS  # the pressure change is no input of the layers
    sizes = itertools.pairwise([input_count, *HIDDEN_SIZES, OUTPUTS])
    layers = [random.normal(size=(inputs + 1, outputs)) / np.sqrt(inputs) for inputs, outputs in sizes]
    return CloudNetwork(hidden_layers=layers[:-1], output_layer=0.1 * layers[-1], spectral_slopes=np.zeros((1, 2)))


def fit(examples_by_kind: list[list[Examples]], predictor_count: int) -> CloudNetwork:
    """Minimize the loss with AdamW. Each iteration takes one kind of source, and one batch from each record."""
    random = np.random.default_rng(0)
    network = initial_network(predictor_count, random)
    rate = optax.warmup_cosine_decay_schedule(
        init_value=0, peak_value=0.008, warmup_steps=100, decay_steps=ITERATIONS, end_value=1e-4
    )
    optimizer = optax.chain(optax.zero_nans(), optax.clip_by_global_norm(100), optax.adamw(rate, weight_decay=0.03))
    state = optimizer.init(network)
    gradient = jax.jit(jax.grad(loss))

    @jax.jit
    def improved(network: CloudNetwork, state: optax.OptState, gradients: list[CloudNetwork]) -> tuple:
        changes, state = optimizer.update(jax.tree.map(jnp.add, *gradients), state, network)
        return optax.apply_updates(network, changes), state

    for kind in random.choice(len(SHARES), ITERATIONS, p=list(SHARES.values())):
        gradients = [gradient(network, examples.batch(random)) for examples in examples_by_kind[kind]]
        network, state = improved(network, state, gradients)
    return jax.tree.map(lambda weights: np.asarray(weights, dtype=float), network)


def report(network: CloudNetwork, examples: Examples, label: str) -> None:
    """Print the agreement with the observations, in the fitted weeks and in those held out."""
    every_hour = np.arange(len(examples.usable))
    hours = examples.take(every_hour)
    random = np.random.default_rng(1)
    draws = [synthesize(network, hours, examples.draw(every_hour, random)) for _ in range(REPORTED_DRAWS)]
    made = np.stack(draws, axis=1)
    observed = hours.observed[:, None].repeat(REPORTED_DRAWS, axis=1)
    for name, weeks in (("fitted", ~examples.held_out), ("held out", examples.held_out)):
        keep = weeks & examples.usable
        print(f"{label:72}{name:9}", agreement(made[:, :, keep], observed[:, :, keep]))


def agreement(made: Array, observed: Array) -> str:
    """Compare minutes that are arranged by component, draw, hour and minute. The figures are those of ghi, but one."""
    made_ghi, made_dni, _ = made
    observed_ghi, observed_dni, _ = observed
    made_ramps = np.abs(np.diff(made_ghi))
    observed_ramps = np.abs(np.diff(observed_ghi))
    high = np.percentile(observed_ghi, 90)
    clipped_energy = (made_ghi - high).clip(0).sum() / (observed_ghi - high).clip(0).sum()
    correlation = np.corrcoef(made_ramps.mean(axis=2).ravel(), observed_ramps.mean(axis=2).ravel())[0, 1]
    return (
        f"distances ghi {distance(made_ghi, observed_ghi):4.1f} dni {distance(made_dni, observed_dni):4.1f}"
        f"  ramps {made_ramps.mean() / observed_ramps.mean():.2f}"
        f"  largest ramps {np.percentile(made_ramps, 99) / np.percentile(observed_ramps, 99):.2f}"
        f"  clipped energy {clipped_energy:.2f}"
        f"  correlation of hourly ramps {correlation:.2f}"
    )


def distance(made: Array, observed: Array) -> float:
    """Return the Wasserstein distance [W/m2] between the distributions of two samples of one size."""
    return float(np.abs(np.sort(made, axis=None) - np.sort(observed, axis=None)).mean())


def write(predictor_names: list[str], network: CloudNetwork) -> None:
    """Store the network with one row of weights on each line."""
    rounded = jax.tree.map(lambda weights: weights.round(4).tolist(), network._asdict())
    stored = {"predictors": predictor_names} | {name: rounded[name] for name in network._fields}
    TARGET.write_text(json.dumps(stored).replace("], ", "],\n") + "\n", encoding="utf-8")


def main(data: Path) -> None:
    records = [FittingRecord(data, name) for name in FOR_FITTING]
    examples_by_kind = [[Examples(record, record.as_source(*kind)) for record in records] for kind in SHARES]
    predictor_names = examples_by_kind[0][0].predictor_names
    network = fit(examples_by_kind, len(predictor_names))
    for kind, of_each_record in zip(SHARES, examples_by_kind, strict=True):
        for record, examples in zip(records, of_each_record, strict=True):
            report(network, examples, f"{record.name} {kind}")
    write(predictor_names, network)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
