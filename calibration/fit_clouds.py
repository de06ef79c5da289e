"""Fit the cloud model's network on observed minutes, and write eaplugin/minutes/irradiance/clouds.json.

    python -m pip install jax optax
    python calibration/fit_clouds.py DATA [LEFT_OUT]

DATA holds the records that `records.FOR_FITTING` names. Each is reduced to hours, quarters and five minutes, with and
without direct irradiance and sunshine (cloud_examples.py), and synthesized again. cloud_loss.py scores the result.
Run fit_separation.py first. LEFT_OUT is for leave_out.py. The fit takes about two minutes.
"""

import itertools
import json
import sys
from pathlib import Path

import jax
import numpy as np
import optax
from cloud_examples import RUN_HOURS, RUNS, Examples, SourceKind
from cloud_loss import DNI_LEVELS, LEVELS_OVER_HIGH_GHI, loss
from records import PACKAGE, FittingRecord, read_records

from eaplugin.minutes.irradiance.network import OUTPUTS, CloudNetwork
from eaplugin.minutes.irradiance.random_fields import LATENT_NUMBERS
from eaplugin.weather import Array, Integers

TARGET = PACKAGE / "minutes" / "irradiance" / "clouds.json"
HIDDEN_SIZES = (24, 24)
ITERATIONS = 3000
LEARNING_RATE = 0.012
WEIGHT_DECAY = 0.05

#: The share of the examples that each kind of source gets. JMA's files and the normal year have no direct irradiance.
KIND_SHARES = {
    SourceKind(60, direct=False, sunshine=False): 0.36,
    SourceKind(60, direct=False, sunshine=True): 0.16,
    SourceKind(60, direct=True, sunshine=False): 0.3,
    SourceKind(60, direct=True, sunshine=True): 0.04,
    SourceKind(15, direct=True, sunshine=False): 0.035,
    SourceKind(15, direct=False, sunshine=True): 0.035,
    SourceKind(5, direct=True, sunshine=False): 0.035,
    SourceKind(5, direct=False, sunshine=False): 0.035,
}
#: Each site's weight. The product is for Japan, and Brasilia's record is only one month.
SITE_WEIGHTS = {"abashiri": 1.3, "cachoeira_paulista": 1, "brasilia": 0.4, "lyngby": 1, "los_angeles": 1}

#: The penalty for a bias of b W/m2 in each of the `summed_statistics` is weight * b ** 2 / 2.
BIAS_WEIGHTS = np.array([3.75, 2, *np.where(np.asarray(LEVELS_OVER_HIGH_GHI) < 1, 7.5, 25), *[0.25] * len(DNI_LEVELS)])
#: One batch tells little about a bias, so it is a running mean over about this many of the site's hours.
BIAS_MEMORY = 800


class Sampler:
    """Draws batches from the examples of one step, and follows the bias of each site and kind of source."""

    def __init__(self, examples: Examples) -> None:
        self.examples = examples
        groups = examples.labels.groupby(["site", "kind"]).groups
        self._hours_of_groups = [hours.to_numpy() for hours in groups.values()]
        shares = np.array([SITE_WEIGHTS[site] * KIND_SHARES[examples.kinds[kind]] for site, kind in groups])
        self.share = shares.sum()
        self._probabilities = shares / self.share
        self._biases = np.zeros((len(groups), len(BIAS_WEIGHTS)))

    def choose(self, random: np.random.Generator) -> tuple[Integers, Integers]:
        """Return runs of hours, and the group (site and kind) of each run."""
        groups = random.choice(len(self._probabilities), RUNS, p=self._probabilities)
        runs = []
        for group in groups:
            hours = self._hours_of_groups[group]
            runs.append(hours.take(random.integers(len(hours)) + np.arange(RUN_HOURS), mode="wrap"))
        return np.concatenate(runs), groups

    def bias_slopes(self, groups: Integers) -> Array:
        """Return the slope of the penalty for each hour of the runs, and each statistic."""
        return (BIAS_WEIGHTS * self._biases[groups]).repeat(RUN_HOURS, axis=0)

    def follow_biases(self, groups: Integers, errors: Array) -> None:
        """Move the running means towards the errors of the runs."""
        for group, error in zip(groups, errors.reshape(RUNS, RUN_HOURS, -1).mean(axis=1), strict=True):
            self._biases[group] += (error - self._biases[group]) * RUN_HOURS / BIAS_MEMORY


