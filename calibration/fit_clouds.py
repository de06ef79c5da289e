"""Fit the cloud model's network on observed minutes, and write eaplugin/minutes/clouds.json.

    python -m pip install jax optax
    python calibration/fit_clouds.py DATA

DATA holds the records that `records.FOR_FITTING` names. Each is reduced to hours, quarters and five minutes, with and
without direct irradiance and sunshine, and synthesized again twice. The fit lowers the continuous ranked probability
score of each hour's statistics, which rewards the right spread as much as the right mean. Every fifth week is held
out, and the figures printed are of those weeks. It takes about five minutes.
"""

import itertools
import json
import sys
from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax
from records import FOR_FITTING, Record

from eaplugin.minutes.clouds import TRAITS, Chance, cloud_shapes
from eaplugin.minutes.curve import Grid
from eaplugin.minutes.sky_signs import sky_signs
from eaplugin.minutes.sunlit import Sunlit
from eaplugin.minutes.window import Window

TARGET = Path(__file__).parents[1] / "eaplugin" / "minutes" / "clouds.json"
HIDDEN = (24, 24)
ROUNDS = 12000
RUNS, RUN_HOURS = 12, 16  # in each round, from each record
#: The step, whether direct irradiance and sunshine are given, and the share of the rounds.
SOURCES = (
    (60, True, False, 0.5),
    (60, True, True, 0.05),
    (60, False, True, 0.15),
    (60, False, False, 0.15),
    (15, True, False, 0.04),
    (15, False, True, 0.03),
    (5, True, False, 0.04),
    (5, False, False, 0.04),
)