def initial_network(examples: Examples, random: np.random.Generator) -> CloudNetwork:
    """Return random weights that give outputs near 0."""
    sizes = itertools.pairwise([len(examples.sky_names) + LATENT_NUMBERS, *HIDDEN_SIZES, OUTPUTS])
    layers = [random.normal(size=(inputs + 1, outputs)) / np.sqrt(inputs) / 2 for inputs, outputs in sizes]
    return CloudNetwork(layers[:-1], 0.1 * layers[-1], air_weights=np.zeros((len(examples.air_names), OUTPUTS)))


def with_centred_inputs(network: CloudNetwork, means: Array) -> CloudNetwork:
    """Turn a network that takes 3 (predictor - mean) into one that takes the predictors. The fit is faster on those."""
    first, *others = network.hidden_layers
    weights = 3 * first[: len(means)]
    biases = first[-1:] - means @ weights
    return network._replace(hidden_layers=[jax.numpy.concatenate([weights, first[len(means) : -1], biases]), *others])


@jax.jit
def gradient_and_errors(network: CloudNetwork, means: Array, *batch: object) -> tuple[CloudNetwork, Array]:
    return jax.grad(lambda trial: loss(with_centred_inputs(trial, means), *batch), has_aux=True)(network)


def fit(examples_by_step: list[Examples]) -> CloudNetwork:
    """Minimize the loss with AdamW."""
    random = np.random.default_rng(0)
    samplers = [Sampler(examples) for examples in examples_by_step]
    hourly = samplers[0]
    some_hours = np.concatenate([hourly.choose(random)[0] for _ in range(10)])
    means = hourly.examples.take(some_hours).sky_predictors.mean(axis=0)
    network = initial_network(hourly.examples, random)
    rate = optax.warmup_cosine_decay_schedule(0, LEARNING_RATE, warmup_steps=50, decay_steps=ITERATIONS)
    adamw = optax.adamw(rate, b2=0.99, weight_decay=WEIGHT_DECAY)
    optimizer = optax.chain(optax.zero_nans(), optax.clip_by_global_norm(100), adamw)
    state = optimizer.init(network)

    @jax.jit
    def improved(network: CloudNetwork, state: optax.OptState, gradient: CloudNetwork) -> tuple:
        changes, state = optimizer.update(gradient, state, network)
        return optax.apply_updates(network, changes), state

    shares = np.array([sampler.share for sampler in samplers])
    for number in random.choice(len(samplers), ITERATIONS, p=shares / shares.sum()):
        sampler = samplers[number]
        hours, groups = sampler.choose(random)
        draws = [sampler.examples.draw(len(hours), random) for _ in range(2)]
        batch = (sampler.examples.take(hours), draws, sampler.bias_slopes(groups))
        gradient, errors = gradient_and_errors(network, means, *batch)
        sampler.follow_biases(groups, np.asarray(errors))
        network, state = improved(network, state, gradient)
    return jax.tree.map(lambda weights: np.asarray(weights, dtype=float), with_centred_inputs(network, means))


def write(examples: Examples, network: CloudNetwork, path: Path) -> None:
    """Store the network with one row of weights on each line."""
    rounded = jax.tree.map(lambda weights: weights.round(4).tolist(), network._asdict())
    names = {"sky_predictors": examples.sky_names, "air_predictors": examples.air_names}
    stored = names | {name: rounded[name] for name in network._fields}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(stored).replace("], ", "],\n") + "\n", encoding="utf-8")


def examples_of(records: dict[str, FittingRecord]) -> list[Examples]:
    """Return the examples of each step, the hourly ones first."""
    return [Examples(records, list(kinds)) for _, kinds in itertools.groupby(KIND_SHARES, lambda kind: kind.step)]


def main(data: str, left_out: str | None = None) -> None:
    examples_by_step = examples_of(read_records(Path(data), left_out))
    write(examples_by_step[0], fit(examples_by_step), TARGET)


if __name__ == "__main__":
    main(*sys.argv[1:])