class Examples:
    """A record's sunlit hours as one kind of source gives them, and as they were seen."""

    def __init__(self, record: Record, window: Window) -> None:
        self.step, self.sunlit = window.step, Sunlit.of(window)
        self.names, columns = zip(*sky_signs(window, self.sunlit).items(), strict=True)
        self.signs = np.stack(columns, axis=1)
        self.chance = Chance.of(window, self.sunlit)
        hours = self.sunlit.positions[:: 60 // self.step] * self.step // 60
        margin = window.core.start
        padded = (np.pad(record.seen[name], margin, constant_values=np.nan) for name in ("ghi", "dni", "dhi"))
        self.seen = np.stack([values.reshape(-1, 60)[hours] for values in padded])
        self.usable = np.isfinite(self.seen).all(axis=(0, 2)) & (self.sunlit.sine.reshape(-1, 60).min(axis=1) > 0.03)
        self.held_out = hours // (24 * 7) % 5 == 2

    def rows(self, hours: np.ndarray) -> np.ndarray:
        return (hours[:, None] * (60 // self.step) + np.arange(60 // self.step)).ravel()

    def take(self, hours: np.ndarray) -> tuple[Sunlit, np.ndarray, np.ndarray]:
        rows = self.rows(hours)
        _, grid, *columns = self.sunlit
        place = np.arange(len(rows))
        follows = np.append(False, (np.diff(rows) == 1) & (grid.before[rows[1:]] != rows[1:]))
        taken = Grid(place - follows, place + np.append(follows[1:], False), grid.weights)
        return Sunlit(rows, taken, *(x[rows] for x in columns)), self.signs[rows], np.nan_to_num(self.seen[:, hours])

    def draw(self, hours: np.ndarray, random: np.random.Generator) -> Chance:
        """Borrow the random numbers of other days."""
        rows = (self.rows(hours) + random.integers(len(self.signs))) % len(self.signs)
        return Chance(self.chance.cloud[:, rows], self.chance.diffuse[:, rows], self.chance.sky_type[rows])


def synthesize(layers: list[Any], sunlit: Sunlit, signs: Any, chance: Chance) -> Any:
    beam, diffuse = sunlit.fit(cloud_shapes(sunlit, signs, chance, layers))
    return jnp.stack([beam * sunlit.sine + diffuse, beam, diffuse]).reshape(3, -1, 60)


def statistics(minutes: Any) -> list[Any]:
    """Return weighted statistics of each hour's global, direct and diffuse irradiance, hours first [W/m2]."""
    off = minutes - minutes.mean(axis=2, keepdims=True)
    fives = off.reshape(3, -1, 12, 5).mean(axis=3)
    ramps, slow = jnp.abs(jnp.diff(off)), jnp.abs(jnp.diff(fives))
    sizes = [ramps.mean(axis=2), slow.mean(axis=2), jnp.sqrt((ramps**2).mean(axis=2) + 0.01), jnp.abs(off).mean(axis=2)]
    sizes = jnp.stack(sizes, axis=2)
    extremes = jnp.stack([off.max(axis=2), off.min(axis=2), ramps.max(axis=2) / 2], axis=2)
    levels = jnp.array([-400, -250, -130, -50, 50, 130, 250, 400])
    tails = jnp.maximum((off[..., None] - levels) * jnp.sign(levels), 0).mean(axis=2)
    ends = jnp.stack([ramps[..., :3].mean(axis=2), ramps[..., -3:].mean(axis=2)], axis=2)
    # The logarithm makes a calm hour's smoothness count as much as a broken hour's ramps.
    parts = (
        sizes * jnp.array([2, 1, 0.5, 2]),
        12 * jnp.log(sizes + 1),
        0.25 * extremes,
        2 * tails,
        fives / 8,
        ends / 4,
    )
    return [jnp.moveaxis(part * jnp.array([1, 0.6, 0.7])[:, None, None], 1, 0) for part in parts]


def loss(layers: list[Any], batch: tuple[Any, ...]) -> Any:
    sunlit, signs, seen, weight, chances = batch
    made = [synthesize(layers, sunlit, signs, chance) for chance in chances]
    score = 0.0
    for kind, (truth, a, b) in enumerate(zip(*map(statistics, (seen, *made)), strict=True)):
        score += (jnp.abs(a - truth) + jnp.abs(b - truth) - jnp.abs(a - b)).sum(axis=(1, 2)) / 2
        if kind in (0, 3):
            bias = [(weight[:, None, None] * (each - truth)).mean(axis=0) for each in (a, b)]
            score += 0.25 * (bias[0] * bias[1]).sum()
        if kind == 0:
            # Users add ramps up over a year, so their mean must be right too, and not left more to chance than it must.
            score += ((a - truth) * (b - truth) + 0.08 * (a - b) ** 2).sum(axis=(1, 2)) / 35
    # So must the distribution of all minutes: the energy above each level.
    above = [
        jnp.maximum(x[:2, ..., None] - jnp.array([15, 60, *range(150, 1100, 100)]), 0).mean(axis=2)
        for x in (seen, *made)
    ]
    bias = [(weight[:, None] * (each - above[0])).mean(axis=1) for each in above[1:]]
    score += 1.5 * (bias[0] * bias[1]).sum()
    # The step from one hour to the next should be like any other.
    joined = weight[1:] * weight[:-1] * (sunlit.grid.before != jnp.arange(len(signs)))[:: len(signs) // len(weight)][1:]
    truth, a, b = (jnp.abs(x[:2, 1:, 0] - x[:2, :-1, -1]) for x in (seen, *made))
    jumps = (jnp.abs(a - truth) + jnp.abs(b - truth) - jnp.abs(a - b)).sum(axis=0) / 2
    return ((weight * score).sum() + 0.4 * (joined * jumps).sum()) / len(weight)


def batch_of(examples: Examples, random: np.random.Generator) -> tuple[Any, ...]:
    starts = random.integers(len(examples.usable) - RUN_HOURS, size=RUNS)
    hours = (starts[:, None] + np.arange(RUN_HOURS)).ravel()
    weight = (examples.usable & ~examples.held_out)[hours].astype(float)
    return *examples.take(hours), weight, [examples.draw(hours, random) for _ in range(2)]


def fit(sets: list[list[Examples]]) -> list[Any]:
    random = np.random.default_rng(0)
    sizes = [len(sets[0][0].names) + 1, *HIDDEN, TRAITS]
    layers = [random.normal(size=(n + 1, m)) / np.sqrt(n) for n, m in itertools.pairwise(sizes)]
    layers = [*layers[:-1], 0.1 * layers[-1], np.zeros((1, 2))]
    schedule = optax.warmup_cosine_decay_schedule(0, 0.008, 100, ROUNDS, 1e-4)
    optimizer = optax.chain(optax.zero_nans(), optax.clip_by_global_norm(100), optax.adamw(schedule, weight_decay=0.03))
    state = optimizer.init(layers)
    slope = jax.jit(jax.grad(loss))

    @jax.jit
    def improved(layers: list[Any], state: Any, slopes: list[Any]) -> tuple[list[Any], Any]:
        changes, state = optimizer.update(jax.tree.map(jnp.add, *slopes), state, layers)
        return optax.apply_updates(layers, changes), state

    for kind in random.choice(len(SOURCES), ROUNDS, p=[share for *_, share in SOURCES]):
        layers, state = improved(layers, state, [slope(layers, batch_of(each, random)) for each in sets[kind]])
    return [np.asarray(layer, dtype=float) for layer in layers]


def report(layers: list[Any], examples: Examples, label: str) -> None:
    hours = np.arange(len(examples.usable))
    sunlit, signs, seen = examples.take(hours)
    random = np.random.default_rng(1)
    made = np.stack([synthesize(layers, sunlit, signs, examples.draw(hours, random)) for _ in range(3)], axis=1)
    for name, keep in (("fitted", ~examples.held_out), ("held out", examples.held_out)):
        ours, theirs = made[:, :, keep & examples.usable], seen[:, None, keep & examples.usable].repeat(3, axis=1)
        distances = [np.abs(np.sort(ours[i], axis=None) - np.sort(theirs[i], axis=None)).mean() for i in (0, 1)]
        ramps = [np.abs(np.diff(x[0])) for x in (ours, theirs)]
        limit = np.percentile(theirs[0], 90)
        print(
            f"{label:42}{name:9} distances {distances[0]:4.1f} {distances[1]:4.1f}"
            f"  ramps {ramps[0].mean() / ramps[1].mean():.2f}"
            f"  largest {np.percentile(ramps[0], 99) / np.percentile(ramps[1], 99):.2f}"
            f"  clipped {(ours[0] - limit).clip(0).sum() / (theirs[0] - limit).clip(0).sum():.2f}"
            f"  which hours {np.corrcoef(*(x.mean(axis=2).ravel() for x in ramps))[0, 1]:.2f}"
        )


def main(data: Path) -> None:
    records = [Record(data, name) for name in FOR_FITTING]
    sets = [[Examples(record, record.window(*source[:3])) for record in records] for source in SOURCES]
    layers = fit(sets)
    for source, examples in zip(SOURCES, sets, strict=True):
        for record, each in zip(records, examples, strict=True):
            report(layers, each, f"{record.name} {source[:3]}")
    rows = (",\n".join(json.dumps(row) for row in layer.round(4).tolist()) for layer in layers)
    body = "],\n[".join(rows)
    TARGET.write_text(f'{{"signs": {json.dumps(sets[0][0].names)},\n"layers": [\n[{body}]]}}\n', encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
